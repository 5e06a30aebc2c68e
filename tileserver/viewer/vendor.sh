#!/usr/bin/env bash
# Copies the page's libraries from the npm packages that package.json pins, to where they are built
# into senc from. With --check, only fails if the copies differ from the packages.
set -euo pipefail
cd "$(dirname "$0")"
npm ci --silent
action=$([[ ${1-} == --check ]] && echo cmp || echo cp)

for file in LICENSE.txt dist/maplibre-gl.css dist/maplibre-gl.mjs dist/maplibre-gl-worker.mjs; do
  "$action" "node_modules/maplibre-gl/$file" "maplibre/${file#dist/}"
done
for file in feature.js identity.js reverse.js transform.js; do
  "$action" "node_modules/topojson-client/src/$file" "world/$file"
done
"$action" node_modules/topojson-client/LICENSE world/LICENSE-topojson-client
"$action" node_modules/world-atlas/land-110m.json world/land-110m.json
"$action" node_modules/world-atlas/LICENSE world/LICENSE-world-atlas
