//! Kilometres and landmarks, on a straight canal.

use senc_model::{Value, attribute, class};

use super::marks::ChartedMark;
use super::pieces::{Piece, Pieces};
use super::*;
use crate::fixtures::{assert_near, feature, point, position};

/// "Canal" runs east, with its kilometre 0 at the origin. It is charted from km 0 to 10 and from
/// 14 to 16, and has a lock of two chambers at km 6 and a bridge at km 15.
pub(crate) fn canal() -> Waterways {
    canal_with(Vec::new())
}

fn canal_with(mut marks: Vec<ChartedMark>) -> Waterways {
    let piece = |from: f64, to: f64| vec![point(from * 1000.0, 0.0), point(to * 1000.0, 0.0)];
    // Charts draw the pieces of an axis either way.
    let axis = vec![piece(0.0, 4.5), piece(10.0, 4.5), piece(14.0, 16.0)];
    marks.extend((0..=10).chain(14..=16).map(|km| mark(f64::from(km) * 1000.0, km.into())));
    let landmark = |kind, feature, east: f64, north: f64, edges| Pieces {
        kind,
        name: None,
        cell: "CANAL".into(),
        all: vec![Piece::new(feature, point(east, north), edges)],
    };
    let chamber = |north, length| {
        let basin =
            feature(class::INLAND_LOCK_BASIN, &[(attribute::USABLE_LENGTH, Value::Real(length))]);
        landmark(
            LandmarkKind::Lock,
            basin,
            6000.0,
            north,
            vec![vec![point(5900.0, north), point(6100.0, north)]],
        )
    };
    let span = |east, clearance| {
        let bridge = feature(
            class::INLAND_BRIDGE,
            &[(attribute::VERTICAL_CLEARANCE, Value::Real(clearance))],
        );
        landmark(
            LandmarkKind::Bridge,
            bridge,
            east,
            0.0,
            vec![vec![point(east, -30.0), point(east, 30.0)]],
        )
    };
    let pieces =
        vec![chamber(20.0, 136.0), chamber(-20.0, 200.0), span(15_000.0, 9.1), span(15_005.0, 7.0)];
    let axes = Axes::new(vec![("Canal".into(), axis)]);
    Waterways::assemble(axes, vec![marks], pieces, &Budget::new(1 << 20, || ()))
}

fn mark(east: f64, km: f64) -> ChartedMark {
    ChartedMark { at: point(east, 0.0), distance: (km, DistanceUnit::Kilometres), waterway: None }
}

fn ends(stretches: &[Stretch]) -> Vec<[f64; 2]> {
    stretches.iter().map(|it| [it.from, it.to]).collect()
}

#[test]
fn pieces_join_either_way_but_never_across_a_gap() {
    assert_eq!(ends(&canal().named("canal").unwrap().stretches()), [[0.0, 10.0], [14.0, 16.0]]);
}

#[test]
fn a_stray_mark_numbers_nothing() {
    let all = canal_with(vec![mark(2500.0, 77.0)]);
    assert_eq!(ends(&all.named("Canal").unwrap().stretches()), [[0.0, 10.0], [14.0, 16.0]]);
    assert_near(all.locate(position(2500.0, 0.0)).unwrap().km.unwrap(), 2.5, 0.001);
}

#[test]
fn a_position_has_the_kilometre_of_its_foot_within_two_kilometres() {
    let all = canal();
    let location = all.locate(position(7250.0, 300.0)).unwrap();
    assert_near(location.km.unwrap(), 7.25, 0.001);
    assert_near(location.offset, 300.0, 0.5);
    assert!(all.locate(position(7250.0, 2100.0)).is_none());
    assert_eq!(all.locate(position(10_500.0, 0.0)).unwrap().km, None);
}

#[test]
fn a_kilometre_has_a_place_and_the_direction_of_rising_ones() {
    let station = canal().named("Canal").unwrap().station(7.25).unwrap();
    assert_near(station.position[0], position(7250.0, 0.0)[0], 1e-6);
    assert_near(station.bearing, 90.0, 0.01);
}

#[test]
fn refusals_say_what_there_is() {
    let all = canal();
    let unknown = UnknownWaterway { name: "Rhine".into(), known: vec!["Canal".into()] };
    assert_eq!(all.named("Rhine").err(), Some(unknown));
    let canal = all.named("Canal").unwrap();
    let in_the_gap = canal.station(12.0).unwrap_err();
    assert_eq!(ends(&in_the_gap.stretches), [[0.0, 10.0], [14.0, 16.0]]);
    assert_eq!(canal.axis(12.0, 15.0), Err(NoAxis::Start(in_the_gap)));
    for km in [15.0, 2.0] {
        let stretch = canal.stretches()[0];
        assert_eq!(canal.axis(2.0, km), Err(NoAxis::End { waterway: "Canal".into(), km, stretch }));
    }
}

#[test]
fn an_axis_runs_from_its_first_kilometre_to_its_second() {
    let axis = canal().named("Canal").unwrap().axis(7.5, 2.5).unwrap();
    assert!(axis.is_sorted_by(|a, b| a[0] > b[0]));
    assert_near(axis[0][0], position(7500.0, 0.0)[0], 1e-6);
    assert_near(axis[axis.len() - 1][0], position(2500.0, 0.0)[0], 1e-6);
}

#[test]
fn the_pieces_of_a_lock_or_a_bridge_are_one_landmark() {
    let all = canal();
    let [lock, bridge] = all.named("Canal").unwrap().landmarks().as_array().unwrap();
    assert_near(lock.km, 6.0, 0.001);
    assert_eq!(lock.chambers.iter().filter_map(|it| it.chamber.usable_length).sum::<f64>(), 336.0);
    assert_eq!((bridge.kind, bridge.clearance()), (LandmarkKind::Bridge, Some(7.0)));
}

#[test]
fn the_next_landmark_is_not_sought_across_a_gap() {
    let all = canal();
    let location = all.locate(position(8000.0, 0.0)).unwrap();
    let lock = location.next(LandmarkKind::Lock, false).unwrap();
    assert_near(location.metres_to(lock).unwrap(), 2000.0, 1.0);
    assert!(location.next(LandmarkKind::Lock, true).is_none());
    assert!(location.next(LandmarkKind::Bridge, true).is_none());
}
