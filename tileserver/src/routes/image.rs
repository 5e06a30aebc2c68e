//! `/image.{png,webp,jpg}`: one picture of any place and size, with any posted GeoJSON on top.

use axum::body::Bytes;
use axum::response::Response;
use senc_renderer::internal::{AtlasInternals, Figure, ParametersInternals};
use senc_renderer::{ImageFormat, Invalid, Settings};

use crate::answer::Answer;
use crate::problem::Problem;
use crate::request::ChartRequest;

pub(super) async fn image(mut request: ChartRequest, geojson: Bytes) -> Result<Response, Problem> {
    request.resolve_waterway().await?;
    let extension = request.segment("extension");
    let format = ImageFormat::from_extension(extension)
        .ok_or_else(|| Invalid::new("format", extension, "png, webp or jpg"))?;
    let (settings, atlas) = (settings(&mut request).await?, request.atlas.clone());
    // A fault in the query is told at once; reading GeoJSON is work, and waits its turn.
    let parameters = request.parameters.clone();
    let plain = geojson.is_empty().then(|| Figure::new(&parameters, &[])).transpose()?;
    let size = (atlas.renderer().clone(), parameters.pixels().unwrap_or(0));
    let draw = move || {
        let figure = plain.map_or_else(|| Figure::new(&parameters, &geojson), Ok)?;
        let levels = atlas.level_status(figure.view(), &settings)?;
        let picture = atlas.paint_figure(&figure, &settings)?;
        Ok(Answer::new(format.media_type(), picture.encode(format)?).with_levels(levels))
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
