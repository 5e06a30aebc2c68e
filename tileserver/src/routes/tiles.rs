//! `/tiles/{palette}/{category}/{z}/{x}/{y}.{png,webp,mvt}` and `/data/{z}/{x}/{y}.mvt`

use std::sync::Arc;

use axum::response::Response;
use senc_preslib::internal::LibraryInternals;
use senc_renderer::internal::AtlasInternals;
use senc_renderer::{Atlas, Invalid, Settings, Tile, TileSize, View};
use senc_store::internal::SnapshotInternals;

use crate::answer::Answer;
use crate::app::{App, TileKey};
use crate::problem::Problem;
use crate::request::ChartRequest;
use crate::tileset::TileFormat;

const MVT: &str = "application/vnd.mapbox-vector-tile";

pub(super) fn tile_size(request: &ChartRequest) -> Result<TileSize, Invalid> {
    request.parameters.get("tile_size").map_or(Ok(TileSize::default()), str::parse)
}

pub(super) async fn tile(request: ChartRequest) -> Result<Response, Problem> {
    let (tile, format) = address(&request)?;
    serve(&request, tile, format, request.settings()?).await
}

pub(super) async fn data(request: ChartRequest) -> Result<Response, Problem> {
    let extension = request.file().1;
    if extension != TileFormat::VECTOR_EXTENSION {
        return Err(Invalid::new("format", extension, TileFormat::VECTOR_EXTENSION).into());
    }
    let format = TileFormat::Data(tile_size(&request)?);
    serve(&request, address(&request)?.0, format, request.settings()?).await
}

fn address(request: &ChartRequest) -> Result<(Tile, TileFormat), Invalid> {
    let (stem, extension) = request.file();
    let (y, ratio) = match stem.split_once('@') {
        None => (stem, 1),
        Some((y, "1x")) => (y, 1),
        Some((y, "2x")) => (y, 2),
        Some((y, "3x")) => (y, 3),
        Some((_, other)) => return Err(Invalid::new("ratio", other, "@2x or @3x")),
    };
    let number = |name, text: &str| {
        text.parse().map_err(|_| Invalid::new(name, text, "a whole number from 0"))
    };
    let (z, x) = (number("z", request.segment("z"))?, number("x", request.segment("x"))?);
    let tile = Tile::new(z, x, number("y", y)?)?;
    Ok((tile, TileFormat::new(extension, ratio)?.sized(tile_size(request)?)))
}

/// Answers with a tile from the cache, or draws it. Requests for one tile share one drawing.
pub(super) async fn serve(
    request: &ChartRequest,
    tile: Tile,
    format: TileFormat,
    settings: Settings,
) -> Result<Response, Problem> {
    let (app, snapshot) = (&request.app, request.atlas.snapshot().id());
    let library = request.atlas.renderer().library().rules().fingerprint();
    let key = TileKey { snapshot, library, tile, format, settings: Arc::new(settings) };
    if let Some(answer) = app.tiles.get(&key) {
        app.metrics.tile_hits.inc();
        return Ok(request.respond_drawn(answer));
    }
    app.metrics.tile_misses.inc();
    let drawing = draw_in_turn(app.clone(), request.atlas.clone(), key.clone());
    // Boxed, so that the future of a cached tile stays small.
    Ok(request.respond_drawn(Box::pin(app.tiles.get_or_compute(key, drawing)).await?))
}

async fn draw_in_turn(app: Arc<App>, atlas: Arc<Atlas>, key: TileKey) -> Result<Answer, Problem> {
    let settings = key.settings.clone();
    let answer = app.lane_for(&settings).run(move || draw(&atlas, &key)).await?;
    app.remember(&settings);
    Ok(answer)
}

fn draw(atlas: &Atlas, key: &TileKey) -> Result<Answer, Problem> {
    let levels = atlas.level_status(&View::tile(key.tile, 1), &key.settings)?;
    let answer = match key.format {
        TileFormat::Raster(format, ratio) => {
            let picture = atlas.paint(&View::tile(key.tile, ratio), &key.settings)?;
            Answer::new(format.media_type(), picture.encode(format)?)
        }
        TileFormat::Vector(size) => {
            Answer::compressed(MVT, &atlas.vector_tile(key.tile, size, &key.settings)?)
        }
        TileFormat::Data(size) => {
            Answer::compressed(MVT, &atlas.data_tile(key.tile, size, &key.settings)?)
        }
    };
    Ok(answer.with_levels(levels))
}
