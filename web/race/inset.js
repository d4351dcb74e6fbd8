import { polyline } from "../common/chart.js";
import { svg } from "../common/dom.js";
import { Camera } from "../map/camera.js";
import { thinned } from "../map/road.js";
import { carClass } from "./run.js";

/** @typedef {import("../common/numbers.js").Point} Point */

const [WIDTH, HEIGHT] = [110, 80];

/**
 * Returns what draws the whole track, small, in a corner of the view that follows the cars.
 * @param {import("../map/road.js").Road} road
 */
export function trackInset(road) {
  const camera = Camera.fitting([WIDTH, HEIGHT], road.points, { margin: 7 });
  const [left, right] = road.edges;
  const middle = left.map(([x, y], k) =>
    camera.project([(x + right[k][0]) / 2, (y + right[k][1]) / 2]),
  );
  const d = polyline(thinned(middle));
  /** @param {Point[]} places The cars'. @param {Point} size The view's. */
  return (places, size) => {
    const dots = places.map((place, car) => {
      const [cx, cy] = camera.project(place).map((value) => value.toFixed(1));
      return svg("circle", { class: carClass(car), cx, cy, r: 3.5 });
    });
    const transform = `scale(${size[0] < 500 ? 0.7 : 1})`;
    const backing = svg("rect", { width: WIDTH, height: HEIGHT, rx: 5 });
    return svg("g", { class: "inset", transform }, backing, svg("path", { d }), dots.reverse());
  };
}
