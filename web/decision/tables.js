// A decision's certificate, rows and objectives, as text.

import { html, picture, range } from "../common/dom.js";
import { fixed, significant } from "../common/format.js";
import { table } from "../common/table.js";
import { canAdjust } from "./decision.js";
import { explained } from "../common/terms.js";
import { CERTIFICATE, verdict } from "./reason.js";
import { STANDINGS, STANDING_ORDER, marker, standingOf, standingsOf } from "./standing.js";

/** @typedef {import("./decision.js").Decision} Decision */
/** @template Row @typedef {import("../common/table.js").Column<Row>} Column */

/** @param {Decision} decision */
export function certificateList({ facts }) {
  const entries = CERTIFICATE.map(([key, name, meaning]) => {
    const holds = facts.certificate[key];
    const sign = html("b", { role: "img", "aria-label": holds ? "yes" : "no" }, holds ? "✓" : "✗");
    return html("li", { class: holds ? "holds" : "fails", title: meaning }, sign, ` ${name}`);
  });
  return html("ul", { class: "certificate", "aria-label": "Certificate" }, entries);
}

/** @param {string} name */
function nameCell(name) {
  return html("span", { class: "name", title: name }, name);
}

/** @param {Decision["rows"][number]} row @param {string} text */
function standingCell(row, text) {
  const sign = picture(16, 14, "", marker(standingOf(row), 7, 7));
  sign.setAttribute("aria-hidden", "true");
  return html("span", {}, sign, explained(text));
}

/** @typedef {(pointed: import("./decision.js").Pointed) => void} Point */

/** @param {Point} point @returns {(row: number) => import("../common/dom.js").Attributes} */
function pointable(point) {
  return (row) => ({
    "data-position": row,
    tabindex: 0,
    onpointerenter: () => point({ row }),
    onpointerleave: (event) => event.pointerType === "mouse" && point({}),
    onfocus: () => point({ row }),
    onblur: () => point({}),
  });
}

/** A car's candidates, with what each gains and why it was not played.
 * @param {Decision} decision @param {Point} point */
export function candidateTable(decision, point) {
  const { facts, rows, row, objectives } = decision;
  const { name, costs } = objectives[0];
  const gain = (/** @type {number} */ i) => costs[row] - costs[i];
  const timed = Boolean(facts.summary) && name === "progress";
  /** @type {Column<number>[]} */
  const columns = [
    { title: "Candidate", cell: (i) => nameCell(rows[i].label), text: true },
    {
      title: timed ? "Gain (s)" : `Gain in ${name}`,
      cell: (i) => `${gain(i) >= 0.005 ? "+" : ""}${fixed(gain(i), 2)}`,
      order: gain,
    },
    { title: "Verdict", cell: (i) => standingCell(rows[i], verdict(decision, i)), text: true },
  ];
  const positions = range(rows.length);
  if (rows.length > 12)
    positions.sort((a, b) => Number(b === row) - Number(a === row) || gain(b) - gain(a));
  return table("Actions", columns, positions, pointable(point));
}

/** Each row with its costs in the column that it is judged in.
 * @param {Decision} decision @param {string} label @param {Point} point */
export function rowTable({ facts, rows, objectives }, label, point) {
  /** @param {Decision["rows"][number]} row */
  const standings = (row) =>
    standingsOf(row)
      .map((standing) =>
        standing === "over-limit"
          ? `over the limit on ${objectives[row.broken]?.name ?? "an objective"}`
          : STANDINGS[standing].name,
      )
      .join(", ");
  /** @type {Column<number>[]} */
  const columns = [{ title: "Row", cell: (i) => rows[i].number, order: (i) => i }];
  if (facts.ego.labels.length > 0) {
    columns.push({ title: "Action", cell: (i) => nameCell(rows[i].label), text: true });
  }
  const rank = (/** @type {number} */ i) => STANDING_ORDER.indexOf(standingOf(rows[i]));
  columns.push({
    title: "Standing",
    cell: (i) => standingCell(rows[i], standings(rows[i])),
    order: (i) => -rank(i),
    text: true,
  });
  for (const { name, costs } of objectives) {
    columns.push({ title: name, cell: (i) => significant(costs[i]), order: (i) => costs[i] });
  }
  if (canAdjust(facts)) {
    const size = (/** @type {Decision["rows"][number]} */ { norm, tried }) =>
      norm !== null ? significant(norm) : tried && "infeasible";
    const order = (/** @type {number} */ i) => rows[i].norm ?? Infinity;
    columns.push({ title: "Adjustment", cell: (i) => size(rows[i]), order });
  }
  // A short table keeps the game's order. A long one would hide the winner, so it leads.
  const positions = range(rows.length);
  if (rows.length > 12) positions.sort((a, b) => rank(a) - rank(b));
  return table(label, columns, positions, pointable(point));
}

/** @param {Decision} decision */
export function objectiveTable({ objectives, row }) {
  /** @type {Column<Decision["objectives"][number]>[]} */
  const columns = [
    {
      title: "Objective",
      cell: ({ name }) => html("span", { class: "name", title: name }, explained(name)),
      text: true,
    },
    { title: "Weight", cell: ({ weight }) => significant(weight) },
    { title: "Limit", cell: ({ limit }) => (limit === null ? "none" : significant(limit)) },
    { title: "Cost played", cell: ({ costs }) => significant(costs[row]) },
    { title: "Loss", cell: ({ loss }) => significant(loss?.loss ?? NaN) },
    { title: "Bound on loss", cell: ({ loss }) => significant(loss?.bound ?? NaN) },
  ];
  return table("Objectives", columns, objectives);
}
