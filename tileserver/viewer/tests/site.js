// Serving the example pages of the docs, as a reader would.

import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { WORKSPACE, listen } from "./support.js";

/**
 * The first block of code in a language on a page of the docs.
 * @param {string} page
 * @param {string} language
 */
export async function example(page, language) {
  const text = await readFile(join(WORKSPACE, "docs", page), "utf8");
  return text.split(`\`\`\`${language}\n`)[1].split("```")[0];
}

/**
 * Runs a plain file server for a folder, an index page and our npm packages. Gives its address.
 * @param {string} files
 * @param {string} index
 */
export const publish = (files, index) =>
  listen(async ({ url = "", headers }, response) => {
    const path = decodeURIComponent(url.split("?")[0]);
    if (path === "/") return response.setHeader("content-type", "text/html").end(index);
    const root = path.startsWith("/node_modules/") ? join(import.meta.dirname, "..") : files;
    const bytes = await readFile(join(root, path)).catch(() => null);
    if (!bytes) return response.writeHead(path === "/favicon.ico" ? 204 : 404).end();
    if (/\.m?js$/.test(path)) response.setHeader("content-type", "text/javascript");
    if (!headers.range) return response.end(bytes);
    const [first, last] = (headers.range.match(/\d+/g) ?? []).map(Number);
    const part = bytes.subarray(first, last + 1);
    response.writeHead(206, { "content-range": `bytes ${first}-${first + part.length - 1}/${bytes.length}` }).end(part);
  });

/**
 * The map that an example keeps in `window.map`.
 * @param {import("playwright-core").Page} page
 */
export const exampleMap = (page) =>
  page.waitForFunction(() => /** @type {import("maplibre-gl").Map} */ (Reflect.get(window, "map")));
