// Builds nodes. Strings always become text nodes, so no name can turn into markup.

/** @typedef {Node | string | number | false | null | undefined} Child */
/** @typedef {string | number | boolean | null | undefined | ((event: any) => void)} Attribute */
/** @typedef {Record<string, Attribute>} Attributes */

/**
 * A function listens to the event that its key names, as in `onclick`. False, null and undefined
 * leave an attribute or a child out.
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {(Child | Child[])[]} children
 */
function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (isPresent(value)) element.setAttribute(name, value === true ? "" : String(value));
  }
  if (children.length > 0) fill(element, ...children);
  return element;
}

/** @param {unknown} value */
function isPresent(value) {
  return value !== false && value !== null && value !== undefined;
}

/**
 * Replaces an element's children.
 * @param {Element} element
 * @param {(Child | Child[])[]} children
 */
export function fill(element, ...children) {
  const present = children.flat().filter(isPresent);
  element.replaceChildren(...present.map((child) => (child instanceof Node ? child : `${child}`)));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {(Child | Child[])[]} children
 */
export function html(tag, attributes = {}, ...children) {
  return build(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {(Child | Child[])[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * An SVG picture whose units are pixels, and which shrinks to fit.
 * @param {number} width
 * @param {number} height
 * @param {string} label What a screen reader says.
 * @param {(Child | Child[])[]} children
 */
export function picture(width, height, label, ...children) {
  const viewBox = `0 0 ${width} ${height}`;
  return svg("svg", { width, height, viewBox, role: "img", "aria-label": label }, ...children);
}

/**
 * Calls `draw` once the element has a size, and whenever that changes.
 * @param {Element} element
 * @param {(width: number, height: number) => void} draw
 */
export function onResize(element, draw) {
  new ResizeObserver(([{ contentRect }]) => {
    const [width, height] = [Math.floor(contentRect.width), Math.floor(contentRect.height)];
    // Drawing inside the observer's own call could resize the element again, which is an error.
    if (width > 0) requestAnimationFrame(() => draw(width, height));
  }).observe(element);
}

/** @param {number} count */
export function range(count) {
  return Array.from({ length: count }, (_, index) => index);
}

/**
 * Where a pointer is, in a picture's own units.
 * @param {SVGSVGElement} element
 * @param {MouseEvent} event
 * @returns {[number, number]}
 */
export function pointerIn(element, event) {
  const box = element.getBoundingClientRect();
  const scale = element.viewBox.baseVal.width / box.width;
  return [(event.clientX - box.left) * scale, (event.clientY - box.top) * scale];
}
