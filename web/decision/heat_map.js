// One matrix of a decision as a heat map.

import { extent, shareOf } from "../common/chart.js";
import { diverging, sequential } from "../common/colour.js";
import { picture, range, svg } from "../common/dom.js";
import { significant } from "../common/format.js";
import { fitted, textWidth } from "../common/text.js";
import { actionName } from "./decision.js";
import { standingOf } from "./standing.js";

/** @typedef {import("./decision.js").Decision} Decision */
/** @typedef {import("./decision.js").Pointed} Pointed */
/** @typedef {import("./decision.js").Action} Action */
/** @typedef {import("../common/numbers.js").Matrix} Matrix */
/** @typedef {ReturnType<typeof frameOf>} Frame */

/**
 * @typedef {object} Subject
 * @property {string} title
 * @property {Matrix} [matrix] Absent for the adjustment of a decision that fell back.
 * @property {boolean} [signed] Zero is the middle of its scale.
 * @property {number | null} [limit]
 * @property {number[]} [playedColumn] Exact, even where the matrix is rounded.
 */

const SHADES = 48;
const TOP = 23;
const SMALL = "11px";

/** @param {number} value */
const hundredth = (value) => Math.round(value * 100) / 100;

/** Where the cells lie, and how their actions are named. @param {Decision} decision @param {number} width */
function frameOf({ rows, columns }, width) {
  const roomy = width >= 210;
  const name = (/** @type {Action} */ action, /** @type {boolean} */ byLabel) =>
    (byLabel && action.label) || `${action.number}`;
  const rowNames = rows.map((row) => name(row, roomy && rows.length <= 12));
  const widest = Math.max(...rowNames.map((text) => textWidth(text, SMALL)));
  const left = 25 + Math.ceil(Math.min(widest, width / 4));
  const across = width - left - 4;
  const down = Math.round(Math.min(across * (roomy ? 0.8 : 0.72), rows.length * 56));
  const cell = { width: across / columns.length, height: down / rows.length };
  const columnNames = columns.map((column) => name(column, roomy && cell.width >= 36));
  /** The outline of a block of cells. */
  const box = (row = 0, column = 0, high = 1, wide = 1) =>
    `M${hundredth(left + column * cell.width)} ${hundredth(TOP + row * cell.height)}` +
    `h${hundredth(wide * cell.width)}v${hundredth(high * cell.height)}h${hundredth(-wide * cell.width)}z`;
  return { left, across, down, bottom: TOP + down, cell, rowNames, columnNames, box };
}

/** Every so-manyth position, so that their names stay apart. @param {number} count @param {number} need */
function spaced(count, need) {
  const stride = [1, 2, 5, 10, 20, 25, 50].find((step) => step >= need) ?? 100;
  return range(count).filter((k) => k % stride === 0);
}

/** @param {Decision} decision @param {Frame} frame */
function edges({ rows, columns }, { left, across, down, bottom, cell, rowNames, columnNames }) {
  const numberWidth = textWidth(`${columns.at(-1)?.number}`, SMALL) + 6;
  const turned = `translate(9 ${TOP + down / 2}) rotate(-90)`;
  return [
    ...rows.map((row, i) => {
      const d = `M${left - 7} ${hundredth(TOP + i * cell.height)}h5v${hundredth(cell.height)}h-5z`;
      return svg("path", { class: `swatch ${standingOf(row)}`, d });
    }),
    ...spaced(rows.length, 13 / cell.height).map((i) => {
      const y = hundredth(TOP + (i + 0.5) * cell.height + 4);
      return svg(
        "text",
        { class: "tick end", x: left - 10, y },
        fitted(rowNames[i], left - 24, SMALL),
      );
    }),
    ...spaced(columns.length, numberWidth / cell.width).map((j) => {
      const text = fitted(columnNames[j], Math.max(cell.width - 3, numberWidth), SMALL);
      const x = hundredth(left + (j + 0.5) * cell.width);
      return svg("text", { class: "tick middle", x, y: bottom + 12 }, text);
    }),
    svg("text", { class: "muted middle", transform: turned }, "own action"),
    svg(
      "text",
      { class: "muted middle", x: left + across / 2, y: bottom + 24 },
      "opponent’s action",
    ),
  ];
}

/** @param {Matrix} matrix @param {boolean} signed */
function scaleOf(matrix, signed) {
  const [least, most] = extent(matrix.values);
  const reach = Math.max(-least, most);
  /** @type {[number, number]} */
  const span = signed ? [-reach, reach] : [least, most];
  const flat = !signed && least === most;
  return {
    span,
    level: (/** @type {number} */ value) => (flat ? 0 : Math.round(shareOf(value, span) * SHADES)),
    shade: (/** @type {number} */ level) => (signed ? diverging : sequential)(level / SHADES),
  };
}

/** One path for each shade, which is far quicker than an element for each cell.
 * @param {Matrix} matrix @param {Frame} frame @param {ReturnType<typeof scaleOf>} scale */
function cells({ rows, columns, values }, frame, scale) {
  const levels = values.map(scale.level);
  const outlines = range(SHADES + 1).map(() => "");
  for (let i = 0; i < rows; i++) {
    for (let j = 0, run = 1; j < columns; j += run, run = 1) {
      const level = levels[i * columns + j];
      while (j + run < columns && levels[i * columns + j + run] === level) run++;
      outlines[level] += `M${j} ${i}h${run}v1h-${run}z`;
    }
  }
  const transform = `translate(${frame.left} ${TOP}) scale(${frame.cell.width} ${frame.cell.height})`;
  const paths = outlines.map(
    (d, level) => d !== "" && svg("path", { d, fill: scale.shade(level).fill }),
  );
  return svg("g", { class: "cells", transform }, paths);
}

/** The numbers themselves, where they are exact and all fit.
 * @param {Matrix} matrix @param {Frame} frame @param {ReturnType<typeof scaleOf>} scale */
function figures({ columns, values, exact }, { left, cell }, scale) {
  if (!exact || cell.width < 30 || cell.height < 16) return [];
  const rounding = 1e-13 * Math.max(...[...values].map(Math.abs));
  const texts = [...values].map((value) => significant(Math.abs(value) < rounding ? 0 : value, 3));
  if (texts.some((text) => textWidth(text) > cell.width - 3)) return [];
  return texts.map((text, k) => {
    const x = hundredth(left + ((k % columns) + 0.5) * cell.width);
    const y = hundredth(TOP + (Math.floor(k / columns) + 0.5) * cell.height + 4);
    const fill = scale.shade(scale.level(values[k])).ink;
    return svg("text", { class: "figure middle", x, y, fill }, text);
  });
}

/** @param {Frame} frame @param {ReturnType<typeof scaleOf>} scale @param {Subject["limit"]} limit */
function colourBar({ left, across, bottom }, { span, shade }, limit) {
  const steps = 16;
  const [y, step] = [bottom + 30, across / steps];
  const shades = range(steps).map((k) => {
    const { fill } = shade(span[0] === span[1] ? 0 : (k * SHADES) / (steps - 1));
    return svg("rect", {
      x: hundredth(left + k * step),
      y,
      width: hundredth(step),
      height: 6,
      fill,
    });
  });
  const [least, most] = span.map((value) => significant(value, 3));
  const overrun = Math.max(Math.ceil(textWidth(least + most, SMALL)) + 10 - across, 0);
  const within = typeof limit === "number" && span[0] < limit && limit < span[1];
  const limitX = within ? hundredth(left + across * shareOf(limit, span)) : 0;
  return [
    svg("g", { class: "cells" }, shades),
    within && svg("path", { class: "limit-mark", d: `M${limitX} ${y - 3}v12` }),
    svg("text", { class: "tick", x: Math.max(left - overrun, 0), y: y + 18 }, least),
    svg("text", { class: "tick end", x: left + across, y: y + 18 }, most),
  ];
}

/** @param {Subject} subject @param {number} width */
function heading({ title, limit }, width) {
  const note = typeof limit === "number" ? `limit ${significant(limit, 3)}` : "";
  const name = fitted(title, width - textWidth(note, SMALL) - 4, "bold 12px");
  const x = Math.ceil(textWidth(name, "bold 12px")) + 4;
  return [
    svg("text", { class: "title", y: 13 }, name),
    note !== "" && svg("text", { class: "muted", x, y: 13 }, note),
  ];
}

/** @param {Decision} decision @param {Subject} subject @param {Frame} frame */
function body({ row, column }, { matrix, signed = false, limit }, frame) {
  if (!matrix) {
    const [x, y] = [frame.left + frame.across / 2, TOP + frame.down / 2 + 4];
    return [svg("text", { class: "muted middle", x, y }, "none: fell back")];
  }
  const scale = scaleOf(matrix, signed);
  const middle = frame.left + (column + 0.5) * frame.cell.width;
  return [
    cells(matrix, frame, scale),
    svg("path", { class: "column-mark", d: `M${hundredth(middle)} ${TOP - 1}l-3.5 -5h7z` }),
    ...["halo", "outline"].map((layer) => svg("path", { class: layer, d: frame.box(row, column) })),
    ...figures(matrix, frame, scale),
    ...colourBar(frame, scale, limit),
  ];
}

/** @param {Decision} decision @param {Subject} subject @param {number} row @param {number} column */
function cellNote(decision, { title, matrix, playedColumn }, row, column) {
  if (!matrix) return "";
  const judged = decision.columns[column].number === decision.rows[row].reply;
  const known = judged ? playedColumn?.[row] : undefined;
  const value = known ?? matrix.values[row * matrix.columns + column];
  const text =
    known !== undefined || matrix.exact ? significant(value, 6) : `≈ ${significant(value, 3)}`;
  const own = actionName(decision.rows[row], "row");
  return `${title}, ${own} against ${actionName(decision.columns[column], "column")}: ${text}`;
}

/**
 * @param {Decision} decision
 * @param {Subject} subject
 * @param {number} width
 * @returns {import("./panel.js").Figure}
 */
export function heatMap(decision, subject, width) {
  const [rows, columns] = [decision.rows.length, decision.columns.length];
  const frame = frameOf(decision, width);
  const lit = svg("path", { class: "lit-cells" });
  const element = picture(
    width,
    frame.bottom + 54,
    subject.title,
    heading(subject, width),
    edges(decision, frame),
    svg("path", { class: "axis", d: frame.box(0, 0, rows, columns) }),
    body(decision, subject, frame),
    lit,
  );
  return {
    element,
    find(x, y) {
      const row = Math.floor((y - TOP) / frame.cell.height);
      const column = Math.floor((x - frame.left) / frame.cell.width);
      if (row < 0 || row >= rows || column >= columns) return {};
      return column < 0 ? { row } : { row, column, note: cellNote(decision, subject, row, column) };
    },
    light({ row, column }) {
      const cell = column === undefined ? "" : frame.box(row, column);
      lit.setAttribute("d", row === undefined ? "" : frame.box(row, 0, 1, columns) + cell);
    },
  };
}
