//! Chart images with GeoJSON on top and notes in the margins.

use image::RgbaImage;
use senc_writer::Feature;
use serde_json::{Value, json};

use crate::support::{Reply, Service, extent_of, sea, senc, serve, write_base};

const PINK: [u8; 4] = [255, 0, 255, 255];
const PLACE: &str = "center=4.02,51.08&size=400x400";

fn post(service: &Service, query: &str, geojson: &Value) -> Reply {
    service.send("POST", &format!("/image.png?{query}"), &[], geojson.to_string().as_bytes())
}

fn feature(kind: &str, coordinates: Value, properties: Value) -> Value {
    let geometry = json!({ "type": kind, "coordinates": coordinates });
    json!({ "type": "Feature", "geometry": geometry, "properties": properties })
}

#[track_caller]
fn assert_near(found: [u32; 4], expected: [u32; 4], pixels: u32) {
    let near = found.iter().zip(expected).all(|(a, b)| a.abs_diff(b) <= pixels);
    assert!(near, "{found:?} is not {expected:?}");
}

/// The box of the pixels in which two pictures differ.
fn changed(before: &RgbaImage, after: &RgbaImage) -> [u32; 4] {
    let differs =
        |x, y| image::Rgba([u8::from(before.get_pixel(x, y) != after.get_pixel(x, y)); 4]);
    extent_of(&RgbaImage::from_fn(before.width(), before.height(), differs), [1; 4])
}

#[test]
fn a_hull_has_its_true_size_and_heading_until_it_is_too_small_to_see() {
    let (_folder, service) = serve([sea()], &[]);
    let ship = json!({
        "heading": 90, "length": 120, "beam": 20, "to_bow": 100, "marker-color": "#f0f",
    });
    let ship = feature("Point", json!([4.02, 51.08]), ship);
    let hull = |query: &str| {
        extent_of(&post(&service, &format!("{PLACE}&{query}"), &ship).picture(), PINK)
    };
    // A metre is a pixel. The outline covers the hull's own edge.
    assert_near(hull("range=200"), [181, 191, 297, 208], 1);
    assert_near(hull("range=200&bearing=90"), [191, 102, 208, 218], 1);
    assert_near(hull("range=20000"), [194, 196, 208, 203], 2);
}

#[test]
fn a_route_and_an_area_with_far_off_ends_are_in_the_right_place() {
    let (_folder, service) = serve([sea()], &[]);
    let query = format!("{PLACE}&zoom=22");
    let line = json!([[-60, 51.08], [100, 51.08]]);
    let route = feature("LineString", line, json!({ "stroke": "#ff00ff", "stroke-width": "4" }));
    assert_near(extent_of(&post(&service, &query, &route).picture(), PINK), [0, 198, 399, 201], 1);
    let ring = json!([[[4.02, 0], [60, 0], [60, 51.08], [4.02, 51.08], [4.02, 0]]]);
    let area =
        feature("Polygon", ring, json!({ "fill": "f0f", "fill-opacity": 1, "stroke-width": 0 }));
    assert_near(extent_of(&post(&service, &query, &area).picture(), PINK), [200, 200, 399, 399], 1);
}

#[test]
fn the_view_fits_itself_to_a_route_even_across_180_degrees() {
    let (_folder, service) = serve([sea()], &[]);
    for (line, query, expected) in [
        (json!([[4.0, 51.05], [4.1, 51.05]]), "", [47, 99, 352, 100]),
        (json!([[179.5, 10], [-179.5, 10]]), "padding=10", [9, 99, 390, 100]),
        (json!([[4.0, 51.05], [4.1, 51.05]]), "padding=10&bearing=90", [199, 9, 200, 190]),
    ] {
        let route = feature("LineString", line, json!({ "stroke": "#f0f" }));
        let picture = post(&service, &format!("size=400x200&{query}"), &route).picture();
        assert_near(extent_of(&picture, PINK), expected, 1);
    }
}

#[test]
fn each_decoration_keeps_to_its_corner_and_the_scale_bar_is_true() {
    let (_folder, service) = serve([sea()], &[]);
    let picture =
        |more: &str| service.get(&format!("/image.png?{PLACE}&range=2000&{more}")).picture();
    let plain = picture("");
    let [left, top, right, _] = changed(&plain, &picture("scale_bar=on"));
    // 1 km, with a pixel of rim at each end.
    assert!((right - left + 1).abs_diff(102) <= 2 && top > 360, "{left} {top} {right}");
    let [left, _, _, bottom] = changed(&plain, &picture("north_arrow=on"));
    assert!(left > 350 && bottom < 50);
    assert_eq!(changed(&plain, &picture("attribution=on"))[2..], [399, 399]);
    assert_eq!(changed(&plain, &picture("note=ON"))[..2], [0, 0]);
}

#[test]
fn an_image_says_unasked_that_it_is_much_overscaled() {
    let (_folder, service) = serve([sea().scale(10_000)], &[]);
    let get = |route, scale, more| service.get(&format!("/{route}?{PLACE}&scale={scale}&{more}"));
    let picture = |scale, more| get("image.png", scale, more).picture();
    let note_ends = |scale, more| changed(&picture(scale, "note=off"), &picture(scale, more))[2];
    assert!(picture(8000, "") == picture(8000, "note=off"));
    assert!((60..120).contains(&note_ends(4000, "")));
    assert!(
        note_ends(20_000, "note=on") + 60 < note_ends(8000, "note=on"),
        "only one says Overscale"
    );
    let said = |factor, overscaled| json!({ "charted": true, "overscale": factor, "overscaled": overscaled, "levels": null });
    assert_eq!(get("view", 4000, "").json(), said(2.5, true));
    assert_eq!(get("view", 20_000, "").json(), said(1.0, false));
}

#[test]
fn a_title_keeps_clear_of_a_buoy_and_the_charts_label_gives_way_to_it() {
    let mut chart = sea();
    chart.add(Feature::point("BOYLAT", [4.0208, 51.08017]).with("BOYSHP=2").with("COLOUR=3"));
    chart.add(Feature::point("SEAARE", [4.019, 51.08017]).with("OBJNAM=Roads"));
    let (_folder, service) = serve([chart], &[]);
    let marked = |title: &str, more: &str| {
        let marker = feature("Point", json!([4.02, 51.08]), json!({ "title": title }));
        post(&service, &format!("{PLACE}&zoom=16&note=off&{more}"), &marker).picture()
    };
    // The right of the marker is its first choice.
    assert!(
        changed(&marked("", "text=off&hide=marks"), &marked("Marigold", "text=off&hide=marks"))[0]
            > 200
    );
    let [left, top, right, bottom] =
        changed(&marked("", "text=off"), &marked("Marigold", "text=off"));
    assert!(right < 200, "{left} {top} {right} {bottom}");
    let title = |picture: RgbaImage| {
        image::imageops::crop_imm(&picture, left, top + 2, right - left, bottom - top - 4)
            .to_image()
    };
    assert!(title(marked("", "")) != title(marked("", "text=off")), "the name lies there");
    assert!(title(marked("Marigold", "")) == title(marked("Marigold", "text=off")));
}

#[test]
fn the_title_of_a_bent_area_lies_within_it() {
    let (_folder, service) = serve([sea()], &[]);
    let ring = json!([[
        [4.0, 51.07],
        [4.04, 51.07],
        [4.04, 51.074],
        [4.004, 51.074],
        [4.004, 51.09],
        [4.0, 51.09],
        [4.0, 51.07]
    ]]);
    let picture = |title| {
        let area = feature(
            "Polygon",
            ring.clone(),
            json!({ "title": title, "fill": "#f0f", "fill-opacity": 1 }),
        );
        post(&service, "size=400x400", &area).picture()
    };
    let [left, top, right, bottom] = changed(&picture(""), &picture("Works"));
    assert!(
        [[left, top], [right, bottom]].iter().all(|[x, y]| picture("").get_pixel(*x, *y).0 == PINK)
    );
}

#[test]
fn a_background_fills_tiles_and_a_fleet_style_has_one_unasked() {
    let (_folder, service) = serve([sea()], &[]);
    let pixel = |query| {
        service.get(&format!("/tiles/dark/standard/9/0/0.png?{query}")).picture().get_pixel(0, 0).0
    };
    assert_eq!(
        [pixel("background=%23ff00ff"), pixel("background=FF00FF"), pixel("profile=fleet")],
        [PINK, PINK, [0; 4]]
    );
    let layer = |query| {
        service.get(&format!("/styles/dark/standard.json?{query}")).json()["layers"][0].take()
    };
    let [red, green, blue, _] = pixel("profile=fleet&background=auto");
    assert_eq!(
        layer("profile=fleet")["paint"]["background-color"],
        format!("#{red:02x}{green:02x}{blue:02x}")
    );
    for query in ["", "profile=fleet&background=none"] {
        assert_eq!(layer(query)["type"], "fill");
    }
    assert_eq!(service.get("/tiles/dark/standard/9/0/0.png?background=pink").status, 400);
}

#[test]
fn bad_geojson_is_refused_with_the_place_of_the_fault() {
    let (_folder, service) = serve([sea()], &[]);
    let point = |properties| feature("Point", json!([4, 51]), properties);
    let zigzag: Vec<_> = (0..30_000).map(|step| [4.0 + f64::from(step % 2), 51.0]).collect();
    for (bad, place) in [
        (feature("Point", json!([51, 400]), json!({})), "features[1].geometry.coordinates"),
        (feature("Circle", json!([4, 51]), json!({})), "features[1].geometry.type"),
        (feature("LineString", json!([[4, 51]]), json!(null)), "features[1].geometry.coordinates"),
        (point(json!({ "stroke": "réd" })), "features[1].properties.stroke"),
        (point(json!({ "heading": -1 })), "features[1].properties.heading"),
        (feature("MultiPoint", json!(vec![[4, 51]; 5000]), json!({})), "the GeoJSON"),
        (feature("LineString", json!(zigzag), json!({})), "the GeoJSON"),
    ] {
        let collection =
            json!({ "type": "FeatureCollection", "features": [point(json!({})), bad] });
        let reply = post(&service, "", &collection);
        assert_eq!((reply.status, reply.json()["parameter"].as_str()), (400, Some(place)));
    }
    assert!(service.send("POST", "/image.png", &[], b"{\n]").text().contains("line 2"));
}

#[test]
fn render_draws_the_same_figure_as_the_route() {
    let folder = tempfile::tempdir().unwrap();
    write_base(&mut sea(), folder.path());
    let run = |line: &str| {
        let mut command = senc();
        command.current_dir(&folder).args(line.split(' '));
        command
    };
    let service = Service::spawn(&mut run("serve XX5TEST1.000 --store store"));
    let marker = feature("Point", json!([4.05, 51.05]), json!({ "title": "<Ω>\n\u{0}" }));
    std::fs::write(folder.path().join("in.json"), marker.to_string()).unwrap();
    let flags =
        "--geojson in.json --scale-bar nautical --north-arrow --attribution Us --note --ratio 1.5";
    assert!(run(&format!("render --store store --out a.png {flags}")).status().unwrap().success());
    let query = "scale_bar=nautical&north_arrow=on&attribution=Us&note=on&ratio=1.5";
    assert!(
        post(&service, query, &marker).body == std::fs::read(folder.path().join("a.png")).unwrap()
    );
}
