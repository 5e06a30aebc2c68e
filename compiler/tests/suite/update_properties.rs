//! A base with random updates equals the re-issue written from the same edits.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use senc_compiler::internal::records::{
    Control, Dataset, DepthPoint, Instruction, Name, NodePointer, VectorRecord,
};
use senc_model::{Position, geojson};
use senc_writer::{Chart, Feature, rectangle};

use crate::support::*;

/// Points of a small lattice, so that shapes share nodes and edges.
fn point() -> impl Strategy<Value = [f64; 2]> {
    [0..5u8, 0..5u8].prop_map(|at| at.map(f64::from))
}

fn shape(kind: usize, [x, y]: [f64; 2], [u, v]: [f64; 2]) -> Feature {
    match kind % 4 {
        0 => Feature::point("WRECKS", [x, y]),
        1 => Feature::soundings([[x, y, u], [u, v, x]]),
        2 => Feature::line("DEPCNT", [[x, y], [x + 1.0, y], [u, v]]),
        _ => Feature::area("DEPARE", rectangle(x, y, x + u + 1.0, y + v + 1.0)),
    }
}

fn features(store: &senc_store::Store) -> Vec<serde_json::Value> {
    let cell = cell(store);
    let mut features = Vec::from_iter(
        cell.features
            .iter()
            .map(|feature| geojson::feature(senc_model::Catalogue::built_in(), &cell, feature)),
    );
    features.sort_by_key(|feature| feature["properties"]["rcid"].as_u64());
    features
}

/// Edits a plain list as the control that it returns says.
fn splice<T: Clone>(
    list: &mut Vec<T>,
    instruction: u8,
    at: Index,
    mut items: Vec<T>,
) -> (Option<Control>, Vec<T>) {
    let start = at.index(list.len() + 1);
    let count = if instruction == 0 { items.len() } else { items.len().min(list.len() - start) };
    items.truncate(if instruction == 1 { 0 } else { count });
    list.drain(start..start + if instruction == 0 { 0 } else { count });
    items.iter().rev().for_each(|item| list.insert(start, item.clone()));
    let instruction =
        [Instruction::Insert, Instruction::Delete, Instruction::Modify][usize::from(instruction)];
    (Some(Control { instruction, index: start as u16 + 1, count: count as u16 }), items)
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(57), failure_persistence: None, ..ProptestConfig::with_cases(128) })]

    #[test]
    fn feature_edits_equal_the_reissue(
        rounds in prop::collection::vec(prop::collection::vec((0..8u8, any::<Index>(), point(), point()), 1..8), 2..6),
    ) {
        let (mut chart, mut handles, mut files) = (Chart::new(NAME), Vec::new(), Vec::new());
        for edits in rounds {
            for (action, which, a, b) in edits {
                if action < 2 || handles.is_empty() {
                    let kind = which.index(4);
                    handles.push((chart.add(shape(kind, a, b)), kind));
                    continue;
                }
                let (chosen, other) = (which.index(handles.len()), handles[a[0] as usize % handles.len()].0);
                let (handle, kind) = handles[chosen];
                let name = ["OBJNAM", "NOBJNM", "QUAPOS", "VALSOU", "999"][b[0] as usize];
                let value = ["", "4", "é", "Дунай", "7.5"][b[1] as usize];
                match action {
                    2 => chart.remove(handles.remove(chosen).0),
                    3 => chart.change(handle, |feature| feature.shaped_like(shape(kind, a, b))),
                    4 => chart.change(handle, |feature| feature.without(name)),
                    5 => chart.change(handle, |feature| feature.peer(other)),
                    _ => chart.change(handle, |feature| feature.with(format!("{name}={value}"))),
                }
            }
            files.push(if files.is_empty() { chart.base() } else { chart.update() }.unwrap());
        }
        prop_assert_eq!(features(&store_of(files)), features(&store_of([chart.base().unwrap()])));
    }

    #[test]
    fn vector_edits_equal_the_same_edits_on_plain_lists(
        deep: bool,
        first_version in prop_oneof![Just(1), Just(254u16)],
        edits in prop::collection::vec((0..3u8, any::<Index>(), prop::collection::vec(any::<i32>(), 1..4)), 1..12),
    ) {
        let (mut coordinates, mut nodes) = (Vec::new(), Vec::new());
        let record = |version, coordinates: &[i32], nodes: &[i32]| {
            let mut record = VectorRecord::default();
            (record.name, record.version) = (Name { kind: Name::EDGE, id: 7 }, version);
            let positions = coordinates.iter().map(|&x| Position { x, y: !x });
            if deep {
                record.soundings = positions.map(|position| DepthPoint { position, depth: position.x }).collect();
            } else {
                record.positions = positions.collect();
            }
            let node = |&id: &i32| NodePointer { node: Name { kind: Name::CONNECTED_NODE, id: id as u32 }, end: 1 };
            record.nodes = nodes.iter().map(node).collect();
            record
        };
        let (mut files, mut version) = (Vec::new(), first_version);
        for (number, (instruction, at, items)) in (1..).zip(edits) {
            version += 1;
            let (coordinate_control, moved) = splice(&mut coordinates, instruction, at, items.clone());
            let (node_control, linked) = splice(&mut nodes, (instruction + 1) % 3, at, items);
            let mut change = record(version, &moved, &linked);
            (change.instruction, change.coordinate_control, change.node_control) = (Instruction::Modify, coordinate_control, node_control);
            let mut update = Dataset::default();
            (update.identity.revision.update, update.vectors) = (number, vec![change]);
            files.push(update.write());
        }
        let mut base = Dataset::default();
        base.vectors.push(record(first_version, &[], &[]));
        files.iter().for_each(|file| base.apply(Dataset::read(file).unwrap()).unwrap());
        prop_assert_eq!(base.vectors, [record(version, &coordinates, &nodes)]);
    }
}
