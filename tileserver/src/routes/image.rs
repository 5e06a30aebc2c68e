//! `/image.{png,webp,jpg}`: one picture of any place and size.

use axum::response::Response;
use senc_renderer::{ImageFormat, Invalid};

use crate::answer::Answer;
use crate::problem::Problem;
use crate::request::ChartRequest;

pub(super) async fn image(mut request: ChartRequest) -> Result<Response, Problem> {
    request.resolve_waterway().await?;
    let extension = request.segment("extension");
    let format = ImageFormat::from_extension(extension)
        .ok_or_else(|| Invalid::new("format", extension, "png, webp or jpg"))?;
    let (view, settings, atlas) =
        (request.parameters.view()?, request.settings()?, request.atlas.clone());
    let draw = move || {
        Ok(Answer::new(format.media_type(), atlas.paint(&view, &settings)?.encode(format)?))
    };
    Ok(request.respond_drawn(request.app.pool.large.run(draw).await?))
}
