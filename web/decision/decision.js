// A decision, read from what src/report/page_decision.cpp wrote. In a very large game only some
// actions are shown, so a row or column here is a position among those.

import { range } from "../common/dom.js";
import { NumberReader } from "../common/numbers.js";

/** @typedef {import("../common/numbers.js").Matrix} Matrix */
/** @typedef {ReturnType<typeof readDecision>} Decision */
/** @typedef {{ number: number, label: string }} Action Its number in the whole game. */
/** @typedef {{ row?: number, column?: number, note?: string }} Pointed What the reader points at. */

/**
 * @typedef {object} PlayerFacts
 * @property {number} actionCount
 * @property {number[] | null} shown
 * @property {string[]} labels
 * @property {number} objectiveCount
 * @property {{ name: string, weight: number, limit: number | null }[]} objectives
 */

/**
 * @typedef {object} Facts
 * @property {"scalar" | "paper" | "certified" | "joint" | "constraint" | "reply" | "chebyshev"} method
 * @property {number} row
 * @property {number} column
 * @property {boolean} adjusted
 * @property {boolean} limitsMet
 * @property {number} targetRow
 * @property {number} norm
 * @property {number} moderateCount
 * @property {number} feasibleCount
 * @property {Record<string, boolean>} certificate
 * @property {PlayerFacts} ego
 * @property {PlayerFacts} opponent
 * @property {boolean} opponentApart Each of the opponent's objectives follows their sum.
 * @property {boolean} derived The potential is stored less the opponent's cost.
 * @property {{ bestReply: boolean, belief: number[], limitRisk: number | null, keepWorst: boolean }} outlook
 * @property {string} [remark]
 * @property {string} [move] What a planner's car does, as in "pass left".
 * @property {string} [summary] That, and why, in a driver's words.
 */

/** @param {PlayerFacts} player @returns {Action[]} */
function actionsOf(player) {
  const numbers = player.shown ?? range(player.actionCount);
  return numbers.map((number, k) => ({ number, label: player.labels[k] ?? "" }));
}

/** @param {NumberReader} numbers @param {Facts} facts @param {boolean} played */
function readStanding(numbers, facts, played) {
  const bits = numbers.integer();
  const [pareto, worst, moderate, tried, feasible] = range(5).map(
    (bit) => (bits & (1 << bit)) !== 0,
  );
  // The first objective whose limit it breaks, and the number of the column that it is judged in.
  const broken = (bits >> 5) - 1;
  const reply = facts.outlook.bestReply ? numbers.integer() : facts.column;
  const norm = feasible ? numbers.real() : null;
  return { played, pareto, worst, moderate, overLimit: broken >= 0, broken, reply, tried, norm };
}

/** @param {Matrix[]} terms @param {number[]} weights @returns {Matrix} */
export function weightedSum(terms, weights) {
  const values = terms[0].values.map((_, cell) =>
    terms.reduce((sum, term, k) => sum + weights[k] * term.values[cell], 0),
  );
  return { ...terms[0], values, exact: terms.every((term) => term.exact) };
}

/** @param {Facts} facts @param {() => Matrix} next */
function readMatrices(facts, next) {
  const ego = facts.ego.objectives.map(next);
  const opponent = next();
  const opponentApart = facts.opponentApart ? facts.opponent.objectives.map(next) : [];
  const [adjustment, potential] = facts.adjusted ? [next(), next()] : [];
  if (potential && facts.derived) {
    // The potential's least value is 0, which rounding must not undercut.
    potential.values = potential.values.map((rest, k) => Math.max(rest + opponent.values[k], 0));
  }
  const opponentAdjustment = facts.adjusted && facts.method === "joint" ? next() : undefined;
  return { ego, opponent, opponentApart, adjustment, potential, opponentAdjustment };
}

/** @param {Facts} facts @param {Uint8Array} exactBytes @param {Uint8Array} matrixBytes */
export function readDecision(facts, exactBytes, matrixBytes) {
  const exact = new NumberReader(exactBytes);
  const rows = actionsOf(facts.ego).map((action) => ({
    ...action,
    ...readStanding(exact, facts, action.number === facts.row),
  }));
  const columns = actionsOf(facts.opponent);
  const objectives = facts.ego.objectives.map((objective) => ({
    ...objective,
    costs: rows.map(() => exact.real()),
    loss: exact.integer() ? { loss: exact.real(), bound: exact.real() } : null,
  }));
  const numbers = new NumberReader(matrixBytes);
  /** @type {ReturnType<typeof readMatrices> | undefined} */
  let matrices;
  return {
    facts,
    rows,
    columns,
    objectives,
    row: rows.findIndex((action) => action.played),
    column: columns.findIndex((action) => action.number === facts.column),
    /** Read when first needed: a replay draws many more fans of paths than panels. */
    matrices: () =>
      (matrices ??= readMatrices(facts, () => numbers.matrix(rows.length, columns.length))),
  };
}

/** An action in a sentence. @param {Action} action @param {"row" | "column"} kind */
export function actionName(action, kind) {
  return action.label ? `“${action.label}”` : `${kind} ${action.number}`;
}

/** Whether the method changes the costs at all. @param {{ method: string }} facts */
export function canAdjust({ method }) {
  return ["certified", "paper", "joint"].includes(method);
}
