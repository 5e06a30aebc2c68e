//! `/route-check`: what is in a ship's way, along a posted route or a stretch of waterway.

use axum::body::Bytes;
use axum::response::Response;
use senc_renderer::internal::{AtlasInternals, ParametersInternals, waterway_named};
use senc_renderer::{Atlas, Invalid, Pace, Route, RouteReport, Settings};

use crate::answer::Answer;
use crate::problem::Problem;
use crate::request::ChartRequest;
use crate::{positions, slips};

pub(super) async fn stretch(request: ChartRequest) -> Result<Response, Problem> {
    let parameters = &request.parameters;
    let is_steered = match parameters.get("track") {
        None | Some("steered") => true,
        Some("axis") => false,
        Some(other) => return Err(Invalid::new("track", other, "steered or axis").into()),
    };
    let waterway = parameters.get("waterway").unwrap_or_default().to_owned();
    let kms = ["from_km", "to_km"].map(|name| parameters.required_number(name, "a number"));
    let report = move |atlas: &Atlas, settings: &Settings, pace: &Pace| {
        // An unknown waterway is the first thing to say.
        waterway_named(atlas.navigator().waterways()?, &waterway)?;
        let [from, to] = kms;
        Ok(match is_steered {
            true => atlas.stretch_report(&waterway, [from?, to?], settings, pace)?,
            false => {
                atlas.timed_report(&atlas.route_along(&waterway, from?, to?)?, settings, pace)?
            }
        })
    };
    check(request, report).await
}

pub(super) async fn posted(request: ChartRequest, body: Bytes) -> Result<Response, Problem> {
    let has_corridor = match request.parameters.get("corridor") {
        None | Some("on" | "true") => true,
        Some("off" | "false") => false,
        Some(other) => return Err(Invalid::new("corridor", other, "on or off").into()),
    };
    let choice = request.parameters.get("route").map(str::to_owned);
    let or_a_file = |mut invalid: Invalid| {
        if invalid.parameter == positions::BODY {
            invalid.accepts += ", or a GPX or RTZ file";
        }
        invalid
    };
    let report = move |atlas: &Atlas, settings: &Settings, pace: &Pace| {
        let route = match (Route::is_file(&body), choice) {
            (true, Some(choice)) => Route::from_file_choosing(&body, &choice)?,
            (true, None) => Route::from_file(&body)?,
            (false, _) => Route::new(&positions::in_body(&body, "LineString").map_err(or_a_file)?)?,
        };
        let route = if has_corridor { route } else { route.without_corridor() };
        Ok(atlas.timed_report(&route, settings, pace)?)
    };
    check(request, report).await
}

async fn check(
    request: ChartRequest,
    report: impl FnOnce(&Atlas, &Settings, &Pace) -> Result<RouteReport, Problem> + Send + 'static,
) -> Result<Response, Problem> {
    let (atlas, settings) = (request.atlas.clone(), request.settings_with_feeds([false, true])?);
    let pace = Pace::from_parameters(&request.parameters)?;
    // This route was released ignoring such parameters, so it cannot refuse them.
    let slip = slips::misspelt(&request.parameters).map(|it| format!("Ignored: {it}."));
    let check = move || {
        let mut answer = report(&atlas, &settings, &pace)?.to_geojson();
        if let Some(words) = slip {
            for (list, entry) in [("notes", words.as_str()), ("note_codes", "misspelt")] {
                answer[list].as_array_mut().expect("a report has both lists").push(entry.into());
            }
        }
        Ok(Answer::geojson(&answer))
    };
    Ok(request.respond(request.app.pool.large.run(check).await?))
}
