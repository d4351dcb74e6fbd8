import { html } from "../common/dom.js";
import { baseName, counted } from "../common/format.js";
import { pageData, showPage } from "../common/page.js";
import { card, warningsCard } from "../common/widgets.js";
import { effectsCard } from "./effects.js";
import { heatCard } from "./heat.js";
import { differencesCard, duelsCard, ratesCard, totalsCard } from "./tables.js";
import { tradeOffCard } from "./tradeoff.js";
import { worstCard } from "./worst.js";

/** @type {import("./data.js").Study} */
const study = pageData();

/** @param {string} title @param {string} text */
function folded(title, text) {
  return html("details", {}, html("summary", {}, title), html("pre", {}, text));
}

const tables = html(
  "div",
  { class: "stack" },
  ratesCard(study),
  differencesCard(study),
  duelsCard(study),
);

showPage(
  `Study ${baseName(study.study)}`,
  `${counted(study.races, "race")} of the scenario ${study.scenario} · vecgame ${study.version}`,
  warningsCard(study.warnings),
  html("div", { class: "overview" }, tables, tradeOffCard(study)),
  heatCard(study),
  effectsCard(study),
  worstCard(study),
  totalsCard(study),
  card(
    "What was run",
    folded("The study as it was written", study.definition),
    folded("Every setting, with the command's options applied", study.plan),
  ),
);
