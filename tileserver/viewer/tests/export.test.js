// PMTiles exports, read by the format's own reader and drawn by MapLibre with no senc behind it.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { validateStyleMin } from "@maplibre/maplibre-gl-style-spec";
import { PMTiles, TileType } from "pmtiles";
import { SIZE, compare, excess, onPixel, painted, photographed } from "./pictures.js";
import { example, exampleMap, publish } from "./site.js";
import { charts, drawn, folder, open, senc, serve } from "./support.js";

const { source, skip } = charts("nl-waddenzee/ENC_ROOT/1R/7/1R7WAD10");
const HARBOUR = "5.39,53.16,5.43,53.19";

/** A store, and an empty folder that is served with the page of docs/reference/export.md. */
async function prepare() {
  const [store, files] = [join(await folder(), "store"), await folder()];
  await senc("compile", source, "--store", store);
  return { store, files, site: await publish(files, await example("reference/export.md", "html")) };
}

test("the PMTiles reader finds the server's tiles in an export", { skip }, async () => {
  const { store, files, site } = await prepare();
  const address = await serve("--store", store);
  for (const [format, type] of Object.entries({ png: TileType.Png, webp: TileType.Webp, mvt: TileType.Mvt })) {
    const options = ["--zoom", "11-13", "--bbox", HARBOUR, "--format", format, "--tile-size", "256"];
    await senc("export", "--store", store, "--out", join(files, `${format}.pmtiles`), "--palette", "dusk", ...options);
    const archive = new PMTiles(`${site}/${format}.pmtiles`);
    const { tileType, minZoom, maxZoom, minLon, minLat, maxLon, maxLat, clustered } = await archive.getHeader();
    assert.deepEqual([tileType, minZoom, maxZoom, clustered], [type, 11, 13, true]);
    assert.equal([minLon, minLat, maxLon, maxLat].map((side) => side.toFixed(2)).join(), HARBOUR);
    assert.equal(/** @type {{name: string}} */ (await archive.getMetadata()).name, "dusk-standard");
    const served = await fetch(`${address}tiles/dusk/standard/13/4218/2662.${format}`);
    assert.deepEqual((await archive.getZxy(13, 4218, 2662))?.data, await served.arrayBuffer());
    assert.equal(await archive.getZxy(13, 4222, 2662), undefined, "it is charted, but beyond the box");
  }
});

test("merged vector shards draw the chart from a plain file server", { skip }, async (context) => {
  const { store, files, site } = await prepare();
  const shards = [join(await folder(), "0.pmtiles"), join(await folder(), "1.mbtiles")];
  for (const [index, shard] of shards.entries()) {
    const options = ["--zoom", "12-14", "--bbox", HARBOUR, "--format", "mvt", "--date", "2025-01-01"];
    await senc("export", "--store", store, "--out", shard, "--shard", `${index}/2`, ...options);
  }
  await senc("merge", ...shards, "--out", join(files, "chart.pmtiles"), "--folder-url", site);
  assert.deepEqual(validateStyleMin(JSON.parse(await readFile(join(files, "chart.pmtiles.style/style.json"), "utf8"))), []);

  const place = onPixel([5.41, 53.175, 15]);
  const { page, faults } = await open(`${site}/#${place.zoom - 1}/${place.lat}/${place.lon}`, { viewport: SIZE });
  await drawn(await exampleMap(page));
  const raster = await painted(await serve("--store", store), place, "date=2025-01-01");
  const difference = await compare("offline", raster, await photographed(page));
  context.diagnostic(JSON.stringify(difference));
  assert.deepEqual([faults, excess(difference)], [[], []]);
});
