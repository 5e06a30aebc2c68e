"""Pick, search, locate and route check, beside an uncached tile of the same charts (CPU time)"""

import json
import math
from statistics import mean, median
from urllib.parse import quote

from .harness import Bench, Server, serve
from .mercator import tile_at

PASSES = 3
SHIP = "length=85&beam=9.5&draught=2.5&air_draught=6.8"
WORDS = ["a", "brug", "sluis", "km 12", "haven", "zee", "van de", "BEWJG02047", "nothing at all"]
# From Den Helder eastwards, over the flats and through the densest cells.
ACROSS_THE_FLATS = [[4.79, 52.965], [5.0, 53.05], [5.4, 53.18], [5.25, 53.3], [6.2, 53.43]]


def measure(bench: Bench) -> None:
    with serve(bench.store("nl-waddenzee"), "--tile-cache", "0") as server:
        print(" nl-waddenzee")
        route = {"type": "LineString", "coordinates": ACROSS_THE_FLATS}
        tiles = bench.tiles("nl-waddenzee")
        measure_set(bench, server, tiles, f"/route-check?{SHIP}", json.dumps(route).encode())
    with serve(bench.store("be-flanders"), "--tile-cache", "0") as server:
        print(" be-flanders")
        stretch = "waterway=Albertkanaal&from_km=88&to_km=129&track=axis"
        measure_set(bench, server, canal_tiles(server), f"/route-check?{stretch}&{SHIP}", None)


def canal_tiles(server: Server) -> list[str]:
    canal = json.loads(server.fetch("/waterways/Albertkanaal"))
    bridges = [bridge["position"] for bridge in canal["bridges"]]
    return [tile_at(lon, lat, zoom) for lon, lat in bridges for zoom in (14, 15, 16)]


def measure_set(
    bench: Bench, server: Server, tiles: list[str], route: str, body: bytes | None
) -> None:
    def cost(paths: list[str]) -> float:
        server.cost(paths)
        return median(mean(server.cost(paths)[0]) for _ in range(PASSES))

    tile = cost([f"/tiles/day/standard/{tile}.png" for tile in tiles])
    places = [middle_of(tile) for tile in tiles]
    for name, paths in {
        "pick": [f"/pick?{place}" for place in places],
        "search": [f"/search?q={quote(word)}" for word in WORDS],
        "locate": [f"/locate?{place}" for place in places],
    }.items():
        bench.report(name, cost(paths), "ms", ("a tile", tile), at_most=1)

    kilometres = json.loads(server.fetch(route, body))["length"] / 1000
    start = server.cpu_seconds()
    for _ in range(PASSES):
        server.fetch(route, body)
    check = (server.cpu_seconds() - start) * 1000 / PASSES / kilometres * 100
    bench.report("route check, for 100 km", check, "ms", ("100 tiles", 100 * tile), at_most=1)


def middle_of(tile: str) -> str:
    zoom, x, y = map(int, tile.split("/"))
    lat = math.degrees(math.atan(math.sinh(math.pi * (1 - (2 * y + 1) / 2**zoom))))
    return f"lon={(x + 0.5) / 2**zoom * 360 - 180}&lat={lat}&zoom={zoom}"
