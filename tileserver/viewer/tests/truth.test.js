// The viewer never shows a chart that is not what its controls say.

import assert from "node:assert/strict";
import { copyFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { charts, drawn, folder, senc, serve, start, viewerMap } from "./support.js";
import { LAND, until, visit } from "./visitor.js";

const demo = await serve();

test("a decimal comma works, and a refused value stays marked and blocks nothing else", async (t) => {
  const { page, press, enter, field, redraw, notice, count } = await visit(t, `${demo}?air_draught=7&beam=11`);
  await press("Settings");
  await redraw(/\.png\?.*draught=3,5/, () => enter("Draught (m)", "3,5"));
  await redraw(/\.png\?(?!.*[?&]draught=)/, () => enter("Draught (m)", "deep"));
  await redraw(/\.png\?.*air_draught=7\.6/, () => enter("Air draught (m)", "7.6"));
  assert.match(await page.locator(".field .fault").innerText(), /draught accepts metres.*"deep"/);
  await press("Close");
  assert.match(await notice.innerText(), /Not used: draught/);

  await page.reload();
  await drawn(await viewerMap(page));
  assert.ok((await count(LAND.day)) > 5000);
  await press("Correct");
  assert.equal(await field("Draught (m)").getAttribute("aria-invalid"), "true");
  await enter("Draught (m)", "2");
  await until(async () => !(await page.locator(".fault").count()));
});

test("an address with a wrong colour table, language and version still gives a chart", async (t) => {
  const { notice, count } = await visit(t, `${demo}?palette=pink&locale=xx&version=99`);
  assert.equal(await notice.getByText("Not used").count(), 3);
  assert.ok((await count(LAND.day)) > 5000);
});

test("the page follows the store: its tiles, its picks and its versions", async (t) => {
  const root = await folder();
  await senc("demo", join(root, "charts"));
  await senc("compile", join(root, "charts"), "--store", join(root, "store"));
  const { page, press, redraw, picked, panel } = await visit(t, `${await serve("--store", join(root, "store"))}#14/54.7/2.56`);
  await page.mouse.click(650, 300);
  await picked.first().waitFor();
  assert.match((await panel.textContent()) ?? "", /XX7WEND1/);
  await redraw(/\/v\/2\/tiles\//, () => senc("remove", "XX7WEND1", "--store", join(root, "store")));
  await until(async () => !/XX7WEND1/.test((await panel.textContent()) ?? ""));
  await press("Versions");
  assert.match(await panel.locator("details[open] > summary").innerText(), /Version 2 \(newest\)\nXX7WEND1 removed/);
});

const bay = charts("noaa-chesapeake/US4MD81M");

test("a version says what it changed, goes there, and can be left for the one before", bay, async (t) => {
  const [store, base] = [join(await folder(), "store"), join(await folder(), "US4MD81M.000")];
  await copyFile(join(bay.source, "US4MD81M.000"), base);
  await senc("compile", base, "--store", store);
  await senc("compile", bay.source, "--store", store);
  const { press, redraw, panel, notice, overlay, sees, faults } = await visit(t, await serve("--store", store));
  await press("Versions");
  await panel.getByText(/7 new, 30 changed, 2 deleted/).waitFor();
  await panel.getByText(/: .* → /).first().waitFor();
  await redraw(/\/v\/2\/tiles\/.*updates_since=1/, () => press("Go to its changes"));
  await panel.getByRole("button", { name: /^Dangerous wreck New/ }).click();
  const [{ geometry }] = await overlay("highlight");
  await until(() => geometry.type === "Point" && sees(geometry.coordinates));

  await panel.getByText("Version 1", { exact: false }).first().click();
  await redraw(/\/v\/1\/tiles\//, () => panel.locator("details[open]").getByRole("button", { name: "Show" }).click());
  await notice.getByText("Version 1 is shown, and 2 is the newest").waitFor();
  await redraw(/\/v\/2\/tiles\//, () => press("Show the newest"));
  assert.deepEqual(faults, []);
});

test("without its server it says so plainly, shows no day chart for Night, and recovers", async (t) => {
  const key = "a-secret-of-the-portal";
  const { address, stop } = await start("127.0.0.1:0", "--api-key", key);
  const { page, press, notice, count } = await visit(t, `${address}?key=${key}`);
  await stop();
  await press("Zoom in");
  await press("Night");
  await notice.getByText("The server cannot be reached.").waitFor();
  await until(async () => (await count(LAND.day)) === 0);
  assert.doesNotMatch(await page.locator("body").innerText(), /secret|http/);
  await start(new URL(address).host, "--api-key", key);
  await until(async () => (await count(LAND.night)) > 5000);
  assert.equal(await notice.innerText(), "");

  await page.goto(address);
  await notice.getByText("This server needs a valid key").waitFor();
});

test("a live level without a feed is said to be as charted", async (t) => {
  const root = await folder();
  await senc("demo", root);
  const { notice } = await visit(t, `${await serve(root)}?water_level=live&notices=on`);
  await notice.getByText("no gauge feed, so the levels are as charted").waitFor();
  await notice.getByText("no Notices to Skippers").waitFor();
});

test("the corner says when the chart is overscaled", async (t) => {
  const { page, map, faults } = await visit(t, `${demo}?palette=dark#17/54.7/2.54`);
  await page.getByText(/^Overscale ×\d/).waitFor();
  await map.evaluate((map) => void map.setZoom(12));
  await page.getByText("Overscale ×").waitFor({ state: "detached" });
  assert.deepEqual(faults, []);
});
