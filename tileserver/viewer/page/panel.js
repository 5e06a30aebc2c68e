// The one panel, which is a column on a desktop and a sheet on a phone.

import { byId, element, fault, quiet } from "./dom.js";
import { iconButton } from "./icons.js";
import { onShown } from "./shown.js";
import { say } from "./words.js";

/** @typedef {import("./dom.js").Child} Child */

const [panel, title, body] = ["panel", "panel-title", "panel-body"].map(byId);

/** Ends with the content, and takes its listeners along. */
let life = new AbortController();
/** What gets the focus back. @type {Element | null} */
let opener = null;

/**
 * @param {string} name
 * @param {string} heading
 * @param {(signal: AbortSignal) => Child[]} build
 */
export function open(name, heading, build) {
  life.abort();
  life = new AbortController();
  if (!panel.contains(document.activeElement)) opener = document.activeElement;
  mark(name);
  title.textContent = heading;
  body.replaceChildren(...build(life.signal).flatMap((child) => child || []));
  body.scrollTop = 0;
  title.focus();
}

export function close() {
  const hadFocus = panel.contains(document.activeElement);
  life.abort();
  mark("");
  body.replaceChildren();
  if (hadFocus && opener instanceof HTMLElement) opener.focus();
}

/** The name of the open panel, or nothing. */
export const current = () => panel.dataset.name ?? "";

/**
 * A part of a panel that is built from an answer of the server, and again when the chart changes
 * so that the answer could differ.
 * @param {AbortSignal} signal The panel's.
 * @param {() => unknown} key What the answer depends on.
 * @param {() => Promise<Child[]>} build What it throws is shown in place of the content.
 */
export function following(signal, key, build) {
  const node = element("div", {}, quiet(say("Loading…")));
  /** @type {string | undefined} */
  let last;
  const update = async () => {
    const own = JSON.stringify(key());
    if (own === last) return;
    last = own;
    node.ariaBusy = "true";
    const content = await build().catch((error) => [fault(error)]);
    if (own !== last || signal.aborted) return;
    if (node.contains(document.activeElement)) title.focus();
    node.replaceChildren(...content.flatMap((child) => child || []));
    node.ariaBusy = null;
  };
  onShown(update, signal);
  update();
  return { node, update };
}

/** @param {string} name */
function mark(name) {
  panel.dataset.name = name;
  panel.hidden = !name;
  for (const button of document.querySelectorAll("[data-panel]")) {
    button.ariaExpanded = String(button.getAttribute("data-panel") === name);
  }
}

title.after(iconButton("close", say("Close"), close));
addEventListener("keydown", ({ key }) => key === "Escape" && close());
