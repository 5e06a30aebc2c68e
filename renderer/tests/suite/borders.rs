//! The safety contour where cells meet.

use senc_renderer::Atlas;
use senc_writer::{Chart, Feature, rectangle};

use crate::support::{around, has, water, written};

fn has_contour(atlas: &Atlas, at: [f64; 2], words: &str) -> bool {
    has(atlas, &around(atlas, at, 15.0, 12, words), "DEPSC")
}

#[test]
fn contour_runs_between_neighbours_where_one_is_safe() {
    for gap in [0.0, 0.000_003, -0.000_003] {
        let mut north = Chart::new("XX5NORTH");
        north
            .add(Feature::area("DEPARE", rectangle(8.0, 50.05 + gap, 8.04, 50.1)).with("DRVAL1=2"));
        north.add(
            Feature::area("DEPARE", rectangle(8.04, 50.05 + gap, 8.1, 50.1)).with("DRVAL1=15"),
        );
        let atlas =
            written([north, water("XX5SOUTH", 5, 10_000, rectangle(8.0, 50.0, 8.1, 50.05), 20)]);
        let along = |words| [8.039, 8.041].map(|lon| has_contour(&atlas, [lon, 50.05], words));
        assert_eq!(along(""), [true, false], "{gap}");
        assert_eq!(along("safety_contour=18"), [true, true]);
        assert_eq!(along("safety_contour=25"), [false, false]);
        assert_eq!(along("water_level=8"), [false, false]);
        // Nothing is known beyond the charts.
        assert!(!has_contour(&atlas, [8.05, 50.0], ""));
    }
}

#[test]
fn contour_runs_along_a_finer_cell_but_not_where_its_neighbour_hides_the_coarser() {
    let atlas = written([
        water("XX4UNDER", 4, 40_000, rectangle(7.9, 49.9, 8.3, 50.2), 2),
        water("XX5AWEST", 5, 20_000, rectangle(8.0, 50.0, 8.1, 50.1), 20),
        water("XX5BEAST", 5, 20_000, rectangle(8.1, 50.0, 8.2, 50.05), 20),
    ]);
    let places = [[8.0, 50.05], [8.1, 50.051], [8.1, 50.049], [8.15, 50.05]];
    assert_eq!(places.map(|at| has_contour(&atlas, at, "")), [true, true, false, true]);
}

#[test]
fn contour_runs_along_a_survey_and_along_the_land_that_cuts_it() {
    let mut river = Chart::new("XX7RIVER").inland("2.5");
    river.add(Feature::area("DEPARE", rectangle(8.0, 50.0, 8.1, 50.05)).with("DRVAL1=1"));
    river.add(Feature::area("LNDARE", rectangle(8.0, 50.05, 8.1, 50.1)));
    let mut survey = Chart::new("XXB7SURV").bathymetric();
    survey.add(Feature::area("DEPARE", rectangle(8.02, 50.02, 8.08, 50.06)).with("DRVAL1=4"));
    let atlas = written([river, survey]);
    let places = [[8.05, 50.02], [8.05, 50.05], [8.05, 50.06], [8.02, 50.055], [8.01, 50.05]];
    assert_eq!(places.map(|at| has_contour(&atlas, at, "")), [true, true, false, false, false]);
    assert_eq!(places.map(|at| has_contour(&atlas, at, "bathymetry=off")), [false; 5]);
}
