// Planning a voyage in the viewer, and today's notices and gauges.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { drawn, serve } from "./support.js";
import { SHIP, until, visit } from "./visitor.js";

const demo = await serve();

/** @type {(km: number) => Promise<number[]>} */
const station = async (km) => (await (await fetch(`${demo}search?q=wend+km+${km}`)).json()).features[0].geometry.coordinates;

test("ends by click and by search give a track, a verdict and a list that leads to its places", async (t) => {
  const { page, map, press, click, enter, field, panel, notice, overlay, sees, faults } = await visit(t, `${demo}#12/54.7/2.5`);
  await press("Voyage");
  await notice.getByText("From: click the chart").waitFor();
  await drawn(map);
  await click(await station(1));
  await notice.getByText("To: click the chart").waitFor();
  await field("To").fill("wend km 7");
  await page.getByRole("option", { name: /^Wend km 7 / }).click();
  assert.equal(await field("To").inputValue(), "Wend km 7");
  for (const [label, metres] of Object.entries({ "Length (m)": "85", "Beam (m)": "9,5", "Draught (m)": "2", "Air draught (m)": "4" })) {
    await enter(label, metres);
  }
  await panel.getByText("Clear: ").waitFor();
  await panel.getByText("Departure, speed and levels").click();
  await field("Departure (empty for now)").fill("2027-03-01T08:00");
  await panel.getByText(/^1 Mar 2027, 09:\d\d CET$/).waitFor();
  assert.match(page.url(), /depart=2027-03-01T07:00Z/);
  assert.equal((await overlay("voyage"))[0].geometry.type, "LineString");

  assert.ok(await panel.getByRole("button", { name: /^Wendham Bridge/ }).isVisible());
  await panel.getByRole("button", { name: /^Alder Lock/ }).click();
  const [{ geometry }] = await overlay("highlight");
  await until(async () => geometry.type === "Point" && (await sees(geometry.coordinates)) && map.evaluate((it) => it.getZoom() === 16));

  await enter("Air draught (m)", "12");
  await panel.getByText("Blocked: ").waitFor();
  assert.match(await panel.locator(".rows li").last().innerText(), /Wendham Bridge\nBlocked/);
  await press("Clear");
  assert.deepEqual([await overlay("voyage"), await page.locator(".end").count()], [[], 0]);
  assert.deepEqual(faults, []);
});

test("an address holds a voyage, which downloads as GPX, RTZ and an atlas", async (t) => {
  const { page, press, panel } = await visit(t, `${demo}?from=Wend@1&to=Wend@7&${SHIP}&air_draught=4`);
  await panel.getByText("Clear: ").waitFor();
  for (const [label, extension, content] of /** @type {const} */ ([["GPX", "gpx", /<rtept/], ["RTZ", "rtz", /<waypoint/], ["PDF atlas", "pdf", /^%PDF/]])) {
    const [download] = await Promise.all([page.waitForEvent("download"), press(label)]);
    assert.ok(download.suggestedFilename().endsWith(`.${extension}`));
    assert.match(await readFile(await download.path(), "latin1"), content);
  }
});

test("no voyage stands for a ship, a time or an end other than the one given", async (t) => {
  const { page, press, enter, field, panel, overlay } = await visit(t, `${demo}?from=Wend@1&to=Wend@7&${SHIP}&air_draught=4`);
  await panel.getByText("Clear: ").waitFor();
  assert.equal(await page.evaluate(() => history.length), 2);
  await panel.getByText(/^Ship: /).click();
  await enter("Air draught (m)", "tall");
  await panel.getByText("There is no voyage until").waitFor();
  assert.deepEqual(await overlay("voyage"), []);
  await enter("Air draught (m)", "12 m");
  await panel.getByText("Blocked: ").waitFor();
  const [asked] = await Promise.all([page.waitForRequest(/image\.pdf/), press("PDF atlas")]);
  assert.match(new URL(asked.url()).searchParams.get("title") ?? "", /^Blocked .* air draught 12 m$/);
  assert.match(asked.postDataJSON().features.at(-1).properties.title, /^Blocked · Wendham Bridge · .* km \d/);

  await panel.getByText("Departure, speed and levels").click();
  await field("Departure (empty for now)").pressSequentially("0103");
  await field("From").focus();
  await panel.getByText("Give both a date and a time").waitFor();
  await page.setViewportSize({ width: 360, height: 640 });
  const { y = 0, height = 0 } = (await panel.locator(".verdict").boundingBox()) ?? {};
  assert.ok(y > 320 && y + height < 640);

  await press("Settings");
  await press("Reset");
  assert.match(page.url(), /air_draught=12/);
});

test("an end that a shoal keeps the ship from is not called clear", async (t) => {
  const { panel } = await visit(t, `${demo}?from=Wend@1&to=Middle Sand&${SHIP}&air_draught=4`);
  await panel.getByText(/^Not all the way: the ship stays/).waitFor();
});

test("a place can be avoided, dragged, taken from a pick, and refused at its field", async (t) => {
  const { page, map, press, enter, field, panel, click, pixel } = await visit(t, `${demo}?from=Wend@1&to=Wend@7&${SHIP}&air_draught=4`);
  const distance = async () => parseFloat(await panel.locator("dt:text-is('Distance') + dd").innerText());
  const direct = await distance();
  await press("+ Avoid");
  await enter("Avoid", "Wendham Bridge");
  await panel.getByText("Blocked: ").waitFor();
  await press("Remove");
  await panel.getByText("Clear: ").waitFor();

  await drawn(map);
  const nearer = await pixel(await station(4));
  await page.locator(".end", { hasText: "B" }).hover();
  await page.mouse.down();
  await page.mouse.move(nearer.x, nearer.y, { steps: 4 });
  await page.mouse.up();
  await until(async () => (await distance()) < direct - 2);

  await click(await station(2), [0, 3]);
  await press("Voyage from here");
  await until(async () => (await distance()) < direct - 3.5);

  await enter("To", "Atlantis");
  await panel.locator(".field .fault", { hasText: "Atlantis" }).waitFor();
  assert.equal(await field("To").getAttribute("aria-invalid"), "true");
  assert.equal(await panel.locator(".verdict").count(), 0);
});

test("notices and gauges are listed for a time, and lead to their places", async (t) => {
  const { press, field, panel, notice, redraw, overlay, faults } = await visit(t, demo);
  await press("Today");
  await panel.getByText(/^Highfield Reach/).click();
  assert.ok(await panel.getByText("A dredger works").isVisible());
  assert.equal((await overlay("highlight"))[0].geometry.type, "LineString");
  await panel.getByRole("button", { name: /^Highfield: 1\.45 m/ }).click();
  assert.equal((await overlay("highlight"))[0].geometry.type, "Point");
  await redraw(/\.png\?.*water_level=live/, () => panel.getByLabel("Depths and clearances follow").check());

  await redraw(/\.png\?.*time=2020-06-01T10%3A00Z/, () => field("Time (empty for now)").fill("2020-06-01T12:00"));
  await panel.getByText("There are no notices for this time.").waitFor();
  await press("+1 h");
  await notice.getByText("As at 1 Jun 2020, 13:00 CEST").waitFor();
  await notice.getByRole("button", { name: "Now" }).click();
  await panel.getByText(/^Highfield Reach/).waitFor();
  assert.deepEqual(faults, []);
});
