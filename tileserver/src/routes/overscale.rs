//! `/overscale`: whether a view shows its charts larger than they were compiled for.

use axum::response::Response;
use senc_renderer::internal::{AtlasInternals, NOTABLE_OVERSCALE};
use serde_json::json;

use crate::answer::Answer;
use crate::problem::Problem;
use crate::request::ChartRequest;

pub(super) async fn overscale(mut request: ChartRequest) -> Result<Response, Problem> {
    request.resolve_waterway().await?;
    let (view, settings, atlas) =
        (request.parameters.view()?, request.settings()?, request.atlas.clone());
    let factor = request.app.pool.tiles.run(move || Ok(atlas.overscale(&view, &settings)?)).await?;
    let answer = json!({ "factor": (factor * 10.0).round() / 10.0, "overscaled": factor >= NOTABLE_OVERSCALE });
    Ok(request.respond(Answer::json(&answer)))
}
