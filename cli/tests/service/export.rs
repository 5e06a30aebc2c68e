//! `senc export` and `senc merge`. The PMTiles reader has its turn in tileserver/viewer/tests.

use std::path::Path;
use std::process::{Command, Output};

use senc_writer::{Chart, Feature, rectangle};
use serde_json::Value;
use tempfile::TempDir;

use crate::support::{BUOY, Service, sea, senc, write_base};

/// A folder with a store of one chart, in which commands are run.
struct Bench(TempDir);

impl Bench {
    fn new(mut chart: Chart) -> Self {
        let bench = Self(tempfile::tempdir().unwrap());
        write_base(&mut chart, bench.0.path());
        bench.json("compile . --store store");
        bench
    }

    fn run(&self, line: &str) -> Output {
        senc().current_dir(&self.0).args(line.split(' ')).arg("--json").output().unwrap()
    }

    #[track_caller]
    fn json(&self, line: &str) -> Value {
        let output = self.run(line);
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        serde_json::from_slice(&output.stdout).unwrap()
    }

    #[track_caller]
    fn refuses(&self, line: &str, status: i32, cause: &str) {
        let output = self.run(line);
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(status) && said.contains(cause), "{line}: {said}");
    }

    fn read(&self, file: &str) -> Vec<u8> {
        std::fs::read(self.0.path().join(file)).unwrap()
    }

    fn gdal(&self, program: &Path, line: &str) -> String {
        let output =
            Command::new(program).current_dir(&self.0).args(line.split(' ')).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stderr), "");
        String::from_utf8(output.stdout).unwrap()
    }
}

#[test]
fn an_export_holds_every_tile_with_ink_and_equal_tiles_once() {
    let mut chart = sea();
    // Its name hangs over into tiles that the cell does not touch.
    chart.add(Feature::point("BOYSAW", [4.0999, 51.05]).with("OBJNAM=Eastern approach"));
    let bench = Bench::new(chart);
    let exported = bench.json("export --store store --out a.pmtiles --zoom 14 --category all");
    let service = Service::start([Path::new("--store"), &bench.0.path().join("store")]);
    let around = (8371..8382).flat_map(|x| (5472..5486).map(move |y| (x, y)));
    let replies = around.map(|(x, y)| service.get(&format!("/tiles/day/all/14/{x}/{y}.png")));
    let inked = replies.filter(|reply| reply.picture().pixels().any(|pixel| pixel[3] > 0));
    let mut tiles: Vec<Vec<u8>> = inked.map(|reply| reply.body).collect();
    assert_eq!(exported["tiles"], tiles.len());
    tiles.sort();
    tiles.dedup();
    assert_eq!(exported["distinct"], tiles.len());
    assert!(tiles.len() * 2 < exported["tiles"].as_u64().unwrap() as usize);
}

#[test]
fn merged_shards_are_the_whole_export_byte_for_byte() {
    let bench = Bench::new(sea());
    let export = "export --store store --zoom 10-14 --date 2025-01-01 --out";
    for shard in ["1.pmtiles --shard 1/3", "2.mbtiles --shard 2/3", "3.pmtiles --shard 3/3"] {
        assert_ne!(bench.json(&format!("{export} {shard}"))["tiles"], 0);
    }
    for kind in ["pmtiles", "mbtiles"] {
        bench.json(&format!("{export} whole.{kind} --threads 1"));
        bench.json(&format!("merge 3.pmtiles 1.pmtiles 2.mbtiles --out merged.{kind}"));
        assert!(bench.read(&format!("whole.{kind}")) == bench.read(&format!("merged.{kind}")));
    }
}

#[test]
fn a_merge_refuses_shards_that_make_no_whole_and_keeps_the_old_file() {
    let bench = Bench::new(sea());
    for shard in
        ["0.pmtiles --shard 0/2", "1.pmtiles --shard 1/2 --safety-contour 9", "all.pmtiles"]
    {
        bench.json(&format!("export --store store --zoom 12 --out {shard}"));
    }
    let old = bench.read("all.pmtiles");
    for name in ["cut.pmtiles", "cut.mbtiles"] {
        std::fs::write(bench.0.path().join(name), &old[..200]).unwrap();
    }
    for (shards, cause) in [
        ("0.pmtiles", "shard 1/2 is missing"),
        ("0.pmtiles 0.pmtiles", "it is shard 0/2, as is 0.pmtiles"),
        ("0.pmtiles 1.pmtiles", "1.pmtiles: it is not of the same export"),
        ("cut.pmtiles", "cut.pmtiles: "),
        ("cut.mbtiles", "cut.mbtiles: "),
        ("none.mbtiles", "none.mbtiles: No such file"),
    ] {
        bench.refuses(&format!("merge {shards} --out all.pmtiles"), 1, cause);
    }
    bench.refuses(
        "export --store store --zoom 12 --bbox 9,9,10,10 --out all.pmtiles",
        1,
        "no chart",
    );
    assert!(bench.read("all.pmtiles") == old && !bench.0.path().join("all.pmtiles.part").exists());
}

#[test]
fn wrong_options_are_wrong_usage() {
    let bench = Bench::new(sea());
    for (options, cause) in [
        ("a.zip --zoom 1", ".pmtiles or .mbtiles"),
        ("a.pmtiles --zoom 9-8", "zooms from 0 to 24"),
        ("a.pmtiles --zoom 1 --format gif", "png, webp or mvt"),
        ("a.pmtiles --zoom 1 --shard 3/2", "I/N"),
        ("a.pmtiles --zoom 1 --bbox 1,2,3,NaN", "WEST,SOUTH"),
    ] {
        bench.refuses(&format!("export --store store --out {options}"), 2, cause);
    }
}

#[test]
fn a_box_can_cross_180_degrees() {
    let (mut chart, limits) = (Chart::new("XX3TEST1"), rectangle(179.5, 10.0, 180.5, 10.5));
    chart.add(Feature::area("M_COVR", limits).with("CATCOV=1"));
    chart.add(Feature::area("LNDARE", limits));
    let export = "export --store store --out a.mbtiles --zoom 10 --bbox 179.9,10.2,-179.9,10.21";
    assert_eq!(Bench::new(chart).json(export)["tiles"], 2);
}

#[test]
fn gdal_finds_the_buoy_in_its_place_in_mbtiles() {
    let programs = ["gdallocationinfo", "ogr2ogr"].map(senc_testkit::program);
    let [Some(locate), Some(convert)] = programs else { return };
    let (bench, [lon, lat]) = (Bench::new(sea()), BUOY);
    bench.json("export --store store --out raster.mbtiles --zoom 12-14");
    let colour =
        bench.gdal(&locate, &format!("-valonly -wgs84 raster.mbtiles {} {lat}", lon + 0.000_2));
    assert_eq!(colour.split_whitespace().collect::<Vec<_>>(), ["234", "84", "113", "255"]);

    let exported =
        bench.json("export --store store --out vector.mbtiles --zoom 12-13 --format mvt");
    assert_eq!(exported["style"], "vector.mbtiles.style/style.json");
    let symbols = bench.gdal(
        &convert,
        "-f GeoJSON -t_srs OGC:CRS84 -explodecollections /vsistdout/ vector.mbtiles symbols",
    );
    let buoy = &serde_json::from_str::<Value>(&symbols).unwrap()["features"][0];
    assert_eq!(buoy["properties"]["class"], "BOYLAT");
    for (axis, degrees) in BUOY.into_iter().enumerate() {
        assert!((buoy["geometry"]["coordinates"][axis].as_f64().unwrap() - degrees).abs() < 2e-5);
    }
}
