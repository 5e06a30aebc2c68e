"""Tiles never asked for before, over HTTP, beside MapServer drawing five plain layers (CPU time)"""

import itertools
import json
from collections.abc import Callable
from datetime import date, timedelta
from statistics import mean, median, quantiles

from .harness import SENC, Bench, run, serve
from .mercator import screenful
from .peers import MapServer

PASSES = 5
TILES_PER_TURN = 30
# By set: how many times as fast as MapServer scattered tiles and screenfuls are to be.
TARGETS = {"nl-waddenzee": (10, 14), "noaa-chesapeake": (7, 10)}
# A new date makes a tile a new one, and leaves its cells loaded and portrayed.
DAYS = (date(2025, 6, 1) + timedelta(days) for days in itertools.count())


def measure(bench: Bench) -> None:
    for chart_set in TARGETS:
        print(f" {chart_set}")
        peer = MapServer(bench.charts / chart_set, bench.scratch / "shapefiles")
        measure_scattered(bench, chart_set, peer)
        measure_export(bench, chart_set, measure_screenfuls(bench, chart_set, peer))


def measure_scattered(bench: Bench, chart_set: str, peer: MapServer) -> None:
    tiles = bench.tiles(chart_set)
    peer_size = peer.cost(tiles)[1]
    contours = (1 + number / 300 for number in itertools.count())
    variants: dict[str, Callable[[str], str]] = {
        "standard": lambda tile: f"standard/{tile}.png?",
        "all": lambda tile: f"all/{tile}.png?",
        "contour": lambda tile: f"standard/{tile}.png?safety_contour={next(contours):.3f}&",
        "2x": lambda tile: f"standard/{tile}@2x.png?",
        "vector": lambda tile: f"standard/{tile}.mvt?",
    }
    # By variant and tile.
    costs: dict[str, dict[int, list[float]]] = {name: {} for name in variants}
    peer_ms = 0.0
    with serve(bench.store(chart_set), "--tile-cache", "0") as server:
        first, size = server.cost([f"/tiles/day/standard/{tile}.png" for tile in tiles])
        second, _ = server.cost([f"/tiles/day/standard/{it}.png?date=2025-05-01" for it in tiles])
        server.cost([f"/tiles/day/all/{tile}@2x.png" for tile in tiles])
        # All take short turns, so that a busy machine slows them alike. Each is at another place
        # in the list, so that none finds its tiles in the processor's caches.
        for _, start in itertools.product(range(PASSES), range(0, len(tiles), TILES_PER_TURN)):
            turn = range(start, min(start + TILES_PER_TURN, len(tiles)))
            peer_ms += peer.cost([tiles[place] for place in turn])[0] * len(turn)
            for number, (name, path) in enumerate(variants.items()):
                places = [(at + number * len(tiles) // len(variants)) % len(tiles) for at in turn]
                day = next(DAYS)
                spent, _ = server.cost([f"/tiles/day/{path(tiles[at])}date={day}" for at in places])
                for place, milliseconds in zip(places, spent):
                    costs[name].setdefault(place, []).append(milliseconds)

    cost = {name: mean(map(mean, by_tile.values())) for name, by_tile in costs.items()}
    theirs = ("MapServer", peer_ms / PASSES / len(tiles))
    standard = ("our standard", cost["standard"])
    slowest = quantiles(map(median, costs["standard"].values()), n=100)[98]
    bench.report("PNG, standard", standard[1], "ms", theirs, at_most=1 / TARGETS[chart_set][0])
    bench.report("its size", size, "kB", ("MapServer", peer_size), at_most=1)
    bench.report(
        "a new server's first pass", mean(first), "ms", ("its second", mean(second)), at_most=1.3
    )
    bench.report("PNG, all", cost["all"], "ms", standard, at_most=2)
    bench.report("PNG, @2x", cost["2x"], "ms", standard, at_most=1.8)
    bench.report("a new safety contour each time", cost["contour"], "ms", standard, at_most=3)
    bench.report("99th percentile", slowest, "ms", standard, at_most=8)
    bench.report("vector tile", cost["vector"], "ms", theirs, at_most=1 / 7)


def measure_screenfuls(bench: Bench, chart_set: str, peer: MapServer) -> float:
    """Returns the milliseconds of a tile."""
    screens = [screenful(tile) for tile in bench.tiles(chart_set)[::10]]
    ours, theirs = [], []
    with serve(bench.store(chart_set), "--tile-cache", "0") as server:
        server.cost([f"/tiles/day/standard/{tile}.png" for screen in screens for tile in screen])
        for screen, day in zip(screens * PASSES, DAYS):
            theirs.append(peer.cost(screen)[0])
            ours += server.cost([f"/tiles/day/standard/{it}.png?date={day}" for it in screen])[0]
    against, most = ("MapServer", mean(theirs)), 1 / TARGETS[chart_set][1]
    bench.report("a screenful's tile", mean(ours), "ms", against, at_most=most)
    return mean(ours)


def measure_export(bench: Bench, chart_set: str, screenful_ms: float) -> None:
    file = bench.scratch / f"{chart_set}.pmtiles"
    flags = ("--store", bench.store(chart_set), "--zoom", "15", "--threads", "1", "--json")
    export = run(SENC, "export", *flags, "--out", file)
    cost = export.cpu_seconds * 1000 / json.loads(export.output)["tiles"]
    bench.report(
        "export of zoom 15, a tile", cost, "ms", ("a screenful's", screenful_ms), at_most=1
    )
