// The buttons around the chart: those that open panels, and the switches.

import { byId, element, press, switcher } from "./dom.js";
import { icon, iconButton } from "./icons.js";
import * as panel from "./panel.js";
import { inForce, onShown } from "./shown.js";
import * as state from "./state.js";
import { locale, say } from "./words.js";

/** The settings that have a switch, with their names and those of their values. */
export const SWITCHES = {
  palette: {
    label: say("Colour table"),
    values: { day: say("Day"), dusk: say("Dusk"), night: say("Night"), light: say("Light"), dark: say("Dark") },
  },
  category: { label: say("Category"), values: { base: say("Base"), standard: say("Standard"), all: say("All") } },
  tiles: { label: say("Tiles"), values: { raster: say("Raster"), vector: say("Vector") } },
};

const TABS = {
  areas: say("Charts"),
  voyage: say("Voyage"),
  today: say("Today"),
  legend: say("Legend"),
  settings: say("Settings"),
};
const TOOLS = { versions: say("Versions"), snippets: say("Use this view") };

/** @typedef {Record<keyof typeof TABS | keyof typeof TOOLS, () => void>} Panels What shows each. */

/**
 * @param {import("./map/chart.js").Chart} chart
 * @param {Panels} panels
 */
export function addFrame(chart, panels) {
  document.documentElement.lang = locale;
  byId("caveat").textContent = say("Not for navigation");
  for (const [key, label] of Object.entries({ ...TOOLS, ...TABS })) {
    const name = /** @type {keyof Panels} */ (key);
    const onclick = () => {
      if (panel.current() === name) return panel.close();
      const middle = chart.middle();
      panels[name]();
      chart.uncover(middle);
    };
    const node = name in TABS ? element("button", { onclick }, icon(name), label) : iconButton(name, label, onclick);
    // Every panel needs to know what is drawn.
    Object.assign(node, { ariaExpanded: "false", disabled: true }).dataset.panel = name;
    onShown(() => (node.disabled = false));
    byId(name in TABS ? "tabs" : "search-row").append(node);
  }
  byId("switches").ariaLabel = say("Display");
  for (const [name, { label, values }] of Object.entries(SWITCHES)) {
    const group = switcher(label, values, (value) => state.set({ [name]: value }));
    group.dataset.name = name;
    const update = () => press(group, state.get(name) in values ? state.get(name) : inForce(name));
    state.onChange(update);
    onShown(update);
    byId("switches").append(group);
  }
  onShown(() => (document.documentElement.dataset.palette = inForce("palette")));
}
