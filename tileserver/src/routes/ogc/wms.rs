//! `/wms`: the Web Map Service, versions 1.1.1 and 1.3.0.

use axum::response::Response;
use senc_preslib::internal::Rgb;
use senc_renderer::internal::{AtlasInternals, Crs, ParametersInternals, PictureInternals};
use senc_renderer::{ImageFormat, Invalid, Parameters, Picture, Settings, View};

use super::feature_info::{self, Dialect};
use super::{
    DEFAULT_STYLE, Layer, STYLES, check_service, image_format, required, whole_number,
    wms_capabilities,
};
use crate::answer::Answer;
use crate::markup::Markup;
use crate::problem::Problem;
use crate::request::ChartRequest;

pub(super) const FORMATS: [ImageFormat; 3] =
    [ImageFormat::Png, ImageFormat::Jpeg, ImageFormat::Webp];
pub(super) const MOST_LAYERS: usize = 4;
/// A map of no more pixels than this is a tile of a tiling client, and waits with the tiles.
const TILE_SIZED: u32 = 512 * 512;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::routes) enum Version {
    V111,
    V130,
}

impl Version {
    /// The highest version that is not above the one asked for, or else the lowest.
    pub(in crate::routes) fn negotiate(parameters: &Parameters) -> Self {
        let asked = parameters.get("version").or(parameters.get("wmtver")).unwrap_or_default();
        let numbers: Result<Vec<u32>, _> = asked.split('.').map(str::parse).collect();
        if numbers.is_ok_and(|numbers| numbers[..] < [1, 3][..]) { Self::V111 } else { Self::V130 }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::V111 => "1.1.1",
            Self::V130 => "1.3.0",
        }
    }

    /// A document of this version: 1.1.1 names its DTD, and 1.3.0 its namespace.
    pub(super) fn document(
        self,
        root: &str,
        dtd: &str,
        namespace: &str,
        content: impl FnOnce(&mut Markup),
    ) -> Vec<u8> {
        let (mut xml, mut attributes) = (Markup::xml(), vec![("version", self.name())]);
        match self {
            Self::V111 => {
                xml.doctype(&format!(
                    "{root} SYSTEM \"http://schemas.opengis.net/wms/1.1.1/{dtd}\""
                ));
            }
            Self::V130 => attributes.push(("xmlns", namespace)),
        }
        xml.element_with(root, &attributes, content);
        xml.finish()
    }

    /// A box with its axes swapped if this version follows a system that puts north first.
    pub(super) fn reorder(self, crs: Crs, [a, b, c, d]: [f64; 4]) -> [f64; 4] {
        if self == Self::V130 && crs.is_north_first() { [b, a, d, c] } else { [a, b, c, d] }
    }
}

pub(crate) async fn service(mut request: ChartRequest) -> Result<Response, Problem> {
    let layers = normalise(&mut request.parameters);
    check_service(&request.parameters, "WMS")?;
    let version = Version::negotiate(&request.parameters);
    let operation = request.segment("request");
    match operation.to_ascii_lowercase().as_str() {
        "getcapabilities" => Ok(request.respond(wms_capabilities::of_our_own(&request, version))),
        "getmap" => map(&request, version, &layers).await,
        "getfeatureinfo" => info(&request, version).await,
        _ => {
            Err(Invalid::new("request", operation, "GetCapabilities, GetMap or GetFeatureInfo")
                .into())
        }
    }
}

/// Puts the names in lower case and takes out WMS's `LAYERS`, leaving the setting of that name.
fn normalise(parameters: &mut Parameters) -> String {
    let all = super::in_lower_case(parameters);
    let is_setting = |value: &str| {
        STYLES.iter().any(|(style, _)| *style != DEFAULT_STYLE && style.eq_ignore_ascii_case(value))
    };
    let is_of_wms = |(name, value): &(&str, &str)| *name == "layers" && !is_setting(value);
    *parameters = all.iter().filter(|pair| !is_of_wms(pair)).collect();
    all.iter().rfind(is_of_wms).unwrap_or_default().1.to_owned()
}

async fn map(request: &ChartRequest, version: Version, layers: &str) -> Result<Response, Problem> {
    let view = view(&request.parameters, version)?;
    draw(request, view, stack(request, "layers", layers)?).await
}

/// Some layers from the bottom up, by the request's `format`, `transparent` and `bgcolor`.
pub(in crate::routes) async fn draw(
    request: &ChartRequest,
    view: View,
    stack: Vec<Settings>,
) -> Result<Response, Problem> {
    let parameters = &request.parameters;
    let (format, background) = (image_format(parameters, &FORMATS)?, background(parameters)?);
    let transparent = format != ImageFormat::Jpeg
        && required(parameters, "transparent", "TRUE or FALSE", |text| {
            if text.is_empty() { Some(false) } else { text.to_ascii_lowercase().parse().ok() }
        })?;
    let (pool, [width, height]) = (&request.app.pool, view.size());
    let (atlas, app) = (request.atlas.clone(), request.app.clone());
    let lane = match &stack[..] {
        [only] if width * height <= TILE_SIZED => request.app.lane_for(only),
        _ => &pool.large,
    };
    let size = (atlas.renderer().clone(), u64::from(width * height));
    let draw = move || {
        let (mut map, mut levels): (Option<Picture>, _) = (None, None);
        for settings in &stack {
            let layer = atlas.paint(&view, settings)?;
            levels = atlas.level_status(&view, settings)?.or(levels);
            app.remember(settings);
            map = Some(if let Some(under) = &map { layer.over(under) } else { layer });
        }
        let map = map.expect("splitting a text gives at least one layer");
        let map = if transparent { map } else { map.over_colour(background) };
        Ok(Answer::new(format.media_type(), map.encode(format)?).with_levels(levels))
    };
    Ok(request.respond_drawn(lane.paint(size, draw).await?))
}

/// All layers show the same charts, so the topmost of those asked for answers.
async fn info(request: &ChartRequest, version: Version) -> Result<Response, Problem> {
    let view = view(&request.parameters, version)?;
    let settings = stack(request, "query_layers", request.segment("query_layers"))?.pop();
    let dialect = dialect(&request.parameters, version);
    feature_info::answer(request, &dialect, view, settings.unwrap_or_default()).await
}

pub(in crate::routes) fn dialect(parameters: &Parameters, version: Version) -> Dialect {
    let has = |name| parameters.get(name).is_some();
    let is_old = !has("i") && (has("x") || version == Version::V111);
    Dialect { format: "info_format", pixel: if is_old { ["x", "y"] } else { ["i", "j"] }, count: 1 }
}

/// The settings of each layer of a list, from the bottom up.
fn stack(request: &ChartRequest, parameter: &str, layers: &str) -> Result<Vec<Settings>, Problem> {
    if layers.split(',').count() > MOST_LAYERS {
        return Err(Invalid::new(parameter, layers, format!("up to {MOST_LAYERS} layers")).into());
    }
    let styles = request.segment("styles").split(',').chain(std::iter::repeat(""));
    let settings = |(name, style)| Layer::find(parameter, name)?.settings(request, style);
    layers.split(',').zip(styles).map(settings).collect()
}

pub(in crate::routes) fn view(parameters: &Parameters, version: Version) -> Result<View, Invalid> {
    const BOX: &str = "the least two coordinates, then the greatest two";
    // Clients mix the two versions' names up.
    let [own, other] = if version == Version::V111 { ["srs", "crs"] } else { ["crs", "srs"] };
    let name = parameters.get(own).or(parameters.get(other)).unwrap_or_default();
    let crs =
        Crs::find(name).ok_or_else(|| Invalid::new(own, name, "one that the capabilities list"))?;
    let bbox = parameters.numbers("bbox", BOX)?.ok_or_else(|| Invalid::new("bbox", "", BOX))?;
    let size = [whole_number(parameters, "width")?, whole_number(parameters, "height")?];
    senc_renderer::internal::exact_view(crs, version.reorder(crs, bbox), size, ratio(parameters)?)
        .map_err(|invalid| {
            // The view knows the box only with east first, so it is quoted as it was sent.
            match parameters.get("bbox").filter(|_| invalid.parameter == "bbox") {
                Some(sent) => Invalid::new("bbox", sent, invalid.accepts),
                None => invalid,
            }
        })
}

/// `ratio`, or the resolution under one of the names that QGIS and OpenLayers send.
pub(in crate::routes) fn ratio(parameters: &Parameters) -> Result<f64, Invalid> {
    // Clients take 90, 91 or 96 dots an inch for an ordinary screen; quarters make all of them 1.
    let from_dpi = |dpi: f64| ((dpi / 93.0 * 4.0).round() / 4.0).clamp(0.5, 4.0);
    let dots = |name| parameters.number(name, "dots per inch");
    let resolution = dots("dpi")?.or(dots("map_resolution")?).map(from_dpi);
    Ok(parameters.number("ratio", "a number from 0.5 to 4")?.or(resolution).unwrap_or(1.0))
}

fn background(parameters: &Parameters) -> Result<[u8; 3], Invalid> {
    required(parameters, "bgcolor", "a colour as 0xRRGGBB", |text| {
        let digits = text.strip_prefix("0x").or(text.strip_prefix("0X"));
        let digits = if text.is_empty() { "ffffff" } else { digits? };
        Rgb::parse(&format!("#{digits}")).map(|Rgb(channels)| channels)
    })
}
