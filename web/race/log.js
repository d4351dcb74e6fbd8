// One car's decisions, as src/report/replay_decisions.cpp writes them.

import { range } from "../common/dom.js";
import { NumberReader } from "../common/numbers.js";
import { unpack } from "../common/page.js";
import { readDecision } from "../decision/decision.js";

/** @typedef {ReturnType<typeof readEntry>} Entry A decision, with the paths of its actions. */
/** @typedef {{ number: number, step: number, parts: Uint8Array[] }} Packed */

/** @param {Packed} packed */
function readEntry({ number, step, parts: [facts, exact, matrices, paths] }) {
  const decision = readDecision(JSON.parse(new TextDecoder().decode(facts)), exact, matrices);
  const fans = new NumberReader(paths);
  const [rowPaths, columnPaths] = [decision.rows, decision.columns].map((a) =>
    fans.paths(a.length),
  );
  return { number, step, decision, rowPaths, columnPaths };
}

export class DecisionLog {
  /** @type {Entry | undefined} */
  #latest;
  #kept;

  /** @param {Packed[]} kept @param {number} made How many there were before any was left out. */
  constructor(kept, made) {
    this.#kept = kept;
    this.made = made;
    this.steps = kept.map((entry) => entry.step);
  }

  /** @param {import("./run.js").LogData} data */
  static async read(data) {
    const [indexBytes, ...streams] = await Promise.all([data.index, ...data.parts].map(unpack));
    const index = new NumberReader(indexBytes);
    const ends = streams.map(() => 0);
    const kept = range(data.count).map(() => ({
      number: index.integer(),
      step: index.integer(),
      parts: streams.map((bytes, k) => bytes.subarray(ends[k], (ends[k] += index.integer()))),
    }));
    return new DecisionLog(kept, data.made);
  }

  /** The last decision made by a step. It is the same object until another is asked for.
   * @param {number} step */
  at(step) {
    const packed = this.#kept.findLast((entry) => entry.step <= step);
    if (packed?.number !== this.#latest?.number) this.#latest = packed && readEntry(packed);
    return this.#latest;
  }
}
