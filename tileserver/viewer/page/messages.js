// What the page has to say over the chart. A message stays for as long as it is true.

import { button, byId, element } from "./dom.js";

/**
 * @typedef {object} Message
 * @property {string} text
 * @property {boolean} [isFault]
 * @property {[label: string, act: () => unknown]} [action]
 */

/** @type {Map<string, {text: string, node: HTMLElement}>} */
const standing = new Map();

/**
 * @param {string} topic It has one message at most.
 * @param {Message | false | null | undefined | ""} message Nothing takes the last one away.
 */
export function tell(topic, message) {
  const old = standing.get(topic);
  // A screen reader would read it out again.
  if (message && message.text === old?.text) return;
  old?.node.remove();
  standing.delete(topic);
  if (!message) return;
  const { text, isFault, action } = message;
  const words = element("span", isFault ? { className: "fault", role: "alert" } : {}, text);
  const node = element("p", { className: "card" }, words, action && button(...action));
  standing.set(topic, { text, node });
  byId("notice").append(node);
}
