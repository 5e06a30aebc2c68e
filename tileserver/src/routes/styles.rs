//! `/styles`, `/sprites` and `/glyphs`: a MapLibre style and what it loads.

use std::sync::Arc;

use axum::response::Response;
use moka::future::Cache;
use senc_renderer::internal::{RendererInternals, SettingsInternals};
use senc_renderer::{ImageFormat, Invalid, MAX_ZOOM, TileSize};
use senc_styles::maplibre::{self, Addresses, FONTS, GLYPHS_PER_RANGE};
use serde_json::json;

use super::{TileFormat, tilejson};
use crate::answer::Answer;
use crate::problem::Problem;
use crate::request::ChartRequest;

pub(super) async fn style(mut request: ChartRequest) -> Result<Response, Problem> {
    let settings =
        tilejson::settings(&mut request, "a style is at /styles/{palette}/{category}.json")?;
    let palette = settings.palette().name();
    let addresses = Addresses {
        source: json!({
            "type": "vector",
            "tiles": [tilejson::template(&request, &settings, TileFormat::Vector(TileSize::Large))],
            "maxzoom": MAX_ZOOM - 1,
            "attribution": tilejson::ATTRIBUTION,
        }),
        sprite: request.pinned_url(&format!("/sprites/{palette}/sprite"), &settings),
        glyphs: request.pinned_url("/glyphs/{fontstack}/{range}.pbf", &settings),
    };
    let mut style = maplibre::style(request.atlas.renderer(), &settings, addresses);
    if let Some((centre, zoom)) = tilejson::home(&request).await? {
        (style["center"], style["zoom"]) = (json!(centre), json!(zoom));
    }
    Ok(request.respond(Answer::compressed("application/json", style.to_string().as_bytes())))
}

pub(super) async fn sprite(request: ChartRequest) -> Result<Response, Problem> {
    let (ratio, picture) = match request.file() {
        (stem @ ("sprite" | "sprite@2x"), extension @ ("json" | "png")) => {
            (if stem == "sprite" { 1 } else { 2 }, extension == "png")
        }
        _ => {
            return Err(Problem::not_found(
                "sprites are sprite.json and sprite.png, also with @2x",
            ));
        }
    };
    let (renderer, settings) = (request.atlas.renderer().clone(), request.settings()?);
    let key = format!("{} {} {ratio}", settings.palette().name(), settings.symbol_scale());
    let draw = move || {
        let sheet = renderer.sprite_sheet(&settings, ratio)?;
        let index = maplibre::sprite_index(&sheet).to_string();
        Ok(vec![
            Answer::compressed("application/json", index.as_bytes()),
            Answer::new("image/png", sheet.picture.encode(ImageFormat::Png)?),
        ])
    };
    Ok(request.respond_drawn(cached(&request, key, draw).await?.swap_remove(picture.into())))
}

/// Of a stack of fonts, the first that we have answers.
pub(super) async fn glyphs(request: ChartRequest) -> Result<Response, Problem> {
    let stack = request.segment("fontstack");
    let font = stack.split(',').find_map(|name| FONTS.iter().position(|it| *it == name.trim()));
    let bold = font.ok_or_else(|| Invalid::new("fontstack", stack, FONTS.join(" or ")))? == 1;
    let file = request.segment("file");
    let first =
        file.split('-').next().and_then(|first| first.parse().ok()).filter(|first: &u32| {
            first.is_multiple_of(GLYPHS_PER_RANGE)
                && *first <= char::MAX.into()
                && file == format!("{first}-{}.pbf", first + GLYPHS_PER_RANGE - 1)
        });
    let first =
        first.ok_or_else(|| Invalid::new("range", file, "0-255.pbf, 256-511.pbf and so on"))?;
    let renderer = request.atlas.renderer().clone();
    let draw = move || {
        let range = maplibre::glyph_range(&renderer, bold, first);
        Ok(vec![Answer::compressed("application/x-protobuf", &range)])
    };
    Ok(request
        .respond_drawn(cached(&request, format!("{bold} {first}"), draw).await?.swap_remove(0)))
}

pub(crate) fn cache() -> Cache<String, Vec<Answer>> {
    const BYTES: u64 = 16 << 20;
    const BOOKKEEPING: usize = 512;
    let weigh = |_: &String, files: &Vec<Answer>| {
        u32::try_from(files.iter().map(|it| it.len() + BOOKKEEPING).sum::<usize>())
            .unwrap_or(u32::MAX)
    };
    Cache::builder().max_capacity(BYTES).weigher(weigh).build()
}

async fn cached(
    request: &ChartRequest,
    key: String,
    draw: impl FnOnce() -> Result<Vec<Answer>, Problem> + Send + 'static,
) -> Result<Vec<Answer>, Problem> {
    // The library can be reloaded while the server runs.
    let key = format!("{} {key}", request.atlas.renderer().fingerprint());
    let drawing = request.app.pool.large.run(draw);
    request.app.style_files.try_get_with(key, drawing).await.map_err(Arc::unwrap_or_clone)
}
