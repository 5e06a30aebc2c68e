// How the page draws its own things: the world under the charts, and areas, voyages and highlights over them.

/** @typedef {import("maplibre-gl").LayerSpecification} Layer */
/** @typedef {import("maplibre-gl").ExpressionSpecification} Expression */

/** The sources, which hold GeoJSON. */
export const OVERLAYS = /** @type {const} */ (["world", "areas", "voyage", "highlight"]);

/** @param {string} name Of a colour in colours.css, which follows the colour table. */
function colour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

/**
 * Continents to find the charts by. They are gone before anyone could take them for a chart.
 * @returns {Layer}
 */
export function worldLayer() {
  /** @type {Expression} */
  const opacity = ["interpolate", ["linear"], ["zoom"], 4, 1, 6, 0];
  return { id: "world", type: "fill", source: "world", maxzoom: 6, paint: { "fill-color": colour("world"), "fill-opacity": opacity } };
}

/** @returns {Layer[]} */
export function overlayLayers() {
  const [own, rim] = [colour("mariner"), colour("card")];
  /** @type {import("maplibre-gl").FilterSpecification[]} */
  const [points, others] = [["==", ["geometry-type"], "Point"], ["!=", ["geometry-type"], "Point"]];
  // Close in, the names of chambers lie under the track.
  /** @type {(least: number) => Expression} */
  const fading = (least) => ["interpolate", ["linear"], ["zoom"], 13, 1, 14, least];
  /** @type {(id: string, source: string, colour: string, width: number, opacity?: number | Expression) => Layer} */
  const line = (id, source, colour, width, opacity = 1) => {
    const layout = /** @type {const} */ ({ "line-cap": "round", "line-join": "round" });
    return { id, type: "line", source, filter: others, layout, paint: { "line-color": colour, "line-width": width, "line-opacity": opacity } };
  };
  return [
    { ...line("areas", "areas", colour("accent"), 1), maxzoom: 6.5 },
    line("track-rim", "voyage", rim, 6, fading(0)),
    line("track", "voyage", own, 3.5, fading(0.55)),
    {
      id: "events",
      type: "circle",
      source: "voyage",
      filter: points,
      paint: {
        "circle-radius": ["match", ["get", "verdict"], "blocked", 8, 4],
        "circle-color": ["match", ["get", "verdict"], "blocked", colour("blocked"), "unknown", colour("unknown"), "notice", colour("accent"), colour("clear")],
        "circle-stroke-color": rim,
        "circle-stroke-width": 1.5,
      },
    },
    line("highlight-line", "highlight", own, 3),
    {
      id: "highlight-point",
      type: "circle",
      source: "highlight",
      filter: points,
      paint: { "circle-radius": 14, "circle-opacity": 0, "circle-stroke-color": own, "circle-stroke-width": 3 },
    },
  ];
}
