//! `/waterways`, `/locate` and `/search`: places by kilometre and by name.

use axum::body::Bytes;
use axum::response::Response;
use senc_navigation::waterways::Waterways;
use senc_renderer::Invalid;
use senc_renderer::internal::{AtlasInternals, location_json, waterway_json, waterways_json};
use serde_json::Value;

use crate::answer::Answer;
use crate::positions;
use crate::problem::Problem;
use crate::request::ChartRequest;

const LONGEST_QUERY: usize = 200;
const DEFAULT_RESULTS: usize = 20;

pub(super) async fn list(request: ChartRequest) -> Result<Response, Problem> {
    answer(request, |all| Ok(waterways_json(all))).await
}

pub(super) async fn one(request: ChartRequest) -> Result<Response, Problem> {
    let name = request.segment("waterway").to_owned();
    answer(request, move |all| {
        waterway_json(all, &name).map_err(|it| Problem::not_found(it.to_string()))
    })
    .await
}

pub(super) async fn locate(request: ChartRequest) -> Result<Response, Problem> {
    let position = positions::in_query(&request.parameters)?;
    answer(request, move |all| Ok(location_json(all, position))).await
}

pub(super) async fn locate_fleet(request: ChartRequest, body: Bytes) -> Result<Response, Problem> {
    let atlas = request.atlas.clone();
    let locate = move || {
        let (fleet, all) =
            (positions::in_body(&body, "MultiPoint")?, atlas.navigator().waterways()?);
        Ok(Answer::json_list(fleet.into_iter().map(|position| location_json(all, position))))
    };
    Ok(request.respond(request.app.pool.large.run(locate).await?))
}

pub(super) async fn search(request: ChartRequest) -> Result<Response, Problem> {
    let query = request.segment("q").to_owned();
    if query.trim().is_empty() || query.chars().count() > LONGEST_QUERY {
        return Err(Invalid::new("q", query, format!("1 to {LONGEST_QUERY} characters")).into());
    }
    let limit = request.limit(DEFAULT_RESULTS)?;
    let atlas = request.atlas.clone();
    let search = move || Ok(Answer::geojson(&atlas.search(&query, limit)?));
    let lane = request.app.pool.for_small_job(request.atlas.navigator().has_names());
    Ok(request.respond(lane.run(search).await?))
}

async fn answer(
    request: ChartRequest,
    ask: impl FnOnce(&Waterways) -> Result<Value, Problem> + Send + 'static,
) -> Result<Response, Problem> {
    let atlas = request.atlas.clone();
    let job = move || Ok(Answer::json(&ask(atlas.navigator().waterways()?)?));
    Ok(request.respond(request.lane_for_waterways().run(job).await?))
}
