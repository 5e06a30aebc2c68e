//! `/` and `/viewer/…`: the map page, whose files are built into the program.

use std::sync::{Arc, OnceLock};

use axum::extract::State;
use axum::http::{HeaderMap, HeaderValue, Uri, header};
use axum::response::Response;
use senc_renderer::Parameters;
use senc_renderer::internal::{Setting, SettingsInternals};
use serde_json::json;

use crate::answer::{Answer, Keep};
use crate::app::App;
use crate::problem::Problem;

macro_rules! files {
    ($($path:literal),* $(,)?) => {
        &[$(($path, include_bytes!(concat!("../../viewer/", $path)))),*]
    };
}

const FILES: &[(&str, &[u8])] = files![
    "maplibre/LICENSE.txt",
    "maplibre/maplibre-gl-worker.mjs",
    "maplibre/maplibre-gl.css",
    "maplibre/maplibre-gl.mjs",
    "page/chart.js",
    "page/dom.js",
    "page/frame.css",
    "page/icon.svg",
    "page/main.js",
    "page/overscale.js",
    "page/panel.js",
    "page/panels.css",
    "page/pick.js",
    "page/search.js",
    "page/server.js",
    "page/settings.js",
    "page/snippets.js",
    "page/state.js",
    "page/versions.js",
];

/// Holds the page to this server, whatever a chart's text or a link may say.
const POLICY: &str = "default-src 'self'; img-src 'self' data: blob:; worker-src 'self' blob:; \
                      object-src 'none'; base-uri 'none'";

pub(super) async fn page(headers: HeaderMap) -> Response {
    let page = include_str!("../../viewer/page/index.html");
    let mut response =
        Answer::new("text/html; charset=utf-8", page).respond(&headers, Keep::UntilChanged);
    response.headers_mut().extend([
        (header::CONTENT_SECURITY_POLICY, HeaderValue::from_static(POLICY)),
        // The page's address may hold a key.
        (header::REFERRER_POLICY, HeaderValue::from_static("no-referrer")),
    ]);
    response
}

pub(super) async fn file(uri: Uri, headers: HeaderMap) -> Result<Response, Problem> {
    static COMPRESSED: [OnceLock<Answer>; FILES.len()] = [const { OnceLock::new() }; FILES.len()];
    let wanted = uri.path().trim_start_matches("/viewer/");
    let found = FILES.iter().zip(&COMPRESSED).find(|((path, _), _)| *path == wanted);
    let ((path, bytes), compressed) =
        found.ok_or_else(|| Problem::not_found(format!("the viewer has no file {wanted}")))?;
    let media_type = match path.rsplit('.').next() {
        Some("js" | "mjs") => "text/javascript; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "text/plain; charset=utf-8",
    };
    let answer = compressed.get_or_init(|| Answer::compressed(media_type, bytes));
    Ok(answer.clone().respond(&headers, Keep::UntilChanged))
}

/// What the page builds its settings panel from.
pub(super) async fn settings(
    State(app): State<Arc<App>>,
    headers: HeaderMap,
) -> Result<Response, Problem> {
    let profiles = app.config.profiles.names().collect::<Vec<_>>().join(", ");
    let all = Setting::ALL.iter().map(|setting| (setting.name, setting.help, setting.accepts));
    let settings: Vec<_> = all
        .chain([("profile", "A named set of settings", profiles.as_str())])
        .map(|(name, help, accepts)| json!({ "name": name, "help": help, "accepts": accepts }))
        .collect();
    let defaults = app.settings(&Parameters::default())?;
    let live = app.live();
    let feeds = [("notices", live.bulletin.is_some()), ("readings", live.readings.is_some())];
    let document = json!({
        "shown": Vec::from_iter(feeds.into_iter().filter(|it| it.1).map(|it| it.0)),
        "settings": settings,
        "defaults": { "palette": defaults.palette().name(), "category": defaults.category().name() },
    });
    Ok(Answer::json(&document).respond(&headers, Keep::UntilChanged))
}
