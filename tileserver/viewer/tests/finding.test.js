// Finding the charts in the viewer, and things on them.

import assert from "node:assert/strict";
import { readFile, readdir, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { charts, drawn, folder, senc, serve } from "./support.js";
import { LAND, loads, phone, until, visit } from "./visitor.js";

const [canal, bay, river] = ["be-flanders/7V7ALBK1-4", "noaa-chesapeake/US4MD81M", "iehg-bienc-danube"].map(charts);
const HOOGMOLENBRUG = [4.4907608, 51.2400096];
const NO_ENTRY = [4.5376941, 51.226374];

const store = join(await folder(), "store");
if (!canal.skip) await senc("compile", canal.source, bay.source, river.source, "--store", store);
const real = canal.skip ? "" : await serve("--store", store);

test("charts on two continents: it opens on one, marks all from afar, and goes back and home", canal, async (t) => {
  const { page, map, press, panel, notice, sees, count, faults } = await visit(t, real);
  assert.ok(await sees(HOOGMOLENBRUG));
  assert.ok((await count(LAND.day)) > 2000);
  const home = page.url();
  await press("Charts");
  await press("Show all");
  await page.locator(".area", { hasText: "Albertkanaal +1" }).waitFor();
  await page.locator(".area", { hasNotText: "Albertkanaal" }).click();
  await until(() => sees([-76.3, 38.7]));
  await panel.getByRole("button", { name: /^Donau/ }).click();
  await until(() => sees([15.4, 48.31]));
  await page.goBack();
  await until(() => sees([-76.3, 38.7]));
  await press("Close");
  await press("Home");
  await page.waitForURL(home);

  await map.evaluate((map) => void map.jumpTo({ center: [-30, 40], zoom: 10 }));
  await notice.getByRole("button", { name: "Find the charts" }).click();
  await notice.getByText("no chart").waitFor({ state: "detached" });
  assert.deepEqual(faults, []);
});

test("search takes arrow keys, coordinates in either order and cells, and Back keeps the settings", canal, async (t) => {
  const { page, press, find, sees, picked } = await visit(t, real);
  await page.getByLabel("Search", { exact: true }).fill("sluis");
  const second = (await page.getByRole("option").nth(1).innerText()).split("\n")[0];
  for (const key of ["ArrowDown", "ArrowDown", "ArrowDown", "ArrowUp", "Enter"]) await page.keyboard.press(key);
  assert.equal((await picked.first().innerText()).split("\n")[0], second);
  await find("48.31, 15.4");
  assert.ok(await sees([15.4, 48.31]));
  await find("51°14.4'N 4°29.45'E");
  assert.ok(await sees(HOOGMOLENBRUG));
  await find("us4md81m");
  assert.ok((await sees([-76.6, 38.4])) && (await sees([-76.05, 38.9])));
  await press("Dusk");
  await page.goBack();
  await until(() => sees(HOOGMOLENBRUG));
  assert.match(page.url(), /palette=dusk/);
});

test("a click on a bridge gives the bridge, and rows say what they are", canal, async (t) => {
  const { click, picked, panel } = await visit(t, `${real}#15/51.24/4.49`);
  await click(HOOGMOLENBRUG);
  assert.match(await picked.first().innerText(), /Hoogmolenbrug\n.*Vertical clearance \d/);
  const titles = (await picked.allInnerTexts()).map((it) => it.split("\n")[0]);
  assert.ok(titles.some((it) => it.includes("recommended channel")) && !titles.includes("Notice mark"), String(titles));
  const facts = await panel.locator("dt").evaluateAll((all) => all.map((it) => `${it.textContent} ${it.nextSibling?.textContent}`));
  assert.ok(facts.length > 20 && !facts.includes("Information 0"));
  assert.ok(await loads(panel.locator("figure a img").first()));
});

test("a click on a board gives that board, with its schedule folded, at the top of the panel", canal, async (t) => {
  const { page, click, picked, panel, map } = await visit(t, `${real}#15/51.22783/4.53114`);
  await click(NO_ENTRY, [2, 2]);
  assert.match(await picked.first().innerText(), /no entry/);
  await panel.getByText("Read the attached text").first().waitFor();
  assert.ok(((await picked.nth(1).boundingBox())?.y ?? Infinity) < 800);

  const body = page.locator("#panel-body");
  assert.ok((await body.evaluate((it) => Object.assign(it, { scrollTop: 400 }).scrollTop)) > 0);
  await drawn(map);
  await click([4.5369214, 51.2275308]);
  await until(async () => /water skiing/.test(await picked.first().innerText()));
  assert.equal(await body.evaluate((it) => it.scrollTop), 0);
});

test("a board's picture has its number, and its plate the note", canal, async (t) => {
  for (const [[lon, lat], lettering] of /** @type {const} */ ([[[4.4199583, 51.2405859], "15"], [[4.4510784, 51.2375313], "CABLES"]])) {
    const { click, panel } = await visit(t, `${real}#18/${lat}/${lon}`);
    await click([lon, lat]);
    const picture = panel.locator(".board img").first();
    assert.match(decodeURIComponent((await picture.getAttribute("src")) ?? ""), new RegExp(`>${lettering}</text>`));
    assert.ok(await loads(picture));
  }
});

test("a double click zooms, and opens nothing", async (t) => {
  const { page, map, panel } = await visit(t, `${await serve()}#13/54.7/2.56`);
  await page.mouse.dblclick(450, 300);
  await until(() => map.evaluate((map) => map.getZoom() === 14));
  await setTimeout(1000);
  assert.ok(await panel.isHidden());
});

test("on a phone a feature can be found and picked, and its name stays text", async (t) => {
  const root = await folder();
  await senc("demo", root);
  await rm(join(root, "ENC_ROOT/CATALOG.031"));
  for (const name of await readdir(join(root, "ENC_ROOT"))) {
    const file = join(root, "ENC_ROOT", name);
    await writeFile(file, (await readFile(file, "latin1")).replace("Gull Ness Light", "Gull <i>Ness<i>"), "latin1");
  }
  const { page, picked, panel, faults } = await visit(t, await serve(root), phone(360, 640));
  await page.getByLabel("Search", { exact: true }).fill("gull");
  await page.getByRole("option", { name: "Gull <i>Ness<i>" }).tap();
  assert.match(await picked.first().innerText(), /Gull <i>Ness<i>/);
  assert.equal(await page.locator("i").count(), 0);
  assert.ok((await fetch((await panel.locator("a[href*=explain]").first().getAttribute("href")) ?? "")).ok);
  assert.deepEqual(faults, []);
});
