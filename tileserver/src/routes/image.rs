//! `/image.{png,webp,jpg,pdf}`: one picture of any place and size, with any posted GeoJSON on top.

use axum::body::Bytes;
use axum::response::Response;
use senc_renderer::internal::{AtlasInternals, Format, ParametersInternals, Print};
use senc_renderer::{Invalid, Settings};

use crate::answer::Answer;
use crate::problem::Problem;
use crate::request::ChartRequest;

pub(super) async fn image(mut request: ChartRequest, geojson: Bytes) -> Result<Response, Problem> {
    let extension = request.segment("extension").to_owned();
    let format = Format::read(&extension, &mut request.parameters);
    let format =
        format.ok_or_else(|| Invalid::new("format", extension, "png, webp, jpg or pdf"))?;
    request.resolve_waterway().await?;
    let (settings, atlas) = (settings(&mut request).await?, request.atlas.clone());
    // A fault in the query is told at once; reading GeoJSON is work, and waits its turn.
    let parameters = request.parameters.clone();
    let plain = geojson.is_empty().then(|| Print::new(&parameters, &[], format)).transpose()?;
    let size = (atlas.renderer().clone(), parameters.pixels().unwrap_or(0));
    let draw = move || {
        let print = plain.map_or_else(|| Print::new(&parameters, &geojson, format), Ok)?;
        let (file, levels) = atlas.print(&print, &settings)?;
        Ok(Answer::new(format.media_type(), file).with_levels(levels))
    };
    Ok(request.respond_drawn(request.app.pool.large.paint(size, draw).await?))
}

/// With `notice`, it also works out the request's place.
async fn settings(request: &mut ChartRequest) -> Result<Settings, Problem> {
    if request.parameters.get("notice").is_none() {
        return request.settings();
    }
    let (atlas, mut parameters) = (request.atlas.clone(), request.parameters.clone());
    let mut settings = request.settings_with_feeds([false, true])?;
    let feature = move || {
        Ok(atlas.feature_notice(&mut parameters, &mut settings).map(|()| (parameters, settings))?)
    };
    let (parameters, settings) = request.app.pool.large.run(feature).await?;
    request.parameters = parameters;
    Ok(settings)
}
