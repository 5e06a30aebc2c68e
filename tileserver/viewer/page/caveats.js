// Saying where the chart is not what one would take it for.

import { byId } from "./dom.js";
import * as format from "./format.js";
import { tell } from "./messages.js";
import { chartUrl, fetchJson } from "./server.js";
import { inForce, isPinned, onShown, shown } from "./shown.js";
import * as state from "./state.js";
import { say } from "./words.js";

/** The most pixels on a side of a view that the server takes. */
const LARGEST_SIDE = 4096;

let turn = 0;

/**
 * @param {import("./map/chart.js").Chart} chart
 * @param {{correct: (setting: string) => void, findCharts: () => void}} remedies
 */
export function watchCaveats(chart, { correct, findCharts }) {
  byId("overscale").title = say("The chart is shown larger than it was made for, and is less exact than it looks.");
  onShown(() => tellOfChoices(correct));
  onShown(() => tellOfView(chart, findCharts));
  chart.map.on("moveend", () => shown.template && tellOfView(chart, findCharts));
}

/** @param {(setting: string) => void} correct */
function tellOfChoices(correct) {
  /** @type {(name: string) => () => void} */
  const drop = (name) => () => state.set({ [name]: "" });
  for (const { name, refusal } of Object.values(shown.settings)) {
    /** @type {import("./messages.js").Message["action"]} */
    const action = name === "version" ? [say("Close"), drop(name)] : [say("Correct"), () => correct(name)];
    tell(`refusal of ${name}`, refusal && { text: say("Not used: {refusal}", { refusal }), isFault: true, action });
  }
  const [time, since] = [inForce("time"), inForce("updates_since")];
  tell("time", time !== "now" && { text: say("As at {time}", { time: format.moment(time) }), action: [say("Now"), drop("time")] });
  tell("version", isPinned() && shown.version !== shown.newest && {
    text: say("Version {version} is shown, and {newest} is the newest.", { version: shown.version, newest: shown.newest }),
    action: [say("Show the newest"), () => state.set({ version: "", updates_since: "" })],
  });
  tell("marks", since && {
    text: say("Changes after version {version} are marked.", { version: since }),
    action: [say("Hide"), drop("updates_since")],
  });
  /** @type {(name: string, none: string, failing: string) => void} */
  const tellOfFeed = (name, none, failing) => {
    const health = inForce(name) === "on" ? shown.feeds[name] : "current";
    tell(name, health !== "current" && { text: health ? failing : none, isFault: health === "missing" });
  };
  tellOfFeed("notices", say("This server has no Notices to Skippers."), say("Some notices may be missing or out of date."));
  tellOfFeed("readings", say("This server has no gauge readings."), say("Some gauge readings may be missing or out of date."));
}

/**
 * @param {import("./map/chart.js").Chart} chart
 * @param {() => void} findCharts
 */
async function tellOfView({ map, zoom }, findCharts) {
  const own = ++turn;
  const { clientWidth, clientHeight } = map.getContainer();
  const size = [clientWidth, clientHeight].map((side) => Math.min(Math.max(side, 1), LARGEST_SIDE)).join("x");
  const { lng, lat } = map.getCenter().wrap();
  const view = { center: `${lng},${lat}`, zoom: String(zoom), bearing: String(map.getBearing()), size };
  // The tiles fail for the same reasons, and that is reported.
  const { charted, overscale, overscaled, levels } = await fetchJson(chartUrl("view", view)).catch(() => ({}));
  if (own !== turn) return;
  byId("overscale").textContent = overscaled ? say("Overscale ×{factor}", { factor: overscale.toFixed(1) }) : "";
  tell("uncharted", charted === false && { text: say("There is no chart here."), action: [say("Find the charts"), findCharts] });
  const text = shown.feeds.readings
    ? {
        charted: say("No gauge reaches here, so the levels are as charted, and not live."),
        partial: say("The gauges reach only part of this view. Elsewhere the levels are as charted."),
      }[/** @type {string} */ (levels)]
    : levels && say("This server has no gauge feed, so the levels are as charted, and not live.");
  tell("levels", text && { text });
}
