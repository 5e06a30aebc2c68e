# shellcheck shell=bash
cargo fmt --all --check
cargo clippy --workspace --all-targets --locked -- -D warnings
RUSTDOCFLAGS="-D warnings" cargo doc --workspace --no-deps --locked
target/python/bin/python .ci/cycles.py
git ls-files -z '*.sh' .ci/run .ci/legibility .ci/seaweedfs bench/run | xargs -0 shellcheck
target/python/bin/ruff check .
target/python/bin/ruff format --check .
git ls-files -z '*.py' ':!*/tests/*' | xargs -0 -r target/python/bin/mypy --strict --ignore-missing-imports --cache-dir target/mypy
