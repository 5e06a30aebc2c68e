//! `/styles`, `/sprites` and `/glyphs`: a MapLibre style and what it loads.

use axum::response::Response;
use senc_preslib::internal::LibraryInternals;
use senc_renderer::internal::{RendererInternals, SettingsInternals};
use senc_renderer::{ImageFormat, Invalid, MAX_ZOOM, TileSize};
use senc_styles::internal as maplibre;
use senc_styles::internal::{Addresses, Font, GLYPHS_PER_RANGE};
use serde_json::json;

use super::tilejson;
use crate::answer::Answer;
use crate::app::{GlyphKey, SpriteKey, Sprites};
use crate::problem::Problem;
use crate::request::ChartRequest;
use crate::tileset::{ATTRIBUTION, TileFormat};

pub(super) async fn style(mut request: ChartRequest) -> Result<Response, Problem> {
    let settings =
        tilejson::settings(&mut request, "a style is at /styles/{palette}/{category}.json")?;
    let palette = settings.palette().name();
    let addresses = Addresses {
        source: json!({
            "type": "vector",
            "tiles": [tilejson::template(&request, &settings, TileFormat::Vector(TileSize::Large))],
            "maxzoom": MAX_ZOOM - 1,
            "attribution": ATTRIBUTION,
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
    let (ratio, wants_picture) = match request.file() {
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
    let key = SpriteKey {
        library: renderer.library().rules().fingerprint(),
        colouring: settings.colouring(),
        symbol_scale_bits: settings.symbol_scale().to_bits(),
        ratio,
    };
    let draw = move || {
        let sheet = renderer.sprite_sheet(&settings, ratio)?;
        let index = maplibre::sprite_index(&sheet).to_string();
        Ok(Sprites {
            index: Answer::compressed("application/json", index.as_bytes()),
            picture: Answer::new("image/png", sheet.picture.encode(ImageFormat::Png)?),
        })
    };
    let app = request.app.clone();
    let drawing = async move { app.pool.large.run(draw).await };
    let Sprites { index, picture } = request.app.sprites.get_or_compute(key, drawing).await?;
    Ok(request.respond_drawn(if wants_picture { picture } else { index }))
}

/// A client may list several fonts. The first of them that senc has is used.
pub(super) async fn glyphs(request: ChartRequest) -> Result<Response, Problem> {
    let stack = request.segment("fontstack");
    let named = |name: &str| Font::ALL.into_iter().find(|font| font.name() == name.trim());
    let unknown = || Invalid::new("fontstack", stack, Font::ALL.map(Font::name).join(" or "));
    let font = stack.split(',').find_map(named).ok_or_else(unknown)?;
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
        let range = maplibre::glyph_range(&renderer, font, first);
        Ok(Answer::compressed("application/x-protobuf", &range))
    };
    let app = request.app.clone();
    let drawing = async move { app.pool.large.run(draw).await };
    let range = request.app.glyphs.get_or_compute(GlyphKey { font, first }, drawing).await?;
    Ok(request.respond_drawn(range))
}
