//! The document in which the WMTS describes itself.

use senc_model::{Bounds, scale_at_zoom};
use senc_renderer::MAX_ZOOM;

use super::feature_info::InfoFormat;
use super::wmts::{FORMATS, MATRIX_SETS};
use super::{ABSTRACT, DEFAULT_STYLE, Layer, OWS_NAMESPACE, STYLES, TITLE, XLINK, extent};
use crate::answer::Answer;
use crate::markup::Markup;
use crate::request::ChartRequest;

/// Half the side of Web Mercator's square, in metres.
const HALF_WORLD: f64 = 20_037_508.342_789_244;
const ROOT_ATTRIBUTES: [(&str, &str); 4] = [
    ("version", "1.0.0"),
    ("xmlns", "http://www.opengis.net/wmts/1.0"),
    ("xmlns:ows", OWS_NAMESPACE),
    XLINK,
];

pub(super) fn answer(request: &ChartRequest) -> Answer {
    let (mut xml, bounds) = (Markup::xml(), extent(request));
    xml.element_with("Capabilities", &ROOT_ATTRIBUTES, |xml| {
        xml.element("ows:ServiceIdentification", |xml| {
            xml.leaf("ows:Title", TITLE);
            xml.leaf("ows:Abstract", ABSTRACT);
            xml.leaf("ows:ServiceType", "OGC WMTS");
            xml.leaf("ows:ServiceTypeVersion", "1.0.0");
        });
        xml.element("ows:OperationsMetadata", |xml| {
            for name in ["GetCapabilities", "GetTile", "GetFeatureInfo"] {
                operation(xml, name, &request.endpoint("/wmts"));
            }
        });
        xml.element("Contents", |xml| {
            Layer::all().for_each(|it| layer(xml, request, it, &bounds));
            MATRIX_SETS.into_iter().for_each(|(name, ratio)| matrix_set(xml, name, ratio));
        });
        let url = resource_url(request, "WMTSCapabilities.xml");
        xml.empty("ServiceMetadataURL", &[("xlink:href", &url)]);
    });
    Answer::new("application/xml", xml.finish())
}

fn operation(xml: &mut Markup, name: &str, url: &str) {
    let by_query = |xml: &mut Markup| {
        xml.element_with("ows:Constraint", &[("name", "GetEncoding")], |xml| {
            xml.element("ows:AllowedValues", |xml| xml.leaf("ows:Value", "KVP"));
        });
    };
    xml.element_with("ows:Operation", &[("name", name)], |xml| {
        xml.element("ows:DCP", |xml| {
            xml.element("ows:HTTP", |xml| {
                xml.element_with("ows:Get", &[("xlink:href", url)], by_query);
            });
        });
    });
}

/// The URL of something that is reached by path.
fn resource_url(request: &ChartRequest, path: &str) -> String {
    request.endpoint(&format!("/wmts/1.0.0/{path}")).trim_end_matches(['?', '&']).to_owned()
}

fn layer(xml: &mut Markup, request: &ChartRequest, layer: Layer, bounds: &Bounds) {
    let (name, formats) = (layer.name(), FORMATS.map(|format| format.media_type()));
    let tile = format!("{name}/{{Style}}/{{TileMatrixSet}}/{{TileMatrix}}/{{TileRow}}/{{TileCol}}");
    let template = |xml: &mut Markup, format: &str, kind: &str, ending: String| {
        let url = resource_url(request, &format!("{tile}{ending}"));
        xml.empty("ResourceURL", &[("format", format), ("resourceType", kind), ("template", &url)]);
    };
    xml.element("Layer", |xml| {
        xml.leaf("ows:Title", layer.title());
        xml.element("ows:WGS84BoundingBox", |xml| {
            xml.leaf("ows:LowerCorner", format_args!("{} {}", bounds.west, bounds.south));
            xml.leaf("ows:UpperCorner", format_args!("{} {}", bounds.east, bounds.north));
        });
        xml.leaf("ows:Identifier", &name);
        for (style, title) in STYLES {
            let is_default = (style == DEFAULT_STYLE).to_string();
            xml.element_with("Style", &[("isDefault", &is_default)], |xml| {
                xml.leaf("ows:Title", title);
                xml.leaf("ows:Identifier", style);
            });
        }
        formats.iter().for_each(|format| xml.leaf("Format", format));
        InfoFormat::ALL.iter().for_each(|format| xml.leaf("InfoFormat", format.media_type()));
        for (set, _) in MATRIX_SETS {
            xml.element("TileMatrixSetLink", |xml| xml.leaf("TileMatrixSet", set));
        }
        for format in formats {
            template(xml, format, "tile", format.replace("image/", "."));
        }
        for format in InfoFormat::ALL {
            let ending = format!("/{{J}}/{{I}}.{}", format.extension());
            template(xml, format.media_type(), "FeatureInfo", ending);
        }
    });
}

fn matrix_set(xml: &mut Markup, name: &str, ratio: u8) {
    xml.element("TileMatrixSet", |xml| {
        xml.leaf("ows:Identifier", name);
        xml.leaf("ows:SupportedCRS", "urn:ogc:def:crs:EPSG::3857");
        if ratio == 1 {
            xml.leaf("WellKnownScaleSet", "urn:ogc:def:wkss:OGC:1.0:GoogleMapsCompatible");
        }
        (0..=MAX_ZOOM).for_each(|zoom| matrix(xml, zoom, ratio));
    });
}

fn matrix(xml: &mut Markup, zoom: u8, ratio: u8) {
    let (side, count) = (256 * u32::from(ratio), 1u32 << zoom);
    xml.element("TileMatrix", |xml| {
        xml.leaf("ows:Identifier", zoom);
        xml.leaf("ScaleDenominator", scale_at_zoom(f64::from(zoom), 0.0) / f64::from(ratio));
        xml.leaf("TopLeftCorner", format_args!("-{HALF_WORLD} {HALF_WORLD}"));
        xml.leaf("TileWidth", side);
        xml.leaf("TileHeight", side);
        xml.leaf("MatrixWidth", count);
        xml.leaf("MatrixHeight", count);
    });
}
