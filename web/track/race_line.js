// A race line over the track, coloured by its speed.

import { extent, polyline } from "../common/chart.js";
import { svg } from "../common/dom.js";
import { fixed } from "../common/format.js";
import { NumberReader } from "../common/numbers.js";
import { unpack } from "../common/page.js";

/** @typedef {{ points: string, profiles: string, length: number, lapTime: number }} LineData */
/** @typedef {Awaited<ReturnType<typeof readRaceLine>>} RaceLine */

/** From slow to fast. They show on both light and dark roads. */
const SPEED_COLOURS = ["#7b3ff2", "#3f6df2", "#1f9bd6", "#12b39b", "#5cc043", "#d1b200", "#f27d16"];

/** @param {LineData} line @param {boolean} closed */
export async function readRaceLine(line, closed) {
  const points = new NumberReader(await unpack(line.points)).line();
  const profiles = new NumberReader(await unpack(line.profiles));
  const [s, speed] = [profiles.series(), profiles.series()];
  const [slowest, fastest] = extent(speed);
  const band = (/** @type {number} */ k) =>
    Math.round(((speed[k] - slowest) / (fastest - slowest || 1)) * (SPEED_COLOURS.length - 1));

  /** @param {import("../map/camera.js").Camera} camera */
  function draw(camera) {
    const places = points.map(camera.project);
    const paths = SPEED_COLOURS.map(() => "");
    for (let k = 0; k < places.length - (closed ? 0 : 1); k++) {
      paths[band(k)] += polyline([places[k], places[(k + 1) % places.length]]);
    }
    return paths.map((d, k) => svg("path", { class: "race-line", d, stroke: SPEED_COLOURS[k] }));
  }

  function legend() {
    const [left, right] = [90, 90 + 14 * SPEED_COLOURS.length];
    return [
      svg("text", { x: left - 4, y: 22, "text-anchor": "end" }, fixed(slowest, 1)),
      ...SPEED_COLOURS.map((fill, k) =>
        svg("rect", { x: left + 14 * k, y: 14, width: 14, height: 8, fill }),
      ),
      svg("text", { x: right + 4, y: 22 }, `${fixed(fastest, 1)} m/s`),
    ];
  }
  return { points, s, speed, draw, legend };
}
