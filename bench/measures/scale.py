"""Stores of 50, 500 and 5,000 cells (CPU time; needs 5 GB of disk)"""

import json
import random
import shutil
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from functools import partial
from pathlib import Path
from statistics import mean, median

from osgeo import gdal

from .harness import IN_PROCESS, SENC, Bench, Refused, Server, Usage, folder_bytes, run, serve
from .mercator import pixel_at, tile_at

SIZES = (50, 500, 5000)
BUDGET_MIB = 512
PASSES = 11


def boxes(store: Path, products: tuple[str, ...] = ("ENC", "IENC")) -> list[list[float]]:
    cells = json.loads(run(SENC, "cells", "--store", store, "--json").output)
    return [cell["bbox"] for cell in cells if cell["product"] in products]


def centres(store: Path) -> list[tuple[float, float]]:
    return [((west + east) / 2, (south + north) / 2) for west, south, east, north in boxes(store)]


def measure(bench: Bench) -> None:
    stores = {cells: bench.scratch / f"continent-{cells}" for cells in SIZES}
    measure_compiling(bench, stores)
    measure_serving(bench, stores)
    measure_overviews(bench, stores[SIZES[-1]])
    for threads in (2, 8):
        measure_memory(bench, stores[SIZES[-1]], threads)


def measure_compiling(bench: Bench, stores: dict[int, Path]) -> None:
    sources = {cells: bench.scratch / f"sources-{cells}" for cells in SIZES}
    costs: dict[int, list[Usage]] = {cells: [] for cells in SIZES}
    for cells, folder in sources.items():
        run(IN_PROCESS, "continent", bench.charts, cells, folder)
    # The short compiles come before and after the long one, so that a busy machine slows all alike.
    short = SIZES[:-1] * (PASSES // 2)
    for cells in (*short, SIZES[-1], *short):
        shutil.rmtree(stores[cells], ignore_errors=True)
        costs[cells].append(run(SENC, "compile", sources[cells], "--store", stores[cells]))
    per_mb = {}
    for cells, folder in sources.items():
        megabytes = folder_bytes(folder) / 1e6
        shutil.rmtree(folder)
        per_mb[cells] = mean(cost.cpu_seconds for cost in costs[cells]) * 1000 / megabytes
        what, peak = f"compile {cells} cells, {megabytes:.0f} MB", costs[cells][0].peak_mib
        bench.report(what, per_mb[cells], "ms/MB", ("at 50", per_mb[50]), at_most=1.2)
        bench.report("its memory, at most", peak, "MiB", ("the limit", 1024), at_most=1)


def measure_serving(bench: Bench, stores: dict[int, Path]) -> None:
    """Passes alternate between the sizes, so that a busy machine slows all alike."""
    # The first 50 cells are in every store.
    tiles = [tile_at(*centre, zoom) for centre in centres(stores[50]) for zoom in (13, 14, 15)]
    paths = [f"/tiles/day/standard/{tile}.png" for tile in tiles]
    starts: dict[int, list[float]] = {cells: [] for cells in stores}
    draws: dict[int, list[float]] = {cells: [] for cells in stores}
    with ExitStack() as running:
        servers = {
            cells: running.enter_context(serve(store, "--tile-cache", "0"))
            for cells, store in stores.items()
        }
        for _ in range(PASSES):
            for cells, store in stores.items():
                draws[cells].append(mean(servers[cells].cost(paths)[0]))
                with serve(store) as server:
                    server.fetch("/readyz")
                    starts[cells].append(server.cpu_seconds() * 1000)
    for what, costs, most in (("server ready", starts, 1.5), ("detailed tile", draws, 1.2)):
        for cells in SIZES[1:]:
            small = ("at 50", median(costs[50]))
            bench.report(f"{what} at {cells}", median(costs[cells]), "ms", small, at_most=most)


def measure_overviews(bench: Bench, store: Path) -> None:
    paths = [f"/tiles/day/standard/{tile}.png" for tile in bench.tiles("nl-waddenzee")]
    places, rivers = centres(store), boxes(store, ("IENC",))
    with serve(bench.store("nl-waddenzee"), "--tile-cache", "0") as waddenzee:
        waddenzee.cost(paths)
        for zoom in range(4, 9):
            tiles = [tile_at(*place, zoom) for place in places]
            busiest = max(sorted(set(tiles)), key=tiles.count)
            path, firsts, ordinary = f"/tiles/day/standard/{busiest}.png", [], []
            for _ in range(3):
                ordinary.append(mean(waddenzee.cost(paths)[0]))
                with serve(store) as server:
                    firsts += server.cost([path])[0]
                    png = server.fetch(path)
            what = f"first tile at zoom {zoom}, {tiles.count(busiest)} cells"
            against = ("Waddenzee tile", median(ordinary))
            bench.report(what, median(firsts), "ms", against, at_most=100)
            shown = shows_water(png, busiest, rivers)
            bench.report("rivers that show", sum(shown), "cells", ("of", len(shown)), at_least=1)


def shows_water(png: bytes, tile: str, cells: list[list[float]]) -> list[bool]:
    """For each box that lies within a tile, whether any of its pixels is blue."""
    gdal.FileFromMemBuffer("/vsimem/tile.png", png)
    picture = gdal.Open("/vsimem/tile.png")
    if picture.RasterCount == 1:
        picture = gdal.Translate("", picture, format="MEM", rgbExpand="rgba")
    red, blue = (picture.GetRasterBand(band).ReadRaster() for band in (1, 3))
    zoom, column, row = map(int, tile.split("/"))
    shown = []
    for west, south, east, north in cells:
        (left, top), (right, bottom) = pixel_at(west, north, zoom), pixel_at(east, south, zoom)
        if {(left // 256, top // 256), (right // 256, bottom // 256)} == {(column, row)}:
            rows, columns = range(top, bottom + 1), range(left, right + 1)
            pixels = (y % 256 * 256 + x % 256 for y in rows for x in columns)
            shown.append(any(blue[pixel] > red[pixel] + 50 for pixel in pixels))
    return shown


def measure_memory(bench: Bench, store: Path, threads: int) -> None:
    """As many clients as threads ask for more cells, zooms, settings, names and pixels than fit."""
    chance, paths = random.Random(1), []
    for number, (lon, lat) in enumerate(chance.sample(centres(store), 3000)):
        query = f"safety_contour={chance.uniform(1, 20):.2f}"
        paths.append(f"/tiles/day/all/{tile_at(lon, lat, chance.randint(9, 16))}@3x.png?{query}")
        if number % 500 == 499:
            zoom, unthinned = 4 + number // 500, "profile=ecdis&scamin=off"
            image = f"/image.{('png', 'webp', 'jpg')[zoom % 3]}?center={lon},{lat}"
            paths += [
                f"{image}&zoom={zoom + 3}&size=4096x4096&{query}",
                f"/tiles/day/all/{tile_at(lon, lat, zoom)}.png?scamin=off",
                f"/tiles/day/all/{tile_at(lon, lat, zoom)}.mvt?{unthinned}",
                f"/data/{tile_at(lon, lat, zoom)}.mvt?{unthinned}",
                "/search?q=brug",
                "/changes",
                "/cells",
            ]
    # With more threads than cores, the largest images outlast the usual time limit.
    flags = ("--memory", str(BUDGET_MIB), "--threads", str(threads), "--draw-timeout", "120")
    with serve(store, *flags) as server:
        with ThreadPoolExecutor(threads) as clients:
            refused = sum(clients.map(partial(is_too_dense, server), paths))
        peak = server.memory_mib("VmHWM")
    what = f"peak memory, {threads} threads; {refused} views refused"
    bench.report(what, peak, "MiB", ("the budget", BUDGET_MIB), at_most=1.25)


def is_too_dense(server: Server, path: str) -> bool:
    client = Server(server.pid, server.address)
    with closing(client.connection):
        try:
            client.fetch(path)
        except Refused as refusal:
            if b"too much to draw" not in refusal.answer:
                raise
            return True
    return False
