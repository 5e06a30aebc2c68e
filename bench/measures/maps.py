"""WMS maps and a portal image beside the same view as a tile, and PDF beside PNG (CPU time)"""

from statistics import mean, median

from osgeo import osr

from .harness import Bench, serve

PASSES = 3
GET_MAP = "/wms?request=GetMap&version=1.1.1&layers=day-standard&format=image/png&transparent=true"
MARGINS = "scale_bar=on&north_arrow=on&attribution=on&note=on"
EQUATOR = 40_075_016.685_578_49


def measure(bench: Bench) -> None:
    tiles = bench.tiles("nl-waddenzee")[::4]
    with serve(bench.store("nl-waddenzee"), "--tile-cache", "0") as server:

        def cost(paths: list[str]) -> float:
            server.cost(paths)
            return median(mean(server.cost(paths)[0]) for _ in range(PASSES))

        tile = cost([f"/tiles/day/standard/{tile}.png" for tile in tiles])
        for code in (3857, 4326, 25831, 3035, 28992, 31370):
            place = f"{GET_MAP}&width=256&height=256&srs=EPSG:{code}"
            maps = [f"{place}&bbox={box}" for box in boxes(tiles, code)]
            name = f"WMS map of 256 px in EPSG:{code}"
            bench.report(name, cost(maps), "ms", ("a tile", tile), at_most=2.5)
        images = [f"/image.png?size=256x256&{MARGINS}&bbox={box}" for box in boxes(tiles, 4326)]
        bench.report("image of 256 px with all margins", cost(images), "ms", ("a tile", tile))
        sheets = [f"paper=A4&bbox={box}" for box in boxes(tiles[::10], 4326)]
        png = cost([f"/image.png?dpi=300&{sheet}" for sheet in sheets])
        pdf = cost([f"/image.pdf?{sheet}" for sheet in sheets])
        bench.report("A4 sheet as a PDF", pdf, "ms", ("a PNG of 300 dpi", png), at_most=1)


def boxes(tiles: list[str], code: int) -> list[str]:
    """The box around each tile in a system, east first."""
    systems = [osr.SpatialReference(), osr.SpatialReference()]
    for system, number in zip(systems, (3857, code), strict=True):
        system.ImportFromEPSG(number)
        system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    transformation = osr.CoordinateTransformation(*systems)

    def box(tile: str) -> str:
        zoom, x, y = map(int, tile.split("/"))
        side = EQUATOR / 2**zoom
        west, north = x * side - EQUATOR / 2, EQUATOR / 2 - y * side
        sides = transformation.TransformBounds(west, north - side, west + side, north, 2)
        return ",".join(map(str, sides))

    return [box(tile) for tile in tiles]
