//! Which point symbols are shown, where a chart is too crowded for all of them.

mod fates;
mod field;
mod importance;
mod site;
mod survey;

pub(crate) use fates::fates;
pub use fates::{Fate, Stack};
use field::{Field, Supply};
use importance::Importance;
use senc_model::FeatureId;
use senc_model::plane::Rect;
pub(crate) use site::Site;

use super::plot::Plot;
use crate::Error;
use crate::quilt::Quilt;

/// The symbol that a fixture shrinks to.
pub(crate) const DOT: &str = "FIXDOT01";

pub(crate) struct Thinning<'a, 'q>(Field<Sheets<'a, 'q>>);

/// What a thinning has settled, without its quilt.
pub(crate) struct Thinned(Field<Vec<FeatureId>>);

impl Thinned {
    /// The quilt must have the same sheets and settings as before.
    pub(crate) fn resume<'a, 'q>(self, quilt: &'a Quilt<'q>) -> Thinning<'a, 'q> {
        Thinning(self.0.map(|features| Sheets { quilt, features }))
    }

    /// An estimate.
    pub(crate) fn bytes(&self) -> usize {
        self.0.sites.capacity() * (size_of::<Site>() + 32)
    }
}

/// A site that stays.
pub(crate) struct Kept {
    pub(crate) site: Site,
    /// It is a fixture, and has shrunk to a dot.
    pub(crate) is_dot: bool,
}

impl<'a, 'q> Thinning<'a, 'q> {
    pub(crate) fn new(quilt: &'a Quilt<'q>) -> Self {
        let sheets = Sheets { quilt, features: Vec::new() };
        Self(Field::new(sheets, quilt.view.ratio, quilt.settings.declutter))
    }

    pub(crate) fn suspend(self) -> Thinned {
        Thinned(self.0.map(|it| it.features))
    }

    /// The sites in a rectangle that stay, by the rank of their sheets.
    pub(crate) fn kept_in(&mut self, rect: Rect) -> Result<Vec<Kept>, Error> {
        let (indexes, quilt) = (self.0.kept_in(rect)?, self.0.supply.quilt);
        let settings = quilt.settings;
        let kept = indexes.into_iter().map(|index| {
            let site = Site { at: self.0.position(index)?, ..self.0.sites[index].clone() };
            let is_dot = settings.declutter
                && site.importance >= Importance::Fixture
                && (quilt.sheets[site.sheet].size.is_overview()
                    || settings.muted
                    || self.0.is_cramped(index));
            Ok(Kept { site, is_dot })
        });
        let mut kept = kept.collect::<Result<Vec<_>, Error>>()?;
        kept.sort_by_key(|it| it.site.sheet);
        Ok(kept)
    }

    pub(super) fn features(&self, site: &Site) -> &[FeatureId] {
        &self.0.supply.features[site.features.clone()]
    }
}

struct Sheets<'a, 'q> {
    quilt: &'a Quilt<'q>,
    features: Vec<FeatureId>,
}

impl Supply for Sheets<'_, '_> {
    fn survey(&mut self, rect: Rect, out: &mut Vec<Site>) -> Result<(), Error> {
        for sheet in &self.quilt.sheets {
            Plot::visit(self.quilt, sheet, rect, |plot| plot.survey(out, &mut self.features))?;
            super::check_bytes(size_of_val(&out[..]))?;
        }
        Ok(())
    }
}
