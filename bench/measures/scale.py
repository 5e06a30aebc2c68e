"""Stores of 50, 500 and 5,000 cells (CPU time; needs 5 GB of disk)"""

import json
import math
import random
import shutil
from dataclasses import dataclass
from pathlib import Path
from statistics import mean, median

from .harness import IN_PROCESS, SENC, Bench, folder_bytes, run, serve

BUDGET_MIB = 512


@dataclass
class Figures:
    compile_ms_per_mb: float
    compile_mib: float
    ready_ms: float
    tile_ms: float


def tile_at(lon: float, lat: float, zoom: int) -> str:
    row = (1 - math.asinh(math.tan(math.radians(lat))) / math.pi) / 2
    return f"{zoom}/{int((lon + 180) / 360 * 2**zoom)}/{int(row * 2**zoom)}"


def centres(store: Path) -> list[tuple[float, float]]:
    cells = json.loads(run(SENC, "cells", "--store", store, "--json").output)
    boxes = [cell["bbox"] for cell in cells]
    return [((west + east) / 2, (south + north) / 2) for west, south, east, north in boxes]


def measure(bench: Bench) -> None:
    figures: dict[int, Figures] = {}
    detailed: list[str] = []
    for cells in (50, 500, 5000):
        sources, store = bench.scratch / "continent", bench.scratch / f"continent-{cells}"
        run(IN_PROCESS, "continent", bench.charts, cells, sources)
        compiled = run(SENC, "compile", sources, "--store", store)
        megabytes = folder_bytes(sources) / 1e6
        shutil.rmtree(sources)
        # The first 50 cells are in every store.
        detailed = detailed or [
            f"/tiles/day/standard/{tile_at(*centre, zoom)}.png"
            for centre in centres(store)
            for zoom in (13, 14, 15)
        ]
        starts = []
        for _ in range(3):
            with serve(store, "--tile-cache", "0") as server:
                server.fetch("/readyz")
                starts.append(server.cpu_seconds() * 1000)
        with serve(store, "--tile-cache", "0") as server:
            tile_ms = min(mean(server.cost(detailed)[0]) for _ in range(10))
        per_mb = compiled.cpu_seconds * 1000 / megabytes
        figures[cells] = own = Figures(per_mb, compiled.peak_mib, median(starts), tile_ms)
        small = figures[50]
        print(f" {cells} cells, {megabytes:.0f} MB")
        bench.report("compile", per_mb, "ms/MB", ("at 50", small.compile_ms_per_mb), at_most=1.2)
        bench.report("its memory", own.compile_mib, "MiB", ("the limit", 1024), at_most=1)
        bench.report("server ready", own.ready_ms, "ms", ("at 50", small.ready_ms), at_most=1.5)
        bench.report("detailed tile", own.tile_ms, "ms", ("at 50", small.tile_ms), at_most=1.2)
    measure_overviews(bench, store)
    measure_memory(bench, store)


def measure_overviews(bench: Bench, store: Path) -> None:
    paths = [f"/tiles/day/standard/{tile}.png" for tile in bench.tiles("nl-waddenzee")]
    with serve(bench.store("nl-waddenzee"), "--tile-cache", "0") as server:
        ordinary = ("Waddenzee tile", min(mean(server.cost(paths)[0]) for _ in range(3)))
    places = centres(store)
    for zoom in range(4, 9):
        tiles = [tile_at(*place, zoom) for place in places]
        busiest = max(sorted(set(tiles)), key=tiles.count)
        with serve(store) as server:
            (cost,), _ = server.cost([f"/tiles/day/standard/{busiest}.png"])
        what = f"first tile at zoom {zoom}, {tiles.count(busiest)} cells"
        bench.report(what, cost, "ms", ordinary, at_most=100)


def measure_memory(bench: Bench, store: Path) -> None:
    """Asks for more cells, zooms, settings and pixels than the budget can hold."""
    chance = random.Random(1)
    with serve(store, "--memory", str(BUDGET_MIB)) as server:
        for number, (lon, lat) in enumerate(chance.sample(centres(store), 2500)):
            query = f"safety_contour={chance.uniform(1, 20):.2f}"
            server.fetch(f"/tiles/day/all/{tile_at(lon, lat, chance.randint(9, 16))}.png?{query}")
            if number % 500 == 499:
                server.fetch(f"/image.png?center={lon},{lat}&zoom=11&size=4096x4096&{query}")
                server.fetch(f"/tiles/day/all/{tile_at(lon, lat, 5)}.png?scamin=off")
        peak = server.memory_mib("VmHWM")
    bench.report("peak memory", peak, "MiB", ("the budget", BUDGET_MIB), at_most=1.25)
