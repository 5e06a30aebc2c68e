"""S-101, beside the same charts in S-57 (CPU time)"""

from pathlib import Path
from statistics import mean, median

from .harness import SENC, Bench, run, serve
from .mercator import tile_at

PASSES = 11
REAL_WATERS = ["shom-1.1", "us-iic-1.2", "florida"]
# Within the harbour cells of the IHO's test data.
WEST, NORTH, STEP = 60.87, -32.46, 0.0125


def measure(bench: Bench) -> None:
    charts = bench.charts.parent / "s101/charts"
    new, old = charts / "s164-2.0/powerup", bench.charts / "iho-s64/2.1.1-power-up"
    # Real waters have no twins, and stand beside a maritime set of their size.
    sets = [old, bench.charts / "noaa-chesapeake", new, *(charts / name for name in REAL_WATERS)]
    stores = [bench.scratch / f"s101-{number}" for number in range(len(sets))]
    turns = [
        [compiling(folder, store / str(turn)) for folder, store in zip(sets, stores, strict=True)]
        for turn in range(PASSES)
    ]
    twins, real, *costs = map(median, zip(*turns, strict=True))
    bench.report("compile Power Up, a MB", costs[0], "ms", ("its twins", twins), at_most=1.5)
    for name, cost in zip(REAL_WATERS, costs[1:], strict=True):
        bench.report(f"compile {name}, a MB", cost, "ms", ("noaa-chesapeake", real), at_most=1.5)

    places = [(WEST + x * STEP, NORTH - y * STEP) for x in range(10) for y in range(8)]
    tiles = sorted({tile_at(*place, zoom) for place in places for zoom in range(11, 17)})
    flags = ("--tile-cache", "0")
    with serve(stores[2] / "0", *flags) as ours, serve(stores[0] / "0", *flags) as theirs:
        for category in ("standard", "all"):
            paths = [f"/tiles/day/{category}/{tile}.png" for tile in tiles]
            passes = [[mean(it.cost(paths)[0]) for it in (ours, theirs)] for _ in range(PASSES)]
            tile, twin = map(median, zip(*passes, strict=True))
            bench.report(f"PNG, {category}", tile, "ms", ("its twin", twin), at_most=1.2)


def compiling(folder: Path, store: Path) -> float:
    """Milliseconds for each megabyte of cells."""
    size = sum(file.stat().st_size for file in folder.rglob("*.[0-9][0-9][0-9]"))
    return run(SENC, "compile", folder, "--store", store, "--threads", 1).cpu_seconds * 1e9 / size
