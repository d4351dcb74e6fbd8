// How much each setting matters, and which way.

import { fill, html } from "../common/dom.js";
import { table } from "../common/table.js";
import { card, choice } from "../common/widgets.js";
import { OUTCOMES, OUTCOME_TITLES, clipped, levelNames, percent } from "./data.js";
import { carColumns, note } from "./tables.js";

/** @typedef {import("./data.js").Outcome} Outcome */
/** @typedef {{ group: import("./data.js").Group, effect: import("./data.js").Effect }} Row */

/** Buttons that choose an outcome, and draw with the first at once.
 * @param {string} label @param {(outcome: Outcome) => void} draw */
export function outcomeChoice(label, draw) {
  const titles = OUTCOMES.map((outcome) => OUTCOME_TITLES[outcome]);
  const choose = (/** @type {number} */ index) => {
    buttons.show(index);
    draw(OUTCOMES[index]);
  };
  const buttons = choice(label, titles, choose);
  choose(0);
  return buttons.element;
}

/** @param {number | null} share */
function shareBar(share) {
  if (share === null) return "–";
  const bar = html("span");
  bar.style.width = `${100 * share}%`;
  return html("span", { class: "share" }, html("span", { class: "trough" }, bar), percent(share));
}

/** The levels at which an outcome is rarest and commonest. @param {Row} row @param {Outcome} outcome */
function extremes({ effect }, outcome) {
  const names = levelNames(effect);
  const rates = effect.levels
    .map((level, index) => ({
      name: clipped(names[index], 40),
      rate: level[outcome] / level.races,
    }))
    .filter(({ rate }) => Number.isFinite(rate))
    .sort((a, b) => a.rate - b.rate);
  const [least, most] = [rates[0], rates[rates.length - 1]];
  if (least.rate === most.rate) return [`${percent(least.rate)} % throughout`, ""];
  return [least, most].map(({ name, rate }) => `${percent(rate)} % at ${name}`);
}

/** @param {Row[]} rows @param {Outcome} outcome */
function effectsTable(rows, outcome) {
  /** @type {import("../common/table.js").Column<Row>[]} */
  const columns = [
    ...carColumns((/** @type {Row} */ row, car) => row.group[car]),
    {
      title: "Setting",
      text: true,
      cell: (row) => row.effect.title,
      order: (row) => row.effect.title,
    },
    {
      title: "Variance explained, %",
      cell: (row) => shareBar(row.effect.importance[outcome]),
      order: (row) => row.effect.importance[outcome] ?? -1,
    },
    { title: "Lowest rate", text: true, cell: (row) => extremes(row, outcome)[0] },
    { title: "Highest rate", text: true, cell: (row) => extremes(row, outcome)[1] },
  ];
  return table("Settings", columns, rows);
}

/** @param {import("./data.js").Study} study */
export function effectsCard({ groups }) {
  const rows = groups.flatMap((group) => group.effects.map((effect) => ({ group, effect })));
  if (rows.length === 0) return null;
  const holder = html("div");
  const draw = (/** @type {Outcome} */ outcome) => fill(holder, effectsTable(rows, outcome));
  return card(
    "How much each setting matters",
    html("div", { class: "bar" }, outcomeChoice("Outcome to explain", draw)),
    holder,
    note(
      "The share of the outcome's variance that the setting explains by itself, beyond chance. " +
        "The rest comes from the starts and from settings acting together.",
    ),
  );
}
