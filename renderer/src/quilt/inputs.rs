//! What a quilt is made from: one version of the charts, a library and fonts.

use std::sync::Arc;

use senc_charts::attachments::Attachments;
use senc_charts::budget::Share;
use senc_charts::cache::Cache;
use senc_charts::{Charts, Loader};
use senc_model::plane::Point;
use senc_model::{Catalogue, FeatureId, ObjectId};
use senc_navigation::Navigator;
use senc_preslib::Library;
use senc_preslib::internal::{LibraryInternals, Options, Rules};
use senc_store::Snapshot;
use senc_store::internal::StoreInternals;

use super::portrayal::Portrayal;
use crate::Error;
use crate::Settings;
use crate::locale::{Locale, Locales};
use crate::text::Fonts;

/// The library, the cell, the options and what else its portrayal depends on.
pub(crate) type PortrayalKey = (ObjectId, ObjectId, Options, Vec<ObjectId>);

/// What all versions share. Clones share their caches.
#[derive(Clone)]
pub(crate) struct Resources {
    pub(crate) loader: Loader,
    pub(crate) attachments: Attachments,
    pub(crate) library: Arc<Library>,
    pub(crate) fonts: Arc<Fonts>,
    pub(crate) locales: Arc<Locales>,
    portrayals: Cache<PortrayalKey, Arc<Portrayal>>,
}

/// One version, ready to be quilted.
pub(crate) struct Inputs {
    pub(crate) resources: Resources,
    pub(crate) navigator: Navigator,
    /// Whether two cells of one usage band share more than a border.
    pub(super) overlaps: Cache<[ObjectId; 2], bool>,
    /// The versions that `updates_since` has named lately.
    earlier: Cache<u64, Arc<Earlier>>,
}

/// An earlier version, and the marks of updates worked out against it so far.
pub(crate) struct Earlier {
    pub(crate) inputs: Inputs,
    /// By the old cell and the new one: the marks on each.
    pub(crate) marks: Cache<[ObjectId; 2], Arc<UpdateMarks>>,
}

/// A point of a feature in the world, or else its whole outline.
pub(crate) type UpdateMark = (FeatureId, Option<Point>);

/// What to mark on the earlier state of a cell, and on its present one.
pub(crate) struct UpdateMarks {
    pub(crate) gone: Vec<UpdateMark>,
    pub(crate) new: Vec<UpdateMark>,
}

impl Resources {
    pub(crate) fn new(loader: Loader, library: Arc<Library>, fonts: Fonts) -> Self {
        let (budget, weigh) = (loader.budget(), |it: &Arc<Portrayal>| it.bytes());
        let portrayals = Cache::unsharded(budget.of(Share::Portrayals), weigh);
        Self {
            portrayals: budget.make_elastic(Share::Portrayals, portrayals),
            attachments: Attachments::new(loader.store().clone()),
            fonts: Arc::new(fonts),
            locales: Arc::default(),
            loader: loader.with_catalogue(library.rules().catalogue().clone()),
            library,
        }
    }

    pub(crate) fn with_library(&self, library: Arc<Library>) -> Self {
        let loader = self.loader.clone().with_catalogue(library.rules().catalogue().clone());
        Self { loader, library, ..self.clone() }
    }

    pub(super) fn portrayal(&self, key: &PortrayalKey, features: usize) -> Arc<Portrayal> {
        self.portrayals.get_with(key, || Arc::new(Portrayal::new(features)))
    }
}

impl Inputs {
    /// One that there is no translation for is English.
    pub(crate) fn locale(&self, settings: &Settings) -> Locale {
        self.resources.locales.find(&settings.locale).unwrap_or_default()
    }

    pub(crate) fn new(resources: Resources, snapshot: Snapshot) -> Self {
        Self {
            navigator: Navigator::new(Charts::new(resources.loader.clone(), snapshot)),
            overlaps: Cache::new(4 << 20, 1 << 10, |_| 0),
            earlier: Cache::counted(4),
            resources,
        }
    }

    pub(crate) fn charts(&self) -> &Charts {
        &self.navigator.charts
    }

    pub(crate) fn loader(&self) -> &Loader {
        &self.resources.loader
    }

    pub(crate) fn library(&self) -> &Rules {
        self.resources.library.rules()
    }

    pub(crate) fn catalogue(&self) -> &Catalogue {
        self.library().catalogue()
    }

    /// Version 0 is the empty store.
    pub(crate) fn earlier(&self, version: u64) -> Result<Arc<Earlier>, Error> {
        let open = || {
            let snapshot = match version {
                0 => Snapshot::default(),
                _ => self.loader().store().snapshot_beside(version, self.charts().snapshot())?,
            };
            let weigh = |marks: &Arc<UpdateMarks>| {
                size_of_val(&marks.gone[..]) + size_of_val(&marks.new[..])
            };
            let inputs = Self::new(self.resources.clone(), snapshot);
            Ok(Arc::new(Earlier { inputs, marks: Cache::new(4 << 20, 4 << 20, weigh) }))
        };
        self.earlier
            .try_get_with(&version, open)
            .map_err(|it: senc_store::Error| Error::Earlier(it.into()))
    }
}
