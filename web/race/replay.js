// One recorded race. A step may be any number here: states between steps are interpolated.

import { range } from "../common/dom.js";
import { NumberReader } from "../common/numbers.js";
import { unpack } from "../common/page.js";
import { distance } from "../map/road.js";
import { Account } from "./account.js";
import { isDecision } from "./events.js";
import { DecisionLog } from "./log.js";

/** @typedef {import("../common/numbers.js").Point} Point */
/** @typedef {{ x: number[], y: number[], heading: number[], speed: number[], s: number[] }} Motion */

/** Seconds after which a fan would seem to be another car's. */
const STALE = 0.25;
/** Seconds from when a car is back on its line until it is clear ahead. */
const DRAWING_CLEAR = 1.5;

/** @param {number[]} angles */
function unwrapped(angles) {
  let last = angles[0];
  const turn = 2 * Math.PI;
  return angles.map((angle) => (last = angle - turn * Math.round((angle - last) / turn)));
}

/** @param {NumberReader} numbers @returns {Motion} */
function readMotion(numbers) {
  const [x, y, heading, speed, s] = range(5).map(() => numbers.series());
  return { x, y, heading: unwrapped(heading), speed, s };
}

export class Replay {
  /** @param {import("./run.js").ReplayData} data @param {Motion[]} motions @param {DecisionLog[]} logs
   * @param {(Account | undefined)[]} accounts */
  constructor(data, motions, logs, accounts) {
    this.lapLength = data.lapLength;
    this.accounts = accounts;
    this.drivers = data.drivers;
    this.cars = range(data.drivers.length);
    this.places = data.places;
    this.figures = data.figures;
    this.timeStep = data.timeStep;
    this.steps = data.steps;
    this.stride = data.stride;
    // A mark for a decision that did not fit in the page would show another one.
    this.events = data.events
      .filter(({ kind, step, car }) => !isDecision(kind) || logs[car].steps.includes(step))
      .sort((a, b) => a.step - b.step);
    /** @type {Map<import("./run.js").RaceEvent, number>} */
    this.decidedAt = new Map(
      this.events.flatMap((event) => {
        const move = event.kind === "pass" && this.#moveBehind(event);
        return move ? [[event, move.step]] : [];
      }),
    );
    this.motions = motions;
    this.logs = logs;
    /** For each car, about how many steps ahead its candidates reach. */
    this.horizons = this.cars.map((car) => this.#horizon(car));
  }

  /** @param {import("./run.js").ReplayData} data */
  static async read(data) {
    const numbers = new NumberReader(await unpack(data.states));
    const motions = data.drivers.map(() => readMotion(numbers));
    const logs = await Promise.all(data.decisions.map(DecisionLog.read));
    const accounts = await Promise.all(
      data.accounts.map((each) => Account.read(each, data.timeStep)),
    );
    return new Replay(data, motions, logs, accounts);
  }

  /** The cars from the first to the last. @param {number} step */
  order(step) {
    const place = (/** @type {number} */ car) =>
      this.places[car]?.findLast(([since]) => since <= step)?.[1] ?? 0;
    return this.cars.toSorted((a, b) => place(a) - place(b));
  }

  /** The decision for a pass that the car held to until this one was all but made.
   * @param {import("./run.js").RaceEvent} pass */
  #moveBehind({ car, step }) {
    return this.events.findLast(
      (each) =>
        each.kind === "move" &&
        each.car === car &&
        each.other === 1 &&
        each.step < step &&
        (step - (each.until ?? 0)) * this.timeStep < DRAWING_CLEAR,
    );
  }

  /** The step at which a pass was decided, or trouble began. @param {import("./run.js").RaceEvent} event */
  origin(event) {
    return event.began ?? this.decidedAt.get(event) ?? event.step;
  }

  /** A car's latest decision, unless those since have been left out. @param {number} car @param {number} step */
  freshDecision(car, step) {
    const log = this.logs[car];
    const entry = log.at(step);
    const longest = Math.max((2 * this.steps) / log.made, STALE / this.timeStep);
    return entry && step - entry.step <= longest ? entry : undefined;
  }

  /** A distance along the track, from the start of its lap. @param {number} s */
  withinLap(s) {
    return this.lapLength > 0 ? s - this.lapLength * Math.floor(s / this.lapLength) : s;
  }

  /** The steps at which a car crosses the finish line. @param {number} car */
  lapEnds(car) {
    const laps = this.motions[car].s.map((s) => Math.floor(s / this.lapLength));
    const crossings = laps.flatMap((lap, k) =>
      k > 0 && lap > laps[k - 1] ? [k * this.stride] : [],
    );
    return this.lapLength > 0 ? crossings : [];
  }

  /** A car stands still before the start and after the end. On the ring `s` is NaN. @param {number} car @param {number} step */
  state(car, step) {
    const { x, y, heading, speed, s } = this.motions[car];
    const at = Math.min(Math.max(step, 0), this.steps);
    const before = Math.floor(at / this.stride);
    const gap = Math.min(this.stride, this.steps - before * this.stride);
    const share = gap > 0 ? (at - before * this.stride) / gap : 0;
    const of = (/** @type {number[]} */ values) =>
      values[before] + (share > 0 ? share * (values[before + 1] - values[before]) : 0);
    return {
      place: /** @type {Point} */ ([of(x), of(y)]),
      heading: of(heading),
      speed: of(speed),
      s: of(s),
    };
  }

  /** States at even intervals, with both ends. @param {number} car @param {number} from @param {number} to @param {number} count */
  states(car, from, to, count) {
    return range(count).map((k) => this.state(car, from + ((to - from) * k) / (count - 1)));
  }

  /** @param {number} car */
  #horizon(car) {
    const log = this.logs[car];
    const samples = log.steps.filter((_, k) => k % Math.ceil(log.steps.length / 9) === 0);
    const reaches = samples.map((step) => {
      const entry = log.at(step);
      const path = entry?.rowPaths[entry.decision.row] ?? [];
      let rest = path.reduce((sum, point, k) => sum + distance(point, path[Math.max(k - 1, 0)]), 0);
      let end = step;
      for (; rest > 0 && end < this.steps; end++)
        rest -= this.state(car, end).speed * this.timeStep;
      return end - step;
    });
    return reaches.sort((a, b) => a - b)[Math.floor(reaches.length / 2)] || 1.5 / this.timeStep;
  }
}
