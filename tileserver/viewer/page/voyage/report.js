// What a voyage comes to: the verdict, the times, what the ship meets, and the files of it.

import { actions, button, element, fault, heading, quiet, rows, terms } from "../dom.js";
import * as format from "../format.js";
import { chartUrl, request, versionUrl } from "../server.js";
import { inForce } from "../shown.js";
import { say } from "../words.js";

/** @typedef {import("./plan.js").Plan} Plan */
/** @typedef {import("./plan.js").Voyage} Voyage */

const VERDICTS = {
  clear: say("Clear: the charts show nothing in the way"),
  unknown: say("Not certain: check what is marked below"),
  blocked: say("Blocked: the ship does not get there"),
};

/** @type {Record<string, string>} */
const KINDS = {
  lock: say("Lock"),
  bridge: say("Bridge"),
  closure: say("Notice"),
  shoal: say("Shoal"),
  danger: say("Danger"),
  clearance: say("Overhead"),
  opening: say("Opening"),
  size: say("Size"),
  restriction: say("Restriction"),
  "no-data": say("No data"),
};
/** @type {Record<string, string>} */
const DOUBTS = { blocked: say("Blocked"), unknown: say("Not certain") };

/**
 * @param {Plan} plan
 * @param {AbortSignal} signal Ends its highlights.
 * @returns {import("../dom.js").Child[]}
 */
export function report(plan, signal) {
  const { voyage, problem, parameters, chart } = plan;
  if (problem) return [fault(problem)];
  if (!voyage) return [parameters.length > 0 && Object.assign(quiet(say("Planning…")), { role: "status" })];
  const findings = voyage.features.slice(1).map((feature) => {
    const { kind, verdict, name, message, waterway, km, distance, eta, wait } = feature.properties;
    const place = km === null ? format.distance(distance) : `${waterway} km ${km.toFixed(1)}`;
    const waiting = wait && say("waits {time}", { time: format.duration(wait) });
    const line = format.joined(DOUBTS[verdict], name && KINDS[kind], place, eta && format.clock(eta), waiting);
    return { title: name ?? KINDS[kind] ?? kind, lines: [line, message], tone: verdict, onclick: () => chart.visit(feature, signal) };
  });
  return [
    element("p", { className: `verdict ${voyage.verdict}`, role: "status" }, VERDICTS[voyage.verdict]),
    terms(figures(voyage)),
    ...voyage.notes.map((note) => element("p", { className: "note" }, note)),
    ...downloads(plan, voyage),
    findings.length > 0 && heading(say("On the way")),
    findings.length > 0 && rows(findings),
  ];
}

/** @param {Voyage} voyage */
function figures({ distance, duration, depart, arrival, least_depth: depth, least_clearance: clearance }) {
  const all = [
    [say("Departure"), format.moment(depart)],
    [say("Arrival"), arrival && format.moment(arrival)],
    [arrival ? say("Distance") : say("Stopped after"), format.joined(format.distance(distance), format.duration(duration))],
    [say("Least depth"), depth !== null && `${depth} m`],
    [say("Least clearance"), clearance !== null && `${clearance} m`],
  ];
  return all.flatMap(([label, value]) => (label && value ? { label, value } : []));
}

/**
 * @param {Plan} plan
 * @param {Voyage} voyage
 */
function downloads(plan, voyage) {
  const [ends, status] = [`${voyage.from.name} – ${voyage.to.name}`, element("div", { role: "status" })];
  /** @type {(label: string, extension: string, ask: () => Promise<Response>) => HTMLElement} */
  const download = (label, extension, ask) =>
    button(label, async () => {
      status.replaceChildren(quiet(say("Making the file…")));
      try {
        save(await (await ask()).blob(), `${ends}.${extension}`);
        status.replaceChildren();
      } catch (error) {
        status.replaceChildren(fault(error));
      }
    });
  // "Now" has moved on, and the file must have the times that are on the screen.
  const route = (/** @type {string} */ type) => () =>
    request(versionUrl("voyage", [...plan.parameters, ["depart", voyage.depart], ["format", type]]));
  // Paper is white, whatever the screen.
  const palette = () => (["light", "dark"].includes(inForce("palette")) ? "light" : "day");
  const atlas = () =>
    request(chartUrl("image.pdf", { palette: palette(), title: ends.slice(0, 200) }), { method: "POST", body: JSON.stringify(voyage) });
  const whole = button(say("Show all"), () => plan.chart.jump(plan.bounds()));
  return [actions(whole, download("GPX", "gpx", route("gpx")), download("RTZ", "rtz", route("rtz")), download(say("PDF atlas"), "pdf", atlas)), status];
}

/**
 * @param {Blob} content
 * @param {string} name
 */
function save(content, name) {
  const href = URL.createObjectURL(content);
  element("a", { href, download: name }).click();
  // The browser reads it after the click has returned.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
