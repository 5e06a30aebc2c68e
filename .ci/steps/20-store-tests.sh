# shellcheck shell=bash
# The store's tests inject faults with strace, cap memory and mount a small disk with util-linux,
# sign and encrypt cells in Python, and wait for their S3 server with curl.
debian strace util-linux python3-cryptography curl
