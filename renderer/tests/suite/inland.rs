//! Bridges, notice boards, surveys and overlays, on real charts and on the demo.

use senc_preslib::internal::LibraryInternals;
use senc_renderer::Atlas;
use senc_renderer::internal::SettingsInternals;
use senc_store::internal::{EntryInternals, StoreInternals};
use senc_writer::{Chart, Feature, rectangle};

use crate::support::{around, has, real, settings, written};

/// The instructions of a cell's features that meet a test.
fn instructions(
    atlas: &Atlas,
    cell: &str,
    words: &str,
    wanted: impl Fn(&senc_model::Cell, &senc_model::Feature) -> bool,
) -> Vec<(u32, String)> {
    let (renderer, settings) = (atlas.renderer(), settings(words));
    let cell = renderer.store().cell(atlas.snapshot().entry(cell).unwrap().cell()).unwrap();
    let describe = |feature: &senc_model::Feature| {
        let drawings = renderer.library().rules().portray(&cell, feature, settings.options());
        (feature.rcid, drawings.iter().map(|it| renderer.library().rules().describe(it)).collect())
    };
    cell.features.iter().filter(|feature| wanted(&cell, feature)).map(describe).collect()
}

const PASSABLE: &str = "AC(CHBRN,2)";

#[test]
fn a_piece_of_an_arch_is_passable_only_within_a_window_that_clears_the_ship() {
    let Some(atlas) = real("iehg-test-2.1") else { return };
    // Its pieces are 88, 91, 92, 94, 93, 90 and 89, at 7.8, 8, 8.2, 8.4, 8.2, 8 and 7.8 m.
    let passable = |words| -> Vec<u32> {
        let arch = instructions(&atlas, "5I7IENC4", words, |_, it| (88..=94).contains(&it.rcid));
        arch.into_iter().filter(|piece| piece.1.contains(PASSABLE)).map(|piece| piece.0).collect()
    };
    assert_eq!(passable("beam=11.4 air_draught=8.1"), [92, 93, 94]);
    assert_eq!(passable("beam=11.4"), [94]);
    assert_eq!(passable("beam=11.4 air_draught=8.1 clearance_level=0.3"), [94]);
    assert_eq!(passable("beam=11.4 air_draught=8.5"), [0; 0]);
}

#[test]
fn hoogmolenbrug_passes_a_ship_up_to_its_height_and_its_width() {
    let Some(atlas) = real("be-flanders/7V7ALBK1-4") else { return };
    let passes = |words| {
        let span = instructions(&atlas, "7V7ALBK1", words, |_, feature| {
            let clearance = senc_model::clearance::Clearance::of(feature);
            (clearance.height, clearance.width) == (Some(7.47), Some(49.8))
        });
        assert!(!span.is_empty());
        span.iter().all(|piece| piece.1.contains(PASSABLE))
    };
    assert!(passes("beam=22.8 air_draught=7.47"));
    assert!(!passes("beam=22.8 air_draught=7.48") && !passes("beam=50 air_draught=5"));
}

#[test]
fn no_flemish_bridge_of_unknown_height_is_passable_and_no_board_bears_a_placeholder() {
    let Some(atlas) = real("be-flanders/7V7ALBK1-4") else { return };
    let unknown = instructions(&atlas, "7V7ALBK1", "beam=1 air_draught=0.1", |_, feature| {
        feature.class == senc_model::class::INLAND_BRIDGE
            && senc_model::clearance::Clearance::of(feature).height.is_none()
    });
    assert!(!unknown.is_empty());
    assert!(unknown.iter().all(|piece| !piece.1.contains(PASSABLE) && piece.1.contains(" ?'")));

    let marks = instructions(&atlas, "7V7ALBK1", "notice_marks=detailed", |_, feature| {
        feature.class == senc_model::class::NOTICE_MARK
    });
    assert!(marks.iter().any(|mark| mark.1.contains("TX('80'")));
    for (rcid, drawn) in marks {
        let placeholder = ["'0'", "'nvt'", "'n.a.'"].iter().any(|it| drawn.contains(it));
        assert!(drawn.contains("SY(NMK") && !placeholder, "{rcid}: {drawn}");
    }
}

#[test]
fn the_danube_survey_shows_only_over_its_chart_and_the_overlay_shows_alone() {
    let Some(atlas) = real("iehg-bienc-danube") else { return };
    let draw = |words| around(&atlas, [15.41, 48.32], 14.0, 512, words);
    assert!(has(&atlas, &draw(""), "RESBL"));
    assert_ne!(draw("").to_rgba(), draw("bathymetry=off").to_rgba());
    assert!(draw("cells=2WB72020").is_blank());
    assert!(!draw("cells=1SAD2020 scamin=off").is_blank());
}

#[test]
fn a_wreck_is_judged_by_the_depth_that_is_shown_under_it() {
    let cell = |mut chart: Chart, depth: Option<f64>| {
        let limits = rectangle(4.0, 51.0, 4.02, 51.02);
        chart.add(Feature::area("M_COVR", limits).with("CATCOV=1"));
        chart.extend(depth.map(|it| Feature::area("DEPARE", limits).with(format!("DRVAL1={it}"))));
        chart
    };
    let mut overlay = cell(Chart::new("XXAWRECK").inland("2.5").overlay(7, 9), None);
    overlay.add(Feature::point("WRECKS", [4.01, 51.01]).with("VALSOU=1.2"));
    let base = cell(Chart::new("XX7RIVER").inland("2.5"), Some(1.5));
    let atlas = written([base, cell(Chart::new("XXBRIVER").bathymetric(), Some(6.0)), overlay]);
    let is_danger = |words| has(&atlas, &around(&atlas, [4.01, 51.01], 16.0, 64, words), "ISDNG");
    assert!(is_danger(""));
    assert!(!is_danger("bathymetry=off"));
    assert!(is_danger("bathymetry=off safety_contour=1.5"));
}
