// A run's totals, its list of races, and the command that replays any of them.

import { fill, html } from "../common/dom.js";
import { fixed, titled, whole } from "../common/format.js";
import { table } from "../common/table.js";
import { card, commandLine, tiles } from "../common/widgets.js";
import { outcome } from "./run.js";

/** @typedef {import("./run.js").Run} Run */
/** @typedef {import("./run.js").Race} Race */
/** @template Row @typedef {import("../common/table.js").Column<Row>} Column */

/** @param {number} value @param {Run["columns"][number]["kind"]} kind @param {boolean} oneRace */
function figure(value, kind, oneRace) {
  if (kind === "mean") return fixed(value, 3);
  if (kind === "yes-no" && oneRace) return value ? "yes" : "no";
  return whole(value);
}

/** @param {Run} run */
export function totalsCard(run) {
  const oneRace = run.raceCount === 1;
  const blocks = run.totals.flatMap(({ drivers, figures }) => [
    html("h3", {}, `${drivers[0]} against ${drivers[1] ?? "the clock"}`),
    tiles(
      run.columns.map(({ name, kind }, k) => [titled(name), figure(figures[k], kind, oneRace)]),
    ),
  ]);
  const note = "Shares and laps are means. Passed, off track, contact and clean count races.";
  return card(
    oneRace ? "Figures" : `Totals of ${whole(run.raceCount)} races`,
    ...blocks,
    !oneRace && html("p", { class: "note" }, note),
  );
}

/** @param {Run} run @param {Race} race */
export function outcomes(run, race) {
  return race.figures.map((figures) => outcome(run, figures)).join(" | ");
}

/** @param {Run} run */
function commandBox(run) {
  const input = html("input", { type: "number", min: 0, step: 1, required: true });
  const line = html("div");
  const show = () => {
    const number = input.validity.valid ? `${input.valueAsNumber}` : "N";
    fill(line, commandLine(`${run.command} --only ${number} --html race-${number}.html`));
  };
  input.addEventListener("input", show);
  /** @param {number} number */
  const choose = (number) => {
    input.valueAsNumber = number;
    show();
  };
  choose((run.races.find((race) => !race.replays) ?? run.races[0]).number);
  const label = html("label", {}, "Command to replay race ", input);
  return {
    element: html("div", { class: "replay-command", hidden: !run.command }, label, line),
    choose,
  };
}

/** @param {Run} run */
function listNote(run) {
  const replays = run.races.filter((race) => race.replays).length;
  const listed = run.races.length < run.raceCount ? ` ${whole(run.races.length)} are listed.` : "";
  const kinds = run.totals.map(({ drivers }) => drivers[0]);
  const pairs = kinds.length > 1 ? ` Each cell reads ${kinds.join(" | ")}.` : "";
  return `The eventful races come first, and this page can replay ${replays}.${listed}${pairs}`;
}

/** @param {Run} run @param {(race: Race) => void} watch */
export function racesCard(run, watch) {
  const command = commandBox(run);
  /** @param {Race} race */
  const action = (race) => {
    if (race.replays)
      return html("button", { class: "watch", onclick: () => watch(race) }, "Watch");
    const onclick = () => {
      command.choose(race.number);
      command.element.scrollIntoView({ block: "nearest" });
    };
    return run.command !== "" && html("button", { onclick }, "Command");
  };
  /** @type {Column<Race>[]} */
  const columns = [
    { title: "Race", cell: (race) => race.number, order: (race) => race.number },
    { title: "Replay", cell: action, order: (race) => (race.replays ? 1 : 0), text: true },
    {
      title: "Outcome",
      cell: (race) => outcomes(run, race),
      order: (race) => outcomes(run, race),
      text: true,
    },
  ];
  run.columns.forEach(({ name, kind }, k) => {
    columns.push({
      title: titled(name),
      cell: ({ figures }) => figures.map((values) => figure(values[k], kind, true)).join(" | "),
      order: ({ figures }) => figures[0][k],
    });
  });
  const list = table("Races", columns, run.races);
  list.classList.add("races");
  return card("Races", html("p", { class: "note" }, listNote(run)), command.element, list);
}
