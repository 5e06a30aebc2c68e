// What a voyage comes to: the verdict, the times, what the ship meets, and the files of it.

import { actions, button, element, fault, heading, quiet, rows, terms } from "../dom.js";
import * as format from "../format.js";
import { chartUrl, request, versionUrl } from "../server.js";
import { inForce } from "../shown.js";
import { say } from "../words.js";
import { shipInWords } from "./ship.js";

/** @typedef {import("./plan.js").Plan} Plan */
/** @typedef {import("./plan.js").Voyage} Voyage */

const VERDICTS = {
  clear: say("Clear: the charts show nothing in the way"),
  unknown: say("Not certain: check what is marked below"),
  blocked: say("Blocked: the ship does not get there"),
};

/** An end that an obstacle moves by more metres than this is not reached. */
const NEAR_ENOUGH = 200;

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
  if (plan.refusal) return [element("p", { className: "fault", role: "status" }, say("There is no voyage until the marked value is mended."))];
  if (!voyage) return [parameters.length > 0 && Object.assign(quiet(say("Planning…")), { role: "status" })];
  const findings = voyage.features.slice(1).map((feature) => {
    const { kind, verdict, name, message, eta, wait } = feature.properties;
    const waiting = wait && say("waits {time}", { time: format.duration(wait) });
    const line = format.joined(DOUBTS[verdict], KINDS[kind], whereIs(feature.properties), eta && format.clock(eta), waiting);
    const title = name ?? message.charAt(0).toUpperCase() + message.slice(1);
    return { title, lines: name ? [line, message] : [line], tone: verdict, onclick: () => chart.visit(feature, signal) };
  });
  const { tone, words } = judge(voyage);
  return [
    element("p", { className: `verdict ${tone}`, role: "status" }, words),
    terms(figures(voyage)),
    ...voyage.notes.map((note) => element("p", { className: "note" }, note)),
    ...downloads(plan, voyage),
    findings.length > 0 && heading(say("On the way")),
    findings.length > 0 && rows(findings),
  ];
}

/** @param {Voyage} voyage The server's verdict is that of the track, which may stop short of an end. */
function judge({ verdict, from, via, to }) {
  const missed = verdict !== "blocked" && [from, ...via, to].find((it) => it.obstacle && it.moved > NEAR_ENOUGH);
  if (!missed) return { tone: verdict, words: VERDICTS[verdict] };
  const words = say("Not all the way: the ship stays {distance} from {place}", { distance: format.distance(missed.moved), place: missed.name ?? "" });
  return { tone: "unknown", words };
}

/** @param {import("./plan.js").Finding} finding */
const whereIs = ({ waterway, km, distance }) => (km === null ? format.distance(distance) : `${waterway} km ${km.toFixed(1)}`);

/** @param {Voyage} voyage With what the list says of each point, for paper. */
function titled({ features: [track, ...points] }) {
  const features = points.map(({ geometry, properties: it }) => {
    const isStop = it.verdict === "blocked";
    const title = format.joined(isStop && DOUBTS.blocked, it.name, (isStop || !it.name) && it.message, it.km !== null && `km ${it.km.toFixed(1)}`, it.eta && format.clock(it.eta));
    return { type: "Feature", geometry, properties: { title, ...(isStop && { "marker-size": "large", "marker-symbol": "!", "marker-color": "#c00" }) } };
  });
  return { type: "FeatureCollection", features: [track, ...features] };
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
  const title = () => format.joined(judge(voyage).words.split(":")[0].trim(), ends, shipInWords()).slice(0, 200);
  const atlas = () => request(chartUrl("image.pdf", { palette: palette(), title: title() }), { method: "POST", body: JSON.stringify(titled(voyage)) });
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
