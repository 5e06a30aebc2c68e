//! Charts that were surveyed in feet.

use senc_renderer::Route;
use senc_store::internal::{EntryInternals, StoreInternals};
use senc_writer::{Chart, Feature, rectangle};

use crate::support::{around, has, picked, real, settings, written};

/// Strips of water, each a hundredth of a degree wide, between these depths.
fn strips(mut chart: Chart, depths: &[f64]) -> Chart {
    for (strip, [least, greatest]) in (0..).zip(depths.array_windows()) {
        let [west, east] = [strip, strip + 1].map(|it| 8.0 + f64::from(it) / 100.0);
        let area = Feature::area("DEPARE", rectangle(west, 50.0, east, 50.1));
        chart.add(area.with_all([format!("DRVAL1={least}"), format!("DRVAL2={greatest}")]));
    }
    chart
}

#[test]
fn default_contour_at_sea_finds_thirty_feet_or_ten_metres() {
    for depths in [[0.0, 9.1, 182.8], [0.0, 10.0, 20.0]] {
        let mut chart = strips(Chart::new("XX5PORT1"), &depths);
        chart.add(Feature::point("WRECKS", [8.011, 50.05]).with_all(["VALSOU=5", "WATLEV=3"]));
        let atlas = written([chart]);
        let picture = around(&atlas, [8.01, 50.05], 15.0, 96, "");
        assert!(
            ["DEPSC", "DEPMD", "ISDNG"].iter().all(|it| has(&atlas, &picture, it)),
            "{depths:?}"
        );
    }
}

#[test]
fn whole_feet_find_their_channel_inland_unless_the_chart_is_metric() {
    for (depths, fits) in
        [(&[2.7, 3.6][..], true), (&[2.7, 4.0], true), (&[2.7, 4.0, 5.0, 8.0], false)]
    {
        let atlas = written([strips(Chart::new("XX7RIVER").inland("2.5"), depths)]);
        let is_safe = |words| has(&atlas, &around(&atlas, [8.005, 50.05], 15.0, 8, words), "DEPMD");
        let words = ["safety_contour=2.7432", "draught=2.743", "draught=2.74"];
        assert_eq!(words.map(is_safe), [fits, fits, false], "{depths:?}");
        let route = Route::new(&[[8.005, 50.04], [8.005, 50.05]]).unwrap();
        let checked = atlas.check_route(&route, &settings("beam=10 draught=2.7432")).unwrap();
        assert_eq!(checked["verdict"], if fits { "clear" } else { "blocked" });
    }
}

#[test]
fn pick_reads_feet_as_they_were_measured() {
    let atlas = written([strips(Chart::new("XX5PORT1"), &[5.4, 9.1])]);
    let said = |unit| picked(&atlas, [8.005, 50.05], 15.0, unit)[0].to_string();
    assert!(said("depth_unit=ft").contains("\"18 ft\""), "{}", said("depth_unit=ft"));
    assert!(said("depth_unit=fm").contains("\"3 fm\"") && said("").contains("\"5.4 m\""));
}

#[test]
fn real_charts_are_in_feet_unless_their_contours_are_metric() {
    // Their contours lie at 2, 5 and 8 m, though many of their dredged depths are whole feet.
    const REDRAWN_IN_METRES: [&str; 3] = ["US5BOSCC", "US5BOSCD", "US5BOSDC"];
    for (set, in_feet) in
        [("noaa-boston", true), ("noaa-chesapeake", true), ("nl-waddenzee", false)]
    {
        let Some(atlas) = real(set) else { return };
        for entry in atlas.snapshot().entries() {
            let cell = atlas.renderer().store().cell(entry.cell()).unwrap();
            let name = entry.header.name.as_str();
            assert_eq!(
                cell.traits.in_feet,
                in_feet && !REDRAWN_IN_METRES.contains(&name),
                "{name}"
            );
        }
    }
}
