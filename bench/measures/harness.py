"""What the measures share: stores, servers, CPU clocks and the report."""

import http.client
import json
import os
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from urllib.parse import urlsplit

ROOT = Path(__file__).resolve().parents[2]
SENC = ROOT / "target/release/senc"
IN_PROCESS = ROOT / "target/release/senc-bench"


@dataclass
class Usage:
    """What a finished program printed and cost."""

    output: str
    cpu_seconds: float
    # Linux starts it at the size of the parent, so it is an upper bound.
    peak_mib: float


def run(*command: str | int | Path, status: int = 0) -> Usage:
    words = [str(word) for word in command]
    process = subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
    output = process.stdout.read() if process.stdout else ""
    _, ending, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(ending)
    if process.returncode != status:
        raise subprocess.CalledProcessError(process.returncode, words)
    return Usage(output, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def folder_bytes(folder: Path) -> int:
    return sum(file.stat().st_size for file in folder.rglob("*") if file.is_file())


class Refused(Exception):
    def __init__(self, request: str, answer: bytes) -> None:
        super().__init__(request, answer[:200])
        self.answer = answer


class Server:
    """A running `senc serve`, and one connection to it."""

    def __init__(self, pid: int, address: str) -> None:
        self.pid = pid
        self.address = address.rstrip("/")
        self.connection = self.connect()

    def connect(self) -> http.client.HTTPConnection:
        return http.client.HTTPConnection(urlsplit(self.address).netloc, timeout=120)

    def cpu_seconds(self) -> float:
        """Of all its threads so far. Linux numbers a process's CPU clock this way."""
        return time.clock_gettime(~self.pid << 3 | 2)

    def memory_mib(self, field: str = "VmRSS") -> float:
        lines = Path(f"/proc/{self.pid}/status").read_text().splitlines()
        return next(int(line.split()[1]) for line in lines if line.startswith(field)) / 1024

    def fetch(self, path: str, body: bytes | None = None) -> bytes:
        # As every browser and map library does.
        headers = {"Accept-Encoding": "gzip"}
        self.connection.request("GET" if body is None else "POST", path, body, headers)
        response = self.connection.getresponse()
        answer = response.read()
        if response.status not in (200, 204):
            raise Refused(f"{path}: {response.status}", answer)
        return answer

    def cost(self, paths: list[str]) -> tuple[list[float], float]:
        """The server's CPU milliseconds for each path, and the mean size in kB."""
        clock, size = [self.cpu_seconds()], 0
        for path in paths:
            size += len(self.fetch(path))
            clock.append(self.cpu_seconds())
        costs = [(after - before) * 1000 for before, after in pairwise(clock)]
        return costs, size / len(paths) / 1000


@contextmanager
def serve(store: Path, *flags: str) -> Iterator[Server]:
    command = [str(SENC), "serve", "--json", "--listen", "127.0.0.1:0", "--store", str(store)]
    with subprocess.Popen(
        [*command, *flags], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as process:
        try:
            started = json.loads(process.stdout.readline() if process.stdout else "")
            yield Server(process.pid, started["address"])
        finally:
            process.kill()


@dataclass
class Bench:
    charts: Path
    scratch: Path
    soak_requests: int
    missed: int = 0

    def store(self, chart_set: str) -> Path:
        """The store of one set of the shared charts, compiled on first use."""
        store = self.scratch / f"store-{chart_set}"
        if not store.exists():
            run(SENC, "compile", self.charts / chart_set, "--store", store)
        return store

    def tiles(self, chart_set: str) -> list[str]:
        return (self.charts / "tiles" / f"{chart_set}.txt").read_text().split()

    def report(
        self,
        what: str,
        ours: float,
        unit: str,
        against: tuple[str, float],
        *,
        at_most: float | None = None,
        at_least: float | None = None,
    ) -> None:
        """Prints our figure, what it is held against, and their ratio with its target."""
        name, theirs = against
        ratio = ours / theirs
        line = f"  {what:44}{ours:10.2f} {unit:5}{name:>18}{theirs:10.2f}  ratio {ratio:6.3f}"
        if at_most is not None or at_least is not None:
            met = (at_most is None or ratio <= at_most) and (at_least is None or ratio >= at_least)
            target = f"at most {at_most:.3g}" if at_least is None else f"at least {at_least:.3g}"
            line += f"  {target}: {'met' if met else 'MISSED'}"
            self.missed += not met
        print(line, flush=True)
