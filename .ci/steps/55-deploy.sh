# shellcheck shell=bash
# nginx stands before the replicas in a test.
debian nginx-light
PATH=$PATH:/usr/sbin
command -v npx >/dev/null || debian npm
shellcheck .ci/check-*
.ci/check-deploy
