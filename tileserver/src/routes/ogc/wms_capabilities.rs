//! The document in which the WMS describes itself.

use senc_model::Bounds;
use senc_preslib::internal::Escaped;
use senc_renderer::internal::{Crs, LARGEST_SIDE};

use super::feature_info::InfoFormat;
use super::wms::{FORMATS, MOST_LAYERS, Version};
use super::{ABSTRACT, Layer, STYLES, TITLE, each, extent};
use crate::answer::Answer;
use crate::request::ChartRequest;

pub(super) fn answer(request: &ChartRequest, version: Version) -> Answer {
    let resource = format!(
        r#"<OnlineResource xmlns:xlink="http://www.w3.org/1999/xlink" xlink:type="simple" xlink:href="{}"/>"#,
        Escaped(&request.endpoint("/wms"))
    );
    let operation = |name: &str, formats: &[&str]| {
        let formats = each(formats, |format| format!("<Format>{format}</Format>"));
        format!("<{name}>{formats}<DCPType><HTTP><Get>{resource}</Get></HTTP></DCPType></{name}>\n")
    };
    let (media_type, root, service, exceptions) = match version {
        Version::V111 => (
            "application/vnd.ogc.wms_xml",
            "WMT_MS_Capabilities",
            "OGC:WMS",
            "application/vnd.ogc.se_xml",
        ),
        Version::V130 => ("text/xml", "WMS_Capabilities", "WMS", "XML"),
    };
    // A client that keeps to the limit on each side also keeps to that on the area.
    let side = LARGEST_SIDE / 2;
    let (namespace, limits) = match version {
        Version::V111 => ("", String::new()),
        Version::V130 => (
            r#" xmlns="http://www.opengis.net/wms""#,
            format!(
                "<LayerLimit>{MOST_LAYERS}</LayerLimit><MaxWidth>{side}</MaxWidth><MaxHeight>{side}</MaxHeight>"
            ),
        ),
    };
    let operations = operation("GetCapabilities", &[media_type])
        + &operation("GetMap", &FORMATS.map(|format| format.media_type()))
        + &operation("GetFeatureInfo", &InfoFormat::ALL.map(InfoFormat::media_type));
    let doctype = version.doctype(root, "WMS_MS_Capabilities.dtd");
    let (layers, version) = (layers(&extent(request), version), version.name());
    let document = format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
{doctype}<{root} version="{version}"{namespace}>
<Service><Name>{service}</Name><Title>{TITLE}</Title><Abstract>{ABSTRACT}</Abstract>
{resource}{limits}</Service>
<Capability>
<Request>
{operations}</Request>
<Exception><Format>{exceptions}</Format></Exception>
{layers}
</Capability>
</{root}>
"#
    );
    Answer::new(media_type, document)
}

fn layers(bounds: &Bounds, version: Version) -> String {
    let Bounds { west, south, east, north } = bounds;
    let (tag, geographic) = match version {
        Version::V111 => (
            "SRS",
            format!(
                r#"<LatLonBoundingBox minx="{west}" miny="{south}" maxx="{east}" maxy="{north}"/>"#
            ),
        ),
        Version::V130 => (
            "CRS",
            format!(
                "<EX_GeographicBoundingBox><westBoundLongitude>{west}</westBoundLongitude>\
                 <eastBoundLongitude>{east}</eastBoundLongitude>\
                 <southBoundLatitude>{south}</southBoundLatitude>\
                 <northBoundLatitude>{north}</northBoundLatitude></EX_GeographicBoundingBox>"
            ),
        ),
    };
    let bounding_box = |crs: Crs| {
        let Some(bbox) = crs.box_around(bounds) else { return String::new() };
        let ([a, b, c, d], name) = (version.reorder(crs, bbox), crs.name());
        format!(
            r#"<BoundingBox {tag}="{name}" minx="{a:.7}" miny="{b:.7}" maxx="{c:.7}" maxy="{d:.7}"/>"#
        )
    };
    let systems = each(Crs::all(), |crs| format!("<{tag}>{}</{tag}>", crs.name()));
    let boxes = each(Crs::all(), bounding_box);
    // Layers inherit their boxes, but not every client knows that.
    let global_boxes = each(Crs::all().filter(|crs| crs.is_global()), bounding_box);
    let styles = each(STYLES, |(name, title)| {
        format!("<Style><Name>{name}</Name><Title>{title}</Title></Style>")
    });
    let layers = each(Layer::all(), |layer| {
        let (name, title) = (layer.name(), layer.title());
        format!(
            "<Layer queryable=\"1\"><Name>{name}</Name><Title>{title}</Title>\n\
             {geographic}\n{global_boxes}\n{styles}</Layer>\n"
        )
    });
    format!("<Layer><Title>{TITLE}</Title>\n{systems}\n{geographic}\n{boxes}\n{layers}</Layer>")
}
