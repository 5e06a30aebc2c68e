"""One update in a store of 1,000 cells and in one of 20 (CPU time, median of 15)"""

import shutil
from pathlib import Path
from statistics import median

from .harness import IN_PROCESS, SENC, Bench, run

# The smaller the cell, the more the size of the store could show.
CELLS = ["noaa-chesapeake/US4MD81M/US4MD81M", "odd-cells/AA500006"]


def update_milliseconds(store: Path, cell: Path) -> float:
    cost = run(SENC, "compile", cell.with_suffix(".001"), "--store", store).cpu_seconds
    # Each round has to write its objects anew.
    run(SENC, "revoke", cell.name, "--to", 0, "--store", store)
    run(SENC, "gc", "--keep", 1, "--keep-days", 0, "--store", store)
    return cost * 1000


def measure(bench: Bench) -> None:
    cells = [bench.charts / cell for cell in CELLS]
    stores = {size: bench.scratch / f"updated-{size}" for size in (20, 1000)}
    for size, store in stores.items():
        sources = bench.scratch / "bases"
        run(IN_PROCESS, "continent", bench.charts, size - len(cells), sources)
        for cell in cells:
            shutil.copy(cell.with_suffix(".000"), sources)
        run(SENC, "compile", sources, "--store", store)
        shutil.rmtree(sources)
    for cell in cells:
        rounds = [
            [update_milliseconds(store, cell) for store in stores.values()] for _ in range(15)
        ]
        small, large = (median(costs) for costs in zip(*rounds, strict=True))
        bench.report(f"update to {cell.name}", large, "ms", ("among 20", small), at_most=2)
