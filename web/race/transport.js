// The buttons and keys that move a replay through time.

import { html, picture, svg } from "../common/dom.js";
import { menu, signButton } from "../common/widgets.js";
import { RATES } from "./clock.js";
import { eventKey } from "./timeline.js";

const SHAPES = {
  play: "M4 2L14 8L4 14Z",
  pause: "M3 2h4v12H3ZM9 2h4v12H9Z",
  previousDecision: "M3 3h2v10H3ZM13 3v10L5 8Z",
  nextDecision: "M11 3h2v10h-2ZM3 3v10L11 8Z",
  previousEvent: "M8 3v10L1 8ZM15 3v10L8 8Z",
  nextEvent: "M8 3v10L15 8ZM1 3v10L8 8Z",
};

/** @param {string} d */
function icon(d) {
  return picture(16, 16, "", svg("path", { d, fill: "currentColor" }));
}

/**
 * @param {import("./replay.js").Replay[]} replays
 * @param {import("./clock.js").Clock} clock
 * @param {import("./scene.js").Sight} sight
 */
export function transport(replays, clock, sight) {
  const sorted = (/** @type {number[]} */ steps) => steps.sort((a, b) => a - b);
  const events = sorted(replays.flatMap((replay) => replay.events.map((event) => event.step)));
  /** Without decisions, as between scripted drivers, it moves by one step. @param {number} direction */
  const byDecision = (direction) => {
    const steps = sorted(replays.flatMap((replay) => replay.logs[sight.car].steps));
    if (steps.length > 0) clock.skip(steps, direction);
    else clock.stopAt(clock.step + direction);
  };
  /** @param {number} direction */
  const changeRate = (direction) =>
    clock.setRate(RATES[RATES.indexOf(clock.rate) + direction] ?? clock.rate);

  /** @type {Record<string, () => void>} */
  const keys = {
    " ": () => clock.toggle(),
    ArrowLeft: () => byDecision(-1),
    ArrowRight: () => byDecision(1),
    ",": () => clock.stopAt(clock.step - 1),
    ".": () => clock.stopAt(clock.step + 1),
    "[": () => clock.skip(events, -1),
    "]": () => clock.skip(events, 1),
    "<": () => changeRate(-1),
    ">": () => changeRate(1),
    Home: () => clock.stopAt(0),
    End: () => clock.stopAt(clock.steps),
  };

  const play = signButton(icon(SHAPES.play), "Play", keys[" "], "Space");
  const rates = menu(
    "Speed",
    RATES.map((rate) => `${rate}×`),
    RATES.indexOf(clock.rate),
    (k) => clock.setRate(RATES[k]),
  );
  const time = html("span", { class: "time" });
  const element = html(
    "div",
    { class: "bar transport" },
    html(
      "div",
      { class: "choice" },
      signButton(icon(SHAPES.previousEvent), "Previous event", keys["["], "["),
      signButton(icon(SHAPES.previousDecision), "Previous decision", keys.ArrowLeft, "←"),
      play,
      signButton(icon(SHAPES.nextDecision), "Next decision", keys.ArrowRight, "→"),
      signButton(icon(SHAPES.nextEvent), "Next event", keys["]"], "]"),
    ),
    rates,
    time,
    html("div", { class: "rest event-key note" }, eventKey(replays)),
  );
  function draw() {
    const name = clock.playing ? "Pause" : "Play";
    if (play.ariaLabel !== name) {
      [play.ariaLabel, play.title] = [name, `${name} (Space)`];
      play.querySelector("path")?.setAttribute("d", clock.playing ? SHAPES.pause : SHAPES.play);
    }
    const rate = RATES.indexOf(clock.rate);
    if (rates.selectedIndex !== rate) rates.selectedIndex = rate;
    time.textContent = clock.timeOf(Math.floor(clock.step));
  }
  return { element, keys, draw };
}
