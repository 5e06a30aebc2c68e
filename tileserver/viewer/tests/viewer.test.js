// The viewer, used as a person would use it.

import assert from "node:assert/strict";
import { copyFile, readFile, readdir, rm, writeFile } from "node:fs/promises";
import { request } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import { PNG } from "pngjs";
import { charts, drawn, folder, listen, open, senc, serve, viewerMap } from "./support.js";

const DESKTOP = { viewport: { width: 760, height: 440 } };
const PHONE = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true };

/**
 * Opens the viewer and waits for its chart.
 * @param {string} address
 * @param {import("playwright-core").BrowserContextOptions} device
 */
async function visit(address, device = DESKTOP) {
  const seen = await open(address, device);
  const { page } = seen;
  const map = await viewerMap(page);
  await drawn(map);
  return {
    ...seen,
    map,
    /** Presses a button. @param {string} name */
    press: (name) => page.getByRole("button", { name, exact: true }).click(),
    /**
     * Does something that must load tiles of that kind, and waits for the new chart.
     * @param {RegExp} tiles
     * @param {() => Promise<unknown>} action
     */
    async redraw(tiles, action) {
      await Promise.all([page.context().waitForEvent("request", (it) => tiles.test(it.url())), action()]);
      await drawn(map);
    },
    /** How many pixels have a colour. @param {string} hex */
    async count(hex) {
      const { data } = PNG.sync.read(await page.screenshot());
      return data.toString("hex").match(/.{8}/g)?.filter((pixel) => pixel === `${hex}ff`).length ?? 0;
    },
    /**
     * Searches, goes to the result of that name, and clicks it on the chart.
     * @param {string} query
     * @param {string} name
     */
    async findAndPick(query, name) {
      await page.getByRole("searchbox").fill(query);
      await page.locator(".rows button", { hasText: name }).click();
      await drawn(map);
      const { x, y } = await map.evaluate(async (map) => {
        const found = /** @type {any} */ (await /** @type {any} */ (map.getSource("highlight")).getData());
        return map.project(found.features[0].geometry.coordinates);
      });
      await page.mouse.click(x, y);
      await page.locator("details[name=picked]").first().waitFor();
    },
  };
}

test("it opens on the charts behind a prefix, and asks only its own server, with its key", async () => {
  const upstream = await serve();
  const proxy = await listen((asked, answer) => {
    if (!asked.url?.startsWith("/charts/")) return answer.writeHead(404).end();
    const forward = request(upstream + asked.url.slice("/charts/".length), (reply) =>
      reply.pipe(answer.writeHead(reply.statusCode ?? 502, reply.headers)),
    );
    asked.pipe(forward);
  });
  const { page, press, redraw, count, requests, faults } = await visit(`${proxy}/charts/?key=s3cret`);
  const LAND = { day: "bfbe8f", dusk: "40402e" };
  assert.ok((await count(LAND.day)) > 5000);
  await redraw(/tiles\/dusk\/standard\/.*\.png/, () => press("Dusk"));
  await redraw(/tiles\/dusk\/all\/.*\.png/, () => press("All"));
  await redraw(/tiles\/dusk\/all\/.*\.mvt/, () => press("Vector"));
  assert.ok((await count(LAND.dusk)) > 5000 && (await count(LAND.day)) === 0);
  assert.match(page.url(), /key=s3cret&notices=on&readings=on&palette=dusk&category=all&tiles=vector#/);

  const loaded = requests.filter((url) => !/^(blob|data):/.test(url));
  assert.deepEqual(loaded.filter((url) => !url.startsWith(`${proxy}/charts/`)), []);
  assert.deepEqual(loaded.filter((url) => !/\/viewer\/|[?&]key=s3cret/.test(url)), []);
  assert.ok(["/sprites/", "/glyphs/"].every((route) => loaded.some((url) => url.includes(route))));
  assert.deepEqual(faults, []);
  await page.close();
});

test("settings reach the tiles and the snippets, and a refused one is explained", async () => {
  const { page, press, redraw } = await visit(await serve());
  /** @type {(label: string, value: string) => Promise<void>} */
  const enter = async (label, value) => {
    await page.getByLabel(label).fill(value);
    await page.keyboard.press("Enter");
  };
  await press("Settings");
  await enter("Safety contour (m)", "deep");
  assert.match(await page.locator(".field .fault").innerText(), /safety_contour.*metres/);
  await redraw(/\.png\?.*safety_contour=5&/, () => enter("Safety contour (m)", "5"));
  await redraw(/\.png\?.*air_draught=7/, () => enter("Air draught (m)", "7"));
  assert.equal(await page.locator(".fault").count(), 0);

  await press("Use this view");
  for (const client of ["URL", "Leaflet", "OpenLayers", "MapLibre", "QGIS"]) {
    await press(client);
    const urls = (await page.locator("pre").allInnerTexts()).join("\n").match(/http:[^\s"]+/g) ?? [];
    assert.ok(urls.length > 0);
    for (const template of urls.filter((url) => !url.includes("/wms"))) {
      assert.match(template, /safety_contour=5&air_draught=7/);
      assert.ok((await fetch(template.replace("{z}/{x}/{y}", "0/0/0").replace("{r}", "@2x"))).ok, template);
    }
  }
  await page.close();
});

test("on a phone a feature can be found and picked, and its name stays text", async () => {
  const root = await folder();
  await senc("demo", root);
  await rm(join(root, "ENC_ROOT/CATALOG.031"));
  for (const name of await readdir(join(root, "ENC_ROOT"))) {
    const file = join(root, "ENC_ROOT", name);
    await writeFile(file, (await readFile(file, "latin1")).replace("Gull Ness Light", "Gull <i>Ness<i>"), "latin1");
  }
  const { page, findAndPick, faults } = await visit(await serve(root), PHONE);
  for (const button of await page.locator("header button:visible, #switches button:visible").all()) {
    const box = await button.boundingBox();
    assert.ok(box && box.x >= 0 && box.x + box.width <= PHONE.viewport.width && box.height >= 36);
  }
  await findAndPick("gull", "Gull <i>Ness<i>");
  const entry = page.locator("details", { hasText: "Gull <i>Ness<i>" }).first();
  assert.equal(await page.locator("#panel i").count(), 0);
  const explanation = await entry.locator("a[href*=explain]").getAttribute("href");
  assert.ok((await fetch(explanation ?? "")).ok);
  assert.deepEqual(faults, []);
  await page.close();
});

const canal = charts("be-flanders/7V7ALBK1-4");

test("a pick shows a bridge's picture and a notice mark's board", canal, async () => {
  const address = await serve(canal.source);
  for (const [place, picture] of [
    ["16/51.2402/4.42019", "figure a img"],
    ["16/51.2275308/4.5369214", ".board img"],
  ]) {
    const { page } = await visit(`${address}#${place}`);
    await page.mouse.click(DESKTOP.viewport.width / 2, DESKTOP.viewport.height / 2);
    await page.locator(picture).first().waitFor({ state: "attached" });
    const width = await page.locator(picture).first().evaluate(async (image) => {
      if (!(image instanceof HTMLImageElement)) return 0;
      await Object.assign(image, { loading: "eager" }).decode();
      return image.naturalWidth;
    });
    assert.ok(width > 0);
    await page.close();
  }
});

const bay = charts("noaa-chesapeake/US4MD81M");

test("a version lists its changes, marks them, and can be left for the one before", bay, async () => {
  const [store, base] = [join(await folder(), "store"), join(await folder(), "US4MD81M.000")];
  await copyFile(join(bay.source, "US4MD81M.000"), base);
  await senc("compile", base, "--store", store);
  await senc("compile", bay.source, "--store", store);
  const { page, press, redraw, faults } = await visit(await serve("--store", store));
  await press("Versions");
  await page.getByText(/^(inserted|modified|deleted) · /).first().waitFor();
  await redraw(/\/v\/2\/tiles\/.*updates_since=1/, () => press("Mark its changes"));
  await page.getByText("Version 1").click();
  await redraw(/\/v\/1\/tiles\//, () => page.locator("details[open]", { hasText: "Version 1" }).getByText("Show").click());
  assert.deepEqual(faults, []);
  await page.close();
});

test("the corner says when the chart is overscaled", async () => {
  const { page, map, faults } = await visit(`${await serve()}?palette=dark#17/54.7/2.54`);
  await page.getByText(/^Overscale ×\d/).waitFor();
  await map.evaluate((map) => void map.setZoom(12));
  await page.getByText("Overscale").waitFor({ state: "detached" });
  assert.deepEqual(faults, []);
  await page.close();
});
