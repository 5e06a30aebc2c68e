//! Views of more cells or features than memory should hold.

use senc_charts::interrupt::Interrupt;
use senc_renderer::{Error, TileSize, View};
use senc_writer::{Chart, Feature, rectangle};

use crate::support::{around, has, settings, tile_at, written};

/// A little water with a red buoy.
fn pond(number: u32) -> Chart {
    let (west, mut chart) =
        (4.0 + f64::from(number) * 0.01, Chart::new(&format!("XX5P{number:04}")));
    chart.add(Feature::area("DEPARE", rectangle(west, 51.0, west + 0.01, 51.1)).with("DRVAL1=1"));
    chart.add(Feature::point("BOYLAT", [west + 0.005, 51.05]).with_all(["CATLAM=1", "COLOUR=3"]));
    chart
}

#[test]
fn without_declutter_only_a_crowd_of_specks_loses_its_symbols() {
    for (cells, has_buoys) in [(100, true), (101, false)] {
        let atlas = written((0..cells).map(pond));
        let picture = around(&atlas, [4.5, 51.05], 6.0, 256, "declutter=off");
        assert_eq!(has(&atlas, &picture, "CHRED"), has_buoys, "among {cells} cells");
        assert!(has_buoys || has(&atlas, &picture, "DEPVS"));
    }
}

#[test]
fn a_view_of_too_much_is_refused_and_its_parts_are_drawn() {
    let mut survey = Chart::new("XX5DENSE");
    let spot = |index: u32| {
        [4.0 + f64::from(index % 500) * 1e-4, 51.0 + f64::from(index / 500) * 1e-4, 3.0]
    };
    survey
        .extend((0..40).map(|part| Feature::soundings((part * 5000..(part + 1) * 5000).map(spot))));
    let (atlas, all) = (written([survey]), settings("category=all declutter=off"));
    let tile = tile_at([4.025, 51.02], 9);
    assert!(matches!(atlas.paint(&View::tile(tile, 1), &all), Err(Error::TooDense)));
    assert!(matches!(atlas.vector_tile(tile, TileSize::Small, &all), Err(Error::TooDense)));
    assert!(!around(&atlas, [4.025, 51.02], 14.0, 800, "category=all declutter=off").is_blank());
}

#[test]
fn interrupted_work_fails_and_spoils_nothing() {
    let (atlas, interrupt) = (written([pond(0)]), Interrupt::default());
    let (tile, all) = (tile_at([4.005, 51.05], 14), settings(""));
    let paint = || atlas.paint(&View::tile(tile, 1), &all);
    let whole = interrupt.run(paint).unwrap();
    interrupt.raise();
    assert!(matches!(interrupt.run(paint), Err(Error::Interrupted)));
    let data = || atlas.data_tile(tile, TileSize::Small, &all);
    assert!(matches!(interrupt.run(data), Err(Error::Interrupted)));
    assert!(paint().unwrap() == whole);
}
