//! Parameters that look like slips. Others that are not ours are ignored, but a water level that is
//! lost in that way would clear a ship under a bridge that stops it.

use senc_model::names;
use senc_renderer::internal::Setting;
use senc_renderer::{Invalid, Parameters};
use strsim::jaro_winkler;

/// Those that change a ship's verdict or its times.
const WEIGHTY: [&str; 13] = [
    "length",
    "beam",
    "draught",
    "air_draught",
    "water_level",
    "clearance_level",
    "via",
    "avoid",
    "speed",
    "depart",
    "lock_time",
    "time_zone",
    "target_groups",
];
/// By Jaro and Winkler's measure, in which 1 is equal.
const ALIKE: f64 = 0.9;

/// The first that is nearly the name of a weighty one.
pub(crate) fn misspelt(parameters: &Parameters) -> Option<Invalid> {
    let names = parameters.iter().map(|(name, _)| name);
    names.filter(|it| !WEIGHTY.contains(it) && Setting::find(it).is_none()).find_map(|name| {
        let key = names::key(name).replace("draft", "draught");
        // The measure favours a common start, but half a name is another word.
        let is_alike = |it: &str| 2 * key.len() > it.len() && jaro_winkler(&key, it) >= ALIKE;
        let meant = WEIGHTY.iter().find(|it| is_alike(&names::key(it)))?;
        Some(Invalid::new("the query", name, format!("the parameter {meant}")))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn meant(name: &str) -> Option<String> {
        let invalid = misspelt(&Parameters::from_iter([(name, "1")]))?;
        Some(invalid.accepts.replace("the parameter ", ""))
    }

    #[test]
    fn slips_are_told_from_other_parameters() {
        for (slip, name) in [
            ("clearance-level", "clearance_level"),
            ("waterLevel", "water_level"),
            ("air_draft", "air_draught"),
            ("draft", "draught"),
            ("lenght", "length"),
            ("departure", "depart"),
        ] {
            assert_eq!(meant(slip).as_deref(), Some(name));
        }
        for other in ["waterway", "version", "v", "_", "key", "time", "timestamp", "date", "beam"] {
            assert_eq!(meant(other), None, "{other}");
        }
    }
}
