//! `export`: a picture of a box, or a link to it.

use axum::response::Response;
use senc_renderer::internal::{Crs, ParametersInternals, box_of_shape, exact_view};
use senc_renderer::{Invalid, Parameters, View};
use serde_json::json;

use super::display::{self, Layers};
use super::{geometry, given};
use crate::answer::Answer;
use crate::problem::Problem;
use crate::request::ChartRequest;
use crate::routes::ogc::wms;

const USUAL_SIZE: [f64; 2] = [400.0; 2];

pub(super) async fn export(mut request: ChartRequest, path: &str) -> Result<Response, Problem> {
    let asked = request.parameters.clone();
    let (view, extent, crs) = view(&asked)?;
    let format = given(&asked, "format").unwrap_or("png");
    match format.to_ascii_lowercase().as_str() {
        "png" | "png8" | "png24" | "png32" => request.parameters.set("format", "png"),
        "jpg" | "jpeg" => request.parameters.set("format", "jpg"),
        _ => return Err(Invalid::new("format", format, "png, png8, png24, png32 or jpg").into()),
    }
    let layers = Layers::read("layers", given(&asked, "layers").unwrap_or_default())?;
    let settings = display::settings(&mut request, layers)?;
    match given(&asked, "f").unwrap_or("image") {
        "image" => wms::draw(&request, view, vec![settings]).await,
        "json" | "pjson" => {
            let mut query = form_urlencoded::Serializer::new(String::new());
            query.extend_pairs(asked.iter().filter(|it| it.0 != "f")).append_pair("f", "image");
            let endpoint = request.endpoint(path);
            let href =
                format!("{}?{}", endpoint.split('?').next().unwrap_or_default(), query.finish());
            let ([width, height], extent) = (view.size(), geometry::envelope(extent, crs));
            // Esri's scale is that at the equator, for 96 dots an inch.
            let scale = senc_model::scale_at_zoom(view.zoom(), 0.0) * 0.28 * 96.0 / 25.4;
            let link = json!({ "href": href, "width": width, "height": height, "extent": extent, "scale": scale });
            Ok(request.respond(Answer::json(&link)))
        }
        other => Err(Invalid::new("f", other, "image or json").into()),
    }
}

/// With its box, which is grown to the shape of the picture, and the system of that.
fn view(parameters: &Parameters) -> Result<(View, [f64; 4], Crs), Invalid> {
    if let Some(degrees) = given(parameters, "rotation").filter(|it| it.parse() != Ok(0.0)) {
        return Err(Invalid::new("rotation", degrees, "only 0"));
    }
    let system = |name| Ok(geometry::system(parameters, name)?.unwrap_or(Crs::web_mercator()));
    let (crs, (bbox, own)) =
        (system("imagesr")?, geometry::extent(parameters, "bbox", system("bboxsr")?)?);
    let size = parameters.numbers("size", "WIDTH,HEIGHT in pixels")?.unwrap_or(USUAL_SIZE);
    let size = size.map(|side| side.round() as u32);
    let extent = box_of_shape(crs.box_of(own, bbox), size.map(|side| side.max(1)));
    Ok((exact_view(crs, extent, size, wms::ratio(parameters)?)?, extent, crs))
}
