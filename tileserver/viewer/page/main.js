// Starts the viewer and ties its parts together.

import { Chart } from "./chart.js";
import { byId, messageOf, press, switcher } from "./dom.js";
import { showOverscale } from "./overscale.js";
import * as panel from "./panel.js";
import { formatPosition, showPick } from "./pick.js";
import { bindSearch } from "./search.js";
import { fetchJson, url } from "./server.js";
import { blame, showSettings } from "./settings.js";
import { showSnippets } from "./snippets.js";
import * as state from "./state.js";
import { showVersions } from "./versions.js";

const SWITCHES = {
  palette: { day: "Day", dusk: "Dusk", night: "Night", light: "Light", dark: "Dark" },
  category: { base: "Base", standard: "Standard", all: "All" },
  tiles: { raster: "Raster", vector: "Vector" },
};

/** @param {unknown} error Nothing takes the notice away. */
function notify(error) {
  Object.assign(byId("notice"), { hidden: !error, textContent: error ? messageOf(error) : "" });
}

function addSwitches() {
  for (const [name, labels] of Object.entries(SWITCHES)) {
    const group = switcher(name, labels, state.get(name), (value) => state.set({ [name]: value }));
    state.onChange(() => press(group, state.get(name)));
    byId("switches").append(group);
  }
}

/** @param {Chart} chart */
async function redraw(chart) {
  document.documentElement.dataset.palette = state.get("palette");
  if (panel.shows("snippets")) showSnippets(chart);
  const error = await chart.refresh().catch((error) => error);
  notify(blame(error) ? null : error);
  if (!error) await showOverscale(chart);
}

/**
 * @param {Chart} chart
 * @param {import("maplibre-gl").LngLat} place
 */
function showPosition(chart, place) {
  const version = state.get("version") && ` · version ${state.get("version")}`;
  byId("position").textContent = `${formatPosition(place.wrap())} · zoom ${chart.zoom.toFixed(1)}${version}`;
}

async function start() {
  const { settings, defaults, shown } = await fetchJson(url("viewer/settings.json"));
  state.adoptDefaults(defaults);
  // What the server has feeds for shows, unless the address says otherwise.
  for (const name of shown) if (!state.get(name)) state.set({ [name]: "on" });
  const chart = new Chart(byId("map"));
  const { map } = chart;

  addSwitches();
  bindSearch(chart);
  panel.bind("settings", () => showSettings(settings));
  panel.bind("versions", () => showVersions(chart));
  panel.bind("snippets", () => showSnippets(chart));
  panel.onClose(() => chart.highlight([]));
  state.onChange(() => redraw(chart));

  map.on("click", async ({ lngLat }) => {
    await showPick(chart, lngLat.wrap());
    if (panel.shows("pick")) chart.uncover(lngLat);
  });
  map.on("mousemove", ({ lngLat }) => showPosition(chart, lngLat));
  map.on("styledata", () => showPosition(chart, map.getCenter()));
  map.on("movestart", () => notify(null));
  map.on("moveend", () => {
    showPosition(chart, map.getCenter());
    // A refused setting has been reported already.
    showOverscale(chart).catch(() => (byId("overscale").textContent = ""));
    if (panel.shows("snippets")) showSnippets(chart);
  });
  map.on("error", ({ error }) => notify(error));
  await redraw(chart);
  return chart;
}

addEventListener("unhandledrejection", ({ reason }) => notify(reason));

/** For scripts that drive the page. It is absent if the viewer could not start. */
export const chart = await start().catch(notify);
