//! Views that are addressed by waterway and kilometre, or turned to the fairway.

use senc_model::Invalid;
use senc_navigation::waterways::Waterways;

use super::parameters::ParametersInternals;
use crate::Parameters;

/// The shortest of the standard's fixed ranges: 500, 800, 1200, 1600 and 2000 m.
const DEFAULT_RANGE: &str = "500";
const FAIRWAY: &str = "fairway";

/// Whether [`resolve_waterway`] must come before [`Parameters::view`].
pub fn need_waterways(parameters: &Parameters) -> bool {
    parameters.get("waterway").or(parameters.get("km")).is_some()
        || parameters.get("bearing") == Some(FAIRWAY)
}

/// Turns `waterway` and `km` into a `center`, and `bearing=fairway` into degrees.
pub fn resolve_waterway(waterways: &Waterways, parameters: &mut Parameters) -> Result<(), Invalid> {
    let given =
        |names: &[&'static str]| names.iter().copied().find(|it| parameters.get(it).is_some());
    let station = if given(&["waterway", "km"]).is_some() {
        if let Some(other) = given(&["center", "bbox"]) {
            let accepts = "only one of waterway, center and bbox";
            return Err(Invalid::new("the place", format!("waterway and {other}"), accepts));
        }
        let waterway = waterways.named(parameters.get("waterway").unwrap_or_default())?;
        let station = waterway.station(parameters.required_number("km", "a number")?)?;
        if given(&["zoom", "scale", "range"]).is_none() {
            parameters.set("range", DEFAULT_RANGE);
        }
        parameters.set("center", format!("{},{}", station.position[0], station.position[1]));
        Some(station)
    } else {
        let centre = parameters.numbers("center", "LON,LAT in degrees")?;
        centre.and_then(|centre| waterways.locate(centre)).and_then(|it| it.station())
    };
    if parameters.get("bearing") == Some(FAIRWAY) {
        let accepts =
            "degrees here: fairway needs waterway and km, or a center on a charted stretch";
        let station = station.ok_or_else(|| Invalid::new("bearing", FAIRWAY, accepts))?;
        parameters.set("bearing", format!("{:.2}", station.bearing));
    }
    Ok(())
}
