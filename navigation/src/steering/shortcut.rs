//! Why a ship goes a long way round.

use senc_model::units::Metres;

use super::{Allowance, Course, Halt, Helm, NoCourse, Orders, Pilot, lenient, metres, steer};
use crate::Conditions;
use crate::check::PlacedFinding;

/// A track is a detour from this multiple of the straight line, and this many metres more than that.
const DETOUR: f64 = 1.6;
const LEAST_DETOUR: f64 = 2000.0;
/// The ship that looks for a shorter way has this share of the draught and the air draught.
const SMALLER: f64 = 0.7;
/// Its way is worth telling if it is at most this share of the length.
const SHORTER: f64 = 0.85;

/// A far shorter way that a smaller ship would have.
pub struct Shortcut {
    /// In metres.
    pub length: f64,
    /// Where the ship lacks most on it.
    pub obstacle: PlacedFinding,
}

/// The voyage stands without this, so a search that runs out of time or memory finds none.
pub(crate) fn find(
    orders: &Orders,
    course: &Course,
    allowance: &Allowance,
) -> Result<Option<Shortcut>, Halt> {
    let (length, straight) = (metres(&course.track), metres(&course.places));
    if course.stop.is_some() || length < (DETOUR * straight).max(straight + LEAST_DETOUR) {
        return Ok(None);
    }
    let mut conditions: Conditions = *orders.helm.conditions;
    for size in [&mut conditions.ship.draught, &mut conditions.ship.air_draught] {
        *size = size.map(|it| Metres::new(it.get() * SMALLER));
    }
    let helm = Helm { conditions: &conditions, ..orders.helm };
    let smaller = Orders { helm, places: &course.places, is_wide: &|_| false, ..*orders };
    let shortcut = steer(&smaller, allowance).and_then(|Course { track, stop, .. }| {
        if stop.is_some() || metres(&track) > SHORTER * length {
            return Ok(None);
        }
        let obstacle = lenient::worst(&Pilot { orders, allowance }, &track)?;
        Ok(obstacle.map(|obstacle| Shortcut { length: metres(&track), obstacle }))
    });
    match shortcut {
        Err(NoCourse::Halt(halt @ Halt::Charts(_))) => Err(halt),
        Err(_) => Ok(None),
        Ok(found) => Ok(found),
    }
}
