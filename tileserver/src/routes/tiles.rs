//! `/tiles/{palette}/{category}/{z}/{x}/{y}.{png,webp,mvt}`

use std::sync::Arc;

use axum::response::Response;
use senc_renderer::{Atlas, ImageFormat, Invalid, Settings, Tile, View};

use crate::answer::Answer;
use crate::app::TileKey;
use crate::problem::Problem;
use crate::request::ChartRequest;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum TileFormat {
    /// With its pixel ratio.
    Raster(ImageFormat, u8),
    Vector,
}

impl TileFormat {
    pub(crate) fn new(extension: &str, ratio: u8) -> Result<Self, Invalid> {
        match extension {
            "png" => Ok(Self::Raster(ImageFormat::Png, ratio)),
            "webp" => Ok(Self::Raster(ImageFormat::Webp, ratio)),
            "mvt" => Ok(Self::Vector),
            _ => Err(Invalid::new("format", extension, "png, webp or mvt")),
        }
    }
}

pub(super) async fn tile(request: ChartRequest) -> Result<Response, Problem> {
    let (stem, extension) = request.file();
    let (y, ratio) = match stem.split_once('@') {
        None => (stem, 1),
        Some((y, "1x")) => (y, 1),
        Some((y, "2x")) => (y, 2),
        Some((y, "3x")) => (y, 3),
        Some((_, other)) => return Err(Invalid::new("ratio", other, "@2x or @3x").into()),
    };
    let number = |name, text: &str| {
        text.parse().map_err(|_| Invalid::new(name, text, "a whole number from 0"))
    };
    let (z, x) = (number("z", request.segment("z"))?, number("x", request.segment("x"))?);
    let tile = Tile::new(z, x, number("y", y)?)?;
    serve(&request, tile, TileFormat::new(extension, ratio)?, request.settings()?).await
}

/// Answers with a tile from the cache, or with the one drawing that all who ask for it wait for.
pub(super) async fn serve(
    request: &ChartRequest,
    tile: Tile,
    format: TileFormat,
    settings: Settings,
) -> Result<Response, Problem> {
    let (app, version) = (&request.app, request.atlas.snapshot().version());
    let library = request.atlas.renderer().library().fingerprint();
    let key = TileKey { version, library, tile, format, settings: Arc::new(settings) };
    if let Some(answer) = app.tiles.get(&key).await {
        app.metrics.tile_hits.add(1);
        return Ok(request.respond_drawn(answer));
    }
    app.metrics.tile_misses.add(1);
    let drawing = async {
        let (atlas, job) = (request.atlas.clone(), key.clone());
        let answer = app.lane_for(&key.settings).run(move || draw(&atlas, &job)).await?;
        app.remember(&key.settings);
        Ok::<_, Problem>(answer)
    };
    // Boxed, so that the future of a cached tile stays small.
    let answer = Box::pin(app.tiles.try_get_with_by_ref(&key, drawing)).await;
    Ok(request.respond_drawn(answer.map_err(Arc::unwrap_or_clone)?))
}

fn draw(atlas: &Atlas, key: &TileKey) -> Result<Answer, Problem> {
    Ok(match key.format {
        TileFormat::Raster(format, ratio) => {
            let picture = atlas.paint(&View::tile(key.tile, ratio), &key.settings)?;
            Answer::new(format.media_type(), picture.encode(format)?)
        }
        TileFormat::Vector => Answer::compressed(
            "application/vnd.mapbox-vector-tile",
            &atlas.vector_tile(key.tile, &key.settings)?,
        ),
    })
}
