// The page of `vecgame solve --html`.

import { html } from "../common/dom.js";
import { baseName, counted, whole } from "../common/format.js";
import { pageData, showPage, unpack } from "../common/page.js";
import { leaveUnexplained } from "../common/terms.js";
import { menu, warningsCard } from "../common/widgets.js";
import { actionName, readDecision } from "../decision/decision.js";
import { DecisionPanel } from "../decision/panel.js";

/** @typedef {{ opponent: string, facts: import("../decision/decision.js").Facts, exact: string, matrices: string }} Duel */

/** @type {{ name: string, warnings: string[], duels: Duel[] }} */
const { name, warnings, duels } = pageData();
const { facts } = duels[0];
const panel = new DecisionPanel();
const players = [facts.ego, ...duels.map((duel) => duel.facts.opponent)];
leaveUnexplained(
  players.flatMap(({ labels, objectives }) => [...labels, ...objectives.map((each) => each.name)]),
);

/** @param {number} k */
async function show(k) {
  const duel = duels[k];
  panel.show(readDecision(duel.facts, await unpack(duel.exact), await unpack(duel.matrices)));
}
await show(0);

const field = duels.length > 1;
/** @param {import("../decision/decision.js").PlayerFacts} player @param {number} action @param {"row" | "column"} kind */
const named = ({ shown, labels }, action, kind) =>
  actionName({ number: action, label: labels[shown?.indexOf(action) ?? action] ?? "" }, kind);
const columns = duels.map(({ facts }) => named(facts.opponent, facts.column, "column")).join(", ");
const views = duels.map((duel) => `Against ${duel.opponent}, with the others held`);
const save = () => panel.save(`${baseName(name)}, ${facts.method}`);
const heading = html(
  "div",
  { class: "bar" },
  html("h2", {}, `Plays ${named(facts.ego, facts.row, "row")}, against ${columns}`),
  field && menu("Opponent", views, 0, show),
  html("button", { class: "rest", onclick: save }, "Save SVG"),
);
const shape = `${players.map((player) => whole(player.actionCount)).join(" × ")} actions`;
showPage(
  name,
  `${facts.method} method · ${shape} · ${counted(facts.ego.objectiveCount, "objective")}`,
  warningsCard(warnings),
  html("section", { class: "card", "aria-label": "Decision" }, heading, panel.element),
);
