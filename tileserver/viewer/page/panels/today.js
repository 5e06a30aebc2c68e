// Notices to Skippers and gauges, at a time of the user's choice.

import { actions, button, element, fault, heading, quiet, rows, terms } from "../dom.js";
import { inUtc } from "../fields.js";
import * as format from "../format.js";
import { boundsOf } from "../map/chart.js";
import * as panel from "../panel.js";
import { chartUrl, fetchJson, url } from "../server.js";
import { shown } from "../shown.js";
import * as state from "../state.js";
import { say } from "../words.js";
import { FEEDS, settingFields } from "./settings.js";

/** @typedef {import("../map/chart.js").Chart} Chart */
/** @typedef {{description: string, periods: {description: string}[]}} Limitation */
/**
 * @typedef {object} Notice
 * @property {string} id
 * @property {string} title
 * @property {string | null} text
 * @property {"closed" | "limited" | "announced"} status
 * @property {string | null} problem
 * @property {{limitations: Limitation[]}[]} places
 */
/**
 * @typedef {object} Gauge
 * @property {string} gauge
 * @property {string | null} waterway
 * @property {number | null} km
 * @property {number[] | null} position
 * @property {number | null} reading
 * @property {number | null} clearance
 * @property {string | null} time
 * @property {boolean | null} forecast
 * @property {string | null} problem
 */

/** A country can have thousands. Those nearest to the view are listed. */
const MOST_ROWS = 100;

const STATUSES = {
  closed: [say("Closed"), "blocked"],
  limited: [say("Limited"), "unknown"],
  announced: [say("Announced"), "notice"],
};

/** @param {Chart} chart */
export function showToday(chart) {
  /** @type {(label: string, hours: number) => HTMLElement} */
  const step = (label, hours) =>
    button(label, () => state.set({ time: inUtc(new Date((Date.parse(state.get("time")) || Date.now()) + hours * 3_600_000)) }));
  panel.open("today", say("Today"), (signal) => {
    const build = async () => (await Promise.all([faults(), notices(chart, signal), gauges(chart, signal)])).flat();
    return [
      ...settingFields(signal, { time: say("Time (empty for now)") }),
      actions(step(say("−1 day"), -24), step("−1 h", -1), button(say("Now"), () => state.set({ time: "" })), step("+1 h", 1), step(say("+1 day"), 24)),
      ...settingFields(signal, Object.fromEntries(Object.entries(FEEDS).filter(([name]) => shown.feeds[name]))),
      panel.following(signal, () => [shown.parameters.time, shown.version, shown.feeds], build).node,
    ];
  });
}

async function faults() {
  /** @type {{source: string, problem: string | null}[]} */
  const sources = await fetchJson(url("feeds"));
  return sources.filter((it) => it.problem).map((it) => fault(`${it.source}: ${it.problem}`));
}

/**
 * @param {Chart} chart
 * @param {AbortSignal} signal
 */
async function notices(chart, signal) {
  if (!shown.feeds.notices) return [heading(FEEDS.notices), quiet(say("This server has no Notices to Skippers."))];
  /** @type {{features: GeoJSON.Feature<GeoJSON.Geometry, Notice>[]}} */
  const { features } = await fetchJson(chartUrl("notices"));
  const entries = nearest(chart, features).map((feature) => {
    const { id, title, text, status, problem, places } = feature.properties;
    const [word, tone] = STATUSES[status];
    const limitations = places.flatMap((it) => it.limitations).map(({ description, periods }) => ({
      label: description,
      value: periods.map((it) => it.description).join("\n"),
    }));
    const summary = element("summary", { className: tone }, title, element("small", {}, format.joined(word, id)));
    const entry = element("details", { name: "notice" }, summary, terms(limitations), text && element("p", {}, text), problem && quiet(problem));
    summary.addEventListener("click", () => entry.open || chart.visit(feature, signal));
    return entry;
  });
  return [heading(FEEDS.notices), ...entries, remainder(features.length, say("There are no notices for this time."))];
}

/**
 * @param {Chart} chart
 * @param {AbortSignal} signal
 */
async function gauges(chart, signal) {
  if (!shown.feeds.readings) return [heading(FEEDS.readings), quiet(say("This server has no gauge readings."))];
  /** @type {Gauge[]} */
  const all = await fetchJson(chartUrl("gauges"));
  const features = all.map((properties) => {
    const geometry = properties.position && { type: "Point", coordinates: properties.position };
    return /** @type {GeoJSON.Feature<GeoJSON.Point, Gauge>} */ ({ type: "Feature", properties, geometry });
  });
  const entries = nearest(chart, features).map((feature) => {
    const { gauge, waterway, km, reading, clearance, time, forecast, problem } = feature.properties;
    const metres = reading ?? clearance;
    const when = time && format.joined(format.moment(time), forecast && say("forecast"));
    const lines = [format.joined(waterway && `${waterway} km ${km}`, when), problem ?? ""];
    const onclick = feature.geometry ? () => chart.visit(feature, signal) : undefined;
    return { title: metres === null ? gauge : `${gauge}: ${metres.toFixed(2)} m`, lines, onclick };
  });
  const levels = ["water_level", "clearance_level"];
  const isLive = () => levels.every((it) => state.get(it) === "live");
  const box = element("input", { type: "checkbox", checked: isLive() });
  box.onchange = () => state.set(Object.fromEntries(levels.map((it) => [it, box.checked ? "live" : ""])));
  const follow = element("label", { className: "check" }, box, say("Depths and clearances follow the gauges"));
  return [heading(FEEDS.readings), follow, rows(entries), remainder(all.length, say("The feed has no gauges."))];
}

/**
 * @template {GeoJSON.Feature} Feature
 * @param {Chart} chart
 * @param {Feature[]} features
 */
function nearest({ map }, features) {
  const measured = features.map((feature) => {
    const bounds = boundsOf([feature]);
    return { feature, metres: bounds.isEmpty() ? Number.MAX_VALUE : map.getCenter().distanceTo(bounds.getCenter()) };
  });
  return measured.sort((a, b) => a.metres - b.metres).slice(0, MOST_ROWS).map((it) => it.feature);
}

/** @type {(count: number, none: string) => import("../dom.js").Child} */
const remainder = (count, none) =>
  count ? count > MOST_ROWS && quiet(say("These are the {shown} of {count} that are nearest to the view.", { shown: MOST_ROWS, count })) : quiet(none);
