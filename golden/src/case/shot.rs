//! A `view` line: where to look, and with which settings.

use senc_renderer::internal::{AtlasInternals, Setting, need_waterways, resolve_waterway};
use senc_renderer::{Atlas, Parameters, Settings, View};
use senc_styles::Profiles;

use super::fault::Fault;
use super::frame::Frame;
use super::words::numbers;
use crate::Error;

/// Any fixed day will do, so long as a case does not depend on today's.
const DATE: &str = "2025-06-01";
const NOT_SETTINGS: [&str; 12] = [
    "profile", "picture", "rows", "center", "waterway", "km", "size", "zoom", "scale", "range",
    "ratio", "bearing",
];

/// One view of a case.
pub(crate) struct Shot {
    /// Empty for a case's plain view.
    pub(crate) name: String,
    /// Its view can depend on the waterways of the compiled chart.
    parameters: Parameters,
    pub(crate) settings: Settings,
    pub(crate) painting: Painting,
    /// Its instructions also name the row that each feature met.
    pub(crate) names_rows: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Painting {
    /// Only its instructions count.
    None,
    Whole,
    /// Joined from tiles of this pixel ratio.
    Tiles(u8),
}

/// Refuses what a query would ignore: in a test, a misspelt setting must not pass.
pub(super) fn check_names(pairs: &[(String, String)]) -> Result<(), Fault> {
    let is_known = |name: &str| NOT_SETTINGS.contains(&name) || Setting::find(name).is_some();
    match pairs.iter().find(|(name, _)| !is_known(name)) {
        Some((name, _)) => Err(Fault::UnknownSetting(name.clone(), NOT_SETTINGS.join(", "))),
        None => Ok(()),
    }
}

impl Shot {
    pub(super) fn new(
        name: String,
        mut parameters: Parameters,
        frame: &Frame,
        profiles: &Profiles,
    ) -> Result<Self, Fault> {
        let [width, height] = frame.size();
        let centre = parameters.get("center").map(|text| numbers(text, ',')).transpose()?;
        let [longitude, latitude] = frame.position(centre.unwrap_or([width / 2.0, height / 2.0]));
        if centre.is_some() {
            parameters.set("center", format!("{longitude},{latitude}"));
        }
        let mut default = |names: &[&str], value: String| {
            if names.iter().all(|name| parameters.get(name).is_none()) {
                parameters.set(names[0], value);
            }
        };
        default(&["center", "waterway"], format!("{longitude},{latitude}"));
        default(&["size"], format!("{width}x{height}"));
        default(&["zoom", "scale", "range"], frame.zoom.to_string());
        default(&["date"], DATE.into());
        let mut settings = Settings::default();
        profiles.apply(&parameters, &mut settings)?;
        let view = (!need_waterways(&parameters)).then(|| parameters.view()).transpose();
        let fits_tiles = view?.is_some_and(|view| view.zoom().fract() == 0.0)
            && parameters.get("bearing").is_none();
        let painting =
            match (parameters.get("picture"), parameters.get("ratio").unwrap_or("1").parse()) {
                (None | Some("on"), _) => Painting::Whole,
                (Some("off"), _) => Painting::None,
                (Some("tiles"), Ok(ratio)) if fits_tiles => Painting::Tiles(ratio),
                _ => {
                    return Err(
                        "picture is on, off, or tiles with a whole zoom and ratio and no bearing"
                            .into(),
                    );
                }
            };
        let names_rows = match parameters.get("rows") {
            None | Some("off") => false,
            Some("on") => true,
            Some(_) => return Err("rows is on or off".into()),
        };
        Ok(Self { name, parameters, settings, painting, names_rows })
    }

    pub(crate) fn view(&self, atlas: &Atlas) -> Result<View, Error> {
        let mut parameters = self.parameters.clone();
        if need_waterways(&parameters) {
            resolve_waterway(
                atlas.navigator().waterways().map_err(senc_renderer::Error::from)?,
                &mut parameters,
            )?;
        }
        Ok(parameters.view()?)
    }
}
