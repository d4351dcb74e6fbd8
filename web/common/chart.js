// Scales and labelled axes for SVG charts.

import { range, svg } from "./dom.js";
import { significant } from "./format.js";

/** @typedef {[number, number]} Span */

/** The least and the greatest of the finite values. @param {Iterable<number>} values @returns {Span} */
export function extent(values) {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    least = Math.min(least, value);
    most = Math.max(most, value);
  }
  return least <= most ? [least, most] : [0, 0];
}

/** A span with room at both ends, and never empty. @param {Span} span @returns {Span} */
export function padded([least, most], share = 0.07) {
  const room = most * share - least * share;
  const pad = room > Math.abs(most) * 1e-13 + 1e-300 ? room : Math.abs(most) / 2 + 0.5;
  return [least - pad, most + pad];
}

/** Where a value lies in a span, from 0 to 1. Halving keeps the widest spans finite.
 * @param {number} value @param {Span} span */
export function shareOf(value, [least, most]) {
  return most === least ? 0.5 : (value / 2 - least / 2) / (most / 2 - least / 2);
}

/** The largest of 1, 2 and 5 times a power of ten that is at most `size`. @param {number} size */
export function roundStep(size) {
  const power = 10 ** Math.floor(Math.log10(size));
  return power * ([5, 2].find((factor) => factor * power <= size) ?? 1);
}

/** Maps a span of values on to a span of pixels. */
export class Scale {
  /** @param {Span} values @param {Span} pixels */
  constructor(values, pixels) {
    this.values = values;
    this.pixels = pixels;
  }

  /** @param {number} value */
  at(value) {
    const [from, to] = this.pixels;
    return Math.round((from + (to - from) * shareOf(value, this.values)) * 100) / 100;
  }

  /** Round values, at least `gap` pixels apart. @param {number} gap */
  ticks(gap) {
    const [least, most] = this.values;
    const room = Math.max(Math.abs(this.pixels[1] - this.pixels[0]) / gap, 2.5);
    let step = roundStep((most / room - least / room) * 2.2);
    // One number alone would give no scale.
    if (Math.floor(most / step) <= Math.ceil(least / step)) step = roundStep(step * 0.6);
    const first = Math.ceil(least / step);
    const count = Math.floor(most / step) - first + 1;
    if (!(count > 0 && count < 100)) return [];
    const digits = Math.ceil(Math.log10(Math.max(-least, most) / step)) + 1;
    return range(count).map((k) => {
      const value = (first + k) * step;
      return { at: this.at(value), text: significant(value, Math.min(Math.max(digits, 2), 15)) };
    });
  }
}

/**
 * A grid with numbers and titles. They need 36 pixels below the plot, and `margin` to its left.
 * @param {Scale} x
 * @param {Scale} y
 * @param {string} xTitle
 * @param {string} yTitle
 */
export function axes(x, y, xTitle, yTitle, margin = 52) {
  const [[left, right], [bottom, top]] = [x.pixels, y.pixels];
  const [columns, rows] = [x.ticks(64), y.ticks(34)];
  const grid = [
    ...columns.map(({ at }) => `M${at} ${top}V${bottom}`),
    ...rows.map(({ at }) => `M${left} ${at}H${right}`),
  ];
  const turned = `translate(${left - margin + 12} ${(top + bottom) / 2}) rotate(-90)`;
  return svg(
    "g",
    { class: "axes" },
    svg("path", { class: "grid", d: grid.join("") }),
    svg("path", { class: "axis", d: `M${left} ${top}V${bottom}H${right}` }),
    columns.map(({ at, text }) =>
      svg("text", { class: "tick middle", x: at, y: bottom + 14 }, text),
    ),
    rows.map(({ at, text }) => svg("text", { class: "tick end", x: left - 5, y: at + 4 }, text)),
    svg("text", { class: "middle", x: (left + right) / 2, y: bottom + 30 }, xTitle),
    svg("text", { class: "middle", transform: turned }, yTitle),
  );
}

/** An SVG path through points. @param {readonly (readonly number[])[]} points */
export function polyline(points) {
  const tenth = (/** @type {number} */ value) => Math.round(value * 10) / 10;
  return points.map(([x, y], k) => `${k ? "L" : "M"}${tenth(x)} ${tenth(y)}`).join("");
}
