"""Runs the named measures, and prints each figure beside its peer's and its target."""

import argparse
import importlib
import os
import sys
import tempfile
from pathlib import Path

from .harness import ROOT, Bench

# Each is a module of this package.
USUAL = [
    *["compiling", "tiles", "cached", "threads", "updating"],
    *["queries", "voyages", "notices", "rules", "maps", "s101"],
]
LONG = ["building", "crowds", "scale", "soak"]


def main() -> int:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    parser.add_argument(
        "measures",
        nargs="*",
        help=f"by default {', '.join(USUAL)}; only on request {', '.join(LONG)}",
    )
    parser.add_argument("--requests", type=int, default=500_000, help="the length of the soak")
    parser.add_argument(
        "--shared",
        type=Path,
        default=os.environ.get("SENC_TEST_SHARED", ROOT.parent / "shared"),
        help="the folder that holds charts/",
    )
    arguments = parser.parse_args()
    if unknown := set(arguments.measures) - {*USUAL, *LONG}:
        parser.error(f"there is no measure {', '.join(sorted(unknown))}")
    if not (arguments.shared / "charts").is_dir():
        parser.error(f"{arguments.shared} has no charts folder; name one with --shared")

    with tempfile.TemporaryDirectory(prefix="bench-", dir=ROOT / "target") as scratch:
        bench = Bench(arguments.shared / "charts", Path(scratch), arguments.requests)
        for name in arguments.measures or USUAL:
            module = importlib.import_module(f".{name}", __package__)
            print(f"\n{(module.__doc__ or name).splitlines()[0]}")
            module.measure(bench)
    print(f"\n{bench.missed} targets missed")
    return 1 if bench.missed else 0


sys.exit(main())
