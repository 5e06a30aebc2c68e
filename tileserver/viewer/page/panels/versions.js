// The versions of the store: going back to one, and seeing what it changed.

import { actions, button, element, fault, heading, quiet, rows } from "../dom.js";
import * as format from "../format.js";
import { boundsOf } from "../map/chart.js";
import * as panel from "../panel.js";
import { fetchJson, url } from "../server.js";
import { inForce, onShown, shown } from "../shown.js";
import * as state from "../state.js";
import { say } from "../words.js";

/** @typedef {import("../map/chart.js").Chart} Chart */
/** @typedef {{cell: string, action: string, edition: number, update: number}} Change */
/** @typedef {{version: number, applied: string, changes: Change[]}} Version */
/** @typedef {{title: string, class_name: string, summary: string[], change: string, differences?: string[]}} Properties */
/**
 * @typedef {object} Changes
 * @property {GeoJSON.Feature<GeoJSON.Geometry, Properties>[]} features
 * @property {{name: string, bbox: import("../map/chart.js").Box, inserted: number, modified: number, deleted: number}[]} cells
 * @property {boolean} truncated
 */

/** A new edition can change thousands of features. */
const MOST_ROWS = 200;

/** What became of some cells. @type {Record<string, (cells: string) => string>} */
const ACTIONS = {
  added: (cells) => say("{cells} added", { cells }),
  updated: (cells) => say("{cells} updated", { cells }),
  replaced: (cells) => say("{cells} replaced", { cells }),
  removed: (cells) => say("{cells} removed", { cells }),
  amended: (cells) => say("{cells} with other files or warnings", { cells }),
};
/** @type {Record<string, string>} */
const CHANGES = { inserted: say("New"), modified: say("Changed"), deleted: say("Deleted") };

/** @param {Chart} chart */
export function showVersions(chart) {
  /** @param {AbortSignal} signal */
  const build = async (signal) => {
    /** @type {Version[]} */
    const log = await fetchJson(url("versions"));
    if (!log.length) return [quiet(say("Nothing is published yet."))];
    return log.map((version, index) => {
      const entry = element("details", { name: "version", open: version.version === shown.version }, summary(version, index === 0));
      // Comparing versions is work for the server, so it waits until somebody looks.
      const fill = async () => {
        entry.append(choices(signal, version.version, log[index + 1]?.version));
        const content = await changes(chart, signal, version, log[index + 1]?.version).catch((error) => [fault(error)]);
        entry.append(...content.flatMap((child) => child || []));
      };
      entry.addEventListener("toggle", fill, { once: true });
      return entry;
    });
  };
  panel.open("versions", say("Versions"), (signal) => [panel.following(signal, () => shown.newest, () => build(signal)).node]);
}

/**
 * @param {Version} version
 * @param {boolean} isNewest
 */
function summary({ version, applied, changes }, isNewest) {
  const deeds = Object.entries(ACTIONS).flatMap(([action, words]) => {
    const cells = changes.filter((it) => it.action === action);
    return cells.length ? words(cells.length === 1 ? cells[0].cell : format.cells(cells.length)) : [];
  });
  const title = isNewest ? say("Version {version} (newest)", { version }) : say("Version {version}", { version });
  return element("summary", {}, title, element("small", {}, deeds.join(", ")), element("small", {}, format.moment(applied)));
}

/** @param {number} version The newest is followed, and not kept to. */
const pin = (version) => (version === shown.newest ? "" : String(version));

/**
 * @param {AbortSignal} signal
 * @param {number} version
 * @param {number | undefined} previous
 */
function choices(signal, version, previous) {
  /** @type {(label: string, since: string) => HTMLElement} */
  const choice = (label, since) => {
    const node = button(label, () => state.set({ version: pin(version), updates_since: since }));
    const update = () => (node.ariaPressed = String(shown.version === version && inForce("updates_since") === since));
    onShown(update, signal);
    update();
    return node;
  };
  return actions(choice(say("Show"), ""), !!previous && choice(say("Mark its changes"), String(previous)));
}

/**
 * @param {Chart} chart
 * @param {AbortSignal} signal
 * @param {Version} version
 * @param {number | undefined} previous
 */
async function changes(chart, signal, { version, changes }, previous) {
  // The list needs no tile ranges.
  const range = { from: String(previous ?? 0), to: String(version), limit: String(MOST_ROWS), maxzoom: "0" };
  /** @type {Changes} */
  const { features, cells, truncated } = await fetchJson(url("changes", { ...shown.parameters, ...range }));
  const boxes = new Map(cells.map((it) => [it.name, it]));
  /** @type {(bbox: import("../map/chart.js").Box) => GeoJSON.Feature} */
  const box = (bbox) => ({ type: "Feature", properties: {}, bbox, geometry: { type: "GeometryCollection", geometries: [] } });
  /** @type {(feature: GeoJSON.Feature) => () => void} */
  const visit = (feature) => () => {
    if (shown.version !== version) state.set({ version: pin(version), updates_since: "" });
    chart.visit(feature, signal);
  };
  // A buoy or a wreck matters more than the soundings and the areas that a survey redraws.
  const rank = (/** @type {GeoJSON.Feature} */ it) => ({ Point: 0, MultiPoint: 2 })[String(it.geometry?.type)] ?? 1;
  const changed = features.toSorted((a, b) => rank(a) - rank(b)).map((feature) => {
    const { title, class_name: kind, summary, change, differences = [] } = feature.properties;
    const lines = [format.joined(CHANGES[change], kind !== title && kind, ...(differences.length ? [] : summary)), ...differences];
    return { title, lines, onclick: feature.geometry ? visit(feature) : undefined };
  });
  const touched = changes.slice(0, MOST_ROWS).map(({ cell, action, edition, update }) => {
    const found = boxes.get(cell);
    const counts = found && ["updated", "replaced"].includes(action) && say("{inserted} new, {modified} changed, {deleted} deleted", {
      inserted: found.inserted,
      modified: found.modified,
      deleted: found.deleted,
    });
    const line = format.joined(say("edition {edition}, update {update}", { edition, update }), counts);
    return { title: ACTIONS[action]?.(cell) ?? cell, lines: [line], onclick: found && visit(box(found.bbox)) };
  });
  const whole = changes.filter((it) => truncated || ["added", "removed"].includes(it.action)).flatMap((it) => boxes.get(it.cell) ?? []);
  const all = boundsOf([...features, ...whole.map((it) => box(it.bbox))]);
  const goThere = () => {
    state.set({ version: pin(version), updates_since: String(previous ?? "") });
    chart.jump(all);
  };
  const more = (/** @type {boolean} */ isCut) => isCut && quiet(say("These are the first {count}.", { count: MOST_ROWS }));
  return [
    !all.isEmpty() && actions(button(say("Go to its changes"), goThere)),
    ...[heading(say("Cells")), rows(touched), more(changes.length > MOST_ROWS)],
    ...(changed.length ? [heading(say("Features")), rows(changed), more(truncated)] : []),
  ];
}
