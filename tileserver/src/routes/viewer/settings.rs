//! What the viewer builds its controls from, and the words on them.

use std::collections::BTreeMap;

use axum::response::Response;
use senc_renderer::internal::{RendererInternals, Setting, SettingsInternals};
use senc_renderer::{Invalid, Parameters, Settings};
use senc_styles::internal::profile_settings;
use serde_json::{Value, json};

use crate::answer::Answer;
use crate::problem::Problem;
use crate::request::ChartRequest;

/// The settings of a query, of which each stands or falls by itself.
struct Verdict<'a> {
    accepted: Parameters,
    refused: BTreeMap<&'a str, Invalid>,
    settings: Settings,
}

impl<'a> Verdict<'a> {
    fn of(request: &'a ChartRequest) -> Result<Self, Invalid> {
        let (mut accepted, mut refused) = (Parameters::default(), BTreeMap::new());
        let names = Setting::ALL.iter().map(|it| it.name).chain(["profile"]);
        for (name, value) in names.filter_map(|it| Some((it, request.parameters.get(it)?))) {
            let alone = request.app.settings(&Parameters::from_iter([(name, value)]));
            match alone.and_then(|it| request.check(&it)) {
                Ok(()) => accepted.set(name, value),
                Err(refusal) => drop(refused.insert(name, refusal)),
            }
        }
        Ok(Self { settings: request.app.settings(&accepted)?, accepted, refused })
    }
}

pub(crate) async fn settings(request: ChartRequest) -> Result<Response, Problem> {
    let (config, renderer) = (&request.app.config, request.atlas.renderer());
    let Verdict { accepted, refused, settings } = Verdict::of(&request)?;
    let locale = renderer.locale(&settings)?;
    let profile = |of: &Parameters| {
        profile_settings(&config.profiles).find(|it| Some(it.0) == of.get("profile")).map(|it| it.1)
    };
    let layers =
        [Some(&accepted), profile(&accepted), Some(&config.defaults), profile(&config.defaults)];
    let describe = |name,
                    help,
                    accepts: &str,
                    choices: Option<Vec<&str>>,
                    value: Option<String>| {
        json!({
            "name": name,
            "help": locale.word(help),
            "accepts": accepts,
            "choices": choices,
            "value": value.or_else(|| layers.iter().flatten().find_map(|it| Some(it.get(name)?.into()))),
            "refusal": refused.get(name).map(Invalid::to_string),
        })
    };
    let own = Setting::ALL.iter().map(|it| {
        let choices = if it.name == "locale" { Some(renderer.locales()) } else { it.choices() };
        describe(it.name, it.help, it.accepts, choices, it.in_force(&settings, &locale))
    });
    let names = Vec::from_iter(config.profiles.names());
    let profiles =
        describe("profile", "A named set of settings", &names.join(", "), Some(names), None);
    let (defaults, live) = (request.app.settings(&Parameters::default())?, request.app.live());
    Ok(request.respond(Answer::json(&json!({
        "settings": Value::from_iter(own.chain([profiles])),
        "defaults": { "palette": defaults.palette().name(), "category": defaults.category().name() },
        "feeds": {
            "notices": live.bulletin.as_ref().map(|it| it.health.name()),
            "readings": live.readings.as_ref().map(|it| it.health.name()),
        },
    }))))
}

pub(crate) async fn words(request: ChartRequest) -> Result<Response, Problem> {
    let settings = Verdict::of(&request)?.settings;
    let locale = request.atlas.renderer().locale(&settings)?;
    let tag = Setting::find("locale").and_then(|it| it.in_force(&settings, &locale));
    let phrases = locale.phrases("viewer.");
    Ok(request.respond(Answer::json(&json!({ "locale": tag, "phrases": phrases }))))
}
