// The game behind one decision: the reason, the certificate, the pictures and the tables.

import { fill, html, onResize, pointerIn } from "../common/dom.js";
import { menu } from "../common/widgets.js";
import { heatMap } from "./heat_map.js";
import { paretoPlot } from "./pareto.js";
import { cautions, omissions, reason } from "./reason.js";
import { legend } from "./standing.js";
import { saveDecision } from "./still.js";
import { subjectsOf } from "./subjects.js";
import { certificateList, objectiveTable, rowTable } from "./tables.js";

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
const HINT =
  "Every number is a cost: lower is better. The frames mark the column and the cell played.";

export class DecisionPanel {
  element = html("div", { class: "decision" });
  /** Hears what the reader points at. @type {(pointed: Pointed) => void} */
  onPoint = () => {};

  /** @type {Decision | undefined} */
  #decision;
  /** @type {Figure[]} */
  #figures = [];
  #readout = html("p", { class: "readout note" });
  #pair = [0, 1];
  #width = 0;

  constructor() {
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
    if (this.#decision) saveDecision(this.#decision, title, this.#pair);
  }

  /** Lights up a row, and any cell of it, in every picture and table. @param {Pointed} pointed */
  point(pointed) {
    for (const figure of this.#figures) figure.light(pointed);
    this.element.querySelector("tr.lit")?.classList.remove("lit");
    this.element.querySelector(`tr[data-position="${pointed.row}"]`)?.classList.add("lit");
    this.#readout.textContent = pointed.note || HINT;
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

  /** @param {Decision} decision */
  #maps(decision) {
    const subjects = subjectsOf(decision);
    const most = Math.max(Math.floor(this.#width / (this.#width >= WIDE ? 215 : 140)), 1);
    const perRow = Math.ceil(subjects.length / Math.ceil(subjects.length / most));
    const width = Math.min(Math.floor((this.#width - GAP * (perRow - 1)) / perRow), 340);
    const maps = subjects.map((subject) => this.#adopt(heatMap(decision, subject, width)));
    return html("div", { class: "maps" }, maps);
  }

  /** @param {Decision} decision */
  #pareto(decision) {
    const names = decision.objectives.map((objective) => objective.name);
    if (this.#pair.some((k) => k >= names.length)) this.#pair = [0, 1];
    const menus = ["Across", "Up"].map((axis, k) => {
      const choose = (/** @type {number} */ objective) => {
        this.#pair[k] = objective;
        this.#draw();
        this.element.querySelectorAll("select")[k].focus();
      };
      return html("label", { class: "note" }, `${axis} `, menu(axis, names, this.#pair[k], choose));
    });
    const wide = this.#width >= WIDE;
    const width = wide ? Math.floor(this.#width * 0.4) : this.#width;
    const plot = this.#adopt(paretoPlot(decision, this.#pair, width, wide ? 330 : 200));
    const bar = names.length > 2 && html("div", { class: "bar" }, menus);
    return html("div", {}, plot, legend(width, "markers"), bar);
  }

  #draw() {
    const decision = this.#decision;
    this.#figures = [];
    if (!decision || this.#width === 0) return fill(this.element);
    const warnings = cautions(decision).map((text) => html("strong", {}, ` ${text}`));
    const omitted = omissions(decision);
    const tables = [objectiveTable(decision), rowTable(decision, (pointed) => this.point(pointed))];
    this.element.classList.toggle("wide", this.#width >= WIDE);
    fill(
      this.element,
      html("p", { class: "reason" }, reason(decision), warnings),
      certificateList(decision),
      omitted !== "" && html("p", { class: "note" }, omitted),
      this.#maps(decision),
      this.#readout,
      html("div", { class: "outcomes" }, this.#pareto(decision), html("div", {}, tables)),
    );
    this.point({});
  }
}
