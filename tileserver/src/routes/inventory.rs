//! `/areas`, `/cells` and `/versions`: what the store holds.

use axum::response::Response;
use senc_renderer::internal::{AtlasInternals, areas_json};
use serde_json::json;

use crate::answer::Answer;
use crate::problem::Problem;
use crate::request::ChartRequest;

pub(super) async fn areas(request: ChartRequest) -> Result<Response, Problem> {
    let atlas = request.atlas.clone();
    let list = move || Ok(Answer::geojson(&areas_json(atlas.charts())?));
    Ok(request.respond(request.app.pool.tiles.run(list).await?))
}

pub(super) async fn cells(request: ChartRequest) -> Result<Response, Problem> {
    let atlas = request.atlas.clone();
    let list =
        move || Ok(Answer::json_list(atlas.snapshot().entries().map(|entry| entry.to_json())));
    Ok(request.respond(request.app.pool.tiles.run(list).await?))
}

/// Up to the version that answers, newest first.
pub(super) async fn versions(request: ChartRequest) -> Result<Response, Problem> {
    let atlas = request.atlas.clone();
    let list = move || {
        let mut log = atlas.renderer().store().log()?;
        log.retain(|entry| entry.version <= atlas.snapshot().version());
        Ok(Answer::json(&json!(log)))
    };
    Ok(request.respond(request.app.pool.large.run(list).await?))
}
