// A search field with a list of suggestions under it, which the arrow keys walk through.

import { element, messageOf } from "./dom.js";
import { joined } from "./format.js";
import { fetchJson, versionUrl } from "./server.js";
import { inForce } from "./shown.js";
import { say } from "./words.js";

/**
 * @typedef {object} Properties
 * @property {string} kind
 * @property {string} name
 * @property {string | null} national_name
 * @property {string | null} class_name
 * @property {string} cell
 * @property {number} rcid
 */
/** @typedef {GeoJSON.Feature<GeoJSON.Point, Properties>} Found */

const PAUSE_MS = 200;

export class Finder {
  /** @type {Found[]} */
  #found = [];
  #active = -1;
  #timer = 0;
  #turn = 0;

  /**
   * @param {HTMLInputElement} input It has a name.
   * @param {(found: Found) => void} choose
   * @param {(text: string, first?: Found) => boolean} take May take the text itself on Enter, and says so.
   */
  constructor(input, choose, take = () => false) {
    this.input = input;
    this.choose = choose;
    this.take = take;
    this.list = element("ul", { id: `found-${input.name}`, role: "listbox", ariaLabel: say("Results"), hidden: true });
    this.note = element("p", { className: "quiet", role: "status" });
    /** To be put under the field. */
    this.node = element("div", { className: "found" }, this.list, this.note);
    Object.assign(input, { role: "combobox", ariaExpanded: "false", ariaAutoComplete: "list" });
    Object.assign(input, { autocomplete: "off", spellcheck: false, enterKeyHint: "search" });
    input.setAttribute("aria-controls", this.list.id);
    input.addEventListener("input", () => {
      this.#cancel();
      this.#activate(-1);
      this.#timer = window.setTimeout(() => this.#search(), PAUSE_MS);
    });
    input.addEventListener("keydown", (event) => this.#press(event));
    input.addEventListener("blur", () => this.#close());
    // A click on the list must not take the focus, and with it the list.
    this.node.addEventListener("mousedown", (event) => event.preventDefault());
  }

  /** @param {KeyboardEvent} event */
  async #press(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      event.preventDefault();
      if (!this.#found.length && !(await this.#search())) return;
      const count = this.#found.length;
      if (count) this.#activate(this.#active < 0 && step < 0 ? count - 1 : (this.#active + step + count) % count);
    } else if (event.key === "Enter" && !event.isComposing) {
      if (this.#active >= 0) return this.#accept(this.#active);
      if (!(await this.#search())) return;
      if (this.take(this.input.value.trim(), this.#found[0])) this.#close();
      else if (this.#found.length) this.#accept(0);
    } else if (event.key === "Escape" && (this.#found.length || this.note.textContent)) {
      event.preventDefault();
      event.stopPropagation();
      this.#close();
    }
  }

  /** Says whether its answer is still the one that is wanted. */
  async #search() {
    const [own, q] = [this.#cancel(), this.input.value.trim()];
    const ask = () => fetchJson(versionUrl("search", { q, locale: inForce("locale") || "en" }));
    const { features = [], error } = q ? await ask().catch((error) => ({ error })) : {};
    if (own !== this.#turn) return false;
    const nothing = q && !features.length ? say("Nothing on the charts is named “{name}”.", { name: q }) : "";
    this.#show(features, error ? messageOf(error) : nothing);
    return true;
  }

  /**
   * @param {Found[]} found
   * @param {string} note
   */
  #show(found, note) {
    const options = found.map(({ properties: { name, national_name: other, class_name: kind, cell } }, index) => {
      const properties = { id: `${this.list.id}-${index}`, role: "option", onclick: () => this.#accept(index) };
      return element("li", properties, name, element("small", {}, joined(kind, other !== name && other, cell !== name && cell)));
    });
    this.#found = found;
    this.list.replaceChildren(...options);
    this.list.hidden = !found.length;
    this.input.ariaExpanded = String(found.length > 0);
    this.note.textContent = note;
    this.#activate(-1);
  }

  /** @param {number} index -1 for none. */
  #activate(index) {
    this.#active = index;
    const options = [...this.list.children];
    options.forEach((option, place) => (option.ariaSelected = String(place === index)));
    options[index]?.scrollIntoView({ block: "nearest" });
    if (options[index]) this.input.setAttribute("aria-activedescendant", options[index].id);
    else this.input.removeAttribute("aria-activedescendant");
  }

  /** @param {number} index */
  #accept(index) {
    const found = this.#found[index];
    this.#close();
    this.choose(found);
  }

  #close() {
    this.#cancel();
    this.#show([], "");
  }

  /** Drops the search that is waiting or under way. */
  #cancel() {
    clearTimeout(this.#timer);
    return ++this.#turn;
  }
}
