// The versions of the store: going back to one, and seeing what it changed.

import { element, messageOf, quiet, rows } from "./dom.js";
import * as panel from "./panel.js";
import { caption } from "./pick.js";
import { fetchJson, url } from "./server.js";
import * as state from "./state.js";

/** @typedef {import("./chart.js").Chart} Chart */
/** @typedef {{cell: string, action: string, edition: number, update: number}} Change */
/** @typedef {{version: number, applied: string, changes: Change[]}} Version */
/** @typedef {import("./pick.js").Picked & {change: string, attributes: {OBJNAM?: string}}} Properties */
/** @typedef {GeoJSON.Feature<GeoJSON.Geometry, Properties>} Changed */

/** A new edition can change thousands of features. */
const MOST_ROWS = 200;

/** @param {Chart} chart */
export function showVersions(chart) {
  return panel.open("versions", "Versions", async () => {
    /** @type {Version[]} */
    const log = await fetchJson(url("versions"));
    if (!log.length) return [quiet("Nothing is published yet.")];
    const shown = Number(state.get("version") || log[0].version);
    return log.map((version, index) => {
      const entry = element("details", { name: "version", open: version.version === shown }, heading(version, index));
      // Comparing versions is work for the server, so it waits until somebody looks.
      const fill = () => entry.append(...content(chart, version, log[index + 1], index === 0));
      entry.addEventListener("toggle", fill, { once: true });
      return entry;
    });
  });
}

/**
 * @param {Version} version
 * @param {number} index
 */
function heading({ version, applied, changes }, index) {
  const when = new Date(applied).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  const detail = `${when} · ${changes.length} ${changes.length === 1 ? "cell" : "cells"}`;
  return element("summary", {}, `Version ${version}`, index === 0 && " (newest)", element("small", {}, detail));
}

/**
 * @param {Chart} chart
 * @param {Version} version
 * @param {Version | undefined} previous
 * @param {boolean} newest
 */
function content(chart, { version, changes }, previous, newest) {
  /** @type {(label: string, since: string) => HTMLElement} */
  const action = (label, since) => {
    const choice = { version: newest ? "" : String(version), updates_since: since };
    const chosen = Object.entries(choice).every(([name, value]) => state.get(name) === value);
    const onclick = () => {
      state.set(choice);
      showVersions(chart);
    };
    return element("button", { onclick, ariaPressed: String(chosen) }, label);
  };
  const cells = changes.map(({ cell, action, edition, update }) => ({
    title: cell,
    detail: `${action} · edition ${edition}, update ${update}`,
    onclick: () => visitCell(chart, cell, action === "removed" && previous ? previous.version : version),
  }));
  const features = element("div");
  if (previous) {
    changedFeatures(chart, previous.version, version).then(
      (nodes) => features.append(...nodes),
      (error) => features.append(quiet(messageOf(error))),
    );
  }
  const marking = previous && action("Mark its changes", String(previous.version));
  return [element("div", { className: "actions" }, action("Show", ""), marking), features, ...listed("Cells", cells)];
}

/**
 * @param {Chart} chart
 * @param {number} from
 * @param {number} to
 */
async function changedFeatures(chart, from, to) {
  // The list needs no tile ranges.
  const range = { from: String(from), to: String(to), limit: String(MOST_ROWS), maxzoom: "0" };
  /** @type {{features: Changed[], truncated: boolean}} */
  const { features, truncated } = await fetchJson(url("changes", range));
  const entries = features.map((feature) => {
    const { title, detail } = caption({ name: feature.properties.attributes.OBJNAM, ...feature.properties });
    return { title, detail: `${feature.properties.change} · ${detail}`, onclick: () => chart.visit(feature) };
  });
  return listed("Features", entries, truncated);
}

/**
 * @param {string} title
 * @param {Parameters<typeof rows>[0]} entries
 */
function listed(title, entries, truncated = entries.length > MOST_ROWS) {
  if (!entries.length) return [];
  const more = truncated ? [quiet(`These are the first ${MOST_ROWS}.`)] : [];
  return [element("h2", {}, title), rows(entries.slice(0, MOST_ROWS)), ...more];
}

/**
 * @param {Chart} chart
 * @param {string} name
 * @param {number} version
 */
async function visitCell(chart, name, version) {
  /** @type {{name: string, bbox: import("./chart.js").Box}[]} */
  const cells = await fetchJson(url(`v/${version}/cells`));
  const cell = cells.find((it) => it.name === name);
  if (cell) chart.fit(cell.bbox);
}
