//! An entry as programs see it through serde. Stores do not use this form.

use senc_model::{Bounds, Header, ObjectId};
use serde::{Deserialize, Serialize};

use super::{Contents, Overview, Revision, Signposts, StoredFile, Unknown};
use crate::sketch::Sketch;

/// The members of the first release, in their order, and then newer ones with defaults.
#[derive(Serialize, Deserialize)]
pub(super) struct Entry {
    header: Header,
    bounds: Bounds,
    features: u32,
    direction_range: f32,
    sector_range: f32,
    marks_scale: Option<u32>,
    warnings: Vec<String>,
    cell: ObjectId,
    coverage: ObjectId,
    gazetteer: ObjectId,
    overview: Option<Overview>,
    sketch: Option<Sketch>,
    sources: Vec<StoredFile>,
    attachments: Vec<StoredFile>,
    behind: Option<Revision>,
    #[serde(default)]
    compiler: u32,
    #[serde(default)]
    unknown: Unknown,
    #[serde(default)]
    signposts: Option<Signposts>,
}

impl From<super::Entry> for Entry {
    fn from(entry: super::Entry) -> Self {
        Self {
            header: entry.header,
            bounds: entry.bounds,
            features: entry.features,
            direction_range: entry.contents.direction_range,
            sector_range: entry.contents.sector_range,
            marks_scale: entry.contents.marks_scale,
            warnings: entry.warnings,
            cell: entry.contents.cell,
            coverage: entry.contents.coverage,
            gazetteer: entry.contents.gazetteer,
            overview: entry.contents.overview,
            sketch: entry.contents.sketch,
            sources: entry.contents.sources,
            attachments: entry.contents.attachments,
            behind: entry.behind,
            compiler: entry.contents.compiler,
            unknown: entry.contents.unknown,
            signposts: entry.contents.signposts,
        }
    }
}

impl From<Entry> for super::Entry {
    fn from(flat: Entry) -> Self {
        Self {
            header: flat.header,
            bounds: flat.bounds,
            features: flat.features,
            warnings: flat.warnings,
            behind: flat.behind,
            contents: Contents {
                direction_range: flat.direction_range,
                sector_range: flat.sector_range,
                marks_scale: flat.marks_scale,
                cell: flat.cell,
                coverage: flat.coverage,
                gazetteer: flat.gazetteer,
                overview: flat.overview,
                sketch: flat.sketch,
                sources: flat.sources,
                attachments: flat.attachments,
                compiler: flat.compiler,
                unknown: flat.unknown,
                signposts: flat.signposts,
            },
        }
    }
}
