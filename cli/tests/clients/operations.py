"""Reads the metrics and the API description at an address with their formats' own tools."""

import json
import sys
import urllib.request

from openapi_spec_validator import validate
from prometheus_client.parser import text_string_to_metric_families


def fetch(path: str) -> str:
    with urllib.request.urlopen(sys.argv[1] + path) as response:
        return response.read().decode()


validate(json.loads(fetch("/openapi.json")))

for _ in range(3):
    fetch("/v/1/tiles/day/all/9/0/0.mvt")
samples = {
    (sample.name, *sample.labels.values()): sample.value
    for family in text_string_to_metric_families(fetch("/metrics"))
    for sample in family.samples
}
assert samples["senc_http_requests_total", "tiles", "204"] == 3
assert samples["senc_http_request_duration_seconds_bucket", "tiles", "+Inf"] == 3
assert samples["senc_tile_cache_hits_total",] == 2
assert samples["senc_store_version",] == 1
