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
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/**
 * @param {string} href
 * @param {Child} content
 */
export const link = (href, content) => element("a", { href, target: "_blank", rel: "noreferrer" }, content);

/** @param {{title: string, detail: string, onclick: () => void}[]} entries */
export function rows(entries) {
  const items = entries.map(({ title, detail, onclick }) =>
    element("li", {}, element("button", { onclick }, title, element("small", {}, detail))),
  );
  return element("ul", { className: "rows" }, ...items);
}

/**
 * A row of buttons of which one is pressed.
 * @param {string} name
 * @param {Record<string, string>} labels By value.
 * @param {string} chosen
 * @param {(value: string) => void} choose
 */
export function switcher(name, labels, chosen, choose) {
  const group = element("div", { className: "switch card", role: "group", ariaLabel: name });
  group.dataset.name = name;
  for (const [value, label] of Object.entries(labels)) {
    const button = element("button", { value, onclick: () => choose(value) }, label);
    group.append(button);
  }
  group.addEventListener("click", ({ target }) => {
    if (target instanceof HTMLButtonElement) press(group, target.value);
  });
  press(group, chosen);
  return group;
}

/**
 * @param {HTMLElement} group A switcher.
 * @param {string} value
 */
export function press(group, value) {
  for (const button of group.querySelectorAll("button")) button.ariaPressed = String(button.value === value);
}
