// Our words, each of which explains itself where it stands.

import { html } from "./dom.js";

/** The longer of two that begin alike comes first. @type {Record<string, string>} */
const MEANINGS = {
  adjustment:
    "A change to the first objective's costs that makes one action the best whatever the opponent does. The least change wins.",
  candidate: "One way to drive for the next few seconds.",
  clearance: "How near it comes to another car or an obstacle.",
  collision:
    "On the ring, a spell in which the cars' centres are nearer than the paper's distance, even if the bodies do not touch. On a circuit, a spell of contact.",
  contact: "The bodies overlapped.",
  crash: "How far it runs into a wall, or into where another car is expected.",
  dominated: "Another action is as good in every objective, and better in one.",
  equilibrium: "A pair of actions from which neither player gains by changing alone.",
  fallback: "What is played when no adjustment can make an action an equilibrium.",
  "flat out": "As fast as the grip allows.",
  infeasible:
    "The opponent would rather do something else against it, so it cannot be an equilibrium.",
  limit: "The most that is accepted of a cost. An action over it is played only if all are.",
  margin: "How near it comes to a wall, or to using too much grip.",
  moderate: "Within the limits, not dominated, and not the worst for any objective.",
  "near term": "Whether it touches the other car in the first moments, whatever that car does.",
  objective: "One kind of cost, such as progress or clearance. Lower is better.",
  pareto: "Of an action: no other is better in one objective and as good in the rest.",
  potential:
    "One table whose differences match both players' costs. Its lowest cell is an equilibrium.",
  progress: "How far ahead the other car will be.",
  "racing line": "The quickest path round the track, when nobody is in the way.",
  slip: "The angle from where the car points to where it goes.",
  guard: "The part of the pilot that always holds a checked way to stop.",
  "way out":
    "Whether going on or braking still keeps clear, if the other car moves over or brakes.",
  worst: "No action costs more in some objective.",
};
const TERM = new RegExp(`\\b(${Object.keys(MEANINGS).join("|")})(s?)\\b(?!-)`, "gi");

/** A user's own names, in which no word is ours. @type {string[]} */
let usersNames = [];

/** @param {string[]} names */
export function leaveUnexplained(names) {
  usersNames = names.filter(Boolean).map((name) => name.toLowerCase());
}

/** @param {string} text */
function termsIn(text) {
  const lower = text.toLowerCase();
  return [...text.matchAll(TERM)].filter(({ 1: term, index }) =>
    usersNames.every((name) => {
      const at = lower.lastIndexOf(name, index);
      return at < 0 || at + name.length < index + term.length;
    }),
  );
}

/** The meanings of the terms in a short text. @param {string} text */
export function meaningsIn(text) {
  return termsIn(text)
    .map(([, term]) => MEANINGS[term.toLowerCase()])
    .join(" ");
}

/** A text whose terms show their meaning when pointed at, or touched. @param {string} text */
export function explained(text) {
  /** @type {(string | HTMLElement)[]} */
  const parts = [];
  let end = 0;
  for (const { 0: word, 1: term, index } of termsIn(text)) {
    const title = MEANINGS[term.toLowerCase()];
    parts.push(text.slice(end, index), html("dfn", { title, tabindex: 0 }, word));
    end = index + word.length;
  }
  return [...parts, text.slice(end)];
}
