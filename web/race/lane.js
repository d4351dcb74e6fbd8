// One attacker's race on the page: its scene, its cars' readings and its decision panel.

import { fill, html, pointerIn } from "../common/dom.js";
import { fixed, titled, whole } from "../common/format.js";
import { DecisionPanel } from "../decision/panel.js";
import { plainly } from "../decision/reason.js";
import { Camera } from "../map/camera.js";
import { MapView } from "../map/view.js";
import { carClass, carName } from "./run.js";
import { Scene } from "./scene.js";
import { Story } from "./story.js";
import { moment } from "./timeline.js";

/** While a replay runs, the panel changes no more often than this many milliseconds. */
const PANEL_INTERVAL = 500;

export class Lane {
  /** All the lanes on show, which are drawn at one scale. @type {Lane[]} */
  beside = [this];

  /** @type {import("../decision/decision.js").Pointed} */
  #pointed = {};
  #panel = new DecisionPanel(true);
  #panelDrawn = -Infinity;
  #readings = [html("span"), html("span")];
  #pointedAt = html("p", { class: "pointed-at" });
  /** @type {Camera | undefined} */
  #camera;
  #order = html("ol", { class: "order", "aria-label": "Order" });
  #heading = html("h2");
  #note = html("p", { class: "note" });
  #save = html(
    "button",
    { class: "rest", "aria-label": "Save the decision as SVG" },
    "Save decision",
  );
  /** On a phone, the panel's first sentence stands under the map. */
  #gist = html("p", { class: "gist" });

  /**
   * @param {import("./replay.js").Replay} replay
   * @param {import("./run.js").Scenery} scenery
   * @param {import("./scene.js").Sight} sight
   * @param {import("./clock.js").Clock} clock
   * @param {{ name: string, outcome: string, remark?: (time: number) => string }} race A log has a
   * `remark` for each moment, in place of games.
   */
  constructor(replay, scenery, sight, clock, race) {
    this.replay = replay;
    this.sight = sight;
    this.clock = clock;
    this.race = race;
    this.story = new Story(replay, clock);
    this.scene = new Scene(replay, scenery, sight);
    const rivals =
      replay.cars.length > 2
        ? `${replay.cars.length - 1} cars`
        : (replay.drivers[1] ?? "the clock");
    this.caption = race.remark
      ? race.outcome
      : `${replay.drivers[0]} against ${rivals}: ${race.outcome}`;
    this.view = new MapView(this.caption, sight.framing);
    this.view.element.append(this.#pointedAt);
    this.view.picture.addEventListener("pointermove", (event) => {
      const place = pointerIn(this.view.picture, event);
      const step = this.#camera && this.scene.stepNear(this.#camera, clock.step, place);
      this.#pointedAt.textContent =
        step === undefined ? "" : moment(replay, sight.car, step, scenery.unit);
    });
    this.view.picture.addEventListener("pointerleave", () => (this.#pointedAt.textContent = ""));
    this.stage = html(
      "figure",
      { class: "lane" },
      html("figcaption", {}, this.caption),
      this.view.element,
      html("div", { class: "readings" }, this.#readings),
      this.#gist,
      replay.cars.length > 2 && this.#order,
    );
    const bar = html(
      "div",
      { class: "bar" },
      html("div", {}, this.#heading, this.#note),
      this.#save,
    );
    this.game = html(
      "section",
      { class: "game" },
      bar,
      this.story.element,
      race.remark && this.story.figures,
      this.#panel.element,
      !race.remark && this.story.figures,
    );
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
    const order = this.replay.order(this.clock.step);
    const followed = this.sight.car;
    fill(
      this.#order,
      order.map((car) =>
        html(
          "li",
          { class: carClass(car), "aria-current": car === followed && "true" },
          carName(car),
        ),
      ),
    );
    // In a field, the readings are of the followed car and its neighbour in the order.
    const shown =
      order.length > 2
        ? [followed, order[order.indexOf(followed) - 1] ?? order[1]]
        : this.replay.cars;
    shown.forEach((car, side) => {
      const reading = this.#readings[side];
      reading.className = `reading ${carClass(car)}`;
      const { place, speed, s } = this.replay.state(car, this.clock.step);
      const [x, y] = place.map((value) => fixed(value, 1));
      const along = Number.isNaN(s) ? "" : `, s = ${fixed(this.replay.withinLap(s), 1)} ${unit}`;
      const where = html("span", { class: "place" }, ` at (${x}, ${y})${along}`);
      const account = this.replay.accounts[car];
      const now = account?.data.piloted && account.figures(this.clock.step);
      const error = now ? `, ${fixed(100 * Math.abs(now.error), 1)} cm off its plan` : "";
      fill(reading, `${carName(car)} ${fixed(speed, 1)} ${unit}/s`, where, error);
    });
  }

  #drawScene() {
    if (this.view.size[0] === 0) return;
    const { step } = this.clock;
    const cameras = this.beside.map(({ scene }) => scene.camera(this.view.size, step));
    const { size, centre, angle } = cameras[this.beside.indexOf(this)];
    const camera = new Camera(size, centre, Math.min(...cameras.map((c) => c.scale)), angle);
    this.#camera = this.sight.framing.applyTo(camera);
    fill(this.view.picture, this.scene.draw(this.#camera, step, this.#pointed));
  }

  #drawGame() {
    const { car } = this.sight;
    const [log, driver] = [this.replay.logs[car], this.replay.drivers[car]];
    const { story, race, clock } = this;
    story.draw(car);
    const races = story.races(car);
    const entry = races ? log.at(clock.step) : undefined;
    const who = `${titled(carName(car))}${driver && ` (${driver})`}`;
    this.#heading.textContent =
      entry || race.remark
        ? `${who} at ${clock.timeOf(entry?.step ?? Math.floor(clock.step))}`
        : who;
    const kept = log.steps.length < log.made ? `; ${whole(log.steps.length)} fit in this page` : "";
    const idle =
      race.remark?.(clock.step * clock.timeStep) ??
      "This driver has played no game, so there is no decision to show.";
    this.#note.textContent = entry
      ? `Decision ${whole(entry.number + 1)} of ${whole(log.made)}${kept}`
      : races
        ? idle
        : "";
    this.#save.hidden = !entry;
    this.#panel.show(entry?.decision);
    const told = story.element.querySelector(
      races ? ".told:not(.pass)" : ".told:not(.pass), .status",
    );
    this.#gist.textContent = told?.textContent ?? (entry ? plainly(entry.decision) : idle);
  }
}
