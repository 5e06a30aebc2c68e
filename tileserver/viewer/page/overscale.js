// The warning that the chart is shown larger than it was compiled for.

import { byId } from "./dom.js";
import { chartUrl, fetchJson } from "./server.js";

/** The most pixels on a side of a view that the server takes. */
const LARGEST_SIDE = 4096;

let turn = 0;

/** @param {import("./chart.js").Chart} chart */
export async function showOverscale({ map, zoom }) {
  const own = ++turn;
  const { clientWidth, clientHeight } = map.getContainer();
  const size = [clientWidth, clientHeight].map((side) => Math.min(Math.max(side, 1), LARGEST_SIDE)).join("x");
  const { lng, lat } = map.getCenter().wrap();
  const view = { center: `${lng},${lat}`, zoom: String(zoom), bearing: String(map.getBearing()), size };
  const { factor, overscaled } = await fetchJson(chartUrl("overscale", view));
  if (own === turn) byId("overscale").textContent = overscaled ? `Overscale ×${factor.toFixed(1)}` : "";
}
