//! WMS and WMTS, held against PROJ and read by GDAL and OWSLib.

use std::io::Write;
use std::process::{Command, Stdio};

use image::RgbaImage;
use senc_renderer::internal::Crs;
use senc_writer::{Chart, Feature, rectangle};

use crate::support::{SEA_TILE, Service, extent_of, python_client, sea, serve};

const LAND: [u8; 4] = [0xbf, 0xbe, 0x8f, 255];
const ISLAND: [f64; 2] = [4.03, 51.07];
const GET_MAP: &str = "/wms?SERVICE=WMS&REQUEST=GetMap&LAYERS=day-all&STYLES=&FORMAT=image/png";
/// The box of [`SEA_TILE`], as a client prints it.
const BUOY_BOX: &str = "450061.222543,6628619.092890,454953.192353,6633511.062701";

fn sea_with_island() -> Chart {
    let (mut chart, [lon, lat]) = (sea(), ISLAND);
    chart.add(Feature::area(
        "LNDARE",
        rectangle(lon - 0.002, lat - 0.001, lon + 0.002, lat + 0.001),
    ));
    chart
}

/// What PROJ makes of a position, east first.
fn by_proj(crs: &str, [lon, lat]: [f64; 2]) -> Option<[f64; 2]> {
    let mut command = Command::new(senc_testkit::program("gdaltransform")?);
    // A system's own datum stands for WGS 84, as it does in the server.
    let from = if crs == "EPSG:3416" { "EPSG:4258" } else { "EPSG:4326" };
    command.args(["-s_srs", from, "-t_srs", crs]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut process = command.spawn().unwrap();
    writeln!(process.stdin.take().unwrap(), "{lon} {lat}").unwrap();
    let printed = String::from_utf8(process.wait_with_output().unwrap().stdout).unwrap();
    let mut numbers = printed.split_whitespace().map(|number| number.parse().unwrap());
    Some([numbers.next().unwrap(), numbers.next().unwrap()])
}

#[track_caller]
fn assert_island_at(picture: &RgbaImage, expected: [f64; 2], what: &str) {
    let land: Vec<_> = picture.enumerate_pixels().filter(|(.., pixel)| pixel.0 == LAND).collect();
    let mean = |sum: u32| f64::from(sum) / land.len() as f64 + 0.5;
    let found = [mean(land.iter().map(|it| it.0).sum()), mean(land.iter().map(|it| it.1).sum())];
    let near = (found[0] - expected[0]).hypot(found[1] - expected[1]) < 0.75;
    assert!(near, "{what}: the island is at {found:?}, not {expected:?}");
}

#[test]
fn every_kind_of_system_agrees_with_proj_in_both_versions_and_on_stretched_pixels() {
    let (_folder, service) = serve([sea_with_island()], &[]);
    let east_first =
        [3857, 3395, 31370, 28992, 2154, 3812, 3067, 25831, 25832, 25837, 32631, 32731];
    let north_first = [4326, 4258, 3034, 3035, 3416, 3043];
    for code in east_first.into_iter().chain(north_first) {
        let name = format!("EPSG:{code}");
        let Some([x, y]) = by_proj(&name, ISLAND) else { return };
        let metre = if matches!(code, 4326 | 4258) { 1e-5 } else { 1.0 };
        let ours = Crs::find(&name).unwrap().project(ISLAND);
        assert!((ours[0] - x).hypot(ours[1] - y) < 0.002 * metre, "{name}: {ours:?}, not {x} {y}");

        let [west, south] = [x - 500.0 * metre, y - 200.0 * metre];
        let [east, north] = [x + 1500.0 * metre, y + 600.0 * metre];
        let plain = format!("{west},{south},{east},{north}");
        let swapped = format!("{south},{west},{north},{east}");
        let modern = if north_first.contains(&code) { &swapped } else { &plain };
        let map = |more: String| service.get(&format!("{GET_MAP}&WIDTH=400&HEIGHT=360&{more}"));
        let new = map(format!("VERSION=1.3.0&CRS={name}&BBOX={modern}"));
        assert_island_at(&new.picture(), [100.0, 270.0], &name);
        assert!(new.body == map(format!("version=1.1.1&srs={name}&bbox={plain}")).body, "{name}");
        assert!(code != 4326 || new.body == map(format!("CRS=CRS:84&BBOX={plain}")).body);
    }
}

#[test]
fn a_long_edge_along_a_parallel_curves_in_utm() {
    let (mut chart, limits) =
        (Chart::new("XX2WIDE1").scale(500_000), rectangle(1.0, 50.0, 5.0, 52.0));
    chart.add(Feature::area("M_COVR", limits).with("CATCOV=1"));
    chart.add(Feature::area("LNDARE", limits));
    let (_folder, service) = serve([chart], &[]);
    let land = |[x, y]: [f64; 2]| {
        let bbox = format!("{},{},{},{}", x - 100.0, y - 100.0, x + 100.0, y + 100.0);
        let map =
            service.get(&format!("{GET_MAP}&CRS=EPSG:25831&BBOX={bbox}&WIDTH=200&HEIGHT=200"));
        extent_of(&map.picture(), LAND)
    };
    // The straight line between the edge's ends passes 1.9 km to the north.
    let Some(on_the_edge) = by_proj("EPSG:25831", [3.0, 50.0]) else { return };
    assert!(land(on_the_edge)[3].abs_diff(99) <= 1, "{:?}", land(on_the_edge));
    assert_eq!(land([on_the_edge[0], on_the_edge[1] + 1000.0]), [0, 0, 199, 199]);
}

#[test]
fn a_direction_follows_the_ground_where_degrees_are_square() {
    let mut chart = sea();
    let sector = ["COLOUR=3", "SECTR1=225", "SECTR2=226", "VALNMR=1", "LITCHR=1"];
    chart.add(Feature::point("LIGHTS", [4.02, 51.02]).with_all(sector));
    let (_folder, service) = serve([chart], &[]);
    let place = "CRS=CRS:84&BBOX=4.01,51.01,4.05,51.05&WIDTH=400&HEIGHT=400";
    let map = service.get(&format!("{GET_MAP}&{place}&full_sectors=on&text=off")).picture();
    let inked = map.enumerate_pixels().filter(|(.., pixel)| *pixel != map.get_pixel(0, 0));
    let tip = inked.map(|(x, y, _)| [x, y]).max().unwrap();
    // A mile to the north-east is 0.0187° east and 0.0118° north. The last dash may end before it.
    assert!((275..=292).contains(&tip[0]) && (180..=195).contains(&tip[1]), "{tip:?}");
}

#[test]
fn a_tile_is_the_same_by_every_way_of_asking() {
    let (_folder, service) = serve([sea()], &[]);
    let tile = |name: &str| service.get(&format!("/tiles/day/all/{SEA_TILE}{name}")).body;
    let wms = format!("{GET_MAP}&CRS=EPSG:3857&BBOX={BUOY_BOX}&TRANSPARENT=true");
    let wmts = "/wmts?service=WMTS&Request=GetTile&LAYER=day-all&STYLE=default&FORMAT=image/png\
                &TILEMATRIXSET=WebMercatorQuad&TILEMATRIX=13&TILEROW=2740&TILECOL=4188";
    for (path, same) in [
        (format!("{wms}&WIDTH=256&HEIGHT=256&DPI=96&SHADES=2"), ".png?shades=2"),
        (format!("{wms}&WIDTH=512&HEIGHT=512&MAP_RESOLUTION=180"), "@2x.png"),
        (format!("{wms}&WIDTH=256&HEIGHT=256&STYLES=marks"), ".png?layers=marks"),
        (format!("{wms}&WIDTH=256&HEIGHT=256&layers=marks"), ".png?layers=marks"),
        (format!("{wmts}&safety_contour=7"), ".png?safety_contour=7"),
        ("/v/1/wmts/1.0.0/day-all/default/WebMercatorQuadx2/13/2740/4188.webp".into(), "@2x.webp"),
    ] {
        assert!(service.get(&path).body == tile(same), "{path}");
    }
}

#[test]
fn feature_info_names_the_buoy_under_the_pixel_as_text_and_never_as_markup() {
    let (_folder, service) = serve([sea()], &[]);
    let wms =
        "/wms?REQUEST=GetFeatureInfo&LAYERS=day-all&QUERY_LAYERS=day-all&WIDTH=1000&HEIGHT=500";
    let new = format!("{wms}&CRS=EPSG:4326&BBOX=51,4,51.1,4.1&I=650&J=350");
    let old = format!("{wms}&VERSION=1.1.1&SRS=EPSG:4326&BBOX=4,51,4.1,51.1&X=650&Y=350");
    let by_query = "/wmts?request=GetFeatureInfo&layer=day-all&tilematrixset=WebMercatorQuad\
                    &tilematrix=13&tilerow=2741&tilecol=4188&i=128&j=105&infoformat=application/json";
    let by_path = "/wmts/1.0.0/day-all/default/WebMercatorQuadx2/13/2741/4188/211/256.geojson";
    for (path, expected) in [
        (format!("{new}&INFO_FORMAT=application/geo+json"), &["BOYLAT"][..]),
        (format!("{old}&INFO_FORMAT=application/json&FEATURE_COUNT=2"), &["BOYLAT", "DEPARE"]),
        (format!("{new}&INFO_FORMAT=application/json&I=600"), &["DEPARE"]),
        (format!("{by_query}&feature_count=2"), &["BOYLAT", "DEPARE"]),
        (format!("{by_path}?feature_count=1"), &["BOYLAT"]),
    ] {
        let picked = service.get(&path).json();
        let features = picked["features"].as_array().unwrap().iter();
        assert_eq!(
            Vec::from_iter(features.map(|it| &it["properties"]["class"])),
            expected,
            "{path}"
        );
    }
    let page = service.get(&format!("{new}&INFO_FORMAT=text/html")).text();
    assert!(
        page.contains("<h3>&lt;b&gt;2 (BOYLAT in XX5TEST1)") && !page.contains("<b>"),
        "{page}"
    );
    assert!(service.get(&old).text().starts_with("<b>2 (BOYLAT in XX5TEST1)\n  "));
    assert!(service.get(&format!("{new}&J=500")).text().contains("InvalidPoint"));
    assert!(service.get(&by_path.replace("211", "512")).text().contains("PointIJOutOfRange"));
}

#[test]
fn any_box_is_drawn_on_its_background_or_refused() {
    let (_folder, service) = serve([sea()], &[]);
    let map = |place: &str| {
        service.get(&format!("{GET_MAP}&WIDTH=64&HEIGHT=64&BGCOLOR=0x102030&{place}"))
    };
    assert_eq!(map("CRS=EPSG:4326&BBOX=51,4,52,5&BGCOLOR=zz102030").status, 400);
    for place in [
        "CRS=EPSG:4326&BBOX=-90,-180,90,180",
        "CRS=CRS:84&BBOX=-1e4,-1e4,1e4,1e4",
        "CRS=EPSG:3857&BBOX=-9e8,-9e8,9e8,9e8",
        "CRS=EPSG:25832&BBOX=-3e7,-3e7,3e7,3e7",
        "CRS=EPSG:32601&BBOX=4e5,9.9e6,6e5,1.01e7",
        "CRS=EPSG:3035&BBOX=-3e7,-3e7,3e7,3e7",
        "CRS=EPSG:3034&BBOX=8e8,8e8,9e8,9e8",
    ] {
        assert_eq!(map(place).picture().get_pixel(0, 0).0, [0x10, 0x20, 0x30, 255], "{place}");
    }
    for bbox in [
        "5,51,4,52",
        "4,51,4,52",
        "4,51,4.00000000001,51.00000000001",
        "0,51,100,51.01",
        "0,0,1e300,1",
    ] {
        assert!(map(&format!("CRS=CRS:84&BBOX={bbox}")).text().contains("bbox accepts"), "{bbox}");
    }
}

#[test]
fn a_refused_box_is_told_its_own_fault_and_quoted_as_it_was_sent() {
    let (_folder, service) = serve([sea()], &[]);
    for (bbox, fault) in [
        ("-1e10,-2e10,1e10,2e10", "coordinates within ±1e9"),
        ("52,4,51,5", "the least two coordinates, then the greatest two"),
    ] {
        let said =
            service.get(&format!("{GET_MAP}&WIDTH=9&HEIGHT=9&CRS=EPSG:4326&BBOX={bbox}")).text();
        assert!(said.contains(&format!("bbox accepts {fault}, not &quot;{bbox}&quot;")), "{said}");
    }
}

#[test]
fn a_world_of_a_few_pixels_is_drawn_from_many_charts_and_overlays() {
    let pair = |number: u32| {
        let west = f64::from(number) * 2.0 - 100.0;
        let limits = rectangle(west, 50.0, west + 0.1, 50.1);
        let mut river = Chart::new(&format!("XX7R{number:04}")).inland("2.5");
        let mut survey = Chart::new(&format!("XXBS{number:04}")).bathymetric();
        river.add(Feature::area("DEPARE", limits).with_all(["DRVAL1=2", "DRVAL2=5"]));
        survey.add(Feature::soundings([[west + 0.05, 50.05, 3.0]]));
        [river, survey].map(|mut chart| {
            chart.add(Feature::area("M_COVR", limits).with("CATCOV=1"));
            chart
        })
    };
    let (_folder, service) = serve((0..100).flat_map(pair), &[]);
    for place in ["CRS=CRS:84&BBOX=-180,-90,180,90", "CRS=EPSG:3857&BBOX=-2e7,-2e7,2e7,2e7"] {
        for side in [1, 8, 64] {
            let map = service.get(&format!("{GET_MAP}&{place}&WIDTH={side}&HEIGHT={side}"));
            assert_eq!(map.picture().dimensions(), (side, side));
        }
    }
}

#[test]
fn errors_are_exception_reports_with_their_codes() {
    let (_folder, service) = serve([sea()], &[]);
    let map = format!("{GET_MAP}&CRS=CRS:84&BBOX=4,51,5,52&WIDTH=9&HEIGHT=9");
    let tile = "/wmts/1.0.0/day-all/default/WebMercatorQuad";
    for (path, status, expected) in [
        (format!("{map}&LAYERS=%3Cb%3E"), 400, "\"LayerNotDefined\""),
        (format!("{map}&STYLES=bold"), 400, "\"StyleNotDefined\""),
        (format!("{map}&CRS=EPSG:1"), 400, "\"InvalidCRS\""),
        (format!("{map}&VERSION=1.1.1&SRS=EPSG:1"), 400, "\"InvalidSRS\""),
        (format!("{map}&FORMAT=image/gif"), 400, "\"InvalidFormat\""),
        (format!("{map}&WIDTH=9000"), 400, "size accepts"),
        (format!("{map}&shades=3"), 400, "shades accepts"),
        (format!("/v/9{map}"), 404, "<ServiceException>"),
        (format!("{tile}/1/2/0.png"), 400, "\"TileOutOfRange\" locator=\"tilerow\""),
        ("/wmts?request=GetTile".into(), 400, "\"MissingParameterValue\""),
        ("/wmts?request=Sing".into(), 501, "\"OperationNotSupported\""),
    ] {
        let reply = service.get(&path);
        assert!(
            reply.status == status && reply.text().contains(expected),
            "{path}: {}",
            reply.text()
        );
        assert!(reply.header("content-type").contains("xml") && !reply.text().contains("<b>"));
    }
}

#[test]
fn only_the_documents_of_version_1_1_1_name_their_dtd() {
    let (_folder, service) = serve([sea()], &[]);
    for (request, root, dtd) in [
        ("GetCapabilities", "WMT_MS_Capabilities", "WMS_MS_Capabilities.dtd"),
        ("GetMap", "ServiceExceptionReport", "exception_1_1_1.dtd"),
    ] {
        let get =
            |version| service.get(&format!("/wms?REQUEST={request}&VERSION={version}")).text();
        let prologue = format!(
            "?>\n<!DOCTYPE {root} SYSTEM \"http://schemas.opengis.net/wms/1.1.1/{dtd}\">\n<{root} "
        );
        assert!(get("1.1.1").contains(&prologue), "{}", get("1.1.1"));
        assert!(!get("1.3.0").contains("DOCTYPE"));
    }
}

/// Has GDAL cut a window around the island from a source.
fn read_with_gdal(source: &str, crs: &str) {
    let (Some(translate), Some([x, y])) =
        (senc_testkit::program("gdal_translate"), by_proj(crs, ISLAND))
    else {
        return;
    };
    let metre = if crs == "EPSG:4326" { 1e-5 } else { 1.0 };
    let window = [x - 500.0 * metre, y + 900.0 * metre, x + 1500.0 * metre, y - 300.0 * metre];
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(translate);
    command
        .current_dir(&folder)
        .env("no_proxy", "*")
        .args(["-of", "PNG", "-outsize", "400", "240"]);
    let run =
        command.arg("-projwin").args(window.map(|it| it.to_string())).args([source, "out.png"]);
    let output = run.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let picture = image::open(folder.path().join("out.png")).unwrap().into_rgba8();
    assert_island_at(&picture, [100.0, 180.0], source);
}

/// The first layer that GDAL finds in some capabilities.
fn first_subdataset(service: &Service, version: &str) -> Option<String> {
    let source = format!("WMS:{}/wms?VERSION={version}&REQUEST=GetCapabilities", service.address);
    let mut command = Command::new(senc_testkit::program("gdalinfo")?);
    let listing =
        String::from_utf8(command.env("no_proxy", "*").arg(source).output().unwrap().stdout)
            .unwrap();
    Some(listing.split_once("SUBDATASET_1_NAME=").unwrap().1.lines().next().unwrap().to_owned())
}

#[test]
fn gdal_finds_the_island_where_it_is() {
    let (_folder, service) = serve([sea_with_island()], &[]);
    for version in ["1.1.1", "1.3.0"] {
        let Some(layer) = first_subdataset(&service, version) else { return };
        read_with_gdal(&format!("{layer}&FORMAT=image/png"), "EPSG:3857");
    }
    let wms = format!("WMS:{}/wms?SERVICE=WMS&LAYERS=day-base&FORMAT=image/png", service.address);
    read_with_gdal(&format!("{wms}&VERSION=1.3.0&CRS=EPSG:4326&BBOX=51,4,51.1,4.1"), "EPSG:4326");
    read_with_gdal(
        &format!("{wms}&VERSION=1.1.1&SRS=EPSG:25832&BBOX=1e5,5.6e6,2e5,5.7e6"),
        "EPSG:25832",
    );
    for (path, set) in
        [("?REQUEST=GetCapabilities", "Quad"), ("/1.0.0/WMTSCapabilities.xml", "Quadx2")]
    {
        let source = format!(
            "WMTS:{}/wmts{path},layer=day-base,tilematrixset=WebMercator{set}",
            service.address
        );
        read_with_gdal(&source, "EPSG:3857");
    }
}

#[test]
fn owslib_reads_both_services_through_their_capabilities() {
    let (_folder, service) = serve([sea_with_island()], &["--api-key", "a&b"]);
    python_client("ogc.py", &service.address);
}
