// Talking to senc. Every URL is built on the page's own, which may lie under a proxy's prefix.

import { shown } from "./shown.js";
import * as state from "./state.js";
import { say } from "./words.js";

/** @typedef {Record<string, string> | string[][]} Parameters */

const ROOT = new URL(".", location.href).href;

/** The part of a link from the server that follows the server's idea of its own address. */
const ROUTE = /\/(v\/\d+\/)?(tiles|sprites|glyphs|files|symbols)\/.*$/;

/** A request that failed, in words that hold neither its URL nor the key. */
export class Problem extends Error {
  /**
   * @param {number} status 0 if there was no answer.
   * @param {{detail?: string, parameter?: string}} answer An `application/problem+json`.
   */
  constructor(status, { detail, parameter } = {}) {
    const isDown = [0, 502, 504].includes(status);
    const plain = isDown ? say("The server cannot be reached.") : say("The server answered {status}.", { status });
    super(status === 401 ? say("This server needs a valid key. Add it to the address, as {example}", { example: "?key=…" }) : (detail ?? plain));
    this.status = status;
    this.parameter = parameter;
    /** Asking again may help. */
    this.passes = isDown || status === 503;
  }

  /**
   * @param {number} status
   * @param {Response | Blob | undefined} body
   */
  static async read(status, body) {
    // A proxy's error is no JSON.
    return new Problem(status, await body?.text().then(JSON.parse).catch(() => undefined));
  }
}

/**
 * A route's URL, with the page's key. Braces in the path survive, for tile templates.
 * @param {string} path
 * @param {Parameters} parameters
 */
export function url(path, parameters = {}) {
  const query = new URLSearchParams(parameters);
  if (state.get("key")) query.set("key", state.get("key"));
  return ROOT + path + (query.size ? `?${query}`.replaceAll("%2C", ",") : "");
}

/**
 * As `url`, in the version on the screen.
 * @param {string} path
 * @param {Parameters} parameters
 */
export const versionUrl = (path, parameters = {}) => url(`v/${shown.version}/${path}`, parameters);

/**
 * As `versionUrl`, with the settings on the screen.
 * @param {string} path
 * @param {Record<string, string>} parameters
 */
export const chartUrl = (path, parameters = {}) => versionUrl(path, { ...shown.parameters, ...parameters });

/**
 * Moves a link that the server handed out onto the page's root. The page loads nothing else.
 * @param {string} link
 */
export function local(link) {
  if (link.startsWith("data:")) return link;
  const [address, query] = link.split("?");
  const path = address.startsWith(ROOT) ? address.slice(ROOT.length) : (ROUTE.exec(address)?.[0] ?? address);
  return url(path.replace(/^\/+/, ""), Object.fromEntries(new URLSearchParams(query)));
}

/**
 * @param {string} address
 * @param {RequestInit} [options]
 * @returns {Promise<Response>} Only one that succeeded.
 */
export async function request(address, options) {
  const response = await fetch(address, options).catch(() => Promise.reject(new Problem(0)));
  if (!response.ok) throw await Problem.read(response.status, response);
  return response;
}

/**
 * @param {string} address
 * @param {RequestInit} [options]
 * @returns {Promise<any>}
 */
export const fetchJson = async (address, options) =>
  (await request(address, options)).json().catch(() => Promise.reject(new Problem(0)));
