//! `/waterways`, `/locate` and `/search`: places by kilometre and by name.

use axum::body::Bytes;
use axum::response::Response;
use senc_navigation::Navigator;
use senc_navigation::waterways::Waterway;
use senc_renderer::Invalid;
use senc_renderer::Parameters;
use senc_renderer::internal::RendererInternals;
use senc_renderer::internal::{AtlasInternals, Guide, line_json, waterway_named, waterways_json};
use serde_json::Value;

use crate::answer::Answer;
use crate::positions;
use crate::problem::Problem;
use crate::request::ChartRequest;

const LONGEST_QUERY: usize = 200;
const DEFAULT_RESULTS: usize = 20;

pub(super) async fn list(request: ChartRequest) -> Result<Response, Problem> {
    answer(request, |navigator| Ok(Answer::json(&waterways_json(navigator.waterways()?)))).await
}

pub(super) async fn one(request: ChartRequest) -> Result<Response, Problem> {
    let name = request.segment("waterway").to_owned();
    let (atlas, settings, link) = (request.atlas.clone(), request.settings()?, request.linker());
    let describe = move || {
        let (navigator, waterway) = (atlas.navigator(), named(atlas.navigator(), &name)?);
        Ok(Answer::json(&Guide::new(navigator, &settings)?.waterway_json(waterway, &link)?))
    };
    // It may load every cell along the waterway, for their photographs and hours.
    Ok(request.respond(request.app.pool.large.run(describe).await?))
}

pub(super) async fn line(request: ChartRequest) -> Result<Response, Problem> {
    let (name, parameters) = (request.segment("waterway").to_owned(), request.parameters.clone());
    answer(request, move |navigator| {
        Ok(Answer::geojson(&line_json(named(navigator, &name)?, &parameters)?))
    })
    .await
}

pub(super) async fn locate(request: ChartRequest) -> Result<Response, Problem> {
    let (position, settings) = (positions::in_query(&request.parameters)?, request.settings()?);
    answer(request, move |navigator| {
        Ok(Answer::json(&Guide::new(navigator, &settings)?.location_json(position)))
    })
    .await
}

pub(super) async fn locate_fleet(request: ChartRequest, body: Bytes) -> Result<Response, Problem> {
    let (atlas, settings) = (request.atlas.clone(), request.settings()?);
    let locate = move || {
        let fleet = positions::in_body(&body, "MultiPoint")?;
        let guide = Guide::new(atlas.navigator(), &settings)?;
        Ok(Answer::json_list(fleet.into_iter().map(|position| guide.location_json(position))))
    };
    Ok(request.respond(request.app.pool.large.run(locate).await?))
}

pub(super) async fn search(request: ChartRequest) -> Result<Response, Problem> {
    let query = request.segment("q").to_owned();
    if query.trim().is_empty() || query.chars().count() > LONGEST_QUERY {
        return Err(Invalid::new("q", query, format!("1 to {LONGEST_QUERY} characters")).into());
    }
    let limit = request.limit(DEFAULT_RESULTS)?;
    // Of the settings only this counts here, so no other can be refused.
    let own = Parameters::from_iter(request.parameters.get("locale").map(|it| ("locale", it)));
    let atlas = request.atlas.clone();
    let locale = atlas.renderer().locale(&request.app.settings(&own)?)?;
    let search = move || {
        let mut found = atlas.search(&query, limit)?;
        for feature in found["features"].as_array_mut().into_iter().flatten() {
            if let Value::String(name) = &mut feature["properties"]["class_name"] {
                *name = locale.word(name).into();
            }
        }
        Ok(Answer::geojson(&found))
    };
    let lane = request.app.pool.for_small_job(request.atlas.navigator().has_names());
    Ok(request.respond(lane.run(search).await?))
}

fn named<'a>(navigator: &'a Navigator, name: &str) -> Result<&'a Waterway, Problem> {
    waterway_named(navigator.waterways()?, name).map_err(|it| Problem::not_found(it.to_string()))
}

async fn answer(
    request: ChartRequest,
    ask: impl FnOnce(&Navigator) -> Result<Answer, Problem> + Send + 'static,
) -> Result<Response, Problem> {
    let atlas = request.atlas.clone();
    let job = move || ask(atlas.navigator());
    Ok(request.respond(request.lane_for_waterways().run(job).await?))
}
