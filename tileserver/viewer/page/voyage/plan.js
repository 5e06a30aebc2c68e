// The voyage that the choices ask for: getting it from the server, and its track on the chart.

import * as maplibre from "../../maplibre/maplibre-gl.mjs";
import { element } from "../dom.js";
import { boundsOf } from "../map/chart.js";
import { Problem, fetchJson, versionUrl } from "../server.js";
import { onShown, shown } from "../shown.js";
import * as state from "../state.js";
import { placeAt, positionOf, setPlace } from "./places.js";

/**
 * @typedef {object} Finding
 * @property {string} kind
 * @property {string} verdict
 * @property {string | null} name
 * @property {string} message
 * @property {string | null} waterway
 * @property {number | null} km
 * @property {number} distance
 * @property {string} [eta]
 * @property {number} [wait]
 */
/** @typedef {{name: string | null, position: number[], moved: number, obstacle: string | null}} Spot */
/**
 * @typedef {object} Voyage
 * @property {"clear" | "unknown" | "blocked"} verdict
 * @property {number} distance
 * @property {number} duration
 * @property {string} depart
 * @property {string | null} arrival
 * @property {number | null} least_depth
 * @property {number | null} least_clearance
 * @property {Spot} from
 * @property {Spot} to
 * @property {Spot[]} via
 * @property {string[]} notes
 * @property {GeoJSON.Feature<GeoJSON.Geometry, Finding>[]} features The track, and then points.
 */

/** The choices that are only a voyage's. */
export const WISHES = ["from", "via", "to", "avoid", "speed", "depart", "lock_time"];
/** Without one of these, the track would be for another ship or another day. */
const VITAL = ["length", "beam", "draught", "air_draught", "water_level", "clearance_level"];
/** The settings that bear on it. Colours do not, and must not make it wait. */
const SETTINGS = [...VITAL, "target_groups", "date", "time", "prefer", "profile", "locale", "language"];

export class Plan extends EventTarget {
  /** @type {Voyage | undefined} */
  voyage;
  /** @type {Problem | undefined} */
  problem;
  /** What was last asked. It is empty while an end is missing. @type {string[][]} */
  parameters = [];
  /** The name of a vital setting that the server refuses, if both ends are there. */
  refusal = "";
  #asked = "";
  #round = 0;
  #request = new AbortController();
  /** @type {maplibre.Marker[]} */
  #markers = [];

  /** @param {import("../map/chart.js").Chart} chart */
  constructor(chart) {
    super();
    this.chart = chart;
    /** The ends that the map has been moved for. An address with a place says where to look. */
    this.fitted = chart.isPlaced ? ends() : "";
    /** The ends that the page opened with. Back should leave the page from them. */
    this.opened = ends();
    state.onChange(() => this.#update());
    onShown(() => this.#update());
  }

  async #update() {
    const wishes = WISHES.flatMap((name) => state.getAll(name).map((value) => [name, value]));
    // A setting counts from the moment it is typed, so that no track stands for another ship.
    const taken = SETTINGS.filter((name) => state.get(name) && !shown.settings[name]?.refusal);
    const hasEnds = shown.template && state.get("from") && state.get("to");
    this.refusal = (hasEnds && VITAL.find((name) => shown.settings[name].refusal)) || "";
    const isWhole = hasEnds && !this.refusal;
    this.parameters = isWhole ? [...wishes, ...taken.map((name) => [name, state.get(name)])] : [];
    const asked = JSON.stringify([wishes, this.parameters, shown.version, this.refusal]);
    const retries = this.problem?.passes && this.#round !== shown.round;
    if (asked === this.#asked && !retries) return;
    [this.#asked, this.#round] = [asked, shown.round];
    this.#request.abort();
    const { signal } = (this.#request = new AbortController());
    this.#show(undefined);
    if (!isWhole) return;
    const answer = await fetchJson(versionUrl("voyage", this.parameters), { signal }).catch((problem) => problem);
    if (!signal.aborted) this.#show(answer);
  }

  /** @param {Voyage | Problem | undefined} answer */
  #show(answer) {
    [this.voyage, this.problem] = answer instanceof Problem ? [undefined, answer] : [answer, undefined];
    this.chart.overlay("voyage", this.voyage?.features);
    this.#mark();
    this.dispatchEvent(new Event("change"));
    if (!this.voyage || this.fitted === ends()) return;
    this.fitted = ends();
    const bounds = this.bounds();
    // Whoever clicked both ends has the view that they want.
    const wasClicked = [state.get("from"), state.get("to")].every((it) => /^[-\d.,]+$/.test(it));
    const isInView = this.chart.shows(bounds.getNorthWest()) && this.chart.shows(bounds.getSouthEast());
    if (ends() === this.opened) this.chart.open(bounds);
    else if (!wasClicked || !isInView) this.chart.jump(bounds);
    this.opened = "";
  }

  /** Of the track and its ends, which a ship that is stopped does not reach. */
  bounds() {
    const bounds = boundsOf(this.voyage?.features ?? []);
    for (const marker of this.#markers) bounds.extend(marker.getLngLat());
    return bounds;
  }

  #mark() {
    for (const marker of this.#markers) marker.remove();
    const { from, via = [], to } = this.voyage ?? {};
    const spots = { from: [from], via, to: [to], avoid: [] };
    this.#markers = /** @type {const} */ (["from", "via", "to", "avoid"]).flatMap((role) =>
      state.getAll(role).flatMap((place, index) => {
        const position = /** @type {[number, number] | undefined} */ (spots[role][index]?.position) ?? positionOf(place);
        if (!position) return [];
        const label = { from: "A", via: String(index + 1), to: "B", avoid: "×" }[role];
        const node = element("div", { className: "end", role: "img", ariaLabel: label, tabIndex: -1 }, label);
        const marker = new maplibre.Marker({ element: node, draggable: true }).setLngLat(position).addTo(this.chart.map);
        marker.on("dragend", () => {
          setPlace(role, index, placeAt(marker.getLngLat().wrap().toArray()));
          this.fitted = ends();
        });
        return [marker];
      }),
    );
  }
}

const ends = () => JSON.stringify([state.get("from"), state.get("to")]);
