//! `/tiles/{palette}/{category}.json`: TileJSON 3.

use axum::response::Response;
use senc_renderer::{MAX_ZOOM, VECTOR_LAYERS};
use serde_json::{Map, Value, json};

use super::TileFormat;
use crate::answer::Answer;
use crate::problem::Problem;
use crate::request::ChartRequest;

pub(super) async fn describe(mut request: ChartRequest) -> Result<Response, Problem> {
    let (category, "json") = request.file() else {
        return Err(Problem::not_found("TileJSON is at /tiles/{palette}/{category}.json"));
    };
    let category = category.to_owned();
    request.parameters.set("category", category);
    let settings = request.settings()?;
    let extension = request.parameters.get("format").unwrap_or("png");
    let (palette, category) = (settings.palette().name(), settings.category().name());
    let path = format!("/tiles/{palette}/{category}/{{z}}/{{x}}/{{y}}.{extension}");
    let mut document = json!({
        "tilejson": "3.0.0",
        "name": format!("{palette}-{category}"),
        "attribution": "Not for navigation",
        "scheme": "xyz",
        "tiles": [request.pinned_url(&path, &settings)],
        "minzoom": 0,
        "maxzoom": MAX_ZOOM,
    });
    if let Some(bounds) = request.atlas.bounds() {
        // TileJSON has no way to say that bounds cross 180°.
        let [west, east] =
            if bounds.east > 180.0 { [-180.0, 180.0] } else { [bounds.west, bounds.east] };
        document["bounds"] = json!([west, bounds.south, east, bounds.north]);
        let [lon, lat] = bounds.centre();
        let zoom = (360.0 / (bounds.east - bounds.west).max(bounds.north - bounds.south))
            .log2()
            .clamp(0.0, 16.0);
        document["center"] = json!([if lon > 180.0 { lon - 360.0 } else { lon }, lat, zoom as u8]);
    }
    if TileFormat::new(extension, 1)? == TileFormat::Vector {
        document["vector_layers"] = VECTOR_LAYERS.iter().map(describe_layer).collect();
    }
    Ok(request.respond(Answer::json(&document)))
}

fn describe_layer(layer: &senc_renderer::VectorLayer) -> Value {
    let fields: Map<_, _> =
        layer.fields().map(|(name, kind)| (name.to_owned(), kind.into())).collect();
    json!({ "id": layer.name, "fields": fields })
}
