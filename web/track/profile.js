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

/**
 * A chart of some things along the track, with the first one's value under the pointer.
 * @param {number[]} s
 * @param {number[][]} curves
 * @param {string} title
 * @param {(sample: number | undefined) => void} point Hears which sample the reader points at.
 */
export function profile(s, curves, title, point = () => {}, across = "s (m)") {
  const element = html("div", { class: "profile" });
  onResize(element, (width) => {
    const x = new Scale(extent(s), [MARGIN, width - 14]);
    const y = new Scale(padded(extent(curves.flat())), [HEIGHT - 38, 6]);
    const paths = curves.map((values, rank) => {
      const d = brokenLine(s.map((along, k) => [x.at(along), y.at(values[k])]));
      return svg("path", { class: `curve curve-${rank}`, d });
    });
    const readout = svg("text", { class: "end readout-text", x: width - 16, y: 16 });
    const grid = axes(x, y, across, title, MARGIN);
    const chart = picture(width, HEIGHT, title, grid, paths.toReversed(), readout);
    chart.addEventListener("pointermove", (event) => {
      const [at] = pointerIn(chart, event);
      const sample = Math.max(
        s.findLastIndex((along) => x.at(along) <= at),
        0,
      );
      readout.textContent = `${significant(curves[0][sample], 3)} at ${significant(s[sample], 3)}`;
      point(sample);
    });
    chart.addEventListener("pointerleave", () => {
      readout.textContent = "";
      point(undefined);
    });
    fill(element, chart);
  });
  return element;
}
