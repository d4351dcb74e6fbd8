// Each pairing's worst races, with the commands that run them again.

import { fill, html } from "../common/dom.js";
import { counted, whole } from "../common/format.js";
import { card, commandLine, menu } from "../common/widgets.js";
import { pairing } from "./data.js";
import { note } from "./tables.js";

/** @param {import("./data.js").WorstRace} race */
function worstRace({ race, start, figures, command }) {
  const faults = [
    figures.contact && "contact",
    figures.collisions && counted(figures.collisions, "collision"),
    figures.off_track && "off the track",
    !figures.passed && "no pass",
  ];
  const heading = `Race ${whole(start)} of this command (row ${whole(race)} of the study): ${faults.filter(Boolean).join(", ")}`;
  return html("li", {}, html("h3", {}, heading), commandLine(`${command} --html row-${race}.html`));
}

/** @param {import("./data.js").Study} study */
export function worstCard({ groups }) {
  const holder = html("div");
  const draw = (/** @type {number} */ index) => {
    const races = groups[index].worst.map(worstRace);
    const list = html("ol", { class: "worst" }, races);
    fill(holder, races.length > 0 ? list : html("p", {}, "Every race was a clean pass."));
  };
  const withFaults = groups.findIndex(({ worst }) => worst.length > 0);
  const first = Math.max(withFaults, 0);
  draw(first);
  return card(
    "Worst races",
    html("div", { class: "bar" }, menu("Pairing", groups.map(pairing), first, draw)),
    holder,
    note("Run a command where the study was run, and open the page that it writes."),
  );
}
