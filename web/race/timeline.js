// The race from start to end: its events, the cars' speeds, and the slider that scrubs it.

import { Scale, axes, extent, polyline } from "../common/chart.js";
import { fill, html, onResize, picture, svg } from "../common/dom.js";
import { titled } from "../common/format.js";
import { EVENTS, EVENT_KINDS, eventSign } from "./events.js";
import { carClass, carName } from "./run.js";

/** @typedef {import("./replay.js").Replay} Replay */
/** @typedef {import("./clock.js").Clock} Clock */

/** race.css lines the marks and the slider up with these. */
const [LEFT, RIGHT, HEIGHT] = [44, 12, 86];

/** @param {import("./run.js").EventKind} kind */
function icon(kind) {
  const sign = picture(16, 16, "", eventSign(kind, 8, 8));
  sign.setAttribute("aria-hidden", "true");
  return sign;
}

export function eventKey() {
  return EVENT_KINDS.map((kind) => html("span", {}, icon(kind), EVENTS[kind].name));
}

/** @param {Replay} replay @param {Clock} clock @param {boolean} named */
function marks(replay, clock, named) {
  // Fallbacks go first, so that they lie under the rarer events.
  const rank = (/** @type {import("./run.js").RaceEvent} */ { kind }) =>
    Number(kind !== "fallback");
  const buttons = replay.events
    .toSorted((a, b) => rank(a) - rank(b))
    .map(({ kind, step, car, other }) => {
      const pair =
        replay.cars.length > 2 || other < 0 ? ` (${carName(car)}, ${carName(other)})` : "";
      const who = kind === "contact" || kind === "pass" ? pair : ` (${carName(car)})`;
      const title = `${titled(EVENTS[kind].name)}${who} at ${clock.timeOf(step)}`;
      const attributes = {
        class: kind,
        title,
        "aria-label": title,
        style: `left: ${(100 * step) / clock.steps}%`,
        tabindex: kind === "fallback" && -1,
        onclick: () => clock.stopAt(step),
      };
      return html("button", attributes, icon(kind));
    });
  return html(
    "div",
    { class: "marks" },
    named && html("span", { class: "note" }, replay.drivers[0]),
    buttons,
  );
}

/** The second attacker's speeds are dashed.
 * @param {Replay[]} replays @param {Clock} clock @param {string} unit @param {number} width */
function speedChart(replays, clock, unit, width) {
  const x = new Scale([0, clock.steps * clock.timeStep], [LEFT, width - RIGHT]);
  const [, fastest] = extent(
    replays.flatMap(({ motions }) => motions.flatMap(({ speed }) => speed)),
  );
  const y = new Scale([0, 1.05 * fastest || 1], [HEIGHT - 33, 4]);
  const count = Math.ceil(width / 2);
  const curves = replays.flatMap((replay, lane) =>
    replay.cars.toReversed().map((car) => {
      const interval = (replay.steps * replay.timeStep) / (count - 1);
      const states = replay.states(car, 0, replay.steps, count);
      const d = polyline(states.map(({ speed }, k) => [x.at(k * interval), y.at(speed)]));
      return svg("path", { class: `speed ${carClass(car)} ${lane > 0 ? "second" : ""}`, d });
    }),
  );
  return picture(width, HEIGHT, "Speeds", axes(x, y, "time (s)", `${unit}/s`, LEFT), curves);
}

/** How far each pilot's car was to the left of its plan.
 * @param {Replay[]} replays @param {Clock} clock @param {number} width */
function trackingChart(replays, clock, width) {
  const errors = replays.flatMap(({ beliefs }) =>
    beliefs.flat().map((each) => Math.abs(100 * each.trackingError)),
  );
  if (errors.length === 0) return false;
  const most = 1.05 * Math.max(extent(errors)[1], 1);
  const x = new Scale([0, clock.steps * clock.timeStep], [LEFT, width - RIGHT]);
  const y = new Scale([-most, most], [HEIGHT - 33, 4]);
  const curves = replays.flatMap((replay, lane) =>
    replay.beliefs.map((beliefs, car) => {
      const d = polyline(
        beliefs.map((each) => [x.at(each.step * replay.timeStep), y.at(100 * each.trackingError)]),
      );
      return svg("path", { class: `speed ${carClass(car)} ${lane > 0 ? "second" : ""}`, d });
    }),
  );
  return picture(
    width,
    HEIGHT,
    "Tracking error",
    axes(x, y, "tracking error, to the left of the plan, by time (s)", "cm", LEFT),
    curves,
  );
}

/** @param {Replay[]} replays @param {Clock} clock @param {string} unit */
export function timeline(replays, clock, unit) {
  const slider = html("input", { type: "range", min: 0, max: clock.steps, "aria-label": "Time" });
  slider.addEventListener("input", () => clock.stopAt(slider.valueAsNumber));
  const chart = html("div", { class: "speeds" });
  onResize(chart, (width) => fill(chart, speedChart(replays, clock, unit, width)));
  const tracking = html("div");
  onResize(tracking, (width) => fill(tracking, trackingChart(replays, clock, width)));
  const rows = replays.map((replay) => marks(replay, clock, replays.length > 1));
  return {
    element: html(
      "div",
      { class: "timeline" },
      rows,
      html("div", { class: "scrub" }, chart, slider),
      tracking,
    ),
    draw() {
      slider.valueAsNumber = Math.floor(clock.step);
      slider.setAttribute("aria-valuetext", clock.timeOf(Math.floor(clock.step)));
    },
  };
}
