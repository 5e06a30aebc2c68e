//! One golden case: a chart as text, written as S-57 and compiled like any other.

mod cell;
mod fault;
mod feature;
mod feeds;
mod frame;
mod reader;
mod shot;
mod words;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use senc_compiler::{Options, Source, compile};
use senc_model::{Catalogue, Cell, Feature};
use senc_store::internal::{EntryInternals, StoreInternals};
use senc_store::{Snapshot, Store};
use senc_styles::Profiles;
use senc_writer::File;
pub(crate) use shot::{Painting, Shot};

use crate::Error;

pub(crate) struct Case {
    pub(crate) path: PathBuf,
    pub(crate) store: Store,
    pub(crate) snapshot: Snapshot,
    pub(crate) shots: Vec<Shot>,
    cells: BTreeMap<String, Cell>,
    /// Each with its place among its cell's features.
    listed: Vec<(Listed, usize)>,
}

/// A feature that has a line of its own, unlike the ground and the coverage.
pub(crate) struct Listed {
    cell: String,
    rcid: u32,
    pub(crate) heading: String,
    pub(crate) demands: Vec<Demand>,
}

/// Instructions written by hand under a feature. Accepting never changes them.
pub(crate) struct Demand {
    pub(crate) line: usize,
    /// Empty for the first view.
    pub(crate) view: String,
    pub(crate) text: String,
}

impl Case {
    pub(crate) fn load(
        path: &Path,
        profiles: &Profiles,
        catalogue: &Catalogue,
    ) -> Result<Self, Error> {
        let bytes = std::fs::read(path).map_err(|cause| Error::file(path, cause))?;
        let script =
            reader::read(path, &senc_model::text::decode_lines(&bytes), profiles, catalogue)?;
        let store = compiled(path, &script.cells)?;
        let snapshot = store.latest()?;
        let mut cells = BTreeMap::new();
        for entry in snapshot.entries() {
            let mut cell = store.cell(entry.cell())?;
            cell.apply_catalogue(catalogue);
            cells.insert(entry.header.name.clone(), cell);
        }
        let locate = |listed: Listed| {
            let features = cells.get(&listed.cell).map_or(&[][..], |cell| &cell.features);
            match features.iter().position(|feature| feature.rcid == listed.rcid) {
                Some(place) => Ok((listed, place)),
                None => Err(Error::file(path, format!("{} was not compiled", listed.heading))),
            }
        };
        let listed = script.listed.into_iter().map(locate).collect::<Result<_, _>>()?;
        Ok(Self { path: path.to_owned(), store, snapshot, shots: script.shots, cells, listed })
    }

    pub(crate) fn features(&self) -> impl Iterator<Item = (&Listed, &Cell, &Feature)> {
        self.listed.iter().map(|(listed, place)| {
            let cell = &self.cells[&listed.cell];
            (listed, cell, &cell.features[*place])
        })
    }
}

/// Version 1 holds every base, version 2 every first update, and so on.
fn compiled(path: &Path, cells: &[Vec<File>]) -> Result<Store, Error> {
    let store = Store::in_memory();
    for stage in 0..cells.iter().map(Vec::len).max().unwrap_or(0) {
        let files = cells.iter().filter_map(|files| files.get(stage).cloned());
        let sources: Vec<Source> = files.map(Source::from).collect();
        let report = compile(&sources, &store, &Options::default(), &|_| {});
        if let Some(refusal) = report.map_err(|cause| Error::file(path, cause))?.refused.first() {
            return Err(Error::file(path, refusal));
        }
    }
    Ok(store)
}
