"""A cached tile under wrk, beside nginx serving the same file (requests to a CPU second)"""

import re
import socket
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median

from .harness import Bench, Server, run, serve


@contextmanager
def nginx(folder: Path) -> Iterator[Server]:
    """One process, set up for speed."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    temporary = "".join(
        f"{kind}_temp_path tmp;" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid nginx.pid; events {{}} http {{ {temporary}"
        "access_log off; sendfile on; tcp_nopush on; keepalive_requests 100000000;"
        f"server {{ listen 127.0.0.1:{port}; root {folder}; }} }}"
    )
    with subprocess.Popen(["nginx", "-e", "stderr", "-p", folder, "-c", "nginx.conf"]) as process:
        try:
            time.sleep(0.5)
            yield Server(process.pid, f"http://127.0.0.1:{port}")
        finally:
            process.kill()


def throughput(server: Server, path: str) -> float:
    before = server.cpu_seconds()
    output = run("wrk", "-t1", "-c32", "-d3s", server.address + path).output
    requests = re.search(r"(\d+) requests in", output)
    if requests is None or "Non-2xx" in output:
        raise RuntimeError(output)
    return int(requests[1]) / (server.cpu_seconds() - before) / 1000


def measure(bench: Bench) -> None:
    path = f"/tiles/day/standard/{bench.tiles('nl-waddenzee')[0]}.png"
    folder = bench.scratch / "nginx"
    folder.mkdir()
    with serve(bench.store("nl-waddenzee")) as ours, nginx(folder) as theirs:
        (folder / "tile.png").write_bytes(ours.fetch(path))
        runs = [(throughput(ours, path), throughput(theirs, "/tile.png")) for _ in range(3)]
    our_rate, their_rate = (median(rates) for rates in zip(*runs))
    bench.report("cached tile", our_rate, "k/s", ("nginx", their_rate), at_least=0.8)
