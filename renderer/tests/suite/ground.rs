//! Areas of one colour are painted as one, which must leave no hole and cover nothing else.

use senc_writer::{Chart, Feature, rectangle};

use crate::support::{around, has, written};

fn deep(west: f64, south: f64, east: f64, north: f64) -> Feature {
    depths(rectangle(west, south, east, north), 50)
}

fn depths(limits: [[f64; 2]; 4], least: u32) -> Feature {
    Feature::area("DEPARE", limits).with(format!("DRVAL1={least}")).with("DRVAL2=99")
}

fn covered(limits: impl IntoIterator<Item = [f64; 2]>) -> Feature {
    Feature::area("M_COVR", limits).with("CATCOV=1")
}

/// The one colour around each longitude, at 51.05° north.
fn colours<const N: usize>(features: Vec<Feature>, longitudes: [f64; N]) -> [&'static str; N] {
    let mut chart = Chart::new("XX5GRUND").scale(20_000);
    chart.extend(features);
    let atlas = written([chart]);
    longitudes.map(|longitude| {
        let picture = around(&atlas, [longitude, 51.05], 12.0, 8, "");
        let pixels = picture.to_rgba();
        assert!(pixels.chunks(4).all(|it| *it == pixels[..4]), "a seam at {longitude}");
        ["DEPDW", "DEPVS"].into_iter().find(|it| has(&atlas, &picture, it)).unwrap_or("a hole")
    })
}

#[test]
fn deep_strips_join_around_a_shoal() {
    let shoal = rectangle(4.12, 51.04, 4.14, 51.06);
    let limits = [[4.0, 51.0], [4.0, 51.1], [4.1, 51.1], [4.2, 51.1], [4.2, 51.0], [4.1, 51.0]];
    let cell = vec![
        covered(limits),
        depths(shoal, 0),
        deep(4.0, 51.0, 4.1, 51.1),
        depths(rectangle(4.1, 51.0, 4.2, 51.1), 60).hole(shoal),
    ];
    assert_eq!(colours(cell, [4.05, 4.1, 4.13, 4.17]), ["DEPDW", "DEPDW", "DEPVS", "DEPDW"]);
}

#[test]
fn areas_that_overlap_do_not_cancel() {
    let whole = || [covered(rectangle(4.0, 51.0, 4.2, 51.1)), deep(4.0, 51.0, 4.2, 51.1)];
    let twice = deep(4.0, 51.0, 4.2, 51.1);
    let within = deep(4.08, 51.04, 4.12, 51.06);
    let across_a_corner = deep(4.08, 51.04, 4.9, 51.5);
    let its_coverage = covered(rectangle(4.08, 51.04, 4.9, 51.5));
    for others in [
        vec![twice],
        vec![within],
        vec![across_a_corner.clone()],
        vec![across_a_corner, its_coverage],
    ] {
        let cell = whole().into_iter().chain(others).collect();
        assert_eq!(colours(cell, [4.03, 4.1]), ["DEPDW"; 2]);
    }
}

#[test]
fn a_pontoon_stays_on_top_of_the_dock_around_it() {
    let (limits, pontoon) = (rectangle(4.0, 51.0, 4.2, 51.1), rectangle(4.08, 51.04, 4.12, 51.06));
    let mut chart = Chart::new("XX5GRUND").scale(20_000);
    chart.extend([
        covered(limits),
        depths(limits, 0).hole(pontoon),
        Feature::area("DOCARE", rectangle(4.05, 51.02, 4.15, 51.08)),
        Feature::area("PONTON", pontoon),
    ]);
    let atlas = written([chart]);
    assert!(has(&atlas, &around(&atlas, [4.1, 51.05], 12.0, 8, ""), "CHBRN"));
}
