//! A cell's line in a version: what is known of it without loading it.

mod flat;

use std::collections::BTreeMap;
use std::fmt;

use senc_model::{Bounds, Header, ObjectId, class};
use serde::{Deserialize, Serialize};

use crate::sketch::{Ground, Sketch};

/// One cell of a version.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "flat::Entry", into = "flat::Entry")]
#[non_exhaustive]
pub struct Entry {
    /// Its identity.
    pub header: Header,
    /// The box around all its geometry.
    pub bounds: Bounds,
    /// How many features it has.
    pub features: u32,
    /// What the compiler had to work around.
    pub warnings: Vec<String>,
    /// A later state of the cell that is known to exist, but could not be reached.
    pub behind: Option<Revision>,
    pub(crate) contents: Contents,
}

/// The few features that a view of a continent names, as a small cell of points. Like the sketch it
/// is kept in its entry, but stays encoded until a view needs it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Signposts(#[serde(with = "serde_bytes")] pub(crate) Vec<u8>);

/// The objects that hold an entry's cell, and the facts that spare loading them.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Contents {
    /// The longest range of its lights with a direction, in nautical miles. They are drawn with a
    /// line that long, which can reach far beyond the cell.
    pub direction_range: f32,
    /// The same for its sector lights.
    pub sector_range: f32,
    /// The scale denominator beyond which SCAMIN starts to hide its buoys and beacons.
    /// For an S-101 cell, its minimum display scale.
    pub marks_scale: Option<u32>,
    /// The compiled cell.
    pub cell: ObjectId,
    /// A cell of areas alone, whose union is the place that this cell charts.
    pub coverage: ObjectId,
    /// A cell of what can be looked up: names, axes, distance marks, locks, bridges and gauges.
    pub gazetteer: ObjectId,
    /// A small stand-in for far zoomed-out views.
    pub overview: Option<Overview>,
    /// A smaller one still, for views of a continent.
    pub sketch: Option<Sketch>,
    /// What is named on the sketch. Format 1 has no room for it.
    pub signposts: Option<Signposts>,
    /// The revision of the compiler that made all of the above.
    pub compiler: u32,
    /// The base file, then each applied update, as received.
    pub sources: Vec<StoredFile>,
    /// The texts and pictures that its features name, under upper-case file names.
    pub attachments: Vec<StoredFile>,
    /// What a later release has added.
    pub unknown: Unknown,
}

impl Contents {
    /// The cells that this build compiles from the sources.
    pub fn compiled(&self) -> impl Iterator<Item = ObjectId> + use<> {
        let overview = self.overview.map(|overview| overview.cell);
        [self.cell, self.coverage, self.gazetteer].into_iter().chain(overview)
    }

    /// Every object that it names. Garbage collection drops any that is left out.
    pub(crate) fn objects(&self) -> impl Iterator<Item = ObjectId> {
        let files = self.sources.iter().chain(&self.attachments).map(|file| file.object);
        files.chain(self.compiled()).chain(self.unknown.objects.values().map(|it| it.object))
    }
}

/// The parts of an entry whose names this build does not know. It keeps them as they are.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Unknown {
    /// The name of the product, where the header has [`Product::Other`](senc_model::Product::Other).
    pub product: Option<String>,
    /// Objects that were derived from the sources.
    pub objects: BTreeMap<String, Derived>,
    /// Further facts, still encoded.
    pub sections: BTreeMap<String, Vec<u8>>,
}

/// An object that was made from a cell's sources.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[expect(clippy::exhaustive_structs, reason = "an object and its maker")]
pub struct Derived {
    /// Its content.
    pub object: ObjectId,
    /// The revision of the compiler that made it.
    pub compiler: u32,
}

/// A state of a cell. Later states compare greater.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[expect(clippy::exhaustive_structs, reason = "S-57 numbers a cell's states by these two")]
pub struct Revision {
    /// EDTN.
    pub edition: u32,
    /// UPDN.
    pub update: u32,
}

impl fmt::Display for Revision {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "edition {} update {}", self.edition, self.update)
    }
}

/// A cell cut down to what can show at low zooms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Overview {
    /// The cut-down cell.
    pub cell: ObjectId,
    /// The highest zoom at which it stands for the whole cell.
    pub max_zoom: u8,
}

impl Overview {
    /// An overview that serves up to `max_zoom`.
    pub fn new(cell: ObjectId, max_zoom: u8) -> Self {
        Self { cell, max_zoom }
    }
}

/// A file kept byte for byte.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StoredFile {
    /// Its name, without folders.
    pub name: String,
    /// Its content.
    pub object: ObjectId,
}

impl StoredFile {
    /// A named object.
    pub fn new(name: impl Into<String>, object: ObjectId) -> Self {
        Self { name: name.into(), object }
    }
}

impl Entry {
    /// The state that the cell is in.
    pub fn revision(&self) -> Revision {
        Revision { edition: self.header.edition, update: self.header.update }
    }

    /// The entry as `senc cells --json` and `/cells` show it.
    pub fn to_json(&self) -> serde_json::Value {
        let Self { header, bounds, .. } = self;
        serde_json::json!({
            "name": header.name,
            "product": self.contents.unknown.product.as_deref().unwrap_or(header.product.name()),
            "product_edition": header.product_edition,
            "edition": header.edition,
            "update": header.update,
            "issued": header.issued,
            "usage": header.usage,
            "scale": header.scale,
            "bbox": bounds.to_geojson(),
            "features": self.features,
            "warnings": self.warnings,
            "behind": self.behind,
        })
    }
}

/// What the sketch tells of the cell, so that cells can be ranked without loading them.
impl Entry {
    /// Whether it charts any water or land, and not just marks or soundings.
    pub(crate) fn has_ground(&self) -> bool {
        /// A cell larger than this may have no sketch although it has ground.
        const DEGREES: f64 = 15.0;
        let is_ground = |it: &Ground| it.class.is_water() || it.class == class::LAND_AREA;
        let bounds = &self.bounds;
        match &self.contents.sketch {
            Some(sketch) => sketch.grounds.iter().any(is_ground),
            None => (bounds.east - bounds.west).max(bounds.north - bounds.south) > DEGREES,
        }
    }

    /// Whether it has water, and gives the depth of none of it or of less than a quarter.
    pub(crate) fn lacks_depths(&self) -> bool {
        /// Fewer pixels of water than this say nothing about shares.
        const ENOUGH_PIXELS: usize = 8;
        let Some(Sketch { grounds, pixels, .. }) = &self.contents.sketch else { return false };
        let is_unknown = |it: &Ground| it.class.is_water() && !it.has_depth();
        let mostly_unknown = || {
            let (mut known, mut unknown) = (0, 0);
            for run in pixels.chunk_by(|a, b| a == b) {
                match grounds.get(usize::from(run[0])) {
                    Some(ground) if ground.has_depth() => known += run.len(),
                    Some(ground) if is_unknown(ground) => unknown += run.len(),
                    _ => {}
                }
            }
            known + unknown >= ENOUGH_PIXELS && 3 * known < unknown
        };
        grounds.iter().any(is_unknown)
            && (!grounds.iter().any(Ground::has_depth) || mostly_unknown())
    }
}
