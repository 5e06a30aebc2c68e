"""Where a longitude and latitude fall among Web Mercator tiles."""

import math


def pixel_at(lon: float, lat: float, zoom: int) -> tuple[int, int]:
    row = (1 - math.asinh(math.tan(math.radians(lat))) / math.pi) / 2
    return int((lon + 180) / 360 * 256 * 2**zoom), int(row * 256 * 2**zoom)


def tile_at(lon: float, lat: float, zoom: int) -> str:
    x, y = pixel_at(lon, lat, zoom)
    return f"{zoom}/{x // 256}/{y // 256}"


def screenful(tile: str) -> list[str]:
    """The 6 by 4 tiles around one, from the middle outwards, as a browser asks for them."""
    zoom, column, row = map(int, tile.split("/"))
    steps = [(x, y) for y in range(-1, 3) for x in range(-2, 4)]
    steps.sort(key=lambda step: math.dist(step, (0.5, 0.5)))
    return [f"{zoom}/{column + x}/{row + y}" for x, y in steps]
