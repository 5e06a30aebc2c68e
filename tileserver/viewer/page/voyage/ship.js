// The ship that a voyage is planned for.

import { SHIP } from "../panels/settings.js";
import { inForce } from "../shown.js";
import { say } from "../words.js";

/** Its sizes, or nothing if it has none. */
export function shipInWords() {
  const [length, beam, draught, height] = Object.keys(SHIP).map((name) => inForce(name)?.replace(/\s*m$/, "") || "?");
  const sizes = say("Ship: {length} × {beam} m, draught {draught} m, air draught {height} m", { length, beam, draught, height });
  return Object.keys(SHIP).some(inForce) ? sizes : "";
}
