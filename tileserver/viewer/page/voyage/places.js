// The places of a voyage, as the texts that the server reads.

import * as state from "../state.js";

/** @typedef {"from" | "to" | "via" | "avoid"} Role */

/** Ends a place that says where it is: `LON,LAT` or `NAME@LON,LAT`. */
const COORDINATES = /(^|@)(-?\d+\.\d+),(-?\d+\.\d+)$/;

const choices = new EventTarget();

/** @param {number[]} position */
export const placeAt = (position) => position.map((degrees) => degrees.toFixed(5)).join(",");

/** @param {import("../finder.js").Found} found Its position tells it from others of its name. */
export function placeOf({ geometry, properties: { kind, name } }) {
  return (["position", "cell"].includes(kind) ? "" : `${name}@`) + placeAt(geometry.coordinates);
}

/** @param {string} place As its field shows it. */
export const labelOf = (place) => place.replace(COORDINATES, (all, at) => (at ? "" : all));

/**
 * @param {string} place
 * @returns {[number, number] | undefined} Unless only the server can tell.
 */
export function positionOf(place) {
  const [lon, lat] = COORDINATES.exec(place)?.slice(2).map(Number) ?? [];
  return Math.abs(lat) <= 90 ? [lon, lat] : undefined;
}

/**
 * @param {Role} role
 * @param {number} index Among the places of that role. It can be one past the last.
 * @param {string} place An empty one removes it.
 */
export function setPlace(role, index, place) {
  const all = state.getAll(role);
  if ((all[index] ?? "") === place) return;
  all[index] = place;
  state.set({ [role]: all });
}

/**
 * Sets an end from outside the voyage's panel, which then opens.
 * @param {"from" | "to"} role
 * @param {string} place
 */
export function chooseEnd(role, place) {
  setPlace(role, 0, place);
  choices.dispatchEvent(new Event("choice"));
}

/** @param {() => void} listener */
export const onChosenEnd = (listener) => choices.addEventListener("choice", listener);
