// A decision in words.

import { significant, whole } from "../common/format.js";
import { actionName } from "./decision.js";

/** @typedef {import("./decision.js").Decision} Decision */

/** @type {Record<string, string | undefined>} */
const BASELINES = {
  constraint: "the best first objective",
  reply: "the least weighted sum",
  chebyshev: "the least weighted worst objective",
};

/** An adjustment of less than this share of the costs only breaks ties. */
const NO_ADJUSTMENT = 1e-5;

export const CERTIFICATE = [
  [
    "pareto_optimal",
    "Pareto optimal",
    "No action within the limits is better in one objective and as good in the rest",
  ],
  ["avoids_worst_case", "Avoids worst case", "It is not the worst action for any objective"],
  [
    "security_policy",
    "Security policy",
    "No action has a lower worst-case cost, after any adjustment",
  ],
  ["nash", "Equilibrium", "Neither player gains by changing alone, after any adjustment"],
  ["unique_nash", "Unique", "No other pair of actions is an equilibrium"],
];

/** @param {Decision} decision */
function whyAdjusted({ facts, rows, columns, row, column, objectives }) {
  const played = actionName(rows[row], "row");
  const reply = actionName(columns[column], "column");
  const size = significant(facts.norm, 3);
  if (facts.method === "joint") {
    return `${played} against ${reply} wins: of the pairs of actions that are moderate for both players, it needs the least adjustment (size ${size}) to become an equilibrium.`;
  }
  if (facts.targetRow !== facts.row) {
    const target = actionName(rows.find((r) => r.number === facts.targetRow) ?? rows[row], "row");
    return `${played} wins with the lowest worst-case cost in the adjusted game, although the adjustment (size ${size}) was aimed at ${target}.`;
  }
  const goal =
    facts.method === "paper"
      ? "an equilibrium"
      : "the best in the adjusted costs, for every action of the opponent";
  const adjustment = `adjustment to ${objectives[0].name} (size ${size})`;
  const against = facts.outlook.bestReply
    ? `against the opponent’s best reply, here ${reply}`
    : `against the opponent’s expected action, ${reply}`;
  if (facts.moderateCount === 1) return `${played} wins as the only moderate action ${against}.`;
  const field = `of the ${whole(facts.moderateCount)} moderate actions ${against}`;
  if (facts.norm < NO_ADJUSTMENT * Math.max(...objectives[0].costs.map(Math.abs)))
    return `${played} wins: ${field}, it is the best in ${objectives[0].name} as it stands.`;
  return facts.feasibleCount === 1
    ? `${played} wins: ${field}, it is the only one that an ${adjustment} can make an equilibrium.`
    : `${played} wins: ${field}, it needs the least ${adjustment} to become ${goal}.`;
}

/** @param {Decision} decision */
function whyUnadjusted({ facts, rows, row }) {
  const rule = BASELINES[facts.method];
  if (rule) {
    return `${actionName(rows[row], "row")} wins: of the actions within the limits, it has ${rule} against the opponent’s expected action.`;
  }
  const wins = `${actionName(rows[row], "row")} wins with the lowest worst-case weighted sum`;
  if (facts.method === "scalar") return `${wins}, over all that the opponent could do.`;
  const none = facts.moderateCount === 0;
  const among = none ? "Pareto optimal" : "moderate";
  const field = facts.method === "paper" ? "" : ` among the ${among} actions`;
  let cause = none ? "no action is moderate" : "no moderate action can be made an equilibrium";
  if (facts.method === "joint") cause = "no pair of actions is moderate for both players";
  return `${wins}${field}: a fallback, because ${cause}.`;
}

/** One sentence on why the action played won. @param {Decision} decision */
export function reason(decision) {
  const sentence = decision.facts.adjusted ? whyAdjusted(decision) : whyUnadjusted(decision);
  return sentence.charAt(0).toUpperCase() + sentence.slice(1);
}

/** Why a row was or was not played, in a few words. @param {Decision} decision @param {number} position */
export function verdict({ facts, rows, objectives }, position) {
  const row = rows[position];
  const over =
    row.overLimit && `over the limit on ${objectives[row.broken]?.name ?? "an objective"}`;
  if (row.played) return over ? `played, though ${over}` : "played";
  if (over) return over;
  const worstFor = objectives.find(
    ({ costs }) => costs[position] === Math.max(...costs) && costs[position] > Math.min(...costs),
  );
  if (row.worst && !row.moderate && worstFor) return `the worst for ${worstFor.name}`;
  if (!row.pareto) return facts.summary ? "slower, or less safe" : "dominated";
  return row.tried && row.norm === null
    ? "infeasible"
    : facts.adjusted
      ? "needs a larger adjustment"
      : "costs more in all";
}

/** What a car does, and what it turned down. A planner says that itself. @param {Decision} decision */
export function plainly(decision) {
  const { facts, rows, row, objectives } = decision;
  if (facts.summary) return facts.summary;
  const { name, costs } = objectives[0];
  const best = costs.indexOf(Math.min(...costs));
  const does = `It holds ${actionName(rows[row], "row")}`;
  if (costs[best] === costs[row]) return `${does}: nothing makes more ${name}.`;
  const gain = `which would gain ${significant(costs[row] - costs[best], 2)} in ${name}`;
  const fault =
    facts.method === "scalar"
      ? "risks a higher weighted cost"
      : verdict(decision, best).replace(/^(?!needs|costs)/, "is ");
  return `${does}, and turns down ${actionName(rows[best], "row")}, ${gain} but ${fault}.`;
}

/** What was assumed of the opponent, where that is not the default. @param {Decision} decision */
export function outlook({ facts, columns }) {
  const { bestReply, belief, limitRisk, keepWorst } = facts.outlook;
  const percent = (/** @type {number} */ share) => `${significant(100 * share, 3)} %`;
  const likeliest = belief
    .map((chance, k) => ({ chance, name: actionName(columns[k], "column") }))
    .sort((a, b) => b.chance - a.chance)
    .slice(0, 6)
    .map(({ chance, name }) => `${name} ${percent(chance)}`);
  const parts = [
    bestReply && "Each action is judged against the opponent’s best reply to it.",
    belief.length > 0 && `What the opponent is believed to do: ${likeliest.join(", ")}.`,
    limitRisk !== null && `A limit may be broken with a chance of ${percent(limitRisk)} at most.`,
    keepWorst && "An action that is the worst for some objective still counts as moderate.",
  ];
  return parts.filter(Boolean).join(" ");
}

/** What the reader must not miss. @param {Decision} decision */
export function cautions({ facts }) {
  const blind = facts.method === "scalar" || facts.method === "paper";
  const over = `It is over a limit${blind ? `: ${facts.method} does not look at limits` : ""}.`;
  const all = "No action meets every limit, so only those that exceed them least were open.";
  const forced = !blind && facts.method !== "joint";
  const limit = facts.limitsMet ? "" : forced ? all : over;
  return [limit, facts.remark ?? ""].filter(Boolean);
}

/** What a very large game's pictures leave out. @param {Decision} decision */
export function omissions({ facts, rows, columns, objectives }) {
  /** @type {[number, number, string][]} */
  const counts = [
    [rows.length, facts.ego.actionCount, "rows"],
    [columns.length, facts.opponent.actionCount, "columns"],
    [objectives.length, facts.ego.objectiveCount, "objectives"],
  ];
  const parts = counts
    .filter(([shown, all]) => shown < all)
    .map(([shown, all, what]) => `${shown} of ${whole(all)} ${what}`);
  const how = facts.ego.shown
    ? " The rows are the best candidates and an even sample of the rest."
    : "";
  return parts.length > 0 ? `Showing ${parts.join(", ")}.${how}` : "";
}
