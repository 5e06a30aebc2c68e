//! `/tiles/{palette}/{category}.json`: TileJSON 3.

use axum::response::Response;
use senc_renderer::internal::{AtlasInternals, SettingsInternals};
use senc_renderer::{MAX_ZOOM, Settings, TileSize};
use serde_json::json;

use super::tiles;
use crate::answer::Answer;
use crate::problem::Problem;
use crate::request::ChartRequest;
use crate::tileset::{ATTRIBUTION, TileFormat, limits, vector_layers};

pub(super) async fn describe(mut request: ChartRequest) -> Result<Response, Problem> {
    let settings = settings(&mut request, "TileJSON is at /tiles/{palette}/{category}.json")?;
    let extension = request.parameters.get("format").unwrap_or("png");
    let format = TileFormat::new(extension, 1)?.sized(tiles::tile_size(&request)?);
    let mut document = json!({
        "tilejson": "3.0.0",
        "name": format!("{}-{}", settings.palette().name(), settings.category().name()),
        "attribution": ATTRIBUTION,
        "scheme": "xyz",
        "tiles": [template(&request, &settings, format)],
        "minzoom": 0,
        "maxzoom": MAX_ZOOM,
    });
    if let Some(bounds) = request.atlas.bounds() {
        document["bounds"] = json!(limits(&bounds));
    }
    if let Some(([lon, lat], zoom)) = home(&request).await? {
        document["center"] = json!([lon, lat, zoom]);
    }
    if let TileFormat::Vector(_) = format {
        document["vector_layers"] = vector_layers();
    }
    Ok(request.respond(Answer::json(&document)))
}

/// The settings of a request for a document whose file is `{category}.json`.
pub(super) fn settings(request: &mut ChartRequest, otherwise: &str) -> Result<Settings, Problem> {
    let (category, "json") = request.file() else { return Err(Problem::not_found(otherwise)) };
    let category = category.to_owned();
    request.parameters.set("category", category);
    request.settings()
}

/// The URL of the tiles, with `{z}`, `{x}` and `{y}`.
pub(super) fn template(request: &ChartRequest, settings: &Settings, format: TileFormat) -> String {
    let (palette, category) = (settings.palette().name(), settings.category().name());
    let path = format!("/tiles/{palette}/{category}/{{z}}/{{x}}/{{y}}.{}", format.extension());
    let size = if format == TileFormat::Vector(TileSize::Large) { "&tile_size=512" } else { "" };
    request.pinned_url(&path, settings) + size
}

/// The centre and the zoom at which a map should open. Finding them may read from the store.
pub(super) async fn home(request: &ChartRequest) -> Result<Option<([f64; 2], u8)>, Problem> {
    let atlas = request.atlas.clone();
    Ok(tokio::task::spawn_blocking(move || senc_charts::home::find(atlas.charts(), None)).await??)
}
