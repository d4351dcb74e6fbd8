import { svg } from "../common/dom.js";
import { placed, saveStill } from "../common/still.js";
import { wrapped } from "../common/text.js";
import { heatMap } from "./heat_map.js";
import { paretoPlot } from "./pareto.js";
import { CERTIFICATE, cautions, omissions, reason } from "./reason.js";
import { legend } from "./standing.js";
import { subjectsOf } from "./subjects.js";

const [MARGIN, GAP, MAP_WIDTH, PLOT_WIDTH, LINE] = [14, 16, 240, 330, 17];

/**
 * Saves a decision as one figure, laid out alike on any screen.
 * @param {import("./decision.js").Decision} decision
 * @param {string} title
 * @param {number[]} pair The objectives of the Pareto plot.
 */
export function saveDecision(decision, title, pair) {
  const subjects = subjectsOf(decision).filter((subject) => subject.matrix);
  const maps = subjects.map((subject) => heatMap(decision, subject, MAP_WIDTH).element);
  const perRow = Math.ceil(Math.sqrt(maps.length));
  const plotLeft = MARGIN + perRow * (MAP_WIDTH + GAP);
  const width = plotLeft + PLOT_WIDTH + MARGIN;

  const words = [
    decision.facts.summary ?? "",
    reason(decision),
    ...cautions(decision),
    omissions(decision),
  ]
    .join(" ")
    .trim();
  const lines = wrapped(words, width - 2 * MARGIN);
  const top = MARGIN + (lines.length + 1) * LINE + 8;
  const mapHeight = maps[0].height.baseVal.value + 6;
  const mapsHeight = Math.ceil(maps.length / perRow) * mapHeight;
  const plotHeight = 270;
  const checksTop = top + plotHeight + 62;
  const checks = CERTIFICATE.map(([key, name], k) => {
    const text = `${name}: ${decision.facts.certificate[key] ? "yes" : "no"}`;
    return svg("text", { x: plotLeft, y: checksTop + (k + 1) * LINE }, text);
  });
  saveStill(
    title,
    width,
    Math.max(top + mapsHeight, checksTop + checks.length * LINE + MARGIN),
    svg("text", { class: "title", x: MARGIN, y: MARGIN + 10 }, title),
    ...lines.map((line, k) => svg("text", { x: MARGIN, y: MARGIN + 10 + (k + 1) * LINE }, line)),
    ...maps.map((map, k) =>
      placed(
        map,
        MARGIN + (k % perRow) * (MAP_WIDTH + GAP),
        top + Math.floor(k / perRow) * mapHeight,
      ),
    ),
    placed(paretoPlot(decision, pair, PLOT_WIDTH, plotHeight).element, plotLeft, top),
    placed(legend(PLOT_WIDTH, "markers"), plotLeft, top + plotHeight + 4),
    svg("text", { class: "title", x: plotLeft, y: checksTop }, "Certificate"),
    ...checks,
  );
}
