// The list of the places that the store has charts of.

import { actions, button, rows } from "../dom.js";
import * as format from "../format.js";
import * as panel from "../panel.js";
import { shown } from "../shown.js";
import { say } from "../words.js";

/** @param {import("../map/areas.js").Areas} areas */
export function showAreas(areas) {
  const build = async () => {
    await areas.loaded;
    const entries = areas.all.map((area) => {
      const { names, cells, inland, issued } = area.properties;
      const age = issued && say("latest issue {date}", { date: format.day(issued) });
      const line = format.joined(inland ? say("Inland") : say("Sea"), format.cells(cells), age);
      return { title: names.join(", "), lines: [line], onclick: () => areas.visit([area]) };
    });
    return [rows(entries), entries.length > 1 && actions(button(say("Show all"), () => areas.visit(areas.all)))];
  };
  panel.open("areas", say("Charts"), (signal) => [panel.following(signal, () => shown.version, build).node]);
}
