//! `/waterways`, `/locate` and `/search`: places by kilometre and by name.

use axum::body::Bytes;
use axum::response::Response;
use senc_navigation::waterways::{LandmarkKind, Waterway, Waterways};
use senc_renderer::Invalid;
use senc_renderer::internal::AtlasInternals;
use serde_json::{Value, json};

use crate::answer::Answer;
use crate::positions;
use crate::problem::Problem;
use crate::request::ChartRequest;

const LONGEST_QUERY: usize = 200;
const DEFAULT_RESULTS: usize = 20;

pub(super) async fn list(request: ChartRequest) -> Result<Response, Problem> {
    answer(request, |all| Ok(all.iter().map(Waterway::to_json).collect())).await
}

pub(super) async fn one(request: ChartRequest) -> Result<Response, Problem> {
    use LandmarkKind::*;
    let name = request.segment("waterway").to_owned();
    answer(request, move |all| {
        let waterway = all.named(&name).map_err(|it| Problem::not_found(it.to_string()))?;
        let mut described = waterway.to_json();
        for (key, kind) in [("bridges", Bridge), ("locks", Lock), ("gauges", Gauge)] {
            let landmarks = waterway.landmarks().iter().filter(|it| it.kind == kind);
            described[key] = landmarks.map(|it| it.to_json()).collect();
        }
        Ok(described)
    })
    .await
}

pub(super) async fn locate(request: ChartRequest) -> Result<Response, Problem> {
    let position = positions::in_query(&request.parameters)?;
    answer(request, move |all| Ok(located(all, position))).await
}

pub(super) async fn locate_fleet(request: ChartRequest, body: Bytes) -> Result<Response, Problem> {
    let atlas = request.atlas.clone();
    let locate = move || {
        let (fleet, all) =
            (positions::in_body(&body, "MultiPoint")?, atlas.navigator().waterways()?);
        Ok(Answer::json_list(fleet.into_iter().map(|position| located(all, position))))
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

fn located(all: &Waterways, position: [f64; 2]) -> Value {
    let nowhere = || json!({ "waterway": null, "km": null, "offset": null });
    all.locate(position).map_or_else(nowhere, |location| location.to_json())
}

async fn answer(
    request: ChartRequest,
    ask: impl FnOnce(&Waterways) -> Result<Value, Problem> + Send + 'static,
) -> Result<Response, Problem> {
    let atlas = request.atlas.clone();
    let job = move || Ok(Answer::json(&ask(atlas.navigator().waterways()?)?));
    Ok(request.respond(request.lane_for_waterways().run(job).await?))
}
