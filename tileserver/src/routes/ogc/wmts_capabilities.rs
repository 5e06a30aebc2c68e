//! The document in which the WMTS describes itself.

use senc_model::{Bounds, scale_at_zoom};
use senc_preslib::internal::Escaped;
use senc_renderer::MAX_ZOOM;

use super::feature_info::InfoFormat;
use super::wmts::{FORMATS, MATRIX_SETS};
use super::{ABSTRACT, Layer, STYLES, TITLE, each, extent};
use crate::answer::Answer;
use crate::request::ChartRequest;

/// Half the side of Web Mercator's square, in metres.
const HALF_WORLD: f64 = 20_037_508.342_789_244;

pub(super) fn answer(request: &ChartRequest) -> Answer {
    let endpoint = Escaped(&request.endpoint("/wmts")).to_string();
    let operations = each(["GetCapabilities", "GetTile", "GetFeatureInfo"], |name| {
        format!(
            r#"<ows:Operation name="{name}"><ows:DCP><ows:HTTP><ows:Get xlink:href="{endpoint}">
<ows:Constraint name="GetEncoding"><ows:AllowedValues><ows:Value>KVP</ows:Value></ows:AllowedValues></ows:Constraint>
</ows:Get></ows:HTTP></ows:DCP></ows:Operation>
"#
        )
    });
    let bounds = extent(request);
    let layers = each(Layer::all(), |it| layer(request, it, &bounds));
    let (sets, own) = (each(MATRIX_SETS, matrix_set), resource(request, "WMTSCapabilities.xml"));
    let document = format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<Capabilities version="1.0.0" xmlns="http://www.opengis.net/wmts/1.0" xmlns:ows="http://www.opengis.net/ows/1.1" xmlns:xlink="http://www.w3.org/1999/xlink">
<ows:ServiceIdentification><ows:Title>{TITLE}</ows:Title><ows:Abstract>{ABSTRACT}</ows:Abstract>
<ows:ServiceType>OGC WMTS</ows:ServiceType><ows:ServiceTypeVersion>1.0.0</ows:ServiceTypeVersion></ows:ServiceIdentification>
<ows:OperationsMetadata>
{operations}</ows:OperationsMetadata>
<Contents>
{layers}{sets}</Contents>
<ServiceMetadataURL xlink:href="{own}"/>
</Capabilities>
"#
    );
    Answer::new("application/xml", document)
}

/// The URL of something that is reached by path, ready for an attribute.
fn resource(request: &ChartRequest, path: &str) -> String {
    let url = request.endpoint(&format!("/wmts/1.0.0/{path}"));
    Escaped(url.trim_end_matches(['?', '&'])).to_string()
}

fn layer(request: &ChartRequest, layer: Layer, bounds: &Bounds) -> String {
    let (name, title, Bounds { west, south, east, north }) = (layer.name(), layer.title(), bounds);
    let styles = each(STYLES, |(name, title)| {
        let default = name == "default";
        format!(
            r#"<Style isDefault="{default}"><ows:Title>{title}</ows:Title><ows:Identifier>{name}</ows:Identifier></Style>"#
        )
    });
    let formats = FORMATS.map(|format| format.media_type());
    let sets = each(MATRIX_SETS, |(set, _)| {
        format!("<TileMatrixSetLink><TileMatrixSet>{set}</TileMatrixSet></TileMatrixSetLink>")
    });
    let tile = format!("{name}/{{Style}}/{{TileMatrixSet}}/{{TileMatrix}}/{{TileRow}}/{{TileCol}}");
    let template = |format: &str, kind: &str, end: String| {
        let url = resource(request, &format!("{tile}{end}"));
        format!("<ResourceURL format=\"{format}\" resourceType=\"{kind}\" template=\"{url}\"/>\n")
    };
    let templates = each(formats, |format| template(format, "tile", format.replace("image/", ".")))
        + &each(InfoFormat::ALL, |format| {
            template(
                format.media_type(),
                "FeatureInfo",
                format!("/{{J}}/{{I}}.{}", format.extension()),
            )
        });
    let formats = each(formats, |format| format!("<Format>{format}</Format>"))
        + &each(InfoFormat::ALL, |it| format!("<InfoFormat>{}</InfoFormat>", it.media_type()));
    format!(
        "<Layer><ows:Title>{title}</ows:Title>
<ows:WGS84BoundingBox><ows:LowerCorner>{west} {south}</ows:LowerCorner><ows:UpperCorner>{east} {north}</ows:UpperCorner></ows:WGS84BoundingBox>
<ows:Identifier>{name}</ows:Identifier>
{styles}
{formats}
{sets}
{templates}</Layer>
"
    )
}

fn matrix_set((name, ratio): (&str, u8)) -> String {
    let matrices = each(0..=MAX_ZOOM, |zoom| {
        let scale = scale_at_zoom(f64::from(zoom), 0.0) / f64::from(ratio);
        let (side, count) = (256 * u32::from(ratio), 1u32 << zoom);
        format!(
            "<TileMatrix><ows:Identifier>{zoom}</ows:Identifier><ScaleDenominator>{scale}</ScaleDenominator>\
             <TopLeftCorner>-{HALF_WORLD} {HALF_WORLD}</TopLeftCorner>\
             <TileWidth>{side}</TileWidth><TileHeight>{side}</TileHeight>\
             <MatrixWidth>{count}</MatrixWidth><MatrixHeight>{count}</MatrixHeight></TileMatrix>\n"
        )
    });
    let well_known = match ratio {
        1 => "<WellKnownScaleSet>urn:ogc:def:wkss:OGC:1.0:GoogleMapsCompatible</WellKnownScaleSet>",
        _ => "",
    };
    format!(
        "<TileMatrixSet><ows:Identifier>{name}</ows:Identifier>\
         <ows:SupportedCRS>urn:ogc:def:crs:EPSG::3857</ows:SupportedCRS>{well_known}\n\
         {matrices}</TileMatrixSet>\n"
    )
}
