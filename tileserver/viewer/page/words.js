// The page's language. The server has its phrases, in the same files as the rest of senc's words.

/** @type {{locale: string, phrases: Record<string, string>}} */
const language = await fetch(`viewer/words.json${location.search}`)
  .then((response) => (response.ok ? response.json() : Promise.reject(response)))
  // The page says what is wrong with the server once it runs, and loads again when that is mended.
  .catch(() => ({ locale: "en", phrases: {} }));

export const { locale } = language;

/**
 * @param {string} english A literal, so that the tests can find it.
 * @param {Record<string, string | number>} blanks What goes in each `{name}`.
 */
export const say = (english, blanks = {}) =>
  (language.phrases[english] ?? english).replace(/\{(\w+)\}/g, (_, name) => String(blanks[name]));
