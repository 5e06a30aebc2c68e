//! Views that are addressed by waterway and kilometre, and views turned to the fairway.

use senc_model::units::rounded;
use senc_navigation::waterways::{Waterway, Waterways};

use super::refusals;
use crate::error::Invalid;
use crate::view::parameters::{Parameters, ParametersInternals, WorkedOut};

/// The shortest of the standard's fixed ranges: 500, 800, 1200, 1600 and 2000 m.
const DEFAULT_RANGE: f64 = 500.0;
const FAIRWAY: &str = "fairway";

/// Whether [`resolve_waterway`] must come before [`Parameters::view`].
pub fn need_waterways(parameters: &Parameters) -> bool {
    parameters.get("waterway").or(parameters.get("km")).is_some()
        || parameters.get("bearing") == Some(FAIRWAY)
}

/// Works out the centre that `waterway` and `km` give, and the degrees of `bearing=fairway`.
pub fn resolve_waterway(waterways: &Waterways, parameters: &mut Parameters) -> Result<(), Invalid> {
    let given =
        |names: &[&'static str]| names.iter().copied().find(|it| parameters.get(it).is_some());
    let mut worked_out = WorkedOut::default();
    let station = if given(&["waterway", "km"]).is_some() {
        if let Some(other) = given(&["center", "bbox"]) {
            let accepts = "only one of waterway, center and bbox";
            return Err(Invalid::new("the place", format!("waterway and {other}"), accepts));
        }
        let waterway = named(waterways, parameters)?;
        let km = parameters.required_number("km", "a number")?;
        let station = waterway.station(km).map_err(|fault| refusals::out_of_range("km", fault))?;
        if given(&["zoom", "scale", "range"]).is_none() {
            worked_out.range = Some(DEFAULT_RANGE);
        }
        worked_out.centre = Some(station.position);
        Some(station)
    } else {
        let centre = parameters.numbers("center", "LON,LAT in degrees")?;
        centre.and_then(|centre| waterways.locate(centre)).and_then(|it| it.station())
    };
    if parameters.get("bearing") == Some(FAIRWAY) {
        let accepts =
            "degrees here: fairway needs waterway and km, or a center on a charted stretch";
        let station = station.ok_or_else(|| Invalid::new("bearing", FAIRWAY, accepts))?;
        worked_out.bearing = Some(rounded(station.bearing, 2));
    }
    parameters.worked_out = worked_out;
    Ok(())
}

fn named<'a>(waterways: &'a Waterways, parameters: &Parameters) -> Result<&'a Waterway, Invalid> {
    let name = parameters.get("waterway").unwrap_or_default();
    waterways.named(name).map_err(refusals::unknown_waterway)
}
