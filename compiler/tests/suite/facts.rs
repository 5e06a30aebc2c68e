//! Geometry, and the facts that the renderer relies on.

use senc_compiler::internal::records::SpatialPointer;
use senc_model::{Cell, FeatureId, Geometry, Value, attribute, class};
use senc_store::internal::{EntryInternals, StoreInternals};
use senc_writer::{Chart, Feature, Handle, rectangle};

use crate::support::*;

fn rcids(cell: &Cell, ids: &[FeatureId]) -> Vec<u32> {
    cell.resolve(ids).map(|feature| feature.rcid).collect()
}

fn anchor(cell: &Cell, handle: Handle) -> [f64; 2] {
    cell.header.grid.degrees(feature(cell, handle).anchor.unwrap())
}

/// Left, right and contour of each edge that has skin on both sides.
fn borders(cell: &Cell) -> Vec<[u32; 3]> {
    let rcid = |id| cell.feature(id).rcid;
    let edges = cell.edges.iter().map(|(_, edge)| edge);
    edges
        .filter_map(|edge| {
            Some([rcid(edge.left?), rcid(edge.right?), edge.contour.map_or(0, rcid)])
        })
        .collect()
}

#[test]
fn shared_edge_knows_both_sides_and_its_contour() {
    let mut chart = Chart::new(NAME);
    chart.add(Feature::area("PONTON", rectangle(0.0, 0.0, 1.0, 1.0)));
    chart.add(Feature::area("depare", rectangle(0.0, 0.0, 1.0, 1.0)).group(2));
    chart.add(Feature::area("DEPARE", rectangle(1.0, 0.0, 2.0, 1.0)));
    chart.add(Feature::line("DEPCNT", [[1.0, 1.0], [1.0, 0.0]]));
    let cell = compiled(&mut chart);
    assert_eq!(borders(&cell), [[2, 3, 4]]);
    assert_eq!(
        Vec::from_iter(cell.features.iter().map(|area| area.skin)),
        [true, false, true, false]
    );
}

#[test]
fn unshared_edge_finds_its_neighbour_and_contour_by_geometry() {
    let mut chart = Chart::new(NAME);
    chart.add(Feature::area("DEPARE", rectangle(0.0, 0.0, 1.0, 1.0)));
    chart.add(Feature::area("DEPARE", [[1.0, 0.0], [1.0, 0.4], [1.0, 1.0], [2.0, 0.5]]));
    chart.add(Feature::line("DEPCNT", [[1.0, 1.0], [1.0, 0.7], [1.0, 0.0]]));
    assert_eq!(borders(&compiled(&mut chart)), [[1, 2, 3], [1, 2, 3]]);
}

#[test]
fn rings_are_sorted_out_whatever_their_order_direction_and_usage() {
    let mut chart = Chart::new(NAME);
    chart.add(
        Feature::area("DEPARE", rectangle(0.0, 0.0, 4.0, 4.0)).hole(rectangle(1.0, 1.0, 3.0, 3.0)),
    );
    chart.add(Feature::line("COALNE", [[0.0, 0.0], [0.0, 4.0], [1.0, 3.0], [3.0, 3.0]]));
    let scrambled = edited(&chart.base().unwrap(), |dataset| {
        let area = &mut dataset.features[0];
        let pointers = area.spatials.iter().rev();
        area.spatials =
            pointers.map(|at| SpatialPointer { orientation: 2, usage: 1, ..at }).collect();
    });
    let cell = cell(&store_of([scrambled]));
    let Geometry::Area(rings) = &cell.features[0].geometry else { panic!("no area") };
    let found =
        rings.iter().map(|ring| (ring.hole, area_on_the_right(&degrees(&cell, &ring.edges))));
    assert_eq!(Vec::from_iter(found), [(false, 16.0), (true, -4.0)]);
}

#[test]
fn open_ring_keeps_a_danger_but_paints_no_depth() {
    let mut chart = Chart::new(NAME);
    chart.extend(
        ["DEPARE", "OBSTRN"].map(|class| Feature::area(class, rectangle(0.0, 0.0, 1.0, 1.0))),
    );
    chart.add(Feature::line("COALNE", [[0.0, 0.0], [0.0, 1.0]]));
    let store = store_of([edited(&chart.base().unwrap(), |dataset| {
        let shore = dataset.features[2].spatials.iter().next().unwrap().target;
        dataset.vectors.retain(|record| record.name != shore);
    })]);
    let cell = cell(&store);
    assert_eq!(cell.features[0].geometry, Geometry::None);
    assert_eq!(
        area_on_the_right(&degrees(&cell, cell.features[1].geometry.chains().next().unwrap())),
        1.0
    );
    assert!(entry(&store).warnings.contains(&"depth areas have open rings: DEPARE 1".to_owned()));
}

#[test]
fn vertex_gets_the_zoom_at_which_it_shows_and_three_less_on_the_limit() {
    // At the equator 0.375 px are 0.000515° at zoom 10, and twice that at 60°N in latitude alone.
    for (class, latitude, bulge, zoom) in [
        ("COALNE", 0.0, 0.00052, 10),
        ("COALNE", 0.0, 0.00051, 11),
        ("COALNE", 60.0, 0.00052, 9),
        ("M_COVR", 0.0, 0.00052, 7),
    ] {
        let path = [[0.0, latitude], [0.5, latitude + bulge], [1.0, latitude]];
        let mut chart = Chart::new(NAME);
        chart.add(Feature::line("COALNE", path));
        if class == "M_COVR" {
            chart.add(Feature::area(class, path.into_iter().chain([[0.5, -1.0]])).with("CATCOV=1"));
        }
        let cell = compiled(&mut chart);
        let edge = cell.features.last().unwrap().geometry.edge_uses().next().unwrap().edge;
        assert_eq!(
            Vec::from_iter(cell.edges.vertices(edge).map(|vertex| vertex.zoom)),
            [0, zoom, 0]
        );
    }
}

#[test]
fn anchors_are_half_way_central_or_clear_of_holes() {
    let mut chart = Chart::new(NAME);
    let line = chart.add(Feature::line("CBLSUB", [[9.0, 0.0], [8.0, 0.0], [5.0, 0.0]]));
    let triangle = chart.add(Feature::area("RESARE", [[10.0, 0.0], [13.0, 0.0], [10.0, 3.0]]));
    let frame = chart.add(
        Feature::area("RESARE", rectangle(0.0, 0.0, 4.0, 4.0)).hole(rectangle(0.5, 1.0, 3.0, 3.0)),
    );
    let cell = compiled(&mut chart);
    assert_eq!(
        [line, triangle, frame].map(|at| anchor(&cell, at)),
        [[7.0, 0.0], [11.0, 1.0], [3.5, 2.0]]
    );
}

#[test]
fn hazards_know_the_water_that_they_touch() {
    let mut chart = Chart::new(NAME);
    chart.extend(
        [0.0, 1.0, 2.0].map(|west| Feature::area("DEPARE", rectangle(west, 0.0, west + 1.0, 1.0))),
    );
    let cases: [(_, &[u32]); 5] = [
        (Feature::point("UWTROC", [0.5, 0.5]), &[1]),
        (Feature::point("WRECKS", [1.0, 0.3]), &[1, 2]),
        (Feature::line("OBSTRN", [[1.5, -1.0], [1.5, 2.0], [3.5, 2.0]]), &[2]),
        (Feature::area("OBSTRN", rectangle(-1.0, -1.0, 4.0, 3.0)), &[1, 2, 3]),
        (Feature::point("BOYLAT", [0.5, 0.5]), &[]),
    ];
    let cases = cases.map(|(hazard, water)| (chart.add(hazard), water));
    let cell = compiled(&mut chart);
    for (hazard, water) in cases {
        assert_eq!(rcids(&cell, &feature(&cell, hazard).beneath), water);
    }
}

#[test]
fn marks_know_their_neighbours_and_their_meta_areas() {
    let mut chart = Chart::new(NAME);
    chart.extend(
        ["M_NSYS", "M_CSCL"].map(|class| Feature::area(class, rectangle(0.0, 0.0, 1.0, 1.0))),
    );
    chart.add(Feature::area("M_NSYS", [[0.0, 1.0], [1.0, 2.0], [2.0, 0.0], [1.0, 1.5]]));
    let buoy = chart.add(Feature::point("BOYLAT", [0.5, 0.5]));
    let pile = chart.add(Feature::point("PILPNT", [0.5, 0.5]).with("QUAPOS=4"));
    let cell = compiled(&mut chart);
    assert_eq!(rcids(&cell, &feature(&cell, buoy).colocated), [pile.rcid()]);
    assert_eq!(rcids(&cell, &feature(&cell, buoy).meta), [1, 2]);
    assert_eq!(rcids(&cell, &feature(&cell, pile).meta), [2]);
}

#[test]
fn coverage_falls_back_on_the_skin_and_then_on_the_box() {
    let land = |west| Feature::area("LNDARE", rectangle(west, 0.0, west + 1.0, 1.0));
    let stated = |category| Feature::area("M_COVR", rectangle(0.0, 0.0, 3.0, 1.0)).with(category);
    let buoy = |at| Feature::point("BOYLAT", at);
    // The skin follows a coverage that it does not fill.
    for (features, areas) in [
        ([land(0.0), stated("CATCOV=1"), stated("CATCOV=2")], &[(false, 3.0), (true, 1.0)][..]),
        ([land(0.0), land(1.0), buoy([5.0, 5.0])], &[(false, 2.0)]),
        ([buoy([0.0, 0.0]), buoy([1.0, 1.0]), buoy([2.0, 2.0])], &[(false, 4.0)]),
    ] {
        let mut chart = Chart::new(NAME);
        chart.extend(features);
        let store = store_of([chart.base().unwrap()]);
        let coverage = store.cell(entry(&store).contents().coverage).unwrap();
        let found = coverage.features.iter().map(|area| {
            let ring = degrees(&coverage, area.geometry.chains().next().unwrap());
            (area.skin, (area_on_the_right(&ring) * 1e5).round() / 1e5)
        });
        assert_eq!(Vec::from_iter(found), areas);
    }
}

#[test]
fn overview_keeps_only_what_can_show() {
    let (mut chart, _) = harbour();
    let minor = |class, index| {
        Feature::point(class, [4.01 + 0.001 * f64::from(index), 51.01]).with("SCAMIN=5000")
    };
    chart.extend((2..40).map(|index| minor("dismar", index).with("wtwdis=12.1")));
    chart.add(minor("dismar", 0).with("wtwdis=12"));
    chart.add(minor("WRECKS", 1));
    let store = store_of([chart.base().unwrap()]);
    let overview = entry(&store).contents().overview.unwrap();
    let cell = store.cell(overview.cell).unwrap();
    assert_eq!(overview.max_zoom, 12);
    assert_eq!(Vec::from_iter(cell.features.iter().map(|kept| kept.rcid)), [1, 2, 41, 42]);
    assert_eq!(cell.feature(cell.features[3].beneath[0]).class, class::DEPTH_AREA);
}

#[test]
fn cell_across_180_degrees_has_narrow_bounds() {
    let mut chart = Chart::new(NAME);
    let area = chart.add(Feature::area("DEPARE", rectangle(179.0, 0.0, 183.0, 1.0)));
    let store = store_of([chart.base().unwrap()]);
    assert_eq!(entry(&store).bounds.to_geojson(), [179.0, 0.0, -177.0, 1.0]);
    assert_eq!(anchor(&cell(&store), area), [181.0, 0.5]);
}

#[test]
fn words_in_numbers_are_unknown_and_are_warned_of_once() {
    let mut chart = Chart::new(NAME);
    for value in ["UNKNOWN", "", "deep", "NaN", "inf", "1e999"] {
        chart.add(Feature::point("WRECKS", [1.0, 1.0]).with(format!("VALSOU={value}")));
    }
    let store = store_of([chart.base().unwrap()]);
    for wreck in cell(&store).features {
        assert_eq!(wreck.attributes.get(attribute::SOUNDING_VALUE), Some(&Value::Unknown));
    }
    assert!(matches!(&entry(&store).warnings[..], [only] if only.ends_with("(4 in all)")));
}
