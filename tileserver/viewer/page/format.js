// Positions, times and lengths as people read them.

import { locale, say } from "./words.js";

/** The browser's own way with dates, as long as that is in the page's language. */
const REGION = navigator.languages.find((it) => it.startsWith(`${locale}-`)) ?? locale.split("-")[0];

/** @param {{lng: number, lat: number}} place In degrees and minutes, as on a chart. */
export function position({ lng, lat }) {
  /** @type {(degrees: number, sides: string) => string} */
  const angle = (degrees, sides) => {
    const thousandths = Math.round(Math.abs(degrees) * 60_000);
    const minutes = ((thousandths % 60_000) / 1000).toFixed(3).padStart(6, "0");
    return `${Math.floor(thousandths / 60_000)}°${minutes}′${sides[Number(degrees < 0)]}`;
  };
  return `${angle(lat, "NS")} ${angle(lng, "EW")}`;
}

/** @type {(options: Intl.DateTimeFormatOptions) => (time: string) => string} */
const written = (options) => (time) => new Date(time).toLocaleString(REGION, { hourCycle: "h23", ...options });

/** @type {Intl.DateTimeFormatOptions[]} */
const [DAY, CLOCK] = [{ day: "numeric", month: "short", year: "numeric" }, { hour: "2-digit", minute: "2-digit" }];

/** In the browser's time zone, which it names. */
export const moment = written({ ...DAY, ...CLOCK, timeZoneName: "short" });
export const clock = written({ weekday: "short", ...CLOCK });
export const day = written({ ...DAY, timeZone: "UTC" });

/** @param {number} seconds */
export function duration(seconds) {
  const all = Math.round(seconds / 60);
  const [hours, minutes] = [Math.floor(all / 60), all % 60];
  return hours ? `${hours} h ${minutes} min` : `${minutes} min`;
}

/** @param {number} metres */
export const distance = (metres) => (metres < 1000 ? `${Math.round(metres)} m` : `${(metres / 1000).toFixed(1)} km`);

/** @param {number} count */
export const cells = (count) => (count === 1 ? say("1 cell") : say("{count} cells", { count }));

/** @param {...unknown} parts Those that are empty are left out. */
export const joined = (...parts) => parts.filter(Boolean).join(" · ");

/** @param {string} tag A language's name in that language. */
export const language = (tag) => {
  const [own] = tag.split("-");
  const name = own.length <= 3 && !/\d/.test(own) && new Intl.DisplayNames(own, { type: "language" }).of(own);
  return name && own === tag ? name[0].toUpperCase() + name.slice(1) : tag;
};
