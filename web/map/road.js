import { polyline } from "../common/chart.js";
import { svg } from "../common/dom.js";

/** @typedef {import("../common/numbers.js").Point} Point */
/** @typedef {import("./camera.js").Camera} Camera */

/** @param {Point} a @param {Point} b */
export function distance(a, b) {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

/** Leaves out places too close to the one before to be seen. @param {Point[]} places */
export function thinned(places) {
  let last = places[0];
  return places.filter((place, k) => {
    if (k > 0 && k < places.length - 1 && distance(place, last) < 1.5) return false;
    last = place;
    return true;
  });
}

/** @param {Point[]} line */
function lengthsAlong(line) {
  let length = 0;
  return line.map((point, k) => (length += k > 0 ? distance(point, line[k - 1]) : 0));
}

/** The road between two edges of equally many points, or within the walls of a map. */
export class Road {
  /** @param {Point[]} left @param {Point[]} right @param {boolean} closed @param {Point[][]} walls */
  constructor(left, right, closed, walls = []) {
    this.walls = walls;
    this.edges = [left, right].map((edge) => (closed ? [...edge, edge[0]] : edge));
    this.points = (walls.length > 0 ? walls : this.edges).flat();
    this.lengths = this.edges.map(lengthsAlong);
    this.length = this.lengths[0][this.lengths[0].length - 1];
    this.width = left.reduce((sum, point, k) => sum + distance(point, right[k]), 0) / left.length;
  }

  /** The stretches in view: where each begins, and its two edges. @param {Camera} camera */
  #stretches(camera) {
    const [left, right] = this.edges.map((edge) => edge.map(camera.project));
    const sides = left.map((place, k) => camera.beyond(place) & camera.beyond(right[k]));
    const hidden = (/** @type {number} */ k) => k + 1 >= sides.length || sides[k] & sides[k + 1];
    const stretches = [];
    for (let k = 0; k < sides.length; k++) {
      const first = k;
      while (!hidden(k)) k++;
      if (k === first) continue;
      stretches.push({
        first,
        edges: [left, right].map((edge) => thinned(edge.slice(first, k + 1))),
      });
    }
    return stretches;
  }

  /**
   * The surface covers the inner half of each edge's line, and all of it where an edge folds into
   * a tight bend or crosses the road.
   * @param {Camera} camera
   * @param {number} postSpacing Marks along the edges, by which to see motion; 0 for none.
   */
  draw(camera, postSpacing = 0) {
    if (this.walls.length > 0) {
      const d = this.walls
        .map((wall) => `${polyline(thinned(wall.map(camera.project)))}z`)
        .join("");
      return [svg("path", { class: "edge wall", d }), svg("path", { class: "surface", d })];
    }
    const stretches = this.#stretches(camera);
    const surface = stretches.map(
      ({ edges }) => `${polyline([...edges[0], ...edges[1].toReversed()])}z`,
    );
    const gap = postSpacing * camera.scale;
    const posts = (gap > 8 ? stretches : []).flatMap(({ first, edges }) =>
      edges.map((edge, side) =>
        svg("path", {
          class: "posts",
          d: polyline(edge),
          "stroke-dasharray": `1 ${(gap - 1).toFixed(3)}`,
          "stroke-dashoffset": ((this.lengths[side][first] * camera.scale) % gap).toFixed(2),
        }),
      ),
    );
    const outline = stretches.flatMap(({ edges }) => edges.map(polyline)).join("");
    return [
      ...posts,
      svg("path", { class: "edge", d: outline }),
      svg("path", { class: "surface", d: surface.join("") }),
    ];
  }
}
