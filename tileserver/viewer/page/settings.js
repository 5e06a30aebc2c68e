// The settings panel. The server says which settings there are, and judges their values.

import { element, link } from "./dom.js";
import * as panel from "./panel.js";
import { Problem, url } from "./server.js";
import * as state from "./state.js";

/** @typedef {{name: string, help: string, accepts: string}} Setting */

/** The settings that come first, with their labels. All others follow, folded away. */
const GROUPS = {
  Display: { tiles: "Tiles", profile: "Profile", palette: "Colour table", text: "Labels", soundings: "Soundings" },
  Depths: {
    safety_contour: "Safety contour (m)",
    safety_depth: "Safety depth (m)",
    shallow_contour: "Shallow contour (m)",
    deep_contour: "Deep contour (m)",
    shades: "Water shades",
    depth_unit: "Printed in",
  },
  Today: { notices: "Notices to Skippers", readings: "Gauge readings", time: "Time" },
  Ship: {
    length: "Length (m)",
    beam: "Beam (m)",
    draught: "Draught (m)",
    air_draught: "Air draught (m)",
    water_level: "Water level (m)",
    clearance_level: "Clearance level (m)",
  },
};

const TILES = { name: "tiles", help: "Pictures from the server, or drawn by the browser", accepts: "raster or vector" };

/** @param {Setting[]} known */
export function showSettings(known) {
  const rest = new Map([TILES, ...known].map((setting) => [setting.name, setting]));
  rest.delete("category");
  const groups = Object.entries(GROUPS).flatMap(([heading, labels]) => {
    const fields = Object.entries(labels).flatMap(([name, label]) => {
      const setting = rest.get(name);
      rest.delete(name);
      return setting ? field(setting, label) : [];
    });
    return fields.length ? [element("h2", {}, heading), ...fields] : [];
  });
  const others = [...rest.values()].map((setting) => field(setting, setting.help));
  const reset = () => {
    state.set(Object.fromEntries(Object.keys(state.settings()).map((name) => [name, ""])));
    showSettings(known);
  };
  return panel.open("settings", "Settings", () => [
    ...groups,
    element("details", {}, element("summary", {}, "All other settings"), ...others),
    element(
      "div",
      { className: "actions" },
      element("button", { onclick: reset }, "Reset"),
      link(url("legend", { palette: state.get("palette") }), "Legend"),
    ),
  ]);
}

/**
 * Shows a refusal beside the field that caused it, and says whether that field is in sight.
 * @param {unknown} error Nothing clears the last one.
 */
export function blame(error) {
  for (const note of document.querySelectorAll(".field .fault")) note.remove();
  for (const input of document.querySelectorAll("[aria-invalid]")) input.ariaInvalid = null;
  if (!(error instanceof Problem && error.parameter && panel.shows("settings"))) return false;
  const [input] = document.getElementsByName(error.parameter);
  if (!input) return false;
  input.ariaInvalid = "true";
  input.after(element("small", { className: "fault", role: "alert" }, error.message));
  return input.offsetParent !== null;
}

/**
 * @param {Setting} setting
 * @param {string} label
 */
function field({ name, help, accepts }, label) {
  const words = choices(accepts);
  const hasDefault = !["tiles", "palette"].includes(name);
  const input = words
    ? element("select", {}, hasDefault && new Option("default", ""), ...words.map((word) => new Option(word)))
    : element("input", { placeholder: "default", autocomplete: "off" });
  Object.assign(input, { name, value: state.get(name), onchange: () => state.set({ [name]: input.value.trim() }) });
  return element("label", { className: "field", title: `${help}: ${accepts}` }, label, input);
}

/** @param {string} accepts Such as "m, ft or fm". Anything freer needs a text field. */
function choices(accepts) {
  if (accepts.startsWith("on, off")) return ["on", "off", "auto"];
  const words = accepts.split(/, | or /);
  return words.length > 1 && words.every((word) => !word.includes(" ")) ? words : null;
}
