//! senc's own words in other languages. A translation is a file of lines `English = its words`.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{Display, Write};
use std::path::Path;
use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashMap;
use senc_model::ObjectId;

use crate::{Error, Invalid};

pub(crate) const ENGLISH: &str = "en";
const BUILT_IN: [(&str, &str); 3] = [
    ("de", include_str!("../../locales/de.txt")),
    ("fr", include_str!("../../locales/fr.txt")),
    ("nl", include_str!("../../locales/nl.txt")),
];

/// A sentence in a locale. Each `{name}` in it is filled from the argument of that name.
macro_rules! say {
    ($locale:expr, $english:literal $(, $name:ident $(= $value:expr)?)* $(,)?) => {
        $locale.fill($english, &[$((stringify!($name), &$crate::locale::say!(@value $name $($value)?))),*])
    };
    (@value $name:ident) => { $name };
    (@value $name:ident $value:expr) => { $value };
}
pub(crate) use say;

type Table = FxHashMap<String, String>;

/// One language. What it lacks is said in English.
#[derive(Clone, Default)]
pub struct Locale(Option<Arc<Table>>);

/// The built-in languages and a user's, which can also change words of those.
#[derive(Default)]
pub(crate) struct Locales {
    own: BTreeMap<String, Locale>,
    pub(crate) fingerprints: Vec<ObjectId>,
}

/// Each is read when it is first asked for.
static TABLES: [LazyLock<Locale>; 3] =
    [LazyLock::new(|| built_in(0)), LazyLock::new(|| built_in(1)), LazyLock::new(|| built_in(2))];

fn built_in(index: usize) -> Locale {
    Locale(Some(parse(BUILT_IN[index].1).expect("the tests read the built-in languages").into()))
}

impl Locale {
    /// The translation of a whole word or phrase.
    pub fn word<'a>(&'a self, english: &'a str) -> &'a str {
        self.get(english).unwrap_or(english)
    }

    pub(crate) fn get(&self, key: &str) -> Option<&str> {
        self.0.as_ref()?.get(key).map(String::as_str)
    }

    /// Its words for each key that has a prefix, by the rest of that key.
    pub fn phrases(&self, prefix: &str) -> BTreeMap<&str, &str> {
        let all = self.0.iter().flat_map(|it| it.iter());
        all.filter_map(|(key, own)| Some((key.strip_prefix(prefix)?, own.as_str()))).collect()
    }

    /// In one pass, so that braces in a value stay as they are.
    pub(crate) fn fill(&self, english: &str, values: &[(&str, &dyn Display)]) -> String {
        let mut pieces = self.word(english).split('{');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for (name, rest) in pieces.filter_map(|it| it.split_once('}')) {
            let value =
                values.iter().find(|it| it.0 == name).map_or(&name as &dyn Display, |it| it.1);
            write!(text, "{value}{rest}").expect("a string can be written");
        }
        text
    }

    /// A name from a catalogue, for the middle of a sentence.
    pub(crate) fn noun(&self, english: &str) -> String {
        let keeps_capitals = self.get("nouns") == Some("Nouns");
        if keeps_capitals {
            self.word(english).to_owned()
        } else {
            self.word(english).to_lowercase()
        }
    }
}

impl std::fmt::Debug for Locale {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("Locale").finish_non_exhaustive()
    }
}

impl Locales {
    /// Each file is named by its language, as `hu.txt`.
    pub(crate) fn load(files: &[impl AsRef<Path>]) -> Result<Self, Error> {
        let mut all = Self::default();
        for file in files.iter().map(AsRef::as_ref) {
            let error = |cause: String| Error::Locale { file: file.display().to_string(), cause };
            let tag = file.file_stem().and_then(|it| tag(it.to_str()?));
            let tag = tag
                .ok_or_else(|| error("its name must be that of a language, as in hu.txt".into()))?;
            let bytes = std::fs::read(file).map_err(|cause| error(cause.to_string()))?;
            let mut table =
                all.find(&tag).and_then(|it| it.0).map(Arc::unwrap_or_clone).unwrap_or_default();
            table.extend(parse(&senc_model::text::decode_lines(&bytes)).map_err(error)?);
            all.fingerprints.extend([ObjectId::of(tag.as_bytes()), ObjectId::of(&bytes)]);
            all.own.insert(tag, Locale(Some(table.into())));
        }
        Ok(all)
    }

    /// `nl-be` falls back to `nl`.
    pub(crate) fn find(&self, tag: &str) -> Option<Locale> {
        let built_in = || Some(TABLES[BUILT_IN.iter().position(|it| it.0 == tag)?].clone());
        let english = || (tag == ENGLISH).then(Locale::default);
        self.own
            .get(tag)
            .cloned()
            .or_else(english)
            .or_else(built_in)
            .or_else(|| self.find(tag.rsplit_once('-')?.0))
    }

    /// As [`find`](Self::find), or a refusal that lists the languages.
    pub(crate) fn require(&self, tag: &str) -> Result<Locale, Invalid> {
        self.find(tag).ok_or_else(|| Invalid::new("locale", tag, self.tags().join(", ")))
    }

    pub(crate) fn tags(&self) -> Vec<&str> {
        let own = self.own.keys().map(String::as_str);
        let all = [ENGLISH].into_iter().chain(BUILT_IN.map(|it| it.0)).chain(own);
        Vec::from_iter(BTreeSet::from_iter(all))
    }
}

/// In lower case, such as `nl` or `nl-be`.
pub(crate) fn tag(text: &str) -> Option<String> {
    let tag = text.to_ascii_lowercase().replace('_', "-");
    let is_part =
        |it: &str| (2..=8).contains(&it.len()) && it.bytes().all(|it| it.is_ascii_alphanumeric());
    (tag.len() <= 16 && tag.split('-').all(is_part)).then_some(tag)
}

fn parse(text: &str) -> Result<Table, String> {
    let lines = (1..)
        .zip(text.lines().map(str::trim))
        .filter(|(_, it)| !it.is_empty() && !it.starts_with('#'));
    let entry = |(number, line): (usize, &str)| {
        let sides = line.split_once('=').map(|(english, own)| (english.trim(), own.trim()));
        let (english, own) = sides
            .filter(|it| !it.1.is_empty())
            .ok_or_else(|| format!("line {number} is not \"English = its words\""))?;
        match blanks(english) == blanks(own) {
            true => Ok((english.to_owned(), own.to_owned())),
            false => Err(format!("line {number} must have the same {{blanks}} on both sides")),
        }
    };
    let table: Table = lines.map(entry).collect::<Result<_, _>>()?;
    Some(table).filter(|it| !it.is_empty()).ok_or_else(|| "it has no words".into())
}

/// Sorted. One that is not closed is `None`.
fn blanks(text: &str) -> Vec<Option<&str>> {
    let mut names = Vec::from_iter(text.split('{').skip(1).map(|it| Some(it.split_once('}')?.0)));
    names.sort_unstable();
    names
}

#[cfg(test)]
mod tests;
