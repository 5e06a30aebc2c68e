//! What an archive says about itself.

use std::hash::{Hash, Hasher};

use senc_model::Bounds;
use senc_model::mercator::MAX_LATITUDE;
use senc_renderer::internal::{AtlasInternals, RendererInternals, SettingsInternals};
use senc_renderer::{Atlas, Settings};
use senc_store::internal::EntryInternals;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{Export, Fault, Shard};
use crate::tileset::{self, TileFormat};

/// Kept in the archive under the key `senc`, from where a merge takes it.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Description {
    pub(super) name: String,
    /// The tiles' extension.
    pub(super) format: String,
    /// West, south, east and north, within ±180°.
    pub(super) bounds: [f64; 4],
    /// Where a map should open, and at which zoom. Archives of the first release lack it.
    #[serde(default)]
    pub(super) home: Option<([f64; 2], u8)>,
    /// The zooms that were asked for.
    pub(super) zooms: [u8; 2],
    pub(super) version: u64,
    pub(super) date: String,
    /// A hash of all else that shapes the tiles.
    pub(super) recipe: String,
    pub(super) shard: Shard,
}

impl Description {
    pub(super) fn new(
        export: &Export,
        atlas: &Atlas,
        settings: &Settings,
    ) -> Result<Self, senc_renderer::Error> {
        let world = Bounds { west: -180.0, south: -90.0, east: 180.0, north: 90.0 };
        let [charted, wanted] =
            [atlas.bounds(), export.bounds].map(|it| tileset::limits(&it.unwrap_or(world)));
        let [west, south] = [0, 1].map(|side| charted[side].max(wanted[side]));
        let [east, north] = [2, 3].map(|side| charted[side].min(wanted[side]));
        // A box beside the charts can still hold symbols and labels that reach over their edge.
        let overlaps = west <= east && south <= north;
        let [west, south, east, north] = if overlaps { [west, south, east, north] } else { wanted };
        let [south, north] = [south, north].map(|it| it.clamp(-MAX_LATITUDE, MAX_LATITUDE));
        let bounds = [west, south, east, north];
        Ok(Self {
            home: senc_charts::home::find(atlas.charts(), export.bounds)?,
            name: format!("{}-{}", settings.palette().name(), settings.category().name()),
            format: export.format.extension().to_owned(),
            bounds: with_area(bounds).map(|degrees| (degrees * 1e7).round() / 1e7),
            zooms: [*export.zooms.start(), *export.zooms.end()],
            version: atlas.snapshot().version(),
            date: settings.date().to_string(),
            recipe: recipe(export, atlas, settings),
            shard: export.shard,
        })
    }

    pub(super) fn read(details: &str) -> Result<Self, Fault> {
        let own = serde_json::from_str::<Value>(details)?.get("senc").cloned();
        Ok(serde_json::from_value(own.ok_or("senc export did not write it")?)?)
    }

    pub(super) fn is_vector(&self) -> bool {
        self.format == TileFormat::VECTOR_EXTENSION
    }

    /// A place on a chart, and the zoom among some that best shows them all.
    pub(super) fn centre(&self, [lowest, highest]: [u8; 2]) -> ([f64; 2], u8) {
        let [west, south, east, north] = self.bounds;
        let (centre, zoom) = self.home.unwrap_or((Bounds { west, south, east, north }.centre(), 0));
        (centre, zoom.min(highest).max(lowest))
    }

    /// What both kinds of archive keep as text.
    pub(super) fn texts(&self) -> [(&'static str, String); 4] {
        [
            ("name", self.name.clone()),
            ("description", format!("Charts of store version {} on {}", self.version, self.date)),
            ("attribution", tileset::ATTRIBUTION.to_owned()),
            ("type", "overlay".to_owned()),
        ]
    }

    /// What both keep as JSON.
    pub(super) fn details(&self) -> Value {
        let mut details = json!({ "senc": self });
        if self.is_vector() {
            details["vector_layers"] = tileset::vector_layers();
        }
        details
    }
}

/// A hash of all that shapes an export's tiles, by which a merge knows that shards belong together.
fn recipe(export: &Export, atlas: &Atlas, settings: &Settings) -> String {
    let cells = Vec::from_iter(atlas.snapshot().entries().map(|entry| entry.cell()));
    let bounds = export.bounds.map(|it| [it.west, it.south, it.east, it.north].map(f64::to_bits));
    let (program, renderer) = (env!("CARGO_PKG_VERSION"), atlas.renderer().fingerprint());
    let mut hasher = PortableHasher::default();
    (program, renderer, cells, settings, export.format, bounds).hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

/// Shards are drawn by different processes, so it has no seed and no regard for the size of a word.
#[derive(Default)]
struct PortableHasher(blake3::Hasher);

impl Hasher for PortableHasher {
    fn write(&mut self, bytes: &[u8]) {
        self.0.update(bytes);
    }

    fn write_usize(&mut self, number: usize) {
        self.write(&(number as u64).to_le_bytes());
    }

    fn finish(&self) -> u64 {
        let mut start = [0; 8];
        self.0.finalize_xof().fill(&mut start);
        u64::from_le_bytes(start)
    }
}

/// Widens a box that is a point or a line, such as that of one buoy. Clients show nothing in one.
fn with_area(mut bounds: [f64; 4]) -> [f64; 4] {
    const LEAST_DEGREES: f64 = 1e-6;
    for (axis, limit) in [180.0, MAX_LATITUDE].into_iter().enumerate() {
        if bounds[axis + 2] - bounds[axis] < LEAST_DEGREES {
            bounds[axis] = (bounds[axis] - LEAST_DEGREES).max(-limit);
            bounds[axis + 2] = (bounds[axis + 2] + LEAST_DEGREES).min(limit);
        }
    }
    bounds
}
