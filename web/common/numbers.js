// Reads what NumberWriter (src/report/page_numbers.hpp) wrote, in the same order.

import { range } from "./dom.js";

/** @typedef {[x: number, y: number]} Point */
/** @typedef {{ rows: number, columns: number, values: Float64Array, exact: boolean }} Matrix */

const [EXACT, SEPARABLE] = [0, 1];

export class NumberReader {
  #at = 0;
  #view;

  /** @param {Uint8Array} bytes */
  constructor(bytes) {
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  real() {
    this.#at += 8;
    return this.#view.getFloat64(this.#at - 8, true);
  }

  integer() {
    let folded = 0;
    for (let unit = 1, byte = 128; byte >= 128; unit *= 128) {
      byte = this.#view.getUint8(this.#at++);
      folded += (byte % 128) * unit;
    }
    return folded % 2 ? -(folded + 1) / 2 : folded / 2;
  }

  series() {
    const quantum = this.real();
    let [last, slope] = [0, 0];
    return range(this.integer()).map(() => {
      slope += this.integer();
      last += slope;
      return last * quantum;
    });
  }

  /** One of the lines of `packed_lines`. @returns {Point[]} */
  line() {
    const [xs, ys] = [this.series(), this.series()];
    return xs.map((x, k) => [x, ys[k]]);
  }

  /** @param {number} rows @param {number} columns @returns {Matrix} */
  matrix(rows, columns) {
    const form = this.integer();
    const cells = new Float64Array(rows * columns);
    if (form === EXACT) return { rows, columns, exact: true, values: cells.map(() => this.real()) };
    const [least, step] = [this.real(), this.real()];
    if (form === SEPARABLE) this.#readSeparable(cells, rows, columns);
    else this.#readDense(cells, rows, columns);
    // Halved, because a matrix may span more than the largest number.
    const values = cells.map((level) => 2 * (least / 2 + level * (step / 2)));
    return { rows, columns, exact: false, values };
  }

  /** @param {Float64Array} levels @param {number} rows @param {number} columns */
  #readSeparable(levels, rows, columns) {
    const [down, across] = [rows, columns].map((count) => range(count).map(() => this.integer()));
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++) levels[i * columns + j] = (down[i] + across[j]) / 4;
    }
  }

  /** @param {Float64Array} levels @param {number} rows @param {number} columns */
  #readDense(levels, rows, columns) {
    for (let i = 0; i < rows; i++) {
      for (let j = 0, change = 0; j < columns; j++) {
        change += this.integer();
        levels[i * columns + j] = (i > 0 ? levels[(i - 1) * columns + j] : 0) + change;
      }
    }
  }

  /** @param {number} count @returns {Point[][]} */
  paths(count) {
    const quantum = this.real();
    /** @type {Point[]} */
    const beside = [];
    return range(count).map(() => {
      const [gap, slope] = [
        [0, 0],
        [0, 0],
      ];
      return range(this.integer()).map((k) => {
        const point = (beside[k] ??= [0, 0]);
        for (const axis of [0, 1]) {
          slope[axis] += this.integer();
          gap[axis] += slope[axis];
          point[axis] += gap[axis];
        }
        return [point[0] * quantum, point[1] * quantum];
      });
    });
  }
}
