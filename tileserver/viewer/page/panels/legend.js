// The legend, in the colours and with the depths of the chart beside it.

import { element, link, quiet } from "../dom.js";
import * as panel from "../panel.js";
import { fetchJson, local, url } from "../server.js";
import { shown } from "../shown.js";
import { say } from "../words.js";

/** @typedef {{name: string, kind: string, group: string, meaning: string, image: string, ground: string}} Entry */

const PAUSE_MS = 200;

export function showLegend() {
  let timer = 0;
  const filter = element("input", { type: "search", className: "filter", ariaLabel: say("Filter"), placeholder: say("Filter") });
  /** @param {string} format */
  const address = (format) => url("legend", { ...shown.parameters, format, fills: "on", q: filter.value.trim() });
  const build = async () => {
    /** @type {Entry[]} */
    const entries = await fetchJson(address("json"));
    const groups = [...new Set(entries.map((it) => it.group))].map((name) => {
      const own = entries.filter((it) => it.group === name);
      const open = !!filter.value.trim() || own[0].kind === "fill";
      return element("details", { open }, element("summary", {}, name), element("ul", { className: "legend" }, ...own.map(row)));
    });
    const page = element("p", {}, link(address("html"), say("Open as a page")));
    return entries.length ? [...groups, page] : [quiet(say("No symbol has these words."))];
  };
  panel.open("legend", say("Legend"), (signal) => {
    const { node, update } = panel.following(signal, () => address("json"), build);
    filter.oninput = () => {
      clearTimeout(timer);
      timer = window.setTimeout(update, PAUSE_MS);
    };
    return [filter, node];
  });
}

/** @param {Entry} entry */
function row({ name, kind, meaning, image, ground }) {
  const picture = element("img", { loading: "lazy", alt: "", className: kind, src: local(image) });
  picture.style.background = ground;
  return element("li", {}, picture, element("span", {}, meaning, kind !== "fill" && element("small", {}, name)));
}
