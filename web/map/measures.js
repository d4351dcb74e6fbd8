// What gives a map its scale.

import { Scale, axes, roundStep } from "../common/chart.js";
import { svg } from "../common/dom.js";
import { significant } from "../common/format.js";
import { Camera } from "./camera.js";

/** @typedef {import("../common/numbers.js").Point} Point */

/** The pixels that a map's axes need at its edge. */
const AXES_MARGIN = 52;

/** @param {{ size: Point }} map */
function plotArea({ size }) {
  return { left: AXES_MARGIN, right: size[0] - 12, bottom: size[1] - 36, top: 8 };
}

/** The camera that sees all the points inside the axes. @param {Point} size @param {Point[]} points */
export function wholeMap(size, points) {
  const { left, right, bottom, top } = plotArea({ size });
  const { centre, scale } = Camera.fitting([right - left, bottom - top], points, {
    margin: 0.055 * (bottom - top),
  });
  const middle = new Camera([right + left, bottom + top], centre, scale).ground([
    size[0] / 2,
    size[1] / 2,
  ]);
  return new Camera(size, middle, scale);
}

/** Cuts off what would run over the axes. @param {Camera} camera @param {import("../common/dom.js").Child[]} content */
export function withinAxes(camera, content) {
  const { left: x, right, bottom, top: y } = plotArea(camera);
  const [width, height] = [right - x, bottom - y];
  return svg("svg", { x, y, width, height, viewBox: `${x} ${y} ${width} ${height}` }, content);
}

/** Coordinates round the picture, for a camera that is not turned. @param {Camera} camera @param {string} unit */
export function mapAxes(camera, unit) {
  const { left, right, bottom, top } = plotArea(camera);
  const [low, high] = [camera.ground([left, bottom]), camera.ground([right, top])];
  const x = new Scale([low[0], high[0]], [left, right]);
  const y = new Scale([low[1], high[1]], [bottom, top]);
  return axes(x, y, `x (${unit})`, `y (${unit})`, AXES_MARGIN);
}

/** @param {Camera} camera @param {string} unit */
export function scaleBar(camera, unit) {
  const length = roundStep(Math.min(camera.size[0] / 4, 130) / camera.scale);
  const y = camera.size[1] - 10;
  return svg(
    "g",
    { class: "scale-bar" },
    svg("path", { d: `M10 ${y - 4}v4h${(length * camera.scale).toFixed(1)}v-4` }),
    svg("text", { x: 14, y: y - 6 }, `${significant(length)} ${unit}`),
  );
}
