// The page's data, as `study_page` (src/report/study_json.cpp) writes it, and names for its parts.

import { baseName, fixed } from "../common/format.js";

/** @typedef {"clean" | "passed" | "contact" | "off_track"} Outcome */
/** @typedef {{ value: number, low: number, high: number }} Estimate */
/** @typedef {Record<Outcome, number> & { level: string, races: number }} Level */

/**
 * @typedef {object} Effect How one setting bears on one group's races.
 * @property {string} setting
 * @property {string} title
 * @property {Record<Outcome, number | null>} importance
 * @property {Level[]} levels
 */

/**
 * Counts over two settings, by the first's level and then the second's.
 * @typedef {Record<Outcome | "races", number[]> & { axes: [number, number] }} OutcomeMap
 */

/**
 * @typedef {object} WorstRace
 * @property {number} race
 * @property {number} start
 * @property {Record<string, number>} figures
 * @property {string} command
 */

/**
 * @typedef {object} Group
 * @property {string} attacker
 * @property {string} defender
 * @property {number} races
 * @property {number} distinct
 * @property {boolean} independent Whether enough of its races differ to give an interval.
 * @property {Record<string, number>} totals
 * @property {Record<Outcome, Estimate>} rates
 * @property {Effect[]} effects
 * @property {OutcomeMap[]} maps
 * @property {WorstRace[]} worst
 */

/** @typedef {Record<Outcome, Estimate> & { group: number, baseline: number }} Difference */

/**
 * @typedef {object} Study
 * @property {string} study
 * @property {string} scenario
 * @property {number} races
 * @property {string} version
 * @property {string} definition
 * @property {string} plan
 * @property {string[]} warnings
 * @property {Group[]} groups
 * @property {Difference[]} differences
 * @property {{ driver: string, against: string, wins: number, losses: number, gained_more: number, gained_less: number }[]} duels
 */

/** @type {Outcome[]} */
export const OUTCOMES = ["clean", "passed", "contact", "off_track"];

/** @type {Record<Outcome, string>} */
export const OUTCOME_TITLES = {
  clean: "Clean pass",
  passed: "Passed",
  contact: "Contact",
  off_track: "Off track",
};

/** @param {number} share */
export function percent(share, decimals = 1) {
  return fixed(100 * share, decimals);
}

/** @param {Group} group */
export function pairing(group) {
  return `${group.attacker} against ${group.defender}`;
}

/** A level's name for a chart's edge: a track loses its folder. @param {Effect} effect */
export function levelNames({ setting, levels }) {
  const names = levels.map(({ level }) => level);
  if (setting !== "track") return names;
  const short = names.map((name) => baseName(name).replace(/(_centerline)?\.\w+$/, ""));
  return new Set(short).size === short.length ? short : names;
}

/** @param {string} text @param {number} most */
export function clipped(text, most) {
  const letters = [...text];
  return letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : text;
}
