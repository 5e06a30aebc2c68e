//! `/image.{png,webp,jpg}`: one picture of any place and size, with any posted GeoJSON on top.

use axum::body::Bytes;
use axum::response::Response;
use senc_renderer::internal::{AtlasInternals, Figure, ParametersInternals};
use senc_renderer::{ImageFormat, Invalid};

use crate::answer::Answer;
use crate::problem::Problem;
use crate::request::ChartRequest;

pub(super) async fn image(mut request: ChartRequest, geojson: Bytes) -> Result<Response, Problem> {
    request.resolve_waterway().await?;
    let extension = request.segment("extension");
    let format = ImageFormat::from_extension(extension)
        .ok_or_else(|| Invalid::new("format", extension, "png, webp or jpg"))?;
    let (settings, atlas) = (request.settings()?, request.atlas.clone());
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
