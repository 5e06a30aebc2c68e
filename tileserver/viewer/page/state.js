// What the user has chosen. It lives in the page's query, so that the address reproduces the view.

const query = new URLSearchParams(location.search);
const changes = new EventTarget();

/** @param {string} name */
export const get = (name) => getAll(name).at(-1) ?? "";

/** @param {string} name */
export const getAll = (name) => query.getAll(name).filter(Boolean);

/** Every choice, whether the server takes it or not. */
export const all = () => Object.fromEntries([...query].filter(([, value]) => value));

/** @param {Record<string, string | string[]>} values An empty one goes back to its default. */
export function set(values) {
  for (const [name, value] of Object.entries(values)) {
    query.delete(name);
    for (const item of [value].flat()) if (item) query.append(name, item);
  }
  history.replaceState(history.state, "", address(location.hash));
  changes.dispatchEvent(new Event("change"));
}

/** @param {string} hash The page's address with these choices, at that place. */
export function address(hash) {
  const search = query.toString().replace(/%(2C|3A|40)/g, decodeURIComponent);
  return location.pathname + (search && `?${search}`) + hash;
}

/**
 * @param {() => void} listener
 * @param {AbortSignal} [signal] Ends the listening.
 */
export const onChange = (listener, signal) => changes.addEventListener("change", listener, { signal });
