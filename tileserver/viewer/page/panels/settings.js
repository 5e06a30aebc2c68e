// The settings panel. The server says which settings there are, and judges their values.

import { actions, button, folded, heading } from "../dom.js";
import { settingField } from "../fields.js";
import * as format from "../format.js";
import { SWITCHES } from "../frame.js";
import * as panel from "../panel.js";
import { shown } from "../shown.js";
import * as state from "../state.js";
import { say } from "../words.js";

export const SHIP = {
  length: say("Length (m)"),
  beam: say("Beam (m)"),
  draught: say("Draught (m)"),
  air_draught: say("Air draught (m)"),
};
export const LEVELS = { water_level: say("Water level (m)"), clearance_level: say("Clearance level (m)") };
export const FEEDS = { notices: say("Notices to Skippers"), readings: say("Gauge readings") };

/**
 * The settings that come first, with their labels. All others follow, folded away.
 * @type {[string, Record<string, string>][]}
 */
const GROUPS = [
  [
    say("Display"),
    {
      locale: say("Language"),
      profile: say("Profile"),
      ...Object.fromEntries(Object.entries(SWITCHES).map(([name, { label }]) => [name, label])),
      text: say("Labels"),
      soundings: say("Soundings"),
      notice_marks: say("Notice marks"),
    },
  ],
  [say("Ship"), SHIP],
  [
    say("Depths"),
    {
      safety_contour: say("Safety contour (m)"),
      safety_depth: say("Safety depth (m)"),
      shallow_contour: say("Shallow contour (m)"),
      deep_contour: say("Deep contour (m)"),
      shades: say("Water shades"),
      depth_unit: say("Printed in"),
      ...LEVELS,
    },
  ],
  [say("Today"), { ...FEEDS, time: say("Time (empty for now)") }],
];

/** @type {Record<string, string>} */
const VALUES = {
  "": say("none"),
  on: say("on"),
  off: say("off"),
  auto: say("automatic"),
  simple: say("simple"),
  detailed: say("detailed"),
  ...Object.assign({}, ...Object.values(SWITCHES).map((it) => it.values)),
};

/**
 * @param {AbortSignal} signal
 * @param {Record<string, string>} labels By the names of settings.
 */
export const settingFields = (signal, labels) =>
  Object.entries(labels).map(([name, label]) =>
    settingField(signal, name, label, name === "locale" ? format.language : (value) => VALUES[value] ?? value),
  );

/** @param {string} [wanted] A setting whose field gets the focus. */
export function showSettings(wanted) {
  const all = Object.values(shown.settings).filter((it) => it.name !== "version");
  const others = all.filter(({ name }) => !GROUPS.some(([, labels]) => name in labels));
  // The language is how one reads the page, and the ship of a voyage is part of that.
  const stays = (/** @type {string} */ name) => name === "locale" || (name in SHIP && state.get("from") && state.get("to"));
  const reset = () => state.set(Object.fromEntries(all.filter((it) => !stays(it.name)).map((it) => [it.name, ""])));
  panel.open("settings", say("Settings"), (signal) => {
    const more = folded(say("All other settings"), ...settingFields(signal, Object.fromEntries(others.map((it) => [it.name, it.help]))));
    more.open = others.some((it) => it.refusal);
    const groups = GROUPS.flatMap(([title, labels]) => [heading(title), ...settingFields(signal, labels)]);
    return [...groups, more, actions(button(say("Reset"), reset))];
  });
  if (wanted) document.getElementById(`field-${wanted}`)?.focus();
}
