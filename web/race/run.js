// A run of races, as src/report/page_run.cpp and replay.cpp write it.

import { baseName, ordinal } from "../common/format.js";
import { NumberReader } from "../common/numbers.js";
import { unpack } from "../common/page.js";
import { Road } from "../map/road.js";
import { readZones } from "../map/zones.js";

/** @typedef {"pass" | "contact" | "wall" | "off-track" | "fault" | "slide" | "near-miss" | "guard" | "fallback" | "move"} EventKind */
/** For a move, `other` is 1 for a pass and 0 for a cover, and `until` is its last step. Where a pilot
 * can tell, trouble has the step at which it `began`, with `what` happened and `why`.
 * @typedef {{ kind: EventKind, step: number, car: number, other: number, until?: number, began?: number, what?: string, why?: string }} RaceEvent */
/** @typedef {{ made: number, count: number, index: string, parts: string[] }} LogData */
/** @typedef {{ length: number, width: number }} Body */
/** @typedef {Body & { place: [number, number], heading: number, lastStep: number }} Obstacle */
/** @typedef {{ road: Road, unit: string, bodies: Body[], other: Body, obstacles: Obstacle[], zones: import("../map/zones.js").Zones }} Scenery */

/**
 * @typedef {object} ReplayData
 * @property {string[]} drivers
 * @property {number[]} figures
 * @property {number} timeStep
 * @property {number} steps
 * @property {number} stride One state in this many is kept.
 * @property {string} states
 * @property {number} lapLength 0 where there are no laps.
 * @property {(import("./account.js").AccountData | null)[]} accounts
 * @property {RaceEvent[]} events
 * @property {[number, number][][]} places For each car, the steps at which its place changed, and the places.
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
 * @property {{ edges: string, walls: string[], closed: boolean, unit: string, bodies: Body[], other?: Body, obstacles: Obstacle[], zones: import("../map/zones.js").ZoneData[] }} scenery
 * @property {Race[]} races
 */

const ROLES = ["attacker", "defender"];
let names = ROLES;

/** For a page whose cars have no roles. @param {string[]} given */
export function nameCars(given) {
  names = given;
}

/** Obstacles count down from -1. @param {number} car */
export function carName(car) {
  return car < 0 ? `obstacle_${-1 - car}` : (names[car] ?? `car_${car}`);
}

/** The class that gives a car its colour. @param {number} car */
export function carClass(car) {
  return ROLES[car] ?? `rival-${car}`;
}

/** Hues a golden angle apart, from one that is far from the first two cars'. @param {number} cars */
function colourRivals(cars) {
  for (let car = 2; car < cars; car++) {
    const colour = `hsl(${(car * 137.5 + 225) % 360} ${car % 2 ? 55 : 75}% ${38 + 9 * (car % 3)}%)`;
    document.styleSheets[0].insertRule(`.${carClass(car)} { --car: ${colour}; }`);
  }
}

/** @param {Pick<Run, "scenery">} run @returns {Promise<Scenery>} */
export async function readScenery({ scenery }) {
  const edges = new NumberReader(await unpack(scenery.edges));
  const walls = await Promise.all(
    scenery.walls.map(async (wall) => new NumberReader(await unpack(wall)).line()),
  );
  colourRivals(scenery.bodies.length);
  const road = new Road(edges.line(), edges.line(), scenery.closed, walls);
  return {
    road,
    unit: scenery.unit,
    bodies: scenery.bodies,
    other: scenery.other ?? scenery.bodies[1] ?? scenery.bodies[0],
    obstacles: scenery.obstacles,
    zones: await readZones(scenery.zones),
  };
}

/** What a player calls a race of a run. @param {Run} run
 * @returns {(race: Race, replay: import("./replay.js").Replay) => { name: string, outcome: string }} */
export function describer(run) {
  return (race, { figures, places }) => ({
    name: `${baseName(run.scenario)}, race ${race.number}`,
    outcome: outcome(run, figures, places[0]),
  });
}

/** How a race ended, in a few words. @param {Run} run @param {number[]} figures
 * @param {[number, number][]} places The attacker's through a race of a field. */
export function outcome(run, figures, places = []) {
  const of = (/** @type {string} */ name) => figures[run.columns.findIndex((c) => c.name === name)];
  const touch = of("contact") ? "contact" : of("collisions") > 0 && "collision";
  const field = run.scenery.bodies.length > 2;
  const [first, last] = [places[0], places.at(-1)].map((each) => each && ordinal(each[1]));
  const moved = first === last ? `stays ${last}` : `from ${first} to ${last}`;
  const pass = field && first ? moved : of("passed") ? "pass" : field ? "not first" : "no pass";
  if (of("clean") && !touch && !field) return "clean pass";
  const off = run.scenery.walls.length > 0 ? "hit a wall" : "off track";
  return [pass, touch, of("off_track") > 0 && off].filter(Boolean).join(", ");
}
