//! How much a label matters, and how it keeps from its like.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;
use senc_model::{Geometry, attribute, class};
use senc_preslib::internal::Text;

use super::candidate::{Rank, Role};
use super::gather::{Gatherer, Stand};
use crate::quilt::margins::SPACING;

/// Equal clearances of one bridge are said once; those of the next bridge are said again.
const IMPORTANT_SPACING: f64 = 48.0;
/// Each with the key by which all of its kind keep that many pixels apart.
const KILOMETRES: (u64, f64) = (2, 90.0);
const CHAMBERS: (u64, f64) = (3, 40.0);
/// No label has more places than this.
const MOST_PLACES: u32 = 32;

pub(super) struct Claim {
    role: Role,
    merit: u32,
    pub(super) spacing: Option<(u64, f64)>,
}

impl Claim {
    pub(super) fn rank(&self, choice: u8, identity: u64) -> Rank {
        let (choice, demerit) = match self.role {
            // Any place of a main town beats the best one of a village.
            Role::Landmark => {
                let demerit = (u32::MAX / MOST_PLACES).saturating_sub(self.merit);
                (0, demerit * MOST_PLACES + u32::from(choice))
            }
            _ => (choice, u32::MAX - self.merit),
        };
        Rank { role: self.role, choice, demerit, identity }
    }
}

impl Gatherer<'_, '_, '_> {
    pub(super) fn claim(&self, stand: Stand, text: &Text, is_pinned: bool) -> Claim {
        let (layer, id) = (&self.plot.layer, stand.id);
        let feature = layer.chart.cell.feature(id);
        let is_point = matches!(feature.geometry, Geometry::Point(..));
        let alike = |pixels| {
            let mut hasher = FxHasher::default();
            text.content.chars().flat_map(char::to_lowercase).for_each(|it| it.hash(&mut hasher));
            Some((hasher.finish(), pixels))
        };
        let (merit, spacing) = match feature.class {
            // At any zoom, a lock is what a skipper looks for first.
            _ if layer.is_landmark(id) || feature.class.is_chamber() => {
                let spacing = if feature.class.is_chamber() && is_pinned {
                    Some(CHAMBERS)
                } else {
                    alike(SPACING)
                };
                let merit = layer.chart.limits[id.index()].landmark_scale as u32;
                return Claim { role: Role::Landmark, merit, spacing };
            }
            class::INLAND_DISTANCE_MARK if is_pinned => {
                let kilometre =
                    feature.attributes.number(attribute::WATERWAY_DISTANCE).unwrap_or(1.0);
                let steps = [5.0, 10.0, 50.0].into_iter().filter(|step| kilometre % step == 0.0);
                (165 + steps.count() as u32, Some(KILOMETRES))
            }
            class::LIGHT if is_point => (150, None),
            _ if is_point => (160, None),
            _ if text.style.is_important() => (0, alike(IMPORTANT_SPACING)),
            class::LOCK_AREA => (180, alike(SPACING)),
            class::WATERWAY_AXIS => (170, alike(SPACING)),
            // The larger of two areas keeps its name.
            _ => ((layer.chart.outlines.feature(id).length as u32 | 1).ilog2(), alike(SPACING)),
        };
        let role = if text.style.is_important() { Role::ImportantText } else { Role::Text };
        Claim { role, merit, spacing }
    }
}
