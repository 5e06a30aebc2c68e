// The vector tiles, as MapLibre draws them in the viewer, against the painter's pictures.

import assert from "node:assert/strict";
import { test } from "node:test";
import { validateStyleMin } from "@maplibre/maplibre-gl-style-spec";
import { SIZE, compare, excess, onPixel, painted, photographed } from "./pictures.js";
import { charts, drawn, open, serve, viewerMap } from "./support.js";

const WADDENZEE = "nl-waddenzee/ENC_ROOT/1R/7/1R7WAD10";

/** @type {[name: string, charts: string, place: number[], settings: string, ratio?: number][]} */
const VIEWS = [
  ["harbour", WADDENZEE, [5.405, 53.177, 15], "category=all"],
  ["flats-at-dusk", WADDENZEE, [5.42, 53.17, 12], "palette=dusk&shallow_pattern=on"],
  ["overview-for-a-fleet", WADDENZEE, [5.42, 53.17, 11], "palette=light&profile=fleet&background=auto"],
  ["names-along-a-canal", "be-flanders/7V7ALBK1-4", [4.5365, 51.2268, 13], "palette=dark&background=auto"],
  ["lock-and-notice-marks", "be-flanders/7V7ALBK1-4", [4.5365, 51.2268, 16], "category=all", 2],
  ["soundings-and-quilting", "noaa-chesapeake", [-76.45, 38.965, 13], "category=all&boundaries=symbolized"],
  ["line-styles", "iho-chart1", [-5.055, 15.075, 14], "category=all&boundaries=symbolized&points=paper"],
  ["light-sectors", "iho-chart1", [-5.115, 15.04, 14], "category=all"],
];

/**
 * Opens the viewer on vector tiles.
 * @param {string} address
 * @param {number[]} near
 * @param {string} settings
 */
async function view(address, near, settings, ratio = 1) {
  const place = onPixel(near);
  const seen = await open(`${address}?tiles=vector&${settings}#${place.zoom - 1}/${place.lat}/${place.lon}`, {
    viewport: SIZE,
    deviceScaleFactor: ratio,
  });
  const map = await viewerMap(seen.page);
  await drawn(map);
  return { ...seen, map, raster: await painted(address, place, `${settings}&ratio=${ratio}`) };
}

for (const [name, set, near, settings, ratio] of VIEWS) {
  const { source, skip } = charts(set);
  test(`MapLibre draws ${name} as the painter does`, { skip }, async (context) => {
    const { page, faults, raster } = await view(await serve(source), near, settings, ratio);
    const colours = new Set(new Uint32Array(Uint8Array.from(raster.data).buffer));
    assert.ok(colours.size > 30, "the view has a chart in it");
    const difference = await compare(name, raster, await photographed(page));
    await page.close();
    context.diagnostic(JSON.stringify(difference));
    assert.deepEqual([faults, excess(difference)], [[], []]);
  });
}

const { source, skip } = charts(WADDENZEE);

test("the tolerance allows neither one missing buoy nor a wrong depth shade", { skip }, async () => {
  const { page, map, raster } = await view(await serve(source), [5.39, 53.183, 14], "");
  const hidden = await map.evaluate((map) => {
    const buoys = map.queryRenderedFeatures({ layers: ["symbols-8"] }).filter((it) => it.properties.class === "BOYLAT");
    const inSight = buoys.find((it) => map.getBounds().contains(/** @type {any} */ (it.geometry).coordinates));
    const filter = map.getFilter("symbols-8");
    map.setFilter("symbols-8", /** @type {any} */ (["all", filter, ["!=", ["get", "rcid"], inSight?.properties.rcid]]));
    return inSight !== undefined;
  });
  assert.ok(hidden);
  await drawn(map);
  assert.deepEqual(excess(await compare("without-a-buoy", raster, await photographed(page))), ["worstSquare"]);
  await map.evaluate((map) => {
    map.setPaintProperty("areas-1", "fill-color", ["match", ["get", "token"], "DEPMD", "#c9edff", ["get", "color"]]);
  });
  await drawn(map);
  assert.ok(excess(await compare("wrong-shade", raster, await photographed(page))).includes("offColour"));
  await page.close();
});

test("every style passes the official validator", async () => {
  const address = await serve();
  for (const palette of ["day", "dusk", "night", "day-whiteback", "day-blackback", "light", "dark"]) {
    for (const category of ["base", "standard", "all"]) {
      const style = await (await fetch(`${address}styles/${palette}/${category}.json`)).json();
      assert.equal(style.name, `${palette}-${category}`);
      assert.deepEqual(validateStyleMin(style), []);
    }
  }
});
