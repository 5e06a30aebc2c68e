//! Views that are addressed by waterway and kilometre, or turned to the fairway.

use super::Waterways;
use crate::{Invalid, Parameters};

/// The shortest of the standard's fixed ranges: 500, 800, 1200, 1600 and 2000 m.
const DEFAULT_RANGE: &str = "500";
const FAIRWAY: &str = "fairway";

impl Parameters {
    /// Whether [`Waterways::resolve`] must come before [`Parameters::view`].
    #[doc(hidden)]
    pub fn need_waterways(&self) -> bool {
        self.get("waterway").or(self.get("km")).is_some() || self.get("bearing") == Some(FAIRWAY)
    }
}

impl Waterways {
    /// Turns `waterway` and `km` into a `center`, and `bearing=fairway` into degrees.
    pub fn resolve(&self, parameters: &mut Parameters) -> Result<(), Invalid> {
        let given =
            |names: &[&'static str]| names.iter().copied().find(|it| parameters.get(it).is_some());
        let station = if given(&["waterway", "km"]).is_some() {
            if let Some(other) = given(&["center", "bbox"]) {
                let accepts = "only one of waterway, center and bbox";
                return Err(Invalid::new("the place", format!("waterway and {other}"), accepts));
            }
            let waterway = self.named(parameters.get("waterway").unwrap_or_default())?;
            let station = waterway.station(parameters.required_number("km", "a number")?)?;
            if given(&["zoom", "scale", "range"]).is_none() {
                parameters.set("range", DEFAULT_RANGE);
            }
            parameters.set("center", format!("{},{}", station.position[0], station.position[1]));
            Some(station)
        } else {
            let centre = parameters.numbers("center", "LON,LAT in degrees")?;
            centre
                .and_then(|centre| self.locate(centre))
                .and_then(|it| Some(it.reach?.station(it.km?)))
        };
        if parameters.get("bearing") == Some(FAIRWAY) {
            let accepts =
                "degrees here: fairway needs waterway and km, or a center on a charted stretch";
            let station = station.ok_or_else(|| Invalid::new("bearing", FAIRWAY, accepts))?;
            parameters.set("bearing", format!("{:.2}", station.bearing));
        }
        Ok(())
    }
}
