# shellcheck shell=bash
# The viewer's JavaScript, and its copy of MapLibre against the pinned package.
command -v npm >/dev/null || debian nodejs npm
tileserver/viewer/vendor.sh --check
npm --prefix tileserver/viewer run --silent lint
