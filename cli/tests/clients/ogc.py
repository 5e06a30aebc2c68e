"""Reads the WMS and the WMTS at an address with OWSLib, as a portal would."""

import io
import json
import sys

from owslib.util import ServiceException
from owslib.wms import WebMapService
from owslib.wmts import WebMapTileService
from PIL import Image

LAND = (0xBF, 0xBE, 0x8F)
TWO_SHADES_SHALLOW = (0x61, 0xB7, 0xFF)
# The key and the setting must come back in the capabilities' own URLs.
QUERY = "key=a%26b&shades=2"


def colour(response: io.BytesIO, pixel: tuple[int, int]) -> object:
    return Image.open(io.BytesIO(response.read())).convert("RGB").getpixel(pixel)


def check_wms(address: str, version: str) -> None:
    wms = WebMapService(f"{address}/wms?{QUERY}", version=version)
    assert len(wms.contents) == 21
    layer = wms["day-standard"]
    assert layer.boundingBoxWGS84 == (4.0, 51.0, 4.1, 51.1)
    assert {"EPSG:3857", "EPSG:4326", "CRS:84", "EPSG:25832"} <= set(layer.crsOptions)
    view = {"layers": [layer.name], "srs": "EPSG:4326", "bbox": (4.0, 51.0, 4.1, 51.1)}
    view |= {"size": (500, 400), "format": "image/png"}
    assert colour(wms.getmap(**view), (150, 120)) == LAND
    assert colour(wms.getmap(**view), (120, 150)) == TWO_SHADES_SHALLOW
    info = wms.getfeatureinfo(**view, xy=(325, 280), info_format="application/json")
    assert json.loads(info.read())["features"][0]["properties"]["class"] == "BOYLAT"
    try:
        wms.getmap(**view, styles=["bold"])
    except ServiceException as error:
        assert "StyleNotDefined" in str(error)
    else:
        raise AssertionError("an unknown style was drawn")


def check_wmts(address: str) -> None:
    wmts = WebMapTileService(f"{address}/wmts?{QUERY}")
    for name, side in [("WebMercatorQuad", 256), ("WebMercatorQuadx2", 512)]:
        top = wmts.tilematrixsets[name].tilematrix["0"]
        assert top.tilewidth == side
        assert round(top.scaledenominator * side / 256, 2) == 559082264.03
        tile = {"layer": "day-base", "tilematrixset": name, "tilematrix": "13"}
        tile |= {"row": 2739, "column": 4187}
        assert colour(wmts.gettile(**tile), (180 * side // 256, 246 * side // 256)) == LAND
        assert colour(wmts.gettile(**tile), (side - 1, 0)) == TWO_SHADES_SHALLOW


check_wms(sys.argv[1], "1.1.1")
check_wms(sys.argv[1], "1.3.0")
check_wmts(sys.argv[1])
