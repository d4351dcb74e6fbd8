// A path over the track, coloured by its speed.

import { extent, polyline } from "../common/chart.js";
import { svg } from "../common/dom.js";
import { fixed } from "../common/format.js";

/** @typedef {import("../common/numbers.js").Point} Point */
/** @typedef {ReturnType<typeof speedLine>} SpeedLine */

/** From slow to fast. They show on both light and dark roads. */
const SPEED_COLOURS = ["#7b3ff2", "#3f6df2", "#1f9bd6", "#12b39b", "#5cc043", "#d1b200", "#f27d16"];

/** @param {Point[]} points @param {number[]} speed @param {[number, number]} span That of the colours. */
export function speedLine(points, speed, span = extent(speed)) {
  const [slowest, fastest] = span;
  const band = (/** @type {number} */ k) => {
    const share = Math.min(Math.max((speed[k] - slowest) / (fastest - slowest || 1), 0), 1);
    return Math.round(share * (SPEED_COLOURS.length - 1));
  };

  /** @param {import("./camera.js").Camera} camera */
  function draw(camera, look = "race-line") {
    const places = points.map(camera.project);
    const paths = SPEED_COLOURS.map(() => "");
    for (let k = 0; k < places.length - 1; k++)
      paths[band(k)] += polyline([places[k], places[k + 1]]);
    return paths.map((d, k) => svg("path", { class: look, d, stroke: SPEED_COLOURS[k] }));
  }

  function legend(left = 90, unit = "m") {
    const right = left + 14 * SPEED_COLOURS.length;
    return [
      svg("text", { x: left - 4, y: 22, "text-anchor": "end" }, fixed(slowest, 1)),
      ...SPEED_COLOURS.map((fill, k) =>
        svg("rect", { x: left + 14 * k, y: 14, width: 14, height: 8, fill }),
      ),
      svg("text", { x: right + 4, y: 22 }, `${fixed(fastest, 1)} ${unit}/s`),
    ];
  }
  return { points, speed, draw, legend };
}
