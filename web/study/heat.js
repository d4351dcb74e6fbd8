// An outcome's rate over the values of the varied settings.

import { sequential } from "../common/colour.js";
import { fill, html, picture, range, svg } from "../common/dom.js";
import { counted } from "../common/format.js";
import { placed, saveStill } from "../common/still.js";
import { card, menu } from "../common/widgets.js";
import { OUTCOME_TITLES, clipped, levelNames, pairing, percent } from "./data.js";
import { outcomeChoice } from "./effects.js";
import { note } from "./tables.js";

/** @typedef {import("./data.js").Outcome} Outcome */
/** @typedef {import("./data.js").Group} Group */
/** @typedef {{ title: string, names: string[] }} Edge */

/**
 * @typedef {object} Sheet Row 0 is at the top.
 * @property {string} title
 * @property {Edge} rows
 * @property {Edge} columns
 * @property {(row: number, column: number) => [hits: number, races: number]} count
 */

const LETTER = 6.2; // Pixels, about, at the ticks' size.
const MOST_COLUMNS = 40;

/** @param {string[]} names */
function widest(names) {
  return Math.max(...names.map((name) => [...name].length)) * LETTER;
}

/** @param {Sheet} sheet @param {number} row @param {number} column
 * @param {{ x: number, y: number, width: number, height: number }} box */
function heatCell({ rows, columns, count }, row, column, box) {
  const [hits, races] = count(row, column);
  const shade = sequential(hits / races);
  const where = `${rows.title} ${rows.names[row]}, ${columns.title} ${columns.names[column]}`;
  const middle = { x: box.x + box.width / 2, y: box.y + box.height / 2 + 4 };
  return svg(
    "g",
    { class: "cell" },
    svg("title", {}, `${where.trim()}: ${hits} of ${counted(races, "race")}`),
    svg("rect", { ...box, fill: races > 0 ? shade.fill : "none" }),
    races > 0 &&
      box.width >= 24 &&
      svg("text", { ...middle, class: "middle", fill: shade.ink }, percent(hits / races, 0)),
  );
}

/** @param {Sheet} sheet */
function heatMap(sheet) {
  const { title, rows, columns } = sheet;
  const [down, across] = [rows, columns].map(({ names }) => names.map((name) => clipped(name, 44)));
  const width = across.length > 16 ? 14 : across.length > 6 ? 32 : 54;
  const usual = down.length > 20 && width < 24 ? 14 : down.length > 6 ? 24 : 36;
  const height = Math.max(usual, Math.ceil((widest([rows.title]) - 40) / down.length));
  const slanted = widest(across) > width - 4;
  const slant = slanted ? 0.72 * widest(across) : 0;
  const left = Math.max(widest(down) + (rows.title ? 30 : 10), slant - width / 2);
  const [top, right, bottom] = [24, left + across.length * width, 24 + down.length * height];
  const foot = bottom + 34 + slant;
  const columnName = (/** @type {string} */ name, /** @type {number} */ column) => {
    const place = `translate(${left + (column + 0.5) * width} ${bottom + 14})`;
    const transform = slanted ? `${place} translate(3 -4) rotate(-45)` : place;
    return svg("text", { class: slanted ? "tick end" : "tick middle", transform }, name);
  };
  const heading = clipped(title, 60);
  return picture(
    Math.ceil(Math.max(right, left + 1.1 * widest([heading]), left + widest([columns.title])) + 4),
    Math.ceil(foot + 6),
    title,
    svg("text", { class: "title", x: left, y: 15 }, heading),
    range(down.length).flatMap((row) =>
      range(across.length).map((column) => {
        const box = { x: left + column * width, y: top + row * height, width, height };
        return heatCell(sheet, row, column, box);
      }),
    ),
    down.map((name, row) =>
      svg("text", { class: "tick end", x: left - 5, y: top + (row + 0.5) * height + 4 }, name),
    ),
    across.map(columnName),
    svg("text", { class: "middle", x: (left + right) / 2, y: foot }, columns.title),
    svg(
      "text",
      { class: "middle", transform: `translate(12 ${(top + bottom) / 2}) rotate(-90)` },
      rows.title,
    ),
  );
}

/** @param {string} title */
function colourKey(title) {
  const steps = range(20).map((step) => {
    const box = { x: 10 + 8 * step, y: 20, width: 8, height: 10 };
    return svg("rect", {
      ...box,
      fill: sequential(step / 19).fill,
      "shape-rendering": "crispEdges",
    });
  });
  const ticks = [0, 50, 100].map((tick) =>
    svg("text", { class: "tick middle", x: 10 + 1.6 * tick, y: 43 }, tick),
  );
  return picture(190, 48, "Colour key", svg("text", { x: 10, y: 14 }, title), steps, ticks);
}

/** @param {import("./data.js").Effect} effect @returns {Edge} */
function edge(effect) {
  return { title: effect.title, names: levelNames(effect) };
}

/** One map a pairing, with the second setting rising upward.
 * @param {Group[]} groups @param {number} index @param {Outcome} outcome @returns {Sheet[]} */
function twoSettings(groups, index, outcome) {
  return groups.map((group) => {
    const map = group.maps[index];
    const [columns, rows] = map.axes.map((axis) => edge(group.effects[axis]));
    const last = rows.names.length - 1;
    rows.names.reverse();
    /** @type {Sheet["count"]} */
    const count = (row, column) => {
      const at = column * (last + 1) + last - row;
      return [map[outcome][at], map.races[at]];
    };
    return { title: pairing(group), rows, columns, count };
  });
}

/** A row a pairing, in as many pieces as the setting's values need.
 * @param {Group[]} groups @param {number} axis @param {Outcome} outcome @returns {Sheet[]} */
function oneSetting(groups, axis, outcome) {
  const { title, names } = edge(groups[0].effects[axis]);
  return range(Math.ceil(names.length / MOST_COLUMNS)).map((piece) => ({
    title: `${OUTCOME_TITLES[outcome]} by ${title}`,
    rows: { title: "", names: groups.map(pairing) },
    columns: { title, names: names.slice(piece * MOST_COLUMNS, (piece + 1) * MOST_COLUMNS) },
    count(row, column) {
      const level = groups[row].effects[axis].levels[piece * MOST_COLUMNS + column];
      return [level[outcome], level.races];
    },
  }));
}

/** Every pair of settings that has maps, those of two weights first, and then each setting alone.
 * @param {Group[]} groups */
function views(groups) {
  const settings = groups[0].effects.map(({ title }) => title);
  const pairs = groups[0].maps.map(({ axes }, index) => ({
    name: axes.map((axis) => settings[axis]).join(" and "),
    weights: axes.filter((axis) => /weight/.test(settings[axis])).length,
    sheets: (/** @type {Outcome} */ outcome) => twoSettings(groups, index, outcome),
  }));
  const singles = settings.map((name, axis) => ({
    name,
    sheets: (/** @type {Outcome} */ outcome) => oneSetting(groups, axis, outcome),
  }));
  return [...pairs.sort((a, b) => b.weights - a.weights), ...singles];
}

/** Saves the pictures as one, three abreast. @param {SVGSVGElement[]} pictures @param {string} name */
function saveMaps(pictures, name) {
  const size = (/** @type {"width" | "height"} */ side) =>
    pictures.map((each) => each[side].baseVal.value + 12);
  const [key, maps] = [pictures[pictures.length - 1], pictures.slice(0, -1)];
  const [width, height] = [Math.max(...size("width")), Math.max(...size("height"))];
  const [abreast, foot] = [Math.min(maps.length, 3), Math.ceil(maps.length / 3) * height];
  const laid = maps.map((map, at) => placed(map, (at % 3) * width, Math.floor(at / 3) * height));
  saveStill(name, abreast * width, foot + 52, ...laid, placed(key, 0, foot));
}

/** @param {import("./data.js").Study} study */
export function heatCard({ groups }) {
  const all = views(groups);
  if (all.length === 0) return null;
  const holder = html("div", { class: "maps" });
  const shown = { view: 0, outcome: /** @type {Outcome} */ ("clean") };
  const draw = (/** @type {Partial<typeof shown>} */ change) => {
    const { view, outcome } = Object.assign(shown, change);
    const key = colourKey(`${OUTCOME_TITLES[outcome]}, % of races`);
    fill(holder, all[view].sheets(outcome).map(heatMap), key);
  };
  const names = all.map(({ name }) => name);
  const save = () =>
    saveMaps([...holder.querySelectorAll("svg")], `${shown.outcome} by ${names[shown.view]}`);
  const controls = html(
    "div",
    { class: "bar" },
    outcomeChoice("Outcome to map", (outcome) => draw({ outcome })),
    all.length > 1 && menu("Settings to map", names, 0, (view) => draw({ view })),
    html("button", { class: "rest", onclick: save }, "Save maps"),
  );
  const pooled = note(
    "A cell pools its races over any other settings. Point at one for its counts.",
  );
  return card("Outcomes over the settings", controls, holder, pooled);
}
