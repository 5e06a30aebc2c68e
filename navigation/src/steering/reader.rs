//! The charts as one ship sees them: each feature's effect, judged once.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use senc_charts::Error;
use senc_charts::chart::{Chart, Spot};
use senc_model::plane::{self, Point};
use senc_model::{FeatureId, ObjectId, mercator};
use senc_store::Entry;
use senc_store::internal::EntryInternals;

use super::buoyage::Channels;
use super::effect::{self, Effect, Leniency};
use crate::check::{Judge, Subject};
use crate::levels::Gauging;
use crate::{Conditions, Navigator};

/// The beam of a ship for which none is given, and of the probe that looks for narrows. In metres.
const THIN: f64 = 1.0;
/// Where cells meet, a search asks each in turn, many thousands of times. It holds on to this many,
/// since its own memory may have left the cache room for only one.
const CELLS_IN_HAND: usize = 4;

/// Who is steered, and by what.
#[derive(Clone, Copy)]
pub(crate) struct Helm<'a> {
    pub(crate) navigator: &'a Navigator,
    pub(crate) conditions: &'a Conditions<'a>,
    /// The metres that the ship would sail in the time that a lock takes.
    pub(crate) lock_cost: f64,
    /// Lines that the track may not cross, since notices close them.
    pub(crate) bars: &'a [[Point; 2]],
}

/// A round place that a track keeps out of.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Disc {
    pub(crate) centre: Point,
    /// In metres.
    pub(crate) radius: f64,
}

pub(super) struct Reader<'a> {
    pub(super) helm: Helm<'a>,
    pub(super) leniency: Leniency,
    pub(super) avoided: Vec<Disc>,
    judge: Judge,
    gauging: Option<Arc<Gauging>>,
    /// By cell and feature.
    effects: FxHashMap<ObjectId, Vec<Option<Effect>>>,
    channels: FxHashMap<ObjectId, Channels>,
    /// The latest first.
    in_hand: Vec<(ObjectId, Arc<Chart>)>,
}

/// One loaded cell. Few are held at once, since a long voyage has more than fit in memory.
pub(super) struct Page<'r> {
    pub(super) chart: Arc<Chart>,
    object: ObjectId,
    helm: Helm<'r>,
    leniency: Leniency,
    judge: Judge,
    gauging: Option<&'r Gauging>,
    effects: &'r mut [Option<Effect>],
}

impl<'a> Reader<'a> {
    pub(super) fn new(helm: Helm<'a>, leniency: Leniency, avoided: &[Disc]) -> Result<Self, Error> {
        let conditions = helm.conditions;
        Ok(Self {
            gauging: helm.navigator.gauging(conditions.levels, conditions.readings)?,
            judge: Judge::new(conditions),
            avoided: avoided.to_vec(),
            effects: FxHashMap::default(),
            channels: FxHashMap::default(),
            in_hand: Vec::new(),
            helm,
            leniency,
        })
    }

    /// In metres.
    pub(super) fn beam(&self) -> f64 {
        self.judge.beam.filter(|_| self.leniency < Leniency::Beam).unwrap_or(THIN).max(THIN / 10.0)
    }

    pub(super) fn bytes(&self) -> usize {
        self.effects.values().map(|effects| size_of_val(&effects[..])).sum()
    }

    pub(super) fn channels(&mut self, entry: &Entry) -> Result<&Channels, Error> {
        let (chart, date) = (self.open(entry)?.chart, self.helm.conditions.date);
        Ok(self.channels.entry(entry.cell()).or_insert_with(|| Channels::of(&chart, date)))
    }

    pub(super) fn open(&mut self, entry: &Entry) -> Result<Page<'_>, Error> {
        let object = entry.cell();
        let chart = match self.in_hand.iter().position(|it| it.0 == object) {
            Some(place) => self.in_hand.remove(place).1,
            None => self.helm.navigator.charts.loader.chart(entry, object)?,
        };
        self.in_hand.insert(0, (object, chart.clone()));
        self.in_hand.truncate(CELLS_IN_HAND);
        Ok(Page {
            effects: self.effects.entry(object).or_insert_with(|| vec![None; chart.limits.len()]),
            helm: self.helm,
            leniency: self.leniency,
            judge: self.judge,
            gauging: self.gauging.as_deref(),
            chart,
            object,
        })
    }
}

impl Page<'_> {
    pub(super) fn effect(&mut self, id: FeatureId) -> Effect {
        if let Some(effect) = self.effects[id.index()] {
            return effect;
        }
        let (subject, conditions) = (self.subject(id), self.helm.conditions);
        let effect = if subject.is_in_force(conditions.date) {
            let gauged =
                self.gauging.map(|it| it.over((self.object, &self.chart.cell), subject.feature()));
            let judge = self.judge.at(conditions, gauged.unwrap_or_default().deepest().levels);
            Effect::of(&judge, &subject, self.leniency, self.helm.lock_cost)
        } else {
            Effect::None
        };
        *self.effects[id.index()].insert(effect)
    }

    pub(super) fn sounding(&self, spot: &Spot) -> Effect {
        let (subject, conditions) = (self.subject(spot.feature), self.helm.conditions);
        let at = plane::add(spot.at.map(f64::from), self.chart.outlines.origin);
        let gauged = self.gauging.map(|gauging| gauging.at(mercator::to_degrees(at)));
        let judge = self.judge.at(conditions, gauged.unwrap_or_default());
        let finding = judge.sounding(&subject, spot.depth);
        let finding = finding.filter(|_| subject.is_in_force(conditions.date));
        finding.map_or(Effect::None, |finding| effect::blocked(&finding, self.leniency))
    }

    fn subject(&self, id: FeatureId) -> Subject<'_> {
        Subject { chart: &self.chart, id, shift: 0.0 }
    }
}
