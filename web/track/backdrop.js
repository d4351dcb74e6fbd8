// The map or the cones that a road was found in.

import { svg } from "../common/dom.js";
import { unpack } from "../common/page.js";

/** @typedef {import("../common/numbers.js").Point} Point */
/** @typedef {{ width: number, height: number, walls: string, corners: Point[] }} MapData */
/** @typedef {{ map: MapData | null, cones: [number, number, number][] }} BackdropData */
/** @typedef {Awaited<ReturnType<typeof readBackdrop>>} Backdrop */

const CONE_SIDES = ["left", "right", "neither"];
/** Red, green, blue and opacity, for a grey that shows in both schemes. */
const WALL = [112, 120, 134, 230];

/** @param {MapData} map */
async function wallsImage({ width, height, walls }) {
  const image = new ImageData(width, height);
  (await unpack(walls)).forEach((wall, k) => wall && image.data.set(WALL, 4 * k));
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return svg("image", { class: "walls", href: canvas.toDataURL(), width, height });
}

/** @param {BackdropData} backdrop */
export async function readBackdrop({ map, cones }) {
  const image = map && (await wallsImage(map));

  /** @param {import("../map/camera.js").Camera} camera */
  function draw(camera) {
    if (map && image) {
      const [[x, y], right, down] = map.corners.map(camera.project);
      const across = [(right[0] - x) / map.width, (right[1] - y) / map.width];
      const along = [(down[0] - x) / map.height, (down[1] - y) / map.height];
      image.setAttribute("transform", `matrix(${across} ${along} ${x} ${y})`);
      image.classList.toggle("close", Math.hypot(...across) > 2);
      return [image];
    }
    return cones.map(([x, y, side]) => {
      const [cx, cy] = camera.project([x, y]);
      return svg("circle", { class: `cone ${CONE_SIDES[side]}`, cx, cy, r: 3.5 });
    });
  }

  /** @type {Point[]} */
  const points = cones.map(([x, y]) => [x, y]);
  return { draw, points };
}
