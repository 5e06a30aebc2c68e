//! `/route-check`: what is in a ship's way, along a posted route or a stretch of waterway.

use axum::body::Bytes;
use axum::response::Response;
use senc_renderer::internal::{AtlasInternals, route_of_stretch};
use senc_renderer::{Atlas, Route};

use crate::answer::Answer;
use crate::positions;
use crate::problem::Problem;
use crate::request::ChartRequest;

pub(super) async fn stretch(request: ChartRequest) -> Result<Response, Problem> {
    let parameters = request.parameters.clone();
    check(request, move |atlas| Ok(route_of_stretch(atlas.navigator().waterways()?, &parameters)?))
        .await
}

pub(super) async fn posted(request: ChartRequest, body: Bytes) -> Result<Response, Problem> {
    check(request, move |_| Ok(Route::new(&positions::in_body(&body, "LineString")?)?)).await
}

async fn check(
    request: ChartRequest,
    route: impl FnOnce(&Atlas) -> Result<Route, Problem> + Send + 'static,
) -> Result<Response, Problem> {
    let (atlas, settings) = (request.atlas.clone(), request.settings()?);
    let check = move || Ok(Answer::geojson(&atlas.check_route(&route(&atlas)?, &settings)?));
    Ok(request.respond(request.app.pool.large.run(check).await?))
}
