//! The cells over one square of the world, and what they make of the water at a point.

use std::sync::Arc;

use senc_charts::Error;
use senc_charts::chart::{Coverage, LocalBox, Relation, Stratum};
use senc_model::plane::{self, Point, Rect};
use senc_model::{FeatureId, Product, geodesy};
use senc_store::Entry;

use super::buoyage::{self, Triangle};
use super::effect::{self, Barrier, Effect, Leniency};
use super::reader::Reader;
use crate::check::{self, NearCell};

/// What a metre costs away from any fairway, axis or track. Inland, ships keep to those.
const OFF_FAIRWAY_INLAND: f32 = 2.0;
const OFF_FAIRWAY_AT_SEA: f32 = 1.3;
/// The same between red and green marks.
const BUOYED: f32 = 1.1;

/// From the best cell down.
pub(super) struct Stack<'a>(pub(super) Vec<Layer<'a>>);

pub(super) struct Layer<'a> {
    pub(super) entry: &'a Entry,
    /// Whole turns of the world eastwards.
    pub(super) shift: f64,
    pub(super) hides: Hides,
    /// Its areas that make free water dearer or cheaper, once its walls are gathered.
    pub(super) zones: Vec<FeatureId>,
    /// Its buoyed channels, likewise.
    pub(super) buoyed: Vec<Triangle>,
    coverage: Arc<Coverage>,
}

/// What a cell hides of those beneath it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Hides {
    Nothing,
    Depths,
    All,
}

/// How dear some water is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Zone {
    /// What a metre costs away from a guide; 1 in a fairway.
    pub(super) usual: f32,
    pub(super) factor: f32,
    /// What a lock adds to a metre.
    pub(super) delay: f32,
    /// The direction of traffic, in degrees.
    pub(super) lane: Option<f32>,
}

impl Zone {
    pub(super) const UNCHARTED: Self = Self { usual: 2.0, factor: 8.0, delay: 0.0, lane: None };

    fn add(&mut self, effect: Effect) -> Result<(), Barrier> {
        match effect {
            Effect::Barrier(barrier) => return Err(barrier),
            Effect::Dear { factor, .. } => self.factor = self.factor.max(factor),
            Effect::Slow(delay) => self.delay = self.delay.max(delay),
            Effect::Fairway(lane) => (self.usual, self.lane) = (1.0, self.lane.or(lane)),
            Effect::None | Effect::Water | Effect::Guide(_) => {}
        }
        Ok(())
    }
}

impl<'a> Stack<'a> {
    pub(super) fn over(reader: &Reader<'a>, rect: Rect) -> Result<Self, Error> {
        let cells = check::cells_at(reader.helm.navigator, reader.helm.conditions, rect)?;
        let mut layers = Vec::new();
        for NearCell { entry, shift, coverage } in cells {
            let hides = match entry.header.product {
                Product::Bathymetric => Hides::Depths,
                _ if entry.header.is_overlay() => Hides::Nothing,
                _ => Hides::All,
            };
            let is_last = hides == Hides::All
                && coverage.ground().relation(rect.moved([-shift, 0.0])) == Relation::Inside;
            layers.push(Layer {
                entry,
                shift,
                hides,
                coverage,
                zones: Vec::new(),
                buoyed: Vec::new(),
            });
            if is_last {
                break;
            }
        }
        Ok(Self(layers))
    }

    /// The denominator of the best chart's scale.
    pub(super) fn scale(&self) -> Option<f64> {
        let grounds = self.0.iter().filter(|layer| layer.hides != Hides::Nothing);
        grounds.map(|layer| layer.entry.header.scale).min().map(f64::from)
    }

    /// The water at a point, or what is there in its place.
    pub(super) fn zone(
        &self,
        reader: &mut Reader,
        at: Point,
    ) -> Result<Result<Zone, Barrier>, Error> {
        self.probe(reader, at, false)
    }

    /// The same, far faster, for a point that is known to be in no barrier.
    pub(super) fn zone_afloat(&self, reader: &mut Reader, at: Point) -> Result<Zone, Error> {
        // Only a seam between two charts is without water here.
        Ok(self.probe(reader, at, true)?.unwrap_or(Zone::UNCHARTED))
    }

    fn probe(
        &self,
        reader: &mut Reader,
        at: Point,
        is_afloat: bool,
    ) -> Result<Result<Zone, Barrier>, Error> {
        let mut zone = Zone { usual: OFF_FAIRWAY_INLAND, factor: 1.0, delay: 0.0, lane: None };
        let (mut is_surveyed, mut is_charted, mut barrier) = (false, false, None);
        for layer in &self.0 {
            if layer.hides != Hides::Nothing && !layer.coverage.contains(layer.own(at)) {
                continue;
            }
            let mut page = reader.open(layer.entry)?;
            let local = plane::sub(layer.own(at), page.chart.outlines.origin);
            let window = LocalBox::around(Rect::at(local));
            let near = match is_afloat {
                true => &layer.zones,
                false => {
                    &page.chart.index.search(&[Stratum::Depths, Stratum::Shapes], &window, 0.0)
                }
            };
            let mut has_skin = is_afloat && layer.ground().contains(layer.own(at));
            for &id in near {
                let (effect, class) = (page.effect(id), page.chart.limits[id.index()].class);
                if effect != Effect::None
                    && page.chart.outlines.feature(id).bounds.beyond(&window) == 0
                    && !(is_surveyed && class.is_water())
                    && page.chart.contains(id, local)
                {
                    has_skin |= class.is_skin();
                    barrier = barrier.or(zone.add(effect).err());
                }
            }
            if layer.buoyed.iter().any(|it| buoyage::holds(it, layer.own(at))) {
                zone.usual = zone.usual.min(BUOYED);
            }
            is_surveyed |= has_skin && layer.hides == Hides::Depths;
            is_charted |= has_skin && layer.hides != Hides::Nothing;
            if has_skin && layer.hides == Hides::All {
                if !layer.entry.header.product.is_inland() {
                    zone.usual = zone.usual.min(OFF_FAIRWAY_AT_SEA);
                }
                break;
            }
        }
        if reader.avoided.iter().any(|it| geodesy::metres(it.centre, at) < it.radius) {
            barrier = barrier
                .or(zone.add(effect::overlooked(Barrier::Avoided, 8.0, reader.leniency)).err());
        }
        Ok(match barrier {
            Some(barrier) => Err(barrier),
            None if is_charted => Ok(zone),
            None if reader.leniency == Leniency::Gaps => Ok(Zone::UNCHARTED),
            None => Err(Barrier::Uncharted),
        })
    }
}

impl Layer<'_> {
    /// A point of the world, without the cell's shift.
    pub(super) fn own(&self, at: Point) -> Point {
        [at[0] - self.shift, at[1]]
    }

    /// Where it hides others.
    pub(super) fn ground(&self) -> &Coverage {
        self.coverage.ground()
    }
}
