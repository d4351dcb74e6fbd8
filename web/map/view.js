// A map's box on the page, which the reader can zoom and drag.

import { html, onResize, picture, pointerIn } from "../common/dom.js";
import { signButton } from "../common/widgets.js";
import { Camera } from "./camera.js";

/** @typedef {import("../common/numbers.js").Point} Point */

const ZOOM_STEP = 1.5;
const [LEAST_ZOOM, MOST_ZOOM] = [0.2, 2000];

/** How the reader has changed the page's own choice of camera. Maps side by side share one. */
export class Framing {
  zoom = 1;
  /** The picture's middle, in the unchanged picture's pixels from its own. @type {Point} */
  shift = [0, 0];

  /** @type {Set<SVGSVGElement>} */
  pictures = new Set();

  /** @param {() => void} redraw */
  constructor(redraw) {
    this.redraw = redraw;
  }

  /** @param {number} zoom @param {Point} shift */
  set(zoom = 1, shift = [0, 0]) {
    [this.zoom, this.shift] = [zoom, shift];
    // Until it is zoomed in, a swipe over the map scrolls the page.
    for (const each of this.pictures) {
      each.classList.toggle("zoomed", zoom > 1);
    }
    this.redraw();
  }

  /** @param {number} steps @param {Point} fixed The pixel that stays put, from the middle. */
  zoomBy(steps, fixed = [0, 0]) {
    const zoom = Math.min(Math.max(this.zoom * ZOOM_STEP ** steps, LEAST_ZOOM), MOST_ZOOM);
    const pull = 1 / this.zoom - 1 / zoom;
    this.set(zoom, [this.shift[0] + fixed[0] * pull, this.shift[1] + fixed[1] * pull]);
  }

  /** @param {number} right @param {number} down */
  drag(right, down) {
    this.set(this.zoom, [this.shift[0] - right / this.zoom, this.shift[1] - down / this.zoom]);
  }

  /** @param {Camera} camera */
  applyTo({ size, scale, angle, centre }) {
    const middle = new Camera([0, 0], centre, scale, angle).ground(this.shift);
    return new Camera(size, middle, scale * this.zoom, angle);
  }
}

export class MapView {
  /** Zero until the page is laid out. @type {Point} */
  size = [0, 0];

  /** @param {string} label @param {Framing} framing */
  constructor(label, framing) {
    this.picture = picture(1, 1, label);
    const buttons = html(
      "div",
      { class: "zoom" },
      signButton("+", "Zoom in", () => framing.zoomBy(1)),
      signButton("−", "Zoom out", () => framing.zoomBy(-1)),
      signButton("⌂", "Reset the view", () => framing.set()),
    );
    this.element = html("div", { class: "map" }, this.picture, buttons);
    onResize(this.element, (width, height) => {
      this.size = [width, height];
      const attributes = { width, height, viewBox: `0 0 ${width} ${height}` };
      for (const [name, value] of Object.entries(attributes))
        this.picture.setAttribute(name, `${value}`);
      framing.redraw();
    });
    framing.pictures.add(this.picture);
    this.picture.classList.toggle("zoomed", framing.zoom > 1);
    this.#listen(framing);
  }

  /** @param {Framing} framing */
  #listen(framing) {
    const { picture } = this;
    /** @type {Point | undefined} */
    let held;
    picture.addEventListener("pointerdown", (event) => {
      held = pointerIn(picture, event);
      picture.setPointerCapture(event.pointerId);
    });
    picture.addEventListener("lostpointercapture", () => (held = undefined));
    picture.addEventListener("pointermove", (event) => {
      if (!held) return;
      const now = pointerIn(picture, event);
      framing.drag(now[0] - held[0], now[1] - held[1]);
      held = now;
    });
    // A plain wheel scrolls the page. A pinch on a touchpad arrives as a wheel with Control.
    picture.addEventListener("wheel", (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      const [x, y] = pointerIn(picture, event);
      const steps = Math.min(Math.max(-event.deltaY / 30, -1), 1);
      framing.zoomBy(steps, [x - this.size[0] / 2, y - this.size[1] / 2]);
    });
  }
}
