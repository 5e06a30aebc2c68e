//! Which tiles can differ between two versions. It may name too many, but never too few.

use std::hash::BuildHasher;
use std::ops::RangeInclusive;

use rustc_hash::{FxBuildHasher, FxHashSet};
use senc_charts::precedence;
use senc_model::difference::fingerprints;
use senc_model::mercator::{self, MAX_ZOOM, WORLD};
use senc_model::plane::Rect;
use senc_model::{Cell, Feature, FeatureId, Geometry, Header};
use senc_store::Entry;
use senc_store::internal::EntryInternals;

use crate::quilt::{Inputs, margins};
use crate::{Error, Settings, Tile, View};

/// With more changed places than this, a cell is taken as a whole.
const MOST_PLACES: usize = 200;

/// A block of tiles of one zoom.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TileRange {
    /// The zoom.
    pub z: u8,
    /// The columns.
    pub x: RangeInclusive<u32>,
    /// The rows, from the north.
    pub y: RangeInclusive<u32>,
}

/// The tiles up to a zoom that this version can draw differently from another. Of the settings,
/// only `symbol_scale`, `text_scale` and `full_sectors` matter.
pub(crate) fn changed_tiles(
    inputs: &Inputs,
    other: &Inputs,
    settings: &Settings,
    max_zoom: u8,
) -> Result<Vec<TileRange>, Error> {
    let mut places = Vec::new();
    for (own, other) in [(inputs, other), (other, inputs)] {
        for entry in own.charts().snapshot().entries() {
            let whole = senc_charts::reach(entry, settings.options.full_sectors);
            match other.charts().snapshot().entry(&entry.header.name) {
                Some(twin) if twin.cell() == entry.cell() => {}
                Some(twin) if is_same_sheet(entry, twin) => {
                    let changed = changed_places(own, entry, twin, whole)?;
                    places.extend(if changed.len() > MOST_PLACES { vec![whole] } else { changed });
                    places.extend(overtaken(own, entry, twin));
                }
                _ => places.extend(resting_on(own, entry).chain([whole])),
            }
        }
    }
    let margin = |z| margins::influence(&View::tile(Tile { z, x: 0, y: 0 }, 1), settings) / 256.0;
    Ok((0..=max_zoom.min(MAX_ZOOM)).flat_map(|z| ranges(&places, z, margin(z))).collect())
}

/// The boxes of the features that `twin` does not have in just the same way.
fn changed_places(
    inputs: &Inputs,
    entry: &Entry,
    twin: &Entry,
    whole: Rect,
) -> Result<Vec<Rect>, Error> {
    let [chart, twin] = [entry, twin].map(|entry| inputs.loader().chart(entry, entry.cell()));
    let (cell, twin) = (&chart?.cell, &twin?.cell);
    let (unchanged, traits) = (FxHashSet::from_iter(contexts(twin)), twin.traits);
    let beam = mercator::world_rect(&entry.bounds).min[0] - whole.min[0];
    if cell.traits != traits {
        return Ok(vec![whole]);
    }
    let (mut places, mut soundings_differ) = (Vec::new(), false);
    for (feature, context) in cell.features.iter().zip(contexts(cell)) {
        if unchanged.contains(&context) {
            continue;
        }
        soundings_differ |= matches!(feature.geometry, Geometry::Soundings(_));
        let members = feature.relations.iter().map(|relation| cell.feature(relation.target));
        for feature in members.chain([feature]) {
            let reach = if feature.has_beam() { beam } else { 0.0 };
            places.extend(extent(cell, feature).map(|it| it.grown(reach)));
        }
    }
    // One sounding can crowd out a second, which lets a third show, and so on.
    if soundings_differ {
        let all = cell.features.iter().filter(|it| matches!(it.geometry, Geometry::Soundings(_)));
        places.extend(all.filter_map(|feature| extent(cell, feature)).reduce(Rect::union));
    }
    Ok(places)
}

/// The finer cells whose place in the quilt may hang on this one, even beyond its limits.
fn resting_on(inputs: &Inputs, entry: &Entry) -> impl Iterator<Item = Rect> {
    let rect = mercator::world_rect(&entry.bounds);
    let finer = inputs.charts().cells_near(rect).filter(|(other, _)| {
        precedence::may_give_way(other) && other.header.scale < entry.header.scale
    });
    let boxes = finer.map(|(other, shift)| mercator::world_rect(&other.bounds).moved([shift, 0.0]));
    boxes.filter(move |other| other.touches(&rect) && rect.union(*other) != rect)
}

/// Where a cell meets equals whose date of issue it has passed, since the later one is on top.
fn overtaken(inputs: &Inputs, entry: &Entry, twin: &Entry) -> Vec<Rect> {
    let (own, rect) = (&entry.header, mercator::world_rect(&entry.bounds));
    let dates = own.issued.min(twin.header.issued)..=own.issued.max(twin.header.issued);
    let is_passed = |other: &Header| {
        (other.usage, other.scale) == (own.usage, own.scale)
            && other.name != own.name
            && dates.start() != dates.end()
            && dates.contains(&other.issued)
    };
    let passed = inputs.charts().cells_near(rect).filter(|(other, _)| is_passed(&other.header));
    let boxes =
        passed.map(|(other, shift)| mercator::world_rect(&other.bounds).moved([shift, 0.0]));
    let shared = |other: Rect| Rect {
        min: [0, 1].map(|axis| rect.min[axis].max(other.min[axis])),
        max: [0, 1].map(|axis| rect.max[axis].min(other.max[axis])),
    };
    boxes.filter(|other| other.touches(&rect)).map(shared).collect()
}

/// Whether two states of a cell have one base and lie alike in a quilt.
fn is_same_sheet(a: &Entry, b: &Entry) -> bool {
    let lie =
        |it: &Entry| (it.bounds, it.contents().marks_scale, it.has_ground(), it.lacks_depths());
    a.contents().sources.first() == b.contents().sources.first() && lie(a) == lie(b)
}

/// For each feature, a hash of itself, of how it is stored, and of the features that it depends on.
/// Those beside its edges are left out: they change it only within their own boxes.
fn contexts(cell: &Cell) -> Vec<u64> {
    let prints = fingerprints(cell);
    let edges = Vec::from_iter(cell.edges.iter().map(|(id, _)| {
        FxBuildHasher.hash_one(Vec::from_iter(cell.edges.vertices(id).map(|it| it.zoom)))
    }));
    let context = |(feature, print): (&Feature, &u64)| {
        let related = feature.relations.iter().map(|relation| &relation.target);
        let facts = [&feature.beneath, &feature.colocated, &feature.meta].into_iter().flatten();
        let others = Vec::from_iter(facts.chain(related).map(|id: &FeatureId| prints[id.index()]));
        let steps = Vec::from_iter(feature.geometry.edge_uses().map(|it| edges[it.edge.index()]));
        FxBuildHasher.hash_one((print, feature.rcid, feature.anchor, others, steps))
    };
    cell.features.iter().zip(&prints).map(context).collect()
}

fn extent(cell: &Cell, feature: &Feature) -> Option<Rect> {
    let vertices = feature.geometry.edge_uses().flat_map(|step| cell.edges.vertices(step.edge));
    let soundings = feature.geometry.soundings().iter().map(|sounding| sounding.position);
    let positions = vertices.map(|vertex| vertex.position).chain(soundings).chain(feature.anchor);
    let degrees = positions.map(|position| Rect::at(cell.header.grid.degrees(position)));
    degrees.reduce(Rect::union).map(|it| Rect::around([it.min, it.max].map(mercator::to_world)))
}

/// The tiles within `margin` tiles of the places. Blocks merge where that adds no tile.
fn ranges(places: &[Rect], z: u8, margin: f64) -> Vec<TileRange> {
    let side = 1i64 << z;
    let mut blocks: Vec<[i64; 4]> = Vec::new();
    for place in places {
        let tile = |units: f64, margin: f64| (units / WORLD * side as f64 + margin).floor() as i64;
        let ([west, north], [east, south]) =
            (place.min.map(|it| tile(it, -margin)), place.max.map(|it| tile(it, margin)));
        // The world repeats on both sides of 180°.
        for shift in [-side, 0, side] {
            let (west, east) = ((west + shift).max(0), (east + shift).min(side - 1));
            blocks.extend((west <= east).then_some([
                west,
                north.max(0),
                east,
                south.min(side - 1),
            ]));
        }
    }
    blocks.sort_unstable_by_key(|block| std::cmp::Reverse(area(*block)));
    let mut merged: Vec<[i64; 4]> = Vec::new();
    for block in blocks {
        let joined = |other: [i64; 4]| {
            let [low, high] =
                [i64::min, i64::max].map(|pick| [0, 1, 2, 3].map(|at| pick(block[at], other[at])));
            let (union, overlap) =
                ([low[0], low[1], high[2], high[3]], [high[0], high[1], low[2], low[3]]);
            (area(union) + area(overlap) == area(block) + area(other)).then_some(union)
        };
        match merged.iter_mut().find_map(|other| Some((joined(*other)?, other))) {
            Some((union, other)) => *other = union,
            None => merged.push(block),
        }
    }
    let range =
        |[west, north, east, south]: [u32; 4]| TileRange { z, x: west..=east, y: north..=south };
    merged.into_iter().map(|block| range(block.map(|side| side as u32))).collect()
}

fn area([west, north, east, south]: [i64; 4]) -> i64 {
    (east - west + 1).max(0) * (south - north + 1).max(0)
}
