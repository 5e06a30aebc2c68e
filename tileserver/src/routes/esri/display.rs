//! Esri's layers and `display_params`, as our settings.

use senc_preslib::internal::group;
use senc_renderer::internal::SettingsInternals;
use senc_renderer::{Invalid, Parameters, Settings};
use serde_json::{Value, json};

use super::given;
use crate::problem::Problem;
use crate::request::ChartRequest;

/// The first eight are the themes of S-52's viewing groups.
pub(super) const LAYERS: [&str; 13] = [
    "Information about the chart display",
    "Natural and man-made features, port features",
    "Depths, currents, etc",
    "Seabed, obstructions, pipelines",
    "Traffic routes",
    "Special areas",
    "Buoys, beacons, lights, fog signals, radar",
    "Services and small craft facilities",
    "Data quality",
    "Low accuracy",
    "Additional chart information",
    "Shallow water pattern",
    "Overscale warning",
];
const SWITCH: &[&str] = &["", "off", "on"];
/// Each parameter that is a code: our setting, its values by that code, and the code of our default.
const CODED: [(&str, &str, &[&str], u8); 14] = [
    (
        "ColorScheme",
        "palette",
        &["day", "day", "day-blackback", "day-whiteback", "dusk", "night"],
        0,
    ),
    ("DisplayDepthUnits", "depth_unit", &["", "m", "ft", "fm"], 1),
    ("PointSymbolizationType", "points", &["", "simplified", "paper"], 1),
    ("AreaSymbolizationType", "boundaries", &["", "plain", "symbolized"], 1),
    ("TwoDepthShades", "shades", &["", "4", "2"], 1),
    ("DisplayNOBJNM", "language", &["", "english", "national"], 1),
    ("DisplayFrames", "cell_outlines", &["", "on", "off", "off"], 2),
    ("HonorScamin", "scamin", SWITCH, 2),
    ("ShallowDepthPattern", "shallow_pattern", SWITCH, 1),
    ("IsolatedDangers", "shallow_dangers", SWITCH, 1),
    ("LabelContours", "contour_labels", SWITCH, 2),
    ("DataQuality", "quality", SWITCH, 1),
    ("DisplayBathymetricIENC", "bathymetry", SWITCH, 2),
    ("TextHalo", "text_halo", SWITCH, 2),
];
/// Each that is metres: our setting, and its default at sea.
const DEPTHS: [(&str, &str, u8); 4] = [
    ("ShallowContour", "shallow_contour", 2),
    ("SafetyContour", "safety_contour", 9),
    ("SafetyDepth", "safety_depth", 9),
    ("DeepContour", "deep_contour", 30),
];
const SIZES: [(&str, &str); 2] = [("PointSymbolSize", "symbol_scale"), ("TextSize", "text_scale")];
const TEXT_GROUPS: [&str; 11] = ["11", "21", "22", "23", "24", "25", "26", "27", "28", "29", "30"];

/// A bit for each.
#[derive(Clone, Copy)]
pub(super) struct Layers(u16);

impl Layers {
    pub(super) const USUAL: Self = Self(0xff);

    /// Such as `show:2,3`, `hide:1`, `visible:6`, `all` or `2,3`.
    pub(super) fn read(parameter: &str, text: &str) -> Result<Self, Invalid> {
        let lower = text.trim().to_ascii_lowercase();
        let (verb, list) = match lower.split_once(':') {
            Some(parts) => parts,
            None if ["", "top", "visible", "all"].contains(&lower.as_str()) => {
                return Ok(Self::USUAL);
            }
            None => ("show", &*lower),
        };
        let refusal = || Invalid::new(parameter, text, "layers from 0 to 12, as in show:2,3");
        let ids = list.split(',').map(str::trim).filter(|it| !["", "-1"].contains(it));
        let bit = |id: &str| {
            id.parse::<usize>().ok().filter(|it| *it < LAYERS.len()).map(|it| 1u16 << it)
        };
        let listed = ids.map(bit).try_fold(0, |all, it| Some(all | it?)).ok_or_else(refusal)?;
        Ok(Self(match verb {
            "show" | "top" | "visible" | "all" => listed,
            "hide" | "exclude" => Self::USUAL.0 & !listed,
            "include" => Self::USUAL.0 | listed,
            _ => return Err(refusal()),
        }))
    }

    pub(super) fn has(self, id: usize) -> bool {
        self.0 >> id & 1 == 1
    }

    fn settings(self) -> impl Iterator<Item = (&'static str, String)> {
        let groups = [(8, group::DATA_QUALITY), (9, group::LOW_ACCURACY)].into_iter();
        let groups = Vec::from_iter(groups.filter(|it| self.has(it.0)).map(|it| it.1.to_string()));
        let switches = [(10, "info_marks"), (11, "shallow_pattern"), (12, "overscale")].into_iter();
        let switches = switches.filter(move |it| self.has(it.0)).map(|it| (it.1, "on".into()));
        switches.chain((!groups.is_empty()).then(|| ("show", groups.join(","))))
    }
}

/// Puts `display_params` and some layers into the request as our settings, and gives those. Settings
/// that it has by our own names win.
pub(super) fn settings(request: &mut ChartRequest, layers: Layers) -> Result<Settings, Problem> {
    let mut translated = vec![("category", "all".to_owned())];
    if let Some(text) = given(&request.parameters, "display_params") {
        translated.extend(translate(text)?);
    }
    translated.extend(layers.settings());
    // Esri's `time` is milliseconds, for layers that charts do not have.
    let is_theirs =
        |(name, value): &(&str, &str)| *name == "layers" || *name == "time" && !value.contains('T');
    let own = request.parameters.iter().filter(|it| !is_theirs(it));
    request.parameters = Parameters::from_iter(
        translated.iter().map(|(name, value)| (*name, value.as_str())).chain(own),
    );
    let mut settings = request.settings()?;
    // A theme's digit is one more than its layer's number. Digit 9 and 0 are those of overlays.
    settings.keep_themes((layers.0 & 0xff) << 1 | if layers.has(5) { 1 << 9 | 1 } else { 0 });
    Ok(settings)
}

fn translate(text: &str) -> Result<Vec<(&'static str, String)>, Invalid> {
    let refusal = |why: String| {
        Invalid::new("display_params", text, format!("JSON with ECDISParameters ({why})"))
    };
    let document: Value = serde_json::from_str(text).map_err(|cause| refusal(cause.to_string()))?;
    let root =
        document.get("ECDISParameters").ok_or_else(|| refusal("that member is missing".into()))?;
    let sections = ["StaticParameters", "DynamicParameters"].map(|it| &root[it]);
    let mut settings = Vec::new();
    for (name, value) in sections.into_iter().flat_map(pairs) {
        let is = |own: &str| own.eq_ignore_ascii_case(name);
        if let Some((own, setting, words, _)) = CODED.iter().find(|it| is(it.0)) {
            let word = value
                .parse()
                .ok()
                .and_then(|code: usize| words.get(code))
                .filter(|it| !it.is_empty());
            let codes = format!("{} to {}", u8::from(words[0].is_empty()), words.len() - 1);
            settings.push((
                *setting,
                (*word.ok_or_else(|| Invalid::new(own, &value, codes))?).to_owned(),
            ));
        } else if let Some((_, setting, _)) = DEPTHS.iter().find(|it| is(it.0)) {
            settings.push((*setting, value));
        } else if is("DisplayCategory") {
            let widest = [("4", "all"), ("2", "standard"), ("1", "base")]
                .into_iter()
                .find(|it| value.split(',').any(|code| code.trim() == it.0));
            settings.push((
                "category",
                widest.ok_or_else(|| Invalid::new(name, &value, "a list of 1, 2 and 4"))?.1.into(),
            ));
        } else if is("IntendedUsage") && value != "0" {
            settings.push(("usages", value));
        }
    }
    for group in sections.iter().filter_map(|it| it["ParameterGroup"].as_array()).flatten() {
        if let Some((_, setting)) = SIZES.iter().find(|it| group["name"] == it.0) {
            settings
                .extend(pairs(group).find(|it| it.0 == "scaleFactor").map(|it| (*setting, it.1)));
        } else if group["name"] == "TextGroups" {
            let is_on = |own: &&str| pairs(group).all(|(name, value)| name != *own || value != "1");
            // Esri has no switch for group 22, so it goes with the other names.
            let on = Vec::from_iter(
                TEXT_GROUPS.into_iter().filter(|it| is_on(if *it == "22" { &"21" } else { it })),
            );
            settings.push(("text", if on.is_empty() { "off".into() } else { on.join(",") }));
        }
    }
    Ok(settings)
}

/// The names and values of a section's or a group's parameters.
fn pairs(holder: &Value) -> impl Iterator<Item = (&str, String)> {
    holder["Parameter"].as_array().into_iter().flatten().filter_map(|it| {
        let value = it["value"].as_str().map_or_else(|| it["value"].to_string(), str::to_owned);
        Some((it["name"].as_str()?, value))
    })
}

/// The `display_params` that say what senc does without any.
pub(super) fn usual_document() -> Value {
    let parameter = |name: &str, value: Value| json!({ "name": name, "value": value });
    let coded = CODED.iter().map(|it| parameter(it.0, it.3.into()));
    let depths = DEPTHS.iter().map(|it| parameter(it.0, it.2.into()));
    let all =
        Vec::from_iter(coded.chain(depths).chain([parameter("DisplayCategory", "1,2,4".into())]));
    let text = Vec::from_iter(
        TEXT_GROUPS.iter().filter(|it| **it != "22").map(|it| parameter(it, 2.into())),
    );
    let groups = [json!({ "name": "TextGroups", "Parameter": text })];
    json!({ "ECDISParameters": { "version": "10.9", "DynamicParameters": { "Parameter": all, "ParameterGroup": groups } } })
}
