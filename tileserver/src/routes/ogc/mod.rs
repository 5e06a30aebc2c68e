//! The OGC services, and what they share: the names of layers, styles and formats.

mod exception;
pub(super) mod feature_info;
pub(super) mod wms;
pub(super) mod wms_capabilities;
pub(super) mod wmts;
mod wmts_capabilities;

pub(crate) use exception::restate;
use senc_model::Bounds;
use senc_preslib::internal::{Category, Palette};
use senc_renderer::{ImageFormat, Invalid, Parameters, Settings};

use crate::problem::Problem;
use crate::request::ChartRequest;

const XLINK: (&str, &str) = ("xmlns:xlink", "http://www.w3.org/1999/xlink");
const OWS_NAMESPACE: &str = "http://www.opengis.net/ows/1.1";
const TITLE: &str = "senc charts";
pub(super) const ABSTRACT: &str =
    "S-57 charts in the S-52 and Inland ECDIS presentation. Not for navigation.";
const DEFAULT_STYLE: &str = "default";
/// The name and title of each style. `default` leaves the `layers` setting alone, and the rest are
/// its values. A WMS client cannot send that setting, since `LAYERS` names the map's layers.
const STYLES: [(&str, &str); 6] = [
    (DEFAULT_STYLE, "Default"),
    ("chart", "The whole chart"),
    ("marks", "Without area fills"),
    ("water", "Without land"),
    ("under-radar", "What goes under a radar picture"),
    ("over-radar", "What goes over a radar picture"),
];

/// A colour table with a display category.
#[derive(Clone, Copy)]
struct Layer(Palette, Category);

impl Layer {
    fn all() -> impl Iterator<Item = Self> {
        let of_palette =
            |palette| Category::ALL.iter().map(move |category| Self(palette, *category));
        Palette::ALL.iter().copied().flat_map(of_palette)
    }

    /// `parameter` is where the name was given.
    fn find(parameter: &str, name: &str) -> Result<Self, Invalid> {
        let unknown =
            || Invalid::new(parameter, name, "{palette}-{category}, such as day-standard");
        Self::all().find(|layer| layer.name().eq_ignore_ascii_case(name)).ok_or_else(unknown)
    }

    fn name(self) -> String {
        format!("{}-{}", self.0.name(), self.1.name())
    }

    fn title(self) -> String {
        format!("Chart: {} colours, category {}", self.0.name(), self.1.name())
    }

    /// The request's settings for this layer in a style.
    fn settings(self, request: &ChartRequest, style: &str) -> Result<Settings, Problem> {
        let mut settings = request.settings()?;
        settings.set("palette", self.0.name())?;
        settings.set("category", self.1.name())?;
        if !(style.is_empty() || style.eq_ignore_ascii_case(DEFAULT_STYLE)) {
            let unknown = |_| Invalid::new("style", style, STYLES.map(|(name, _)| name).join(", "));
            settings.set("layers", style).map_err(unknown)?;
        }
        Ok(settings)
    }
}

/// The names of an OGC request's parameters are the same in any case.
pub(super) fn in_lower_case(parameters: &Parameters) -> Parameters {
    parameters.iter().map(|(name, value)| (name.to_ascii_lowercase(), value)).collect()
}

/// Reads a parameter that must be there.
fn required<'a, T>(
    parameters: &'a Parameters,
    name: &str,
    accepts: &str,
    read: impl FnOnce(&'a str) -> Option<T>,
) -> Result<T, Invalid> {
    let value = parameters.get(name).unwrap_or_default();
    read(value).ok_or_else(|| Invalid::new(name, value, accepts))
}

fn whole_number(parameters: &Parameters, name: &str) -> Result<u32, Invalid> {
    required(parameters, name, "a whole number from 0", |text| text.parse().ok())
}

/// Refuses a request that names another service.
fn check_service(parameters: &Parameters, service: &str) -> Result<(), Invalid> {
    let is_ours = |name: &str| name.is_empty() || name.eq_ignore_ascii_case(service);
    required(parameters, "service", service, |name| is_ours(name).then_some(()))
}

fn image_format(parameters: &Parameters, offered: &[ImageFormat]) -> Result<ImageFormat, Invalid> {
    let accepts = offered.iter().map(|format| format.media_type()).collect::<Vec<_>>().join(", ");
    required(parameters, "format", &accepts, |text| {
        // Such as `image/png; mode=8bit`.
        let extension = text.split(';').next()?.trim().trim_start_matches("image/");
        ImageFormat::from_extension(extension).filter(|format| offered.contains(format))
    })
}

/// Where there are charts. Capabilities have no way to say that a box crosses 180°.
pub(super) fn extent(request: &ChartRequest) -> Bounds {
    let world = Bounds { west: -180.0, south: -85.0, east: 180.0, north: 85.0 };
    match request.atlas.bounds() {
        Some(bounds) if bounds.east > 180.0 => Bounds { west: -180.0, east: 180.0, ..bounds },
        bounds => bounds.unwrap_or(world),
    }
}
