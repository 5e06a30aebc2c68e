//! `/gauges`: what the feed says of each gauge, and why one is not used.

use axum::response::Response;
use senc_renderer::internal::{AtlasInternals, gauges_json};

use crate::answer::Answer;
use crate::problem::Problem;
use crate::request::ChartRequest;

pub(super) async fn gauges(request: ChartRequest) -> Result<Response, Problem> {
    let feed = request.app.config.feed.as_ref();
    let (readings, atlas) =
        (feed.map(|it| it.readings()).unwrap_or_default(), request.atlas.clone());
    let describe =
        move || Ok(Answer::json(&gauges_json(&readings, atlas.navigator().waterways()?)));
    Ok(request.respond(request.app.pool.large.run(describe).await?))
}
