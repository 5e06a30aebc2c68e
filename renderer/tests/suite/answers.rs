//! The typed answers that library users get, on the demo chart.

use senc_compiler::{Options, Source, compile};
use senc_renderer::{
    Atlas, Config, Error, FindingKind, PickOptions, Place, Renderer, Verdict, View,
};
use senc_store::Store;
use senc_writer::demo;

use crate::support::settings;

fn demo() -> Atlas {
    let files: Vec<Source> = demo::exchange_set().unwrap().into_iter().map(Source::from).collect();
    let store = Store::in_memory();
    compile(&files, &store, &Options::default(), &|_| {}).unwrap();
    let snapshot = store.latest().unwrap();
    Renderer::new(store, Config::default()).unwrap().atlas(snapshot)
}

#[test]
fn a_kilometre_leads_to_a_place_and_back() {
    let atlas = demo();
    assert_eq!(atlas.waterways().unwrap()[0].name, "Wend");
    let location = atlas.locate(atlas.station("wend", 2.72).unwrap().position).unwrap().unwrap();
    assert!((location.km.unwrap() - 2.72).abs() < 0.002, "{location:?}");
    let refused = |error| if let Error::Invalid(it) = error { Some(it.parameter) } else { None };
    assert_eq!(refused(atlas.station("Rhine", 1.0).unwrap_err()).unwrap(), "waterway");
    assert_eq!(refused(atlas.station("Wend", 99.0).unwrap_err()).unwrap(), "km");
    assert_eq!(refused(atlas.route_along("Wend", 1.0, 99.0).unwrap_err()).unwrap(), "to_km");
}

#[test]
fn a_lock_that_is_too_short_is_reported_and_can_be_found_and_picked() {
    let (atlas, ship) = (demo(), settings("length=135 beam=9 draught=1 air_draught=3"));
    let report = atlas.route_report(&atlas.route_along("Wend", 4.8, 5.3).unwrap(), &ship).unwrap();
    let lock = report.findings.iter().find(|it| it.kind == FindingKind::Lock).unwrap();
    assert_eq!(
        (report.verdict, lock.verdict, lock.margin),
        (Verdict::Blocked, Verdict::Blocked, Some(-15.0))
    );

    let found = atlas.find("alder lo", 5).unwrap();
    assert!(found.iter().any(|it| Some(&it.name) == lock.name.as_ref()), "{found:?}");

    let centre = atlas.station("Wend", 5.06).unwrap().position;
    let view = View::image(Place::Zoom(centre, 18.0), [64, 64], 1.0, 0.0).unwrap();
    let picked = atlas.features_at(&view, [32.0; 2], &ship, &PickOptions::default()).unwrap();
    let chamber = picked.iter().find(|it| Some(&it.feature) == lock.feature.as_ref()).unwrap();
    assert_eq!(chamber.attribute("horcll").unwrap().as_f64(), Some(120.0));
    assert!(chamber.description.iter().any(|fact| fact.value == "120 m"), "{chamber:?}");
}
