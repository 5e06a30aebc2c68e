//! Raster and vector tiles, TileJSON, caching headers and errors.

use std::process::Command;

use crate::support::{SEA_TILE, Service, sea, serve};

#[test]
fn water_has_the_exact_colour_of_its_depth_in_each_table() {
    let (_folder, service) = serve([sea()], &[]);
    let colour = |palette: &str, extension: &str, query: &str| {
        let tile = service.get(&format!("/tiles/{palette}/base/{SEA_TILE}.{extension}?{query}"));
        tile.picture().get_pixel(5, 5).0
    };
    assert_eq!(colour("day", "png", ""), [0x82, 0xca, 0xff, 255]);
    assert_eq!(colour("day", "webp", "safety_contour=6&_=1"), [0xa7, 0xd9, 0xfb, 255]);
    assert_eq!(colour("dusk", "png", "shades=2"), [0x1e, 0x41, 0x65, 255]);
    assert_eq!(colour("night", "png", "profile=ecdis&overscale=off"), [0x07, 0x17, 0x27, 255]);
}

#[test]
fn uncharted_tile_is_transparent_or_has_no_content() {
    let (_folder, service) = serve([sea()], &[]);
    let tile = service.get("/tiles/day/all/13/1/1@2x.png").picture();
    assert_eq!(tile.dimensions(), (512, 512));
    assert!(tile.pixels().all(|pixel| pixel.0[3] == 0));
    assert_eq!(service.get("/tiles/day/all/13/1/1.mvt").status, 204);
}

#[test]
fn etag_revalidates_and_only_pinned_urls_are_immutable() {
    let (_folder, service) = serve([sea()], &[]);
    let path = format!("/tiles/day/all/{SEA_TILE}.png");
    let first = service.get(&path);
    let again = service.send("GET", &path, &[("if-none-match", first.header("etag"))], &[]);
    assert_eq!((again.status, again.body.len()), (304, 0));
    assert_eq!(service.get(&format!("/v/1{path}")).header("cache-control"), "public, no-cache");

    let tilejson = service.get("/tiles/day/all.json?shades=2&key=secret").json();
    assert_eq!(tilejson["bounds"], serde_json::json!([4.0, 51.0, 4.1, 51.1]));
    let url = tilejson["tiles"][0].as_str().unwrap().replace("{z}/{x}/{y}", SEA_TILE);
    assert!(url.contains("/v/1/") && url.contains("shades=2"), "{url}");
    let pinned = service.get(&url);
    assert!(pinned.header("cache-control").contains("immutable"));
    assert_eq!(pinned.body, service.get(&format!("{path}?shades=2")).body);
}

#[test]
fn errors_name_the_parameter_and_allow_other_origins() {
    let (_folder, service) = serve([sea()], &[]);
    for (path, parameter) in [
        ("/tiles/noon/all/1/0/0.png", "palette"),
        ("/tiles/day/most/1/0/0.png", "category"),
        ("/tiles/day/all/25/0/0.png", "z"),
        ("/tiles/day/all/1/2/0.png", "x"),
        ("/tiles/day/all/1/0/-1.png", "y"),
        ("/tiles/day/all/1/0/0@9x.png", "ratio"),
        ("/tiles/day/all/1/0/0.gif", "format"),
        ("/tiles/day/all/1/0/0.png?safety_contour=NaN", "safety_contour"),
        ("/tiles/day/all/1/0/0.png?profile=none", "profile"),
        ("/v/new/cells", "version"),
    ] {
        let reply = service.send("GET", path, &[("origin", "https://example.org")], &[]);
        assert_eq!((reply.status, reply.json()["parameter"].as_str()), (400, Some(parameter)));
        assert_eq!(reply.header("content-type"), "application/problem+json");
        assert_eq!(reply.header("access-control-allow-origin"), "*");
    }
    assert_eq!(service.get("/v/7/cells").status, 404);
    assert_eq!(["/healthz", "/readyz"].map(|path| service.get(path).status), [200, 200]);
}

#[test]
fn legend_links_to_symbols_in_the_colour_table() {
    let (_folder, service) = serve([sea()], &[]);
    let legend = service.get("/legend?palette=dusk").json();
    let buoy = legend.as_array().unwrap().iter().find(|it| it["name"] == "BOYLAT24").unwrap();
    assert!(service.get(buoy["image"].as_str().unwrap()).text().contains("#9b3549"));
    let picture = service.get("/symbols/day/BOYLAT24.png?ratio=2").picture();
    assert!(picture.pixels().any(|pixel| pixel.0 == [0xea, 0x54, 0x71, 255]));
    assert_eq!(service.get("/symbols/day/NOTHING1.svg").status, 404);
}

#[test]
fn the_legend_is_filtered_by_what_entries_say_and_only_then_by_their_groups() {
    let (_folder, service) = serve([sea()], &[]);
    let meanings = |filter: &str| {
        let legend = service.get(&format!("/legend?q={filter}")).json();
        let meaning = |it: &serde_json::Value| it["meaning"].as_str().unwrap().to_lowercase();
        Vec::from_iter(legend.as_array().unwrap().iter().map(meaning))
    };
    let wrecks = meanings("wreck");
    assert!(wrecks.len() > 2 && wrecks.iter().all(|it| it.contains("wreck")), "{wrecks:?}");
    assert!((1..5).contains(&meanings("A.1").len()), "{:?}", meanings("A.1"));
}

#[test]
fn gdal_reads_the_vector_tiles_of_real_charts() {
    let Some(ogrinfo) = senc_testkit::program("ogrinfo") else { return };
    for (cell, tile, expected) in [
        (
            "nl-waddenzee/ENC_ROOT/1R/7/1R7WAD10",
            "13/4218/2664",
            ["= BOYLAT", "token (String) = DEPIT"],
        ),
        ("be-flanders/7V7ALBK1-4", "16/33593/21873", ["= notmrk", "color (String) = #bfbe8f"]),
        ("noaa-chesapeake", "13/2355/3132", ["= SOUNDG", "text (String) = Hill Point"]),
    ] {
        let Some(source) = senc_testkit::shared(&format!("charts/{cell}")) else { return };
        let file = tempfile::Builder::new().suffix(".mvt").tempfile().unwrap();
        let reply = Service::start([source]).get(&format!("/tiles/day/all/{tile}.mvt"));
        std::fs::write(&file, reply.body).unwrap();
        let read = Command::new(&ogrinfo)
            .args(["-ro", "-al", "-geom=SUMMARY"])
            .arg(file.path())
            .output()
            .unwrap();
        let listing = String::from_utf8_lossy(&read.stdout);
        assert_eq!(String::from_utf8_lossy(&read.stderr), "");
        expected.iter().for_each(|text| assert!(listing.contains(text), "{cell} lacks {text}"));
    }
}
