// The search box: it goes to what was found, and says what that is.

import { byId, element } from "./dom.js";
import { Finder } from "./finder.js";
import { showFound } from "./panels/pick.js";
import { say } from "./words.js";

/** @param {import("./map/chart.js").Chart} chart */
export function addSearch(chart) {
  const input = element("input", { type: "search", name: "q", placeholder: say("Search the charts") });
  Object.assign(input, { ariaLabel: say("Search"), title: say("A name, a kilometre, a cell or coordinates") });
  const finder = new Finder(input, (found) => {
    if (found.properties.kind !== "cell") showFound(chart, found);
    chart.visit(found);
  });
  finder.node.classList.add("card");
  byId("search").append(input, finder.node);
}
