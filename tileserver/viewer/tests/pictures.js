// Comparing MapLibre's picture of vector tiles with the painter's. docs/reference/vector-tiles.md gives the
// reasons for the tolerance.

import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { PNG } from "pngjs";
import { WORKSPACE } from "./support.js";

export const SIZE = { width: 512, height: 384 };

/** Shares of the picture, but for `worstSquare`, which counts pixels. */
export const TOLERANCE = { unmatched: 0.01, worstSquare: 60, offColour: 0.001 };

/** Two pixels match if no channel differs by more. Edges are smoothed in two different ways. */
const MATCH = 64;
const SQUARE = 24;

/** @typedef {{width: number, height: number, data: Buffer}} Picture */

/**
 * A place moved to a pixel's corner, where both renderers agree on the pixels.
 * @param {number[]} place Longitude, latitude and zoom.
 */
export function onPixel([lon, lat, zoom]) {
  const radian = 180 / Math.PI;
  const step = (2 * Math.PI) / (256 * 2 ** zoom);
  const [x, y] = [lon / radian, Math.asinh(Math.tan(lat / radian))].map((it) => Math.round(it / step) * step);
  return { lon: x * radian, lat: Math.atan(Math.sinh(y)) * radian, zoom };
}

/**
 * The painter's picture, on white.
 * @param {string} address
 * @param {{lon: number, lat: number, zoom: number}} place
 * @param {string} settings
 */
export async function painted(address, { lon, lat, zoom }, settings) {
  const view = `center=${lon},${lat}&zoom=${zoom}&size=${SIZE.width}x${SIZE.height}`;
  const response = await fetch(`${address}image.png?${view}&${settings}`);
  const picture = PNG.sync.read(Buffer.from(await response.arrayBuffer()));
  const { data } = picture;
  for (let at = 0; at < data.length; at += 4) {
    for (const channel of [0, 1, 2]) data[at + channel] = 255 - ((255 - data[at + channel]) * data[at + 3]) / 255;
    data[at + 3] = 255;
  }
  return picture;
}

/**
 * What a page's canvas shows, on white.
 * @param {import("playwright-core").Page} page
 */
export async function photographed(page) {
  await page.evaluate(() => {
    Object.assign(document.body.style, { visibility: "hidden", background: "white" });
    document.querySelector(".maplibregl-control-container")?.remove();
    for (const canvas of document.querySelectorAll("canvas")) canvas.style.visibility = "visible";
  });
  return PNG.sync.read(await page.screenshot());
}

/**
 * How far the pictures differ. Both, and a map of the differences, go to target/likeness/NAME.png.
 * @param {string} name
 * @param {Picture} raster
 * @param {Picture} vector
 */
export async function compare(name, raster, vector) {
  const { width, height } = raster;
  const strip = new PNG({ width, height: 3 * height });
  strip.data.fill(255).set(Buffer.concat([raster.data, vector.data]));
  const side = (SQUARE * width) / SIZE.width;
  /** @type {Map<string, number>} */
  const squares = new Map();
  let [unmatched, offColour] = [0, 0];
  for (let y = 2; y < height - 2; y++) {
    for (let x = 2; x < width - 2; x++) {
      const at = y * width + x;
      /** @type {(own: Picture, other: Picture) => boolean} */
      const matched = (own, other) => around(at, width, 1).some((near) => gap(own, at, other, near) <= MATCH);
      const apart = gap(raster, at, vector, at);
      if (apart > MATCH && !(matched(raster, vector) && matched(vector, raster))) {
        const square = `${Math.floor(x / side)} ${Math.floor(y / side)}`;
        squares.set(square, (squares.get(square) ?? 0) + 1);
        unmatched++;
        strip.data.set([255, 0, 0], 4 * (2 * width * height + at));
      } else if (apart > 2 && around(at, width, 2).every((near) => gap(raster, at, raster, near) === 0)) {
        offColour++;
        strip.data.set([0, 0, 255], 4 * (2 * width * height + at));
      }
    }
  }
  await mkdir(join(WORKSPACE, "target/likeness"), { recursive: true });
  await writeFile(join(WORKSPACE, `target/likeness/${name}.png`), PNG.sync.write(strip));
  return {
    unmatched: unmatched / (width * height),
    worstSquare: Math.max(0, ...squares.values()) * (SQUARE / side) ** 2,
    offColour: offColour / (width * height),
  };
}

/** @param {typeof TOLERANCE} difference Gives the names of the measures that are beyond the tolerance. */
export function excess(difference) {
  const names = /** @type {(keyof typeof TOLERANCE)[]} */ (Object.keys(TOLERANCE));
  return names.filter((name) => difference[name] > TOLERANCE[name]);
}

/** @type {(at: number, width: number, reach: number) => number[]} */
function around(at, width, reach) {
  const steps = Array.from({ length: 2 * reach + 1 }, (_, index) => index - reach);
  return steps.flatMap((down) => steps.map((across) => at + down * width + across));
}

/** @type {(a: Picture, at: number, b: Picture, other: number) => number} */
function gap(a, at, b, other) {
  let most = 0;
  for (const channel of [0, 1, 2]) most = Math.max(most, Math.abs(a.data[4 * at + channel] - b.data[4 * other + channel]));
  return most;
}
