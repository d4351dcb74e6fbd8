// The five standings of an action. Each has a colour, and also a dash and a shape of its own.

import { picture, svg } from "../common/dom.js";
import { textWidth } from "../common/text.js";

/** @typedef {import("./decision.js").Decision["rows"][number]} Row */
/** @typedef {keyof typeof STANDINGS} Standing */

/** In the order of the legend. Draw in the reverse order, so that the first is on top. */
export const STANDINGS = {
  played: { name: "played", shape: "M0 -6.5L6.5 0L0 6.5L-6.5 0Z" },
  moderate: { name: "moderate", shape: "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0 -8 0" },
  worst: { name: "worst", shape: "M0 -5L5 4H-5Z" },
  dominated: { name: "dominated", shape: "M-3 -3h6v6h-6Z" },
  "over-limit": {
    name: "over a limit",
    shape: "M-3 -4.5l3 3 3 -3 1.5 1.5 -3 3 3 3 -1.5 1.5 -3 -3 -3 3 -1.5 -1.5 3 -3 -3 -3Z",
  },
};

export const STANDING_ORDER = /** @type {Standing[]} */ (Object.keys(STANDINGS));

/** Every standing that a row has, the weightiest first. @param {Row} row @returns {Standing[]} */
export function standingsOf(row) {
  /** @type {[Standing, boolean][]} */
  const tests = [
    ["played", row.played],
    ["over-limit", row.overLimit],
    ["worst", row.worst],
    ["moderate", row.moderate],
    ["dominated", !row.pareto && !row.overLimit],
  ];
  return tests.filter(([, holds]) => holds).map(([standing]) => standing);
}

/** The standing that a row is drawn in. @param {Row} row */
export function standingOf(row) {
  // Under `joint`, a row can meet the limits and yet be in none of the sets.
  return standingsOf(row)[0] ?? "dominated";
}

/** The rows' positions and standings, in the order to draw them. @param {Row[]} rows */
export function backToFront(rows) {
  const depth = (/** @type {Standing} */ standing) => STANDING_ORDER.indexOf(standing);
  return rows
    .map((row, position) => ({ position, standing: standingOf(row) }))
    .sort((a, b) => depth(b.standing) - depth(a.standing));
}

/** @param {Standing} standing @param {number} x @param {number} y */
export function marker(standing, x, y) {
  const transform = `translate(${x} ${y})`;
  return svg("path", { class: `marker ${standing}`, d: STANDINGS[standing].shape, transform });
}

/** The key to the markers or to the trajectories. @param {number} width @param {"markers" | "lines"} of */
export function legend(width, of) {
  const signWidth = of === "lines" ? 28 : 16;
  let [x, y] = [0, 10];
  const entries = STANDING_ORDER.flatMap((standing) => {
    const { name } = STANDINGS[standing];
    const size = signWidth + textWidth(name);
    if (x + size > width) [x, y] = [0, y + 18];
    const sign =
      of === "lines"
        ? svg("path", { class: `trajectory ${standing}`, d: `M${x + 2} ${y}h21` })
        : marker(standing, x + 7, y);
    const text = svg("text", { x: x + signWidth, y: y + 4 }, name);
    x += Math.ceil(size) + 14;
    return [sign, text];
  });
  return picture(width, y + 10, "Key to the actions' colours", entries);
}
