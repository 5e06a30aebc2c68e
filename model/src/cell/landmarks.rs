//! Which towns, islands, waters and locks an overview names, and from how far off.

use std::cell::LazyCell;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::plane::{self, Rect};
use crate::units::METRES_PER_NAUTICAL_MILE;
use crate::{Cell, Feature, FeatureId, Position, attribute, class};

/// A landmark is named for as long as its weight, a length on the ground, is this many metres on
/// the screen: two pixels.
const LEAST_WEIGHT: f64 = 0.000_56;
/// A town is a port if charted water comes within about this many metres of its anchor.
const WATERSIDE: f64 = 800.0;
/// CATBUA.
const URBAN_AREA: u32 = 1;
const TOWN: u32 = 4;
const CITY: u32 = 5;

impl Cell {
    /// By feature: the largest scale denominator at which an overview names it, or 0. `extent` gives
    /// a feature's box in metres, from any origin.
    pub fn landmark_scales(&self, extent: impl Fn(FeatureId) -> Rect) -> Vec<f32> {
        let all = || (0..).map(FeatureId::new).zip(&self.features);
        // An axis comes in pieces, and one that leaves the cell at once is of no note.
        let mut waterways = FxHashMap::<&str, Rect>::default();
        for (id, axis) in all().filter(|(_, it)| it.class == class::WATERWAY_AXIS) {
            if let Some(name) = name(axis) {
                let whole = waterways.entry(name).or_insert(Rect::EMPTY);
                *whole = whole.union(extent(id));
            }
        }
        let waterside = LazyCell::new(|| self.waterside());
        let category = |it: &Feature| it.attributes.choice(attribute::SETTLEMENT_CATEGORY);
        let has_categories =
            LazyCell::new(|| self.features.iter().any(|it| category(it).is_some()));
        let mentions = LazyCell::new(|| self.mentions());
        let weight = |id, feature: &Feature| {
            let span = |rect: Rect| rect.size()[0].max(rect.size()[1]).max(0.0);
            let own = || span(extent(id));
            // Producers give what they think of more note a SCAMIN further out.
            let esteem =
                || feature.minimum_scale().map_or(1.0, |it| (it / 100_000.0).clamp(0.6, 1.3));
            Some(match feature.class {
                lock if lock.is_chamber() => name(feature).map_or(600.0, |_| 2500.0) + 3.0 * own(),
                // Placement counts on this share of a waterway's length.
                class::WATERWAY_AXIS => span(waterways[name(feature)?]) / 2.0 + own() / 20.0,
                // A chart cuts a town off at its limit, so the category says more than the size.
                class::BUILT_UP_AREA if name(feature).is_some() => {
                    let by_category = match category(feature) {
                        Some(CITY | TOWN) => 3000.0,
                        Some(URBAN_AREA) => 1200.0,
                        // Producers also put named works and hotels in this class.
                        None if own() > 0.0 || *has_categories => 0.0,
                        _ => 600.0,
                    };
                    let [x, y] = self.square(feature.anchor?);
                    let mut around = (0..9).map(|it| [x + it % 3 - 1, y + it / 3 - 1]);
                    let port = if around.any(|it| waterside.contains(&it)) { 2.0 } else { 1.0 };
                    // Harbours, roads and suburbs are named after a town of note.
                    let namesakes =
                        name(feature)?.split(' ').map(|word| mentions[word] - 1).min()?;
                    let fame = 1.0 + f64::from(namesakes.min(4)) / 4.0;
                    let by_size = own().min(own() * own() / 2000.0) / 1.5;
                    (by_category + by_size) * esteem() * port * fame
                }
                class::LAND_AREA => name(feature).map(|_| own() / 1.5)?,
                class::LAND_REGION => name(feature).map(|_| own() / 10.0 * esteem())?,
                class::NAMED_WATER => name(feature).map(|_| own() / 12.0 * esteem())?,
                _ => return None,
            })
        };
        all().map(|(id, it)| weight(id, it).map_or(0.0, |it| (it / LEAST_WEIGHT) as f32)).collect()
    }

    /// In how many different names each word occurs.
    fn mentions(&self) -> FxHashMap<&str, u32> {
        let mut counts = FxHashMap::default();
        for name in FxHashSet::from_iter(self.features.iter().filter_map(name)) {
            name.split(' ').for_each(|word| *counts.entry(word).or_default() += 1);
        }
        counts
    }

    /// The squares in which an edge of the water starts.
    fn waterside(&self) -> FxHashSet<[i64; 2]> {
        let is_water = |area| self.feature(area).class.is_water();
        let wet = self
            .edges
            .iter()
            .filter(|(_, it)| [it.left, it.right].into_iter().flatten().any(is_water));
        let starts = wet.filter_map(|(id, _)| self.edges.vertices(id).next());
        starts.map(|start| self.square(start.position)).collect()
    }

    fn square(&self, position: Position) -> [i64; 2] {
        let side = WATERSIDE / METRES_PER_NAUTICAL_MILE / 60.0;
        self.header.grid.degrees(position).map(|degrees| plane::floor(degrees / side))
    }
}

fn name(feature: &Feature) -> Option<&str> {
    let text = |attribute| feature.attributes.text(attribute);
    text(attribute::NAME).or_else(|| text(attribute::NATIONAL_NAME))
}
