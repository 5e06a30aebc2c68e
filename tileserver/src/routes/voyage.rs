//! `/voyage`: a track between two places, with what the ship meets and when.

use axum::http::{HeaderValue, header};
use axum::response::Response;
use senc_renderer::{Invalid, Voyage, VoyageRequest};

use crate::answer::Answer;
use crate::problem::Problem;
use crate::request::ChartRequest;
use crate::slips;

pub(super) async fn voyage(request: ChartRequest) -> Result<Response, Problem> {
    let (write, download): (fn(&Voyage) -> Answer, _) = match request.parameters.get("format") {
        None | Some("geojson") => (|it| Answer::geojson(&it.to_geojson()), None),
        Some("gpx") => (
            |it| Answer::new("application/gpx+xml", it.to_gpx()),
            Some("attachment; filename=\"voyage.gpx\""),
        ),
        Some("rtz") => (
            |it| Answer::new("application/xml", it.to_rtz()),
            Some("attachment; filename=\"voyage.rtz\""),
        ),
        Some(other) => return Err(Invalid::new("format", other, "geojson, gpx or rtz").into()),
    };
    slips::misspelt(&request.parameters).map_or(Ok(()), Err)?;
    let wish = VoyageRequest::from_parameters(&request.parameters)?;
    let (atlas, settings) = (request.atlas.clone(), request.settings_with_feeds([false, true])?);
    let plan = move || Ok(write(&atlas.voyage(&wish, &settings)?));
    let mut response = request.respond(request.app.pool.large.run(plan).await?);
    let download = download.map(|it| (header::CONTENT_DISPOSITION, HeaderValue::from_static(it)));
    response.headers_mut().extend(download);
    Ok(response)
}
