//! `/wmts`: the Web Map Tile Service 1.0, by query and by path. Its tiles are those of `/tiles`.

use axum::response::Response;
use senc_renderer::{ImageFormat, Invalid, Parameters, Settings, Tile, View};

use super::feature_info::{self, Dialect};
use super::{
    Layer, check_service, image_format, in_lower_case, required, whole_number, wmts_capabilities,
};
use crate::problem::Problem;
use crate::request::ChartRequest;
use crate::routes::tiles;
use crate::tileset::TileFormat;

pub(super) const FORMATS: [ImageFormat; 2] = [ImageFormat::Png, ImageFormat::Webp];
/// The name of each tile matrix set, and its pixel ratio.
pub(super) const MATRIX_SETS: [(&str, u8); 2] = [("WebMercatorQuad", 1), ("WebMercatorQuadx2", 2)];

pub(crate) async fn by_query(mut request: ChartRequest) -> Result<Response, Problem> {
    request.parameters = in_lower_case(&request.parameters);
    check_service(&request.parameters, "WMTS")?;
    let operation = request.segment("request");
    match operation.to_ascii_lowercase().as_str() {
        "getcapabilities" => capabilities(request).await,
        "gettile" => tile(&request).await,
        "getfeatureinfo" => info(&request).await,
        _ => {
            Err(Invalid::new("request", operation, "GetCapabilities, GetTile or GetFeatureInfo")
                .into())
        }
    }
}

pub(crate) async fn capabilities(request: ChartRequest) -> Result<Response, Problem> {
    required(&request.parameters, "acceptversions", "1.0.0", |list| {
        (list.is_empty() || list.split(',').any(|version| version == "1.0.0")).then_some(())
    })?;
    Ok(request.respond(wmts_capabilities::answer(&request)))
}

/// The segments of the path have the names of the query's parameters.
pub(crate) async fn tile_by_path(mut request: ChartRequest) -> Result<Response, Problem> {
    split_extension(&mut request.parameters, "tilecol", "format");
    tile(&request).await
}

pub(crate) async fn info_by_path(mut request: ChartRequest) -> Result<Response, Problem> {
    split_extension(&mut request.parameters, "i", "infoformat");
    info(&request).await
}

fn split_extension(parameters: &mut Parameters, last: &str, format: &str) {
    let segment = parameters.get(last).unwrap_or_default().to_owned();
    let (stem, extension) = segment.rsplit_once('.').unwrap_or((&segment, ""));
    parameters.set(last, stem);
    parameters.set(format, extension);
}

async fn tile(request: &ChartRequest) -> Result<Response, Problem> {
    let (tile, ratio) = address(&request.parameters)?;
    let format = TileFormat::Raster(image_format(&request.parameters, &FORMATS)?, ratio);
    tiles::serve(request, tile, format, settings(request)?).await
}

async fn info(request: &ChartRequest) -> Result<Response, Problem> {
    const DIALECT: Dialect = Dialect { format: "infoformat", pixel: ["i", "j"], count: 10 };
    let (tile, ratio) = address(&request.parameters)?;
    feature_info::answer(request, &DIALECT, View::tile(tile, ratio), settings(request)?).await
}

fn settings(request: &ChartRequest) -> Result<Settings, Problem> {
    Layer::find("layer", request.segment("layer"))?.settings(request, request.segment("style"))
}

/// The tile and its pixel ratio.
fn address(parameters: &Parameters) -> Result<(Tile, u8), Invalid> {
    let accepts = "WebMercatorQuad or WebMercatorQuadx2";
    let (_, ratio) = required(parameters, "tilematrixset", accepts, |name| {
        MATRIX_SETS.into_iter().find(|(known, _)| *known == name)
    })?;
    let names = [("z", "tilematrix"), ("x", "tilecol"), ("y", "tilerow")];
    let [z, x, y] = names.map(|(_, name)| whole_number(parameters, name));
    let tile = Tile::new(z?, x?, y?).map_err(|invalid| {
        let renamed = names.iter().find(|(ours, _)| *ours == invalid.parameter);
        Invalid::new(renamed.map_or("tilematrix", |(_, name)| name), invalid.value, invalid.accepts)
    })?;
    Ok((tile, ratio))
}
