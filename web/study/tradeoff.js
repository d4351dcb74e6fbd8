// Passes against contacts: one mark a pairing, coloured by attacker and shaped by defender.

import { Scale, axes, extent, padded } from "../common/chart.js";
import { fill, html, onResize, picture, range, svg } from "../common/dom.js";
import { placed, saveStill } from "../common/still.js";
import { card } from "../common/widgets.js";
import { clipped, pairing, percent } from "./data.js";
import { note } from "./tables.js";

/** @typedef {import("./data.js").Group} Group */

const HUES = 6; // As many as study.css names.
const SHAPES = [
  "M-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0",
  "M-4.5-4.5h9v9h-9z",
  "M0-6L6 5H-6z",
  "M0-6.5L6.5 0 0 6.5-6.5 0z",
  "M0 6L6-5H-6z",
  "M-2-6h4v4h4v4h-4v4h-4v-4h-4v-4h4z",
];
const PLOT_HEIGHT = 280;

/** @param {Group[]} groups @param {"attacker" | "defender"} car */
function namesOf(groups, car) {
  return [...new Set(groups.map((group) => group[car]))];
}

/** @param {number} shape @param {number} x @param {number} y */
function mark(shape, x, y) {
  const d = SHAPES[shape % SHAPES.length];
  return svg("path", { class: "mark", d, transform: `translate(${x} ${y})` });
}

/** @param {Group[]} groups @param {"passed" | "contact"} outcome @param {[number, number]} pixels */
function rateScale(groups, outcome, pixels) {
  const ends = groups.flatMap(({ rates: { [outcome]: rate }, independent }) =>
    independent ? [rate.low, rate.high] : [rate.value],
  );
  return new Scale(padded(extent(ends.map((end) => 100 * end))), pixels);
}

/** Two lists side by side. @param {string[]} attackers @param {string[]} defenders @param {number} width */
function legend(attackers, defenders, width) {
  const [top, column] = [PLOT_HEIGHT + 22, (width - 52) / 2];
  const list = (/** @type {string[]} */ names, /** @type {number} */ side) => [
    svg("text", { class: "muted", x: 52 + side * column, y: top }, side ? "Defender" : "Attacker"),
    ...names.map((name, index) => {
      const [x, y] = [52 + side * column, top + 17 * (index + 1)];
      return svg(
        "g",
        { class: side ? "hue-none" : `hue-${index % HUES}` },
        side
          ? mark(index, x + 6, y - 4)
          : svg("rect", { class: "mark", x, y: y - 8, width: 13, height: 8 }),
        svg("text", { x: x + 18, y }, clipped(name, Math.floor((column - 20) / 6))),
      );
    }),
  ];
  return range(2).flatMap((side) => list(side ? defenders : attackers, side));
}

/** @param {Group[]} groups @param {number} width */
function tradeOff(groups, width) {
  const [attackers, defenders] = [namesOf(groups, "attacker"), namesOf(groups, "defender")];
  const x = rateScale(groups, "contact", [52, width - 10]);
  const y = rateScale(groups, "passed", [PLOT_HEIGHT - 36, 8]);
  const points = groups.map((group) => {
    const { contact, passed } = group.rates;
    const [across, up] = [x.at(100 * contact.value), y.at(100 * passed.value)];
    const whiskers =
      `M${x.at(100 * contact.low)} ${up}H${x.at(100 * contact.high)}` +
      `M${across} ${y.at(100 * passed.low)}V${y.at(100 * passed.high)}`;
    const rates = `passed ${percent(passed.value)} %, contact ${percent(contact.value)} %`;
    return svg(
      "g",
      { class: `point hue-${attackers.indexOf(group.attacker) % HUES}` },
      svg("title", {}, `${pairing(group)}: ${rates}`),
      group.independent && svg("path", { class: "whiskers", d: whiskers }),
      mark(defenders.indexOf(group.defender), across, up),
    );
  });
  return picture(
    width,
    PLOT_HEIGHT + 30 + 17 * Math.max(attackers.length, defenders.length),
    "Passes against contacts",
    axes(x, y, "Races with contact, %", "Races with a pass, %"),
    points,
    legend(attackers, defenders, width),
  );
}

/** @param {import("./data.js").Study} study */
export function tradeOffCard({ groups }) {
  const holder = html("div");
  onResize(holder, (width) => fill(holder, tradeOff(groups, Math.min(width, 640))));
  const save = () => {
    const still = tradeOff(groups, 480);
    saveStill("passes-against-contacts", 480, still.height.baseVal.value, placed(still, 0, 0));
  };
  const foot = html(
    "div",
    { class: "bar" },
    note(
      `Up and left is better.${groups.some((group) => group.independent) ? " Lines are 95 % intervals, where the races support them." : ""}`,
    ),
    html("button", { class: "rest", onclick: save }, "Save chart"),
  );
  return card("Passes against contacts", holder, foot);
}
