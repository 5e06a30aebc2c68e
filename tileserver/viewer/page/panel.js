// The one panel, which is a column on a desktop and a sheet on a phone.

import { byId, element, messageOf } from "./dom.js";

const panel = byId("panel");
const body = byId("panel-body");
const buttons = /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-panel]"));
const closings = new EventTarget();

/** Counts what was asked for, so that a slow answer cannot replace a later one. */
let turn = 0;

/**
 * @param {string} name
 * @param {string} title
 * @param {() => Node[] | Promise<Node[]>} build What it throws is shown in place of the content.
 */
export async function open(name, title, build) {
  const own = ++turn;
  const content = await Promise.resolve()
    .then(build)
    .catch((error) => [element("p", { className: "fault" }, messageOf(error))]);
  if (own !== turn) return;
  if (!shows(name)) body.scrollTop = 0;
  byId("panel-title").textContent = title;
  body.replaceChildren(...content);
  mark(name);
}

export function close() {
  turn++;
  mark("");
  closings.dispatchEvent(new Event("close"));
}

/** @param {string} name */
export const shows = (name) => panel.dataset.name === name;

/** @param {() => void} listener */
export const onClose = (listener) => closings.addEventListener("close", listener);

/**
 * Lets a button of the header open and close a panel.
 * @param {string} name
 * @param {() => void} show
 */
export function bind(name, show) {
  document.querySelector(`[data-panel=${name}]`)?.addEventListener("click", () => (shows(name) ? close() : show()));
}

/** How many pixels of the chart the panel covers, from the left and from the bottom. */
export function cover() {
  const { left, right, height } = panel.getBoundingClientRect();
  return left === 0 ? { left: 0, bottom: height } : { left: right, bottom: 0 };
}

/** @param {string} name */
function mark(name) {
  panel.dataset.name = name;
  panel.hidden = !name;
  for (const button of buttons) button.ariaExpanded = String(button.dataset.panel === name);
}

byId("panel-close").addEventListener("click", close);
addEventListener("keydown", ({ key }) => key === "Escape" && close());
