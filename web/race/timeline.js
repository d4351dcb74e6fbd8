// The race from start to end: its events, the cars' speeds, and the slider that scrubs it.

import { Scale, axes, extent, polyline } from "../common/chart.js";
import { fill, html, onResize, picture, svg } from "../common/dom.js";
import { fixed, titled } from "../common/format.js";
import { EVENTS, EVENT_KINDS, eventSign } from "./events.js";
import { carClass, carName } from "./run.js";

/** @typedef {import("./replay.js").Replay} Replay */
/** @typedef {import("./clock.js").Clock} Clock */
/** @typedef {(replay: Replay, event: import("./run.js").RaceEvent) => void} Open */

/** race.css lines the marks and the slider up with these. */
const [LEFT, RIGHT, HEIGHT] = [44, 12, 100];
const THUMB = 14;
const [MARK, MOST_ROWS] = [20, 6];

/** @param {import("./run.js").EventKind} kind */
function icon(kind) {
  const sign = picture(16, 16, "", eventSign(kind, 8, 8));
  sign.setAttribute("aria-hidden", "true");
  return sign;
}

/** @param {Replay[]} replays */
export function eventKey(replays) {
  const kinds = new Set(replays.flatMap(({ events }) => events.map(({ kind }) => kind)));
  return EVENT_KINDS.filter((kind) => kinds.has(kind)).map((kind) =>
    html("span", {}, icon(kind), EVENTS[kind].name),
  );
}

/** A car's speed and place at one step, in words.
 * @param {Replay} replay @param {number} car @param {number} step @param {string} unit */
export function moment(replay, car, step, unit) {
  const { speed, s } = replay.state(car, step);
  const along = Number.isNaN(s) ? "" : `, s = ${fixed(replay.withinLap(s), 1)} ${unit}`;
  return `${carName(car)}: ${fixed(speed, 1)} ${unit}/s at ${fixed(step * replay.timeStep, 1)} s${along}`;
}

/** Gives each mark the first row in which it lies on no other, so that each can be pressed. The
 * gravest choose first, and the slightest are given two rows.
 * @param {{ event: import("./run.js").RaceEvent, nodes: HTMLElement[] }[]} marks @param {number} pixelsAStep */
function stack(marks, pixelsAStep) {
  /** @type {number[][]} */
  const rows = [[]];
  for (const { event, nodes } of marks.toReversed()) {
    const at = event.step * pixelsAStep;
    const free = rows.findIndex((row) => row.every((taken) => Math.abs(taken - at) >= MARK));
    const slight = EVENTS[event.kind].rank >= EVENTS.move.rank;
    const row = free >= 0 ? free : rows.length < (slight ? 2 : MOST_ROWS) ? rows.push([]) - 1 : -1;
    // With no room, it must not cover a graver one.
    if (row >= 0) rows[row].push(at);
    for (const node of nodes) node.style.marginTop = `${MARK * Math.max(row, 0)}px`;
  }
  return rows.length;
}

/** A mark leads to where its pass was decided, or its trouble began.
 * @param {Replay} replay @param {Clock} clock @param {boolean} named @param {Open} open */
function marks(replay, clock, named, open) {
  const percent = (/** @type {number} */ steps) => `${(100 * steps) / clock.steps}%`;
  const all = replay.events
    .toSorted((a, b) => EVENTS[b.kind].rank - EVENTS[a.kind].rank)
    .map((event) => {
      const { kind, step, car, other } = event;
      const origin = replay.origin(event);
      const pair =
        replay.cars.length > 2 || other < 0 ? ` (${carName(car)}, ${carName(other)})` : "";
      const who = kind === "contact" || kind === "pass" ? pair : ` (${carName(car)})`;
      const name = kind === "move" ? `${other ? "pass" : "cover"} decided` : EVENTS[kind].name;
      const since =
        origin < step
          ? `, ${kind === "pass" ? "decided" : "began"} at ${clock.timeOf(origin)}`
          : "";
      const title = `${titled(name)}${who} at ${clock.timeOf(step)}${since}`;
      const attributes = {
        class: kind,
        title,
        "aria-label": title,
        style: `left: ${percent(step)}`,
        tabindex: kind === "fallback" && -1,
        onclick: () => open(replay, event),
      };
      const spell = html("i", {
        class: kind,
        style: `left: ${percent(origin)}; width: ${percent(step - origin)}`,
      });
      return {
        event,
        nodes: [...(origin < step ? [spell] : []), html("button", attributes, icon(kind))],
      };
    });
  const element = html(
    "div",
    { class: "marks" },
    named && html("span", { class: "note" }, replay.drivers[0]),
    all.flatMap(({ nodes }) => nodes),
  );
  onResize(
    element,
    (width) => (element.style.height = `${MARK * stack(all, width / clock.steps)}px`),
  );
  return element;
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
  const title = `time (s)${laps.length > 0 ? `; dashes mark the ${carName(0)}’s laps` : ""}`;
  const lapMarks = svg("path", { class: "lap-mark", d: laps.join("") });
  return picture(width, HEIGHT, "Speeds", axes(x, y, title, `${unit}/s`, LEFT), lapMarks, curves);
}

/** @param {Replay[]} replays @param {Clock} clock @param {string} unit
 * @param {import("./scene.js").Sight} sight @param {Open} open */
export function timeline(replays, clock, unit, sight, open) {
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
  const rows = replays.map((replay) => marks(replay, clock, replays.length > 1, open));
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
