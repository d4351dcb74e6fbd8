// One decision: the reason, the actions, and then the certificate and the matrices.

import { fill, html, onResize, pointerIn } from "../common/dom.js";
import { explained } from "../common/terms.js";
import { menu } from "../common/widgets.js";
import { heatMap } from "./heat_map.js";
import { paretoPlot } from "./pareto.js";
import { cautions, omissions, outlook, plainly, reason } from "./reason.js";
import { legend } from "./standing.js";
import { saveDecision } from "./still.js";
import { subjectsOf } from "./subjects.js";
import { candidateTable, certificateList, objectiveTable, rowTable } from "./tables.js";

/** @typedef {import("./decision.js").Decision} Decision */
/** @typedef {import("./decision.js").Pointed} Pointed */

/**
 * @typedef {object} Figure
 * @property {SVGSVGElement} element
 * @property {(x: number, y: number) => Pointed} find What lies at a place in the picture.
 * @property {(pointed: Pointed) => void} light
 */

const GAP = 10;
const WIDE = 1000;
const HINT = "Every number is a cost: lower is better. The frame marks the cell played.";

export class DecisionPanel {
  element = html("div", { class: "decision" });
  /** Hears what the reader points at. @type {(pointed: Pointed) => void} */
  onPoint = () => {};

  /** @type {Decision | undefined} */
  #decision;
  /** @type {Figure[]} */
  #figures = [];
  #readout = html("p", { class: "readout" });
  /** @type {number[] | undefined} */
  #pair;
  #width = 0;

  #ofRace;
  #unfolded = false;

  /** @param {boolean} ofRace Whether it speaks as a driver would, with the game folded away. */
  constructor(ofRace = false) {
    this.#ofRace = ofRace;
    onResize(this.element, (width) => {
      if (width === this.#width) return;
      this.#width = width;
      this.#draw();
    });
  }

  /** @param {Decision | undefined} decision */
  show(decision) {
    if (decision === this.#decision) return;
    this.#decision = decision;
    this.#draw();
  }

  /** @param {string} title */
  save(title) {
    if (this.#decision) saveDecision(this.#decision, title, this.#pairFor(this.#decision));
  }

  /** Lights up a row, and any cell of it, in every picture and table. @param {Pointed} pointed */
  point(pointed) {
    for (const figure of this.#figures) figure.light(pointed);
    for (const line of this.element.querySelectorAll("tr[data-position]"))
      line.classList.toggle("lit", line.getAttribute("data-position") === `${pointed.row}`);
    this.#readout.textContent = pointed.note ?? "";

    this.onPoint(pointed);
  }

  /** @param {Figure} figure */
  #adopt(figure) {
    /** @param {PointerEvent} event */
    const find = (event) => this.point(figure.find(...pointerIn(figure.element, event)));
    figure.element.addEventListener("pointermove", find);
    figure.element.addEventListener("pointerdown", find);
    // A finger leaves as soon as it lifts, but what it touched should stay lit.
    figure.element.addEventListener(
      "pointerleave",
      (e) => e.pointerType === "mouse" && this.point({}),
    );
    this.#figures.push(figure);
    return figure.element;
  }

  /** The objectives of the Pareto plot: the first and the last, until the reader picks others.
   * @param {Decision} decision */
  #pairFor({ objectives }) {
    return this.#pair?.every((k) => k < objectives.length)
      ? this.#pair
      : [0, objectives.length - 1];
  }

  /** @param {Decision} decision @param {number} width @param {number} height */
  #pareto(decision, width, height) {
    return this.#adopt(paretoPlot(decision, this.#pairFor(decision), width, height));
  }

  /** @param {Decision} decision @param {number} width */
  #paretoKey(decision, width) {
    const names = decision.objectives.map((objective) => objective.name);
    const pair = this.#pairFor(decision);
    const menus = ["Across", "Up"].map((axis, k) => {
      const choose = (/** @type {number} */ objective) => {
        this.#pair = pair.with(k, objective);
        this.#draw();
        this.element.querySelectorAll("select")[k].focus();
      };
      return html("label", { class: "note" }, `${axis} `, menu(axis, names, pair[k], choose));
    });
    return [legend(width, "markers"), names.length > 2 && html("div", { class: "bar" }, menus)];
  }

  /** In a narrow panel the Pareto plot fills the heat maps' last row, if there is room.
   * @param {Decision} decision */
  #pictures(decision) {
    const subjects = subjectsOf(decision);
    const wide = this.#width >= WIDE;
    const least = !wide ? 130 : decision.rows.length > 30 ? 320 : 215;
    const most = Math.max(Math.floor(this.#width / least), 1);
    const perRow = wide ? Math.ceil(subjects.length / Math.ceil(subjects.length / most)) : most;
    const width = Math.min(Math.floor((this.#width + GAP) / perRow) - GAP, 2 * least);
    const maps = subjects.map((subject) => this.#adopt(heatMap(decision, subject, width)));
    const free = perRow - (subjects.length % perRow);
    const plotWidth = free >= 2 ? free * (width + GAP) - GAP : this.#width;
    return html("div", { class: "maps" }, maps, !wide && this.#pareto(decision, plotWidth, 170));
  }

  /** @param {Decision} decision */
  #outcomes(decision) {
    const wide = this.#width >= WIDE;
    const width = wide ? Math.floor(this.#width * 0.4) : this.#width;
    const plot = [wide && this.#pareto(decision, width, 330), ...this.#paretoKey(decision, width)];
    const tables = [
      rowTable(decision, this.#ofRace ? "Costs" : "Actions", (pointed) => this.point(pointed)),
      objectiveTable(decision),
    ];
    return html(
      "div",
      { class: "outcomes" },
      html("div", {}, plot, html("p", { class: "note" }, HINT)),
      html("div", {}, tables),
    );
  }

  /** @param {Decision} decision @param {HTMLElement[]} warnings */
  #game(decision, warnings) {
    const notes = `${outlook(decision)} ${omissions(decision)}`.trim();
    return [
      html("p", { class: "reason" }, explained(reason(decision)), warnings),
      certificateList(decision),
      notes !== "" && html("p", { class: "note" }, explained(notes)),
      this.#outcomes(decision),
      this.#pictures(decision),
    ];
  }

  /** The game is drawn only once it is asked for. @param {Decision} decision */
  #folded(decision) {
    const toggle = (/** @type {Event} */ event) => {
      event.preventDefault();
      this.#unfolded = !this.#unfolded;
      this.#draw();
      this.element.querySelector("summary")?.focus();
    };
    const title = html("summary", { onclick: toggle }, "The game behind it: costs and matrices");
    return html(
      "details",
      { open: this.#unfolded },
      title,
      this.#unfolded && this.#game(decision, []),
    );
  }

  #draw() {
    const decision = this.#decision;
    this.#figures = [];
    this.element.classList.toggle("wide", this.#width >= WIDE);
    if (!decision || this.#width === 0) {
      fill(this.element);
    } else if (this.#ofRace) {
      const notes = cautions(decision).join(" ");
      fill(
        this.element,
        html("p", { class: "summary" }, explained(plainly(decision))),
        html(
          "div",
          { class: "candidates" },
          candidateTable(decision, (pointed) => this.point(pointed)),
        ),
        notes !== "" && html("p", { class: "note" }, explained(notes)),
        this.#folded(decision),
        this.#readout,
      );
    } else {
      const warnings = cautions(decision).map((text) => html("strong", {}, ` ${text}`));
      fill(this.element, this.#game(decision, warnings), this.#readout);
    }
    this.point({});
  }
}
