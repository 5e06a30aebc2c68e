// Clients of Esri's Maritime Chart Service, with only the host changed.

import assert from "node:assert/strict";
import { test } from "node:test";
import { PNG } from "pngjs";
import { SIZE } from "./pictures.js";
import { publish } from "./site.js";
import { folder, open, serve } from "./support.js";

const PATH = "arcgis/rest/services/MCS/ENCOnline/MapServer/exts/MaritimeChartService/MapServer";
/** Under the demo's Wendham Bridge. */
const [LON, LAT] = [2.5381431, 54.701267];

/**
 * Opens a page whose script sets `window.outcome`, and gives that and the share of its pixels that are water.
 * @param {string[]} files
 * @param {(service: string) => string} script
 */
async function run(files, script) {
  const tags = files.map((file) =>
    file.endsWith(".css")
      ? `<link rel="stylesheet" href="/node_modules/${file}">`
      : `<script src="/node_modules/${file}"></script>`,
  );
  const map = `<div id="map" style="position: fixed; inset: 0"></div>`;
  const index = `<!doctype html>${tags.join("")}${map}<script>${script((await serve()) + PATH)}</script>`;
  const { page, faults } = await open(await publish(await folder(), index), { viewport: SIZE });
  const outcome = await (await page.waitForFunction(() => Reflect.get(window, "outcome"))).jsonValue();
  const { data } = PNG.sync.read(await page.screenshot());
  const water = data.filter((red, index) => index % 4 === 0 && data[index + 2] > red + 30).length;
  assert.deepEqual(faults, []);
  return { outcome, water: (4 * water) / data.length };
}

test("esri-leaflet draws the chart, identifies a bridge and finds a lock", async () => {
  const { outcome, water } = await run(
    ["leaflet/dist/leaflet.css", "leaflet/dist/leaflet.js", "esri-leaflet/dist/esri-leaflet.js"],
    (url) => `
      const map = L.map("map", { attributionControl: false, fadeAnimation: false }).setView([${LAT}, ${LON}], 16);
      const layer = L.esri.dynamicMapLayer({ url: "${url}", layers: [1, 2, 3, 4, 5, 6] }).addTo(map);
      const answer = (task) => new Promise((resolve) => task.run((error, found) => resolve(error ?? found.features)));
      layer.once("load", async () => {
        const here = await answer(layer.identify().on(map).at([${LAT}, ${LON}]).layers("visible:1"));
        const locks = await answer(layer.find().text("Alder Lock"));
        window.outcome = { here, locks };
      });`,
  );
  assert.ok(water > 0.05, `${water}`);
  assert.match(JSON.stringify(outcome.here), /"objectType":"bridge"[^}]*"VERCLR":"\d/);
  assert.equal(outcome.locks.at(-1).geometry.type, "Polygon");
});

test("OpenLayers draws the chart from tiles and from one image", async () => {
  for (const [layer, source] of [
    ["Tile", "TileArcGISRest"],
    ["Image", "ImageArcGISRest"],
  ]) {
    const { water } = await run(
      ["ol/dist/ol.js"],
      (url) => `
        const source = new ol.source.${source}({ url: "${url}", params: { LAYERS: "show:1,2,6" }, transition: 0 });
        const view = new ol.View({ center: ol.proj.fromLonLat([${LON}, ${LAT}]), zoom: 16 });
        new ol.Map({ target: "map", layers: [new ol.layer.${layer}({ source })], view, controls: [] })
          .once("rendercomplete", () => (window.outcome = true));`,
    );
    assert.ok(water > 0.05, `${source}: ${water}`);
  }
});
