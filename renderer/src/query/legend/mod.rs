//! The legend: the library's artwork in groups, after the fills that the settings give water and bridges.

mod fills;

use senc_model::names;
use senc_preslib::internal::{Artwork, Rules};

use super::pictograms::paint;
use crate::locale::{Locale, say};
use crate::settings::{Settings, SettingsInternals};

/// All that a legend shows, in one language and one colour table.
#[non_exhaustive]
pub struct Legend {
    /// In the order of their groups.
    pub entries: Vec<LegendEntry>,
    /// The colour of safe water, on which the artwork is meant to be seen.
    pub ground: String,
    /// Its heading.
    pub title: String,
    /// The label of a field that filters it.
    pub filter: String,
}

/// One symbol, line style, pattern or fill.
#[non_exhaustive]
pub struct LegendEntry {
    /// Its S-52 name. A fill has its colour's token.
    pub name: String,
    /// What it is.
    pub kind: LegendKind,
    /// The heading that it is under.
    pub group: String,
    /// What it stands for.
    pub meaning: String,
    /// A fill's picture, as a `data:` URL. The library has those of the others.
    pub swatch: Option<String>,
}

/// A symbol, a line style and a pattern can share a name; their kind then tells them apart.
#[derive(Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum LegendKind {
    /// A point symbol.
    Symbol,
    /// A line style.
    Line,
    /// An area's pattern.
    Pattern,
    /// An area's colour.
    Fill,
}

impl LegendKind {
    /// Those that are in the library.
    pub const OF_ARTWORK: [Self; 3] = [Self::Symbol, Self::Line, Self::Pattern];

    /// As in a query.
    pub fn name(self) -> &'static str {
        match self {
            Self::Symbol => "symbol",
            Self::Line => "line",
            Self::Pattern => "pattern",
            Self::Fill => "fill",
        }
    }

    /// In the order of their names.
    pub fn artworks(self, library: &Rules) -> Vec<&Artwork> {
        match self {
            Self::Symbol => library.symbols().iter().map(|(_, symbol)| symbol).collect(),
            Self::Line => library.lines().iter().map(|(_, line)| &line.artwork).collect(),
            Self::Pattern => library.patterns().iter().map(|(_, it)| &it.artwork).collect(),
            Self::Fill => Vec::new(),
        }
    }
}

impl Legend {
    /// The entries in which each word of `filter` is part of a word. A group's heading counts only
    /// where no entry has the words itself.
    pub fn new(library: &Rules, (settings, locale): (&Settings, &Locale), filter: &str) -> Self {
        let groups = Vec::from_iter(groups());
        let artworks = LegendKind::OF_ARTWORK.into_iter().flat_map(|kind| {
            kind.artworks(library).into_iter().map(move |artwork| (kind, artwork))
        });
        let mut artworks = Vec::from_iter(artworks.map(|it| (group_of(&groups, &it.1.name), it)));
        artworks.sort_by_key(|it| it.0);
        let artworks = artworks.into_iter().map(|(group, (kind, artwork))| LegendEntry {
            name: artwork.name.clone(),
            kind,
            group: locale.word(groups[group].0).into(),
            meaning: locale.word(&artwork.title).into(),
            swatch: None,
        });
        let mut entries =
            Vec::from_iter(fills::all(library, settings, locale).into_iter().chain(artworks));
        let fits = |it: &LegendEntry, group: &str| {
            has_words(&format!("{} {} {group}", it.name, it.meaning), filter)
        };
        let needs_groups = !entries.iter().any(|it| fits(it, ""));
        entries.retain(|it| fits(it, if needs_groups { &it.group } else { "" }));
        Self {
            entries,
            ground: paint(library, settings.colouring(), "DEPMD"),
            title: say!(locale, "Legend"),
            filter: say!(locale, "Filter"),
        }
    }
}

/// A word as short as `A.1` must be whole.
fn has_words(text: &str, filter: &str) -> bool {
    let own = Vec::from_iter(text.split_whitespace().map(names::key).chain(names::words(text)));
    let is_there =
        |word: &String| own.iter().any(|it| it == word || word.len() > 2 && it.contains(word));
    filter.split_whitespace().map(names::key).filter(|it| !it.is_empty()).all(|it| is_there(&it))
}

/// Each heading, with the starts of names.
pub(crate) fn groups() -> impl Iterator<Item = (&'static str, &'static str)> {
    let lines = include_str!("groups.txt").lines().filter(|it| !it.starts_with('#'));
    lines.filter_map(|it| it.split_once(" |"))
}

fn group_of(groups: &[(&str, &str)], name: &str) -> usize {
    let fit = |starts: &str| {
        starts.split_whitespace().filter(|it| name.starts_with(it)).map(str::len).max()
    };
    let fits = groups.iter().map(|it| if it.1.is_empty() { Some(0) } else { fit(it.1) });
    fits.enumerate().max_by_key(|it| it.1).map_or(0, |it| it.0)
}
