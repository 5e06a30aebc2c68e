// What a person does in the viewer, for the tests to say briefly.

import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";
import { PNG } from "pngjs";
import { drawn, open, viewerMap } from "./support.js";

export const DESKTOP = { viewport: { width: 900, height: 600 } };
/** @type {(width: number, height: number) => import("playwright-core").BrowserContextOptions} */
export const phone = (width, height) => ({ viewport: { width, height }, hasTouch: true, isMobile: true });
export const LAND = { day: "bfbe8f", dusk: "40402e", night: "17160e" };
/** One that fits the demo chart's locks. */
export const SHIP = "length=85&beam=9.5&draught=2";

/**
 * Opens the viewer and waits for its chart. The page is closed when the test ends.
 * @param {import("node:test").TestContext} test
 * @param {string} address
 * @param {import("playwright-core").BrowserContextOptions} device
 */
export async function visit(test, address, device = DESKTOP) {
  const seen = await open(address, { locale: "en-GB", timezoneId: "Europe/Brussels", ...device });
  const { page } = seen;
  test.after(() => page.close());
  page.setDefaultTimeout(60_000);
  const map = await viewerMap(page);
  await drawn(map);
  /** @param {string} label */
  const field = (label) => page.getByLabel(label, { exact: true });
  /** @param {number[]} position */
  const pixel = ([lon, lat]) => map.evaluate((map, it) => map.project(it), { lon, lat });
  return {
    ...seen,
    map,
    field,
    pixel,
    panel: page.locator("#panel"),
    notice: page.locator("#notice"),
    /** The headings of what was picked. */
    picked: page.locator("details[name=picked] > summary"),
    /** Presses a button. @param {string} name */
    press: (name) => page.getByRole("button", { name, exact: true }).click(),
    /** Types into a field. @type {(label: string, value: string) => Promise<void>} */
    async enter(label, value) {
      await field(label).fill(value);
      await page.keyboard.press("Enter");
    },
    /** Searches, and goes to the first result. @param {string} query */
    async find(query) {
      const before = new URL(page.url()).hash;
      await page.getByLabel("Search", { exact: true }).fill(query);
      await page.keyboard.press("Enter");
      await page.waitForURL((url) => url.hash !== before);
      await drawn(map);
    },
    /** Clicks a place on the chart, or some pixels beside it. @param {number[]} position */
    async click(position, [right, down] = [0, 0]) {
      const { x, y } = await pixel(position);
      await page.mouse.click(x + right, y + down);
    },
    /** Whether a place is on the screen, and under nothing. @param {number[]} position */
    async sees(position) {
      const { x, y } = await pixel(position);
      return page.evaluate(([x, y]) => !!document.elementFromPoint(x, y)?.closest("#map"), [x, y]);
    },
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
    /** What the page draws over the chart. @type {(name: string) => Promise<GeoJSON.Feature[]>} */
    overlay: (name) =>
      map.evaluate(async (map, name) => {
        // A changed setting loads a new style, which has no sources at first.
        while (!map.getSource(name)) await map.once("style.load");
        return (await /** @type {any} */ (map.getSource(name)).getData()).features;
      }, name),
    /** The name of what has the focus. */
    focus: () => page.evaluate(() => document.activeElement?.id || document.activeElement?.ariaLabel || document.activeElement?.textContent),
  };
}

/**
 * Waits for something that no event of the page announces.
 * @param {() => unknown} holds
 */
export async function until(holds) {
  for (let tries = 0; tries < 300; tries++) {
    if (await holds()) return;
    await setTimeout(200);
  }
  assert.fail(`never true: ${holds}`);
}

/** @param {import("playwright-core").Locator} image Whether the browser can show it. */
export const loads = (image) =>
  image.evaluate(async (/** @type {HTMLImageElement} */ it) => {
    await Object.assign(it, { loading: "eager" }).decode();
    return it.naturalWidth > 0;
  });
