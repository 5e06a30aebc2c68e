//! `/view`: what a map should say about the view that it shows.

use axum::response::Response;
use senc_renderer::internal::{AtlasInternals, NOTABLE_OVERSCALE};
use serde_json::json;

use crate::answer::Answer;
use crate::problem::Problem;
use crate::request::ChartRequest;

pub(super) async fn describe(mut request: ChartRequest) -> Result<Response, Problem> {
    request.resolve_waterway().await?;
    let (view, settings, atlas) =
        (request.parameters.view()?, request.settings()?, request.atlas.clone());
    let describe = move || {
        let factor = atlas.overscale(&view, &settings)?;
        Ok(Answer::json(&json!({
            "charted": atlas.has_chart(&view, &settings)?,
            "overscale": (factor * 10.0).round() / 10.0,
            "overscaled": factor >= NOTABLE_OVERSCALE,
            "levels": atlas.level_status(&view, &settings)?.map(|it| it.name()),
        })))
    };
    Ok(request.respond(request.app.pool.tiles.run(describe).await?))
}
