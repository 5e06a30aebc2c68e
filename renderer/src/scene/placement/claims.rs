//! How much a label matters, and how it keeps from its like.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;
use senc_model::clearance::is_bridge;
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
const CLEARANCES: (u64, f64) = (4, 100.0);
/// Up to this scale denominator, a waterway's name has about this merit: more than a village's, and
/// less than a named lock's.
const LOCKS_FIRST_TO_SCALE: f64 = 1_000_000.0;
const MERIT_OF_WATERWAYS: u32 = 4_000_000;
/// No label has more places than this.
const MOST_PLACES: u32 = 32;
const MOST_MERIT: u32 = u32::MAX / MOST_PLACES;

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
                let demerit = MOST_MERIT.saturating_sub(self.merit);
                (0, demerit * MOST_PLACES + u32::from(choice))
            }
            _ => (choice, u32::MAX - self.merit),
        };
        Rank { role: self.role, choice, demerit, identity }
    }
}

/// That by which equal texts keep apart.
pub(super) fn key_of(text: &Text) -> u64 {
    let mut hasher = FxHasher::default();
    text.content.chars().flat_map(char::to_lowercase).for_each(|it| it.hash(&mut hasher));
    hasher.finish()
}

impl Gatherer<'_, '_, '_> {
    pub(super) fn claim(&self, stand: Stand, text: &Text, is_pinned: bool) -> Claim {
        let (layer, id) = (&self.plot.layer, stand.id);
        let feature = layer.chart.cell.feature(id);
        let is_point = matches!(feature.geometry, Geometry::Point(..));
        let alike = |pixels| Some((key_of(text), pixels));
        if let Some(metres) = self.headroom(stand, &text.style) {
            // The lowest bridge limits the ship. One that stops it even beats a lock's name.
            let stops =
                self.plot.quilt.settings.options.ship.air_draught.is_some() && is_bridge(feature);
            let role = if stops && !stand.size.is_overview() {
                Role::Landmark
            } else {
                Role::ImportantText
            };
            let merit = MOST_MERIT.saturating_sub((metres * 10.0).ceil() as u32);
            let spacing =
                if self.has_few_clearances() { Some(CLEARANCES) } else { alike(IMPORTANT_SPACING) };
            return Claim { role, merit, spacing };
        }
        let (merit, spacing) = match feature.class {
            // At any zoom, a lock is what a skipper looks for first.
            _ if layer.is_landmark(id) || feature.class.is_chamber() => {
                let spacing = if feature.class.is_chamber() && is_pinned {
                    Some(CHAMBERS)
                } else {
                    alike(SPACING)
                };
                let mut merit = layer.chart.limits[id.index()].landmark_scale as u32;
                // A waterway can be named further along, and a lock only where it is.
                if feature.class == class::WATERWAY_AXIS && layer.sheet.scale < LOCKS_FIRST_TO_SCALE
                {
                    merit = merit.isqrt() + MERIT_OF_WATERWAYS;
                }
                return Claim { role: Role::Landmark, merit, spacing };
            }
            class::INLAND_DISTANCE_MARK if is_pinned => {
                let kilometre =
                    feature.attributes.number(attribute::WATERWAY_DISTANCE).unwrap_or(1.0);
                let steps = [5.0, 10.0, 50.0].into_iter().filter(|step| kilometre % step == 0.0);
                (165 + steps.count() as u32, Some(KILOMETRES))
            }
            // The boards on both banks say the same.
            class::INLAND_DISTANCE_MARK if stand.size.is_overview() => (160, alike(KILOMETRES.1)),
            class::LIGHT if is_point => (150, None),
            class::BUILT_UP_AREA | class::NAMED_WATER | class::LAND_REGION if is_point => {
                (160, alike(SPACING))
            }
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
