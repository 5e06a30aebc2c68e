# shellcheck shell=bash
.ci/seaweedfs cargo test --workspace --locked --no-fail-fast
