"""S-101, beside the same charts in S-57 (CPU time)"""

from pathlib import Path
from statistics import mean, median

from .harness import SENC, Bench, run, serve
from .mercator import tile_at

PASSES = 11
# Real waters have no twins. These are all the unzipped maritime sets of each format.
REAL_S101 = ["florida", "korea-1.0", "shom-1.1", "us-iic-1.2"]
REAL_S57 = ["noaa-bering-sea", "noaa-chesapeake", "noaa-cook-inlet", "noaa-us4cn21m"]
# Within the harbour cells of the IHO's test data.
WEST, NORTH, STEP = 60.87, -32.46, 0.0125


def measure(bench: Bench) -> None:
    charts = bench.charts.parent / "s101/charts"
    new, old = charts / "s164-2.0/powerup", bench.charts / "iho-s64/2.1.1-power-up"
    groups = {
        "old": [old],
        "new": [new],
        "real-old": [bench.charts / name for name in REAL_S57],
        "real-new": [charts / name for name in REAL_S101],
    }
    turns = [
        [compiling(sets, bench.scratch / f"s101-{name}-{turn}") for name, sets in groups.items()]
        for turn in range(PASSES)
    ]
    twins, power_up, real_s57, real_s101 = map(median, zip(*turns, strict=True))
    bench.report("compile Power Up, a MB", power_up, "ms", ("its twins", twins), at_most=1.5)
    bench.report("compile real waters, a MB", real_s101, "ms", ("in S-57", real_s57), at_most=1.5)

    places = [(WEST + x * STEP, NORTH - y * STEP) for x in range(10) for y in range(8)]
    tiles = sorted({tile_at(*place, zoom) for place in places for zoom in range(11, 17)})
    flags = ("--tile-cache", "0")
    with (
        serve(bench.scratch / "s101-new-0", *flags) as ours,
        serve(bench.scratch / "s101-old-0", *flags) as theirs,
    ):
        for category in ("standard", "all"):
            paths = [f"/tiles/day/{category}/{tile}.png" for tile in tiles]
            passes = [[mean(it.cost(paths)[0]) for it in (ours, theirs)] for _ in range(PASSES)]
            tile, twin = map(median, zip(*passes, strict=True))
            bench.report(f"PNG, {category}", tile, "ms", ("its twin", twin), at_most=1.2)


def compiling(sets: list[Path], store: Path) -> float:
    """Milliseconds for each megabyte of cells."""
    size = sum(file.stat().st_size for it in sets for file in it.rglob("*.[0-9][0-9][0-9]"))
    return run(SENC, "compile", *sets, "--store", store, "--threads", 1).cpu_seconds * 1e9 / size
