//! Errors as the exception reports that OGC clients understand.

use axum::http::{HeaderValue, StatusCode, header};
use axum::response::Response;
use senc_preslib::internal::Escaped;

use super::in_lower_case;
use super::wms::Version;
use crate::gate::Family;
use crate::problem::Problem;

/// Rewrites the response to a problem, if it arose on an OGC route.
pub(crate) fn restate(problem: &Problem, family: Family, query: &str, response: &mut Response) {
    let (media_type, report) = match family.name() {
        "wms" => {
            let parameters = in_lower_case(&form_urlencoded::parse(query.as_bytes()).collect());
            wms_report(problem, Version::negotiate(&parameters))
        }
        "wmts" => {
            let code = ows_code(problem);
            if code == "OperationNotSupported" {
                *response.status_mut() = StatusCode::NOT_IMPLEMENTED;
            }
            ("application/xml", ows_report(problem, code))
        }
        _ => return,
    };
    let report = format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{report}\n");
    response.headers_mut().insert(header::CONTENT_TYPE, HeaderValue::from_static(media_type));
    response.headers_mut().insert(header::CONTENT_LENGTH, report.len().into());
    *response.body_mut() = report.into();
}

fn wms_report(problem: &Problem, version: Version) -> (&'static str, String) {
    let code = problem.invalid().and_then(|invalid| match invalid.parameter.as_str() {
        "request" => Some("OperationNotSupported"),
        "format" | "info_format" => Some("InvalidFormat"),
        "crs" => Some("InvalidCRS"),
        "srs" => Some("InvalidSRS"),
        "layers" | "query_layers" => Some("LayerNotDefined"),
        "style" => Some("StyleNotDefined"),
        "i" | "j" | "x" | "y" => Some("InvalidPoint"),
        _ => None,
    });
    let code = code.map(|code| format!(r#" code="{code}""#)).unwrap_or_default();
    let (media_type, namespace) = match version {
        Version::V111 => ("application/vnd.ogc.se_xml", ""),
        Version::V130 => ("text/xml", r#" xmlns="http://www.opengis.net/ogc""#),
    };
    let doctype = version.doctype("ServiceExceptionReport", "exception_1_1_1.dtd");
    let (version, text) = (version.name(), Escaped(&problem.to_string()).to_string());
    let report = format!(
        r#"{doctype}<ServiceExceptionReport version="{version}"{namespace}>
<ServiceException{code}>{text}</ServiceException>
</ServiceExceptionReport>"#
    );
    (media_type, report)
}

fn ows_code(problem: &Problem) -> &'static str {
    let Some(invalid) = problem.invalid() else { return "NoApplicableCode" };
    let is_number = invalid.value.parse::<i64>().is_ok();
    match invalid.parameter.as_str() {
        _ if invalid.value.is_empty() => "MissingParameterValue",
        "request" => "OperationNotSupported",
        "acceptversions" => "VersionNegotiationFailed",
        "tilerow" | "tilecol" if is_number => "TileOutOfRange",
        "i" | "j" if is_number => "PointIJOutOfRange",
        _ => "InvalidParameterValue",
    }
}

fn ows_report(problem: &Problem, code: &str) -> String {
    let locator = problem.invalid().map(|it| format!(r#" locator="{}""#, Escaped(&it.parameter)));
    let (locator, text) = (locator.unwrap_or_default(), Escaped(&problem.to_string()).to_string());
    format!(
        r#"<ExceptionReport xmlns="http://www.opengis.net/ows/1.1" version="1.0.0">
<Exception exceptionCode="{code}"{locator}><ExceptionText>{text}</ExceptionText></Exception>
</ExceptionReport>"#
    )
}
