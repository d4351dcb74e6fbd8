import { Scale, axes, extent, padded, polyline } from "../common/chart.js";
import { fill, html, onResize, picture, pointerIn, svg } from "../common/dom.js";
import { significant } from "../common/format.js";

const [HEIGHT, MARGIN] = [170, 58];

/** Breaks off wherever a value is missing. @param {number[][]} places */
function brokenLine(places) {
  /** @type {number[][][]} */
  const pieces = [[]];
  for (const place of places) {
    if (Number.isNaN(place[1])) pieces.push([]);
    else pieces[pieces.length - 1].push(place);
  }
  return pieces.map(polyline).join("");
}

/** A value with the unit that its axis has in brackets. @param {number} value @param {string} title */
function withUnit(value, title, digits = 3) {
  return `${significant(value, digits)} ${title.match(/\(([^()]*)\)$/)?.[1] ?? title}`;
}

/** Of many samples to a pixel, only the highest and the lowest can be seen. @param {number[][]} places */
function envelope(places) {
  /** @type {number[][]} */
  const kept = [];
  for (let first = 0, end = 0; first < places.length; first = end) {
    while (end < places.length && Math.abs(places[end][0] - places[first][0]) < 0.5) end++;
    const part = places.slice(first, (end = Math.max(end, first + 1)));
    const ends = extent(part.map(([, y]) => y));
    kept.push(...(part.length > 4 ? ends.map((y) => [part[0][0], y]) : part));
  }
  return kept;
}

/**
 * A chart of some things along the track, with the first one's value under the pointer.
 * @param {number[]} s
 * @param {number[][]} curves
 * @param {string} title
 * @param {object} options
 * @param {string} [options.across] The title of what runs along the bottom.
 * @param {(sample: number | undefined) => void} [options.point] Hears which sample the reader points at,
 * @param {(sample: number) => void} [options.pick] and which one is pressed.
 * @param {(sample: number) => string} [options.also] Says more of a sample.
 */
export function profile(
  s,
  curves,
  title,
  { across = "s, along the centre line (m)", point, pick, also } = {},
) {
  const element = html("div", { class: "profile" });
  onResize(element, (width) => {
    const x = new Scale(extent(s), [MARGIN, width - 14]);
    const y = new Scale(padded(extent(curves.flat())), [HEIGHT - 38, 6]);
    const paths = curves.map((values, rank) => {
      const d = brokenLine(envelope(s.map((along, k) => [x.at(along), y.at(values[k])])));
      return svg("path", { class: `curve curve-${rank}`, d });
    });
    const readout = svg("text", { class: "end readout-text", x: width - 16, y: 16 });
    const grid = axes(x, y, across, title, MARGIN);
    const chart = picture(width, HEIGHT, title, grid, paths.toReversed(), readout);
    const read = (/** @type {PointerEvent} */ event) => {
      const [at] = pointerIn(chart, event);
      const sample = Math.max(
        s.findLastIndex((along) => x.at(along) <= at),
        0,
      );
      readout.textContent = `${withUnit(curves[0][sample], title)} at ${withUnit(s[sample], across, 4)}${also?.(sample) ?? ""}`;
      point?.(sample);
      return sample;
    };
    chart.addEventListener("pointermove", read);
    chart.addEventListener("pointerdown", read);
    chart.addEventListener("pointerup", (event) => pick?.(read(event)));
    // A finger leaves as soon as it lifts, but what it touched should stay.
    chart.addEventListener("pointerleave", ({ pointerType }) => {
      if (pointerType !== "mouse") return;
      readout.textContent = "";
      point?.(undefined);
    });
    fill(element, chart);
  });
  return element;
}
