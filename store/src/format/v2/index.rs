//! Manifests, shards and entries in format 2.

use std::collections::BTreeMap;
use std::sync::Arc;

use jiff::Timestamp;
use senc_model::{ObjectId, Product};
use serde::{Deserialize, Serialize};

use super::{Section, Sections, name_of, product_named};
use crate::entry::Signposts;
use crate::format::list::Frozen;
use crate::format::{Malformed, v1};
use crate::{entry, manifest};

const CELL: &str = "cell";
const COVERAGE: &str = "coverage";
const GAZETTEER: &str = "gazetteer";
const OVERVIEW: &str = "overview";
const SIGNPOSTS: &str = "signposts";

#[derive(Serialize, Deserialize)]
pub(crate) struct Manifest<'a> {
    version: v1::Manifest,
    superseded: Option<(Timestamp, v1::Shards)>,
    #[serde(borrow)]
    sections: Sections<'a>,
}

impl Frozen<'_> for Manifest<'_> {
    type Model = manifest::Manifest;

    fn freeze(manifest: &manifest::Manifest) -> Self {
        let superseded = manifest.superseded.as_ref();
        Self {
            version: v1::Manifest::freeze(manifest),
            superseded: superseded.map(|it| (it.at, v1::freeze_shards(&it.shards))),
            sections: Sections::new(),
        }
    }

    fn thaw(self) -> manifest::Manifest {
        let superseded =
            |(at, shards)| manifest::Superseded { at, shards: v1::thaw_shards(shards) };
        manifest::Manifest { superseded: self.superseded.map(superseded), ..self.version.thaw() }
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Shard<'a> {
    #[serde(borrow)]
    entries: Vec<Entry<'a>>,
    /// They also keep an empty shard from having the same hash in both formats.
    #[serde(borrow)]
    sections: Sections<'a>,
}

impl<'a> Shard<'a> {
    pub(crate) fn freeze(entries: impl Iterator<Item = &'a entry::Entry>) -> Self {
        Self { entries: entries.map(Entry::freeze).collect(), sections: Sections::new() }
    }

    pub(crate) fn thaw(self) -> Result<Vec<Arc<entry::Entry>>, Malformed> {
        self.entries.into_iter().map(|entry| entry.thaw().map(Arc::new)).collect()
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Note<'a> {
    #[serde(borrow)]
    entry: Entry<'a>,
    refusal: Option<String>,
}

impl<'a> Note<'a> {
    pub(crate) fn freeze(rebuilt: &'a manifest::Rebuilt) -> Self {
        Self { entry: Entry::freeze(&rebuilt.entry), refusal: rebuilt.refusal.clone() }
    }

    pub(crate) fn thaw(self) -> Result<manifest::Rebuilt, Malformed> {
        Ok(manifest::Rebuilt { entry: self.entry.thaw()?, refusal: self.refusal })
    }
}

#[derive(Serialize, Deserialize)]
struct Entry<'a> {
    #[serde(borrow)]
    header: v1::Header<&'a str>,
    bounds: v1::Bounds,
    features: u32,
    direction_range: f32,
    sector_range: f32,
    marks_scale: Option<u32>,
    warnings: Vec<String>,
    #[serde(borrow)]
    derived: BTreeMap<&'a str, Derived>,
    /// The highest zoom of the derived object `overview`.
    overview_zoom: Option<u8>,
    sketch: Option<v1::Sketch>,
    sources: Vec<v1::StoredFile>,
    attachments: Vec<v1::StoredFile>,
    behind: Option<v1::Revision>,
    #[serde(borrow)]
    sections: Sections<'a>,
}

#[derive(Serialize, Deserialize)]
struct Derived {
    object: [u8; 32],
    compiler: u32,
}

impl<'a> Entry<'a> {
    fn freeze(entry: &'a entry::Entry) -> Self {
        let (contents, unknown) = (&entry.contents, &entry.contents.unknown);
        let known =
            [(CELL, contents.cell), (COVERAGE, contents.coverage), (GAZETTEER, contents.gazetteer)];
        let known = known.into_iter().chain(contents.overview.map(|it| (OVERVIEW, it.cell)));
        let known =
            known.map(|(name, id)| (name, Derived { object: id.0, compiler: contents.compiler }));
        let others = unknown.objects.iter().map(|(name, it)| {
            (name.as_str(), Derived { object: it.object.0, compiler: it.compiler })
        });
        let product = unknown.product.as_deref().unwrap_or(name_of(entry.header.product));
        let sections = unknown.sections.iter().map(|(name, bytes)| (name.as_str(), bytes));
        let sections = sections.chain(contents.signposts.as_ref().map(|it| (SIGNPOSTS, &it.0)));
        Self {
            header: v1::Header::freeze(&entry.header, product),
            bounds: v1::Bounds::freeze(&entry.bounds),
            features: entry.features,
            direction_range: contents.direction_range,
            sector_range: contents.sector_range,
            marks_scale: contents.marks_scale,
            warnings: entry.warnings.clone(),
            derived: others.chain(known).collect(),
            overview_zoom: contents.overview.map(|it| it.max_zoom),
            sketch: contents.sketch.as_ref().map(v1::Sketch::freeze),
            sources: contents.sources.iter().map(v1::StoredFile::freeze).collect(),
            attachments: contents.attachments.iter().map(v1::StoredFile::freeze).collect(),
            behind: entry.behind.as_ref().map(v1::Revision::freeze),
            sections: sections.map(|(name, bytes)| (name.into(), Section(bytes.into()))).collect(),
        }
    }

    fn thaw(mut self) -> Result<entry::Entry, Malformed> {
        let product = self.header.product;
        let header = self.header.thaw(product_named);
        let mut take = |object| {
            let lacks = || Malformed::Lacks { cell: header.name.clone(), object };
            self.derived.remove(object).map(Derived::thaw).ok_or_else(lacks)
        };
        let (cell, coverage, gazetteer) = (take(CELL)?, take(COVERAGE)?, take(GAZETTEER)?);
        let overview = match self.overview_zoom {
            Some(zoom) => Some(entry::Overview::new(take(OVERVIEW)?.object, zoom)),
            None => None,
        };
        let signposts = self.sections.remove(SIGNPOSTS).map(|it| Signposts(it.0.into()));
        let unknown = entry::Unknown {
            product: (header.product == Product::Other).then(|| product.to_owned()),
            objects: self.derived.into_iter().map(|(name, it)| (name.into(), it.thaw())).collect(),
            sections: self.sections.into_iter().map(|(name, it)| (name, it.0.into())).collect(),
        };
        Ok(entry::Entry {
            header,
            bounds: self.bounds.thaw(),
            features: self.features,
            warnings: self.warnings,
            behind: self.behind.map(v1::Revision::thaw),
            contents: entry::Contents {
                direction_range: self.direction_range,
                sector_range: self.sector_range,
                marks_scale: self.marks_scale,
                cell: cell.object,
                coverage: coverage.object,
                gazetteer: gazetteer.object,
                overview,
                sketch: self.sketch.map(v1::Sketch::thaw),
                signposts,
                sources: self.sources.into_iter().map(v1::StoredFile::thaw).collect(),
                attachments: self.attachments.into_iter().map(v1::StoredFile::thaw).collect(),
                compiler: cell.compiler,
                unknown,
            },
        })
    }
}

impl Derived {
    fn thaw(self) -> entry::Derived {
        entry::Derived { object: ObjectId(self.object), compiler: self.compiler }
    }
}
