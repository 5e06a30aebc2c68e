"""A clean release build, beside that of the first release (CPU time)"""

import shutil

from .harness import ROOT, Bench, run

RELEASE = "b5375ba"


def measure(bench: Bench) -> None:
    theirs, ours = (minutes(bench, commit) for commit in (RELEASE, "HEAD"))
    bench.report("cargo build --release", ours, "min", (RELEASE, theirs), at_most=1)


def minutes(bench: Bench, commit: str) -> float:
    folder, archive = bench.scratch / commit, bench.scratch / f"{commit}.tar"
    run("git", "-C", ROOT, "archive", "--output", archive, commit)
    shutil.unpack_archive(archive, folder)
    manifest = ("--locked", "--manifest-path", folder / "Cargo.toml")
    run("cargo", "fetch", *manifest)
    return run("cargo", "build", "--release", *manifest).cpu_seconds / 60
