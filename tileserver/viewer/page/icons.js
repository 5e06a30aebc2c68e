// The pictures on buttons, as strokes in a square of 20.

import { element } from "./dom.js";

const PATHS = {
  areas: "M3 5l4.5-1.5 5 2L17 4v11l-4.5 1.5-5-2L3 16zM7.5 3.5v11m5-9v11",
  voyage: "M6.5 15.5h6a2.75 2.75 0 000-5.5h-5a2.75 2.75 0 010-5.5h6M3 15.5a1.75 1.75 0 103.5 0 1.75 1.75 0 10-3.5 0M13.5 4.5a1.75 1.75 0 103.5 0 1.75 1.75 0 10-3.5 0",
  today: "M10 3l7.5 13h-15zM10 8v4m0 2v.1",
  legend: "M8 5h9M8 10h9M8 15h9M3.5 5h1m-1 5h1m-1 5h1",
  settings: "M3 6h7m4 0h3M3 14h3m4 0h7M10 6a2 2 0 104 0 2 2 0 10-4 0M6 14a2 2 0 104 0 2 2 0 10-4 0",
  versions: "M3 10a7 7 0 1014 0 7 7 0 10-14 0M10 6v4l3 2",
  snippets: "M6 6l-4 4 4 4m8-8l4 4-4 4M11.5 4l-3 12",
  close: "M5 5l10 10M15 5L5 15",
  home: "M3 10l7-6.5 7 6.5M5 8.5V16h10V8.5",
  aim: "M5 10a5 5 0 1010 0 5 5 0 10-10 0M10 2v5m0 6v5M2 10h5m6 0h5",
};

/** @param {keyof typeof PATHS} name */
export function icon(name) {
  const [svg, path] = ["svg", "path"].map((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag));
  svg.setAttribute("viewBox", "0 0 20 20");
  svg.ariaHidden = "true";
  path.setAttribute("d", PATHS[name]);
  svg.append(path);
  return svg;
}

/**
 * @param {keyof typeof PATHS} name
 * @param {string} label
 * @param {() => unknown} onclick
 */
export const iconButton = (name, label, onclick) =>
  element("button", { type: "button", className: "icon", title: label, ariaLabel: label, onclick }, icon(name));
