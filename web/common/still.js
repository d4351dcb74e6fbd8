// Saves pictures as SVG files that stand alone.

import { html, picture, svg } from "./dom.js";

/** What a still takes from the style sheets, with the values that need no saying. */
const INHERITED = {
  fill: "rgb(0, 0, 0)",
  "fill-opacity": "1",
  stroke: "none",
  "stroke-width": "1px",
  "stroke-opacity": "1",
  "stroke-dasharray": "none",
  "stroke-linecap": "butt",
  "stroke-linejoin": "miter",
  "paint-order": "normal",
  "shape-rendering": "auto",
  "font-family": "",
  "font-size": "",
  "font-weight": "400",
  "text-anchor": "start",
};

/**
 * Turns styles into attributes, which every SVG editor and converter reads.
 * @param {Element} element
 * @param {Record<string, string>} inherited
 */
function fixStyles(element, inherited) {
  const style = getComputedStyle(element);
  const own = Object.fromEntries(Object.keys(inherited).map((k) => [k, style.getPropertyValue(k)]));
  for (const [name, value] of Object.entries(own)) {
    if (value === inherited[name]) continue;
    element.setAttribute(name, value.replace(/(\d)px/g, "$1").replace("crispedges", "crispEdges"));
  }
  if (style.opacity !== "1") element.setAttribute("opacity", style.opacity);
  for (const child of element.querySelectorAll(":scope > :not(animate)")) fixStyles(child, own);
}

/** XML has no way to write most control characters. @param {string} text */
function withoutControls(text) {
  return text.replace(/(?![\t\n])[\p{Cc}\ufffe\uffff]/gu, "\ufffd");
}

/** A copy of a picture, placed within a larger one.
 * @param {SVGSVGElement} original @param {number} x @param {number} y */
export function placed(original, x, y) {
  return svg("g", { transform: `translate(${x} ${y})` }, original.cloneNode(true));
}

/**
 * Downloads a picture, always on white, as a paper would print it.
 * @param {string} name The file's name, without its ending.
 * @param {number} width
 * @param {number} height
 * @param {import("./dom.js").Child[]} content
 */
export function saveStill(name, width, height, ...content) {
  const still = picture(width, height, name, svg("rect", { width, height, fill: "#fff" }), content);
  const holder = html("div", { "data-theme": "light" }, still);
  document.body.append(holder);
  fixStyles(still, INHERITED);
  holder.remove();
  const text = withoutControls(new XMLSerializer().serializeToString(still));
  const href = URL.createObjectURL(new Blob([text, "\n"], { type: "image/svg+xml" }));
  html("a", { href, download: `${name.replace(/[^\p{L}\p{N}._-]+/gu, "-")}.svg` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
