//! A cell's line in a version: what is known of it without loading it.

use std::fmt;

use senc_model::{Bounds, Header, ObjectId};
use serde::{Deserialize, Serialize};

use crate::Sketch;

/// One cell of a version, and the objects that hold it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Entry {
    /// Its identity.
    pub header: Header,
    /// The box around all its geometry.
    pub bounds: Bounds,
    /// How many features it has.
    pub features: u32,
    /// The longest range of its lights with a direction, in nautical miles. They are drawn with a
    /// line that long, which can reach far beyond the cell.
    #[doc(hidden)]
    pub direction_range: f32,
    /// The same for its sector lights.
    #[doc(hidden)]
    pub sector_range: f32,
    /// The scale denominator beyond which SCAMIN starts to hide its buoys and beacons.
    #[doc(hidden)]
    pub marks_scale: Option<u32>,
    /// What the compiler had to work around.
    pub warnings: Vec<String>,
    /// The compiled cell.
    #[doc(hidden)]
    pub cell: ObjectId,
    /// A cell of areas alone, whose union is the place that this cell charts.
    #[doc(hidden)]
    pub coverage: ObjectId,
    /// A cell of what can be looked up: names, axes, distance marks, locks, bridges and gauges.
    #[doc(hidden)]
    pub gazetteer: ObjectId,
    /// A small stand-in for far zoomed-out views.
    #[doc(hidden)]
    pub overview: Option<Overview>,
    /// A smaller one still, for views of a continent.
    #[doc(hidden)]
    pub sketch: Option<Sketch>,
    /// The base file, then each applied update, as received.
    #[doc(hidden)]
    pub sources: Vec<StoredFile>,
    /// The texts and pictures that its features name, under upper-case file names.
    #[doc(hidden)]
    pub attachments: Vec<StoredFile>,
    /// A later state of the cell that is known to exist, but could not be reached.
    pub behind: Option<Revision>,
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

    /// The objects that its sources compile to. Garbage collection drops any that is left out.
    #[doc(hidden)]
    pub fn compiled(&self) -> impl Iterator<Item = ObjectId> {
        let overview = self.overview.map(|overview| overview.cell);
        [self.cell, self.coverage, self.gazetteer].into_iter().chain(overview)
    }

    /// The entry as `senc cells --json` and `/cells` show it.
    pub fn to_json(&self) -> serde_json::Value {
        let Self { header, bounds, .. } = self;
        serde_json::json!({
            "name": header.name,
            "product": header.product.name(),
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
