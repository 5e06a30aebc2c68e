// Where the charts are: the map opens on one, and from far off each has a marker on the world.

import * as maplibre from "../../maplibre/maplibre-gl.mjs";
import topology from "../../world/feature.js";
import { byId, element } from "../dom.js";
import { iconButton } from "../icons.js";
import { tell } from "../messages.js";
import { fetchJson, url, versionUrl } from "../server.js";
import { onShown, shown } from "../shown.js";
import { say } from "../words.js";
import { boundsOf } from "./chart.js";

/** @typedef {{names: string[], cells: number, inland: boolean, issued: string | null}} Properties */
/** @typedef {GeoJSON.Feature<GeoJSON.Point, Properties>} Area */

/** The first view had better fill the screen than show its area whole. In zoom levels. */
const CROP = 0.7;
/** An area gets a marker while it is smaller than this many pixels. */
const SPECK = 100;
/** Markers that are closer than this, across and down, become one. */
const MARKER_ROOM = [170, 40];

export class Areas {
  /** The largest first. @type {Area[]} */
  all = [];
  /** Resolves once `all` is that of the version on the screen. */
  loaded = Promise.resolve();
  /** @type {maplibre.Marker[]} */
  #markers = [];
  #version = "";

  /** @param {import("./chart.js").Chart} chart */
  constructor(chart) {
    this.chart = chart;
    const home = iconButton("home", say("Home"), () => chart.jump(boundsOf(this.all.slice(0, 1)), CROP));
    byId("controls").prepend(element("div", { className: "maplibregl-ctrl maplibregl-ctrl-group" }, home));
    onShown(() => {
      const version = `${shown.version} ${shown.round}`;
      if (version !== this.#version) this.loaded = this.#load((this.#version = version));
    });
    chart.map.on("zoomend", () => this.#mark());
    world().then((land) => chart.overlay("world", land));
  }

  /** @param {Area[]} areas */
  visit(areas) {
    this.chart.jump(boundsOf(areas));
  }

  /** @param {string} version */
  async #load(version) {
    const { features } = await fetchJson(versionUrl("areas"));
    if (version !== this.#version) return;
    this.all = features;
    tell("empty", !features.length && { text: say("This store has no charts yet. Add some with senc compile.") });
    if (!this.chart.isPlaced) this.chart.open(boundsOf(features.slice(0, 1)), CROP);
    this.chart.overlay("areas", features.map(outline));
    this.#mark();
  }

  #mark() {
    const { map } = this.chart;
    /** @type {{at: maplibre.Point, areas: Area[]}[]} */
    const groups = [];
    for (const area of this.all) {
      const bounds = boundsOf([area]);
      if (map.project(bounds.getNorthWest()).dist(map.project(bounds.getSouthEast())) > SPECK || map.getZoom() > 8) continue;
      const at = map.project(middle(area));
      const near = groups.find((it) => Math.abs(it.at.x - at.x) < MARKER_ROOM[0] && Math.abs(it.at.y - at.y) < MARKER_ROOM[1]);
      if (near) near.areas.push(area);
      else groups.push({ at, areas: [area] });
    }
    for (const marker of this.#markers) marker.remove();
    this.#markers = groups.map(({ areas }) => {
      const [name, more] = [areas[0].properties.names[0], areas.length > 1 ? ` +${areas.length - 1}` : ""];
      const onclick = () => this.visit(areas);
      const node = element("button", { className: "area card", ariaLabel: name + more, onclick }, element("span", {}, name), more);
      // The list of charts is the way for the keys. Here the focus could go off the screen.
      node.tabIndex = -1;
      return new maplibre.Marker({ element: node, anchor: "bottom", offset: [0, -8] }).setLngLat(middle(areas[0])).addTo(map);
    });
  }
}

/** @param {Area} area */
const middle = ({ geometry }) => /** @type {[number, number]} */ (geometry.coordinates);

/** @type {(area: Area) => GeoJSON.Feature} */
function outline({ bbox: [west, south, east, north] = [0, 0, 0, 0] }) {
  const coordinates = [[west, south], [east, south], [east, north], [west, north], [west, south]];
  return { type: "Feature", properties: {}, geometry: { type: "LineString", coordinates } };
}

/** The continents, from Natural Earth. */
async function world() {
  const atlas = await fetchJson(url("viewer/world/land-110m.json"));
  const { features } = /** @type {GeoJSON.FeatureCollection<GeoJSON.MultiPolygon>} */ (
    /** @type {unknown} */ (topology(atlas, atlas.objects.land))
  );
  // Its rings are on a sphere. On a flat map they must run on past 180°, and round the pole.
  for (const ring of features.flatMap((it) => it.geometry.coordinates.flat())) {
    ring.forEach((point, index) => (point[0] -= 360 * Math.round((point[0] - (ring[index - 1] ?? point)[0]) / 360)));
    const [first, last] = [ring[0], ring[ring.length - 1]];
    if (Math.abs(first[0] - last[0]) > 180) ring.push([last[0], -90], [first[0], -90], first);
  }
  return features;
}
