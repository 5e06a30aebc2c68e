//! `/` and `/viewer/…`: the map page, whose files are built into the program.

mod settings;

use std::sync::OnceLock;

use axum::http::{HeaderMap, HeaderValue, Uri, header};
use axum::response::Response;
pub(super) use settings::{settings, words};

use crate::answer::{Answer, Keep};
use crate::problem::Problem;

macro_rules! files {
    ($($path:literal),* $(,)?) => {
        &[$(($path, include_bytes!(concat!("../../../viewer/", $path)))),*]
    };
}

const FILES: &[(&str, &[u8])] = files![
    "maplibre/LICENSE.txt",
    "maplibre/maplibre-gl-worker.mjs",
    "maplibre/maplibre-gl.css",
    "maplibre/maplibre-gl.mjs",
    "page/caveats.js",
    "page/colours.css",
    "page/dom.js",
    "page/fields.js",
    "page/finder.js",
    "page/format.js",
    "page/frame.css",
    "page/frame.js",
    "page/icon.svg",
    "page/icons.js",
    "page/main.js",
    "page/map/areas.js",
    "page/map/chart.js",
    "page/map/keeper.js",
    "page/map/layers.js",
    "page/map/map.css",
    "page/map/place.js",
    "page/map/pointer.js",
    "page/messages.js",
    "page/panel.js",
    "page/panels/areas.js",
    "page/panels/legend.js",
    "page/panels/panels.css",
    "page/panels/pick.js",
    "page/panels/settings.js",
    "page/panels/snippets.js",
    "page/panels/today.js",
    "page/panels/versions.js",
    "page/search.js",
    "page/server.js",
    "page/shown.js",
    "page/state.js",
    "page/voyage/form.js",
    "page/voyage/places.js",
    "page/voyage/plan.js",
    "page/voyage/report.js",
    "page/voyage/ship.js",
    "page/words.js",
    "world/LICENSE-topojson-client",
    "world/LICENSE-world-atlas",
    "world/feature.js",
    "world/identity.js",
    "world/land-110m.json",
    "world/reverse.js",
    "world/transform.js",
];

/// Holds the page to this server, whatever a chart's text or a link may say.
const POLICY: &str = "default-src 'self'; img-src 'self' data: blob:; worker-src 'self' blob:; \
                      object-src 'none'; base-uri 'none'";

pub(super) async fn page(headers: HeaderMap) -> Response {
    let page = include_str!("../../../viewer/page/index.html");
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
        Some("json") => "application/json",
        Some("svg") => "image/svg+xml",
        _ => "text/plain; charset=utf-8",
    };
    let answer = compressed.get_or_init(|| Answer::compressed(media_type, bytes));
    Ok(answer.clone().respond(&headers, Keep::UntilChanged))
}
