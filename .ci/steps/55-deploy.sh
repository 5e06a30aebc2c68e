# shellcheck shell=bash
# nginx stands before the replicas in a test.
debian nginx-light
command -v npx >/dev/null || debian npm
shellcheck .ci/check-*
.ci/check-deploy
