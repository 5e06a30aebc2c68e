// Starting senc and Chromium for the tests. Build senc first: `cargo build`.

import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { after } from "node:test";
import { promisify } from "node:util";
import { chromium } from "playwright-core";

export const WORKSPACE = resolve(import.meta.dirname, "../../..");
const PROGRAM = process.env.SENC_TEST_PROGRAM ?? join(WORKSPACE, "target/debug/senc");
const SHARED = process.env.SENC_TEST_SHARED ?? join(WORKSPACE, "../shared");

/** What to undo when the file's tests are over. @type {(() => unknown)[]} */
const undo = [];
after(async () => {
  for (const step of undo.reverse()) await step();
});

/**
 * A path among the real charts, and the options that skip a test without them. CI skips nothing.
 * @param {string} path
 */
export function charts(path) {
  const source = join(SHARED, "charts", path);
  return { source, skip: !existsSync(source) && !process.env.CI && `it needs shared/charts/${path}` };
}

/** @param {string[]} args */
export const senc = (...args) => promisify(execFile)(PROGRAM, args);

export async function folder() {
  const path = await mkdtemp(join(tmpdir(), "senc-"));
  undo.push(() => rm(path, { recursive: true }));
  return path;
}

/**
 * Runs `senc serve`, and gives its address with the last slash.
 * @param {string[]} args
 */
export const serve = async (...args) => (await start("127.0.0.1:0", ...args)).address;

/**
 * The same on a host and port, for a test that stops it.
 * @param {string} listen
 * @param {string[]} args
 * @returns {Promise<{address: string, stop: () => Promise<unknown>}>}
 */
export async function start(listen, ...args) {
  const server = spawn(PROGRAM, ["serve", "--json", "--listen", listen, ...args]);
  undo.push(() => server.kill("SIGKILL"));
  let log = "";
  server.stderr.on("data", (text) => (log += text));
  const stop = () => Promise.all([once(server, "exit"), server.kill("SIGKILL")]);
  for await (const line of createInterface(server.stdout)) return { address: JSON.parse(line).address.replace(/\/?$/, "/"), stop };
  assert.fail(`senc did not start: ${log}`);
}

/**
 * Runs a web server of the test's own, and gives its address without the last slash.
 * @param {import("node:http").RequestListener} answer
 */
export async function listen(answer) {
  const server = createServer(answer).listen(0, "127.0.0.1");
  undo.push(() => server.close().closeAllConnections());
  await once(server, "listening");
  return `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}`;
}

/** @type {import("playwright-core").Browser | undefined} */
let browser;

/**
 * Opens a page, and records what it loads and what goes wrong in it.
 * @param {string} address
 * @param {import("playwright-core").BrowserContextOptions} options
 */
export async function open(address, options) {
  if (!browser) {
    const args = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"];
    browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium", args });
    undo.push(() => browser?.close());
  }
  const page = await browser.newPage({ reducedMotion: "reduce", ...options });
  page.setDefaultTimeout(120_000);
  const seen = { page, requests: /** @type {string[]} */ ([]), faults: /** @type {string[]} */ ([]) };
  page.context().on("request", (request) => seen.requests.push(request.url()));
  page.on("pageerror", (error) => seen.faults.push(error.message));
  page.on("console", (message) => {
    const fromDriver = /GPU stall|GL Driver/.test(message.text());
    if (["error", "warning"].includes(message.type()) && !fromDriver) seen.faults.push(message.text());
  });
  await page.goto(address);
  return seen;
}

/**
 * The viewer's MapLibre map.
 * @param {import("playwright-core").Page} page
 */
export const viewerMap = (page) =>
  page.evaluateHandle(async () => {
    /** @type {{chart: import("../page/map/chart.js").Chart}} */
    const { chart } = await import(new URL("viewer/page/main.js", location.href).href);
    return chart.map;
  });

/**
 * Waits until a map has loaded and drawn everything.
 * @param {import("playwright-core").JSHandle<import("maplibre-gl").Map>} map
 */
export const drawn = (map) =>
  map.evaluate(async (map) => {
    map.triggerRepaint();
    await map.once("idle");
  });
