// The races of a search over two of its settings, and where failure gives way to success.

import { Scale, axes, extent, padded, shareOf } from "../common/chart.js";
import { fill, html, onResize, picture, range, svg } from "../common/dom.js";
import { card, menu } from "../common/widgets.js";

/** @typedef {{ title: string, log: boolean, values: number[] }} Axis */
/** @typedef {{ scores: number[], axes: Axis[], failures: ({ race: number, command: string } | null)[] }} Points */
/** @typedef {{ x: number, y: number, failed: boolean }} Dot */

const [HEIGHT, CELLS, VOTERS] = [360, 40, 5];

/** How well an axis alone parts the failures from the rest. @param {Axis} axis @param {number[]} scores */
function telling({ values }, scores) {
  const mean = (/** @type {boolean} */ failed) => {
    const side = values.filter((_, k) => scores[k] < 0 === failed);
    return side.reduce((sum, value) => sum + value, 0) / side.length;
  };
  const [least, most] = extent(values);
  return Math.abs(mean(true) - mean(false)) / (most - least) || 0;
}

/** Whether most of the races nearest to a place failed. @param {Dot[]} dots @param {number} x @param {number} y */
function fails(dots, x, y) {
  const nearest = range(VOTERS).map(() => ({ apart: Infinity, failed: false }));
  for (const dot of dots) {
    const apart = (dot.x - x) ** 2 + (dot.y - y) ** 2;
    if (apart >= nearest[VOTERS - 1].apart) continue;
    nearest[VOTERS - 1] = { apart, failed: dot.failed };
    nearest.sort((a, b) => a.apart - b.apart);
  }
  return 2 * nearest.filter(({ failed }) => failed).length > VOTERS;
}

/** Nearness is in shares of each axis, so that the picture's size does not move the boundary.
 * @param {Dot[]} dots @param {Scale} x @param {Scale} y */
function region(dots, x, y) {
  const [left, top] = [x.pixels[0], y.pixels[1]];
  const [wide, high] = [(x.pixels[1] - left) / CELLS, (y.pixels[0] - top) / CELLS];
  const cells = range(CELLS).map((i) =>
    range(CELLS).map((j) => fails(dots, (i + 0.5) / CELLS, 1 - (j + 0.5) / CELLS)),
  );
  let [area, edge] = ["", ""];
  cells.forEach((column, i) =>
    column.forEach((failed, j) => {
      const corner = `M${left + i * wide} ${top + j * high}`;
      if (failed) area += `${corner}h${wide}v${high}h${-wide}z`;
      if (i > 0 && failed !== cells[i - 1][j]) edge += `${corner}v${high}`;
      if (j > 0 && failed !== column[j - 1]) edge += `${corner}h${wide}`;
    }),
  );
  return [svg("path", { class: "failing", d: area }), svg("path", { class: "boundary", d: edge })];
}

/** @param {Axis[]} shown @param {number[]} scores @param {number} width
 * @param {(point: number) => void} pick */
function scatter(shown, scores, width, pick) {
  const [xs, ys] = shown.map(({ values, log }) => (log ? values.map(Math.log10) : values));
  const [across, up] = shown.map(({ title, log }) => (log ? `log₁₀ ${title}` : title));
  const x = new Scale(padded(extent(xs), 0.02), [60, width - 10]);
  const y = new Scale(padded(extent(ys), 0.02), [HEIGHT - 40, 10]);
  const dots = scores.map((score, k) => ({ x: x.at(xs[k]), y: y.at(ys[k]), failed: score < 0 }));
  const shares = dots.map(({ failed }, k) => ({
    x: shareOf(xs[k], x.values),
    y: shareOf(ys[k], y.values),
    failed,
  }));
  const successes = dots.filter((dot) => !dot.failed).map((dot) => `M${dot.x} ${dot.y}h0`);
  const failures = dots.map(
    (dot, k) =>
      dot.failed &&
      svg(
        "g",
        {
          class: "failure",
          transform: `translate(${dot.x} ${dot.y})`,
          tabindex: -1,
          onclick: () => pick(k),
        },
        svg("circle", { r: 9 }),
        svg("path", { d: "M-4 -4l8 8m0 -8l-8 8" }),
      ),
  );
  return picture(
    width,
    HEIGHT,
    "Failures and successes",
    region(shares, x, y),
    axes(x, y, across, up, 60),
    svg("path", { class: "successes", d: successes.join("") }),
    failures,
  );
}

/** @param {Points} points @param {string} unit The score's.
 * @param {(found: { race: number, score: number, command: string }) => Element[]} describe */
export function boundaryCard({ scores, axes: given, failures }, unit, describe) {
  const all = [
    ...given.toSorted((a, b) => telling(b, scores) - telling(a, scores)),
    { title: `score (${unit})`, log: false, values: scores },
  ];
  if (all.length < 2) return null;
  const chosen = [0, 1];
  const holder = html("div", { class: "search-chart" });
  const picked = html("div", { class: "picked" });
  const pick = (/** @type {number} */ k) => {
    const failure = failures[k];
    fill(picked, failure && describe({ ...failure, score: scores[k] }));
  };
  const draw = () =>
    fill(
      holder,
      scatter(
        chosen.map((k) => all[k]),
        scores,
        holder.clientWidth,
        pick,
      ),
    );
  onResize(holder, draw);
  const menus = ["Across", "Up"].map((label, side) =>
    menu(
      label,
      all.map(({ title }) => title),
      chosen[side],
      (k) => {
        chosen[side] = k;
        draw();
      },
    ),
  );
  return card(
    "The boundary",
    html("div", { class: "bar" }, menus),
    holder,
    picked,
    html(
      "p",
      { class: "note" },
      "Crosses are failures: click one for its command. Dots are successes. It is shaded where most of the five nearest races failed. The other settings vary too, so the two can mix.",
    ),
  );
}
