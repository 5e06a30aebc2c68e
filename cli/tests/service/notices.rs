//! Notices to Skippers on the demo chart: listed, drawn and picked.

use serde_json::{Value, json};

use crate::nts::{ALDER_LOCK, Office, daily, limitation, message, object, properties, stretch};
use crate::support::{Service, senc};

const NOON: &str = "time=2026-06-10T12:00Z";
const LOCK_TILE: &str = "15/16617/10411";
const MOUTH_TILE: &str = "15/16612/10411";

fn closed_lock() -> String {
    object(ALDER_LOCK, "Lock at Alder", "LCK", &daily("OBSTRU", ["08:00", "16:00"]))
}

#[test]
fn the_demo_has_a_notice_and_a_gauge() {
    let service = Service::start([""; 0]);
    assert_eq!(properties(&service.get("/notices").json())[0]["status"], "limited");
    assert_eq!(service.get("/gauges").json()[0]["water_level"], 0.25);
    let picture = |more: &str| {
        service.get(&format!("/image.png?waterway=Wend&km=8.8&zoom=15{more}")).picture()
    };
    assert!(picture("") != picture("&notices=on") && picture("") != picture("&readings=on"));
}

#[test]
fn the_list_has_lines_along_the_water_and_reasons_for_what_it_cannot_place() {
    let caution = limitation("OVRTAK", "");
    let places = [
        stretch("XXABC00001", [10, 40], &caution),
        closed_lock(),
        stretch("XXWEN00001", [200, 210], &caution),
        stretch("XXWEN00777", [10, 40], &caution),
    ];
    let office = Office::open(
        None,
        &Vec::from_iter((1..).zip(&places).map(|(number, it)| message("XX", number, it))),
    );
    let list = |query: &str| office.service.get(&format!("/notices?{query}")).json();
    let all = list(NOON);
    let axis = office.service.get("/waterways/Wend/line?from_km=1&to_km=4").json();
    assert_eq!(all["features"][0]["geometry"], axis["geometry"]);
    let [reach, lock, beyond, elsewhere] = &properties(&all)[..] else { panic!("{all}") };
    assert_eq!(reach["places"][0]["limitations"][0]["limitation"], "no overtaking");
    assert_eq!([&lock["status"], &lock["places"][0]["charted_name"]], ["closed", "Alder Lock"]);
    for (notice, why) in [(beyond, "20"), (elsewhere, "the charts")] {
        assert!(
            notice["placed"] == false && notice["problem"].as_str().unwrap().contains(why),
            "{notice}"
        );
    }
    let count = |query: &str| properties(&list(query)).len();
    assert_eq!(count("time=2026-05-31T12:00Z"), 0);
    assert_eq!(count(&format!("{NOON}&waterway=wend&from_km=4.5&to_km=9")), 1);
    assert_eq!(count(&format!("{NOON}&bbox=2.5,54.6,2.53,54.8")), 1);
    let by_night = office.service.get("/notices/FTM-XX-TEST-2026-2?time=2026-06-10T20:00Z").json();
    assert_eq!(by_night["properties"]["status"], "announced");
    let statuses = [
        "/notices/FTM-XX-TEST-2026-9",
        "/notices?bbox=1,2",
        "/image.png?notice=FTM-XX-TEST-2026-4",
    ];
    assert_eq!(statuses.map(|it| office.service.get(it).status), [404, 400, 400]);
}

#[test]
fn only_the_tiles_that_a_notice_touches_change() {
    let office = Office::open(None, &[]);
    let tags = |query: &str| {
        let paths = [LOCK_TILE, MOUTH_TILE]
            .map(|tile| [format!("day/standard/{tile}.png"), format!("day/standard/{tile}.mvt")]);
        paths.map(|both| {
            both.map(|path| {
                let reply = office.service.get(&format!("/tiles/{path}?{NOON}&{query}"));
                assert_eq!(reply.status, 200, "{path}");
                (reply.header("etag").to_owned(), reply.body)
            })
        })
    };
    let (before, plain) = (tags("notices=on"), tags(""));
    office.publish("XX", &closed_lock());
    let after = tags("notices=on");
    assert!(before[0].iter().zip(&after[0]).all(|(old, new)| old.0 != new.0 && old.1 != new.1));
    assert!(before[1] == after[1] && plain == tags(""));
}

#[test]
fn a_notice_has_its_picture_and_its_pick_and_its_text_stays_text() {
    let words = "<script>alert(1)</script> & \"co\"";
    let contents = format!("<contents><![CDATA[{words}]]></contents><reason_code>");
    let text = message("XX", 1, &closed_lock())
        .replace("<reason_code>", &contents)
        .replace("Lock at Alder", "Alder &lt;b&gt;");
    let [office, replica] = [(); 2].map(|()| Office::open(None, std::slice::from_ref(&text)));
    let picture = |office: &Office, more: &str| {
        office
            .service
            .get(&format!("/image.png?notice=FTM-XX-TEST-2026-1&size=300x200{more}"))
            .picture()
    };
    assert!(
        picture(&office, "") == picture(&replica, "")
            && picture(&office, "") != picture(&office, "&highlight=off")
    );

    let pick = |more: &str| {
        let all = properties(
            &office
                .service
                .get(&format!("/pick?lon=2.5660425&lat=54.7042914&zoom=16&{NOON}{more}"))
                .json(),
        );
        all.into_iter().find(|it| it["class"] == "notice")
    };
    assert_eq!(
        (pick(""), pick("&notices=on").map(|it| it["text"].clone())),
        (None, Some(json!(words)))
    );

    let map = "/wms?service=WMS&version=1.3.0&crs=CRS:84&bbox=2.5640425,54.7032914,2.5680425,54.7052914&width=201&height=201&layers=day-standard&styles=&format=image/png";
    let wms = |more: &str| office.service.get(&format!("{map}&{NOON}&{more}"));
    assert!(wms("request=GetMap").picture() != wms("request=GetMap&notices=on").picture());
    let page = wms(
        "request=GetFeatureInfo&notices=on&query_layers=day-standard&i=100&j=100&info_format=text/html",
    )
    .text();
    assert!(
        page.contains("&lt;script&gt;")
            && !page.contains("<script>alert")
            && !page.contains("Alder <b>"),
        "{page}"
    );
}

#[test]
fn a_bad_file_in_a_folder_is_a_warning_and_a_bad_file_by_name_an_error() {
    let good = message("XX", 1, &closed_lock());
    let bad = [
        (
            format!(
                "<!DOCTYPE a [<!ENTITY e SYSTEM \"0.xml\">]>{}",
                good.replace("Lock at", "&e;")
            ),
            "DOCTYPE",
        ),
        ("<a>".repeat(100_000), "deep"),
        (good[..good.len() - 30].to_owned(), "line 4"),
        (good.replace("2026-06-30", "2026-06-31"), "line 4: \"date_end\""),
        ("<html/>".into(), "html"),
    ];
    let office = Office::open(
        None,
        &Vec::from_iter([good].into_iter().chain(bad.iter().map(|it| it.0.clone()))),
    );
    assert_eq!(properties(&office.service.get(&format!("/notices?{NOON}")).json()).len(), 1);
    assert_eq!(office.service.get("/notices").header("senc-notices"), "partial");
    let warnings: Vec<Value> =
        serde_json::from_value(office.service.get("/feeds").json()[0]["warnings"].take()).unwrap();
    assert_eq!(warnings.len(), bad.len(), "{warnings:?}");
    for ((number, warning), (_, cause)) in (1..).zip(&warnings).zip(&bad) {
        let warning = warning.as_str().unwrap();
        assert!(
            warning.starts_with(&format!("{number}.xml: ")) && warning.contains(cause),
            "{warning}"
        );
    }
    let run = senc()
        .args(["serve", "--listen", "127.0.0.1:0", "--notices"])
        .arg(office.folder.path().join("5.xml"))
        .output()
        .unwrap();
    assert!(
        !run.status.success()
            && String::from_utf8_lossy(&run.stderr).contains("5.xml cannot be used")
    );
}
