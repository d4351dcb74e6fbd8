import { svg } from "../common/dom.js";

/** @typedef {import("./run.js").EventKind} EventKind */

/** @type {Record<EventKind, { name: string, shape: string }>} */
export const EVENTS = {
  move: { name: "move decided", shape: "M-4 -5L5 0L-4 5Z" },
  pass: { name: "pass", shape: "M-5 -6L6 0L-5 6Z" },
  contact: {
    name: "contact",
    shape: "M0 -7l2 4 4.5 -1 -2.5 4 2.5 4 -4.5 -1 -2 4 -2 -4 -4.5 1 2.5 -4 -2.5 -4 4.5 1Z",
  },
  "off-track": { name: "off track", shape: "M-5 -5h10v10h-10ZM-2 -2v4h4v-4Z" },
  fallback: { name: "fallback", shape: "M-1.5 -5h3v10h-3Z" },
};

export const EVENT_KINDS = /** @type {EventKind[]} */ (Object.keys(EVENTS));

/** @param {EventKind} kind @param {number} x @param {number} y */
export function eventSign(kind, x, y) {
  const transform = `translate(${x.toFixed(1)} ${y.toFixed(1)})`;
  return svg("path", { class: `event ${kind}`, d: EVENTS[kind].shape, transform });
}

/** Whether it marks what a driver decided, and not what happened. @param {EventKind} kind */
export function isDecision(kind) {
  return kind === "fallback" || kind === "move";
}
