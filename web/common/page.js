// What every page shares: its data, its heading and its colour scheme.

import { html } from "./dom.js";
import { signButton } from "./widgets.js";

/** The JSON that `framed_page` (src/report/page_frame.hpp) put in the page. @returns {any} */
export function pageData() {
  return JSON.parse(document.getElementById("page-data")?.textContent ?? "null");
}

/**
 * The bytes that `packed` (src/report/page_frame.hpp) turned into text.
 * @param {string} text
 */
export async function unpack(text) {
  const binary = atob(text);
  const deflated = new Uint8Array(binary.length);
  for (let at = 0; at < binary.length; at++) deflated[at] = binary.charCodeAt(at);
  const inflated = new Response(deflated).body?.pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(inflated).arrayBuffer());
}

/** @param {boolean} dark */
function setTheme(dark) {
  document.documentElement.dataset.theme = dark ? "dark" : "light";
}

/** Follows the system's scheme, and returns a button that overrides it. */
function themeButton() {
  const system = matchMedia("(prefers-color-scheme: dark)");
  setTheme(system.matches);
  system.addEventListener("change", () => setTheme(system.matches));
  const other = () => setTheme(document.documentElement.dataset.theme === "light");
  return signButton("◐", "Switch between light and dark", other);
}

/**
 * Puts the page's content under its heading. `data-ready` on the body says that it is drawn.
 * @param {string} title
 * @param {string} summary
 * @param {import("./dom.js").Child[]} content
 */
export function showPage(title, summary, ...content) {
  document.body.append(
    html("header", {}, html("h1", {}, title), html("p", {}, summary), themeButton()),
    html("main", {}, content),
  );
  announceWhenDrawn();
}

/** Pictures take one frame to learn their size, and draw themselves in the next. */
export async function announceWhenDrawn() {
  for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
  document.body.dataset.ready = "";
}
