"""GDAL and MapServer, each doing the nearest thing to our work."""

import shutil
import time
from pathlib import Path

import mapscript
from osgeo import gdal, ogr

from .harness import run

HALF_WORLD = 20037508.342789244
# Each layer's geometry and style, from the bottom up.
LAYERS = {
    "DEPARE": ("POLYGON", "COLOR 130 202 255"),
    "LNDARE": ("POLYGON", "COLOR 191 190 143"),
    "DEPCNT": ("LINE", "COLOR 118 140 151 WIDTH 1"),
    "COALNE": ("LINE", "COLOR 76 91 99 WIDTH 1"),
    "SLCONS": ("LINE", "COLOR 76 91 99 WIDTH 1"),
}

gdal.UseExceptions()
gdal.PushErrorHandler("CPLQuietErrorHandler")


def gdal_read_seconds(charts: Path) -> float:
    """The CPU time in which GDAL reads every feature of a set, updates applied."""
    start = time.process_time()
    for cell in sorted(charts.rglob("*.000")):
        source = ogr.Open(str(cell))
        for layer in source:
            for _feature in layer:
                pass
    return time.process_time() - start


class MapServer:
    """Draws five plain layers in process, from indexed Web Mercator shapefiles."""

    def __init__(self, charts: Path, folder: Path) -> None:
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        layers = ""
        for name, (kind, style) in LAYERS.items():
            shapefile = folder / f"{name}.shp"
            for cell in sorted(charts.rglob("*.000")):
                if ogr.Open(str(cell)).GetLayerByName(name) is not None:
                    gdal.VectorTranslate(
                        str(shapefile),
                        str(cell),
                        accessMode="append" if shapefile.exists() else None,
                        layers=[name],
                        layerName=name,
                        options=["-select", "RCID"] if not shapefile.exists() else [],
                        dstSRS="EPSG:3857",
                        where=f"PRIM = {3 if kind == 'POLYGON' else 2}",
                        geometryType="POLYGON" if kind == "POLYGON" else "LINESTRING",
                        skipFailures=True,
                    )
            run("ogrinfo", shapefile, "-sql", f"CREATE SPATIAL INDEX ON {name}")
            layers += f'LAYER NAME "{name}" TYPE {kind} STATUS ON DATA "{shapefile}" '
            layers += f"CLASS STYLE {style} END END END\n"
        self.map = mapscript.fromstring(
            f"MAP SIZE 256 256 EXTENT 0 0 1 1 UNITS METERS IMAGETYPE png\n{layers}END"
        )

    def cost(self, tiles: list[str]) -> tuple[float, float]:
        """The mean CPU milliseconds and kB of a PNG tile."""
        start, size = time.process_time(), 0
        for tile in tiles:
            z, x, y = map(int, tile.split("/"))
            side = 2 * HALF_WORLD / 2**z
            west, north = x * side - HALF_WORLD, HALF_WORLD - y * side
            self.map.setExtent(west, north - side, west + side, north)
            size += len(self.map.draw().getBytes())
        return (time.process_time() - start) * 1000 / len(tiles), size / len(tiles) / 1000
