"""A one-row diff over nl-waddenzee, beside compiling it (CPU time, median of 3)"""

import json
from statistics import median

from .harness import SENC, Bench, run

TABLE = "lookups/inland/simplified-points.txt"


def measure(bench: Bench) -> None:
    charts, store = bench.charts / "nl-waddenzee", bench.store("nl-waddenzee")
    rules = bench.scratch / "rules"
    run(SENC, "rules", "export", rules)
    rows = (rules / TABLE).read_text().splitlines()
    place = next(n for n, row in enumerate(rows) if row.startswith("BOYCAR") and "BOYCAR01" in row)
    rows[place] = rows[place].replace("BOYCAR01", "BOYCAR03")
    (rules / TABLE).write_text("\n".join(rows))

    diffs, compiles = [], []
    for attempt in range(3):
        flags = ["--store", store, "--new-preslib", rules, "--out", bench.scratch / "report"]
        diff = run(SENC, "diff", "--json", *map(str, flags), status=1)
        if not json.loads(diff.output)["features"]:
            raise RuntimeError("the edit changed no feature")
        diffs.append(diff.cpu_seconds)
        fresh = bench.scratch / f"beside-diff-{attempt}"
        compiles.append(run(SENC, "compile", charts, "--store", fresh).cpu_seconds)
    bench.report("diff", median(diffs), "s", ("compile", median(compiles)), at_most=5)
