//! `/arcgis/rest/services/…`: the interface of Esri's Maritime Chart Service.

mod description;
mod display;
mod export;
mod geometry;
mod queries;
mod results;
mod wms;

use axum::body::Bytes;
use axum::http::{HeaderValue, StatusCode, header};
use axum::response::Response;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use senc_renderer::{Invalid, Parameters};
use serde_json::json;

use super::ogc;
use crate::answer::Answer;
use crate::problem::Problem;
use crate::request::ChartRequest;

/// The name of the route's wildcard.
const PATH: &str = "service_path";
/// The extension's names in its releases.
const EXTENSIONS: [&str; 3] =
    ["maritimechartservice", "maritime chart service", "maritime chart server"];
const IN_A_PATH: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'_').remove(b'-').remove(b'.');

pub(super) async fn service(mut request: ChartRequest, form: Bytes) -> Result<Response, Problem> {
    let path = request.segment(PATH).to_owned();
    let own = request.parameters.iter().map(|(name, value)| (name.into(), value.into()));
    let all: Parameters = own.chain(form_urlencoded::parse(&form)).collect();
    request.parameters = ogc::in_lower_case(&all).iter().filter(|it| it.0 != PATH).collect();
    let lower = path.to_ascii_lowercase();
    let rest = lower.split_once("mapserver/exts/").and_then(|it| it.1.split_once('/'));
    let resource =
        rest.filter(|it| EXTENSIONS.contains(&it.0)).map(|it| it.1.trim_end_matches('/'));
    let url_path = format!("/arcgis/rest/services/{}", utf8_percent_encode(&path, IN_A_PATH));
    let document = match resource.unwrap_or_default() {
        "wmsserver" => return wms::service(request, &url_path).await,
        "mapserver/export" => return export::export(request, &url_path).await,
        "mapserver/identify" => return queries::identify(request).await,
        "mapserver/find" => return queries::find(request).await,
        "mapserver" => Some(description::service(&request)),
        "mapserver/layers" => Some(json!({ "layers": description::layers(), "tables": [] })),
        "mapserver/parameters" => Some(description::parameters()),
        other => other
            .strip_prefix("mapserver/")
            .and_then(|id| description::layers().get(id.parse::<usize>().ok()?).cloned()),
    };
    let unknown = || {
        let ends = "MapServer, MapServer/export, MapServer/identify, MapServer/find or WMSServer";
        Problem::not_found(format!(
            "a path here ends in MapServer/exts/MaritimeChartService/ and then {ends}"
        ))
    };
    Ok(request.respond(Answer::json(&document.ok_or_else(unknown)?)))
}

/// Rewrites the response to a problem as Esri's clients expect it.
pub(crate) fn restate(problem: &Problem, path: &str, query: &str, response: &mut Response) {
    if path.trim_end_matches('/').to_ascii_lowercase().ends_with("/wmsserver") {
        return ogc::restate(problem, "wms", query, response);
    }
    let code = response.status().as_u16();
    let report =
        json!({ "error": { "code": code, "message": problem.to_string(), "details": [] } })
            .to_string();
    // Proxies must still see a refused key and a busy server.
    if matches!(code, 400 | 404) {
        *response.status_mut() = StatusCode::OK;
    }
    let headers = response.headers_mut();
    headers.insert(header::CONTENT_TYPE, HeaderValue::from_static("application/json"));
    headers.insert(header::CACHE_CONTROL, HeaderValue::from_static("no-store"));
    headers.insert(header::CONTENT_LENGTH, report.len().into());
    *response.body_mut() = report.into();
}

/// A parameter that clients also send blank, or as JavaScript's words for nothing.
fn given<'a>(parameters: &'a Parameters, name: &str) -> Option<&'a str> {
    parameters.get(name).map(str::trim).filter(|it| !["", "null", "undefined"].contains(it))
}

fn flag(parameters: &Parameters, name: &str, default: bool) -> Result<bool, Invalid> {
    given(parameters, name).map_or(Ok(default), |text| {
        text.to_ascii_lowercase().parse().map_err(|_| Invalid::new(name, text, "true or false"))
    })
}
