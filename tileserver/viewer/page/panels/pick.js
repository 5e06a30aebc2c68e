// What is at a place: each feature in words, with its notice boards, pictures and notes.

import { actions, button, element, fault, folded, link, quiet, terms } from "../dom.js";
import * as format from "../format.js";
import * as panel from "../panel.js";
import { chartUrl, fetchJson, local, request } from "../server.js";
import { inForce, shown } from "../shown.js";
import { chooseEnd, placeAt, placeOf } from "../voyage/places.js";
import { say } from "../words.js";

/** @typedef {import("../map/chart.js").Chart} Chart */
/** @typedef {{label: string, value: string, minor?: boolean}} Fact */
/** @typedef {{picture: string, meaning: string, value: string | null, note: string | null}} Board */
/** @typedef {{name: string, url: string, media_type: string, expired?: boolean}} Attachment */
/**
 * @typedef {object} Picked
 * @property {string} class
 * @property {string} class_name
 * @property {string} name
 * @property {string} title
 * @property {string[]} summary
 * @property {string} [cell] A notice has none.
 * @property {number} [rcid]
 * @property {Fact[]} description
 * @property {Attachment[]} files
 * @property {{role: string, description: Fact[]}[]} related
 * @property {Board[]} [boards]
 */
/** @typedef {GeoJSON.Feature<GeoJSON.Geometry, Picked>} Feature */

/** Charts also carry TIFF, which few browsers show. */
const SHOWN_INLINE = ["image/png", "image/jpeg", "image/webp", "image/gif", "image/bmp"];
/** What a search finds is there at this zoom, whatever its minimum scale. */
const ZOOM_OF_FOUND = 17;
/** A note of more lines is folded. */
const MOST_LINES = 6;

/**
 * @param {Chart} chart
 * @param {import("maplibre-gl").LngLat} place
 */
export function showPick(chart, place) {
  // Between two zooms, the tiles of one are scaled.
  const zoom = (inForce("tiles") === "vector" ? Math.floor : Math.round)(chart.zoom);
  const { lng, lat } = place.wrap();
  show(chart, [lng, lat], zoom, placeAt([lng, lat]), () => 0);
  chart.uncover(place);
}

/**
 * @param {Chart} chart
 * @param {import("../finder.js").Found} found It comes first.
 */
export function showFound(chart, found) {
  const { cell, rcid, name } = found.properties;
  /** @param {Picked} it */
  const likeness = (it) => (it.cell === cell && it.rcid === rcid ? 2 : Number(it.name === name));
  show(chart, found.geometry.coordinates, ZOOM_OF_FOUND, placeOf(found), likeness);
}

/**
 * @param {Chart} chart
 * @param {number[]} position
 * @param {number} zoom
 * @param {string} place The same for a voyage.
 * @param {(feature: Picked) => number} likeness The greatest comes first.
 */
function show(chart, [lng, lat], zoom, place, likeness) {
  const address = () => chartUrl("pick", { lon: String(lng), lat: String(lat), zoom: String(zoom) });
  /** @param {AbortSignal} signal */
  const build = async (signal) => {
    /** @type {{features: Feature[]}} */
    const { features } = await fetchJson(address());
    if (!features.length) return [quiet(say("Nothing is charted here."))];
    features.sort((a, b) => likeness(b.properties) - likeness(a.properties));
    const entries = distinct(features).map((feature, index) => {
      const entry = describe(feature.properties, zoom);
      entry.addEventListener("toggle", () => entry.open && !signal.aborted && chart.highlight([feature]));
      return Object.assign(entry, { name: "picked", open: index === 0 });
    });
    const ends = [button(say("Voyage from here"), () => chooseEnd("from", place)), button(say("Voyage to here"), () => chooseEnd("to", place))];
    return [entries[0], actions(...ends), ...entries.slice(1)];
  };
  panel.open("pick", format.position({ lng, lat }), (signal) => {
    chart.highlight([], signal);
    return [panel.following(signal, () => [address(), shown.feeds], () => build(signal)).node];
  });
}

/** @param {Feature[]} features Pieces of one thing that say the same are listed once. */
function distinct(features) {
  const said = features.map(({ properties: it }) => JSON.stringify([it.class, it.title, it.description.filter((it) => !it.minor)]));
  return features.filter((_, index) => said.indexOf(said[index]) === index);
}

/**
 * @param {Picked} feature
 * @param {number} zoom
 */
function describe(feature, zoom) {
  const { title, class_name: kind, summary, cell, rcid, description, files, related, boards = [] } = feature;
  const schedules = related.filter((it) => it.role === "schedule").map((it) => terms(it.description.filter((it) => !it.minor)));
  const record = cell && [{ label: say("Record"), value: format.joined(feature.class, cell, rcid) }];
  const why = cell && link(chartUrl("explain", { cell, rcid: String(rcid), zoom: String(zoom) }), say("Why is it drawn like this?"));
  const line = format.joined(kind !== title && kind, ...summary, boards[0]?.note ?? boards[0]?.value);
  return element(
    "details",
    {},
    element("summary", {}, title, !!line && element("small", {}, line)),
    ...boards.map(board),
    terms(description.filter((it) => !it.minor)),
    ...files.map(attachment),
    schedules.length > 0 && folded(say("Operating hours"), ...schedules),
    record && folded(say("Source"), terms([...description.filter((it) => it.minor), ...record]), element("p", {}, why)),
  );
}

/** @param {Board} board */
function board({ picture, meaning, value, note }) {
  const image = element("img", { src: picture, alt: format.joined(meaning, value) });
  return element("figure", { className: "board" }, image, !!note && element("figcaption", {}, note));
}

/** @param {Attachment} file */
function attachment({ name, url, media_type: type, expired }) {
  const address = local(url);
  const caption = element("figcaption", {}, link(address, name), expired && element("span", { className: "fault" }, ` ${say("expired")}`));
  if (SHOWN_INLINE.includes(type)) {
    return element("figure", {}, link(address, element("img", { src: address, alt: name, loading: "lazy" })), caption);
  }
  const figure = element("figure", {}, caption);
  if (type.startsWith("text/plain")) note(address).then((node) => caption.before(node));
  return figure;
}

/** @param {string} address Of a text. */
async function note(address) {
  try {
    const text = (await (await request(address)).text()).trim();
    const lines = text.split("\n").reduce((sum, line) => sum + Math.ceil((line.length + 1) / 45), 0);
    const whole = element("pre", {}, text);
    return lines > MOST_LINES ? folded(say("Read the attached text"), whole) : whole;
  } catch (error) {
    return fault(error);
  }
}
