//! `WMSServer`: the WMS with Esri's layers and its forms of feature info.

use axum::response::Response;
use senc_model::plane::Rect;
use senc_renderer::Invalid;
use senc_renderer::internal::AtlasInternals;

use super::display::{self, LAYERS, Layers};
use super::results::{self, Keys, Results};
use crate::answer::Answer;
use crate::problem::Problem;
use crate::request::ChartRequest;
use crate::routes::ogc::feature_info;
use crate::routes::ogc::wms::{self, Version};
use crate::routes::ogc::wms_capabilities::{self, Offer};

const INFO_FORMATS: [&str; 3] = ["text/html", "text/xml", "application/json"];
/// In pixels, around the one that is asked about.
const REACH: f64 = 8.0;

pub(super) async fn service(mut request: ChartRequest, path: &str) -> Result<Response, Problem> {
    let (version, operation) =
        (Version::negotiate(&request.parameters), request.segment("request"));
    match operation.to_ascii_lowercase().as_str() {
        "getcapabilities" | "" => {
            let offer = Offer {
                path,
                layers: LAYERS
                    .iter()
                    .enumerate()
                    .map(|(id, title)| (id.to_string(), (*title).into()))
                    .collect(),
                most_layers: LAYERS.len(),
                styles: &[],
                info_formats: &INFO_FORMATS,
                aliases: &["EPSG:102100", "EPSG:102113"],
            };
            Ok(request.respond(wms_capabilities::answer(&request, version, &offer)))
        }
        "getmap" => {
            // Some clients send both LAYERS=0,1,2 and layers=show:2, and mean the second.
            let lists = request.parameters.iter().filter(|it| it.0 == "layers").map(|it| it.1);
            let layers = Layers::read(
                "layers",
                lists.max_by_key(|it| it.contains(':')).unwrap_or_default(),
            )?;
            let (view, settings) = (
                wms::view(&request.parameters, version)?,
                display::settings(&mut request, layers)?,
            );
            wms::draw(&request, view, vec![settings]).await
        }
        "getfeatureinfo" => info(request, version).await,
        _ => {
            Err(Invalid::new("request", operation, "GetCapabilities, GetMap or GetFeatureInfo")
                .into())
        }
    }
}

async fn info(mut request: ChartRequest, version: Version) -> Result<Response, Problem> {
    let view = wms::view(&request.parameters, version)?;
    let (pixel, limit) =
        wms::dialect(&request.parameters, version).question(&request.parameters, &view)?;
    let asked = request.parameters.get("info_format").unwrap_or(INFO_FORMATS[0]);
    let format = INFO_FORMATS.into_iter().find(|it| it.eq_ignore_ascii_case(asked));
    let format =
        format.ok_or_else(|| Invalid::new("info_format", asked, INFO_FORMATS.join(", ")))?;
    let layers = Layers::read("query_layers", request.segment("query_layers"))?;
    let (settings, atlas) = (display::settings(&mut request, layers)?, request.atlas.clone());
    let describe = move || {
        let mut records = Vec::new();
        atlas.records_within((&view, Rect::at(pixel).grown(REACH)), &settings, |it| {
            records.push(it);
            records.len() < limit
        })?;
        Ok(match format {
            "text/xml" => Answer::new(format, results::xml(&records)),
            "text/html" => Answer::new(
                "text/html; charset=utf-8",
                feature_info::page(&results::as_a_pick(&records)),
            ),
            _ => {
                let mut results = Results::new(None);
                records.iter().for_each(|it| _ = results.add(it, Keys::Acronyms));
                Answer::json(&results.into_json())
            }
        })
    };
    Ok(feature_info::without_scripts(request.respond(request.app.pool.tiles.run(describe).await?)))
}
