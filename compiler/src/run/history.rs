//! Which base and which updates make up a cell, out of those delivered and those stored.

use std::cell::OnceCell;
use std::cmp::Reverse;

use senc_model::s100::Dictionary;
use senc_store::Revision;
use senc_store::internal::StoredFile;

use crate::input::{File, file_name};
use crate::run::records::{self, Current, Delivered};
use crate::s57::records::Identity;
use crate::s57::{HEAD, numbered};
use crate::{Fault, Report, iso8211, limits, s100};

const LONGEST_NAME: usize = 64;

/// The files of one cell in a run's input.
#[derive(Default)]
pub(crate) struct Delivery<'a> {
    pub(crate) files: Vec<(&'a File, Identity)>,
    /// The highest number of a file that is named like an update but could not be identified.
    pub(crate) unreadable_update: u32,
}

/// A file's cell, or why it is skipped. An S-57 file's content names it more reliably than its name does.
pub(crate) fn identify(file: &File) -> Result<Result<(String, Identity), String>, Fault> {
    let mut head = file.head(HEAD)?;
    if file.name().starts_with("101") && file.name().len() > 12 && iso8211::looks_encrypted(&head) {
        return Ok(Err("it is encrypted (S-100 Part 15), which senc does not read".into()));
    }
    // The code tables of S-100 can be longer than that.
    let identity = records::identity(&head).or_else(|_| {
        head = file.head(file.size)?;
        records::identity(&head)
    })?;
    let (stated, product) = (file_name(&identity.file_name), &identity.product_description);
    let names = match s100::is_s100(&head) {
        true if Dictionary::named(product).is_none() => {
            return Ok(Err(format!("it is of the product {product:?}")));
        }
        true => [file.name(), &stated],
        false => [&stated, file.name()],
    };
    let name = names.into_iter().find_map(|name| {
        let stem = name.split('.').next()?;
        let plain = stem.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte));
        (plain && (1..=LONGEST_NAME).contains(&stem.len())).then(|| stem.to_owned())
    });
    let nameless = || Fault::new("neither its DSNM nor its file name is a usable cell name");
    Ok(Ok((name.ok_or_else(nameless)?, identity)))
}

/// A base or an update, delivered or stored.
pub(crate) struct Piece<'a> {
    /// Its file name in upper case.
    pub(crate) name: &'a str,
    /// Where it was delivered; `None` when it comes from the store.
    pub(crate) file: Option<&'a File>,
    identity: Identity,
    content: OnceCell<Result<Vec<u8>, Fault>>,
}

impl<'a> Piece<'a> {
    pub(crate) fn delivered(file: &'a File, identity: &Identity) -> Self {
        let identity = identity.clone();
        Self { name: file.name(), file: Some(file), identity, content: OnceCell::new() }
    }

    pub(crate) fn stored(source: &'a StoredFile, content: Vec<u8>) -> Result<Self, Fault> {
        let identity = records::identity(&content)?;
        Ok(Self { name: &source.name, file: None, identity, content: Ok(content).into() })
    }

    pub(crate) fn place(&self) -> &str {
        self.file.map_or(self.name, |file| &file.place)
    }

    pub(crate) fn revision(&self) -> Revision {
        self.identity.revision
    }

    /// The state that its existence proves. A notice of a new edition is numbered in the old one.
    pub(crate) fn proves(&self, current: Revision) -> Revision {
        let revision = self.revision();
        let is_empty = || self.records().is_ok_and(|records| records.is_empty());
        if revision.edition > current.edition && !self.is_base() && is_empty() {
            Revision { update: 0, ..revision }
        } else {
            revision
        }
    }

    pub(crate) fn content(&self) -> Result<&[u8], Fault> {
        let content = self.content.get_or_init(|| self.file.map_or(Ok(Vec::new()), File::read));
        content.as_deref().map_err(Fault::clone)
    }

    fn records(&self) -> Result<Delivered<'_>, Fault> {
        Delivered::read(self.content()?)
    }

    /// Some producers mark a re-issue as a revision.
    fn is_base(&self) -> bool {
        let is_whole = || self.records().is_ok_and(|records| records.is_whole());
        !self.identity.is_update || self.is_named_as_base() && is_whole()
    }

    fn is_named_as_base(&self) -> bool {
        !self.cancels() && matches!(numbered(self.name), Some((_, 0)))
    }

    fn cancels(&self) -> bool {
        self.identity.is_update && self.revision().edition == 0
    }
}

/// A cell's records, and the pieces that they come from.
pub(crate) struct State<'a> {
    pub(crate) dataset: Current<'a>,
    pub(crate) chain: Vec<&'a Piece<'a>>,
}

/// Where a cell's pieces lead.
pub(crate) enum Outcome<'a> {
    Current(Box<State<'a>>),
    Cancelled,
    /// There is no base that can be used.
    Nothing,
}

/// Goes as far as the pieces allow, and reports each delivered one that it cannot use.
/// Delivered pieces must come before stored ones, whose place they take.
pub(crate) fn resolve<'a>(pieces: &'a [Piece<'a>], report: &mut Report) -> Outcome<'a> {
    let size = |piece: &Piece| piece.file.map_or(0, |file| file.size);
    if pieces.iter().map(size).sum::<u64>() > limits::CELL_BYTES {
        let limit = limits::CELL_BYTES >> 20;
        let cause = format!("its cell's files are over the limit of {limit} MiB together");
        report.refuse(pieces[0].place(), cause);
        return Outcome::Nothing;
    }
    let (mut bases, mut updates): (Vec<_>, Vec<_>) =
        pieces.iter().partition(|piece| piece.is_base());
    if bases.is_empty() {
        bases.extend(updates.extract_if(.., |piece| piece.is_named_as_base()));
    }
    bases.sort_by_key(|piece| Reverse((piece.revision(), &piece.identity.issued)));
    updates.sort_by_key(|piece| piece.revision());
    let Some(mut state) = choose_base(&bases, report) else {
        for update in updates {
            if update.cancels() {
                report.warn(update.place(), "it cancels a cell that the store does not hold");
            } else {
                report.refuse(update.place(), "it is an update, and there is no base cell for it");
            }
        }
        return Outcome::Nothing;
    };
    for update in updates {
        if !update.cancels() {
            if let Err(fault) = state.advance(update, report) {
                report.refuse(update.place(), fault);
            }
        } else if let Err(fault) = update.records() {
            report.refuse(update.place(), fault);
        } else if update.identity.issued < state.dataset.identity().issued {
            report.warn(update.place(), "ignored: it cancels an earlier issue of its cell");
        } else {
            return Outcome::Cancelled;
        }
    }
    Outcome::Current(Box::new(state))
}

/// Starts from the first of the bases that can be read.
fn choose_base<'a>(bases: &[&'a Piece<'a>], report: &mut Report) -> Option<State<'a>> {
    let mut state: Option<State> = None;
    for &base in bases {
        let taken = match &state {
            Some(state) => state.pass_over(base, report),
            None => base
                .records()
                .and_then(Delivered::into_base)
                .map(|dataset| state = Some(State { dataset, chain: vec![base] })),
        };
        if let Err(fault) = taken {
            report.refuse(base.place(), fault);
        }
    }
    state
}

impl<'a> State<'a> {
    fn advance(&mut self, update: &'a Piece<'a>, report: &mut Report) -> Result<(), Fault> {
        let (now, next) = (self.dataset.identity().revision, update.revision());
        if next <= now {
            return self.pass_over(update, report);
        }
        let records = update.records()?;
        if next.edition > now.edition {
            let edition = next.edition;
            if records.is_empty() {
                report.warn(update.place(), format_args!("it announces edition {edition}"));
                return Ok(());
            }
            return Err(Fault::new(format!(
                "it updates edition {edition}, and the cell is at {now}"
            )));
        }
        if self.dataset.identity().product == crate::s57::records::product::BATHYMETRIC {
            return Err(Fault::new("a bathymetric cell takes no updates, only new editions"));
        }
        if next.update - now.update > 1 {
            let missing = now.update + 1;
            return Err(Fault::new(format!(
                "it needs update {missing} first; the cell stays at {now}"
            )));
        }
        self.dataset.apply(records)?;
        self.chain.push(update);
        Ok(())
    }

    /// Judges a piece that brings nothing newer than this state.
    fn pass_over(&self, piece: &Piece, report: &mut Report) -> Result<(), Fault> {
        let (base, revision) = (self.chain[0], piece.revision());
        let same =
            |held: &&&Piece| held.revision() == revision && held.is_base() == piece.is_base();
        if let Some(twin) = self.chain.iter().find(same) {
            if twin.content()? == piece.content()? {
                return Ok(());
            }
            if piece.file.is_some() {
                let other = twin.place();
                return Err(Fault::new(format!("{other} is also {revision}, with other content")));
            }
            report.warn(twin.place(), format_args!("it replaces a different file of {revision}"));
        } else if piece.file.is_some() && revision.edition < base.revision().edition {
            let (old, new) = (revision.edition, base.revision().edition);
            if base.file.is_none() {
                return Err(Fault::new(format!(
                    "it is of edition {old}; the store has edition {new}"
                )));
            }
            report.warn(piece.place(), format_args!("ignored: edition {new} supersedes it"));
        }
        Ok(())
    }
}
