//! What the names of an S-100 product mean, and what they become in S-57. A product is two tables.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::{Attribute, Class, Product};

/// The types and attributes of all editions of one product.
pub struct Dictionary {
    /// Its number in an identifier such as `INT.IHO.S-101.2.0`.
    pub identifier: &'static str,
    /// What its cells are in a store.
    pub product: Product,
    types: FxHashMap<&'static str, Type>,
    terms: FxHashMap<&'static str, Term>,
}

/// A feature type or an information type.
#[derive(Clone)]
pub struct Type {
    /// Its name in the newest edition that has it.
    pub name: &'static str,
    /// The nearest class. An information type has none.
    pub class: Option<Class>,
    /// The class of a line, if that is another.
    pub line_class: Option<Class>,
    /// What it gets, unless its own attributes say otherwise.
    pub implied: Vec<(Attribute, &'static str)>,
}

impl Type {
    /// Whether it is the same thing as its class, and no special case of that.
    pub fn is_plain(&self) -> bool {
        const MORE_SHAPES: (Attribute, &str) = (crate::attribute::S100_TYPE, "10");
        self.implied.iter().all(|it| *it == MORE_SHAPES)
    }
}

/// An attribute.
pub struct Term {
    /// What its values are.
    pub kind: Kind,
    /// A record can have it several times.
    pub is_list: bool,
    /// Such as `m`, or empty.
    pub unit: &'static str,
    /// What it becomes under each parent, which is empty at the top of a tree.
    pub targets: Vec<(&'static str, Attribute)>,
    /// Its listed values.
    pub choices: Vec<Choice>,
}

/// What an attribute's values are.
#[derive(Clone, Copy, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say all")]
pub enum Kind {
    Complex,
    Choice,
    Flag,
    Integer,
    Real,
    Date,
    Text,
    /// The name of a support file.
    File,
}

/// A listed value. Those of a flag are 0 and 1.
pub struct Choice {
    /// As a cell writes it.
    pub code: u32,
    /// In words.
    pub meaning: &'static str,
    /// Its value in S-57, unless that has none.
    pub becomes: Option<u32>,
}

static ALL: LazyLock<[Dictionary; 1]> = LazyLock::new(|| {
    let s101 = [
        include_str!("../../../catalogue/s101/types.txt"),
        include_str!("../../../catalogue/s101/attributes.txt"),
    ];
    [Dictionary::read("S-101", Product::S101, s101).expect("the tests read the built-in tables")]
});

impl Dictionary {
    /// Of every product that senc reads.
    pub fn all() -> &'static [Self] {
        &*ALL
    }

    /// Of a product of a store, if that is one of S-100.
    pub fn of(product: Product) -> Option<&'static Self> {
        ALL.iter().find(|it| it.product == product)
    }

    /// By an identifier such as `INT.IHO.S-101.2.0`.
    pub fn named(identifier: &str) -> Option<&'static Self> {
        ALL.iter().find(|it| identifier.split('.').any(|part| part.trim() == it.identifier))
    }

    /// By its name in any edition.
    pub fn kind(&self, name: &str) -> Option<&Type> {
        self.types.get(name)
    }

    /// An attribute, simple or complex.
    pub fn term(&self, name: &str) -> Option<&Term> {
        self.terms.get(name)
    }

    fn read(
        identifier: &'static str,
        product: Product,
        [types, terms]: [&'static str; 2],
    ) -> Option<Self> {
        let mut all =
            Self { identifier, product, types: Default::default(), terms: Default::default() };
        for (_, [names, classes, implied]) in rows(types) {
            let (mut classes, name) = (classes.split_whitespace(), names.split(' ').next()?);
            let class = |acronym: Option<&str>| {
                acronym.map_or(Some(None), |it| Class::from_acronym(it).map(Some))
            };
            let implied = implied.split_whitespace().map(|it| {
                let (acronym, value) = it.split_once('=')?;
                Some((Attribute::from_acronym(acronym)?, value))
            });
            let kind = Type {
                name,
                class: class(classes.next())?,
                line_class: class(classes.next().and_then(|it| it.strip_prefix("line:")))?,
                implied: implied.collect::<Option<_>>()?,
            };
            all.types.extend(names.split(' ').map(|name| (name, kind.clone())));
        }
        let mut last = "";
        for (is_value, [head, second, third]) in rows(terms) {
            if is_value {
                let code = head.parse().ok()?;
                let becomes = if third.is_empty() { Some(code) } else { third.parse().ok() };
                all.terms.get_mut(last)?.choices.push(Choice { code, meaning: second, becomes });
            } else {
                let mut words = head.split(' ');
                last = words.next()?;
                all.terms.insert(last, Term::read(words, second)?);
            }
        }
        Some(all)
    }
}

/// Whether each is indented, and its columns.
fn rows(table: &'static str) -> impl Iterator<Item = (bool, [&'static str; 3])> {
    table.lines().filter(|it| !it.starts_with('#') && !it.is_empty()).map(|line| {
        let mut columns = line.split('|').map(str::trim);
        (line.starts_with(' '), [(); 3].map(|()| columns.next().unwrap_or_default()))
    })
}

impl Term {
    fn read(mut words: impl Iterator<Item = &'static str>, targets: &'static str) -> Option<Self> {
        let kind = match words.next()? {
            "complex" => Kind::Complex,
            "choice" => Kind::Choice,
            "flag" => Kind::Flag,
            "integer" => Kind::Integer,
            "real" => Kind::Real,
            "date" => Kind::Date,
            "text" => Kind::Text,
            "file" => Kind::File,
            _ => return None,
        };
        let mut words = words.peekable();
        let targets = targets.split_whitespace().map(|it| {
            let (parent, acronym) = it.split_once(':').unwrap_or(("", it));
            Some((parent, Attribute::from_acronym(acronym)?))
        });
        Some(Self {
            kind,
            is_list: words.next_if_eq(&"many").is_some(),
            unit: words.next().unwrap_or_default(),
            targets: targets.collect::<Option<_>>()?,
            choices: Vec::new(),
        })
    }

    /// A value as a number, if it is of such a kind. Producers spell flags in many ways, and some
    /// write a decimal comma.
    pub fn number(&self, text: &str) -> Option<f64> {
        let text = text.trim();
        let plain = || text.parse().or_else(|_| text.replace(',', ".").parse()).ok();
        match self.kind {
            Kind::Flag if text.eq_ignore_ascii_case("true") => Some(1.0),
            Kind::Flag if text.eq_ignore_ascii_case("false") => Some(0.0),
            Kind::Choice => text.parse::<u32>().ok().map(f64::from),
            Kind::Flag | Kind::Integer | Kind::Real => plain().filter(|it: &f64| it.is_finite()),
            _ => None,
        }
    }

    /// The listed value that a text means.
    pub fn choice(&self, text: &str) -> Option<&Choice> {
        let number = self.number(text)?;
        self.choices.iter().find(|it| f64::from(it.code) == number)
    }
}

/// A name such as `VirtualAISAidToNavigation` as words: "Virtual AIS aid to navigation".
pub fn in_words(name: &str) -> String {
    let letters = Vec::from_iter(name.chars());
    let is_upper = |at: usize| letters.get(at).is_some_and(|it| it.is_uppercase());
    let is_lower = |at: usize| letters.get(at).is_some_and(|it| it.is_lowercase());
    let mut words = String::new();
    for (at, letter) in letters.iter().enumerate() {
        if at == 0 {
            words.extend(letter.to_uppercase());
            continue;
        }
        // `iMOAdopted` starts with an abbreviation whose first letter is small.
        let follows_a_word = is_lower(at - 1) && (at > 1 || is_lower(at + 1));
        let starts_a_word = is_upper(at) && is_lower(at + 1);
        if starts_a_word
            || is_upper(at) && follows_a_word
            || letter.is_ascii_digit() && is_lower(at - 1)
        {
            words.push(' ');
        }
        if starts_a_word { words.extend(letter.to_lowercase()) } else { words.push(*letter) }
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_read_as_words() {
        let names =
            ["LateralBuoy", "VirtualAISAidToNavigation", "iMOAdopted", "isMRCC", "Chart1Feature"];
        let words = [
            "Lateral buoy",
            "Virtual AIS aid to navigation",
            "IMO adopted",
            "Is MRCC",
            "Chart 1 feature",
        ];
        assert_eq!(names.map(in_words), words);
    }

    #[test]
    fn an_older_name_finds_its_type_and_a_flag_has_many_spellings() {
        let s101 = Dictionary::named("INT.IHO.S-101.1.0").unwrap();
        assert_eq!(s101.kind("BuoyLateral").unwrap().name, "LateralBuoy");
        let flag = s101.term("radarConspicuous").unwrap();
        let values = ["1", "01", "True", "0", "FALSE"].map(|it| flag.choice(it).unwrap().becomes);
        assert_eq!(values, [1, 1, 1, 2, 2].map(Some));
        assert_eq!(s101.term("height").unwrap().number("7,5"), Some(7.5));
        assert!(Dictionary::named("INT.IHO.S-401.1.0").is_none());
    }
}
