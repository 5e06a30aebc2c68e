"""Two threads against one, on nl-waddenzee (wall time in process, best of 5)"""

from .harness import IN_PROCESS, Bench, run


def measure(bench: Bench) -> None:
    charts, store = bench.charts / "nl-waddenzee", bench.store("nl-waddenzee")
    tiles = bench.charts / "tiles/nl-waddenzee.txt"
    compiles: dict[int, float] = {1: 0, 2: 0}
    draws: dict[int, float] = {1: 0, 2: 0}
    for attempt in range(5):
        for threads in (1, 2):
            fresh = bench.scratch / f"threads-{attempt}-{threads}"
            seconds = float(run(IN_PROCESS, "compile", charts, fresh, threads).output)
            compiles[threads] = max(compiles[threads], 1 / seconds)
            seconds = float(run(IN_PROCESS, "tiles", store, tiles, threads).output)
            draws[threads] = max(draws[threads], 1 / seconds)
    bench.report("compiles", compiles[2], "/s", ("one thread", compiles[1]), at_least=1.7)
    bench.report("uncached tiles", draws[2], "/s", ("one thread", draws[1]), at_least=1.7)
