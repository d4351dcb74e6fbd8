// The page of `vecgame solve --html`.

import { html } from "../common/dom.js";
import { baseName, counted, whole } from "../common/format.js";
import { pageData, showPage, unpack } from "../common/page.js";
import { warningsCard } from "../common/widgets.js";
import { readDecision } from "../decision/decision.js";
import { DecisionPanel } from "../decision/panel.js";

/** @type {{ name: string, facts: import("../decision/decision.js").Facts, exact: string, matrices: string, warnings: string[] }} */
const { name, facts, exact, matrices, warnings } = pageData();

const panel = new DecisionPanel();
panel.show(readDecision(facts, await unpack(exact), await unpack(matrices)));

const save = () => panel.save(`${baseName(name)}, ${facts.method}`);
const heading = html(
  "div",
  { class: "bar" },
  html("h2", {}, `Plays row ${facts.row}, against column ${facts.column}`),
  html("button", { class: "rest", onclick: save }, "Save SVG"),
);
const shape = `${whole(facts.ego.actionCount)} × ${whole(facts.opponent.actionCount)} actions`;
showPage(
  name,
  `${facts.method} method · ${shape} · ${counted(facts.ego.objectiveCount, "objective")}`,
  warningsCard(warnings),
  html("section", { class: "card", "aria-label": "Decision" }, heading, panel.element),
);
