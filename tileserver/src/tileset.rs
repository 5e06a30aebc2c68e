//! What served and exported tiles have in common: their formats, and how a set of them is described.

use senc_model::Bounds;
use senc_renderer::internal::VECTOR_LAYERS;
use senc_renderer::{ImageFormat, Invalid, TileSize};
use serde_json::{Map, Value, json};

pub(crate) const ATTRIBUTION: &str = "Not for navigation";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TileFormat {
    /// With its pixel ratio.
    Raster(ImageFormat, u8),
    Vector(TileSize),
    /// Features without portrayal.
    Data(TileSize),
}

impl TileFormat {
    pub(crate) const VECTOR_EXTENSION: &str = "mvt";

    pub(crate) fn new(extension: &str, ratio: u8) -> Result<Self, Invalid> {
        match extension {
            "png" => Ok(Self::Raster(ImageFormat::Png, ratio)),
            "webp" => Ok(Self::Raster(ImageFormat::Webp, ratio)),
            Self::VECTOR_EXTENSION => Ok(Self::Vector(TileSize::default())),
            _ => Err(Invalid::new("format", extension, "png, webp or mvt")),
        }
    }

    /// Only vector tiles come in two sizes.
    pub(crate) fn sized(self, size: TileSize) -> Self {
        if let Self::Vector(_) = self { Self::Vector(size) } else { self }
    }

    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Raster(ImageFormat::Webp, _) => "webp",
            Self::Raster(..) => "png",
            Self::Vector(_) | Self::Data(_) => Self::VECTOR_EXTENSION,
        }
    }
}

/// West, south, east and north. TileJSON has no way to say that they cross 180°.
pub(crate) fn limits(bounds: &Bounds) -> [f64; 4] {
    let [west, east] =
        if bounds.east > 180.0 { [-180.0, 180.0] } else { [bounds.west, bounds.east] };
    [west, bounds.south, east, bounds.north]
}

/// The layers of portrayed vector tiles and their fields, as TileJSON lists them.
pub(crate) fn vector_layers() -> Value {
    let layers = VECTOR_LAYERS.iter().map(|layer| {
        let fields: Map<_, _> =
            layer.fields().map(|(name, kind)| (name.to_owned(), kind.into())).collect();
        json!({ "id": layer.name, "fields": fields })
    });
    layers.collect()
}
