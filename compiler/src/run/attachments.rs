//! The texts and pictures that a cell's features name.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use senc_model::attribute;
use senc_model::s100::Dictionary;
use senc_store::internal::{EntryInternals, StoredFile};
use senc_store::{Entry, Error};

use crate::draft::Draft;
use crate::input::{File, file_name};
use crate::run::history::Piece;
use crate::run::job::Job;
use crate::warnings::Warnings;

const UNUSABLE: &str = "attached files are unusable";
const MISSING: &str = "attached files are missing";

/// Whether a line of an entry's warnings comes from [`gather`].
pub(crate) fn is_warning(line: &str) -> bool {
    [UNUSABLE, MISSING].iter().any(|kind| line.starts_with(kind))
}

/// Stores each named file that was delivered, and keeps the stored one of each that was not.
pub(crate) fn gather(
    job: &Job,
    draft: &Draft,
    pieces: &[Piece],
    warnings: &mut Warnings,
) -> Result<Vec<StoredFile>, Error> {
    let names: BTreeSet<String> = (draft.features.iter())
        .flat_map(|feature| {
            attribute::FILES.iter().filter_map(|&code| feature.attributes.text(code))
        })
        .chain(draft.originals.iter().zip(Dictionary::of(draft.header.product)).flat_map(
            |(all, dictionary)| {
                all.features
                    .iter()
                    .chain(&all.information)
                    .flat_map(move |it| all.files(dictionary, it))
            },
        ))
        .map(file_name)
        .collect();
    // Files that came with an older state than the stored one, or with a refused one, are stale.
    let oldest = job.stored.map(Entry::revision).unwrap_or_default();
    let newest =
        senc_store::Revision { edition: draft.header.edition, update: draft.header.update };
    let mut current: Vec<&Piece> =
        pieces.iter().filter(|piece| (oldest..=newest).contains(&piece.revision())).collect();
    current.sort_by_key(|piece| Reverse(piece.revision()));
    let homes: Vec<&File> = current.iter().filter_map(|piece| piece.file).collect();
    let mut attachments = Vec::new();
    for name in names {
        let held = job
            .stored
            .and_then(|entry| entry.contents().attachments.iter().find(|file| file.name == name));
        match nearest(job, &name, &homes).map(File::read) {
            Some(Ok(content)) => attachments.push(StoredFile::new(name, job.put(&content)?)),
            Some(Err(fault)) => {
                warnings.add(UNUSABLE, format_args!("{name} ({fault})"));
                attachments.extend(held.cloned());
            }
            None if held.is_some() => attachments.extend(held.cloned()),
            None => warnings.add(MISSING, name),
        }
    }
    Ok(attachments)
}

/// The file of that name beside the newest of the cell's files, or else closest to one of them.
/// Another exchange set may supply it only under the producer's prefix, which makes it unique.
fn nearest<'a>(job: &Job<'a>, name: &str, homes: &[&File]) -> Option<&'a File> {
    let files = job.input.named(name);
    let pairs = homes.iter().flat_map(|home| files.clone().map(move |file| (*home, file)));
    // An S-101 name starts with the product's number and a producer of four characters.
    let prefix =
        job.name.get(..if job.name.len() > 8 && job.name.starts_with("101") { 7 } else { 2 });
    let unique = prefix.is_some_and(|producer| name.starts_with(producer));
    let eligible = pairs.filter(|(home, file)| unique || home.set == file.set);
    let closest = eligible.min_by_key(|(home, file)| {
        let beside = home.folder() == file.folder();
        let levels = home.folder().split('/').zip(file.folder().split('/'));
        let shared = levels.take_while(|(ours, theirs)| ours == theirs).count();
        Reverse(if beside { usize::MAX } else { shared })
    });
    closest.map(|(_, file)| file)
}
