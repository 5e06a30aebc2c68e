//! The document in which the WMS describes itself.

use senc_model::Bounds;
use senc_renderer::internal::{Crs, LARGEST_SIDE};

use super::feature_info::InfoFormat;
use super::wms::{FORMATS, MOST_LAYERS, Version};
use super::{ABSTRACT, Layer, STYLES, TITLE, XLINK, extent};
use crate::answer::Answer;
use crate::markup::Markup;
use crate::request::ChartRequest;

pub(super) fn answer(request: &ChartRequest, version: Version) -> Answer {
    let (media_type, root, exception_format) = match version {
        Version::V111 => {
            ("application/vnd.ogc.wms_xml", "WMT_MS_Capabilities", "application/vnd.ogc.se_xml")
        }
        Version::V130 => ("text/xml", "WMS_Capabilities", "XML"),
    };
    let url = request.endpoint("/wms");
    let (dtd, namespace) = ("WMS_MS_Capabilities.dtd", "http://www.opengis.net/wms");
    let document = version.document(root, dtd, namespace, |xml| {
        service(xml, version, &url);
        xml.element("Capability", |xml| {
            xml.element("Request", |xml| {
                operation(xml, "GetCapabilities", &[media_type], &url);
                operation(xml, "GetMap", &FORMATS.map(|format| format.media_type()), &url);
                operation(
                    xml,
                    "GetFeatureInfo",
                    &InfoFormat::ALL.map(InfoFormat::media_type),
                    &url,
                );
            });
            xml.element("Exception", |xml| xml.leaf("Format", exception_format));
            root_layer(xml, version, &extent(request));
        });
    });
    Answer::new(media_type, document)
}

fn service(xml: &mut Markup, version: Version, url: &str) {
    xml.element("Service", |xml| {
        xml.leaf("Name", if version == Version::V111 { "OGC:WMS" } else { "WMS" });
        xml.leaf("Title", TITLE);
        xml.leaf("Abstract", ABSTRACT);
        online_resource(xml, url);
        if version == Version::V130 {
            // Half the largest side, so that a map of this width and height is within the limit
            // on pixels too.
            let side = LARGEST_SIDE / 2;
            xml.leaf("LayerLimit", MOST_LAYERS);
            xml.leaf("MaxWidth", side);
            xml.leaf("MaxHeight", side);
        }
    });
}

fn operation(xml: &mut Markup, name: &str, formats: &[&str], url: &str) {
    xml.element(name, |xml| {
        formats.iter().for_each(|format| xml.leaf("Format", format));
        xml.element("DCPType", |xml| {
            xml.element("HTTP", |xml| xml.element("Get", |xml| online_resource(xml, url)));
        });
    });
}

fn online_resource(xml: &mut Markup, url: &str) {
    xml.empty("OnlineResource", &[XLINK, ("xlink:type", "simple"), ("xlink:href", url)]);
}

fn root_layer(xml: &mut Markup, version: Version, bounds: &Bounds) {
    xml.element("Layer", |xml| {
        xml.leaf("Title", TITLE);
        Crs::all().for_each(|crs| xml.leaf(crs_tag(version), crs.name()));
        geographic_box(xml, version, bounds);
        Crs::all().for_each(|crs| bounding_box(xml, version, crs, bounds));
        Layer::all().for_each(|it| layer(xml, version, it, bounds));
    });
}

fn layer(xml: &mut Markup, version: Version, layer: Layer, bounds: &Bounds) {
    xml.element_with("Layer", &[("queryable", "1")], |xml| {
        xml.leaf("Name", layer.name());
        xml.leaf("Title", layer.title());
        // Layers inherit their boxes, but not every client knows that.
        geographic_box(xml, version, bounds);
        for crs in Crs::all().filter(|crs| crs.is_global()) {
            bounding_box(xml, version, crs, bounds);
        }
        for (name, title) in STYLES {
            xml.element("Style", |xml| {
                xml.leaf("Name", name);
                xml.leaf("Title", title);
            });
        }
    });
}

fn crs_tag(version: Version) -> &'static str {
    match version {
        Version::V111 => "SRS",
        Version::V130 => "CRS",
    }
}

fn geographic_box(xml: &mut Markup, version: Version, bounds: &Bounds) {
    let sides = [bounds.west, bounds.south, bounds.east, bounds.north];
    let [west, south, east, north] = &sides.map(|degrees| degrees.to_string());
    match version {
        Version::V111 => xml.empty(
            "LatLonBoundingBox",
            &[("minx", west), ("miny", south), ("maxx", east), ("maxy", north)],
        ),
        Version::V130 => xml.element("EX_GeographicBoundingBox", |xml| {
            xml.leaf("westBoundLongitude", west);
            xml.leaf("eastBoundLongitude", east);
            xml.leaf("southBoundLatitude", south);
            xml.leaf("northBoundLatitude", north);
        }),
    }
}

/// Writes nothing if the system does not reach the charts.
fn bounding_box(xml: &mut Markup, version: Version, crs: Crs, bounds: &Bounds) {
    let Some(sides) = crs.box_around(bounds) else { return };
    let [minx, miny, maxx, maxy] = &version.reorder(crs, sides).map(|side| format!("{side:.7}"));
    let system = (crs_tag(version), crs.name());
    xml.empty(
        "BoundingBox",
        &[system, ("minx", minx), ("miny", miny), ("maxx", maxx), ("maxy", maxy)],
    );
}
