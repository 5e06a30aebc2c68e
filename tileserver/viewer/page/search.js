// Finding named features and kilometre marks as the user types.

import { byId, quiet, rows } from "./dom.js";
import * as panel from "./panel.js";
import { caption } from "./pick.js";
import { chartUrl, fetchJson } from "./server.js";

const PAUSE_MS = 200;

/** @param {import("./chart.js").Chart} chart */
export function bindSearch(chart) {
  const form = byId("search");
  const input = /** @type {HTMLInputElement} */ (form.querySelector("input"));
  let timer = 0;
  const search = () => {
    clearTimeout(timer);
    const q = input.value.trim();
    if (!q) return panel.shows("search") && panel.close();
    return panel.open("search", "Search", async () => {
      /** @type {{features: import("./pick.js").Feature[]}} */
      const { features } = await fetchJson(chartUrl("search", { q }));
      if (!features.length) return [quiet(`Nothing on the charts is named “${q}”.`)];
      return [rows(features.map((it) => ({ ...caption(it.properties), onclick: () => chart.visit(it) })))];
    });
  };
  input.addEventListener("input", () => {
    clearTimeout(timer);
    timer = window.setTimeout(search, PAUSE_MS);
  });
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    await search();
    if (panel.shows("search")) byId("panel-body").querySelector("button")?.click();
  });
}
