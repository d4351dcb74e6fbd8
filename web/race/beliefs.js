// Where a pilot took the cars to be, as src/report/replay.cpp writes it.

import { range } from "../common/dom.js";

/** @typedef {import("../common/numbers.js").Point} Point */
/** @typedef {{ place: Point, velocity: Point, heading: number, error: number }} Believed */
/** @typedef {{ step: number, trackingError: number, bodies: Believed[] }} Belief The own car is the first body. */

/** @param {import("../common/numbers.js").NumberReader} numbers @returns {Belief[]} */
export function readBeliefs(numbers) {
  const real = () => numbers.integer() / 1000;
  return range(numbers.integer()).map(() => ({
    step: numbers.integer(),
    trackingError: real(),
    bodies: range(numbers.integer()).map(() => ({
      place: [real(), real()],
      velocity: [real(), real()],
      heading: real(),
      error: real(),
    })),
  }));
}

/** The latest belief, with its cars moved on to this step.
 * @param {Belief[]} beliefs @param {number} step @param {number} timeStep @returns {Belief | undefined} */
export function beliefAt(beliefs, step, timeStep) {
  const belief = beliefs.findLast((each) => each.step <= step);
  if (!belief) return undefined;
  const since = (step - belief.step) * timeStep;
  const bodies = belief.bodies.map((body) => {
    const [[x, y], [vx, vy]] = [body.place, body.velocity];
    return { ...body, place: /** @type {Point} */ ([x + vx * since, y + vy * since]) };
  });
  return { ...belief, bodies };
}

/** The attacker's scans. @param {import("../common/numbers.js").NumberReader} numbers */
export function readScans(numbers) {
  return range(numbers.integer()).map(() => {
    const step = numbers.integer();
    let [x, y] = [0, 0];
    /** @type {Point[]} */
    const echoes = range(numbers.integer()).map(() => [
      (x += numbers.integer()) / 100,
      (y += numbers.integer()) / 100,
    ]);
    return { step, echoes };
  });
}
