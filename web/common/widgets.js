// Small controls and blocks that several pages use.

import { html } from "./dom.js";
import { explained } from "./terms.js";

/** @typedef {import("./dom.js").Child} Child */

/** A boxed part of the page. @param {string} title @param {Child[]} content */
export function card(title, ...content) {
  return html("section", { class: "card", "aria-label": title }, html("h2", {}, title), content);
}

/** Headline figures. @param {[name: string, value: string][]} figures */
export function tiles(figures) {
  const tile = (/** @type {[string, string]} */ [name, value]) =>
    html("div", {}, html("dt", {}, explained(name)), html("dd", {}, value));
  return html("dl", { class: "tiles" }, figures.map(tile));
}

/** A command line, with a button that copies it. @param {string} line */
export function commandLine(line) {
  const code = html("code", {}, line);
  const button = html("button", { "aria-live": "polite" }, "Copy");
  button.addEventListener("click", async () => {
    // Where the clipboard is refused, as in a notebook's frame, the line is at least selected.
    getSelection()?.selectAllChildren(code);
    const copied = await navigator.clipboard?.writeText(line).then(
      () => true,
      () => false,
    );
    button.textContent = copied ? "Copied" : "Selected";
    setTimeout(() => (button.textContent = "Copy"), 2000);
  });
  return html("div", { class: "command" }, code, button);
}

/** A button that shows a sign, with its name for screen readers and as a hint.
 * @param {Child} sign @param {string} name @param {() => void} onclick */
export function signButton(sign, name, onclick, key = "") {
  const title = key ? `${name} (${key})` : name;
  return html("button", { class: "sign", "aria-label": name, title, onclick }, sign);
}

/**
 * A drop-down list.
 * @param {string} label
 * @param {string[]} options
 * @param {number} chosen
 * @param {(index: number) => void} choose
 */
export function menu(label, options, chosen, choose) {
  const select = html(
    "select",
    { "aria-label": label, title: label, onchange: () => choose(select.selectedIndex) },
    options.map((option, index) => html("option", { selected: index === chosen }, option)),
  );
  return select;
}

/**
 * Buttons of which one is down.
 * @param {string} label
 * @param {string[]} options
 * @param {(index: number) => void} choose
 */
export function choice(label, options, choose) {
  const buttons = options.map((text, index) =>
    html("button", { onclick: () => choose(index) }, text),
  );
  return {
    element: html("div", { class: "choice", role: "group", "aria-label": label }, buttons),
    /** @param {number} chosen */
    show(chosen) {
      buttons.forEach((button, index) =>
        button.setAttribute("aria-pressed", `${index === chosen}`),
      );
    },
  };
}

/** What the readers of the user's files assumed, if anything. @param {string[]} warnings */
export function warningsCard(warnings) {
  return warnings.length > 0 && card("Warnings", ...warnings.map((text) => html("p", {}, text)));
}
