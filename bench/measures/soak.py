"""A soak: browsers at full speed with random settings, voyages, new versions and bursts of overload"""

import random
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from statistics import median

from . import notices
from .harness import SENC, Bench, Server, run, serve
from .mercator import screenful, tile_at
from .voyages import BARGE

SETS = ("nl-waddenzee", "be-flanders", "noaa-chesapeake")
S101_SET, S101_PLACE = "../s101/charts/shom-1.1", (-3.2, 48.86)
CHANGING_CELL = "noaa-chesapeake/US5MD1MC"
# Small enough for the caches to fill early, so that any later growth is a leak.
BUDGET_MIB = 128
VISITS_PER_ROUND = 300
CONNECTIONS = 4


def visit(chance: random.Random, tiles: list[str]) -> list[str]:
    """What one user asks for: a screenful, one beside it, and now and then something else."""
    palette = chance.choice(["day", "dusk", "night"])
    category = chance.choice(["base", "standard", "all"])
    query = chance.choice(
        [
            "",
            "notices=on&time=2025-06-01T12:00:00Z",
            "profile=fleet",
            "points=paper&boundaries=symbolized",
            f"safety_contour={chance.uniform(0, 20):.2f}",
            f"symbol_scale={chance.uniform(0.5, 2):.2f}&text_scale={chance.uniform(0.5, 2):.2f}",
        ]
    )
    kind = chance.choices([".png", "@2x.png", ".mvt", ".webp"], [10, 4, 5, 1])[0]
    screen = screenful(chance.choice(tiles))
    screens = dict.fromkeys(screen + screenful(screen[-1]))
    paths = [f"/tiles/{palette}/{category}/{tile}{kind}?{query}" for tile in screens]
    view = f"center=5.4,53.17&zoom={chance.uniform(9, 16):.2f}&bearing={chance.randrange(360)}"
    km = chance.uniform(92, 129)
    others = [
        f"/image.png?{view}&size=500x400&palette={palette}&{query}",
        f"/voyage?from=Albertkanaal@{km:.1f}&to=Albertkanaal@{km - 4:.1f}&{BARGE}&depart=2025-06-02T08:00:00Z",
        "/pick?lon={}&lat={}&zoom=14".format(*S101_PLACE),
        "/search?q=brug",
    ]
    return paths + [path for path in others if chance.random() < 0.1]


def browse(server: Server, paths: list[str]) -> list[int]:
    """Asks for all in order, over several connections, and returns a hash of each answer."""
    waiting, hashes = iter(enumerate(paths)), [0] * len(paths)

    def ask() -> None:
        client = Server(server.pid, server.address)
        with closing(client.connection):
            for place, path in waiting:
                hashes[place] = hash(client.fetch(path))

    with ThreadPoolExecutor(CONNECTIONS) as clients:
        for client in [clients.submit(ask) for _ in range(CONNECTIONS)]:
            client.result()
    return hashes


def overload(server: Server, round_number: int) -> list[int]:
    """More images at once than may wait. Returns their statuses."""

    def status(number: int) -> int:
        with closing(server.connect()) as connection:
            view = f"center=5.4,53.17&zoom=11&size=600x{400 + number}&bearing={round_number}"
            connection.request("GET", f"/image.png?{view}")
            response = connection.getresponse()
            response.read()
            return response.status

    with ThreadPoolExecutor(150) as clients:
        return list(clients.map(status, range(150)))


def measure(bench: Bench) -> None:
    store, feed = bench.scratch / "soak", bench.scratch / "soak.xml"
    run(SENC, "compile", *(bench.charts / name for name in (*SETS, S101_SET)), "--store", store)
    feed.write_text(notices.document(notices.COUNT // 100))
    tiles = [tile for name in SETS for tile in bench.tiles(name)]
    tiles += [tile_at(*S101_PLACE, zoom) for zoom in range(9, 17)] * 20
    counts: Counter[str] = Counter()
    memory: list[float] = []
    flags = ("--notices", str(feed))
    with serve(store, "--memory", str(BUDGET_MIB), *flags) as server:
        number, chance = 0, random.Random(1)
        while number < 4 or counts["answers"] < bench.soak_requests:
            visits = [visit(chance, tiles) for _ in range(VISITS_PER_ROUND)]
            # The first few overlap, so that their cells push each other out.
            mixed = [path for together in zip(*visits[:CONNECTIONS]) for path in together]
            paths = mixed + [path for it in visits[CONNECTIONS:] for path in it]
            answers: list[tuple[str, int]] = []
            for start in range(0, len(paths), 1000):
                batch = paths[start : start + 1000]
                answers += zip(batch, browse(server, batch), strict=True)
                memory.append(server.memory_mib())
            counts["answers"] += len(answers)
            # A server that has just started has nothing stale to give, and has drawn no neighbours.
            with serve(store, "--tile-cache", "0", *flags) as fresh:
                for path, answer in answers[:: len(answers) // 40 + 1]:
                    counts["compared"] += 1
                    counts["wrong"] += hash(fresh.fetch(path)) != answer
            if number % 4 == 1:
                counts.update(f"status {status}" for status in overload(server, number))
            if number % 2:
                run(SENC, "compile", bench.charts / CHANGING_CELL, "--store", store)
            else:
                run(SENC, "remove", CHANGING_CELL.split("/")[1], "--store", store)
            counts["versions"] += 1
            # The server looks for a new version twice a second.
            time.sleep(1)
            number += 1
        peak = server.memory_mib("VmHWM")

    print("  " + ", ".join(f"{name}: {count}" for name, count in sorted(counts.items())))
    quarter = len(memory) // 4
    medians = (median(memory[it * quarter :][:quarter]) for it in range(4))
    print("  MiB by quarter: " + ", ".join(f"{it:.0f}" for it in medians))
    settled = ("second quarter", median(memory[quarter : 2 * quarter]))
    bench.report("memory, last quarter", median(memory[-quarter:]), "MiB", settled, at_most=1.05)
    bench.report("peak memory", peak, "MiB", ("the budget", BUDGET_MIB), at_most=1.25)
    bench.report("wrong answers", counts["wrong"], "", ("compared", counts["compared"]), at_most=0)
    overloaded = sum(count for name, count in counts.items() if name.startswith("status"))
    errors = overloaded - counts["status 200"] - counts["status 503"]
    bench.report("errors other than 503", errors, "", ("in overload", overloaded), at_most=0)
