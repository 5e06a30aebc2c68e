//! The style. The tiles say what to draw, so it only has to say in which order.
//!
//! Its expressions are those that QGIS 3.22 converts too: `get`, `has`, `match` with lists as
//! labels, and a `{field}` as an icon's name.

use senc_preslib::internal::{LibraryInternals, Rgb};
use senc_renderer::internal::{RendererInternals, SettingsInternals};
use senc_renderer::{Renderer, Settings};
use serde_json::{Value, json};

use super::Font;

const SOURCE: &str = "chart";
const HIGHEST_PRIORITY: u8 = 9;
const ANCHORS: [&str; 9] = [
    "top-left",
    "top",
    "top-right",
    "left",
    "center",
    "right",
    "bottom-left",
    "bottom",
    "bottom-right",
];

/// Where a client finds what a style needs.
#[expect(clippy::exhaustive_structs, reason = "the style specification has these three")]
pub struct Addresses {
    /// A vector source, whose tiles are portrayed for 512 pixels.
    pub source: Value,
    /// The sprite sheet's URL, without `@2x` and extension.
    pub sprite: String,
    /// The glyphs' URL, with `{fontstack}` and `{range}`.
    pub glyphs: String,
}

impl Addresses {
    /// Points a style at them.
    pub fn apply(self, style: &mut Value) {
        style["sources"] = json!({ SOURCE: self.source });
        style["sprite"] = self.sprite.into();
        style["glyphs"] = self.glyphs.into();
    }
}

/// A style that draws vector tiles as the painter draws raster tiles.
pub fn style(renderer: &Renderer, settings: &Settings, addresses: Addresses) -> Value {
    let choices = Choices::new(renderer, settings);
    let shapes = (0..=HIGHEST_PRIORITY).flat_map(|priority| shape_layers(priority, &choices));
    let halo = renderer.halo(settings);
    let labels = Font::ALL.into_iter().flat_map(|font| {
        let level = ANCHORS.map(|anchor| label_layer(anchor, font, halo, &choices));
        level.into_iter().chain([turned_label_layer(font, halo, &choices)])
    });
    let background = renderer.background_of_style(settings).map(|colour| {
        json!({ "id": "background", "type": "background", "paint": { "background-color": colour.to_string() } })
    });
    let name = format!("{}-{}", settings.palette().name(), settings.category().name());
    let mut style = json!({ "version": 8, "name": name });
    addresses.apply(&mut style);
    style["layers"] = background.into_iter().chain(shapes).chain(labels).collect();
    style
}

/// `match` expressions in place of a plain `["get", …]`, for QGIS. QGIS must know each pattern in
/// advance, fills nothing without a default colour, and takes a length in a field for millimetres.
struct Choices {
    fill: Value,
    pattern: Value,
    width: Value,
    size: Value,
}

impl Choices {
    fn new(renderer: &Renderer, settings: &Settings) -> Self {
        let (library, patterns) = (renderer.library(), renderer.pattern_sprites());
        let fills = library.rules().colours().map(|colour| {
            [
                json!(library.rules().token(colour)),
                json!(library.rules().rgb(colour, settings.colouring()).to_string()),
            ]
        });
        let size = |points| (settings.label_size(points) * 100.0).round() / 100.0;
        Self {
            fill: choice("token", fills, json!("#000000")),
            pattern: choice(
                "symbol",
                patterns.iter().map(|it| [json!(it), json!(it)]),
                json!(patterns.first().map_or("", String::as_str)),
            ),
            width: choice(
                "width",
                (1..=9).map(|it| [json!(it), json!(it)]),
                json!(["get", "width"]),
            ),
            size: choice(
                "points",
                (9..=20).map(|it| [json!(it), json!(size(it))]),
                json!(["get", "size"]),
            ),
        }
    }
}

fn choice(field: &str, cases: impl Iterator<Item = [Value; 2]>, otherwise: Value) -> Value {
    let cases: Vec<Value> = cases.flat_map(|[label, value]| [json!([label]), value]).collect();
    if cases.is_empty() {
        return otherwise;
    }
    [json!("match"), json!(["get", field])].into_iter().chain(cases).chain([otherwise]).collect()
}

fn shape_layers(priority: u8, choices: &Choices) -> [Value; 6] {
    let own = json!(["==", ["get", "priority"], priority]);
    let name = |kind| format!("{kind}-{priority}");
    let symbols = |kind, filters: &[Value], alignment| {
        let filter = [json!("all"), own.clone()].into_iter().chain(filters.to_vec()).collect();
        let mut symbols = layer(name(kind), "symbol", "symbols", filter);
        symbols["layout"] = json!({
            "icon-image": "{symbol}",
            "icon-size": ["/", ["coalesce", ["get", "percent"], 100], 100],
            "icon-rotation-alignment": alignment,
            "icon-allow-overlap": true,
            "icon-ignore-placement": true,
            "symbol-z-order": "source",
        });
        symbols
    };
    // Without anti-aliasing no seam shows between two areas.
    let mut areas = layer(name("areas"), "fill", "areas", own.clone());
    areas["paint"] = json!({
        "fill-color": choices.fill,
        "fill-opacity": ["match", ["get", "transparency"], [1], 0.75, [2], 0.5, [3], 0.25, 1],
        "fill-antialias": false,
    });
    let mut patterned = layer(name("patterns"), "fill", "patterns", own.clone());
    patterned["paint"] = json!({ "fill-pattern": choices.pattern, "fill-antialias": false });
    let mut lines = layer(name("lines"), "line", "lines", own.clone());
    lines["layout"] = json!({ "line-cap": "round", "line-join": "round" });
    lines["paint"] = json!({ "line-color": ["get", "color"], "line-width": choices.width });
    // Symbols with a rotation turn with the map, and the others stay upright.
    let beneath = symbols("lower-symbols", &[json!(["has", "beneath"])], "viewport");
    let mut turned = symbols("turned-symbols", &[json!(["has", "rotation"])], "map");
    turned["layout"]["icon-rotate"] = json!(["get", "rotation"]);
    let neither = ["beneath", "rotation"].map(|field| json!(["!", ["has", field]]));
    let upright = symbols("symbols", &neither, "viewport");
    [areas, patterned, lines, beneath, turned, upright]
}

/// QGIS takes neither the anchor nor the font from a feature, hence a layer for each.
fn label_layer(anchor: &str, font: Font, halo: Option<Rgb>, choices: &Choices) -> Value {
    let (weight, ending) = match font {
        Font::Regular => (400, ""),
        Font::Bold => (700, "-bold"),
    };
    let filter = json!([
        "all",
        ["==", ["get", "anchor"], anchor],
        ["==", ["get", "weight"], weight],
        ["!", ["has", "rotation"]]
    ]);
    let mut labels = layer(format!("labels-{anchor}{ending}"), "symbol", "labels", filter);
    let side = ["left", "right"].into_iter().find(|side| anchor.ends_with(side));
    // The tiles hold only labels that have room, already broken into lines, so the client must
    // neither wrap nor hide any.
    labels["layout"] = json!({
        "text-field": ["get", "text"],
        "text-font": [font.name()],
        "text-size": choices.size,
        "text-anchor": anchor,
        "text-justify": side.unwrap_or("center"),
        "text-line-height": 1.1,
        "text-max-width": 100,
        "text-allow-overlap": true,
        "text-ignore-placement": true,
    });
    labels["paint"] = json!({ "text-color": ["get", "color"] });
    if let Some(Rgb([red, green, blue])) = halo {
        labels["paint"]["text-halo-color"] = format!("rgba({red},{green},{blue},0.88)").into();
        labels["paint"]["text-halo-width"] = 1.75.into();
    }
    labels
}

/// Names that follow the water, and so turn with the map.
fn turned_label_layer(font: Font, halo: Option<Rgb>, choices: &Choices) -> Value {
    let mut labels = label_layer("center", font, halo, choices);
    labels["id"] = if font == Font::Bold { "labels-turned-bold" } else { "labels-turned" }.into();
    labels["filter"][3] = json!(["has", "rotation"]);
    labels["layout"]["text-rotate"] = json!(["get", "rotation"]);
    labels["layout"]["text-rotation-alignment"] = "map".into();
    labels
}

fn layer(id: String, kind: &str, source_layer: &str, filter: Value) -> Value {
    json!({ "id": id, "type": kind, "source": SOURCE, "source-layer": source_layer, "filter": filter })
}
