// A run of races, as src/report/page_run.cpp and replay.cpp write it.

import { NumberReader } from "../common/numbers.js";
import { unpack } from "../common/page.js";
import { Road } from "../map/road.js";

/** @typedef {"pass" | "contact" | "off-track" | "fallback"} EventKind */
/** @typedef {{ kind: EventKind, step: number, car: number }} RaceEvent */
/** @typedef {{ made: number, count: number, index: string, parts: string[] }} LogData */
/** @typedef {{ length: number, width: number }} Body */
/** @typedef {{ road: Road, unit: string, bodies: Body[] }} Scenery */

/**
 * @typedef {object} ReplayData
 * @property {string[]} drivers
 * @property {number[]} figures
 * @property {number} timeStep
 * @property {number} steps
 * @property {number} stride One state in this many is kept.
 * @property {string} states
 * @property {string} beliefs
 * @property {RaceEvent[]} events
 * @property {LogData[]} decisions
 */

/**
 * Its figures and replays are one for each attacker compared.
 * @typedef {{ number: number, figures: number[][], replays?: ReplayData[] }} Race
 */

/**
 * @typedef {object} Run
 * @property {string} scenario
 * @property {string} track
 * @property {string} seed
 * @property {string} command
 * @property {string[]} warnings
 * @property {number} raceCount
 * @property {{ name: string, kind: "count" | "mean" | "yes-no" }[]} columns
 * @property {{ drivers: string[], figures: number[] }[]} totals
 * @property {{ edges: string, closed: boolean, unit: string, bodies: Body[] }} scenery
 * @property {Race[]} races
 */

export const CARS = ["attacker", "defender"];

/** @param {Run} run @returns {Promise<Scenery>} */
export async function readScenery({ scenery }) {
  const edges = new NumberReader(await unpack(scenery.edges));
  const road = new Road(edges.line(), edges.line(), scenery.closed);
  return { road, unit: scenery.unit, bodies: scenery.bodies };
}

/** How a race ended, in a few words. @param {Run} run @param {number[]} figures */
export function outcome(run, figures) {
  const of = (/** @type {string} */ name) => figures[run.columns.findIndex((c) => c.name === name)];
  const touch = of("contact") ? "contact" : of("collisions") > 0 && "collision";
  const pass = of("passed") ? "pass" : "no pass";
  if (of("clean") && !touch) return "clean pass";
  return [pass, touch, of("off_track") > 0 && "off track"].filter(Boolean).join(", ");
}
