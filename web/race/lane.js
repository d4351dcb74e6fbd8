// One attacker's race on the page: its scene, its cars' readings and its decision panel.

import { fill, html } from "../common/dom.js";
import { fixed, titled, whole } from "../common/format.js";
import { DecisionPanel } from "../decision/panel.js";
import { Camera } from "../map/camera.js";
import { MapView } from "../map/view.js";
import { CARS } from "./run.js";
import { Scene } from "./scene.js";

/** While a replay runs, the panel changes no more often than this many milliseconds. */
const PANEL_INTERVAL = 500;

export class Lane {
  /** All the lanes on show, which are drawn at one scale. @type {Lane[]} */
  beside = [this];

  /** @type {import("../decision/decision.js").Pointed} */
  #pointed = {};
  #panel = new DecisionPanel();
  #panelDrawn = -Infinity;
  #readings = CARS.map((name) => html("span", { class: `reading ${name}` }));
  #heading = html("h2");
  #note = html("p", { class: "note" });
  #save = html("button", { class: "rest", "aria-label": "Save the decision as SVG" }, "Save SVG");

  /**
   * @param {import("./replay.js").Replay} replay
   * @param {import("./run.js").Scenery} scenery
   * @param {import("./scene.js").Sight} sight
   * @param {import("./clock.js").Clock} clock
   * @param {{ name: string, outcome: string }} race
   */
  constructor(replay, scenery, sight, clock, race) {
    this.replay = replay;
    this.sight = sight;
    this.clock = clock;
    this.scene = new Scene(replay, scenery, sight);
    this.caption = `${replay.drivers[0]} against ${replay.drivers[1]}: ${race.outcome}`;
    this.view = new MapView(this.caption, sight.framing);
    this.stage = html(
      "figure",
      { class: "lane" },
      html("figcaption", {}, this.caption),
      this.view.element,
      html("div", { class: "readings" }, this.#readings),
    );
    const bar = html(
      "div",
      { class: "bar" },
      html("div", {}, this.#heading, this.#note),
      this.#save,
    );
    this.game = html("section", { class: "game" }, bar, this.#panel.element);
    this.#save.addEventListener("click", () =>
      this.#panel.save(`${race.name}, ${this.#heading.textContent}`),
    );
    this.#panel.onPoint = (pointed) => {
      const changed = pointed.row !== this.#pointed.row || pointed.column !== this.#pointed.column;
      this.#pointed = pointed;
      if (changed) this.#drawScene();
    };
  }

  draw() {
    const now = performance.now();
    if (!this.clock.playing || now - this.#panelDrawn >= PANEL_INTERVAL) {
      this.#panelDrawn = now;
      this.#drawGame();
    }
    this.#drawScene();
    const { unit } = this.scene.scenery;
    this.#readings.forEach((reading, car) => {
      const { place, speed } = this.replay.state(car, this.clock.step);
      const [x, y] = place.map((value) => fixed(value, 1));
      const where = html("span", { class: "place" }, ` at (${x}, ${y})`);
      const belief = this.replay.belief(car, this.clock.step);
      const error = belief
        ? `, ${fixed(100 * Math.abs(belief.trackingError), 1)} cm off its plan`
        : "";
      fill(reading, `${CARS[car]} ${fixed(speed, 1)} ${unit}/s`, where, error);
    });
  }

  #drawScene() {
    if (this.view.size[0] === 0) return;
    const { step } = this.clock;
    const cameras = this.beside.map(({ scene }) => scene.camera(this.view.size, step));
    const { size, centre, angle } = cameras[this.beside.indexOf(this)];
    const camera = new Camera(size, centre, Math.min(...cameras.map((c) => c.scale)), angle);
    fill(
      this.view.picture,
      this.scene.draw(this.sight.framing.applyTo(camera), step, this.#pointed),
    );
  }

  #drawGame() {
    const { car } = this.sight;
    const [log, driver] = [this.replay.logs[car], this.replay.drivers[car]];
    const entry = log.at(this.clock.step);
    const who = `${titled(CARS[car])} (${driver})`;
    this.#heading.textContent = entry ? `${who} at ${this.clock.timeOf(entry.step)}` : who;
    const kept = log.steps.length < log.made ? `; ${whole(log.steps.length)} fit in this page` : "";
    this.#note.textContent = entry
      ? `Decision ${whole(entry.number + 1)} of ${whole(log.made)}${kept}`
      : "This driver has played no game, so there is no decision to show.";
    this.#save.hidden = !entry;
    this.#panel.show(entry?.decision);
  }
}
