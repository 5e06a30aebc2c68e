//! Manifests and entries in format 1. A shard is a sequence of entries.

use std::collections::BTreeMap;

use jiff::Timestamp;
use senc_model as model;
use senc_model::ObjectId;
use serde::{Deserialize, Serialize};

use super::cell::{Header, Product};
use crate::error::Error;
use crate::format::list::Frozen;
use crate::{entry, manifest, sketch};

type Hash = [u8; 32];
pub(crate) type Shards = BTreeMap<u8, Hash>;

/// Format 1 does not record which compiler made a cell.
const FIRST_COMPILER: u32 = 1;

pub(crate) fn freeze_shards(shards: &manifest::Shards) -> Shards {
    shards.iter().map(|(number, id)| (*number, id.0)).collect()
}

pub(crate) fn thaw_shards(shards: Shards) -> manifest::Shards {
    shards.into_iter().map(|(number, hash)| (number, ObjectId(hash))).collect()
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Manifest {
    version: u64,
    applied: Timestamp,
    changes: Vec<Change>,
    shards: Shards,
}

impl Frozen<'_> for Manifest {
    type Model = manifest::Manifest;

    fn freeze(manifest: &manifest::Manifest) -> Self {
        Self {
            version: manifest.log.version,
            applied: manifest.log.applied,
            changes: manifest.log.changes.iter().map(Change::freeze).collect(),
            shards: freeze_shards(&manifest.shards),
        }
    }

    fn thaw(self) -> manifest::Manifest {
        let changes = self.changes.into_iter().map(Change::thaw).collect();
        let log = manifest::LogEntry { version: self.version, applied: self.applied, changes };
        manifest::Manifest { log, shards: thaw_shards(self.shards), superseded: None }
    }
}

#[derive(Serialize, Deserialize)]
struct Change {
    cell: String,
    action: Action,
    edition: u32,
    update: u32,
}

#[derive(Serialize, Deserialize)]
enum Action {
    Added,
    Updated,
    Replaced,
    Removed,
    Amended,
}

impl Frozen<'_> for Change {
    type Model = manifest::Change;

    fn freeze(change: &manifest::Change) -> Self {
        let action = match change.action {
            manifest::Action::Added => Action::Added,
            manifest::Action::Updated => Action::Updated,
            manifest::Action::Replaced => Action::Replaced,
            manifest::Action::Removed => Action::Removed,
            manifest::Action::Amended => Action::Amended,
        };
        Self { cell: change.cell.clone(), action, edition: change.edition, update: change.update }
    }

    fn thaw(self) -> manifest::Change {
        let action = match self.action {
            Action::Added => manifest::Action::Added,
            Action::Updated => manifest::Action::Updated,
            Action::Replaced => manifest::Action::Replaced,
            Action::Removed => manifest::Action::Removed,
            Action::Amended => manifest::Action::Amended,
        };
        manifest::Change { cell: self.cell, action, edition: self.edition, update: self.update }
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Entry {
    header: Header<Product>,
    bounds: Bounds,
    features: u32,
    direction_range: f32,
    sector_range: f32,
    marks_scale: Option<u32>,
    warnings: Vec<String>,
    cell: Hash,
    coverage: Hash,
    gazetteer: Hash,
    /// With its highest zoom.
    overview: Option<(Hash, u8)>,
    sketch: Option<Sketch>,
    sources: Vec<StoredFile>,
    attachments: Vec<StoredFile>,
    behind: Option<Revision>,
}

impl Entry {
    pub(crate) fn freeze(entry: &entry::Entry) -> Result<Self, Error> {
        let contents = &entry.contents;
        if contents.unknown != entry::Unknown::default() {
            return Err(Error::NeedsUpgrade { cell: entry.header.name.clone() });
        }
        Ok(Self {
            header: Header::freeze(&entry.header, Product::of(&entry.header)?),
            bounds: Bounds::freeze(&entry.bounds),
            features: entry.features,
            direction_range: contents.direction_range,
            sector_range: contents.sector_range,
            marks_scale: contents.marks_scale,
            warnings: entry.warnings.clone(),
            cell: contents.cell.0,
            coverage: contents.coverage.0,
            gazetteer: contents.gazetteer.0,
            overview: contents.overview.map(|it| (it.cell.0, it.max_zoom)),
            sketch: contents.sketch.as_ref().map(Sketch::freeze),
            sources: contents.sources.iter().map(StoredFile::freeze).collect(),
            attachments: contents.attachments.iter().map(StoredFile::freeze).collect(),
            behind: entry.behind.as_ref().map(Revision::freeze),
        })
    }

    pub(crate) fn thaw(self) -> entry::Entry {
        entry::Entry {
            header: self.header.thaw(Product::thaw),
            bounds: self.bounds.thaw(),
            features: self.features,
            warnings: self.warnings,
            behind: self.behind.map(Revision::thaw),
            contents: entry::Contents {
                direction_range: self.direction_range,
                sector_range: self.sector_range,
                marks_scale: self.marks_scale,
                cell: ObjectId(self.cell),
                coverage: ObjectId(self.coverage),
                gazetteer: ObjectId(self.gazetteer),
                overview: self
                    .overview
                    .map(|(hash, zoom)| entry::Overview::new(ObjectId(hash), zoom)),
                sketch: self.sketch.map(Sketch::thaw),
                signposts: None,
                sources: self.sources.into_iter().map(StoredFile::thaw).collect(),
                attachments: self.attachments.into_iter().map(StoredFile::thaw).collect(),
                compiler: FIRST_COMPILER,
                unknown: entry::Unknown::default(),
            },
        }
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Bounds {
    west: f64,
    south: f64,
    east: f64,
    north: f64,
}

impl Frozen<'_> for Bounds {
    type Model = model::Bounds;

    fn freeze(bounds: &model::Bounds) -> Self {
        Self { west: bounds.west, south: bounds.south, east: bounds.east, north: bounds.north }
    }

    fn thaw(self) -> model::Bounds {
        model::Bounds { west: self.west, south: self.south, east: self.east, north: self.north }
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Revision {
    edition: u32,
    update: u32,
}

impl Frozen<'_> for Revision {
    type Model = entry::Revision;

    fn freeze(revision: &entry::Revision) -> Self {
        Self { edition: revision.edition, update: revision.update }
    }

    fn thaw(self) -> entry::Revision {
        entry::Revision { edition: self.edition, update: self.update }
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct StoredFile {
    name: String,
    object: Hash,
}

impl Frozen<'_> for StoredFile {
    type Model = entry::StoredFile;

    fn freeze(file: &entry::StoredFile) -> Self {
        Self { name: file.name.clone(), object: file.object.0 }
    }

    fn thaw(self) -> entry::StoredFile {
        entry::StoredFile::new(self.name, ObjectId(self.object))
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Sketch {
    zoom: u8,
    origin: [u32; 2],
    width: u8,
    #[serde(with = "serde_bytes")]
    pixels: Vec<u8>,
    /// Each a class and its range of depths.
    grounds: Vec<(u16, [Option<i32>; 2])>,
}

impl Frozen<'_> for Sketch {
    type Model = sketch::Sketch;

    fn freeze(sketch: &sketch::Sketch) -> Self {
        Self {
            zoom: sketch.zoom,
            origin: sketch.origin,
            width: sketch.width,
            pixels: sketch.pixels.clone(),
            grounds: sketch.grounds.iter().map(|it| (it.class.0, it.depths)).collect(),
        }
    }

    fn thaw(self) -> sketch::Sketch {
        let Self { zoom, origin, width, pixels, grounds } = self;
        let ground = |(class, depths)| sketch::Ground { class: model::Class(class), depths };
        let grounds = grounds.into_iter().map(ground).collect();
        sketch::Sketch { zoom, origin, width, pixels, grounds }
    }
}
