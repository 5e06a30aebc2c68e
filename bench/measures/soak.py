"""A soak: mixed requests, random settings, new versions and bursts of overload"""

import random
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from statistics import median

from .harness import SENC, Bench, Server, run, serve

SETS = ("nl-waddenzee", "be-flanders", "noaa-chesapeake")
CHANGING_CELL = "noaa-chesapeake/US5MD1MC"
# Small enough for the caches to fill early, so that any later growth is a leak.
BUDGET_MIB = 128
SECONDS_PER_ROUND = 15
REQUESTS_PER_SECOND = 50


def request(chance: random.Random, tiles: list[str]) -> str:
    palette = chance.choice(["day", "dusk", "night"])
    category = chance.choice(["base", "standard", "all"])
    query = chance.choice(
        [
            "",
            "",
            "profile=fleet",
            "points=paper&boundaries=symbolized",
            f"safety_contour={chance.uniform(0, 20):.2f}",
            f"symbol_scale={chance.uniform(0.5, 2):.2f}&text_scale={chance.uniform(0.5, 2):.2f}",
        ]
    )
    if chance.random() < 0.03:
        view = f"center=5.4,53.17&zoom={chance.uniform(9, 16):.2f}&bearing={chance.randrange(360)}"
        return f"/image.png?{view}&size=500x400&palette={palette}&{query}"
    kind = chance.choice([".png", ".png", "@2x.png", ".webp", ".mvt"])
    return f"/tiles/{palette}/{category}/{chance.choice(tiles)}{kind}?{query}"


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
    store, chance = bench.scratch / "soak", random.Random(1)
    run(SENC, "compile", *(bench.charts / name for name in SETS), "--store", store)
    tiles = [tile for name in SETS for tile in bench.tiles(name)]
    counts: Counter[str] = Counter()
    memory: list[float] = []
    with serve(store, "--memory", str(BUDGET_MIB)) as server:
        finish, number = time.monotonic() + bench.soak_minutes * 60, 0
        while number < 4 or time.monotonic() < finish:
            end, answers = time.monotonic() + SECONDS_PER_ROUND, []
            server.connection = server.connect()
            while time.monotonic() < end:
                path = request(chance, tiles)
                answers.append((path, server.fetch(path)))
                memory.append(server.memory_mib())
                time.sleep(1 / REQUESTS_PER_SECOND)
            counts["answers"] += len(answers)
            # A server that has just started has nothing stale to give.
            with serve(store, "--tile-cache", "0") as fresh:
                for path, answer in answers[-40:]:
                    counts["compared"] += 1
                    counts["wrong"] += fresh.fetch(path) != answer
            if number % 4 == 1:
                counts.update(f"status {status}" for status in overload(server, number))
            if number % 2:
                run(SENC, "compile", bench.charts / CHANGING_CELL, "--store", store)
            else:
                run(SENC, "remove", CHANGING_CELL.split("/")[1], "--store", store)
            counts["versions"] += 1
            number += 1
        peak = server.memory_mib("VmHWM")

    print("  " + ", ".join(f"{name}: {count}" for name, count in sorted(counts.items())))
    quarter = len(memory) // 4
    settled = ("second quarter", median(memory[quarter : 2 * quarter]))
    bench.report("memory, last quarter", median(memory[-quarter:]), "MiB", settled, at_most=1.05)
    bench.report("peak memory", peak, "MiB", ("the budget", BUDGET_MIB), at_most=1.25)
    bench.report("wrong answers", counts["wrong"], "", ("compared", counts["compared"]), at_most=0)
    overloaded = sum(count for name, count in counts.items() if name.startswith("status"))
    errors = overloaded - counts["status 200"] - counts["status 503"]
    bench.report("errors other than 503", errors, "", ("in overload", overloaded), at_most=0)
