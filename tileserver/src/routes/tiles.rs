//! `/tiles/{palette}/{category}/{z}/{x}/{y}.{png,webp,mvt}` and `/data/{z}/{x}/{y}.mvt`

use std::sync::Arc;

use axum::response::Response;
use senc_preslib::internal::LibraryInternals;
use senc_renderer::internal::AtlasInternals;
use senc_renderer::{Atlas, ImageFormat, Invalid, Settings, Tile, TileSize, View};
use senc_store::internal::SnapshotInternals;

use crate::answer::Answer;
use crate::app::TileKey;
use crate::problem::Problem;
use crate::request::ChartRequest;

const MVT: &str = "application/vnd.mapbox-vector-tile";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TileFormat {
    /// With its pixel ratio.
    Raster(ImageFormat, u8),
    Vector(TileSize),
    /// Features without portrayal.
    Data(TileSize),
}

impl TileFormat {
    pub(crate) const VECTOR_EXTENSION: &str = "mvt";

    pub(crate) fn new(extension: &str, ratio: u8) -> Result<Self, Invalid> {
        match extension {
            "png" => Ok(Self::Raster(ImageFormat::Png, ratio)),
            "webp" => Ok(Self::Raster(ImageFormat::Webp, ratio)),
            Self::VECTOR_EXTENSION => Ok(Self::Vector(TileSize::default())),
            _ => Err(Invalid::new("format", extension, "png, webp or mvt")),
        }
    }

    /// Only vector tiles come in two sizes.
    pub(crate) fn sized(self, size: TileSize) -> Self {
        if let Self::Vector(_) = self { Self::Vector(size) } else { self }
    }

    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Raster(ImageFormat::Webp, _) => "webp",
            Self::Raster(..) => "png",
            Self::Vector(_) | Self::Data(_) => Self::VECTOR_EXTENSION,
        }
    }
}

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

/// Answers with a tile from the cache, or with the one drawing that all who ask for it wait for.
pub(super) async fn serve(
    request: &ChartRequest,
    tile: Tile,
    format: TileFormat,
    settings: Settings,
) -> Result<Response, Problem> {
    let (app, snapshot) = (&request.app, request.atlas.snapshot().id());
    let library = request.atlas.renderer().library().rules().fingerprint();
    let key = TileKey { snapshot, library, tile, format, settings: Arc::new(settings) };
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
