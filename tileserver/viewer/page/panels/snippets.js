// The present view as a URL or as code, ready to paste into another program.

import { button, element, press, quiet, switcher } from "../dom.js";
import * as panel from "../panel.js";
import { url, versionUrl } from "../server.js";
import { inForce, isPinned, onShown, shown } from "../shown.js";
import * as state from "../state.js";
import { say } from "../words.js";

/** @typedef {{lon: number, lat: number, zoom: number, bearing: number, size: string}} View */

/**
 * A URL with the settings. It follows the store, unless a version was chosen.
 * @param {string} path With `{look}` for the colour table and the category, unless they go in the query.
 * @param {Record<string, string>} parameters
 */
function address(path, parameters = {}) {
  const { palette, category, ...rest } = shown.parameters;
  const own = path.includes("{look}") ? rest : shown.parameters;
  return (isPinned() ? versionUrl : url)(path.replace("{look}", `${palette}/${category}`), { ...own, ...parameters });
}

/** @type {(view: View) => Record<string, string>} */
const camera = ({ lon, lat, zoom, bearing }) => ({ center: `${lon},${lat}`, zoom: String(zoom), ...(bearing ? { bearing: String(bearing) } : {}) });
const tiles = () => address("tiles/{look}/{z}/{x}/{y}.png");
const style = () => address("styles/{look}.json");
const forPage = (/** @type {string} */ library) => say("For a page with {library} and a {element}", { library, element: '<div id="map">' });
const quoted = JSON.stringify;

/** @type {Record<string, (view: View) => [hint: string, text: string][]>} */
const CLIENTS = {
  URL: (view) => [
    [say("This page"), location.href],
    [say("Raster tiles"), tiles()],
    [say("MapLibre style"), style()],
    [say("This view as an image"), address("image.png", { ...camera(view), size: view.size })],
    [say("This view on paper"), address("image.pdf", camera(view))],
  ],
  Leaflet: ({ lon, lat, zoom, bearing }) => [
    [
      forPage("Leaflet") + (bearing ? `. ${say("Leaflet cannot turn a map, so north is up.")}` : ""),
      `const map = L.map("map").setView([${lat}, ${lon}], ${Math.round(zoom)});
L.tileLayer(${quoted(tiles().replace("{y}", "{y}{r}"))}, {
  maxZoom: 22,
  attribution: "Not for navigation",
}).addTo(map);`,
    ],
  ],
  OpenLayers: ({ lon, lat, zoom, bearing }) => [
    [
      forPage("OpenLayers"),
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
    zoom: ${zoom},${bearing ? `\n    rotation: ${((-bearing * Math.PI) / 180).toFixed(4)},` : ""}
  }),
});`,
    ],
  ],
  MapLibre: ({ lon, lat, zoom, bearing }) => {
    const raster = `{
    version: 8,
    sources: { chart: {
      type: "raster",
      url: ${quoted(address("tiles/{look}.json"))},
      tileSize: 256,
    } },
    layers: [{ id: "chart", type: "raster", source: "chart" }],
  }`;
    return [
      [
        forPage("MapLibre GL JS"),
        `const map = new maplibregl.Map({
  container: "map",
  style: ${inForce("tiles") === "vector" ? quoted(style()) : raster},
  center: [${lon}, ${lat}],
  zoom: ${Number((zoom - 1).toFixed(2))},${bearing ? `\n  bearing: ${bearing},` : ""}
});`,
      ],
    ];
  },
  QGIS: () => [
    ["XYZ Tiles: URL", tiles()],
    ["WMS/WMTS: URL", address("wms")],
    ["Vector Tiles: Style URL", style()],
    ["Vector Tiles: Source URL", address("tiles/{look}/{z}/{x}/{y}.mvt", { tile_size: "512" })],
  ],
};

let client = "URL";

/** @param {import("../map/chart.js").Chart} chart */
export function showSnippets(chart) {
  const content = element("div");
  const labels = Object.fromEntries(Object.keys(CLIENTS).map((name) => [name, name]));
  const tabs = switcher(say("Program"), labels, (name) => {
    client = name;
    update();
  });
  let last = "";
  const update = () => {
    const snippets = CLIENTS[client](viewOf(chart));
    press(tabs, client);
    // Building the same again would take the focus and the selection.
    if (String(snippets) !== last) content.replaceChildren(...snippets.flatMap(copyable));
    last = String(snippets);
  };
  panel.open("snippets", say("Use this view"), (signal) => {
    signal.addEventListener("abort", chart.map.on("moveend", update).unsubscribe);
    onShown(update, signal);
    update();
    return [tabs, state.get("key") && quiet(say("These hold your key.")), content];
  });
}

/** @type {(chart: import("../map/chart.js").Chart) => View} */
function viewOf({ map, zoom }) {
  const { lng, lat } = map.getCenter().wrap();
  const { clientWidth, clientHeight } = map.getContainer();
  return {
    lon: Number(lng.toFixed(5)),
    lat: Number(lat.toFixed(5)),
    zoom: Number(zoom.toFixed(2)),
    bearing: Number(((map.getBearing() + 360) % 360).toFixed(1)),
    size: `${clientWidth}x${clientHeight}`,
  };
}

/** @param {[string, string]} snippet */
function copyable([hint, text]) {
  const code = element("pre", {}, text);
  const copy = button(say("Copy"), async () => {
    getSelection()?.selectAllChildren(code);
    // Over plain HTTP a browser gives no clipboard, and the user copies the selection.
    const copied = await navigator.clipboard?.writeText(text).then(() => true, () => false);
    copy.textContent = copied ? say("Copied") : say("Selected");
  });
  return [element("div", { className: "actions snippet" }, element("span", {}, hint), copy), code];
}
