// The Pareto plot: each row's costs for two objectives, in the column played.

import { Scale, axes, extent, padded, polyline } from "../common/chart.js";
import { picture, svg } from "../common/dom.js";
import { significant } from "../common/format.js";
import { fitted } from "../common/text.js";
import { actionName } from "./decision.js";
import { backToFront, marker } from "./standing.js";

/** @typedef {import("./decision.js").Decision} Decision */
/** @typedef {{ name: string, costs: number[], limit: number | null }} Dimension */

const MARGIN = 60;
const REACH = 24;
const ROW_NUMBER = "own action";

/** The span of the costs, and of the limit unless it is far away. @param {Dimension} dimension */
function spanOf({ costs, limit }) {
  const [least, most] = extent(costs);
  const near = limit !== null && limit >= 2 * least - most && limit <= 2 * most - least;
  return padded(near ? extent([least, most, limit]) : [least, most]);
}

/** @param {Dimension} dimension @param {Scale} scale */
function limitAt({ limit }, scale) {
  const shown = limit !== null && limit >= scale.values[0] && limit <= scale.values[1];
  return shown ? scale.at(limit) : null;
}

/** @param {Dimension[]} dimensions @param {Scale} x @param {Scale} y */
function limitLines([across, up], x, y) {
  const [[left, right], [bottom, top]] = [x.pixels, y.pixels];
  const [atX, atY] = [limitAt(across, x), limitAt(up, y)];
  return [
    atX !== null && svg("path", { class: "limit-line", d: `M${atX} ${top}V${bottom}` }),
    atX !== null && svg("text", { class: "muted end", x: atX - 3, y: top + 10 }, "limit"),
    atY !== null && svg("path", { class: "limit-line", d: `M${left} ${atY}H${right}` }),
    atY !== null && svg("text", { class: "muted end", x: right, y: atY - 4 }, "limit"),
  ];
}

/** "clearance" alone would read as something to have more of. @param {Dimension} dimension */
function axisTitle({ name }) {
  return name === ROW_NUMBER || /cost/i.test(name) ? name : `${name} (cost)`;
}

/** With one objective, its costs are plotted against the rows' numbers.
 * @param {Decision} decision @param {number[]} pair @returns {Dimension[]} */
function dimensionsOf({ rows, objectives }, pair) {
  if (objectives.length > 1) return pair.map((k) => objectives[k]);
  return [{ name: ROW_NUMBER, costs: rows.map((row) => row.number), limit: null }, objectives[0]];
}

/**
 * @param {Decision} decision
 * @param {number[]} pair The objectives on the two axes.
 * @param {number} width
 * @param {number} height
 * @returns {import("./panel.js").Figure}
 */
export function paretoPlot(decision, pair, width, height) {
  const { rows, columns, column, objectives } = decision;
  const dimensions = dimensionsOf(decision, pair);
  const [across, up] = dimensions;
  const x = new Scale(spanOf(across), [MARGIN, width - 14]);
  const y = new Scale(spanOf(up), [height - 36, 24]);
  const places = rows.map((_, i) => [x.at(across.costs[i]), y.at(up.costs[i])]);
  // With more objectives, the front is a surface and no line joins its points.
  const front = places.filter((_, i) => objectives.length === 2 && rows[i].pareto);
  const against = decision.facts.outlook.bestReply
    ? "the best reply to each"
    : actionName(columns[column], "column");
  const title = `Pareto plot, against ${against}`;
  const lit = svg("circle", { class: "lit-point", r: 0 });
  const element = picture(
    width,
    height,
    "Pareto plot",
    svg("text", { class: "title", y: 13 }, fitted(title, width, "bold 12px")),
    axes(
      x,
      y,
      fitted(axisTitle(across), width - MARGIN),
      fitted(axisTitle(up), height - 40),
      MARGIN,
    ),
    limitLines(dimensions, x, y),
    svg("path", { class: "front", d: polyline(front.sort((a, b) => a[0] - b[0])) }),
    lit,
    backToFront(rows).map(({ position: i, standing }) =>
      marker(standing, places[i][0], places[i][1]),
    ),
  );
  return {
    element,
    find(atX, atY) {
      const gaps = places.map(([px, py]) => Math.hypot(px - atX, py - atY));
      const row = gaps.indexOf(Math.min(...gaps));
      if (!(gaps[row] <= REACH)) return {};
      const costs = dimensions.map(({ name, costs }) => `${name} ${significant(costs[row], 6)}`);
      return { row, note: `${actionName(rows[row], "row")}: ${costs.join(", ")}` };
    },
    light({ row }) {
      const [cx, cy] = places[row ?? 0];
      for (const [name, value] of Object.entries({ cx, cy, r: row === undefined ? 0 : 10 })) {
        lit.setAttribute(name, `${value}`);
      }
    },
  };
}
