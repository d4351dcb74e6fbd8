import { Scale, axes, extent, padded, polyline } from "../common/chart.js";
import { fill, html, onResize, picture, pointerIn, svg } from "../common/dom.js";

const [HEIGHT, MARGIN] = [170, 58];

/**
 * A chart of something along the track.
 * @param {number[]} s
 * @param {number[]} values
 * @param {string} title
 * @param {(sample: number | undefined) => void} point Hears which sample the reader points at.
 */
export function profile(s, values, title, point) {
  const element = html("div", { class: "profile" });
  onResize(element, (width) => {
    const x = new Scale(extent(s), [MARGIN, width - 14]);
    const y = new Scale(padded(extent(values)), [HEIGHT - 38, 6]);
    const d = polyline(s.map((along, k) => [x.at(along), y.at(values[k])]));
    const chart = picture(
      width,
      HEIGHT,
      title,
      axes(x, y, "s (m)", title, MARGIN),
      svg("path", { class: "curve", d }),
    );
    chart.addEventListener("pointermove", (event) => {
      const [at] = pointerIn(chart, event);
      point(
        Math.max(
          s.findLastIndex((along) => x.at(along) <= at),
          0,
        ),
      );
    });
    chart.addEventListener("pointerleave", () => point(undefined));
    fill(element, chart);
  });
  return element;
}
