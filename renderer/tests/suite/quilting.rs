//! Which cell shows where.

use senc_compiler::write::{Chart, Feature, rectangle};
use senc_renderer::View;

use crate::support::{around, has, real, settings, tile_at, written};

/// A cell that is one depth area.
fn water(name: &str, usage: u8, scale: u32, limits: [[f64; 2]; 4], depth: u32) -> Chart {
    let mut chart = Chart::new(name).usage(usage).scale(scale);
    chart.add(Feature::area("M_COVR", limits).with("CATCOV=1"));
    chart.add(Feature::area("DEPARE", limits).with(format!("DRVAL1={depth}")).with("DRVAL2=99"));
    chart
}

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
        let cell = atlas.renderer().store().cell(entry.coverage).unwrap();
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
fn far_off_cell_keeps_its_dangers_and_a_speck_its_depth_colour() {
    let mut chart = water("XX5HARBR", 5, 20_000, rectangle(4.0, 51.0, 4.3, 51.2), 20);
    chart.add(red_buoy([4.1, 51.1]));
    chart.add(Feature::point("WRECKS", [4.25, 51.15]).with_all(["VALSOU=2", "WATLEV=3"]));
    let atlas = written([chart]);
    let shown = |zoom, words| {
        let picture = around(&atlas, [4.15, 51.1], zoom, 256, words);
        ["CHRED", "ISDNG", "DEPMD", "DEPMS"].map(|token| has(&atlas, &picture, token))
    };
    assert_eq!(shown(9.0, ""), [true, true, true, false]);
    assert_eq!(shown(8.0, ""), [false, true, true, false]);
    assert_eq!(shown(7.0, ""), [false, false, true, false]);
    assert_eq!(shown(7.0, "scamin=off"), [false, false, true, false]);
    assert_eq!(shown(3.0, "safety_contour=25"), [false, false, false, true]);
    assert_eq!(shown(7.0, "declutter=off"), [true, true, true, false]);
}
