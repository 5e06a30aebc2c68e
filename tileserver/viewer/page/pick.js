// What is at a place: each feature in words, with its notice boards, pictures and notes.

import { element, link, quiet } from "./dom.js";
import * as panel from "./panel.js";
import { chartUrl, fetchJson, local, look } from "./server.js";

/**
 * @typedef {object} Board
 * @property {string} image
 * @property {string} meaning
 * @property {string | null} direction
 * @property {string | number | null} [value]
 * @property {string | null} [note]
 * @property {{place: string, image: string}[]} [panels]
 */
/**
 * @typedef {object} Picked
 * @property {string} class
 * @property {string} [class_name]
 * @property {string} [cell] A notice has none.
 * @property {number} [rcid]
 * @property {string | null} [name]
 * @property {{label: string, value: string}[]} [description]
 * @property {{name: string, url: string, media_type: string, expired?: boolean}[]} [files]
 * @property {Board[]} [boards]
 */
/** @typedef {GeoJSON.Feature<GeoJSON.Geometry, Picked>} Feature */

/** Charts also carry TIFF, which few browsers show. */
const SHOWN_INLINE = ["image/png", "image/jpeg", "image/webp", "image/gif", "image/bmp"];

/**
 * @param {import("./chart.js").Chart} chart
 * @param {{lng: number, lat: number}} place
 */
export function showPick(chart, { lng, lat }) {
  const zoom = chart.zoom.toFixed(2);
  return panel.open("pick", formatPosition({ lng, lat }), async () => {
    /** @type {{features: Feature[]}} */
    const { features } = await fetchJson(chartUrl("pick", { ...look(), lon: String(lng), lat: String(lat), zoom }));
    chart.highlight([]);
    if (!features.length) return [quiet("Nothing is charted here.")];
    return features.map((feature, index) => {
      const entry = describe(feature.properties, zoom);
      entry.addEventListener("toggle", () => entry.open && chart.highlight([feature]));
      return Object.assign(entry, { name: "picked", open: index === 0 });
    });
  });
}

/**
 * A feature's heading, and the line under it.
 * @param {Picked} feature
 */
export function caption({ name, class: acronym, class_name: kind = acronym, cell }) {
  return { title: name || kind, detail: [name && name !== kind ? kind : acronym, cell].filter(Boolean).join(" · ") };
}

/** @param {{lng: number, lat: number}} place In degrees and minutes, as on a chart. */
export function formatPosition({ lng, lat }) {
  /** @type {(degrees: number, sides: string) => string} */
  const angle = (degrees, sides) => {
    const thousandths = Math.round(Math.abs(degrees) * 60_000);
    const minutes = ((thousandths % 60_000) / 1000).toFixed(3).padStart(6, "0");
    return `${Math.floor(thousandths / 60_000)}°${minutes}′${sides[Number(degrees < 0)]}`;
  };
  return `${angle(lat, "NS")} ${angle(lng, "EW")}`;
}

/**
 * @param {Picked} feature
 * @param {string} zoom
 */
function describe(feature, zoom) {
  const { cell, rcid, description = [], files = [], boards = [] } = feature;
  const { title, detail } = caption(feature);
  const terms = description.flatMap(({ label, value }) => [element("dt", {}, label), element("dd", {}, value)]);
  const explanation = cell && chartUrl("explain", { ...look(), cell, rcid: String(rcid), zoom });
  return element(
    "details",
    {},
    element("summary", {}, title, element("small", {}, detail)),
    ...boards.map(board),
    terms.length > 0 && element("dl", {}, ...terms),
    ...files.map(attachment),
    !!explanation && element("p", {}, link(explanation, "Why is it drawn like this?")),
  );
}

/** @param {Board} board */
function board({ image, meaning, direction, value, note, panels = [] }) {
  const details = [value, note, direction].filter((it) => it || it === 0).join(" · ");
  return element(
    "figure",
    { className: "board" },
    element("img", { src: local(image), alt: "" }),
    ...panels.map(({ place, image }) => element("img", { src: local(image), alt: "Panel", title: `Panel: ${place}` })),
    element("figcaption", {}, meaning, element("small", {}, details)),
  );
}

/** @param {NonNullable<Picked["files"]>[number]} file */
function attachment({ name, url, media_type: type, expired }) {
  const address = local(url);
  const caption = element("figcaption", {}, link(address, name), expired && element("span", { className: "fault" }, " expired"));
  if (SHOWN_INLINE.includes(type)) {
    return element("figure", {}, link(address, element("img", { src: address, alt: name, loading: "lazy" })), caption);
  }
  const figure = element("figure", {}, caption);
  if (type.startsWith("text/plain")) {
    // Should this fail, the link is still there.
    fetch(address)
      .then(async (response) => response.ok && figure.append(element("pre", {}, await response.text())))
      .catch(() => {});
  }
  return figure;
}
