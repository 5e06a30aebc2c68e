// The present view as a URL or as code, ready to paste into another program.

import { element, quiet, switcher } from "./dom.js";
import * as panel from "./panel.js";
import { chartUrl, look, lookPath } from "./server.js";
import * as state from "./state.js";

/** @typedef {{lon: number, lat: number, zoom: number, size: string}} View */

const tiles = () => chartUrl(`tiles/${lookPath()}/{z}/{x}/{y}.png`);
const style = () => chartUrl(`styles/${lookPath()}.json`);
const vector = () => state.get("tiles") === "vector";
const quoted = JSON.stringify;

/** @type {Record<string, (view: View) => [hint: string, text: string][]>} */
const CLIENTS = {
  URL: ({ lon, lat, zoom, size }) => [
    ["This page", location.href],
    ["Raster tiles", tiles()],
    ["MapLibre style", style()],
    ["This view as an image", chartUrl("image.png", { ...look(), center: `${lon},${lat}`, zoom: String(zoom), size })],
  ],
  Leaflet: ({ lon, lat, zoom }) => [
    [
      'For a page with Leaflet and a <div id="map">',
      `const map = L.map("map").setView([${lat}, ${lon}], ${Math.round(zoom)});
L.tileLayer(${quoted(tiles().replace("{y}", "{y}{r}"))}, {
  maxZoom: 22,
  attribution: "Not for navigation",
}).addTo(map);`,
    ],
  ],
  OpenLayers: ({ lon, lat, zoom }) => [
    [
      'For a page with OpenLayers and a <div id="map">',
      `const map = new ol.Map({
  target: "map",
  layers: [new ol.layer.Tile({
    source: new ol.source.XYZ({
      url: ${quoted(tiles())},
      attributions: "Not for navigation",
    }),
  })],
  view: new ol.View({
    center: ol.proj.fromLonLat([${lon}, ${lat}]),
    zoom: ${zoom},
  }),
});`,
    ],
  ],
  MapLibre: ({ lon, lat, zoom }) => {
    const raster = `{
    version: 8,
    sources: { chart: {
      type: "raster",
      url: ${quoted(chartUrl(`tiles/${lookPath()}.json`))},
      tileSize: 256,
    } },
    layers: [{ id: "chart", type: "raster", source: "chart" }],
  }`;
    return [
      [
        'For a page with MapLibre GL JS and a <div id="map">',
        `const map = new maplibregl.Map({
  container: "map",
  style: ${vector() ? quoted(style()) : raster},
  center: [${lon}, ${lat}],
  zoom: ${Number((zoom - 1).toFixed(2))},
});`,
      ],
    ];
  },
  QGIS: () => [
    ["XYZ Tiles: URL", tiles()],
    ["WMS/WMTS: URL", chartUrl("wms")],
    ["Vector Tiles: Style URL", style()],
    ["Vector Tiles: Source URL", chartUrl(`tiles/${lookPath()}/{z}/{x}/{y}.mvt`, { tile_size: "512" })],
  ],
};

let client = "URL";

/** @param {import("./chart.js").Chart} chart */
export function showSnippets(chart) {
  const { lng, lat } = chart.map.getCenter().wrap();
  const { clientWidth, clientHeight } = chart.map.getContainer();
  const view = {
    lon: Number(lng.toFixed(5)),
    lat: Number(lat.toFixed(5)),
    zoom: Number(chart.zoom.toFixed(2)),
    size: `${clientWidth}x${clientHeight}`,
  };
  const labels = Object.fromEntries(Object.keys(CLIENTS).map((name) => [name, name]));
  const tabs = switcher("client", labels, client, (name) => {
    client = name;
    showSnippets(chart);
  });
  const warning = state.get("key") ? [quiet("These hold your key.")] : [];
  return panel.open("snippets", "Use this view", () => [tabs, ...warning, ...CLIENTS[client](view).flatMap(copyable)]);
}

/** @param {[string, string]} snippet */
function copyable([hint, text]) {
  const code = element("pre", {}, text);
  const copy = element("button", {}, "Copy");
  copy.onclick = async () => {
    getSelection()?.selectAllChildren(code);
    // Over plain HTTP a browser gives no clipboard, and the user copies the selection.
    const copied = await navigator.clipboard?.writeText(text).then(() => true, () => false);
    copy.textContent = copied ? "Copied" : "Selected";
  };
  return [element("div", { className: "actions snippet" }, element("span", {}, hint), copy), code];
}
