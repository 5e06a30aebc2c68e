//! Places and operating hours as a voyage asks for them, on real charts.

use senc_charts::attachments::Service;
use senc_compiler::{Options, Source, compile};
use senc_navigation::places;
use senc_renderer::internal::AtlasInternals;
use senc_renderer::{Atlas, Config, Renderer, Settings, VoyageRequest};
use senc_store::Store;

fn real(set: &str) -> Option<Atlas> {
    let (store, charts) = (Store::in_memory(), senc_testkit::shared(&format!("charts/{set}"))?);
    compile(&[Source::path(charts)], &store, &Options::default(), &|_| {}).unwrap();
    let snapshot = store.latest().unwrap();
    Some(Renderer::new(store, Config::default()).unwrap().atlas(snapshot))
}

/// Each text, with its position and whether it names one chamber.
#[track_caller]
fn assert_finds(atlas: &Atlas, places: &[(&str, [f64; 2], bool)]) {
    for &(text, position, chamber) in places {
        let place = places::find(atlas.navigator(), text).unwrap().unwrap();
        let is_near = (0..2).all(|axis| (place.position[axis] - position[axis]).abs() < 2e-5);
        assert!(is_near && place.chamber == chamber, "{text}: {place:?}");
    }
}

fn refusal(atlas: &Atlas, text: &str) -> String {
    atlas.voyage(&VoyageRequest::new(text, "4,51"), &Settings::default()).unwrap_err().to_string()
}

fn service(atlas: &Atlas, (cell, rcid): (&str, u32), at: &str) -> Service {
    atlas.navigator().hours(cell, rcid).unwrap().unwrap().service(at.parse().unwrap(), None)
}

fn opens(at: &str) -> Service {
    Service::OpensAt(at.parse().unwrap())
}

#[test]
fn flemish_places_are_found_in_every_form_and_have_their_hours() {
    let Some(atlas) = real("be-flanders") else { return };
    let (km_120, push_tow) = ([4.53535, 51.22751], [4.53621, 51.22686]);
    assert_finds(
        &atlas,
        &[
            ("4.53535, 51.22751", km_120, false),
            ("albertkanaal@120,0", km_120, false),
            ("Albertkanaal km 120", km_120, false),
            ("km120", km_120, false),
            ("BEWJG020470000001200", km_120, false),
            ("BEXXX02047LOCKS01200", km_120, false),
            ("BEXXX02099LOCKS01200", km_120, false),
            ("Hoogmolenbrug", [4.49076, 51.24001], false),
            ("Sluis Wijnegem", push_tow, false),
            ("Wijnegem duwvaartsas", push_tow, true),
            ("BEWJG02047LOKB101199", push_tow, true),
            ("Duffelsluis", [4.53577, 51.11017], false),
            ("Duffelsluis II", [4.53565, 51.11035], true),
        ],
    );
    for (text, said) in [
        ("Oelegem", "\"Brug 2 Oelegem\" at 4.5765"),
        ("Atlantis", "LON,LAT, WATERWAY@KM, an ISRS code, or a name"),
        ("", "LON,LAT, WATERWAY@KM"),
        ("4,95", "a latitude from -85 to 85"),
        ("Nile@3", "WATERWAY@KM with one of"),
        ("Albertkanaal@5", "KM from 87.6 to 129.2"),
        ("Albertkanaal@NaN", "KM from 87.6 to 129.2"),
        ("Albertkanaal", "KM from 87.6 to 129.2"),
        ("NLXXX02047LOCKS01200", "fairway section and hectometre"),
    ] {
        assert!(refusal(&atlas, text).contains(said), "{}", refusal(&atlas, text));
    }

    // Wijnegem's schedule hangs on its aggregation, and a bridge's at Merksem on its span.
    let (chamber, gate, bridge) = (("7V7ALBK1", 13872), ("7V7ALBK1", 231), ("7V7ALBK1", 2930));
    assert_eq!(service(&atlas, chamber, "2015-06-03T03:00+02"), Service::Open);
    assert_eq!(service(&atlas, gate, "2015-06-06T22:30+02"), opens("2015-06-07T22:00+02"));
    assert_eq!(service(&atlas, chamber, "2015-04-04T19:00+02"), opens("2015-04-06T22:00+02"));
    assert_eq!(service(&atlas, bridge, "2015-06-07T12:00+02"), opens("2015-06-08T06:00+02"));
    assert_eq!(
        service(&atlas, chamber, "2026-06-03T12:00Z"),
        Service::Expired("2015-12-31".parse().unwrap())
    );
    // Olen's file did not come with its cell.
    assert!(atlas.navigator().hours("7V7ALBK4", 9888).unwrap().is_none());
}

#[test]
fn time_schedules_that_point_to_a_lock_give_its_hours() {
    let Some((two_files, seasons)) = real("iehg-tisdge").zip(real("iehg-test-2.3")) else { return };
    for at in ["2011-06-01T03:00Z", "2011-06-01T12:00Z"] {
        assert_eq!(service(&two_files, ("5I7TEST1", 677), at), Service::Open);
    }
    assert_eq!(service(&seasons, ("5I7IN230", 1992), "2020-07-01T03:00Z"), Service::Open);
    assert_eq!(
        service(&seasons, ("5I7IN230", 1992), "2020-12-01T03:00Z"),
        opens("2020-12-01T07:00Z")
    );
}

#[test]
fn a_town_goes_before_its_namesakes_and_is_one_place_in_all_cells() {
    let Some((wadden, bay)) = real("nl-waddenzee").zip(real("noaa-chesapeake")) else { return };
    assert_finds(
        &wadden,
        &[
            ("Harlingen", [5.41946, 53.17339], false),
            ("west terschelling", [5.21553, 53.36367], false),
            ("Den Helder", [4.78197, 52.94611], false),
            ("Tsjerk Hiddessluis", [5.42043, 53.17923], false),
            ("East lock", [5.33732, 53.06951], true),
        ],
    );
    assert_finds(&bay, &[("Annapolis", [-76.48984, 38.97942], false)]);
}
