import { svg } from "../common/dom.js";

/** @typedef {import("./run.js").EventKind} EventKind */

const BURST = "M0 -7l2 4 4.5 -1 -2.5 4 2.5 4 -4.5 -1 -2 4 -2 -4 -4.5 1 2.5 -4 -2.5 -4 4.5 1Z";
const BAR = "M-1.5 -5h3v10h-3Z";

/** The gravest have the lowest rank. @type {Record<EventKind, { name: string, shape: string, rank: number }>} */
export const EVENTS = {
  wall: {
    name: "wall",
    shape: "M-6 -4l2 -2 4 4 4 -4 2 2 -4 4 4 4 -2 2 -4 -4 -4 4 -2 -2 4 -4Z",
    rank: 0,
  },
  contact: { name: "contact", shape: BURST, rank: 0 },
  "off-track": { name: "off track", shape: "M-5 -5h10v10h-10ZM-2 -2v4h4v-4Z", rank: 0 },
  fault: { name: "fault", shape: "M0 -6L6.5 5H-6.5Z", rank: 1 },
  pass: { name: "pass", shape: "M-5 -6L6 0L-5 6Z", rank: 2 },
  slide: { name: "slide", shape: "M-2 -5h8l-4 10h-8Z", rank: 3 },
  "near-miss": { name: "near miss", shape: "M0 -5L5 0L0 5L-5 0Z", rank: 4 },
  move: { name: "move decided", shape: "M-4 -5L5 0L-4 5Z", rank: 5 },
  guard: { name: "guard", shape: BAR, rank: 6 },
  fallback: { name: "fallback", shape: BAR, rank: 6 },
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
