//! `/pick` and `/files` on cells written for the purpose.

use senc_writer::{Chart, Feature};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::{BUOY, Service, sea, senc, serve, write_base};

/// The properties of each picked feature.
pub(crate) fn pick(service: &Service, [lon, lat]: [f64; 2], query: &str) -> Vec<Value> {
    let answer = service.get(&format!("/pick?lon={lon}&lat={lat}&{query}")).json();
    answer["features"].as_array().unwrap().iter().map(|it| it["properties"].clone()).collect()
}

/// The value of a line of its description.
#[track_caller]
pub(crate) fn said<'a>(picked: &'a Value, label: &str) -> &'a str {
    let line = picked["description"].as_array().unwrap().iter().find(|line| line["label"] == label);
    line.unwrap_or_else(|| panic!("no {label} in {picked}"))["value"].as_str().unwrap()
}

fn classes(picked: &[Value]) -> Vec<&str> {
    picked.iter().map(|it| it["class"].as_str().unwrap()).collect()
}

#[test]
fn a_mark_comes_before_its_light_and_its_water_with_their_kin_in_words() {
    let (mut chart, spot) = (sea().datums(3, 23), [4.02, 51.02]);
    let light = chart.add(Feature::point("LIGHTS", spot).with_all(["COLOUR=1,3", "SIGPER=4"]));
    chart
        .add(Feature::point("BCNLAT", spot).with_all(["OBJNAM=West", "SCAMIN=20000"]).slave(light));
    let limits = senc_writer::rectangle(4.0, 51.0, 4.1, 51.1);
    chart.add(Feature::area("M_NSYS", limits).with("MARSYS=1"));
    let (_folder, service) = serve([chart], &[]);
    let picked = pick(&service, spot, "zoom=16");
    assert_eq!(classes(&picked)[..3], ["BCNLAT", "LIGHTS", "DEPARE"]);
    let [beacon, light, water] = [0, 1, 2].map(|place| &picked[place]);
    assert_eq!((said(light, "Colour"), said(light, "Signal period")), ("white, red", "4 s"));
    assert_eq!([&light["related"][0]["role"], &light["related"][0]["name"]], ["master", "West"]);
    assert_eq!([&beacon["related"][0]["role"], &beacon["cell"]], ["slave", "XX5TEST1"]);
    assert_eq!(said(beacon, "Marks navigational - System of"), "IALA A");
    assert_eq!(said(water, "Sounding datum"), "Lowest astronomical tide");
    assert_eq!(
        said(&pick(&service, [4.05, 51.05], "depth_unit=ft")[0], "Depth range value 1"),
        "19.6 ft"
    );
    assert!(!classes(&pick(&service, spot, "zoom=10")).contains(&"BCNLAT"));
    assert!(classes(&pick(&service, spot, "zoom=10&scamin=off")).contains(&"BCNLAT"));
}

#[test]
fn the_reach_of_a_pick_is_in_pixels() {
    let (_folder, service) = serve([sea()], &[]);
    let beside = [BUOY[0] + 0.001, BUOY[1]];
    assert_eq!(classes(&pick(&service, beside, "zoom=13"))[0], "BOYLAT");
    assert_eq!(classes(&pick(&service, beside, "zoom=16"))[0], "DEPARE");
    assert!(pick(&service, [9.0, 9.0], "zoom=13").is_empty());
    for (query, parameter) in
        [("lon=4", "lat"), ("lon=east&lat=51", "lon"), ("lon=4&lat=51&zoom=99", "zoom")]
    {
        assert_eq!(service.get(&format!("/pick?{query}")).json()["parameter"], parameter);
    }
}

#[test]
fn a_notice_mark_gives_its_board_meaning_and_direction() {
    let mut chart = Chart::new("XX7BOARD").inland("2.4");
    let attributes = ["catnmk=3", "fnctnm=1", "dirimp=2", "addmrk=3", "INFORM=nvt"];
    chart.add(Feature::point("notmrk", BUOY).with_all(attributes));
    let (_folder, service) = serve([chart], &[]);
    let board = &pick(&service, BUOY, "")[0]["boards"][0];
    assert_eq!([&board["meaning"], &board["direction"]], ["(A.2) no overtaking", "downstream"]);
    assert_eq!([&board["note"], &board["panels"][0]["place"]], [&Value::Null, &json!("right")]);
    let image = board["image"].as_str().unwrap();
    assert!(image.ends_with("/symbols/day/NMKPRH04.svg"), "{image}");
    assert_eq!(service.get(image).status, 200);
}

/// A service whose one landmark names a text, a picture, and a file that is missing.
fn with_files(text: &[u8], picture: &[u8]) -> (TempDir, Service, Value) {
    let (folder, mut chart, spot) = (tempfile::tempdir().unwrap(), sea(), [4.02, 51.02]);
    let files = ["TXTDSC=NOTE 1.HTM", "PICREP=PLAN.TIF", "NTXTDS=LOST.TXT"];
    chart.add(Feature::point("PILPNT", spot).with_all(files));
    write_base(&mut chart, folder.path());
    std::fs::write(folder.path().join("note 1.htm"), text).unwrap();
    std::fs::write(folder.path().join("plan.tif"), picture).unwrap();
    let service = Service::spawn(senc().arg("serve").arg(folder.path()));
    let picked = pick(&service, spot, "category=all").remove(0);
    (folder, service, picked)
}

/// Two pixels, blue and red, from a palette of one bit.
fn palette_tiff() -> Vec<u8> {
    let tags: [[u16; 3]; 8] = [
        [256, 1, 2],
        [257, 1, 1],
        [258, 1, 1],
        [259, 1, 1],
        [262, 1, 3],
        [273, 1, 122],
        [279, 1, 1],
        [320, 6, 110],
    ];
    let entries = tags.into_iter().flat_map(|[tag, count, value]| [tag, 3, count, 0, value, 0]);
    let rest = [0, 0, 0, u16::MAX, 0, 0, u16::MAX, 0, 0b0100_0000];
    [0x4949, 42, 8, 0, 8]
        .into_iter()
        .chain(entries)
        .chain(rest)
        .flat_map(u16::to_le_bytes)
        .collect()
}

#[test]
fn attached_text_is_utf8_and_never_a_page_and_tiff_is_png() {
    let (_folder, service, picked) = with_files(b"<script>Belgi\xeb</script>", &palette_tiff());
    let [text, picture] = picked["files"].as_array().unwrap().as_slice() else {
        panic!("{picked}")
    };
    assert_eq!(
        said(&picked, "Textual description in national language"),
        "LOST.TXT (not supplied)"
    );
    let reply = service.get(text["url"].as_str().unwrap());
    assert_eq!(reply.text(), "<script>België</script>");
    assert_eq!(reply.header("content-type"), "text/plain; charset=utf-8");
    assert_eq!(reply.header("x-content-type-options"), "nosniff");
    assert!(reply.header("content-security-policy").ends_with("sandbox"));
    let reply = service.get(picture["url"].as_str().unwrap());
    assert_eq!(
        [reply.header("content-type"), picture["media_type"].as_str().unwrap()],
        ["image/png"; 2]
    );
    assert_eq!(reply.picture().into_raw(), [0, 0, 255, 255, 255, 0, 0, 255]);
    let original = service.get("/files/xx5test1/plan.tif?form=original");
    assert_eq!(
        (original.header("content-disposition"), &original.body),
        ("attachment", &palette_tiff())
    );
    assert_eq!(service.get("/files/XX5TEST1/LOST.TXT").status, 404);
}

#[test]
fn a_damaged_picture_can_still_be_saved() {
    let (_folder, service, _) = with_files(b"note", &palette_tiff()[..60]);
    let reply = service.get("/files/XX5TEST1/PLAN.TIF");
    assert_eq!((reply.header("content-type"), reply.body.len()), ("application/octet-stream", 60));
}

#[test]
fn a_board_is_picked_where_it_is_drawn_and_not_at_its_post() {
    let mut chart = sea().inland("2.4");
    let post = [4.02, 51.02];
    for category in ["catnmk=3", "catnmk=54"] {
        chart.add(Feature::point("notmrk", post).with_all([category, "fnctnm=1", "INFORM=0"]));
    }
    let (_folder, service) = serve([chart], &[]);
    // At zoom 17 these are 20 pixels aside and 26 up, which is beyond the reach of a pick.
    let [left, right] = [-0.000_21, 0.000_21].map(|aside| {
        pick(&service, [post[0] + aside, post[1] + 0.000_175], "notice_marks=detailed").remove(0)
    });
    assert_eq!(left["title"], "(A.2) no overtaking");
    assert!(right["title"].as_str().unwrap().starts_with("(E."), "{right}");
    assert!(!left["description"].to_string().contains("Information"));
    assert_eq!(left["attributes"]["INFORM"], "0");
}
