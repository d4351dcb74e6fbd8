// The page of `vecgame track --html` for a map that has no closed loop.

import { fill, html, svg } from "../common/dom.js";
import { pageData, showPage } from "../common/page.js";
import { mapAxes, wholeMap, withinAxes } from "../map/measures.js";
import { Framing, MapView } from "../map/view.js";
import { readBackdrop } from "./backdrop.js";

/** @typedef {import("../common/numbers.js").Point} Point */

/** @type {{ name: string, message: string, where: Point | null, backdrop: import("./backdrop.js").BackdropData }} */
const data = pageData();
const backdrop = await readBackdrop(data.backdrop);
const framing = new Framing(draw);
const view = new MapView("The map", framing);
const wholeImage = () => wholeMap(view.size, data.backdrop.map?.corners ?? []);

function draw() {
  if (view.size[0] === 0) return;
  const camera = framing.applyTo(wholeImage());
  const [cx, cy] = data.where ? camera.project(data.where) : [];
  const ring = data.where && svg("circle", { class: "leak", cx, cy, r: 22 });
  fill(view.picture, mapAxes(camera, "m"), withinAxes(camera, [...backdrop.draw(camera), ring]));
}

/** @param {Point} place */
function closeOn(place) {
  const whole = wholeImage();
  const [x, y] = whole.project(place);
  framing.set(10, [x - whole.size[0] / 2, y - whole.size[1] / 2]);
}

const { where } = data;
showPage(
  data.name,
  "no closed loop",
  html(
    "section",
    { class: "card track-map", "aria-label": "Map" },
    html(
      "p",
      {},
      data.message,
      " ",
      where && html("button", { onclick: () => closeOn(where) }, "Show"),
    ),
    view.element,
  ),
);
