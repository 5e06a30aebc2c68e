# shellcheck shell=bash
# How readable real charts are at every zoom. The measure comes with the charts.
debian python3-gdal python3-pil
.ci/legibility
