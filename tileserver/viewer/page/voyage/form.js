// The voyage panel: its places, its ship and its times, above the report.

import { actions, button, byId, element, folded } from "../dom.js";
import { labelled, momentField, textField, whenChanged } from "../fields.js";
import { Finder } from "../finder.js";
import { iconButton } from "../icons.js";
import { tell } from "../messages.js";
import * as panel from "../panel.js";
import { LEVELS, SHIP, settingFields } from "../panels/settings.js";
import { inForce, onShown, shown } from "../shown.js";
import * as state from "../state.js";
import { say } from "../words.js";
import { labelOf, onChosenEnd, placeAt, placeOf, setPlace } from "./places.js";
import { Plan, WISHES } from "./plan.js";
import { report } from "./report.js";
import { shipInWords } from "./ship.js";

/** @typedef {import("./places.js").Role} Role */
/** @typedef {{role: Role, index: number}} Slot */

const LABELS = { from: say("From"), via: say("Via"), to: say("To"), avoid: say("Avoid") };

export class VoyageForm {
  /** A place that was added or aimed for, and that the next click on the chart gives. @type {Slot | undefined} */
  #wanted;
  #places = element("div", { className: "places" });
  /** Each brings a field of a place up to date. @type {(() => void)[]} */
  #fills = [];
  #layout = "";

  /** @param {import("../map/chart.js").Chart} chart */
  constructor(chart) {
    this.plan = new Plan(chart);
    onChosenEnd(() => this.show());
  }

  show() {
    panel.open("voyage", say("Voyage"), (signal) => {
      const [speed, lockTime, depart] = [
        textField(signal, "speed", say("Speed (km/h, or 6kn)"), "12"),
        textField(signal, "lock_time", say("Minutes for a lock"), "30"),
        momentField(signal, "depart", say("Departure (empty for now)")),
      ];
      const pace = { speed, lock_time: lockTime, depart };
      const ship = folded("", element("div", { className: "pairs" }, ...settingFields(signal, SHIP)));
      const more = folded(say("Departure, speed and levels"), depart.node, speed.node, lockTime.node, ...settingFields(signal, LEVELS));
      ship.open = Object.keys(SHIP).some((name) => !inForce(name));
      const result = element("div", { className: "result" });
      const update = () => {
        const { problem } = this.plan;
        for (const [name, field] of Object.entries(pace)) field.refuse(problem?.parameter === name ? problem.message : null);
        more.open ||= (problem?.parameter ?? "") in pace || this.plan.refusal in LEVELS;
        this.#refresh();
        const hasField = WISHES.includes(problem?.parameter ?? "");
        if (result.contains(document.activeElement)) byId("panel-title").focus();
        result.replaceChildren(...(hasField ? [] : report(this.plan, signal)).flatMap((child) => child || []));
      };
      const nameShip = () => {
        ship.children[0].textContent = shipInWords() || say("Ship");
        ship.open ||= Object.keys(SHIP).some((name) => shown.settings[name].refusal);
      };
      this.plan.addEventListener("change", update, { signal });
      onShown(nameShip, signal);
      signal.addEventListener("abort", () => this.#want(undefined));
      nameShip();
      update();
      return [this.#places, this.#buttons(), ship, more, result];
    });
  }

  /**
   * Takes a click on the chart if a place is wanted, and says so.
   * @param {import("maplibre-gl").LngLat} place
   */
  takes(place) {
    const slot = this.#next();
    this.#wanted = undefined;
    if (slot) setPlace(slot.role, slot.index, placeAt(place.wrap().toArray()));
    this.#refresh();
    return !!slot;
  }

  /** @returns {Slot | undefined} */
  #next() {
    const role = /** @type {const} */ (["from", "to"]).find((it) => !state.get(it));
    return panel.current() === "voyage" ? (this.#wanted ?? (role && { role, index: 0 })) : undefined;
  }

  /** @param {Slot | undefined} slot */
  #want(slot) {
    this.#wanted = slot;
    // The panel is marked as closed only after it has been told.
    queueMicrotask(() => this.#refresh());
  }

  #buttons() {
    /** @param {Role} role */
    const add = (role) => {
      const index = state.getAll(role).length;
      this.#wanted = { role, index };
      this.#refresh();
      document.getElementById(`field-${role}-${index}`)?.focus();
    };
    const swap = () => state.set({ from: state.get("to"), to: state.get("from"), via: state.getAll("via").reverse() });
    const clear = () => state.set({ from: "", to: "", via: "", avoid: "" });
    const buttons = [button(`+ ${LABELS.via}`, () => add("via")), button(`+ ${LABELS.avoid}`, () => add("avoid"))];
    return actions(...buttons, button(say("Reverse"), swap), button(say("Clear"), clear));
  }

  /** Builds the fields anew only if their number changes, so that one that is typed in stays. */
  #refresh() {
    const slots = /** @type {Role[]} */ (Object.keys(LABELS)).flatMap((role) => {
      const least = ["from", "to"].includes(role) ? 1 : this.#wanted?.role === role ? this.#wanted.index + 1 : 0;
      return Array.from({ length: Math.max(least, state.getAll(role).length) }, (_, index) => ({ role, index }));
    });
    if (JSON.stringify(slots) !== this.#layout) {
      if (this.#places.contains(document.activeElement)) byId("panel-title").focus();
      [this.#layout, this.#fills] = [JSON.stringify(slots), []];
      this.#places.replaceChildren(...slots.map((slot) => this.#field(slot)));
    }
    for (const fill of this.#fills) fill();
    const next = this.#next();
    byId("map").classList.toggle("choosing", !!next);
    tell("choosing", next && { text: say("{place}: click the chart, or type a name.", { place: LABELS[next.role] }) });
  }

  /** @param {Slot} slot */
  #field({ role, index }) {
    const input = element("input", { name: `${role}-${index}`, placeholder: say("Name, kilometre or coordinates") });
    const current = () => state.getAll(role)[index] ?? "";
    const isThis = (/** @type {Slot | undefined} */ it) => it?.role === role && it.index === index;
    /** @param {string} place */
    const set = (place) => {
      if (isThis(this.#wanted)) this.#want(undefined);
      input.value = labelOf(place);
      setPlace(role, index, place);
    };
    const setTyped = () => input.value.trim() !== labelOf(current()) && set(input.value.trim());
    // A kilometre means just that, and the server has better words for a name that is not found.
    const finder = new Finder(input, (found) => set(placeOf(found)), (text, first) => {
      const isLiteral = !first || text.includes("@") || text === labelOf(current());
      if (isLiteral) setTyped();
      return isLiteral;
    });
    input.addEventListener("blur", () => input.isConnected && setTyped());
    const { node, refuse } = labelled(LABELS[role], input);
    const aim = iconButton("aim", say("{place}: choose on the chart", { place: LABELS[role] }), () => {
      this.#want(isThis(this.#wanted) ? undefined : { role, index });
      this.plan.chart.map.getCanvas().focus();
    });
    const remove = ["via", "avoid"].includes(role) && iconButton("close", say("Remove"), () => set(""));
    node.append(element("span", {}, remove, aim), finder.node);
    const fill = whenChanged(current, (place) => (input.value = labelOf(place)));
    this.#fills.push(() => {
      const { problem } = this.plan;
      fill();
      refuse(problem?.parameter === role && index === state.getAll(role).length - 1 ? problem.message : null);
      aim.ariaPressed = String(isThis(this.#next()));
    });
    return node;
  }
}
