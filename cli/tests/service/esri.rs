//! The interface of Esri's Maritime Chart Service.

use senc_renderer::internal::Crs;
use senc_writer::{Chart, Feature, rectangle};
use serde_json::{Value, json};

use crate::support::{BUOY, Reply, Service, extent_of, sea, serve};

const SERVICE: &str = "/arcgis/rest/services/MCS/ENCOnline/MapServer/exts/MaritimeChartService";
const EXPORT: &str =
    "MapServer/export?bbox=4.04,51.02,4.09,51.04&bboxSR=4326&size=500,300&transparent=true";

fn harbour() -> Chart {
    let mut chart = sea();
    chart.add(
        Feature::area("LNDARE", rectangle(4.045, 51.025, 4.055, 51.035)).with("OBJNAM=Green Isle"),
    );
    chart.add(Feature::point("WRECKS", [4.075, 51.03]).with_all(["CATWRK=2", "VALSOU=2.6"]));
    chart
}

fn encoded(url: &str) -> String {
    url.replace('{', "%7B")
        .replace('}', "%7D")
        .replace('"', "%22")
        .replace(' ', "%20")
        .replace('[', "%5B")
        .replace(']', "%5D")
}

fn ask(service: &Service, rest: &str) -> Reply {
    service.get(&encoded(&format!("{SERVICE}/{rest}")))
}

fn types(answer: &Value) -> Vec<&str> {
    let results = answer["results"].as_array().unwrap_or_else(|| panic!("{answer}"));
    results.iter().map(|it| it["attributes"]["objectType"].as_str().unwrap()).collect()
}

#[test]
fn an_export_is_the_map_of_its_box_with_its_layers_and_display_parameters() {
    let (_folder, service) = serve([harbour()], &[]);
    let export = |more: &str| ask(&service, &format!("{EXPORT}&{more}")).picture();
    let link = ask(&service, &format!("{EXPORT}&f=json")).json();
    let bbox = ["xmin", "ymin", "xmax", "ymax"].map(|it| link["extent"][it].to_string()).join(",");
    let ours = |more: &str| {
        let map =
            "/wms?request=GetMap&format=png&transparent=true&crs=EPSG:3857&width=500&height=300";
        service.get(&format!("{map}&bbox={bbox}&{more}")).picture()
    };
    assert!(
        export("f=image") == ours("layers=day-all")
            && export("") == service.get(link["href"].as_str().unwrap()).picture()
    );

    let pairs = [
        ("ColorScheme", json!(4)),
        ("SafetyContour", json!(5)),
        ("PointSymbolizationType", json!("2")),
        ("DisplayCategory", json!("1,2")),
        ("MovingCentroid", json!(1)),
    ];
    let parameters = pairs.map(|(name, value)| json!({ "name": name, "value": value }));
    let document =
        json!({ "ECDISParameters": { "DynamicParameters": { "Parameter": parameters } } });
    let expected = ours("layers=dusk-standard&safety_contour=5&points=paper");
    assert!(export(&format!("display_params={document}")) == expected);
    let posted = service.send(
        "POST",
        &format!("{SERVICE}/{EXPORT}"),
        &[],
        encoded(&format!("display_params={document}")).as_bytes(),
    );
    assert!(posted.picture() == expected);
    let usual = ask(&service, "MapServer/parameters?f=json").json()["DisplayParameters"].take();
    assert!(export(&format!("display_params={usual}")) == export(""));

    let (land, marks) = (export("layers=show:1"), export("layers=show:6"));
    let [left, _, right, _] = extent_of(&land, land.get_pixel(100, 110).0);
    assert!(
        left.abs_diff(70) < 10 && right.abs_diff(150) < 10 && land.get_pixel(250, 150).0[3] == 0,
        "{left} {right}"
    );
    assert!(marks.get_pixel(100, 110).0[3] == 0 && marks.get_pixel(250, 150).0[3] == 255);
    assert!(
        export("layers=hide:0,1,2,3,4,5,7") == marks && export("layers=include:11") != export("")
    );
}

#[test]
fn identify_and_find_give_features_in_esris_shapes() {
    let (_folder, service) = serve([harbour()], &[]);
    let map = "sr=4326&mapExtent=4.04,51.02,4.09,51.04&imageDisplay=500,300,96&f=json";
    let identify = |more: &str| ask(&service, &format!("MapServer/identify?{map}&{more}")).json();
    let wreck = identify(r#"geometry={"x":4.0753,"y":51.03}&tolerance=5&layers=visible:2,3"#);
    assert_eq!(types(&wreck), ["WRECKS", "DEPARE"]);
    let (attributes, geometry) =
        (&wreck["results"][0]["attributes"], &wreck["results"][0]["geometry"]);
    assert_eq!(
        ["CATWRK", "VALSOU", "cellName"].map(|it| &attributes[it]),
        ["dangerous wreck", "2.6", "XX5TEST1.000"]
    );
    assert_eq!([&geometry["x"], &geometry["y"]], [4.075, 51.03]);
    assert_eq!(types(&identify("geometry=4.0753,51.03&tolerance=1&layers=all:3")), [""; 0]);
    assert_eq!(
        types(&identify("geometry=4.04,51.02,4.07,51.04&layers=all:1,3,6")),
        ["BOYLAT", "LNDARE"]
    );

    let found = ask(&service, "MapServer/find?searchText=green&sr=31370").json();
    assert_eq!(found["results"][0]["attributes"]["Object name"], "Green Isle");
    let ring: Vec<[f64; 2]> =
        serde_json::from_value(found["results"][0]["geometry"]["rings"][0].clone()).unwrap();
    let area: f64 = ring.array_windows().map(|[a, b]| (b[0] - a[0]) * (b[1] + a[1]) / 2.0).sum();
    assert!((770_000.0..790_000.0).contains(&area), "it runs clockwise, in metres: {area}");
    assert_eq!(
        types(&ask(&service, "MapServer/find?searchText=green&contains=false").json()),
        [""; 0]
    );

    let [x, y] = Crs::web_mercator().project(BUOY);
    let place = format!(
        "CRS=EPSG:102100&BBOX={},{},{},{}&WIDTH=100&HEIGHT=100&I=50&J=50",
        x - 500.0,
        y - 500.0,
        x + 500.0,
        y + 500.0
    );
    for format in ["text/xml", "text/html"] {
        let info = ask(
            &service,
            &format!(
                "WMSServer?REQUEST=GetFeatureInfo&QUERY_LAYERS=6&INFO_FORMAT={format}&{place}"
            ),
        )
        .text();
        assert!(
            info.contains("BOYLAT") && info.contains("&lt;b&gt;2") && !info.contains("<b>"),
            "{info}"
        );
    }
}

#[test]
fn errors_come_as_esris_clients_expect_them() {
    let (_folder, service) = serve([harbour()], &[]);
    let scheme = r#"{"ECDISParameters":{"DynamicParameters":{"Parameter":[{"name":"ColorScheme","value":9}]}}}"#;
    for (rest, code, words) in [
        (format!("{EXPORT}&imageSR=1"), 400, "imagesr"),
        (format!("{EXPORT}&layers=show:13"), 400, "0 to 12"),
        (format!("{EXPORT}&size=9000,9000"), 400, "size"),
        (format!("{EXPORT}&display_params={scheme}"), 400, "ColorScheme accepts 0 to 5"),
        (format!("{EXPORT}&display_params={{"), 400, "display_params"),
        ("MapServer/identify?geometry=1,2".into(), 400, "mapextent"),
        ("MapServer/query".into(), 404, "MapServer/export"),
    ] {
        let reply = ask(&service, &rest);
        let error = reply.json()["error"].take();
        assert!(
            reply.status == 200
                && error["code"] == code
                && error["message"].as_str().unwrap().contains(words),
            "{rest}: {error}"
        );
    }
    assert!(
        ask(&service, "WMSServer?REQUEST=GetMap&LAYERS=20")
            .text()
            .contains("code=\"LayerNotDefined\"")
    );
}

/// Each request of a real client, with a chart of our own under it.
#[test]
fn the_recorded_requests_get_their_pictures_and_features() {
    let Some(table) = senc_testkit::shared("ris/esri/requests.tsv") else { return };
    let mercator = Crs::web_mercator();
    // Where the requests look: Washington, Buzzards Bay and New York, and our own for templates.
    let spots =
        [[-8_554_000.0, 4_568_900.0], [-7_882_000.0, 5_215_000.0], [-8_228_941.4, 4_953_605.5]]
            .map(|it| mercator.unproject(it));
    let charts =
        spots.into_iter().zip(["XX5SPOT1", "XX5SPOT2", "XX5SPOT3"]).map(|([lon, lat], name)| {
            let (mut chart, limits) = (
                Chart::new(name).scale(40_000),
                rectangle(lon - 0.1, lat - 0.1, lon + 0.1, lat + 0.1),
            );
            chart.add(Feature::area("M_COVR", limits).with("CATCOV=1"));
            chart.add(Feature::area("DEPARE", limits).with_all(["DRVAL1=6", "DRVAL2=8"]));
            chart.add(Feature::point("WRECKS", [lon, lat]).with_all(["CATWRK=2", "VALSOU=2.6"]));
            chart
        });
    let (_folder, service) = serve(charts.chain([harbour()]), &[]);
    let [x, y] = mercator.project(BUOY);
    let bbox = format!("{},{},{},{}", x - 900.0, y - 900.0, x + 900.0, y + 900.0);
    let blanks = [
        ("{bbox-epsg-3857}", bbox.clone()),
        ("{bbox}", bbox.clone()),
        ("{minx},{miny},{maxx},{maxy}", bbox),
        ("{x}", x.to_string()),
        ("{y}", y.to_string()),
        ("{w},{s},{e},{n}", "4.04,51.02,4.09,51.04".into()),
        ("{width},{height}", "500,300".into()),
    ];
    for line in std::fs::read_to_string(table).unwrap().lines().skip(1) {
        let url = line.split('\t').next().unwrap();
        let path = blanks
            .iter()
            .fold(url[url.find("/arcgis/").unwrap()..].to_owned(), |path, (blank, value)| {
                path.replace(blank, value)
            });
        let reply = service.get(&encoded(&path));
        if path.contains("/identify") {
            assert_eq!(types(&reply.json())[0], "BOYLAT", "{path}");
        } else if path.contains("GetFeatureInfo") {
            assert!(reply.text().contains(r#"acronym="CATWRK" description="Category of wreck" value="2" mappedValue="dangerous wreck""#), "{}", reply.text());
        } else {
            let picture = reply.picture();
            let has = |text: String| path.contains(&text);
            let (width, height) = picture.dimensions();
            assert!(
                has(format!("WIDTH={width}")) && has(format!("HEIGHT={height}"))
                    || has(format!("size={width},{height}"))
                    || has(format!("size={width}%2C{height}")),
                "{path}"
            );
            let is_water =
                |it: &image::Rgba<u8>| it.0[3] == 255 && it.0[2] > it.0[0].saturating_add(30);
            assert!(picture.pixels().filter(|it| is_water(it)).count() > 500, "{path}");
        }
    }
}
