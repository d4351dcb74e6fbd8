// A track, read from what src/report/page_track.cpp wrote.

import { NumberReader } from "../common/numbers.js";
import { unpack } from "../common/page.js";
import { Road } from "../map/road.js";
import { speedLine } from "../map/speed_line.js";
import { readZones } from "../map/zones.js";
import { readBackdrop } from "./backdrop.js";

/** @typedef {import("../common/numbers.js").Point} Point */
/** @typedef {Awaited<ReturnType<typeof readShape>>} Shape */

/**
 * @typedef {object} TrackData
 * @property {string} name
 * @property {number} points
 * @property {boolean} closed
 * @property {number} length
 * @property {number} minWidth
 * @property {number | null} minRadius
 * @property {number} warningCount
 * @property {{ message: string, where: Point | null }[]} warnings
 * @property {import("./backdrop.js").BackdropData} backdrop
 * @property {{ lines: string, profiles: string }} shape
 * @property {{ point: Point, foot: Point, s: number, offset: number }} [projection]
 * @property {import("../map/zones.js").ZoneData[]} zones
 * @property {{ points: string, profiles: string, length: number, lapTime: number }} [line]
 */

/** @param {NonNullable<TrackData["line"]>} line @param {boolean} closed */
async function readRaceLine(line, closed) {
  const points = new NumberReader(await unpack(line.points)).line();
  const profiles = new NumberReader(await unpack(line.profiles));
  const [s, speed] = [profiles.series(), profiles.series()];
  return { s, ...speedLine(closed ? [...points, points[0]] : points, speed) };
}

/** @param {TrackData} track */
export async function readShape({ shape, closed, backdrop, line, zones }) {
  const lines = new NumberReader(await unpack(shape.lines));
  const profiles = new NumberReader(await unpack(shape.profiles));
  return {
    road: new Road(lines.line(), lines.line(), closed),
    backdrop: await readBackdrop(backdrop),
    line: line && (await readRaceLine(line, closed)),
    zones: await readZones(zones),
    centre: lines.line(),
    s: profiles.series(),
    width: profiles.series(),
    curvature: profiles.series(),
  };
}
