//! `/notices`, `/gauges` and `/feeds`: what the feeds say, and how their sources are doing.

use axum::response::Response;
use senc_renderer::internal::{AtlasInternals, Selection, SettingsInternals, gauges_json};

use crate::answer::Answer;
use crate::problem::Problem;
use crate::request::ChartRequest;

pub(super) async fn gauges(request: ChartRequest) -> Result<Response, Problem> {
    let readings = request.settings_with_feeds([true, false])?.live().readings.unwrap_or_default();
    let atlas = request.atlas.clone();
    let describe =
        move || Ok(Answer::json(&gauges_json(&readings, atlas.navigator().waterways()?)));
    Ok(request.respond(request.app.pool.large.run(describe).await?))
}

pub(super) async fn notices(request: ChartRequest) -> Result<Response, Problem> {
    let (selection, settings) =
        (Selection::new(&request.parameters)?, request.settings_with_feeds([false, true])?);
    let (atlas, state) =
        (request.atlas.clone(), settings.live().bulletin.map_or("none", |it| it.health.name()));
    let list = move || {
        let features = atlas.notices(&selection, &settings)?.join(",");
        let collection =
            format!(r#"{{"type":"FeatureCollection","state":"{state}","features":[{features}]}}"#);
        Ok(Answer::compressed("application/geo+json", collection.as_bytes()))
    };
    Ok(request.respond(request.app.pool.large.run(list).await?))
}

pub(super) async fn notice(request: ChartRequest) -> Result<Response, Problem> {
    let (atlas, settings) = (request.atlas.clone(), request.settings_with_feeds([false, true])?);
    let id = request.segment("id").to_owned();
    let find =
        move || Ok(Answer::geojson(&atlas.notice(&id, &settings)?.map_err(Problem::not_found)?));
    Ok(request.respond(request.app.pool.large.run(find).await?))
}

pub(super) async fn sources(request: ChartRequest) -> Response {
    let sources = request.app.config.feed.iter().flat_map(|it| it.describe());
    request.respond(Answer::json_list(sources))
}
