//! Routes, and what a ship meets along them.

mod causes;
mod files;
mod json;
mod pace;
mod report;
mod voyage;
mod words;

pub use pace::Pace;
pub use report::{Finding, Least, RouteReport};
pub(crate) use report::{along, report};
use senc_navigation::route::{self, BadRoute, LONGEST_ROUTE};
use senc_navigation::waterways::Waterway;
pub(crate) use voyage::plan;
pub use voyage::{Voyage, VoyagePlace, VoyageRequest};

use super::refusals;
use crate::error::Invalid;

/// A track of rhumb lines.
#[derive(Clone, Debug)]
pub struct Route(route::Route);

impl Route {
    /// A route through longitudes and latitudes. It crosses 180° where that is the shorter way.
    pub fn new(positions: &[[f64; 2]]) -> Result<Self, Invalid> {
        route::Route::new(positions).map(Self).map_err(|fault| {
            let found = match fault {
                BadRoute::OffTheMap([lon, lat]) => format!("{lon},{lat}"),
                BadRoute::TooLong => "a longer one".into(),
                BadRoute::TooShort => "fewer".into(),
            };
            let km = LONGEST_ROUTE / 1000.0;
            Invalid::new(
                "the route",
                found,
                format!("two or more different positions, over at most {km} km"),
            )
        })
    }

    pub(crate) fn along(waterway: &Waterway, from_km: f64, to_km: f64) -> Result<Self, Invalid> {
        Self::new(&waterway.axis(from_km, to_km).map_err(refusals::no_axis)?)
    }
}
