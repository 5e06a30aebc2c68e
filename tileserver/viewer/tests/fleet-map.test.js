// The recipe of docs/guides/fleet-map.md, run as it is printed.

import assert from "node:assert/strict";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { SIZE } from "./pictures.js";
import { example, exampleMap, publish } from "./site.js";
import { drawn, folder, open, serve } from "./support.js";

test("the fleet map shows a vessel on the demo's river, with its kilometre", async () => {
  const [files, senc] = [await folder(), new URL(await serve()).origin];
  await writeFile(join(files, "fleet.json"), await example("guides/fleet-map.md", "json"));
  const index = (await example("guides/fleet-map.md", "html")).replace("http://127.0.0.1:8080", senc);
  const { page, faults } = await open(await publish(files, index), { viewport: SIZE });
  const vessel = await page.getByTitle("Marigold: Wend km 3.0").boundingBox();
  assert.ok(vessel);
  const map = await exampleMap(page);
  await drawn(map);
  const under = await map.evaluate(
    (map, [x, y]) => map.queryRenderedFeatures([x, y]).map((it) => it.properties.class),
    [vessel.x + vessel.width / 2, vessel.y + vessel.height / 2],
  );
  assert.match(under.join(), /DEPARE/i);
  assert.deepEqual(faults, []);
});
