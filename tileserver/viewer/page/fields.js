// Form fields that are tied to a choice. They show what is in force, and why a value is refused.

import { element } from "./dom.js";
import { onShown, shown } from "./shown.js";
import * as state from "./state.js";
import { say } from "./words.js";

/** A date is changed part by part, and makes sense only at the end. */
const PAUSE_MS = 400;

/**
 * A label, a control, and room for its refusal.
 * @param {string} label
 * @param {HTMLInputElement | HTMLSelectElement} input It has a name.
 */
export function labelled(label, input) {
  input.id = `field-${input.name}`;
  const note = element("small", { id: `${input.id}-refusal`, className: "fault", role: "alert" });
  const node = element("div", { className: "field" }, element("label", { htmlFor: input.id }, label), input);
  /** @type {string | null | undefined} */
  let given;
  /** @param {string | null | undefined} refusal */
  const refuse = (refusal) => {
    given = refusal;
    // To the browser, a date without its time is an empty field.
    if (input.validity.badInput) refusal = say("Give both a date and a time, or neither.");
    input.ariaInvalid = refusal ? "true" : null;
    if (!refusal) return note.remove();
    if (note.textContent !== refusal) note.textContent = refusal;
    input.setAttribute("aria-describedby", note.id);
    if (!note.isConnected) node.append(note);
  };
  input.addEventListener("blur", () => refuse(given));
  return { node, refuse };
}

/**
 * @param {AbortSignal} signal Ends the field's listening.
 * @param {string} name A setting.
 * @param {string} label
 * @param {(value: string) => string} wording The label of each of its choices.
 */
export function settingField(signal, name, label, wording = (value) => value) {
  const { choices, help, accepts } = shown.settings[name];
  if (name === "time") return momentField(signal, name, label).node;
  if (!choices) return Object.assign(textField(signal, name, label).node, { title: `${help}: ${accepts}` });
  const input = element("select", { name, onchange: () => state.set({ [name]: input.value }) });
  return tied(signal, label, input, () => {
    const { value, refusal } = shown.settings[name];
    const chosen = state.get(name);
    const selected = refusal || choices.includes(chosen) ? chosen : (value ?? "");
    // Only a profile can be none at all.
    const all = [...new Set([...(name === "profile" ? [""] : []), ...choices, selected])];
    if (all.length !== input.length) input.replaceChildren(...all.map((it) => new Option(wording(it), it)));
    input.value = selected;
  }).node;
}

/**
 * @param {AbortSignal} signal
 * @param {string} name
 * @param {string} label
 * @param {string} usual What holds while it is empty, unless it is a setting.
 */
export function textField(signal, name, label, usual = "") {
  const onchange = () => state.set({ [name]: input.value.trim() });
  const input = element("input", { name, autocomplete: "off", onchange });
  const fill = whenChanged(() => state.get(name), (value) => (input.value = value));
  return tied(signal, label, input, () => {
    fill();
    input.placeholder = shown.settings[name]?.value ?? usual;
  });
}

/**
 * A date and a time in the browser's zone. The choice itself is in UTC.
 * @param {AbortSignal} signal
 * @param {string} name
 * @param {string} label
 */
export function momentField(signal, name, label) {
  const input = element("input", { name, type: "datetime-local", max: "9999-12-31T23:59" });
  let timer = 0;
  input.onchange = () => {
    clearTimeout(timer);
    timer = window.setTimeout(() => state.set({ [name]: input.value && inUtc(new Date(input.value)) }), PAUSE_MS);
  };
  const fill = whenChanged(
    () => state.get(name),
    (value) => {
      const time = new Date(value);
      const local = value && time.getTime() ? inUtc(new Date(+time - time.getTimezoneOffset() * 60_000)) : "";
      if (input.value !== local.slice(0, -1)) input.value = local.slice(0, -1);
    },
  );
  const field = tied(signal, label, input, fill);
  field.node.classList.add("wide");
  return field;
}

/** @param {Date} time To the minute. */
export const inUtc = (time) => `${time.toISOString().slice(0, 16)}Z`;

/**
 * A function that passes a value on if it has changed, and so leaves alone what is being typed.
 * @param {() => string} read
 * @param {(value: string) => unknown} write
 */
export function whenChanged(read, write) {
  /** @type {string | undefined} */
  let last;
  return () => void (read() !== last && write((last = read())));
}

/**
 * @param {AbortSignal} signal
 * @param {string} label
 * @param {HTMLInputElement | HTMLSelectElement} input
 * @param {() => void} fill
 */
function tied(signal, label, input, fill) {
  const field = labelled(label, input);
  const update = () => {
    fill();
    if (input.name in shown.settings) field.refuse(shown.settings[input.name].refusal);
  };
  state.onChange(fill, signal);
  onShown(update, signal);
  update();
  return field;
}
