//! The document in which the WMS describes itself.

use senc_model::plane::Rect;
use senc_model::{Bounds, mercator};
use senc_renderer::internal::{AtlasInternals, Crs, LARGEST_SIDE};

use super::feature_info::InfoFormat;
use super::wms::{FORMATS, MOST_LAYERS, Version};
use super::{ABSTRACT, Layer, STYLES, TITLE, XLINK, extent};
use crate::answer::Answer;
use crate::markup::Markup;
use crate::request::ChartRequest;

/// What one endpoint offers.
pub(in crate::routes) struct Offer<'a> {
    pub(in crate::routes) path: &'a str,
    /// The name and the title of each.
    pub(in crate::routes) layers: Vec<(String, String)>,
    pub(in crate::routes) most_layers: usize,
    pub(in crate::routes) styles: &'a [(&'a str, &'a str)],
    pub(in crate::routes) info_formats: &'a [&'a str],
    /// Further names of Web Mercator.
    pub(in crate::routes) aliases: &'a [&'a str],
}

pub(super) fn of_our_own(request: &ChartRequest, version: Version) -> Answer {
    let offer = Offer {
        path: "/wms",
        layers: Layer::all().map(|it| (it.name(), it.title())).collect(),
        most_layers: MOST_LAYERS,
        styles: &STYLES,
        info_formats: &InfoFormat::ALL.map(InfoFormat::media_type),
        aliases: &[],
    };
    answer(request, version, &offer)
}

pub(in crate::routes) fn answer(request: &ChartRequest, version: Version, offer: &Offer) -> Answer {
    let (media_type, root, exception_format) = match version {
        Version::V111 => {
            ("application/vnd.ogc.wms_xml", "WMT_MS_Capabilities", "application/vnd.ogc.se_xml")
        }
        Version::V130 => ("text/xml", "WMS_Capabilities", "XML"),
    };
    let url = request.endpoint(offer.path);
    let (dtd, namespace) = ("WMS_MS_Capabilities.dtd", "http://www.opengis.net/wms");
    let document = version.document(root, dtd, namespace, |xml| {
        service(xml, version, &url, offer.most_layers);
        xml.element("Capability", |xml| {
            xml.element("Request", |xml| {
                operation(xml, "GetCapabilities", &[media_type], &url);
                operation(xml, "GetMap", &FORMATS.map(|format| format.media_type()), &url);
                operation(xml, "GetFeatureInfo", offer.info_formats, &url);
            });
            xml.element("Exception", |xml| xml.leaf("Format", exception_format));
            root_layer(xml, version, request, offer);
        });
    });
    Answer::new(media_type, document)
}

fn service(xml: &mut Markup, version: Version, url: &str, most_layers: usize) {
    xml.element("Service", |xml| {
        xml.leaf("Name", if version == Version::V111 { "OGC:WMS" } else { "WMS" });
        xml.leaf("Title", TITLE);
        xml.leaf("Abstract", ABSTRACT);
        online_resource(xml, url);
        if version == Version::V130 {
            // Half the largest side, so that a map of this width and height is within the limit
            // on pixels too.
            let side = LARGEST_SIDE / 2;
            xml.leaf("LayerLimit", most_layers);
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

fn root_layer(xml: &mut Markup, version: Version, request: &ChartRequest, offer: &Offer) {
    let bounds = extent(request);
    let systems = Crs::all()
        .map(|crs| (crs, if crs.is_global() { Some(bounds) } else { charted(crs, request) }));
    let systems = Vec::from_iter(
        systems.filter(|(crs, charted)| charted.is_some() || is_always_listed(*crs)),
    );
    xml.element("Layer", |xml| {
        xml.leaf("Title", TITLE);
        let names = systems.iter().map(|it| it.0.name()).chain(offer.aliases.iter().copied());
        names.for_each(|name| xml.leaf(crs_tag(version), name));
        geographic_box(xml, version, &bounds);
        for (crs, charted) in &systems {
            charted.iter().for_each(|bounds| bounding_box(xml, version, *crs, bounds));
        }
        offer.layers.iter().for_each(|it| layer(xml, version, it, &bounds, offer));
    });
}

/// The box around the cells that lie in a system's area of use, if any do.
fn charted(crs: Crs, request: &ChartRequest) -> Option<Bounds> {
    let cells = request.atlas.charts().cells_near(mercator::world_rect(&crs.area()));
    let rects = cells.map(|(entry, shift)| mercator::world_rect(&entry.bounds).moved([shift, 0.0]));
    let Rect { min, max } = rects.reduce(Rect::union)?;
    let [[west, north], [east, south]] = [min, max].map(mercator::to_degrees);
    Some(Bounds { west, south, east, north })
}

/// Clients may rely on finding these, whatever the charts.
fn is_always_listed(crs: Crs) -> bool {
    matches!(crs.code(), 2154 | 3034 | 3035 | 3040..=3049 | 3067 | 3416 | 3812 | 25_828..=25_837 | 32_601..=32_760)
}

fn layer(
    xml: &mut Markup,
    version: Version,
    (name, title): &(String, String),
    bounds: &Bounds,
    offer: &Offer,
) {
    xml.element_with("Layer", &[("queryable", "1")], |xml| {
        xml.leaf("Name", name);
        xml.leaf("Title", title);
        // Layers inherit their boxes, but not every client knows that.
        geographic_box(xml, version, bounds);
        for crs in Crs::all().filter(|crs| crs.is_global()) {
            bounding_box(xml, version, crs, bounds);
        }
        for (name, title) in offer.styles {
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

fn bounding_box(xml: &mut Markup, version: Version, crs: Crs, bounds: &Bounds) {
    let sides = crs.box_around(bounds);
    let [minx, miny, maxx, maxy] = &version.reorder(crs, sides).map(|side| format!("{side:.7}"));
    let system = (crs_tag(version), crs.name());
    xml.empty(
        "BoundingBox",
        &[system, ("minx", minx), ("miny", miny), ("maxx", maxx), ("maxy", maxy)],
    );
}
