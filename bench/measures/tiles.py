"""Uncached tiles over HTTP, beside MapServer drawing five plain layers (CPU time)"""

from statistics import mean, median, quantiles

from .harness import Bench, serve
from .peers import MapServer

PASSES = 3


def measure(bench: Bench) -> None:
    for chart_set in ("nl-waddenzee", "noaa-chesapeake"):
        print(f" {chart_set}")
        measure_set(bench, chart_set)


def measure_set(bench: Bench, chart_set: str) -> None:
    tiles = bench.tiles(chart_set)
    peer = MapServer(bench.charts / chart_set, bench.scratch / "shapefiles")
    peer.cost(tiles)
    with serve(bench.store(chart_set), "--tile-cache", "0") as server:
        first, _ = server.cost([f"/tiles/day/standard/{tile}.png" for tile in tiles])
        server.cost([f"/tiles/day/all/{tile}.png" for tile in tiles])

        # Passes alternate, so that a busy machine slows both sides alike.
        passes: dict[str, list[list[float]]] = {}
        sizes, peer_passes = {}, []
        for number in range(PASSES):
            peer_passes.append(peer.cost(tiles))
            contours = [1 + (number * len(tiles) + index) / 200 for index in range(len(tiles))]
            for name, paths in {
                "standard": [f"standard/{tile}.png" for tile in tiles],
                "all": [f"all/{tile}.png" for tile in tiles],
                "contour": [
                    f"standard/{t}.png?safety_contour={c}" for t, c in zip(tiles, contours)
                ],
                "vector": [f"standard/{tile}.mvt" for tile in tiles],
            }.items():
                costs, sizes[name] = server.cost([f"/tiles/day/{path}" for path in paths])
                passes.setdefault(name, []).append(costs)

    cost = {name: median(map(mean, costs)) for name, costs in passes.items()}
    theirs = ("MapServer", median(milliseconds for milliseconds, _ in peer_passes))
    standard = ("our standard", cost["standard"])
    slowest = quantiles([median(costs) for costs in zip(*passes["standard"])], n=100)[98]
    bench.report("PNG, standard", cost["standard"], "ms", theirs, at_most=1 / 4)
    bench.report("the same on a new server, loading cells", mean(first), "ms", theirs)
    bench.report("its size", sizes["standard"], "kB", ("MapServer", peer_passes[0][1]), at_most=1)
    bench.report("PNG, all", cost["all"], "ms", standard, at_most=2)
    bench.report("a new safety contour each time", cost["contour"], "ms", standard, at_most=3)
    bench.report("99th percentile", slowest, "ms", standard, at_most=8)
    bench.report("vector tile", cost["vector"], "ms", standard, at_most=1)
