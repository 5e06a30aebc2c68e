//! Which cell shows where.

use senc_renderer::{Atlas, View};
use senc_store::internal::{EntryInternals, StoreInternals};
use senc_writer::{Chart, Feature, rectangle};

use crate::support::{around, has, picked, real, settings, tile_at, water, written};

fn red_buoy(at: [f64; 2]) -> Feature {
    Feature::point("BOYLAT", at).with_all(["CATLAM=1", "COLOUR=3"])
}

#[test]
fn finer_cell_hides_the_coarser_but_not_in_its_hole() {
    let mut coarse = water("XX3COAST", 3, 200_000, rectangle(3.0, 50.0, 5.0, 52.0), 50);
    coarse.extend([red_buoy([4.01, 51.01]), red_buoy([4.05, 51.05])]);
    let (limits, hole) = (rectangle(4.0, 51.0, 4.1, 51.1), rectangle(4.04, 51.04, 4.06, 51.06));
    let mut fine = Chart::new("XX5HARBR").scale(20_000);
    fine.add(Feature::area("M_COVR", limits).hole(hole).with("CATCOV=1"));
    fine.add(Feature::area("DEPARE", limits).hole(hole).with_all(["DRVAL1=0", "DRVAL2=1"]));
    let atlas = written([coarse, fine]);
    let shown = |at, zoom| {
        ["DEPDW", "DEPVS", "CHRED"].map(|it| has(&atlas, &around(&atlas, at, zoom, 24, ""), it))
    };
    assert_eq!(shown([4.01, 51.01], 14.0), [false, true, false]);
    assert_eq!(shown([4.05, 51.05], 14.0), [true, false, true]);
    assert_eq!(shown([4.0, 51.02], 22.0), [true, true, false]);
    // Zoomed far out, the harbour cell gives way, and the buoy of the coastal cell returns.
    assert_eq!(shown([4.01, 51.01], 10.0), [true, false, true]);
}

#[test]
fn buoy_on_the_border_of_two_cells_is_drawn_whole() {
    let mut west = water("XX5AWEST", 5, 20_000, rectangle(4.0, 51.0, 4.1, 51.1), 50);
    west.add(red_buoy([4.1, 51.05]));
    let mut alone = water("XX5WHOLE", 5, 20_000, rectangle(4.0, 51.0, 4.2, 51.1), 50);
    alone.add(red_buoy([4.1, 51.05]));
    let split = written([west, water("XX5BEAST", 5, 20_000, rectangle(4.1, 51.0, 4.2, 51.1), 50)]);
    let picture = around(&split, [4.1, 51.05], 14.0, 40, "");
    assert!(has(&split, &picture, "CHRED"));
    assert!(picture == around(&written([alone]), [4.1, 51.05], 14.0, 40, ""));
}

#[test]
fn preferred_producer_wins_an_overlap() {
    let limits = rectangle(4.0, 51.0, 4.1, 51.1);
    let atlas = written([
        water("AA5FIRST", 5, 20_000, limits, 50),
        water("BB5OTHER", 5, 20_000, limits, 0),
    ]);
    let deep = |words| has(&atlas, &around(&atlas, [4.05, 51.05], 14.0, 8, words), "DEPDW");
    assert_eq!(
        ["", "prefer=aa", "prefer=BB,AA", "cells=aa5first"].map(deep),
        [false, true, false, true]
    );
}

#[test]
fn charted_place_is_never_blank_at_any_zoom() {
    for (set, places) in [
        ("be-flanders/7V7DURME-1", &[][..]),
        ("noaa-bering-sea", &[[-179.99, 58.0]]),
        ("odd-cells/AA3MSPAN.000", &[]),
    ] {
        let Some(atlas) = real(set) else { return };
        let entry = atlas.snapshot().entries().next().unwrap();
        let cell = atlas.renderer().store().cell(entry.contents().coverage).unwrap();
        let anchors =
            cell.features.iter().map(|area| cell.header.grid.degrees(area.anchor.unwrap()));
        for [lon, lat] in anchors.chain(places.iter().copied()) {
            for zoom in 0..=24 {
                let tile = tile_at([(lon + 180.0) % 360.0 - 180.0, lat], zoom);
                assert!(
                    !atlas.paint(&View::tile(tile, 1), &settings("")).unwrap().is_blank(),
                    "{set} {tile:?}"
                );
                assert!(
                    !atlas.vector_tile(tile, Default::default(), &settings("")).unwrap().is_empty(),
                    "{set} {tile:?}"
                );
            }
        }
    }
}

#[test]
fn cell_across_180_degrees_shows_on_both_sides_and_nowhere_else() {
    let atlas = written([water("XX3DATEL", 3, 200_000, rectangle(179.5, 10.0, -179.5, 11.0), 50)]);
    let charted = |lon| {
        !atlas.paint(&View::tile(tile_at([lon, 10.5], 10), 1), &settings("")).unwrap().is_blank()
    };
    assert_eq!([179.9, -179.9, 0.0, 178.0, -178.0].map(charted), [true, true, false, false, false]);
    let across = around(&atlas, [180.0, 10.5], 10.0, 64, "").to_rgba();
    assert!(across.chunks(4).all(|pixel| pixel == [0xc9, 0xed, 0xff, 255]));
}

#[test]
fn far_off_cell_keeps_its_marks_and_a_speck_its_dangers_and_depth_colour() {
    let mut chart = water("XX5HARBR", 5, 20_000, rectangle(4.0, 51.0, 4.3, 51.2), 20);
    chart.add(red_buoy([4.1, 51.1]));
    chart.add(Feature::point("WRECKS", [4.25, 51.15]).with_all(["VALSOU=2", "WATLEV=3"]));
    let atlas = written([chart]);
    let shown = |zoom, words| {
        let picture = around(&atlas, [4.15, 51.1], zoom, 256, words);
        ["CHRED", "ISDNG", "DEPMD", "DEPMS"].map(|token| has(&atlas, &picture, token))
    };
    assert_eq!(shown(9.0, ""), [true, true, true, false]);
    assert_eq!(shown(8.0, ""), [true, true, true, false]);
    assert_eq!(shown(7.0, ""), [false, true, true, false]);
    assert_eq!(shown(7.0, "scamin=off"), [false, true, true, false]);
    assert_eq!(shown(5.0, ""), [false, false, true, false]);
    assert_eq!(shown(3.0, "safety_contour=25"), [false, false, false, true]);
    assert_eq!(shown(7.0, "declutter=off"), [true, true, true, false]);
}

/// The cell whose water or land is picked at a place. Its data tile must have that cell too.
fn ground_cell(atlas: &Atlas, at: [f64; 2], zoom: u32, words: &str) -> String {
    let is_ground = |class: &str| ["DEPARE", "DRGARE", "UNSARE", "LNDARE"].contains(&class);
    let found = picked(atlas, at, zoom.into(), words);
    let ground = found.iter().find(|it| is_ground(it["class"].as_str().unwrap())).unwrap();
    let name = ground["cell"].as_str().unwrap().to_owned();
    let data = atlas.data_tile(tile_at(at, zoom), Default::default(), &settings(words)).unwrap();
    assert!(data.windows(name.len()).any(|bytes| bytes == name.as_bytes()), "{name} at {zoom}");
    name
}

#[test]
fn cell_never_gives_way_to_one_at_over_four_times_its_scale() {
    let mut harbour = water("XX5HAVEN", 5, 40_000, rectangle(8.0, 50.0, 8.3, 50.2), 0);
    harbour.add(red_buoy([8.05, 50.1]).with("SCAMIN=59999"));
    let ocean = water("XX1OCEAN", 1, 5_000_000, rectangle(0.0, 45.0, 15.0, 55.0), 50);
    let coast = water("XX3COAST", 3, 350_000, rectangle(8.2, 49.0, 9.0, 51.0), 12);
    let atlas = written([harbour, ocean, coast]);
    let shown = |lon| [13, 12, 11, 9, 8].map(|zoom| ground_cell(&atlas, [lon, 50.1], zoom, ""));
    assert_eq!(shown(8.15), ["XX5HAVEN", "XX5HAVEN", "XX5HAVEN", "XX5HAVEN", "XX1OCEAN"]);
    // At zoom 12, 1:87,550, the coastal cell is at just under four times its scale.
    assert_eq!(shown(8.25), ["XX5HAVEN", "XX3COAST", "XX3COAST", "XX3COAST", "XX1OCEAN"]);
    // With no coarser chart to show it, the buoy outlasts its SCAMIN up to eight times the cell's scale.
    let has_buoy = |zoom| has(&atlas, &around(&atlas, [8.05, 50.1], zoom, 16, ""), "CHRED");
    assert_eq!([13.0, 12.0, 11.0, 10.0].map(has_buoy), [true, true, true, false]);
    let picture = around(&atlas, [8.15, 50.1], 11.0, 16, "");
    assert!(has(&atlas, &picture, "DEPVS") && !has(&atlas, &picture, "DEPDW"));
}

#[test]
fn real_bay_has_its_best_chart_with_any_one_band_left_out() {
    let Some(atlas) = real("noaa-cook-inlet") else { return };
    let scale_of = |name: &str| f64::from(atlas.snapshot().entry(name).unwrap().header.scale);
    let harbours = atlas.snapshot().entries().filter(|entry| entry.header.usage == 5);
    for at in harbours.map(|entry| entry.bounds.centre()) {
        for words in ["usages=3,4,5", "usages=3,5", "usages=4,5", "usages=3,4"] {
            if picked(&atlas, at, 18.0, words).is_empty() {
                continue;
            }
            let finest = ground_cell(&atlas, at, 18, words);
            for zoom in 8..18 {
                let shown = ground_cell(&atlas, at, zoom, words);
                let overscale = scale_of(&shown) / senc_model::scale_at_zoom(zoom.into(), at[1]);
                assert!(shown == finest || overscale <= 4.0, "{shown} at {at:?} {zoom} {words}");
            }
        }
    }
}

#[test]
fn cell_without_ground_hides_nothing_and_is_not_hidden_by_its_equal() {
    let limits = rectangle(8.02, 50.02, 8.08, 50.08);
    let spots = [[8.03, 50.03, 1.5], [8.07, 50.07, 1.5]];
    for (scale, is_survey, has_coverage) in
        [(2_000, false, false), (50_000, false, true), (2_000, true, false), (2_000, true, true)]
    {
        let river = water("XX7RIVER", 7, 10_000, rectangle(8.0, 50.0, 8.1, 50.1), 4).inland("2.5");
        let marks = Chart::new("XX7MARKS").scale(scale);
        let mut marks = if is_survey { marks.bathymetric() } else { marks.inland("2.5") };
        marks.add(Feature::soundings(spots));
        marks.extend((!is_survey).then(|| red_buoy([8.05, 50.05])));
        marks.extend(has_coverage.then(|| Feature::area("M_COVR", limits).with("CATCOV=1")));
        let atlas = written([river, marks]);
        let picture = around(&atlas, [8.05, 50.05], 14.0, 64, "");
        let shown = ["DEPMD", "NODTA", "CHRED"].map(|token| has(&atlas, &picture, token));
        assert_eq!(shown, [true, false, !is_survey], "{scale} {is_survey} {has_coverage}");
        assert_eq!(ground_cell(&atlas, [8.05, 50.05], 14, ""), "XX7RIVER");
        assert_eq!(picked(&atlas, [8.03, 50.03], 14.0, "soundings=on")[0]["class"], "SOUNDG");
    }
}

#[test]
fn cell_hides_only_the_part_of_its_coverage_that_has_ground() {
    let mut partial = Chart::new("XX5HALF1");
    partial.add(Feature::area("M_COVR", rectangle(4.0, 51.0, 4.1, 51.1)).with("CATCOV=1"));
    partial.add(Feature::area("LNDARE", rectangle(4.0, 51.0, 4.05, 51.1)));
    let atlas =
        written([partial, water("XX4UNDER", 4, 30_000, rectangle(3.9, 50.9, 4.2, 51.2), 50)]);
    let shown = |lon| {
        let picture = around(&atlas, [lon, 51.05], 15.0, 16, "");
        ["LANDA", "DEPDW", "NODTA"].map(|token| has(&atlas, &picture, token))
    };
    assert_eq!([4.02, 4.08].map(shown), [[true, false, false], [false, true, false]]);
}

#[test]
fn known_depths_win_an_overlap_unless_the_other_cell_is_preferred() {
    let limits = rectangle(4.0, 51.0, 4.1, 51.1);
    for unknown in [
        Feature::area("UNSARE", limits),
        Feature::area("DEPARE", limits).with("DRVAL1="),
        Feature::area("DEPARE", limits).with("DRVAL1=0"),
    ] {
        let mut blind = Chart::new("XX7BLIND").inland("2.4").scale(5_000).issued("2025-06-01");
        blind.add(unknown);
        let atlas = written([water("XX7ADEEP", 7, 10_000, limits, 4).inland("2.4"), blind]);
        let shown = ["", "prefer=xx7blind"].map(|it| ground_cell(&atlas, [4.05, 51.05], 15, it));
        assert_eq!(shown, ["XX7ADEEP", "XX7BLIND"]);
    }
}

#[test]
fn area_round_the_whole_world_is_drawn_and_picked() {
    let steps = (0..=18).map(|step| f64::from(step * 20 - 180));
    let dense = steps.clone().map(|lon| [lon, 70.0]).chain(steps.rev().map(|lon| [lon, 80.0]));
    for ring in [Vec::from_iter(dense), rectangle(-180.0, 70.0, 180.0, 80.0).into()] {
        let mut chart = Chart::new("XX1WORLD").usage(1).scale(10_000_000);
        chart.add(Feature::area("M_COVR", ring.clone()).with("CATCOV=1"));
        chart.add(Feature::area("DEPARE", ring).with_all(["DRVAL1=50", "DRVAL2=99"]));
        chart.add(red_buoy([120.0, 72.0]));
        let atlas = written([chart]);
        for (lon, zoom) in [(0.0, 3), (0.0, 12), (-179.9, 6), (179.9, 6), (100.0, 20), (180.0, 6)] {
            assert!(has(&atlas, &around(&atlas, [lon, 75.0], zoom.into(), 8, ""), "DEPDW"));
            assert_eq!(ground_cell(&atlas, [lon, 75.0], zoom, ""), "XX1WORLD");
        }
        assert!(around(&atlas, [0.0, 60.0], 6.0, 8, "").is_blank());
    }
}

#[test]
fn preferred_cell_does_not_give_way_to_one_of_its_band() {
    let limits = rectangle(4.0, 51.0, 4.1, 51.1);
    let atlas =
        written([water("XX5NEWER", 5, 12_000, limits, 5), water("XX5OLDER", 5, 25_000, limits, 5)]);
    let shown = |words| [15, 12, 9].map(|zoom| ground_cell(&atlas, [4.05, 51.05], zoom, words));
    assert_eq!(shown(""), ["XX5NEWER", "XX5OLDER", "XX5OLDER"]);
    assert_eq!(shown("prefer=XX5NEWER"), ["XX5NEWER"; 3]);
}
