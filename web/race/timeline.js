// The race from start to end: its events, the cars' speeds, and the slider that scrubs it.

import { Scale, axes, extent, polyline } from "../common/chart.js";
import { fill, html, onResize, picture, svg } from "../common/dom.js";
import { fixed, titled } from "../common/format.js";
import { EVENTS, EVENT_KINDS, eventSign, isDecision } from "./events.js";
import { carClass, carName } from "./run.js";

/** @typedef {import("./replay.js").Replay} Replay */
/** @typedef {import("./clock.js").Clock} Clock */

/** race.css lines the marks and the slider up with these. */
const [LEFT, RIGHT, HEIGHT] = [44, 12, 100];
const THUMB = 14;

/** @param {import("./run.js").EventKind} kind */
function icon(kind) {
  const sign = picture(16, 16, "", eventSign(kind, 8, 8));
  sign.setAttribute("aria-hidden", "true");
  return sign;
}

export function eventKey() {
  return EVENT_KINDS.map((kind) => html("span", {}, icon(kind), EVENTS[kind].name));
}

/** A car's speed and place at one step, in words.
 * @param {Replay} replay @param {number} car @param {number} step @param {string} unit */
export function moment(replay, car, step, unit) {
  const { speed, s } = replay.state(car, step);
  const along = Number.isNaN(s) ? "" : `, s = ${fixed(replay.withinLap(s), 1)} ${unit}`;
  return `${carName(car)}: ${fixed(speed, 1)} ${unit}/s at ${fixed(step * replay.timeStep, 1)} s${along}`;
}

/** A pass's mark leads to where it was decided.
 * @param {Replay} replay @param {Clock} clock @param {boolean} named @param {(car: number) => void} follow */
function marks(replay, clock, named, follow) {
  // Fallbacks go first, so that they lie under the rarer events.
  const rank = (/** @type {import("./run.js").RaceEvent} */ { kind }) =>
    Number(kind !== "fallback");
  const percent = (/** @type {number} */ steps) => `${(100 * steps) / clock.steps}%`;
  const buttons = replay.events
    .toSorted((a, b) => rank(a) - rank(b))
    .flatMap((event) => {
      const { kind, step, car, other } = event;
      const move = kind === "pass" ? replay.moveBehind(event) : undefined;
      const pair =
        replay.cars.length > 2 || other < 0 ? ` (${carName(car)}, ${carName(other)})` : "";
      const who = kind === "contact" || kind === "pass" ? pair : ` (${carName(car)})`;
      const name = kind === "move" ? `${other ? "pass" : "cover"} decided` : EVENTS[kind].name;
      const title = `${titled(name)}${who} at ${clock.timeOf(step)}${move ? `, decided at ${clock.timeOf(move.step)}` : ""}`;
      const onclick = () => {
        if (isDecision(kind) || move) follow(car);
        clock.stopAt((move ?? event).step);
      };
      const attributes = {
        class: kind,
        title,
        "aria-label": title,
        style: `left: ${percent(step)}`,
        tabindex: kind === "fallback" && -1,
        onclick,
      };
      const spell =
        move &&
        html("i", { style: `left: ${percent(move.step)}; width: ${percent(step - move.step)}` });
      return [spell, html("button", attributes, icon(kind))];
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
  const laps = replays[0]
    .lapEnds(0)
    .map((step) => `M${x.at(step * clock.timeStep)} 4V${HEIGHT - 33}`);
  const title = `time (s)${laps.length > 0 ? "; dashes mark the attacker’s laps" : ""}`;
  const lapMarks = svg("path", { class: "lap-mark", d: laps.join("") });
  return picture(width, HEIGHT, "Speeds", axes(x, y, title, `${unit}/s`, LEFT), lapMarks, curves);
}

/** @param {Replay[]} replays @param {Clock} clock @param {string} unit
 * @param {import("./scene.js").Sight} sight @param {(car: number) => void} follow */
export function timeline(replays, clock, unit, sight, follow) {
  const slider = html("input", { type: "range", min: 0, max: clock.steps, "aria-label": "Time" });
  slider.addEventListener("input", () => clock.stopAt(slider.valueAsNumber));
  const pointedAt = html("p", { class: "pointed-at" });
  slider.addEventListener("pointermove", ({ offsetX }) => {
    const share = Math.min(Math.max((offsetX - THUMB / 2) / (slider.clientWidth - THUMB), 0), 1);
    pointedAt.textContent = moment(replays[0], sight.car, share * clock.steps, unit);
  });
  slider.addEventListener("pointerleave", () => (pointedAt.textContent = ""));
  const chart = html("div", { class: "speeds" });
  onResize(chart, (width) => fill(chart, speedChart(replays, clock, unit, width)));
  const rows = replays.map((replay) => marks(replay, clock, replays.length > 1, follow));
  return {
    element: html(
      "div",
      { class: "timeline" },
      rows,
      html("div", { class: "scrub" }, chart, slider, pointedAt),
    ),
    draw() {
      slider.valueAsNumber = Math.floor(clock.step);
      slider.setAttribute("aria-valuetext", clock.timeOf(Math.floor(clock.step)));
    },
  };
}
