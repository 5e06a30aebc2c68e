// What the user has chosen. It lives in the page's query, so that the address reproduces the view.

const query = new URLSearchParams(location.search);
const changes = new EventTarget();

/** @type {Record<string, string>} */
const defaults = { palette: "day", category: "standard", tiles: "raster" };

/** Choices that go into a URL's path, or that only the viewer reads. */
const NOT_SETTINGS = ["palette", "category", "tiles", "version", "key"];

/** @param {string} name */
export const get = (name) => query.get(name) ?? defaults[name] ?? "";

/** @param {Record<string, string>} values What the server draws when it is not told. */
export const adoptDefaults = (values) => Object.assign(defaults, values);

/** @param {Record<string, string>} values An empty one goes back to its default. */
export function set(values) {
  for (const [name, value] of Object.entries(values)) {
    if (value === "" || value === defaults[name]) query.delete(name);
    else query.set(name, value);
  }
  const address = new URL(location.href);
  address.search = query.toString();
  history.replaceState(history.state, "", address);
  changes.dispatchEvent(new Event("change"));
}

/** The chart settings, as parameters for the server. */
export const settings = () => Object.fromEntries([...query].filter(([name]) => !NOT_SETTINGS.includes(name)));

/** @param {() => void} listener */
export const onChange = (listener) => changes.addEventListener("change", listener);
