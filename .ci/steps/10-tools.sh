# shellcheck shell=bash
# The C compiler that some crates need, GDAL, xmllint and a second font for tests, and the linters.
debian build-essential gdal-bin jq poppler-utils libxml2-utils fonts-dejavu-core python3-venv shellcheck
cargo fmt --version >/dev/null 2>&1 || rustup component add rustfmt
cargo clippy --version >/dev/null 2>&1 || rustup component add clippy
/usr/bin/python3 -m venv --system-site-packages target/python
target/python/bin/pip install --quiet --disable-pip-version-check -r .ci/requirements.txt
