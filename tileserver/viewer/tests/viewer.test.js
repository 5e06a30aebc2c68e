// The viewer's frame: where it loads from, its settings, its languages and its legend.

import assert from "node:assert/strict";
import { request } from "node:http";
import { test } from "node:test";
import { drawn, listen, serve, viewerMap } from "./support.js";
import { LAND, loads, until, visit } from "./visitor.js";

const demo = await serve();

test("it opens on the charts behind a prefix, and asks only its own server, with its key", async (t) => {
  const proxy = await listen((asked, answer) => {
    if (!asked.url?.startsWith("/charts/")) return answer.writeHead(404).end();
    const forward = request(demo + asked.url.slice("/charts/".length), (reply) =>
      reply.pipe(answer.writeHead(reply.statusCode ?? 502, reply.headers)),
    );
    asked.pipe(forward);
  });
  const { page, press, redraw, count, requests, faults } = await visit(t, `${proxy}/charts/?key=s3cret`);
  assert.ok((await count(LAND.day)) > 5000);
  await redraw(/tiles\/dusk\/standard\/.*\.png/, () => press("Dusk"));
  await redraw(/tiles\/dusk\/all\/.*\.png/, () => press("All"));
  await redraw(/tiles\/dusk\/all\/.*\.mvt/, () => press("Vector"));
  assert.ok((await count(LAND.dusk)) > 5000 && (await count(LAND.day)) === 0);
  assert.match(page.url(), /key=s3cret&palette=dusk&category=all&tiles=vector#/);

  const loaded = requests.filter((url) => !/^(blob|data):/.test(url));
  assert.deepEqual(loaded.filter((url) => !url.startsWith(`${proxy}/charts/`)), []);
  assert.deepEqual(loaded.filter((url) => !/\/viewer\/|[?&]key=s3cret/.test(url)), []);
  assert.ok(["/sprites/", "/glyphs/"].every((route) => loaded.some((url) => url.includes(route))));
  assert.deepEqual(faults, []);
});

test("settings and the bearing reach the snippets", async (t) => {
  const { page, press, redraw, enter } = await visit(t, `${demo}#13/54.7/2.56/40`);
  await press("Settings");
  await redraw(/\.png\?.*safety_contour=5&/, () => enter("Safety contour (m)", "5"));
  await redraw(/\.png\?.*air_draught=7/, () => enter("Air draught (m)", "7"));
  await press("Use this view");
  const bearings = { URL: /image\.png\S*bearing=40/, Leaflet: /north is up/, OpenLayers: /rotation: -0\.698/, MapLibre: /bearing: 40/, QGIS: /./ };
  for (const [client, bearing] of Object.entries(bearings)) {
    await press(client);
    const text = await page.locator("#panel").innerText();
    assert.match(text, bearing);
    const urls = text.match(/http:[^\s"]+/g) ?? [];
    assert.ok(urls.length > 0);
    for (const template of urls.filter((url) => !url.includes("/wms"))) {
      assert.match(template, /safety_contour=5&air_draught=7/);
      assert.ok((await fetch(template.replace("{z}/{x}/{y}", "0/0/0").replace("{r}", "@2x"))).ok, template);
    }
  }
});

test("fields show what is in force, after a switch, a profile and Reset too", async (t) => {
  const { press, field, enter, redraw } = await visit(t, await serve("--beam", "9"));
  /** @param {string} label */
  const hint = (label) => field(label).getAttribute("placeholder");
  await press("Settings");
  const palette = field("Colour table").and(field("Colour table").page().locator("select"));
  assert.deepEqual([await hint("Safety contour (m)"), await hint("Beam (m)")], ["2 inland, 9 at sea", "9"]);
  await press("Light");
  await until(async () => (await palette.inputValue()) === "light");
  await enter("Draught (m)", "3");
  await until(async () => (await hint("Safety contour (m)")) === "3");
  await redraw(/profile=ecdis/, () => field("Profile").selectOption("ecdis"));
  assert.deepEqual([await hint("Safety contour (m)"), await field("Water shades").inputValue()], ["30", "2"]);
  await redraw(/tiles\/day\/.*notices=on/, () => press("Reset"));
  const values = [palette, field("Draught (m)"), field("Profile"), field("Water shades")].map((it) => it.inputValue());
  assert.deepEqual(await Promise.all(values), ["day", "", "", "4"]);
});

test("a language changes the page and the chart's words, and keeps the panel", async (t) => {
  const { page, press, field, panel } = await visit(t, `${demo}#14/54.7/2.56`);
  await press("Settings");
  await Promise.all([page.waitForEvent("load"), field("Language").selectOption({ label: "Nederlands" })]);
  await drawn(await viewerMap(page));
  await panel.getByText("Diepgang (m)").waitFor();
  assert.equal(await page.locator("html").getAttribute("lang"), "nl");
  await page.mouse.click(650, 300);
  await panel.getByText("Dekking").first().waitFor();
});

test("the legend has the water's shades and the bridges' fills, in groups, and a filter", async (t) => {
  const { page, press, field, panel, faults } = await visit(t, `${demo}?draught=3&palette=night`);
  await press("Legend");
  await panel.getByText("Unsafe water: 1–3 m inland, 2–3 m at sea").waitFor();
  assert.ok(await panel.getByText("The ship can pass").isVisible());
  assert.ok(await panel.getByText("Buoys and beacons").isVisible());
  await field("Filter").fill("cardinal NORTH");
  await until(async () => (await panel.locator("li").count()) < 6);
  assert.match((await panel.locator("li:visible").allInnerTexts()).join(), /BOYCAR01/);
  assert.ok(await loads(panel.locator("li img").first()));

  await page.goto((await panel.getByRole("link").getAttribute("href")) ?? "");
  assert.match(await page.locator("main").innerText(), /BOYCAR01/);
  await Promise.all([page.waitForURL(/q=unsafe/), field("Filter").fill("unsafe").then(() => page.keyboard.press("Enter"))]);
  assert.match(await page.locator("main").innerText(), /Unsafe water: 1–3 m/);
  assert.doesNotMatch(await page.locator("main").innerText(), /BOYCAR01/);
  assert.deepEqual(faults.filter((it) => !it.includes("404")), []);
});
