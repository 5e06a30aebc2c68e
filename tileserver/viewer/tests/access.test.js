// The viewer with a keyboard, on small screens, and by the rules of axe-core.

import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";
import { serve } from "./support.js";
import { DESKTOP, SHIP, phone, visit } from "./visitor.js";

const demo = await serve();
const PANELS = ["Charts", "Voyage", "Today", "Legend", "Settings", "Versions", "Use this view"];

/** @param {import("playwright-core").Page} page */
async function violations(page) {
  await page.locator("[aria-busy]").first().waitFor({ state: "detached" });
  // The page's policy forbids a script tag, but not the debugger.
  await page.evaluate(axe.source);
  /** @type {import("axe-core").AxeResults} */
  const found = await page.evaluate("axe.run()");
  assert.ok(found.passes.some((it) => it.id === "color-contrast"));
  return found.violations.flatMap((rule) => rule.nodes.map((it) => `${rule.id}: ${it.html} ${it.failureSummary}`));
}

for (const [palette, device] of /** @type {const} */ ([["light", DESKTOP], ["dark", DESKTOP], ["night", phone(360, 640)]])) {
  test(`axe-core finds no fault in any screen, in ${palette}`, async (t) => {
    const address = `${demo}?palette=${palette}&from=Wend@1&to=Wend@7&${SHIP}&air_draught=12&safety_depth=x`;
    const { page, map, press, panel, find, picked } = await visit(t, address, device);
    await panel.getByText("Blocked: ").waitFor();
    await press("Close");
    await map.evaluate((map) => void map.setZoom(3));
    await page.locator(".area").waitFor();
    assert.deepEqual(await violations(page), []);
    for (const name of PANELS) {
      await press(name);
      assert.deepEqual(await violations(page), [], name);
    }
    await page.getByLabel("Search", { exact: true }).fill("wend");
    await page.getByRole("listbox").waitFor();
    await page.keyboard.press("ArrowDown");
    assert.deepEqual(await violations(page), [], "search");
    await find("wendham bridge");
    await picked.first().waitFor();
    assert.deepEqual(await violations(page), [], "pick");
    await page.goto(`${demo}legend?palette=${palette}&q=water`);
    assert.deepEqual(await violations(page), [], "the legend's page");
  });
}

test("keys alone open a feature, and the focus comes back to the chart", async (t) => {
  const { page, pixel, find, picked, focus } = await visit(t, demo);
  await find("wendham bridge");
  await picked.first().waitFor();
  await page.keyboard.press("Escape");
  for (let tabs = 0; !/^Chart\./.test((await focus()) ?? ""); tabs++) {
    assert.ok(tabs < 12);
    await page.keyboard.press("Tab");
  }
  assert.ok(await page.locator("#sight").isVisible());
  const { geometry } = (await (await fetch(`${demo}search?q=wendham+bridge`)).json()).features[0];
  for (let presses = 0; ; presses++) {
    const [{ x, y }, sight] = [await pixel(geometry.coordinates), await page.locator("#sight").boundingBox()];
    assert.ok(sight && presses < 60);
    const [across, down] = [x - sight.x - sight.width / 2, y - sight.y - sight.height / 2];
    if (Math.abs(across) <= 3 && Math.abs(down) <= 3) break;
    const arrow = Math.abs(across) > 3 ? (across > 0 ? "ArrowRight" : "ArrowLeft") : down > 0 ? "ArrowDown" : "ArrowUp";
    await page.keyboard.press(across > 100 ? arrow : `Shift+${arrow}`);
  }
  await page.keyboard.press("Enter");
  await picked.first().waitFor();
  assert.match((await picked.allInnerTexts()).slice(0, 2).join(), /Wendham Bridge/);
  assert.equal(await focus(), "panel-title");
  await page.keyboard.press("Escape");
  assert.match((await focus()) ?? "", /^Chart\./);
});

test("the focus shows on a pressed switch, and stays on the tabs of the snippets", async (t) => {
  const { page, press, focus } = await visit(t, demo);
  const day = page.getByRole("button", { name: "Day", exact: true });
  const unfocused = await day.screenshot();
  await page.getByRole("button", { name: "Dusk" }).focus();
  await page.keyboard.press("Shift+Tab");
  const [outline, ground] = await day.evaluate((it) => [getComputedStyle(it).outlineColor, getComputedStyle(it).backgroundColor]);
  assert.ok(outline !== ground && !unfocused.equals(await day.screenshot()));

  await press("Use this view");
  await page.getByRole("button", { name: "Leaflet" }).focus();
  await page.keyboard.press("Enter");
  await page.getByText("L.tileLayer").waitFor();
  assert.equal(await focus(), "Leaflet");
});

for (const [width, height, locale] of /** @type {const} */ ([[320, 568, "en"], [320, 568, "de"], [320, 568, "fr"], [568, 320, "en"], [844, 390, "nl"]])) {
  test(`at ${width} × ${height} in ${locale}, nothing covers a button, and a panel has room`, async (t) => {
    const { page, panel } = await visit(t, `${demo}?locale=${locale}#17/54.7/2.54`, phone(width, height));
    await page.locator("#overscale:not(:empty)").waitFor();
    const misplaced = () =>
      page.locator(":is(header, #switches, #controls, .panel-head) button:visible, footer b").evaluateAll((all) =>
        all.flatMap((it) => {
          const { left, top, right, bottom, height } = it.getBoundingClientRect();
          const corners = [[left + 5, top + 5], [right - 5, bottom - 5]];
          const isFree = corners.every(([x, y]) => it.contains(document.elementFromPoint(x, y)));
          return isFree && (height >= 36 || it.tagName === "B") && it.scrollWidth <= it.clientWidth + 1 ? [] : `${it.ariaLabel} ${it.textContent}`;
        }),
      );
    assert.deepEqual(await misplaced(), []);
    await page.locator("[data-panel=settings]").tap();
    assert.ok(((await panel.boundingBox())?.height ?? 0) >= 280);
    assert.ok(await page.locator("#panel-body").evaluate((it) => it.scrollWidth <= it.clientWidth));
    assert.deepEqual(await misplaced(), []);
  });
}
