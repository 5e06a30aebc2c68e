//! The conditional symbology procedures of S-52 4.0 and Inland ECDIS 2.5, a file for each.
//!
//! An inland variant differs from its original in the classes and attributes that it accepts.
//! [`Case`] reads `watlev` for WATLEV and so on, so one function serves both.

mod bridges;
mod coverage;
mod dangers;
mod depth_areas;
mod depth_contours;
mod information;
mod lateral_marks;
mod light_description;
mod lights;
mod new_objects;
mod notice_boards;
mod notice_marks;
mod obstructions;
mod overlays;
mod position_quality;
mod restrictions;
mod shoreline;
mod topmarks;
mod wrecks;

pub(crate) use dangers::endangers_fairway;
pub use depth_areas::Footing;
pub(crate) use depth_areas::{footing, safety_contour};
pub(crate) use lateral_marks::infer_lateral_mark;
pub(crate) use position_quality::is_inexact;
use senc_model::Geometry;

use crate::drawing::Instruction;
use crate::s52::case::Case;
use crate::s52::lookup::Row;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Procedure(fn(&mut Case));

impl Procedure {
    /// The last two characters of a name are its version, which differs between look-up tables.
    pub(crate) fn find(name: &str) -> Option<Self> {
        Some(Self(match (name.get(..6)?, name.get(6..)?) {
            ("DATCVR", _) => coverage::outline_bathymetry,
            ("DAYMAR", _) | ("TOPMAR", "I1") => topmarks::draw_inland,
            ("DEPARE", _) => depth_areas::draw,
            ("DEPCNT", _) => depth_contours::draw,
            ("LIGHTS", _) => lights::draw,
            ("NOTMRK", _) => notice_marks::draw,
            ("OBSTRN", _) => obstructions::draw,
            ("QUAPOS", _) => position_quality::draw,
            ("RESARE", _) => restrictions::draw_restricted_area,
            ("RESTRN", _) => restrictions::draw_symbol,
            ("SLCONS", _) => shoreline::draw,
            ("SOUNDG", _) => soundings,
            ("SYMINS", _) => new_objects::draw,
            ("TOPMAR", _) => topmarks::draw,
            ("WRECKS", _) => wrecks::draw,
            _ => return None,
        }))
    }

    pub(crate) fn run(self, case: &mut Case) {
        self.0(case);
    }
}

/// Whether a procedure or the renderer may draw the artwork of that name without any row naming it.
pub(crate) fn may_draw(name: &str) -> bool {
    const STARTS: &str = "ACHRES ADDMRK CHDATD CHRV CTYARE DANGER DIAMOND DRGARE ENTRES FIXDOT FOULAR \
        FSHRES GAUGRD INFORM ISODGR LIGHTS LITDEF LOCKPT LOWACC NMK NOTMRK NTS OBSTRN OVERSC RSRDEF \
        SAFCON SCLBDY SOUND TMARDE TOPMA TWNDOT UWTROC WRECKS";
    STARTS.split_whitespace().any(|start| name.starts_with(start))
}

/// Draws the feature otherwise than its row says, where the settings or its product ask for that.
pub(crate) fn stands_in_for(row: &Row, case: &mut Case) -> bool {
    crate::s52::inland::draws_unsurveyed_water(case)
        || bridges::draws_for_ship(case)
        || notice_boards::draws_boards(case)
        || overlays::draws_outline(case, row)
}

/// What the standard asks of the display itself, whatever the feature's row says.
pub(crate) fn for_every_feature(case: &mut Case) {
    coverage::draw(case);
    information::draw(case);
}

/// SOUNDG03. Digits are worked out later, for just the depths that a view shows.
fn soundings(case: &mut Case) {
    if let Geometry::Soundings(soundings) = &case.feature.geometry {
        case.draw(Instruction::Soundings);
        if case.is_traced() {
            for sounding in soundings.iter() {
                case.sounding(sounding);
            }
        }
    }
}
