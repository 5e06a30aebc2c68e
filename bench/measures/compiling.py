"""Compiling nl-waddenzee, beside GDAL reading every feature (CPU time, median of 11)"""

from statistics import median

from .harness import SENC, Bench, folder_bytes, run
from .peers import gdal_read_seconds


def measure(bench: Bench) -> None:
    charts = bench.charts / "nl-waddenzee"
    ours, theirs = [], []
    for attempt in range(11):
        store = bench.scratch / f"compiled-{attempt}"
        ours.append(run(SENC, "compile", charts, "--store", store, "--threads", 1).cpu_seconds)
        theirs.append(gdal_read_seconds(charts))
    bench.report("compile", median(ours), "s", ("GDAL", median(theirs)), at_most=0.85)
    size, given = folder_bytes(store) / 1e6, folder_bytes(charts) / 1e6
    bench.report("store, sources included", size, "MB", ("the input", given), at_most=1)
