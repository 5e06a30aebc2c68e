# shellcheck shell=bash
# This includes the guards of each release, in compat/.
.ci/seaweedfs cargo test --workspace --locked --no-fail-fast
