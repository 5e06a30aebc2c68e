// Keeps the chart what the controls say, while choices, the store and the server change.

import { byId } from "../dom.js";
import { tell } from "../messages.js";
import { Problem, fetchJson, url } from "../server.js";
import { adopt, inForce, shown } from "../shown.js";
import * as state from "../state.js";
import { say } from "../words.js";

/** @typedef {import("../shown.js").Setting} Setting */
/** @typedef {import("./chart.js").Style} Style */

const POLL_MS = 3000;
const PATIENCE_MS = 15_000;
/** Notices and readings change while the URLs of their tiles stay the same. */
const FEEDS_MS = 60_000;

export class Keeper {
  #turn = 0;
  #timer = 0;
  /** The style and the choices on the screen. */
  #drawn = "";
  #settled = "";
  #feedsDrawn = Date.now();
  /** Something went unanswered, and is to be asked for again. */
  #failed = false;

  /** @param {import("./chart.js").Chart} chart */
  constructor(chart) {
    this.chart = chart;
  }

  start() {
    state.onChange(() => this.#update());
    document.addEventListener("visibilitychange", () => this.#update());
    this.chart.map.on("error", ({ error }) => this.#report(error));
    this.chart.map.on("movestart", () => tell("tiles", null));
    return this.#update();
  }

  async #update() {
    clearTimeout(this.#timer);
    const own = ++this.#turn;
    // Should the answer take long, the old chart fades away.
    byId("map").classList.toggle("stale", !!this.#drawn && choices() !== this.#settled);
    try {
      const { now, style } = await ask(AbortSignal.timeout(PATIENCE_MS));
      const drawn = JSON.stringify([now.template, now.settings.tiles.value]);
      const fresh = (drawn !== this.#drawn || this.#failed) && (await style());
      if (own !== this.#turn) return;
      adopt({ ...now, round: shown.round + Number(this.#failed) });
      [this.#settled, this.#failed] = [choices(), false];
      if (fresh) {
        tell("tiles", null);
        this.chart.draw(fresh);
      } else this.#refreshFeeds();
      this.#drawn = drawn;
      byId("map").classList.remove("stale");
      tell("server", null);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      if (own !== this.#turn) return;
      this.#tellOfServer(error);
    }
    if (!document.hidden) this.#timer = window.setTimeout(() => this.#update(), POLL_MS);
  }

  #refreshFeeds() {
    const isLive = ["notices", "readings"].some((it) => inForce(it) === "on") ||
      ["water_level", "clearance_level"].some((it) => inForce(it) === "live");
    if (!isLive || Date.now() - this.#feedsDrawn < FEEDS_MS) return;
    this.#feedsDrawn = Date.now();
    for (const [name, { type }] of Object.entries(this.chart.map.getStyle()?.sources ?? {})) {
      if (type !== "geojson") this.chart.map.refreshTiles(name);
    }
    adopt({ round: shown.round + 1 });
  }

  /** @param {Problem} problem */
  #tellOfServer({ message, passes }) {
    tell("server", { text: passes ? `${message} ${say("Trying again…")}` : message, isFault: true });
    this.#failed = true;
  }

  /** @param {{message: string, status?: number, body?: Blob}} error MapLibre's, whose words hold the URL and the key. */
  async #report(error) {
    const problem = error.status === undefined ? undefined : await Problem.read(error.status, error.body);
    if (!problem) console.error(error);
    if (problem?.passes) return this.#tellOfServer(problem);
    tell("tiles", { text: `${say("Part of the chart is missing.")} ${problem?.message ?? ""}`, isFault: true });
  }
}

/** The choices that bear on the picture. */
const choices = () => JSON.stringify(Object.keys(shown.settings).map(state.get));

/**
 * What the server makes of the choices. One that it refuses is left out, and holds up no other.
 * @param {AbortSignal} signal
 */
async function ask(signal) {
  const chosen = state.all();
  /** @type {{settings: Setting[], feeds: typeof shown.feeds}} */
  const { settings: all, feeds } = await fetchJson(url("viewer/settings.json", chosen), { signal });
  /** @type {Record<string, string>} */
  const parameters = {};
  for (const setting of all) {
    const { name, refusal } = setting;
    if (chosen[name] && !refusal) parameters[name] = chosen[name];
    // What the server has a feed for shows, unless the address says otherwise.
    else if (feeds[name]) parameters[name] = setting.value = "on";
    if (["palette", "category"].includes(name)) parameters[name] = setting.value ?? "";
  }
  const { palette, category, ...rest } = parameters;
  /** @type {(version: string, route: string) => Promise<any>} */
  const describe = (version, route) =>
    fetchJson(url(`${version && `v/${encodeURIComponent(version)}/`}${route}/${palette}/${category}.json`, rest), { signal });
  const newest = await describe("", "tiles");
  const version = ownSetting("version", null, chosen.version ?? null);
  const refuse = (/** @type {Problem} */ problem) => {
    if (problem.passes) throw problem;
    Object.assign(version, { value: null, refusal: problem.message });
    return newest;
  };
  const tilejson = version.value ? await describe(version.value, "tiles").catch(refuse) : newest;
  const tiles = ownSetting("tiles", ["raster", "vector"], chosen.tiles === "vector" ? "vector" : "raster");
  const settings = Object.fromEntries([...all, tiles, version].map((it) => [it.name, it]));
  const now = { settings, parameters, feeds, template: tilejson.tiles[0], version: versionOf(tilejson), newest: versionOf(newest) };
  /** @returns {Promise<Style>} */
  const style = async () => (tiles.value === "vector" ? describe(String(now.version), "styles") : rasterStyle(tilejson));
  return { now, style };
}

/**
 * A choice that only the viewer reads.
 * @type {(name: string, choices: string[] | null, value: string | null) => Setting}
 */
const ownSetting = (name, choices, value) => ({ name, help: "", accepts: "", choices, value, refusal: null });

/** @param {{tiles: string[]}} tilejson */
const versionOf = ({ tiles }) => Number(/\/v\/(\d+)\/tiles\//.exec(tiles[0])?.[1]);

/**
 * @param {{tiles: string[], maxzoom: number}} tilejson
 * @returns {Style}
 */
function rasterStyle({ tiles, maxzoom }) {
  const ratio = Math.min(3, Math.ceil(devicePixelRatio));
  const sharp = tiles.map((template) => template.replace("{y}", ratio > 1 ? `{y}@${ratio}x` : "{y}"));
  return {
    version: 8,
    sources: { chart: { type: "raster", tiles: sharp, tileSize: 256, maxzoom } },
    layers: [{ id: "chart", type: "raster", source: "chart", paint: { "raster-fade-duration": 0 } }],
  };
}
