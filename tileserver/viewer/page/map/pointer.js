// Pointing at the chart, with a mouse, a finger or the keys.

import { byId } from "../dom.js";
import * as format from "../format.js";
import * as panel from "../panel.js";
import { onShown, shown } from "../shown.js";
import { say } from "../words.js";

/** A click waits this long for a second one, which would make it a zoom. */
const DOUBLE_CLICK_MS = 280;
const SMALL_STEP = 6;
const TURN_DEGREES = 15;

/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * @param {import("./chart.js").Chart} chart
 * @param {(place: import("maplibre-gl").LngLat) => unknown} choose
 */
export function watchPointer(chart, choose) {
  const { map } = chart;
  let [timer, wasPicking] = [0, false];
  map.on("click", ({ lngLat, originalEvent: { target, detail } }) => {
    clearTimeout(timer);
    if (target !== map.getCanvas() || detail > 1 || !shown.template) return;
    wasPicking = panel.current() === "pick";
    timer = window.setTimeout(() => choose(lngLat), DOUBLE_CLICK_MS);
  });
  map.on("zoomstart", ({ originalEvent }) => originalEvent && clearTimeout(timer));
  // A slow double click has opened the details by now.
  map.on("dblclick", () => !wasPicking && panel.current() === "pick" && panel.close());

  /** @param {KeyboardEvent} event */
  const press = (event) => {
    const arrow = event.shiftKey && ARROWS[event.key];
    const turn = { "[": -TURN_DEGREES, "]": TURN_DEGREES }[event.key];
    if (event.target !== map.getCanvas()) return;
    if (arrow) map.panBy([arrow[0] * SMALL_STEP, arrow[1] * SMALL_STEP], { animate: false });
    else if (turn) map.rotateTo(map.getBearing() + turn);
    else if (["Enter", " "].includes(event.key)) choose(chart.middle());
    else return;
    event.preventDefault();
    event.stopPropagation();
  };
  map.getContainer().addEventListener("keydown", press, { capture: true });

  /** @param {import("maplibre-gl").LngLat} place */
  const show = (place) => {
    const zoom = say("zoom {zoom}", { zoom: Number(chart.zoom.toFixed(1)) });
    byId("position").textContent = format.joined(format.position(place.wrap()), zoom);
  };
  map.on("mousemove", ({ lngLat }) => show(lngLat));
  map.on("moveend", () => show(chart.middle()));
  onShown(() => byId("position").textContent || show(chart.middle()));
}
