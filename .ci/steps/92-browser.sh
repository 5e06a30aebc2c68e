# shellcheck shell=bash
# The viewer, the vector style and the exports, in headless Chromium.
debian chromium
cargo build --workspace --bin senc --locked
npm --prefix tileserver/viewer test
