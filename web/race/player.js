// Plays one race, or two side by side on one clock.

import { fill, html, onResize } from "../common/dom.js";
import { titled } from "../common/format.js";
import { choice } from "../common/widgets.js";
import { legend } from "../decision/standing.js";
import { Framing } from "../map/view.js";
import { carCharts } from "./charts.js";
import { Clock } from "./clock.js";
import { Lane } from "./lane.js";
import { Replay } from "./replay.js";
import { carName } from "./run.js";
import { saveFilm, saveScenes } from "./still.js";
import { timeline } from "./timeline.js";
import { transport } from "./transport.js";

/** @typedef {import("./run.js").Race} Race */

const KEY_HINT =
  "Space plays · ← → decisions · [ ] events · , . steps · < > speed · V view · C car · + − zoom";

/** A track of fewer car lengths, such as the ring, is first shown whole. */
const SHORT_TRACK = 70;

export class Player {
  element = html("section", { class: "card player", "aria-label": "Replay" });

  /** A card for below the replay. */
  charts = html("section", { class: "card", "aria-label": "Charts" });

  /** It outlasts a change of race. @type {import("./scene.js").Sight} */
  #sight = {
    following: true,
    candidates: true,
    ghosts: false,
    beliefs: true,
    echoes: true,
    car: 0,
    framing: new Framing(() => this.#draw()),
  };
  #views = choice("View", ["Follow", "Whole track"], (k) => this.#look({ following: k === 0 }));
  #cars;
  /** @type {{ race: Race, replay: Replay, clock: Clock, parts: { draw: () => void }[], keys: Record<string, () => void> } | undefined} */
  #shown;
  /** @type {Race | undefined} */
  #wanted;

  /**
   * @param {import("./run.js").Scenery} scenery
   * @param {(race: Race, replay: Replay) => ConstructorParameters<typeof Lane>[4]} describe
   * @param {Element | false} raceMenu
   */
  constructor(scenery, describe, raceMenu = false) {
    this.describe = describe;
    this.scenery = scenery;
    const names = scenery.bodies.map((_, car) => (car < 2 ? titled(carName(car)) : `${car}`));
    this.#cars = choice("Car", names, (car) => this.#look({ car }));
    this.#sight.following = scenery.road.length > SHORT_TRACK * scenery.bodies[0].length;
    this.#cars.element.hidden = names.length < 2;
    const layers = [this.#toggle("Candidates", "candidates"), this.#toggle("Ghosts", "ghosts")];
    this.beliefs = this.#toggle("Beliefs (dashed)", "beliefs");
    this.echoes = this.#toggle("Lidar", "echoes");
    this.film = html("button", { title: "The next six seconds, as a moving SVG" }, "Save film");
    this.save = html(
      "button",
      { class: "rest", "aria-label": "Save the race as SVG" },
      "Save picture",
    );
    const bar = html(
      "div",
      { class: "bar tools" },
      raceMenu,
      this.#views.element,
      this.#cars.element,
      layers,
      this.beliefs,
      this.echoes,
    );
    this.lanes = html("div", { class: "lanes" });
    this.controls = html("div", { class: "controls" });
    this.games = html("div", { class: "games" });
    const key = html("div");
    onResize(key, (width) => fill(key, legend(width, "lines")));
    this.key = key;
    this.pathsKey = html(
      "p",
      { class: "note paths-key" },
      html("span", { class: "plan" }, "its plan"),
      html("span", { class: "stop" }, "the stop that it holds"),
    );
    fill(
      this.element,
      bar,
      this.lanes,
      html("div", { class: "bar key" }, html("div", {}, key, this.pathsKey), this.save, this.film),
      this.controls,
      this.games,
    );
    addEventListener("beforeunload", () => this.#note());
    document.addEventListener("keydown", (event) => this.#press(event));
    // A button that kept the focus after a click would take the space bar from Play.
    this.element.addEventListener("click", ({ detail, target }) => {
      if (detail > 0 && target instanceof Element)
        /** @type {HTMLElement | null} */ (target.closest("button, [type=checkbox]"))?.blur();
    });
  }

  /** @param {Race} race */
  async show(race) {
    this.#wanted = race;
    const replays = await Promise.all((race.replays ?? []).map(Replay.read));
    if (race !== this.#wanted) return;
    const views = replays.flatMap(({ accounts }) => accounts.flatMap((each) => each?.views ?? []));
    const games = replays.some(({ logs }) => logs.some(({ made }) => made > 0));
    this.beliefs.hidden = views.length === 0;
    this.echoes.hidden = !views.some(({ echoes }) => echoes.length > 0);
    this.pathsKey.hidden = !views.some(({ stop }) => stop.length > 0);
    this.pathsKey.classList.toggle("games-shown", games);
    this.key.hidden = !games;
    this.element.classList.add(replays.length > 1 ? "pair" : "single");
    const first = !this.#shown;
    this.#shown?.clock.stopAt(0);
    const steps = Math.max(...replays.map((replay) => replay.steps), 1);
    const clock = new Clock(steps, replays[0].timeStep, () => this.#draw());
    clock.rate = this.#shown?.clock.rate ?? 1;
    if (first && history.state?.race === race.number)
      clock.step = Math.min(history.state.step, steps);
    const lanes = replays.map(
      (replay) => new Lane(replay, this.scenery, this.#sight, clock, this.describe(race, replay)),
    );
    const { name } = lanes[0].race;
    for (const lane of lanes) lane.beside = lanes;
    const buttons = transport(replays, clock, this.#sight);
    const line = timeline(replays, clock, this.scenery.unit, this.#sight, (replay, event) => {
      lanes[replays.indexOf(replay)].story.pinned = event;
      this.#look({ car: event.car });
      clock.stopAt(replay.origin(event));
    });
    fill(
      this.lanes,
      lanes.map((lane) => lane.stage),
    );
    fill(
      this.games,
      lanes.map((lane) => lane.game),
    );
    fill(this.controls, buttons.element, line.element, html("p", { class: "note keys" }, KEY_HINT));
    this.save.onclick = () => saveScenes(lanes, name, clock.timeOf(Math.floor(clock.step)));
    this.film.onclick = () => saveFilm(lanes[0], name);
    this.#shown = {
      race,
      replay: replays[0],
      clock,
      parts: [...lanes, buttons, line],
      keys: buttons.keys,
    };
    this.element.dataset.race = `${race.number}`;
    this.#look({ car: this.#sight.car });
  }

  /** @param {number} time In seconds. */
  goTo(time) {
    this.#shown?.clock.stopAt(Math.round(time / this.#shown.clock.timeStep));
    this.element.scrollIntoView({ block: "nearest" });
  }

  /** @param {string} name @param {"candidates" | "ghosts" | "beliefs" | "echoes"} layer */
  #toggle(name, layer) {
    const box = html("input", { type: "checkbox", checked: this.#sight[layer] });
    box.addEventListener("change", () => this.#look({ [layer]: box.checked }));
    return html("label", {}, box, ` ${name}`);
  }

  /** @param {Partial<import("./scene.js").Sight>} change */
  #look(change) {
    Object.assign(this.#sight, change);
    this.#views.show(this.#sight.following ? 0 : 1);
    this.#cars.show(this.#sight.car);
    if ("car" in change && this.#shown) {
      fill(
        this.charts,
        carCharts(this.#shown.replay, this.#sight.car, this.scenery.unit, this.#shown.clock),
      );
      this.charts.hidden = this.charts.childElementCount === 0;
    }
    if ("following" in change) this.#sight.framing.set();
    else this.#draw();
  }

  #draw() {
    for (const part of this.#shown?.parts ?? []) part.draw();
  }

  /** So that a reload comes back to this moment. */
  #note() {
    history.replaceState(
      { race: this.#shown?.race.number, step: Math.floor(this.#shown?.clock.step ?? 0) },
      "",
    );
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const { key, target } = event;
    // A menu keeps the keys that only it uses: up, down and Enter.
    const taken = `input[type=number]${key === " " ? ", button, summary, [type=checkbox]" : ""}`;
    if (target instanceof Element && target.matches(taken)) return;
    // Some keyboards need AltGr for brackets, and report it as Control with Alt.
    if (event.metaKey || (event.ctrlKey !== event.altKey && !"[]".includes(key))) return;
    const sight = this.#sight;
    /** @type {Record<string, () => void>} */
    const keys = {
      ...this.#shown?.keys,
      v: () => this.#look({ following: !sight.following }),
      c: () => this.#look({ car: (sight.car + 1) % this.scenery.bodies.length }),
      "+": () => sight.framing.zoomBy(1),
      "=": () => sight.framing.zoomBy(1),
      "-": () => sight.framing.zoomBy(-1),
    };
    const action = keys[key.length === 1 ? key.toLowerCase() : key];
    if (!action) return;
    event.preventDefault();
    action();
  }
}
