"""Cells of very many buoys or soundings, beside a tenth as many (CPU time)"""

from pathlib import Path

from .harness import IN_PROCESS, SENC, Bench, run, serve
from .mercator import tile_at

BUDGET_MIB = 128
# Ten times the work, with room for sorting and for the processor's caches.
ABOUT_LINEAR = 16


def store_of(bench: Bench, kind: str, count: int) -> Path:
    source, store = (bench.scratch / f"{what}-{kind}-{count}" for what in ("source", "store"))
    run(IN_PROCESS, "crowd", kind, count, source)
    run(SENC, "compile", source, "--store", store)
    return store


def measure(bench: Bench) -> None:
    paths = [f"/tiles/day/all/{tile_at(8.05, 50.05, zoom)}.png" for zoom in range(10, 23)]
    for kind, count in (("buoys", 8000), ("soundings", 3_000_000)):
        costs = []
        for size in (count // 10, count):
            with serve(store_of(bench, kind, size), "--memory", str(BUDGET_MIB)) as server:
                costs.append(sum(server.cost(paths)[0]))
                peak = server.memory_mib("VmHWM")
        what = f"{count:,} {kind}, a tile at zooms 10 to 22"
        bench.report(what, costs[1], "ms", ("a tenth", costs[0]), at_most=ABOUT_LINEAR)
        bench.report("its memory, at most", peak, "MiB", ("the budget", BUDGET_MIB), at_most=1.25)
