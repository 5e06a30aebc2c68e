//! What changes on the chart between two libraries, two versions of a store or two profiles.
//!
//! Every feature's instructions are compared, which is quick and misses nothing that a zoom or a
//! neighbour might hide. Around the marks that differ, thinning is compared too. Only a few of the features that differ are then drawn.

mod features;
mod libraries;
mod report;
mod restyled;
mod samples;
mod thinned;

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;
use restyled::Restyled;
use senc_preslib::internal::{LibraryInternals, Palette, Rules};
use senc_renderer::internal::{Setting, SettingsInternals};
use senc_renderer::{Atlas, Settings};

use crate::Error;

const OLD: usize = 0;
const NEW: usize = 1;

/// What is off by default, and would hide a part of a library.
const SWITCHES: [&str; 6] = [
    "info_marks",
    "date_marks",
    "name_prefixes",
    "shallow_pattern",
    "shallow_dangers",
    "overscale",
];

type Found = Vec<(Heading, Change)>;

/// One side of a comparison.
pub struct Side {
    atlas: Atlas,
    settings: Settings,
}

impl Side {
    /// A version of a store under one library, with the settings to draw it by.
    pub fn new(atlas: Atlas, settings: Settings) -> Self {
        Self { atlas, settings }
    }

    fn library(&self) -> &Rules {
        self.atlas.renderer().library().rules()
    }
}

/// The differences between two sides.
pub struct Diff {
    sides: [Side; 2],
    /// The old and new settings of each way of drawing that is compared.
    styles: Vec<[Settings; 2]>,
    restyled: Restyled,
    /// The settings that differ.
    settings: Vec<&'static str>,
    /// The largest first.
    groups: Vec<(Heading, Vec<Change>)>,
}

/// What a group of changes has in common.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Heading {
    /// `instructions`, `artwork`, `colour`, `added`, `removed`, `moved`, `thinned` or `cell`.
    kind: &'static str,
    /// The look-up row, the artwork or the colour.
    rule: String,
    class: String,
}

/// One feature that looks different.
struct Change {
    cell: String,
    rcid: u32,
    /// Its instructions before and after.
    looks: [Vec<String>; 2],
    /// The places where the difference may show, and the zoom.
    spots: Vec<([f64; 2], f64)>,
    /// Its place in [`Diff::styles`].
    style: usize,
    /// The colour table in which to picture it, if the settings' own would not show it.
    palette: Option<Palette>,
}

impl Diff {
    /// Compares every feature of every cell. Between libraries, both styles of points and
    /// boundaries, all optional marks and all palettes count, except where `is_given` says that the user chose one.
    pub fn between(sides: [Side; 2], is_given: impl Fn(&str) -> bool) -> Result<Self, Error> {
        let [old, new] = &sides;
        let mut styles = vec![[old.settings.clone(), new.settings.clone()]];
        if old.library().fingerprint() != new.library().fingerprint() {
            for choices in [["simplified", "plain"], ["paper", "symbolized"]] {
                let choices = ["points", "boundaries"].into_iter().zip(choices);
                let choices = choices.chain(SWITCHES.map(|name| (name, "on")));
                let choices: Vec<_> = choices.filter(|(name, _)| !is_given(name)).collect();
                let style = styles[0].each_ref().map(|settings| with(settings, &choices));
                styles.extend((!styles.contains(&style)).then_some(style));
            }
        }
        let own = [new.settings.palette()];
        let palettes = if is_given("palette") { &own } else { Palette::ALL };
        let differing = Setting::ALL.iter().filter(|it| it.differs(&old.settings, &new.settings));
        let mut diff = Self {
            restyled: Restyled::between([old.library(), new.library()], own[0], palettes),
            settings: differing.map(|setting| setting.name).collect(),
            groups: Vec::new(),
            styles,
            sides,
        };
        diff.groups = diff.find_groups()?;
        Ok(diff)
    }

    /// Whether the two sides draw alike.
    pub fn is_empty(&self) -> bool {
        self.groups.is_empty() && self.settings.is_empty()
    }

    fn find_groups(&self) -> Result<Vec<(Heading, Vec<Change>)>, Error> {
        let entries = self.sides.iter().flat_map(|side| side.atlas.snapshot().entries());
        let names: BTreeSet<&str> = entries.map(|entry| entry.header.name.as_str()).collect();
        let found = names.into_par_iter().map(|name| self.compare_cell(name));
        let mut groups = BTreeMap::<Heading, Vec<Change>>::new();
        let found = Found::from_iter(found.collect::<Result<Vec<_>, _>>()?.into_iter().flatten());
        let thinned = self.thinned(&found)?;
        for (heading, change) in found.into_iter().chain(thinned) {
            groups.entry(heading).or_default().push(change);
        }
        let mut groups: Vec<_> = groups.into_iter().collect();
        groups.sort_by_key(|(_, changes)| std::cmp::Reverse(changes.len()));
        Ok(groups)
    }
}

/// The settings with some changed, to values that they are known to accept.
fn with(settings: &Settings, choices: &[(&str, &str)]) -> Settings {
    let mut settings = settings.clone();
    choices.iter().for_each(|(name, value)| drop(settings.set(name, value)));
    settings
}
