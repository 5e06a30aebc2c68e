#!/usr/bin/env bash
# Copies MapLibre GL JS from the npm package that package.json pins into maplibre/, from where it
# is built into senc. With --check, only fails if the copies differ from the package.
set -euo pipefail
cd "$(dirname "$0")"
npm ci --silent

for file in LICENSE.txt dist/maplibre-gl.css dist/maplibre-gl.mjs dist/maplibre-gl-worker.mjs; do
  if [[ ${1-} == --check ]]; then
    cmp "node_modules/maplibre-gl/$file" "maplibre/${file#dist/}"
  else
    cp "node_modules/maplibre-gl/$file" maplibre/
  fi
done
