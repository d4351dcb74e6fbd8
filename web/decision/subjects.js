import { canAdjust, weightedSum } from "./decision.js";

/** @typedef {import("./heat_map.js").Subject} Subject */

/**
 * The matrices that a decision's panel draws. A fallback keeps the adjustment's places, so that
 * nothing jumps during a replay.
 * @param {import("./decision.js").Decision} decision
 * @returns {Subject[]}
 */
export function subjectsOf({ facts, objectives, matrices: read }) {
  const matrices = read();
  /** @type {Subject[]} */
  const subjects = objectives.map(({ name, limit, costs }, k) => ({
    title: name,
    matrix: matrices.ego[k],
    playedColumn: costs,
    limit,
  }));
  if (objectives.length > 1 && objectives.length === facts.ego.objectiveCount) {
    const weights = objectives.map((objective) => objective.weight);
    subjects.push({ title: "Weighted sum", matrix: weightedSum(matrices.ego, weights) });
  }
  subjects.push({ title: "Opponent’s cost", matrix: matrices.opponent });
  if (canAdjust(facts)) {
    subjects.push({ title: "Adjustment E", matrix: matrices.adjustment, signed: true });
    const adjusted =
      matrices.adjustment && weightedSum([matrices.ego[0], matrices.adjustment], [1, 1]);
    subjects.push({ title: `Adjusted ${objectives[0].name}`, matrix: adjusted });
    subjects.push({ title: "Potential φ", matrix: matrices.potential });
  }
  if (facts.method === "joint") {
    const matrix = matrices.opponentAdjustment;
    subjects.push({ title: "Opponent’s adjustment", matrix, signed: true });
  }
  matrices.opponentApart.forEach((matrix, k) => {
    subjects.push({ title: `Opponent’s ${facts.opponent.objectives[k].name}`, matrix });
  });
  return subjects;
}
