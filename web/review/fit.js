// The page of `vecgame identify --html`.

import { html } from "../common/dom.js";
import { fixed, significant, titled } from "../common/format.js";
import { pageData, showPage } from "../common/page.js";
import { table } from "../common/table.js";
import { card, warningsCard } from "../common/widgets.js";
import { profile } from "../track/profile.js";

/** @typedef {{ key: string, value: number, unit: string, uncertainty: number | null, source: string, advice: string | null }} Figure */
/** @typedef {{ unit: string, fitted: number, guessed: number, curves: (number | null)[][] }} Check */

/** Seconds between the samples of a check. */
const STEP = 0.02;

/** @type {{ name: string, figures: Figure[], check: Record<string, Check>, fitted_seconds: number, checked_seconds: number, warnings: string[] }} */
const fit = pageData();

/** @param {[string, Check]} entry */
function checkCard([name, { unit, fitted, guessed, curves }]) {
  const times = curves[0].map((_, k) => k * STEP);
  const values = curves.map((curve) => curve.map((value) => value ?? NaN));
  const key = [
    "measured",
    `predicted by the fit, to within ${significant(fitted, 2)} ${unit}`,
    `before the fit, to within ${significant(guessed, 2)} ${unit}`,
  ].map((text, rank) => html("span", { class: `curve-key curve-${rank}` }, text));
  return card(
    `${titled(name)}, in stretches that the fit did not see`,
    html("div", { class: "bar" }, key),
    profile(times, values, unit, { across: "the stretches, end to end (s)" }),
  );
}

/** @type {import("../common/table.js").Column<Figure>[]} */
const columns = [
  { title: "Figure", cell: ({ key }) => key, text: true },
  { title: "Value", cell: ({ value }) => significant(value, 3) },
  {
    title: "Give or take",
    cell: ({ uncertainty, source }) =>
      uncertainty === null ? source : significant(uncertainty, 2),
  },
  { title: "Unit", cell: ({ unit }) => unit.replace("^2", "²"), text: true },
  {
    title: "To find it out",
    cell: ({ advice }) => html("span", { class: "prose" }, advice),
    text: true,
  },
];
showPage(
  fit.name,
  `fitted to ${fixed(fit.fitted_seconds, 0)} s · checked on ${fixed(fit.checked_seconds, 0)} s`,
  warningsCard(fit.warnings),
  ...Object.entries(fit.check).toReversed().map(checkCard),
  card(
    "The car",
    table("Figures", columns, fit.figures),
    html("p", { class: "note" }, "Each doubt is one standard deviation."),
  ),
);
