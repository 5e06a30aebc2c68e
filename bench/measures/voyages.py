"""Voyages with their cells loaded, beside an uncached tile of the same charts (CPU time)"""

import json
from statistics import mean, median

from .harness import Bench, Server, serve
from .queries import canal_tiles

PASSES = 5
BARGE = "length=110&beam=11.4&draught=3.2&air_draught=6.7"
COASTER = "length=60&beam=9&draught=2&air_draught=15"


def measure(bench: Bench) -> None:
    with serve(bench.store("be-flanders"), "--tile-cache", "0") as server:
        tiles = ("100 tiles", 100 * tile_cost(server, canal_tiles(server)))
        whole = voyage_cost(server, f"from=Albertkanaal@129&to=Albertkanaal@88&{BARGE}")
        bench.report("Albertkanaal, km 129 to 88", whole, "ms", tiles, at_most=1)
        ends = [f"Albertkanaal@{129 - 4.1 * tenth:.1f}" for tenth in range(11)]
        parts = [f"from={ends[it]}&to={ends[it + 1]}&{BARGE}" for it in range(10)]
        tenth = mean(voyage_cost(server, part) for part in parts)
        bench.report("the same", whole, "ms", ("a tenth of it", tenth), at_most=15)
    with serve(bench.store("nl-waddenzee"), "--tile-cache", "0") as server:
        tiles = ("500 tiles", 500 * tile_cost(server, bench.tiles("nl-waddenzee")))
        whole = voyage_cost(server, f"from=Den+Helder&to=Harlingen&{COASTER}")
        bench.report("Den Helder to Harlingen", whole, "ms", tiles, at_most=1)


def tile_cost(server: Server, tiles: list[str]) -> float:
    paths = [f"/tiles/day/standard/{tile}.png" for tile in tiles]
    server.cost(paths)
    return median(mean(server.cost(paths)[0]) for _ in range(PASSES))


def voyage_cost(server: Server, query: str) -> float:
    """In milliseconds. A ship that is stopped would make it too cheap."""
    path = f"/voyage?{query}"
    answer = json.loads(server.fetch(path))
    if answer["verdict"] == "blocked":
        raise ValueError(f"{path}: {answer['notes']}")
    return median(server.cost([path] * PASSES)[0])
