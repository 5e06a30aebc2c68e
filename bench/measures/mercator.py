"""Where a longitude and latitude fall among Web Mercator tiles."""

import math


def pixel_at(lon: float, lat: float, zoom: int) -> tuple[int, int]:
    row = (1 - math.asinh(math.tan(math.radians(lat))) / math.pi) / 2
    return int((lon + 180) / 360 * 256 * 2**zoom), int(row * 256 * 2**zoom)


def tile_at(lon: float, lat: float, zoom: int) -> str:
    x, y = pixel_at(lon, lat, zoom)
    return f"{zoom}/{x // 256}/{y // 256}"
