//! What catalogues add: checksums, the limits of each exchange set, and word of missing files.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Input, is_catalog, key_of, s100_catalogs, split_key};
use crate::Report;
use crate::s57::records::read_catalog;
use crate::warnings::Warnings;

pub(super) fn apply(input: &mut Input, report: &mut Report) {
    let catalogs: Vec<usize> =
        (0..input.files.len()).filter(|&index| is_catalog(input.files[index].name())).collect();
    let roots: FxHashSet<Arc<str>> = catalogs
        .iter()
        .chain(input.indices(s100_catalogs::NAME))
        .map(|&index| input.files[index].folder().into())
        .collect();
    for file in &mut input.files {
        let parent = |folder: &&str| (!folder.is_empty()).then(|| folder.rfind('/').unwrap_or(0));
        let folder = file.folder();
        let mut above = std::iter::successors(Some(folder), |at| Some(&folder[..parent(at)?]));
        let root = above.find_map(|folder| roots.get(folder));
        if let Some(root) = root.filter(|root| root.len() >= file.set.len()) {
            file.set = root.clone();
        }
    }
    for catalog in catalogs {
        let place = input.files[catalog].place.clone();
        let mut warnings = Warnings::default();
        match input.files[catalog].read().and_then(|bytes| read_catalog(&bytes)) {
            Ok(listings) => {
                for listing in listings {
                    match locate(input, catalog, &listing.path) {
                        Ok(Some(file)) if file != catalog => {
                            input.files[file].checksum = listing.checksum;
                        }
                        Ok(_) => {}
                        Err(kind) => warnings.add(kind, &listing.path),
                    }
                }
            }
            Err(fault) => report.warn(&place, format_args!("{fault}; its CRCs are not checked")),
        }
        warnings.into_lines().iter().for_each(|line| report.warn(&place, line));
    }
}

/// The file that a listed path means: the one there or, if it was moved, the set's only one of
/// that name. `None` when it is on another volume.
fn locate(input: &Input, catalog: usize, path: &str) -> Result<Option<usize>, &'static str> {
    let relative = key_of(path.trim());
    if relative.split('/').any(|part| part == "..") {
        return Err("listed paths that lead outside the set are ignored");
    }
    let catalog = &input.files[catalog];
    let key = key_of(&format!("{}/{relative}", catalog.folder()));
    let namesakes = input.indices(split_key(&key).1);
    if namesakes.is_empty() {
        return Err("listed files are missing");
    }
    let in_set: Vec<usize> =
        namesakes.iter().copied().filter(|&index| input.files[index].set == catalog.set).collect();
    Ok(match in_set[..] {
        // A file that has its own listing is not the moved one of another.
        [only] if input.files[only].checksum.is_none() => Some(only),
        _ => in_set.into_iter().find(|&index| input.files[index].key == key),
    })
}
