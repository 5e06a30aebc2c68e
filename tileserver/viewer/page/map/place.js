// The camera in the page's address, as `#ZOOM/LATITUDE/LONGITUDE/BEARING`, and in its history.

import * as state from "../state.js";

/** @typedef {import("maplibre-gl").Map} Map */

/**
 * Lets the map and the address follow each other, and says whether the address had a place.
 * @param {Map} map
 */
export function keepPlace(map) {
  const follow = () => {
    const [zoom, lat, lng, bearing = 0] = location.hash.slice(1).split("/").map(Number);
    const isPlace = [zoom, lng, bearing].every(Number.isFinite) && Math.abs(lat) <= 90;
    if (isPlace) map.jumpTo({ zoom, center: [lng, lat], bearing });
    return isPlace;
  };
  // Going back changes the place, and leaves the choices as the controls show them.
  const write = () => history.replaceState(history.state, "", state.address(hash(map)));
  addEventListener("popstate", () => follow() || write());
  map.on("moveend", write);
  return follow();
}

/** @param {Map} map Before it jumps, so that Back returns to where it is. */
export const rememberPlace = (map) => history.pushState(null, "", state.address(hash(map)));

/** @param {Map} map */
function hash(map) {
  const [{ lng, lat }, zoom, bearing] = [map.getCenter().wrap(), map.getZoom(), map.getBearing()];
  // Enough for a pixel.
  const digits = Math.max(1, Math.ceil(zoom * Math.log10(2) + 0.5));
  const numbers = [zoom.toFixed(2), lat.toFixed(digits), lng.toFixed(digits), ...(bearing ? [bearing.toFixed(1)] : [])];
  return `#${numbers.map(Number).join("/")}`;
}
