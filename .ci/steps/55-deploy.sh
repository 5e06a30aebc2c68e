# shellcheck shell=bash
# In tests, nginx stands before the replicas and finds them through dnsmasq. Debian's nginx is too old
# to look names up again.
[[ -x target/nginx/sbin/nginx ]] || micromamba create -q -y -p "$PWD/target/nginx" -c conda-forge nginx=1.30
debian dnsmasq-base
PATH=$PATH:/usr/sbin
command -v npx >/dev/null || debian npm
shellcheck .ci/check-*
.ci/check-deploy
