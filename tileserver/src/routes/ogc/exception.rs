//! Errors as the exception reports that OGC clients understand.

use axum::http::{HeaderValue, StatusCode, header};
use axum::response::Response;

use super::wms::Version;
use super::{OWS_NAMESPACE, in_lower_case};
use crate::markup::Markup;
use crate::problem::Problem;

/// Rewrites the response to a problem, if it arose on an OGC route.
pub(crate) fn restate(problem: &Problem, service: &str, query: &str, response: &mut Response) {
    let (media_type, report) = match service {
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
    response.headers_mut().insert(header::CONTENT_TYPE, HeaderValue::from_static(media_type));
    response.headers_mut().insert(header::CONTENT_LENGTH, report.len().into());
    *response.body_mut() = report.into();
}

fn wms_report(problem: &Problem, version: Version) -> (&'static str, Vec<u8>) {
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
    let media_type = match version {
        Version::V111 => "application/vnd.ogc.se_xml",
        Version::V130 => "text/xml",
    };
    let (dtd, namespace) = ("exception_1_1_1.dtd", "http://www.opengis.net/ogc");
    let report = version.document("ServiceExceptionReport", dtd, namespace, |xml| {
        let code = code.map(|code| ("code", code));
        xml.element_with("ServiceException", code.as_slice(), |xml| xml.text(problem));
    });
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

fn ows_report(problem: &Problem, code: &str) -> Vec<u8> {
    let mut attributes = vec![("exceptionCode", code)];
    attributes.extend(problem.invalid().map(|invalid| ("locator", invalid.parameter.as_str())));
    let mut xml = Markup::xml();
    xml.element_with("ExceptionReport", &[("xmlns", OWS_NAMESPACE), ("version", "1.0.0")], |xml| {
        xml.element_with("Exception", &attributes, |xml| xml.leaf("ExceptionText", problem));
    });
    xml.finish()
}
