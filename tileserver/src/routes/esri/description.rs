//! What the service says of itself.

use senc_renderer::internal::Crs;
use serde_json::{Value, json};

use super::display::{self, LAYERS, Layers};
use super::geometry;
use crate::request::ChartRequest;
use crate::routes::ogc::{self, ABSTRACT};

pub(super) fn service(request: &ChartRequest) -> Value {
    let crs = Crs::web_mercator();
    let extent = geometry::envelope(crs.box_around(&ogc::extent(request)), crs);
    json!({
        "currentVersion": 10.9,
        "serviceDescription": ABSTRACT,
        "mapName": "Maritime Chart Service",
        "description": "",
        "copyrightText": "",
        "layers": layers(),
        "tables": [],
        "spatialReference": geometry::reference(crs),
        "singleFusedMapCache": false,
        "initialExtent": extent,
        "fullExtent": extent,
        "units": "esriMeters",
        "supportedImageFormatTypes": "PNG32,PNG24,PNG8,PNG,JPG",
        "capabilities": "Map,Query",
        "maxImageWidth": 4096,
        "maxImageHeight": 4096,
        "documentInfo": { "title": "Maritime Chart Service", "author": "senc", "comments": "Not for navigation." },
    })
}

pub(super) fn layers() -> Vec<Value> {
    let layer = |(id, name): (usize, &&str)| {
        json!({
            "id": id,
            "name": name,
            "type": "Feature Layer",
            "defaultVisibility": Layers::USUAL.has(id),
            "parentLayerId": -1,
            "subLayerIds": null,
            "minScale": 0,
            "maxScale": 0,
        })
    };
    LAYERS.iter().enumerate().map(layer).collect()
}

/// What Esri's viewer fills its panel of settings from.
pub(super) fn parameters() -> Value {
    let visible = (0..LAYERS.len()).filter(|it| Layers::USUAL.has(*it)).map(|it| it.to_string());
    json!({
        "DisplayParameters": display::usual_document(),
        "ServerParameters": { "defaultVisibility": Vec::from_iter(visible).join(","), "framesOn": false },
    })
}
