"""Uncached tiles over HTTP, beside MapServer drawing five plain layers (CPU time)"""

import itertools
from collections.abc import Callable
from statistics import mean, median, quantiles

from .harness import Bench, serve
from .peers import MapServer

PASSES = 5
TILES_PER_TURN = 30


def measure(bench: Bench) -> None:
    for chart_set in ("nl-waddenzee", "noaa-chesapeake"):
        print(f" {chart_set}")
        measure_set(bench, chart_set)


def measure_set(bench: Bench, chart_set: str) -> None:
    tiles = bench.tiles(chart_set)
    peer = MapServer(bench.charts / chart_set, bench.scratch / "shapefiles")
    peer_size = peer.cost(tiles)[1]
    contours = (1 + number / 300 for number in itertools.count())
    variants: dict[str, Callable[[str], str]] = {
        "standard": lambda tile: f"standard/{tile}.png",
        "all": lambda tile: f"all/{tile}.png",
        "contour": lambda tile: f"standard/{tile}.png?safety_contour={next(contours):.3f}",
        "vector": lambda tile: f"standard/{tile}.mvt",
    }
    # By variant and tile.
    costs: dict[str, dict[int, list[float]]] = {name: {} for name in variants}
    peer_ms = 0.0
    with serve(bench.store(chart_set), "--tile-cache", "0") as server:
        first, size = server.cost([f"/tiles/day/standard/{tile}.png" for tile in tiles])
        server.cost([f"/tiles/day/all/{tile}.png" for tile in tiles])
        # All take short turns, so that a busy machine slows them alike. Each is at another place
        # in the list, so that none finds its tiles in the processor's caches.
        for _, start in itertools.product(range(PASSES), range(0, len(tiles), TILES_PER_TURN)):
            turn = range(start, min(start + TILES_PER_TURN, len(tiles)))
            peer_ms += peer.cost([tiles[place] for place in turn])[0] * len(turn)
            for number, (name, path) in enumerate(variants.items()):
                places = [(at + number * len(tiles) // len(variants)) % len(tiles) for at in turn]
                spent, _ = server.cost([f"/tiles/day/{path(tiles[at])}" for at in places])
                for place, milliseconds in zip(places, spent):
                    costs[name].setdefault(place, []).append(milliseconds)

    cost = {name: mean(map(mean, by_tile.values())) for name, by_tile in costs.items()}
    theirs = ("MapServer", peer_ms / PASSES / len(tiles))
    standard = ("our standard", cost["standard"])
    slowest = quantiles(map(median, costs["standard"].values()), n=100)[98]
    bench.report("PNG, standard", cost["standard"], "ms", theirs, at_most=1 / 4)
    bench.report("the same on a new server, loading cells", mean(first), "ms", theirs)
    bench.report("its size", size, "kB", ("MapServer", peer_size), at_most=1)
    bench.report("PNG, all", cost["all"], "ms", standard, at_most=2)
    bench.report("a new safety contour each time", cost["contour"], "ms", standard, at_most=3)
    bench.report("99th percentile", slowest, "ms", standard, at_most=8)
    bench.report("vector tile", cost["vector"], "ms", standard, at_most=1)
