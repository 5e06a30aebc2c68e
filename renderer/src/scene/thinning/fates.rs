//! What became of each site, for people who ask why.

use rustc_hash::FxHashSet;
use senc_model::plane::{self, Rect};
use senc_model::{Class, FeatureId, class, mercator};
use senc_preslib::internal::Instruction;

use super::importance::Kind;
use super::{Site, Thinning};
use crate::Error;
use crate::quilt::Quilt;
use crate::scene::plot::Plot;

/// No site goes for one that is more pixels away.
const REACH: f64 = 24.0;

/// The features whose symbols share a position, and stay or go together.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stack {
    /// Their cell's name.
    pub cell: String,
    /// Each record with its class. A buoy comes before its light and its topmark.
    pub features: Vec<(u32, Class)>,
    /// The name of the first symbol.
    pub symbol: Option<String>,
    /// Longitude and latitude.
    pub position: [f64; 2],
    /// It is a mark or a danger, and no mere furniture.
    pub is_mark: bool,
}

/// A stack in one view.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fate {
    /// What stands there.
    pub stack: Stack,
    /// Whether it is drawn.
    pub is_kept: bool,
    /// If not, the one that is drawn in its place.
    pub rival: Option<Stack>,
}

/// Those of a rectangle of the plane.
pub(crate) fn fates(quilt: &Quilt, rect: Rect) -> Result<Vec<Fate>, Error> {
    let (ratio, mut all) = (quilt.view.ratio, Vec::<(Site, Stack)>::new());
    let around = rect.grown(REACH * ratio);
    for sheet in &quilt.sheets {
        Plot::visit(quilt, sheet, around, |plot| {
            let (mut sites, mut features) = (Vec::new(), Vec::new());
            plot.survey(&mut sites, &mut features)?;
            for site in sites {
                let stack = plot.stack(&site, &mut features[site.features.clone()])?;
                all.push((site, stack));
            }
            Ok(())
        })?;
    }
    let kept = Thinning::new(quilt).kept_in(around)?;
    let kept = FxHashSet::from_iter(kept.iter().map(|it| it.site.identity));
    let drawn = Vec::from_iter(
        all.iter().filter(|it| kept.contains(&it.0.identity) && !it.0.rect.is_empty()),
    );
    let fate = |(site, stack): &(Site, Stack)| {
        let is_kept = kept.contains(&site.identity);
        // In a heap, it may have gone for one that went in turn for a stronger of their kind.
        let claims = drawn.iter().filter(|_| !is_kept).filter_map(|(other, stack)| {
            let (pixels, displaces) =
                (plane::distance(site.at, other.at) / ratio, other.displaces(site, ratio));
            let is_stronger = other.rank() < site.rank()
                && (other.kind() == site.kind() || site.kind() == Kind::Furniture);
            (displaces || is_stronger && pixels <= REACH)
                .then_some(((!displaces, pixels.to_bits()), stack))
        });
        Fate {
            stack: stack.clone(),
            is_kept,
            rival: claims.min_by_key(|it| it.0).map(|it| it.1.clone()),
        }
    };
    Ok(all.iter().filter(|it| rect.holds(it.0.at)).map(fate).collect())
}

impl Plot<'_, '_> {
    fn stack(&self, site: &Site, features: &mut [FeatureId]) -> Result<Stack, Error> {
        let (cell, symbols) = (&self.layer.chart.cell, self.quilt.library().symbols());
        features.sort_by_key(|id| (!self.class(*id).is_buoyage(), self.class(*id) == class::LIGHT));
        let symbol = self.standing(features[0])?.find_map(|(_, it)| match it.instruction {
            Instruction::Symbol(id, _) => Some(symbols[id].name.clone()),
            _ => None,
        });
        Ok(Stack {
            cell: self.layer.sheet.entry.header.name.clone(),
            features: cell.resolve(features).map(|it| (it.rcid, it.class)).collect(),
            symbol,
            position: mercator::to_position(self.quilt.view.to_world(site.at)),
            is_mark: site.kind() != Kind::Furniture,
        })
    }
}

impl Stack {
    /// Such as `SY(BOYLAT13) of BOYLAT 12 in cell XX5TEST1`.
    pub fn describe(&self, catalogue: &senc_model::Catalogue) -> String {
        let ((rcid, class), symbol) =
            (self.features[0], self.symbol.as_ref().map(|it| format!("SY({it}) of ")));
        format!(
            "{}{} {rcid} in cell {}",
            symbol.unwrap_or_default(),
            catalogue.class_acronym(class),
            self.cell
        )
    }
}
