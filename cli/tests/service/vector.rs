//! Vector tiles, with their styles, sprites and glyphs. MapLibre's picture of them is tested in
//! tileserver/viewer/tests.

use std::process::Command;

use senc_renderer::internal::gunzip;
use senc_writer::{Chart, Feature, rectangle};
use serde_json::Value;

use crate::support::{Service, sea, serve};

/// It holds 4.06° E, 51.03° N.
const TILE: &str = "13/4188/2741";

/// The features of a tile as GDAL reads them, in tile units, each with `layer` and `valid`.
fn read(service: &Service, paths: &[String]) -> Option<Vec<Vec<Value>>> {
    const SCRIPT: &str = "
import json, sys
from osgeo import gdal
gdal.UseExceptions()
def features(path):
    tile = gdal.OpenEx(path, open_options=['CLIP=NO'])
    for layer in map(tile.GetLayer, range(tile.GetLayerCount())):
        for it in layer:
            shape = it.geometry()
            size = [shape.Length, shape.Area][shape.GetDimension() - 1]() if shape.GetDimension() else 0
            yield dict(it.items(), layer=layer.GetName(), valid=shape.IsValid(), extent=size, parts=shape.GetGeometryCount())
print(json.dumps([list(features(path)) for path in sys.argv[1:]]))";
    senc_testkit::program("ogrinfo")?;
    let folder = tempfile::tempdir().unwrap();
    let files = paths.iter().enumerate().map(|(index, path)| {
        let (reply, file) = (service.get(path), folder.path().join(format!("tile{index}.mvt")));
        assert_eq!(reply.status, 200, "{path}: {}", reply.text());
        std::fs::write(&file, reply.body).unwrap();
        file
    });
    let run = Command::new("/usr/bin/python3").args(["-c", SCRIPT]).args(files).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&run.stderr), "");
    Some(serde_json::from_slice(&run.stdout).unwrap())
}

fn read_one(service: &Service, path: &str) -> Option<Vec<Value>> {
    read(service, &[path.to_owned()])?.pop()
}

fn having<'a>(features: &'a [Value], field: &str, value: &str) -> Vec<&'a Value> {
    features.iter().filter(|feature| feature[field] == value).collect()
}

#[test]
fn vector_tiles_are_gzipped_only_for_clients_that_take_it() {
    let (_folder, service) = serve([sea()], &[]);
    let path = format!("/tiles/day/all/{TILE}.mvt");
    let get = |codings| service.send("GET", &path, &[("accept-encoding", codings)], &[]);
    let (plain, packed) = (get("br, gzip;q=0"), get("deflate, GZIP;q=0.5"));
    assert_eq!([&plain, &packed].map(|it| it.header("content-encoding")), ["", "gzip"]);
    assert_eq!(gunzip(&packed.body).unwrap(), plain.body);
    assert_ne!(plain.header("etag"), packed.header("etag"));
    assert!(packed.headers.get_all("vary").iter().any(|it| it == "accept-encoding"));
}

#[test]
fn a_large_tile_is_portrayed_for_the_next_zoom() {
    let mut chart = sea();
    // At this latitude zoom 13 is 1:43,000, and zoom 14 is 1:21,000.
    chart.add(Feature::point("BOYSPP", [4.06, 51.03]).with("SCAMIN=30000"));
    let (_folder, service) = serve([chart], &[]);
    for (route, field) in [("/tiles/day/all", "class"), ("/data", "layer")] {
        let paths = [256, 512].map(|size| format!("{route}/{TILE}.mvt?tile_size={size}"));
        let Some(tiles) = read(&service, &paths) else { return };
        assert_eq!([0, 1].map(|index| having(&tiles[index], field, "BOYSPP").len()), [0, 1]);
    }
    assert_eq!(service.get("/tiles/day/all/24/8577800/5611500.mvt?tile_size=512").status, 200);
    assert_eq!(service.get("/data/1/0/0.mvt?tile_size=300").json()["parameter"], "tile_size");
    assert_eq!(service.get("/data/1/0/0.png").json()["parameter"], "format");
}

#[test]
fn data_tiles_hold_each_class_with_its_attributes() {
    let mut chart = sea();
    chart.add(Feature::point("BOYSAW", [4.06, 51.03]).with_all(["COLOUR=3,1", "BOYSHP="]));
    let (_folder, service) = serve([chart], &[]);
    let Some(tile) = read_one(&service, &format!("/data/{TILE}.mvt")) else { return };
    let (water, buoy) = (having(&tile, "layer", "DEPARE")[0], having(&tile, "layer", "BOYSAW")[0]);
    assert_eq!((water["DRVAL1"].as_f64(), water["cell"].as_str()), (Some(6.0), Some("XX5TEST1")));
    assert_eq!([&buoy["COLOUR"], &buoy["unknown"]], ["3,1", "BOYSHP"]);
    assert_eq!(service.get("/data/13/0/0.mvt").status, 204);
}

#[test]
fn a_line_too_short_for_the_grid_is_still_a_dot() {
    let mut chart = sea();
    chart.add(Feature::line("SLCONS", [[4.06, 51.03], [4.060_000_1, 51.03]]));
    let (_folder, service) = serve([chart], &[]);
    let Some(tile) = read_one(&service, &format!("/tiles/day/all/{TILE}.mvt")) else { return };
    assert_eq!(having(&tile, "class", "SLCONS")[0]["extent"], 1.0);
}

#[test]
fn a_coarse_cell_fills_just_what_a_finer_one_leaves() {
    let (mut coarse, limits) =
        (Chart::new("XX3TEST1").scale(200_000), rectangle(3.0, 50.0, 5.0, 52.0));
    coarse.add(Feature::area("M_COVR", limits).with("CATCOV=1"));
    coarse.add(Feature::area("LNDARE", limits));
    coarse.add(Feature::line("COALNE", [[4.09, 51.03], [4.099, 51.03]]));
    coarse.add(Feature::line("SLCONS", [[4.09, 51.035], [4.11, 51.035]]));
    let (_folder, service) = serve([coarse, sea()], &[]);
    let Some(tile) = read_one(&service, "/tiles/day/all/13/4189/2741.mvt") else { return };
    let extent = |class| having(&tile, "class", class)[0]["extent"].as_f64().unwrap();
    // The buffer is 64 units on each side, and 0.01° is 932 units.
    assert!(extent("LNDARE") > 0.0 && extent("DEPARE") > 0.0);
    assert_eq!(extent("LNDARE") + extent("DEPARE"), 4224.0 * 4224.0);
    assert!((extent("SLCONS") - 932.0).abs() <= 1.0, "{}", extent("SLCONS"));
    assert!(having(&tile, "class", "COALNE").is_empty());
}

#[test]
fn every_geometry_in_real_tiles_is_valid() {
    for (set, [x, y]) in [
        ("nl-waddenzee/ENC_ROOT/1R/7/1R7WAD10", [33_748, 21_300]),
        ("be-flanders/7V7ALBK1-4", [33_593, 21_874]),
        ("noaa-chesapeake", [18_846, 25_060]),
    ] {
        let Some(source) = senc_testkit::shared(&format!("charts/{set}")) else { return };
        let tiles = (7..=16).map(|z| format!("{z}/{}/{}.mvt", x >> (16 - z), y >> (16 - z)));
        let paths: Vec<String> = tiles
            .flat_map(|it| [format!("/tiles/day/all/{it}?tile_size=512"), format!("/data/{it}")])
            .collect();
        let Some(tiles) = read(&Service::start([source]), &paths) else { return };
        assert!(tiles.iter().flatten().count() > 1000);
        for (path, tile) in paths.iter().zip(tiles) {
            assert_eq!(tile.iter().find(|it| it["valid"] != true), None, "{set} {path}");
        }
    }
}

#[test]
fn a_style_links_to_sprites_and_glyphs_with_its_settings() {
    let (_folder, service) = serve([sea()], &[]);
    let style = service.get("/styles/dusk/all.json?symbol_scale=2&safety_contour=7").json();
    let tiles = style["sources"]["chart"]["tiles"][0].as_str().unwrap();
    assert!(
        ["/v/1/tiles/dusk/all/", "safety_contour=7", "tile_size=512"]
            .iter()
            .all(|it| tiles.contains(it))
    );

    let sprite = |file| service.get(&style["sprite"].as_str().unwrap().replace('?', file));
    let (sheet, index) = (sprite(".png?"), sprite(".json?").json());
    assert!(sheet.header("cache-control").contains("immutable"));
    let [x, y, width, height] =
        ["x", "y", "width", "height"].map(|it| index["BOYLAT24"][it].as_u64().unwrap() as u32);
    assert_eq!(
        sheet.picture().get_pixel(x + width / 2 + 4, y + height / 2).0,
        [0x9b, 0x35, 0x49, 255]
    );
    assert!(index["ACHARE51-1"].is_object() && index["DIAMOND1-pattern"].is_object());

    let glyphs =
        style["glyphs"].as_str().unwrap().replace("{fontstack}", "Other,Noto%20Sans%20Bold");
    let range = |range| service.get(&glyphs.replace("{range}", range));
    assert!(range("1024-1279").body.len() > 50_000, "Cyrillic is there");
    assert_eq!(range("1-256").json()["parameter"], "range");
    assert_eq!(service.get("/glyphs/Other/0-255.pbf").json()["parameter"], "fontstack");
}
