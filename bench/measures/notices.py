"""A tile with 5,000 Notices to Skippers drawn, beside the same without them (CPU time)"""

import gzip
import json
import random
from statistics import mean, median

from .harness import Bench, Server, serve
from .queries import canal_tiles

COUNT = 5000
PASSES = 15
LIMITATIONS = ["OBSTRU", "OVRTAK", "CAUTIO", "NOMOOR"]


def measure(bench: Bench) -> None:
    store = bench.store("be-flanders")
    # Europe has about one to 10 km. The second case has them all on 40 km of one canal.
    for name, on_the_canal in [("1 in 100 on the canal", COUNT // 100), ("all on it", COUNT)]:
        file = bench.scratch / "notices.xml"
        file.write_text(document(on_the_canal))
        flags = ["--tile-cache", "0", "--notices", str(file)]
        with serve(store, "--tile-cache", "0") as bare, serve(store, *flags) as server:
            listed = json.loads(gzip.decompress(server.fetch("/notices")))["features"]
            if sum(it["properties"]["placed"] for it in listed) != on_the_canal:
                raise ValueError("the notices are not where they were put")
            for form in ["png", "mvt"]:
                paths = [f"/tiles/day/standard/{it}.{form}?notices=on" for it in canal_tiles(bare)]
                plain, noticed = in_turns([bare, server], paths)
                bench.report(f"{form}, {name}", noticed, "ms", ("no notices", plain), at_most=1.1)


def in_turns(servers: list[Server], paths: list[str]) -> list[float]:
    passes = [[mean(server.cost(paths)[0]) for server in servers] for _ in range(PASSES + 1)]
    return [median(costs) for costs in zip(*passes[1:], strict=True)]


def document(on_the_canal: int) -> str:
    chance = random.Random(1)
    messages = []
    for number in range(COUNT):
        section = "BEXXX02000" if number < on_the_canal else f"DEXXX{number % 90:05}"
        start = chance.randrange(880, 1280)
        ends = [f"<id>{section}00000{it:05}</id>" for it in (start, start + chance.randint(1, 10))]
        messages.append(
            "<ftm><nts_number><organisation>Bench</organisation><year>2025</year>"
            f"<number>{number}</number><serial_number>0</serial_number></nts_number>"
            "<validity_period><date_start>2025-01-01</date_start></validity_period>"
            f"<fairway_section><geo_object>{''.join(ends)}</geo_object><limitation>"
            f"<limitation_code>{chance.choice(LIMITATIONS)}</limitation_code>"
            "</limitation></fairway_section></ftm>"
        )
    heading = "<identification><date_issue>2025-01-01T00:00:00Z</date_issue></identification>"
    return f"<RIS_Message>{heading}{''.join(messages)}</RIS_Message>"
