//! Cells in other units, or on another datum.

use senc_model::attribute;
use senc_store::Store;
use senc_writer::{Feature, rectangle};

use crate::support::*;

#[test]
fn heights_and_widths_in_feet_become_metres_and_depths_stay() {
    let (mut chart, _) = harbour();
    let bridge = Feature::line("BRIDGE", [[4.0, 51.05], [4.1, 51.05]]);
    let bridge = chart.add(bridge.with_all(["VERCLR=100", "HORCLR=250"]));
    let in_feet =
        edited(&chart.base().unwrap(), |it| it.parameters.as_mut().unwrap().height_unit = 2);
    let store = store_of([in_feet]);
    let number = |code| feature(&cell(&store), bridge).attributes.number(code);
    assert_eq!(number(attribute::VERTICAL_CLEARANCE), Some(30.48));
    assert_eq!(number(attribute::HORIZONTAL_CLEARANCE), Some(76.2));
    assert_eq!(cell(&store).features[0].attributes.number(attribute::LEAST_DEPTH), Some(5.0));

    chart.change(bridge, |bridge| bridge.with("VERCLR=50"));
    assert_eq!(run(&store, [chart.update().unwrap()]).refused, []);
    assert_eq!(number(attribute::VERTICAL_CLEARANCE), Some(15.24));
}

#[test]
fn another_horizontal_datum_is_refused_by_name() {
    let [base] = series();
    let shifted = edited(&base, |it| it.parameters.as_mut().unwrap().horizontal_datum = 3);
    assert_refused(&run(&Store::in_memory(), [shifted]), &base.name, "European 1950 (HDAT 3)");
}

#[test]
fn area_with_units_or_a_datum_of_its_own_is_refused() {
    for (class, given) in [("M_UNIT", "HUNITS=2"), ("M_UNIT", "DUNITS=3"), ("M_HDAT", "HORDAT=3")] {
        let (mut chart, _) = harbour();
        chart.add(Feature::area(class, rectangle(4.0, 51.0, 4.05, 51.05)).with(given));
        let report = run(&Store::in_memory(), [chart.base().unwrap()]);
        assert_refused(&report, ".000", &given.replace('=', " "));
    }
}
