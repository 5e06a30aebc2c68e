//! Finding the sites of a plot.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use senc_charts::chart::Stratum;
use senc_model::plane::Rect;
use senc_model::{FeatureId, Geometry, attribute, class};
use senc_preslib::internal::{Category, Drawing, Instruction, Scales};

use super::importance::{Importance, Kind};
use super::site::Site;
use crate::Error;
use crate::quilt::Size;
use crate::quilt::fine_print::FURTHER;
use crate::scene::plot::Plot;

/// In millimetres: half the side of a notice mark's simple symbol, and of the foot of a light.
const POST: f64 = 2.1;

/// Beyond this scale denominator, an overview has no bollards.
const MOORINGS_TO_SCALE: f64 = 30_000.0;
/// Beyond these and their chart's, what stands on inland banks is smaller, and then every symbol, twice.
const BANKS_TO_SCALE: f64 = 8000.0;
const FULL_SIZE_TO_SCALE: f64 = 100_000.0;
const REDUCED_TO_SCALE: f64 = 300_000.0;

impl Plot<'_, '_> {
    /// Whether a drawing at a feature's anchor stays or goes with a site. All others take part in
    /// placement: the symbols of areas, and the names that belong to no symbol.
    pub(in crate::scene) fn is_on_site(&self, id: FeatureId, drawing: &Drawing) -> bool {
        let is_point = matches!(self.layer.chart.cell.feature(id).geometry, Geometry::Point(..));
        let is_vital = self.class(id).is_hazard() || drawing.display.category == Category::Base;
        is_point || is_vital && !matches!(drawing.instruction, Instruction::Text(_))
    }

    /// Whether a feature is there for its name, so that its symbol only marks the spot.
    pub(in crate::scene) fn is_signpost(&self, id: FeatureId) -> Result<bool, Error> {
        let class = self.class(id);
        Ok(match class {
            class::INLAND_DISTANCE_MARK if self.quilt.settings.options.landmarks == Some(true) => {
                self.standing(id)?.any(|(_, it)| it.display.scales == Scales::Every)
            }
            _ if class.is_chamber() || self.layer.is_landmark(id) => true,
            // A town has one kind of dot at every zoom, and none without its name.
            class::BUILT_UP_AREA => {
                let (settings, chart) = (self.quilt.settings, self.layer.chart);
                settings.declutter
                    && settings.options.landmarks != Some(false)
                    && matches!(chart.cell.feature(id).geometry, Geometry::Point(..))
                    && self.standing(id)?.any(|it| matches!(it.1.instruction, Instruction::Text(_)))
            }
            _ => false,
        })
    }

    /// Whether a feature would only say "km" in an overview, with no number.
    fn is_blank_distance_mark(&self, id: FeatureId) -> Result<bool, Error> {
        Ok(self.class(id) == class::DISTANCE_MARK
            && self.layer.sheet.size.is_overview()
            && !self.standing(id)?.any(|(_, it)| matches!(it.instruction, Instruction::Text(_))))
    }

    /// Adds its sites, and their features.
    pub(super) fn survey(
        &self,
        sites: &mut Vec<Site>,
        features: &mut Vec<FeatureId>,
    ) -> Result<(), Error> {
        let mut found = Vec::new();
        for id in [Stratum::Points, Stratum::ShapeAnchors]
            .into_iter()
            .flat_map(|it| self.anchored(it, 0.0))
        {
            let class = self.class(id);
            let is_pinned = match class {
                class::BUILT_UP_AREA => self.layer.is_landmark(id),
                _ => {
                    class.is_chamber()
                        && (self.layer.is_landmark(id) || self.layer.is_zoomed_out(BANKS_TO_SCALE))
                }
            };
            if self.is_blank_distance_mark(id)? {
                continue;
            }
            if self.standing(id)?.any(|(_, it)| is_pinned || self.is_on_site(id, it))
                && self.owns(class, self.anchor(id))?
            {
                // A danger or a signpost does not share the fate of what else is at its position.
                let company = (class.is_hazard(), self.is_signpost(id)?);
                found.push((self.layer.chart.outlines.feature(id).anchor, company, id));
            }
        }
        found.sort_unstable();
        for together in found.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let (first, (_, is_signpost)) = (features.len(), together[0].1);
            features.extend(together.iter().map(|it| it.2));
            let (site, sheet) = (self.site(features, first, is_signpost)?, self.layer.sheet);
            let is_far = sheet.size.is_overview() && sheet.scale > MOORINGS_TO_SCALE;
            sites.extend((site.importance != Importance::Mooring || !is_far).then_some(site));
        }
        Ok(())
    }

    /// The site of the features from `first` on.
    fn site(&self, features: &[FeatureId], first: usize, is_signpost: bool) -> Result<Site, Error> {
        let (cell, own) = (&self.layer.chart.cell, &features[first..]);
        let (at, is_lit) =
            (self.anchor(own[0]), own.iter().any(|id| self.class(*id) == class::LIGHT));
        let (mut millimetres, mut best, mut has_digits) = (Rect::EMPTY, None, false);
        for &id in own.iter().filter(|_| !is_signpost) {
            for (_, drawing) in self.standing(id)?.filter(|(_, it)| self.is_on_site(id, it)) {
                let extent = match drawing.instruction {
                    Instruction::Text(_) => continue,
                    Instruction::Symbol(symbol, turn) if self.class(id) != class::LIGHT => {
                        let turn = turn.map_or(0.0, |it| self.quilt.view.on_screen(at, it.into()));
                        self.extent(symbol, turn as f32, 1.0)
                    }
                    _ => Rect::at([0.0; 2]).grown(POST),
                };
                has_digits |= matches!(drawing.instruction, Instruction::Depth(_));
                let importance = Importance::of(cell.feature(id), drawing, is_lit);
                let claim = (importance.kind() != Kind::Buoyage, importance);
                (millimetres, best) =
                    (millimetres.union(extent), Some(best.map_or(claim, |it| claim.min(it))));
            }
        }
        if is_signpost
            && own
                .iter()
                .any(|id| self.class(*id) == class::BUILT_UP_AREA || self.class(*id).is_chamber())
        {
            (millimetres, best) =
                (Rect::at([0.0; 2]).grown(POST), Some((true, Importance::Signpost)));
        }
        let importance = best.map(|(_, importance)| importance);
        let lateral = own.iter().find(|id| {
            let class = self.class(**id);
            class.is_lateral_mark()
                || class == class::LIGHT && importance == Some(Importance::SideLight)
        });
        let size = self.size_of_site(own, importance, has_digits);
        let unit = self.quilt.symbol_unit() * size.of_symbols();
        let [min, max] = [millimetres.min, millimetres.max].map(|it| it.map(|side| side * unit));
        Ok(Site {
            at,
            rect: if best.is_some() { Rect { min, max }.moved(at) } else { Rect::EMPTY },
            size,
            sheet: self.layer.sheet.rank,
            features: first..features.len(),
            importance: importance.unwrap_or(Importance::Other),
            side: lateral.and_then(|id| cell.feature(*id).attributes.choice(attribute::COLOUR)),
            identity: FxBuildHasher.hash_one((&cell.header.name, cell.feature(own[0]).rcid)),
        })
    }

    /// That of its sheet, or less for what would outweigh the marks and the water.
    fn size_of_site(
        &self,
        features: &[FeatureId],
        importance: Option<Importance>,
        has_digits: bool,
    ) -> Size {
        let (layer, size) = (&self.layer, self.layer.sheet.size);
        // Smaller digits could not be read.
        if has_digits || !self.quilt.settings.declutter {
            return Size::Full;
        }
        let is_inland = layer.chart.cell.header.product.is_inland();
        let is_on_a_bank = is_inland && layer.is_zoomed_out(BANKS_TO_SCALE);
        let (is_small, is_reduced) = match importance {
            // A row of dolphins outweighs the canal that it lines.
            Some(Importance::Mooring) => (is_inland, false),
            Some(Importance::Other | Importance::Structure) => (
                is_on_a_bank
                    || layer.is_zoomed_out(FURTHER)
                    || size.is_overview() && layer.is_far(),
                layer.is_far(),
            ),
            Some(Importance::SideLight | Importance::Light) => {
                (size.is_overview() && layer.is_far(), is_on_a_bank || layer.is_far())
            }
            other => (false, is_on_a_bank && other.is_some_and(|it| it.kind() == Kind::Notice)),
        };
        // So do the dozen signals of a lock.
        let is_slight = |id: &FeatureId| {
            self.class(*id) == class::INLAND_TRAFFIC_SIGNAL || layer.outlasts_scamin(*id)
        };
        if is_small || features.iter().all(is_slight) || layer.is_zoomed_out(REDUCED_TO_SCALE) {
            Size::Small
        } else if is_reduced || layer.is_zoomed_out(FULL_SIZE_TO_SCALE) {
            size.max(Size::Reduced)
        } else {
            size
        }
    }
}
