//! What a cell's portrayal takes from beyond the cell: the depths that other cells show under its
//! hazards, and live water levels. Nothing here depends on a view.

use std::cmp::Reverse;
use std::sync::Arc;

use senc_charts::chart::{LocalBox, Stratum};
use senc_charts::precedence::Precedence;
use senc_model::plane::{self, Point, Rect};
use senc_model::{
    Cell, Feature, FeatureId, Levels, ObjectId, Position, Product, Sounding, class, mercator,
};
use senc_navigation::levels::{Gauging, Spread};
use senc_preslib::internal::{Digits, Drawing, Footing, Options, Surroundings, Trace};
use senc_store::Entry;
use senc_store::internal::EntryInternals;

use crate::quilt::overlays::{suits, yields_to_surveys};
use crate::quilt::{self, Inputs};
use crate::{Error, Settings};

/// A hazard that is a line or an area is probed at about this many of its vertices.
const PROBES: usize = 64;

pub(crate) struct CellContext {
    /// The cells whose depths may lie under this one's hazards, from the top down.
    grounds: Vec<Arc<Entry>>,
    /// The stored cell or overview that is drawn.
    pub(crate) object: ObjectId,
    gauging: Option<Arc<Gauging>>,
}

/// Portrays the features of a cell in its context.
#[derive(Clone, Copy)]
pub(crate) struct CellPortrayer<'a> {
    pub(crate) inputs: &'a Inputs,
    pub(crate) cell: &'a Cell,
    pub(crate) context: &'a CellContext,
}

impl CellContext {
    pub(crate) fn new(
        inputs: &Inputs,
        entry: &Entry,
        object: ObjectId,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let own = &entry.header;
        let mut grounds: Vec<&Arc<Entry>> = Vec::new();
        if inputs.charts().has_overlays
            && !matches!(own.product, Product::Bathymetric | Product::Mio)
        {
            let underlies = |other: &&Arc<Entry>| match (own.is_overlay(), other.header.product) {
                (false, Product::Bathymetric) => suits(&other.header, own),
                (true, Product::Bathymetric) => {
                    own.usages().any(|it| other.header.usages().contains(&it))
                }
                (overlay, _) => overlay && suits(own, &other.header),
            };
            let near =
                inputs.charts().cells_near(mercator::world_rect(&entry.bounds)).map(|it| it.0);
            grounds.extend(near.filter(underlies).filter(|it| quilt::is_wanted(it, settings)));
            grounds.sort_by_cached_key(|it| {
                Reverse(Precedence::of(inputs.charts(), it, &settings.prefer))
            });
        }
        Ok(Self {
            grounds: grounds.into_iter().cloned().collect(),
            object,
            gauging: inputs
                .navigator
                .gauging(settings.options.levels, settings.readings.as_ref())?,
        })
    }

    /// For signposts, which bring the water around their dangers with them.
    pub(crate) fn alone(object: ObjectId) -> Self {
        Self { grounds: Vec::new(), object, gauging: None }
    }

    /// All that its answers depend on, besides the cell and the options.
    pub(crate) fn key(&self) -> Vec<ObjectId> {
        let grounds = self.grounds.iter().map(|entry| entry.cell());
        grounds.chain(self.gauging.as_ref().map(|gauging| gauging.key)).collect()
    }

    /// Whether a bathymetric cell may replace some of the cell's depths.
    pub(crate) fn is_surveyed(&self) -> bool {
        self.grounds
            .iter()
            .any(|entry| entry.header.product == Product::Bathymetric && entry.has_ground())
    }
}

impl CellPortrayer<'_> {
    /// What to draw for one of its features. That can take other cells, which may be unreadable.
    pub(crate) fn portray(
        self,
        feature: &Feature,
        options: &Options,
    ) -> Result<Vec<Drawing>, Error> {
        self.portray_from(self.standpoint(feature), feature, options)
    }

    /// The same, with all water that runs through a lock as it is on the side of a point.
    pub(crate) fn portray_from(
        self,
        standpoint: Option<Point>,
        feature: &Feature,
        options: &Options,
    ) -> Result<Vec<Drawing>, Error> {
        let around = Around { portrayer: self, beneath: self.beneath(feature)?, standpoint };
        Ok(self.inputs.library().portrayer(&around).portray(self.cell, feature, options))
    }

    /// Where a feature stands, unless it lies on both sides of a lock itself.
    fn standpoint(self, feature: &Feature) -> Option<Point> {
        let anchor = feature.anchor.filter(|_| self.context.gauging.is_some())?;
        let is_whole = self.gauged(feature).is_none_or(|it| it.pounds.is_empty());
        is_whole.then(|| mercator::to_world(self.cell.header.grid.degrees(anchor)))
    }

    /// The same, with the decisions that led there.
    pub(crate) fn trace(
        self,
        feature: &Feature,
        options: &Options,
    ) -> Result<(Vec<Drawing>, Trace), Error> {
        let (beneath, standpoint) = (self.beneath(feature)?, self.standpoint(feature));
        let around = Around { portrayer: self, beneath, standpoint };
        Ok(self.inputs.library().portrayer(&around).trace(self.cell, feature, options))
    }

    pub(crate) fn sounding(
        self,
        feature: &Feature,
        sounding: Sounding,
        options: &Options,
    ) -> Digits {
        let around = Around { portrayer: self, beneath: None, standpoint: None };
        self.inputs.library().portrayer(&around).sounding(self.cell, feature, sounding, options)
    }

    pub(crate) fn footing(self, area: &Feature, options: &Options) -> Option<Footing> {
        let around = Around { portrayer: self, beneath: None, standpoint: None };
        self.inputs.library().portrayer(&around).footing(self.cell, area, options)
    }

    pub(crate) fn safety_contour(self, area: &Feature, options: &Options) -> Drawing {
        let around = Around { portrayer: self, beneath: None, standpoint: None };
        self.inputs.library().portrayer(&around).safety_contour(self.cell, area, options)
    }

    /// The live levels over one of its features.
    pub(crate) fn gauged(&self, feature: &Feature) -> Option<Spread> {
        let cell = (self.context.object, self.cell);
        self.context.gauging.as_ref().map(|it| it.over(cell, feature))
    }

    /// The depth areas that the topmost other cell has at a point; `None` if no cell is there.
    fn areas_at(&self, world: Point) -> Result<Option<Vec<Feature>>, Error> {
        let loader = self.inputs.loader();
        for entry in &self.context.grounds {
            let near = mercator::world_rect(&entry.bounds).holds(world);
            if near && loader.coverage(entry)?.ground().contains(world) {
                let chart = loader.chart(entry, entry.cell())?;
                let local = plane::sub(world, chart.outlines.origin);
                let window = LocalBox::around(Rect::at(local));
                let mut found =
                    chart.index.search(&[Stratum::Depths, Stratum::Shapes], &window, 0.0);
                let under = |id: &FeatureId| {
                    let area = chart.cell.feature(*id);
                    yields_to_surveys(area.class)
                        && area.class != class::DEPTH_CONTOUR
                        && chart.contains(*id, local)
                };
                found.retain(under);
                let areas: Vec<Feature> = chart.cell.resolve(&found).map(bare).collect();
                // A probe right on an edge may miss both areas, and the next cell then decides.
                if !areas.is_empty() || entry.header.product != Product::Bathymetric {
                    return Ok(Some(areas));
                }
            }
        }
        Ok(None)
    }

    /// The depth areas under a hazard, if any cell but its own has a say.
    fn beneath(&self, hazard: &Feature) -> Result<Option<Vec<Feature>>, Error> {
        if self.context.grounds.is_empty() || !hazard.class.is_hazard() {
            return Ok(None);
        }
        let cell = self.cell;
        let (mut areas, mut on_own_ground) = (Vec::new(), false);
        for probe in cell.probes(hazard, PROBES) {
            match self.areas_at(mercator::to_world(cell.header.grid.degrees(probe)))? {
                Some(found) => areas.extend(found),
                None => on_own_ground = true,
            }
        }
        areas.extend(cell.resolve(&hazard.beneath).filter(|_| on_own_ground).map(bare));
        Ok(Some(areas))
    }
}

/// The answers to what the rules may ask about one feature.
struct Around<'a> {
    portrayer: CellPortrayer<'a>,
    beneath: Option<Vec<Feature>>,
    standpoint: Option<Point>,
}

impl Surroundings for Around<'_> {
    fn levels(&self, feature: &Feature) -> Levels {
        let near = |spread: Spread| self.standpoint.map_or(spread.whole, |it| spread.near(&[it]));
        self.portrayer.gauged(feature).map(near).unwrap_or_default().levels
    }

    fn levels_at(&self, position: Position) -> Levels {
        let position = self.portrayer.cell.header.grid.degrees(position);
        self.portrayer.context.gauging.as_ref().map(|it| it.at(position)).unwrap_or_default()
    }

    fn beneath(&self) -> Option<&[Feature]> {
        self.beneath.as_deref()
    }
}

/// A feature without its shape, which only means something in its own cell.
fn bare(area: &Feature) -> Feature {
    let mut copy = Feature::default();
    (copy.class, copy.attributes) = (area.class, area.attributes.clone());
    copy
}
