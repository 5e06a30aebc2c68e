// Talking to senc. Every URL is built on the page's own, which may lie under a proxy's prefix.

import * as state from "./state.js";

const ROOT = new URL(".", location.href).href;

/** The part of a link from the server that follows the server's idea of its own address. */
const ROUTE = /\/(v\/\d+\/)?(tiles|sprites|glyphs|files|symbols|boards)\/.*$/;

/** An `application/problem+json` answer. */
export class Problem extends Error {
  /** @param {{detail: string, parameter?: string}} problem */
  constructor({ detail, parameter }) {
    super(detail);
    this.parameter = parameter;
  }
}

/**
 * A route's URL, with the page's key. Braces in the path survive, for tile templates.
 * @param {string} path
 * @param {Record<string, string>} parameters
 */
export function url(path, parameters = {}) {
  const query = new URLSearchParams(parameters);
  if (state.get("key")) query.set("key", state.get("key"));
  return ROOT + path + (query.size ? `?${query}`.replaceAll("%2C", ",") : "");
}

/**
 * As `url`, in the chosen version and with the chosen settings.
 * @param {string} path
 * @param {Record<string, string>} parameters
 */
export function chartUrl(path, parameters = {}) {
  const version = state.get("version") && `v/${encodeURIComponent(state.get("version"))}/`;
  return url(version + path, { ...state.settings(), ...parameters });
}

/** The colour table and the category, as parameters. */
export const look = () => ({ palette: state.get("palette"), category: state.get("category") });

/** The colour table and the category, as part of a path. */
export const lookPath = () => Object.values(look()).map(encodeURIComponent).join("/");

/**
 * Moves a link that the server handed out onto the page's root. The page loads nothing else.
 * @param {string} link
 */
export function local(link) {
  const [address, query] = link.split("?");
  const path = address.startsWith(ROOT) ? address.slice(ROOT.length) : (ROUTE.exec(address)?.[0] ?? address);
  return url(path.replace(/^\/+/, ""), Object.fromEntries(new URLSearchParams(query)));
}

/**
 * @param {string} address
 * @returns {Promise<any>}
 */
export async function fetchJson(address) {
  const response = await fetch(address).catch(() => {
    throw new Problem({ detail: "The server cannot be reached." });
  });
  if (response.ok) return response.json();
  throw new Problem(await response.json().catch(() => ({ detail: `The server answered ${response.status}.` })));
}
