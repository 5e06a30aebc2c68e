//! Servers whose store is restored or replaced, so that a version's number means other charts.

use std::fs;

use senc_writer::{Chart, Feature, File, rectangle};

use crate::support::{SEA_TILE, Service};
use crate::workplace::*;

const IMMUTABLE: &str = "public, max-age=31536000, immutable";

/// A base of deep water, and an update that gives it another depth.
fn sea_then(depth: i32) -> [File; 2] {
    let mut chart = Chart::new("XX5TEST1").scale(20_000);
    let area = Feature::area("DEPARE", rectangle(4.0, 51.0, 4.1, 51.1));
    let water = chart.add(area.with_all(["DRVAL1=40", "DRVAL2=50"]));
    let base = chart.base().unwrap();
    chart.change(water, |it| it.with_all([format!("DRVAL1={depth}"), format!("DRVAL2={depth}.5")]));
    [base, chart.update().unwrap()]
}

/// Compiles each file as a version of the store in that folder.
fn publish(place: &Workplace, store: &str, files: &[File]) {
    for file in files {
        place.deliver(".", file);
        place.run(&format!("compile {} --store {store}", file.name), 0);
    }
}

fn swap_in(place: &Workplace, store: &str) {
    fs::rename(place.path("store"), place.path(&format!("before {store}"))).unwrap();
    fs::rename(place.path(store), place.path("store")).unwrap();
}

fn tile(service: &Service, prefix: &str) -> Vec<u8> {
    let reply = service.get(&format!("{prefix}/tiles/day/all/{SEA_TILE}.png"));
    assert_eq!(reply.status, 200, "{}", reply.text());
    reply.body
}

/// The paths of the tiles that TileJSON and the style hand out.
fn pinned(service: &Service, query: &str) -> [String; 2] {
    let tilejson = service.get(&format!("/tiles/day/all.json{query}")).json();
    let style = service.get(&format!("/styles/day/all.json{query}")).json();
    let source = style["sources"].as_object().unwrap().values().next().unwrap();
    [&tilejson, source].map(|it| {
        let url = it["tiles"][0].as_str().unwrap();
        url.replace("{z}/{x}/{y}", SEA_TILE).replace(&service.address, "")
    })
}

#[test]
fn server_follows_a_restored_backup_and_what_is_published_on_it() {
    let place = Workplace::new();
    publish(&place, "store", &sea_then(1)[..1]);
    finish(&mut place.shell("cp -r store backup"), 0);
    publish(&place, "store", &sea_then(1)[1..]);
    let service = place.serve("");
    let (deep, shoal, urls) = (tile(&service, "/v/1"), tile(&service, ""), pinned(&service, ""));

    swap_in(&place, "backup");
    eventually(|| tile(&service, "") == deep);
    publish(&place, "store", &sea_then(-2)[1..]);
    let dry = tile(&place.serve(""), "");
    assert!(dry != deep && dry != shoal);
    eventually(|| tile(&service, "") == dry);
    assert_eq!(tile(&service, "/v/2"), dry);
    for (old, new) in urls.iter().zip(pinned(&service, "")) {
        let reply = service.get(old);
        assert_eq!((reply.status, reply.header("cache-control")), (404, "no-store"), "{old}");
        assert_eq!(service.get(&new).header("cache-control"), IMMUTABLE);
    }
}

#[test]
fn every_version_follows_a_rebuilt_store_with_the_same_numbers() {
    let place = Workplace::new();
    for (store, depth) in [("store", 1), ("rebuilt", -2)] {
        let [base, update] = sea_then(depth);
        publish(&place, store, &[base, update, speck(1)]);
    }
    let expected = place.serve("--store rebuilt");
    let (dry, urls) = (tile(&expected, ""), pinned(&expected, ""));
    let [newest, chosen, late] = ["", "--version 2", ""].map(|flags| place.serve(flags));
    let views = [(&newest, ""), (&newest, "/v/2"), (&chosen, ""), (&chosen, "/v/3"), (&late, "")];
    assert!(views.iter().all(|(service, prefix)| tile(service, prefix) != dry));

    swap_in(&place, "rebuilt");
    // A replica that has not polled since must not answer from its old charts, nor refuse.
    assert!(late.get(&urls[0]).body == dry);
    for (service, prefix) in views {
        eventually(|| tile(service, prefix) == dry);
    }
}

#[test]
fn map_stays_while_its_store_is_away() {
    let place = Workplace::new();
    publish(&place, "store", &sea_then(1));
    publish(&place, "other", &sea_then(-2));
    let (service, foreign) = (place.serve(""), pinned(&place.serve("--store other"), ""));
    let before = tile(&service, "");
    fs::remove_dir_all(place.path("store")).unwrap();
    // A URL of other charts makes the server look at its store before it answers.
    assert_eq!(service.get(&foreign[0]).status, 404);
    assert!(tile(&service, "") == before);
}

#[test]
fn servers_share_a_pinned_url_only_if_they_have_the_same_charts() {
    let place = Workplace::new();
    for (folder, depth) in [("shoal", 1), ("dry", -2)] {
        sea_then(depth).iter().for_each(|file| place.deliver(folder, file));
    }
    // Each compiles its folder as version 1 of a store in memory.
    let [first, same, other] = ["shoal", "shoal", "dry"].map(|folder| {
        Service::spawn(place.command(&format!("serve {folder}")).env_remove("SENC_STORE"))
    });
    for url in pinned(&first, "") {
        let [first, same] = [&first, &same].map(|service| service.get(&url));
        assert!(first.body == same.body && same.header("cache-control") == IMMUTABLE);
        assert_eq!(other.get(&url).status, 404);
    }
}

#[test]
fn drawing_that_its_build_does_not_pin_is_served_but_not_for_good() {
    let place = Workplace::new();
    publish(&place, "store", &sea_then(1));
    let service = place.serve("");
    let [url, _] = pinned(&service, "");
    let (without_build, _) = url.split_once("&build=").unwrap();
    for url in [
        pinned(&service, "?updates_since=1")[0].clone(),
        url.replace("/v/2/", "/v/1/"),
        format!("{without_build}&build=0123456789abcdef01234567"),
        format!("{without_build}&build=a{}", "%C3%A9".repeat(24)),
    ] {
        let reply = service.get(&url);
        assert_eq!(
            (reply.status, reply.header("cache-control")),
            (200, "public, no-cache"),
            "{url}"
        );
    }
}

#[test]
fn live_levels_follow_the_gauge_of_a_rebuilt_store() {
    let place = Workplace::new();
    place.run("demo charts", 0);
    // The river's cell is the same in both stores, and only this gauge's reference differs.
    for (store, reference) in [("store", "sdrval=0"), ("rebuilt", "sdrval=3")] {
        let mut chart = Chart::new("XX7GAUGE").inland("2.5");
        let gauge = Feature::point("wtwgag", [2.5031, 54.7013]);
        chart.add(gauge.with_all(["OBJNAM=Extra", "hunits=3", "wtwdis=0.2", reference]));
        place.deliver("charts", &chart.base().unwrap());
        place.run(&format!("compile charts --store {store}"), 0);
    }
    place.write("gauges.csv", "gauge,level\nExtra,0\n");
    let picture = |service: &Service| {
        service.get("/image.png?waterway=Wend&km=2.7&zoom=17&size=256x256&water_level=live").body
    };
    let expected = picture(&place.serve("--gauges gauges.csv --store rebuilt"));
    let service = place.serve("--gauges gauges.csv");
    assert!(picture(&service) != expected);
    swap_in(&place, "rebuilt");
    eventually(|| picture(&service) == expected);
}
