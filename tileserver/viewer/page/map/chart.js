// The map: the chart, what the page draws over it, and the moves of the camera.

import * as maplibre from "../../maplibre/maplibre-gl.mjs";
import { byId } from "../dom.js";
import { local } from "../server.js";
import { say } from "../words.js";
import { OVERLAYS, overlayLayers, worldLayer } from "./layers.js";
import { keepPlace, rememberPlace } from "./place.js";

/** @typedef {import("maplibre-gl").StyleSpecification} Style */
/** @typedef {[number, number, number, number]} Box West, south, east and north. */

/** MapLibre counts zoom for tiles of 512 pixels, and senc for tiles of 256. */
const ZOOM_OFFSET = 1;
/** The closest that a jump goes, in MapLibre's count. */
const CLOSEST = 16;

export class Chart {
  /** @type {Record<string, GeoJSON.Feature[]>} */
  #overlays = {};

  constructor() {
    const hint = say("Chart. Arrow keys move it, with Shift in small steps. Enter opens what is at the cross.");
    this.map = new maplibre.Map({
      container: byId("map"),
      maxZoom: 21,
      maxPitch: 0,
      // At whole zooms a raster tile is shown pixel for pixel.
      zoomSnap: 1,
      fadeDuration: 0,
      attributionControl: false,
      transformRequest: (url) => ({ url: local(url) }),
      locale: {
        "Map.Title": hint,
        "NavigationControl.ZoomIn": say("Zoom in"),
        "NavigationControl.ZoomOut": say("Zoom out"),
        "NavigationControl.ResetBearing": say("Turn north up"),
      },
    });
    byId("sight").dataset.hint = hint;
    byId("controls").append(new maplibre.NavigationControl().onAdd(this.map));
    byId("scale").append(new maplibre.ScaleControl().onAdd(this.map));
    /** Whether the address or a move has said where to look. */
    this.isPlaced = keepPlace(this.map);
  }

  /** The zoom as senc's routes take it. */
  get zoom() {
    return Math.max(0, this.map.getZoom() + ZOOM_OFFSET);
  }

  /** @param {Style} style The chart's own. */
  draw({ sources, layers, ...style }) {
    for (const name of OVERLAYS) sources[name] = { type: "geojson", data: collection(this.#overlays[name]) };
    const ground = layers.filter((it) => it.type === "background");
    const all = [...ground, worldLayer(), ...layers.filter((it) => it.type !== "background"), ...overlayLayers()];
    // Where the style would put the camera must not move it.
    this.map.setStyle({ ...style, sources, layers: all, center: undefined, zoom: undefined }, { diff: false });
    // Until the style has loaded it has no sources to give newer data to.
    this.map.once("style.load", () => OVERLAYS.forEach((name) => this.overlay(name, this.#overlays[name])));
  }

  /**
   * @param {(typeof OVERLAYS)[number]} name
   * @param {GeoJSON.Feature[]} features
   */
  overlay(name, features = []) {
    this.#overlays[name] = features.filter((feature) => feature.geometry);
    const source = /** @type {maplibre.GeoJSONSource | undefined} */ (this.map.getSource(name));
    source?.setData(collection(this.#overlays[name]));
  }

  /**
   * @param {GeoJSON.Feature[]} features
   * @param {AbortSignal} [signal] Ends it.
   */
  highlight(features, signal) {
    this.overlay("highlight", features);
    signal?.addEventListener("abort", () => this.overlay("highlight"));
  }

  /**
   * @param {GeoJSON.Feature} feature Highlighted, and brought into view. A box wins over a shape.
   * @param {AbortSignal} [signal] Ends the highlight.
   */
  visit(feature, signal) {
    this.highlight(feature.bbox ? [] : [feature], signal);
    this.jump(boundsOf([feature]));
  }

  /**
   * Shows a box in the free part of the screen. The browser's Back button returns from it.
   * @param {maplibre.LngLatBounds} bounds
   * @param {number} [crop] As for `cameraFor`.
   */
  jump(bounds, crop) {
    const camera = this.cameraFor(bounds, crop);
    if (!camera) return;
    this.map.stop();
    rememberPlace(this.map);
    const isNear = this.map.getBounds().contains(camera.center) && Math.abs(this.map.getZoom() - camera.zoom) < 4;
    // A flight from far off would draw the tiles of every zoom on its way.
    this.map.easeTo({ ...camera, animate: isNear });
  }

  /**
   * Shows a box as the first view, which has nothing to go back to.
   * @param {maplibre.LngLatBounds} bounds
   * @param {number} [crop] As for `cameraFor`.
   */
  open(bounds, crop) {
    const camera = this.cameraFor(bounds, crop);
    if (camera) this.map.easeTo({ ...camera, animate: false });
    this.isPlaced ||= !!camera;
  }

  /**
   * At a whole zoom.
   * @param {maplibre.LngLatBounds} bounds
   * @param {number} crop The part of a zoom level by which the box may overflow.
   */
  cameraFor(bounds, crop = 0) {
    if (bounds.isEmpty()) return undefined;
    const { left, top, width, height } = free();
    const [across, down] = [innerWidth - width, innerHeight - height].map((it) => it / 2 + Math.min(24, height / 8));
    const [padding, bearing] = [{ left: across, right: across, top: down, bottom: down }, this.map.getBearing()];
    this.map.setZoomSnap(0);
    const { center, zoom = 0 } = this.map.cameraForBounds(bounds, { padding, bearing, maxZoom: CLOSEST }) ?? {};
    this.map.setZoomSnap(1);
    /** @type {[number, number]} */
    const offset = [left + (width - innerWidth) / 2, top + (height - innerHeight) / 2];
    return center && { center, zoom: Math.min(CLOSEST, Math.floor(zoom + crop)), offset };
  }

  /** The place in the middle of what can be seen. The keys aim at it. */
  middle() {
    const { left, top, width, height } = free();
    return this.map.unproject([left + width / 2, top + height / 2]);
  }

  /** @param {maplibre.LngLatLike} place Whether nothing covers it. */
  shows(place) {
    const [{ x, y }, { left, top, right, bottom }] = [this.map.project(place), free()];
    return left <= x && x <= right && top <= y && y <= bottom;
  }

  /** @param {maplibre.LngLat} place Moved out from under the panel, if that covers it. */
  uncover(place) {
    const [{ x, y }, { left, top, right, bottom }] = [this.map.project(place), byId("panel").getBoundingClientRect()];
    if (x < left || x > right + 16 || y < top - 16 || y > bottom) return;
    const room = free();
    this.map.panBy(room.left >= right ? [x - right - Math.min(160, room.width / 2), 0] : [0, y - (room.top + room.bottom) / 2]);
  }
}

/** The part of the screen in which the chart can be seen. */
const free = () => byId("free").getBoundingClientRect();

/** @param {GeoJSON.Feature[]} features */
export function boundsOf(features) {
  const bounds = new maplibre.LngLatBounds();
  for (const { bbox, geometry } of features) {
    const corners = bbox ? [bbox.slice(0, 2), [bbox[2] + (bbox[2] < bbox[0] ? 360 : 0), bbox[3]]] : positions(geometry);
    for (const [lon, lat] of corners) bounds.extend([lon, lat]);
  }
  return bounds;
}

/**
 * @param {any} part A geometry, or coordinates nested to any depth.
 * @returns {number[][]}
 */
function positions(part) {
  if (!Array.isArray(part)) return part ? positions(part.coordinates ?? part.geometries) : [];
  return typeof part[0] === "number" ? [part] : part.flatMap(positions);
}

/** @type {(features?: GeoJSON.Feature[]) => GeoJSON.FeatureCollection} */
const collection = (features = []) => ({ type: "FeatureCollection", features });
