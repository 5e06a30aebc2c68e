// The map: the chart as raster or vector tiles, and a highlight on top.

import * as maplibre from "../maplibre/maplibre-gl.mjs";
import * as panel from "./panel.js";
import { chartUrl, fetchJson, local, lookPath } from "./server.js";
import * as state from "./state.js";

/** @typedef {import("maplibre-gl").StyleSpecification} Style */
/** @typedef {[number, number, number, number]} Box West, south, east and north. */

/** MapLibre counts zoom for tiles of 512 pixels, and senc for tiles of 256. */
const ZOOM_OFFSET = 1;

export class Chart {
  /** @type {GeoJSON.FeatureCollection} */
  #highlighted = { type: "FeatureCollection", features: [] };
  #turn = 0;
  #placed = location.hash.length > 1;

  /** @param {HTMLElement} container */
  constructor(container) {
    this.map = new maplibre.Map({
      container,
      hash: true,
      maxZoom: 21,
      maxPitch: 0,
      // At whole zooms a raster tile is shown pixel for pixel.
      zoomSnap: 1,
      fadeDuration: 0,
      attributionControl: false,
      transformRequest: (url) => ({ url: local(url) }),
    });
    this.map.addControl(new maplibre.NavigationControl(), "bottom-right");
    this.map.addControl(new maplibre.ScaleControl(), "bottom-left");
  }

  /** The zoom as senc's routes take it. */
  get zoom() {
    return Math.max(0, this.map.getZoom() + ZOOM_OFFSET);
  }

  /** Draws what is chosen. If the server refuses a choice this throws, and the old chart stays. */
  async refresh() {
    const turn = ++this.#turn;
    const tiles = await fetchJson(chartUrl(`tiles/${lookPath()}.json`));
    /** @type {Style} */
    const style =
      state.get("tiles") === "vector" ? await fetchJson(chartUrl(`styles/${lookPath()}.json`)) : rasterStyle(tiles);
    if (turn !== this.#turn) return;
    if (!this.#placed && tiles.bounds) {
      this.map.fitBounds(tiles.bounds, { padding: 8, animate: false, maxZoom: 16 });
      this.map.setZoom(Math.floor(this.map.getZoom()));
    }
    this.#placed = true;
    style.sources.highlight = { type: "geojson", data: this.#highlighted };
    style.layers.push(...highlightLayers());
    // Where the style would put the camera must not move it.
    this.map.setStyle({ ...style, center: undefined, zoom: undefined }, { diff: false });
    if (!tiles.bounds) throw new Error("This store has no charts yet. Add some with senc compile.");
  }

  /** @param {GeoJSON.Feature[]} features */
  highlight(features) {
    this.#highlighted.features = features.filter((feature) => feature.geometry);
    const source = /** @type {maplibre.GeoJSONSource | undefined} */ (this.map.getSource("highlight"));
    source?.setData(this.#highlighted);
  }

  /** @param {GeoJSON.Feature} feature Highlighted, and brought into view. */
  visit(feature) {
    this.highlight([feature]);
    if (!feature.geometry || !("coordinates" in feature.geometry)) return;
    const bounds = new maplibre.LngLatBounds();
    for (const [lon, lat] of positions(feature.geometry.coordinates)) bounds.extend([lon, lat]);
    this.fit(bounds);
  }

  /** @param {maplibre.LngLat} place Moved out from under the panel, if that covers it. */
  uncover(place) {
    const { left, bottom } = panel.cover();
    const free = this.map.getContainer().clientHeight - bottom;
    const { x, y } = this.map.project(place);
    const across = x < left ? x - left - 80 : 0;
    const down = y > free - 20 ? y - (free + 60) / 2 : 0;
    if (across || down) this.map.panBy([across, down]);
  }

  /** @param {Box | maplibre.LngLatBounds} bounds Shown in what the panel leaves free. */
  fit(bounds) {
    const { left, bottom } = panel.cover();
    const padding = { top: 72, right: 24, left: left + 24, bottom: bottom + 24 };
    const camera = this.map.cameraForBounds(bounds, { padding, maxZoom: 15 });
    if (camera) this.map.flyTo({ ...camera, maxDuration: 1500 });
  }
}

/**
 * @param {any[]} coordinates Nested to any depth.
 * @returns {number[][]}
 */
function positions(coordinates) {
  return typeof coordinates[0] === "number" ? [coordinates] : coordinates.flatMap(positions);
}

/**
 * @param {{tiles: string[], maxzoom: number}} tilejson
 * @returns {Style}
 */
function rasterStyle({ tiles, maxzoom }) {
  const ratio = Math.min(3, Math.ceil(devicePixelRatio));
  const sharp = tiles.map((template) => template.replace("{y}", ratio > 1 ? `{y}@${ratio}x` : "{y}"));
  return {
    version: 8,
    sources: { chart: { type: "raster", tiles: sharp, tileSize: 256, maxzoom } },
    layers: [{ id: "chart", type: "raster", source: "chart", paint: { "raster-fade-duration": 0 } }],
  };
}

/** @returns {import("maplibre-gl").LayerSpecification[]} */
function highlightLayers() {
  // Orange is the colour that S-52 keeps for what the mariner adds.
  const colour = state.get("palette") === "night" ? "#7a4010" : "#eb7d36";
  return [
    { id: "highlight-line", type: "line", source: "highlight", paint: { "line-color": colour, "line-width": 3 } },
    {
      id: "highlight-point",
      type: "circle",
      source: "highlight",
      filter: ["==", ["geometry-type"], "Point"],
      paint: { "circle-radius": 14, "circle-opacity": 0, "circle-stroke-color": colour, "circle-stroke-width": 3 },
    },
  ];
}
