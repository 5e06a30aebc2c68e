//! Which features differ between two states of a cell.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use crate::{Cell, Class, EdgeUse, Feature, FeatureId, Foid, Geometry, Position, Spatial, Value};

/// What became of one feature.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[expect(clippy::exhaustive_enums, reason = "an update can do nothing else to a feature")]
pub enum Difference {
    /// Only the new cell has it.
    Inserted(FeatureId),
    /// Its attributes, geometry or relations differ: its ids in the old cell and in the new.
    Modified(FeatureId, FeatureId),
    /// Only the old cell has it.
    Deleted(FeatureId),
}

/// Features are matched by class and FOID, which outlast editions, and where producers repeat those,
/// by content and then by record number.
pub fn differences(old: &Cell, new: &Cell) -> Vec<Difference> {
    let prints = [fingerprints(old), fingerprints(new)];
    let mut unmatched =
        [old, new].map(|cell| Vec::from_iter((0..cell.features.len()).map(FeatureId::new)));
    let identity = |side: usize, id: FeatureId| -> (Class, Foid) {
        let feature = [old, new][side].feature(id);
        (feature.class, feature.foid)
    };
    pair_off(&mut unmatched, |side, id| (identity(side, id), prints[side][id.index()]));
    let mut pairs = pair_off(&mut unmatched, |side, id| {
        (identity(side, id), [old, new][side].feature(id).rcid)
    });
    pairs.extend(pair_off(&mut unmatched, identity));
    let [deleted, inserted] = unmatched;
    let mut all =
        Vec::from_iter(pairs.into_iter().map(|[old, new]| Difference::Modified(old, new)));
    all.extend(inserted.into_iter().map(Difference::Inserted));
    all.extend(deleted.into_iter().map(Difference::Deleted));
    all.sort_unstable();
    all
}

/// Takes out the old and new features that have equal keys, in pairs.
fn pair_off<K: Hash + Eq>(
    [old, new]: &mut [Vec<FeatureId>; 2],
    key: impl Fn(usize, FeatureId) -> K,
) -> Vec<[FeatureId; 2]> {
    let mut waiting = HashMap::<K, Vec<FeatureId>>::new();
    old.drain(..).rev().for_each(|id| waiting.entry(key(0, id)).or_default().push(id));
    let mut pairs = Vec::new();
    new.retain(|&id| {
        let partner = waiting.get_mut(&key(1, id)).and_then(Vec::pop);
        pairs.extend(partner.map(|partner| [partner, id]));
        partner.is_none()
    });
    old.extend(waiting.into_values().flatten());
    old.sort_unstable();
    pairs
}

/// For each feature, a hash of all that its producer says of it. It does not depend on record
/// numbers, on the order of attributes, or on where nodes cut a line into edges.
pub fn fingerprints(cell: &Cell) -> Vec<u64> {
    let grid = cell.header.grid;
    let place = |position: Position| grid.degrees(position).map(f64::to_bits);
    // A sum over segments, forwards and backwards.
    let edges = Vec::from_iter(cell.edges.iter().map(|(id, edge)| {
        let ends = Vec::from_iter(cell.edges.vertices(id).map(|it| hash(place(it.position))));
        let quality = hash(spatial(edge.spatial));
        [[0, 1], [1, 0]]
            .map(|[from, to]| sum(ends.windows(2).map(|it| hash((it[from], it[to], quality)))))
    }));
    let step = |step: &EdgeUse| {
        let segments = edges[step.edge.index()][usize::from(step.reversed)];
        segments.wrapping_mul(if step.masked { 3 } else { 1 })
    };
    let shape = |geometry: &Geometry| match geometry {
        Geometry::Point(position, node) => hash((place(*position), spatial(*node))),
        Geometry::Soundings(soundings) => sum(soundings.iter().map(|it| {
            hash((place(it.position), grid.metres(it.depth).to_bits(), spatial(it.spatial)))
        })),
        other => hash((matches!(other, Geometry::Area(_)), sum(other.edge_uses().map(step)))),
    };
    let print = |feature: &Feature| {
        let attributes = feature.attributes.iter().map(|(code, known)| hash((code, value(known))));
        let relations =
            feature.relations.iter().map(|it| hash((cell.feature(it.target).foid, it.role as u8)));
        // Not all that an S-100 record says is translated.
        let original =
            cell.original(feature).filter(|it| it.record.rcid == feature.rcid).map(|it| {
                let all = it.records.information_of(it.record).chain([it.record]);
                sum(all.flat_map(|record| it.records.tree(&record.attributes)).map(hash))
            });
        hash((feature.class, sum(attributes), sum(relations), shape(&feature.geometry), original))
    };
    cell.features.iter().map(print).collect()
}

fn value(value: &Value) -> u64 {
    match value {
        Value::Unknown => 0,
        Value::Integer(number) => hash(number),
        Value::Real(number) => hash(number.to_bits()),
        Value::List(items) => hash(items),
        Value::Text(text) => hash(text),
    }
}

fn spatial(spatial: Spatial) -> impl Hash {
    (spatial.quality, spatial.accuracy.map(f32::to_bits))
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

fn sum(hashes: impl Iterator<Item = u64>) -> u64 {
    hashes.fold(0, u64::wrapping_add)
}
