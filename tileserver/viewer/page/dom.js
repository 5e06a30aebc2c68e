// Building the page. Strings only ever become text nodes, so a chart's text cannot become markup.

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {...Child} children Those that are false or absent are left out.
 */
export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flatMap((child) => child || []));
  return /** @type {HTMLElementTagNameMap[Tag]} */ (node);
}

/** @param {string} id An element that index.html has. */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} text */
export const quiet = (text) => element("p", { className: "quiet" }, text);

/** @param {unknown} error */
export const fault = (error) => element("p", { className: "fault", role: "alert" }, messageOf(error));

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/**
 * @param {string} href
 * @param {Child} content
 */
export const link = (href, content) => element("a", { href, target: "_blank", rel: "noreferrer" }, content);

/**
 * @param {string} label
 * @param {() => unknown} onclick
 */
export const button = (label, onclick) => element("button", { type: "button", className: "plain", onclick }, label);

/** @param {...Child} children Buttons and links, side by side. */
export const actions = (...children) => element("div", { className: "actions" }, ...children);

/** @param {string} text */
export const heading = (text) => element("h3", {}, text);

/**
 * @param {string} title
 * @param {...Child} children Folded away under it.
 */
export const folded = (title, ...children) =>
  element("details", { className: "more" }, element("summary", {}, title), ...children);

/** @param {{label: string, value: string}[]} facts */
export function terms(facts) {
  const pairs = facts.flatMap(({ label, value }) => [element("dt", {}, label), element("dd", {}, value)]);
  return facts.length > 0 && element("dl", {}, ...pairs);
}

/**
 * @typedef {object} Row
 * @property {string} title
 * @property {string[]} lines
 * @property {string} [tone] Colours its bullet: `blocked`, `unknown`, `notice` or `clear`.
 * @property {() => unknown} [onclick]
 */

/** @param {Row[]} entries */
export function rows(entries) {
  const items = entries.map(({ title, lines, tone = "", onclick }) => {
    const content = [title, ...lines.map((line) => !!line && element("small", {}, line))];
    const row = onclick ? element("button", { onclick }, ...content) : element("div", {}, ...content);
    return element("li", { className: tone }, row);
  });
  return element("ul", { className: "rows" }, ...items);
}

/**
 * A row of buttons of which one is pressed.
 * @param {string} name
 * @param {Record<string, string>} labels By value.
 * @param {(value: string) => void} choose
 */
export function switcher(name, labels, choose) {
  const buttons = Object.entries(labels).map(([value, label]) =>
    element("button", { value, ariaPressed: "false", onclick: () => choose(value) }, label),
  );
  return element("div", { className: "switch card", role: "group", ariaLabel: name }, ...buttons);
}

/**
 * @param {HTMLElement} group A switcher.
 * @param {string} value
 */
export function press(group, value) {
  for (const button of group.querySelectorAll("button")) button.ariaPressed = String(button.value === value);
}
