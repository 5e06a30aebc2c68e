//! A tree of attributes as the flat list of S-57.

use std::borrow::Cow;

use senc_model::catalogue::{Edition, ValueKind};
use senc_model::s100::{Dictionary, Kind, Term};
use senc_model::{Attribute as Code, attribute};

use crate::s57::records::AttributeTexts;
use crate::s100::Attribute;

/// Looking into some sibling attributes.
pub(super) trait Tree<'s>: Copy {
    /// The attributes within each complex one of that name.
    fn each(self, name: &'static str) -> impl Iterator<Item = Self>;
    /// The first of that name, if its value is known.
    fn value(self, name: &str) -> Option<&'s str>;

    /// The first of [`each`](Self::each).
    fn within(self, name: &'static str) -> Option<Self> {
        self.each(name).next()
    }
}

impl<'s> Tree<'s> for &'s [Attribute<'s>] {
    fn each(self, name: &'static str) -> impl Iterator<Item = Self> {
        self.iter().filter(move |it| it.name == name).map(|it| &it.children[..])
    }

    fn value(self, name: &str) -> Option<&'s str> {
        self.iter().find(|it| it.name == name).map(|it| it.value.trim()).filter(|it| !it.is_empty())
    }
}

const LAST_LATIN: char = '\u{2ff}';

/// These become features of their own.
const APART: [&str; 4] = ["topmark", "sectorCharacteristics", "lightSector", "periodicDateRange"];

/// The attributes of one S-57 feature, while they are gathered.
#[derive(Clone, Default)]
pub(super) struct Flat<'s>(pub(super) AttributeTexts<'s>);

impl<'s> Flat<'s> {
    /// Adds all that the dictionary has a target for. `parent` is empty at the top of a tree.
    pub(super) fn add_tree(
        &mut self,
        dictionary: &Dictionary,
        parent: &str,
        tree: &'s [Attribute<'s>],
    ) {
        for it in tree.iter().filter(|it| !APART.contains(&&*it.name)) {
            let Some(term) = dictionary.term(&it.name) else { continue };
            if term.kind == Kind::Complex {
                // The uncertainty of a clearance is not the feature's.
                if !(parent.contains("Clearance") && it.name == "verticalUncertainty") {
                    self.add_tree(dictionary, &it.name, &it.children);
                }
            } else if let Some(((_, code), value)) =
                term.targets.iter().find(|it| it.0 == parent).zip(translated(term, &it.value))
            {
                self.add(*code, value);
            }
        }
    }

    /// A list grows, and any other keeps its first known value.
    pub(super) fn add(&mut self, code: Code, value: impl Into<Cow<'s, str>>) {
        let mut value = value.into();
        if code == attribute::SIGNAL_GROUP && !value.starts_with('(') {
            value = format!("({})", value.replace(',', ")(")).into();
        }
        let is_list = code.definition(Edition::LATEST).is_some_and(|it| it.kind == ValueKind::List);
        match self.0.iter_mut().find(|it| it.0 == code) {
            None => self.0.push((code, value)),
            Some((_, held)) if held.is_empty() => *held = value,
            Some((_, held)) if code == attribute::SIGNAL_GROUP => held.to_mut().push_str(&value),
            Some((_, held)) if is_list && !value.is_empty() => held.to_mut().extend([",", &value]),
            Some(_) => {}
        }
    }

    pub(super) fn has(&self, code: Code) -> bool {
        self.0.iter().any(|it| it.0 == code)
    }

    /// The English name, or else the one to display; and the best in another language.
    pub(super) fn add_names(&mut self, tree: &'s [Attribute<'s>]) {
        let mut names =
            Vec::from_iter(tree.each("featureName").filter(|it| it.value("name").is_some()));
        // Editions before 1.2 have the flag, and later ones the usage.
        let is_flagged =
            |it: &str| it.trim_start_matches('0') == "1" || it.eq_ignore_ascii_case("true");
        names.sort_by_key(|it| match it.value("nameUsage") {
            Some("1") => 0,
            None if it.value("displayName").is_some_and(is_flagged) => 0,
            Some(_) => 1,
            None => 2,
        });
        let (english, national) =
            (names.iter().find(|it| is_english(it)), names.iter().find(|it| !is_english(it)));
        let both = [
            (attribute::NAME, english.or(national)),
            (attribute::NATIONAL_NAME, english.and(national)),
        ];
        for (code, name) in both {
            self.0.extend(name.and_then(|it| Some((code, it.value("name")?.into()))));
        }
    }

    /// The notes and the first file of each language.
    pub(super) fn add_notes(&mut self, notes: impl Iterator<Item = &'s [Attribute<'s>]>) {
        for note in notes {
            let [text, file] = match is_english(note) {
                true => [attribute::INFORMATION, attribute::TEXT_FILE],
                false => [attribute::NATIONAL_INFORMATION, attribute::NATIONAL_TEXT_FILE],
            };
            match (note.value("text"), self.0.iter_mut().find(|it| it.0 == text)) {
                (Some(words), Some((_, held))) => held.to_mut().extend(["; ", words]),
                (Some(words), None) => self.add(text, words),
                (None, _) => {}
            }
            note.value("fileReference").into_iter().for_each(|name| self.add(file, name));
        }
    }
}

/// Without a stated language, a name in another script than Latin is not.
fn is_english(tree: &[Attribute]) -> bool {
    match tree.value("language") {
        Some(language) => ["eng", "en"].iter().any(|code| language.eq_ignore_ascii_case(code)),
        None => !tree
            .value("name")
            .is_some_and(|it| it.chars().any(|it| it.is_alphabetic() && it > LAST_LATIN)),
    }
}

/// `None` if S-57 has no such value.
fn translated<'s>(term: &Term, value: &'s str) -> Option<Cow<'s, str>> {
    Some(match (term.kind, term.choice(value)) {
        (_, Some(choice)) => choice.becomes?.to_string().into(),
        (Kind::Real, _) if value.contains(',') => value.replace(',', ".").into(),
        // A part that is not stated is dashes in S-100. In S-57 it is left out, but for the year.
        (Kind::Date, _) if value.starts_with("--") => {
            format!("--{}", value.trim_matches('-')).into()
        }
        (Kind::Date, _) => value.trim_end_matches('-').into(),
        _ => value.into(),
    })
}
