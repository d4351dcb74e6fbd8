// What a car could tell of its own run, as src/report/page_account.cpp writes it.

import { range } from "../common/dom.js";
import { NumberReader } from "../common/numbers.js";
import { unpack } from "../common/page.js";

/** @typedef {import("../common/numbers.js").Point} Point */
/** @typedef {{ place: Point, velocity: Point, heading: number, error: number }} Believed */
/** @typedef {{ piloted: boolean, hasGaps: boolean, statuses: [number, string][], advice: Record<string, string>, snapshots: string, views: string }} AccountData */

const FIGURES = /** @type {const} */ ([
  "step",
  "error",
  "slip",
  "gap",
  "guarded",
  "grip",
  "braking",
  "steeringGain",
  "steeringOffset",
  "poseDelay",
]);

/** Seconds after which a plan is no longer the one that the car is on. */
const STALE = 1;

/** The index of the last item that is no later than a step, or -1.
 * @template Item @param {Item[]} items @param {(item: Item) => number} stepOf @param {number} step */
function lastBy(items, stepOf, step) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (stepOf(items[middle]) <= step) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** The own car is the first body. @param {NumberReader} numbers */
function readView(numbers) {
  const real = () => numbers.integer() / 1000;
  const step = numbers.integer();
  /** @type {Believed[]} */
  const bodies = range(numbers.integer()).map(() => ({
    place: [real(), real()],
    velocity: [real(), real()],
    heading: real(),
    error: real(),
  }));
  const [echoes, plan, stop] = range(3).map(() => {
    let [x, y] = bodies[0].place;
    return range(numbers.integer()).map(
      () => /** @type {Point} */ ([(x += numbers.integer() / 100), (y += numbers.integer() / 100)]),
    );
  });
  return { step, bodies, echoes, plan, stop };
}

export class Account {
  /** @param {AccountData} data @param {NumberReader} snapshots @param {NumberReader} views @param {number} timeStep */
  constructor(data, snapshots, views, timeStep) {
    this.data = data;
    this.timeStep = timeStep;
    this.series = /** @type {Record<(typeof FIGURES)[number], number[]>} */ (
      Object.fromEntries(FIGURES.map((name) => [name, snapshots.series()]))
    );
    this.views = range(views.integer()).map(() => readView(views));
  }

  /** @param {AccountData | null} data @param {number} timeStep */
  static async read(data, timeStep) {
    if (!data) return undefined;
    const [snapshots, views] = await Promise.all([data.snapshots, data.views].map(unpack));
    return new Account(data, new NumberReader(snapshots), new NumberReader(views), timeStep);
  }

  /** Nothing before the first pose. @param {number} step */
  figures(step) {
    const k = lastBy(this.series.step, (each) => each, step);
    if (k < 0) return undefined;
    return /** @type {Record<(typeof FIGURES)[number], number>} */ (
      Object.fromEntries(FIGURES.map((name) => [name, this.series[name][k]]))
    );
  }

  /** @param {number} step */
  status(step) {
    const { statuses, advice } = this.data;
    const name = statuses[lastBy(statuses, ([since]) => since, step)]?.[1];
    return name ? { name, advice: advice[name] } : undefined;
  }

  /** The latest, with its cars moved on to this step. @param {number} step */
  view(step) {
    const view = this.views[lastBy(this.views, (each) => each.step, step)];
    const since = view ? (step - view.step) * this.timeStep : Infinity;
    if (since > STALE) return undefined;
    const bodies = view.bodies.map((body) => {
      const [[x, y], [vx, vy]] = [body.place, body.velocity];
      return { ...body, place: /** @type {Point} */ ([x + vx * since, y + vy * since]) };
    });
    return { ...view, bodies };
  }
}
