// What the chart on the screen was drawn from. Whatever asks the server about the chart goes by
// this, and not by the controls, so that its answer fits the picture.

/**
 * @typedef {object} Setting
 * @property {string} name
 * @property {string} help
 * @property {string} accepts
 * @property {string[] | null} choices
 * @property {string | null} value What is in force.
 * @property {string | null} refusal Why the chosen value is not.
 */

export const shown = {
  /** @type {Record<string, Setting>} */
  settings: {},
  /** The choices that the server took, with the colour table and the category. @type {Record<string, string>} */
  parameters: {},
  /** The URL of the tiles. It changes with the charts, the library and the day. */
  template: "",
  version: 0,
  newest: 0,
  /** The state of each feed that the server has. @type {Record<string, string | null>} */
  feeds: {},
  /** Counts the times that answers may have changed by themselves: with the feeds, or after a failure. */
  round: 0,
};

const changes = new EventTarget();

/** @param {string} name */
export const inForce = (name) => shown.settings[name]?.value ?? "";

/** Whether the page keeps to a version, and does not follow the newest. */
export const isPinned = () => !!inForce("version");

/** @param {Partial<typeof shown>} now */
export function adopt(now) {
  const before = JSON.stringify(shown);
  if (JSON.stringify(Object.assign(shown, now)) !== before) changes.dispatchEvent(new Event("change"));
}

/**
 * @param {() => void} listener
 * @param {AbortSignal} [signal] Ends the listening.
 */
export const onShown = (listener, signal) => changes.addEventListener("change", listener, { signal });
