// What a car is going through at one step, in words: the event at hand, its status and its figures.

import { fill, html } from "../common/dom.js";
import { fixed } from "../common/format.js";
import { tiles } from "../common/widgets.js";
import { EVENTS, isDecision } from "./events.js";
import { carName } from "./run.js";

/** @typedef {import("./run.js").RaceEvent} RaceEvent */

/** Under any other status the car does not drive the plan that its game chose. */
const RACING = ["ok", "over_limit", "crowded"];
const BREACHES = [
  "late_plan",
  "weak_brakes",
  "off_plan",
  "rival_braked",
  "rival_swerved",
  "sudden_obstacle",
];
/** Seconds for which an event is still told after it has happened. */
const LINGERS = 1.5;

export class Story {
  element = html("div", { class: "story" });
  figures = html("div", { class: "figures" });
  /** The event that the reader last asked for. @type {RaceEvent | undefined} */
  pinned;
  #told = "";

  /** @param {import("./replay.js").Replay} replay @param {import("./clock.js").Clock} clock */
  constructor(replay, clock) {
    this.replay = replay;
    this.clock = clock;
  }

  /** @param {number} car */
  races(car) {
    return RACING.includes(this.replay.accounts[car]?.status(this.clock.step)?.name ?? "ok");
  }

  /** The one that was asked for, or else the gravest. @param {number} car */
  #eventAtHand(car) {
    const { replay, clock } = this;
    const near = replay.events.filter(
      (event) =>
        !isDecision(event.kind) &&
        event.car === car &&
        clock.step >= replay.origin(event) &&
        clock.step <= event.step + LINGERS / replay.timeStep,
    );
    return (
      near.find((event) => event === this.pinned) ??
      near.toSorted((a, b) => EVENTS[a.kind].rank - EVENTS[b.kind].rank)[0]
    );
  }

  /** @param {RaceEvent} event */
  #tell(event) {
    const { replay, clock } = this;
    const { kind, step, car, other, what, why } = event;
    const goTo = (/** @type {number} */ to) =>
      html("button", { onclick: () => clock.stopAt(to) }, clock.timeOf(to));
    const did =
      kind === "pass"
        ? `passed ${carName(other)}`
        : kind === "contact"
          ? `touched ${carName(other)}`
          : "left the road";
    const origin = replay.origin(event);
    return html(
      "p",
      { class: `told ${kind}` },
      html(
        "strong",
        {},
        `${car < 2 ? `The ${carName(car)}` : carName(car)} ${what ?? did}, at `,
        goTo(step),
        ".",
      ),
      why && ` ${why}`,
      origin < step && [
        kind === "pass" ? " It decided on that at " : " The trouble began at ",
        goTo(origin),
        ".",
      ],
    );
  }

  /** @param {number} car */
  draw(car) {
    const account = this.replay.accounts[car];
    const [event, status] = [this.#eventAtHand(car), account?.status(this.clock.step)];
    // A button that was made again at each frame could not be pressed while the race plays.
    const told = JSON.stringify([event, status]);
    if (told !== this.#told) {
      fill(
        this.element,
        event && this.#tell(event),
        status &&
          html(
            "p",
            { class: "status" },
            "Status: ",
            html("code", {}, status.name),
            status.name !== "ok" && `. ${status.advice}`,
          ),
      );
    }
    this.#told = told;
    const now = account?.figures(this.clock.step);
    if (!account || !now) return fill(this.figures);
    const degrees = (/** @type {number} */ angle, decimals = 0) =>
      `${fixed((180 * angle) / Math.PI, decimals)}°`;
    /** @type {[string, string][]} */
    const list = [["Slip", degrees(now.slip)]];
    if (account.data.hasGaps) list.push(["Gap to the walls", `${fixed(100 * now.gap, 0)} cm`]);
    if (account.data.piloted) {
      list.push(
        ["Left of its plan", `${fixed(100 * now.error, 0)} cm`],
        [
          "Guard",
          BREACHES.includes(status?.name ?? "")
            ? "no stop is clear"
            : now.guarded
              ? "brakes"
              : "holds a stop",
        ],
        ["Grip trusted", `${fixed(100 * now.grip, 0)} %`],
        ["Brakes", `${fixed(now.braking, 1)} m/s²`],
        ["Steering", `× ${fixed(now.steeringGain, 2)}, ${degrees(now.steeringOffset, 1)} left`],
        ["Poses late by", `${fixed(1000 * now.poseDelay, 0)} ms`],
      );
    }
    fill(this.figures, tiles(list));
  }
}
