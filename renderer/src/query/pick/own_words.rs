//! An S-100 feature in the words of its own product.

use senc_model::catalogue::Edition;
use senc_model::s100::{Branch, Kind, Original, Term, in_words};
use senc_model::{Feature, Value};

use super::description::{Describer, line};
use super::picked::Fact;
use crate::locale::say;

/// What is about the record or its portrayal, and not about the thing.
const BOOKKEEPING: [&str; 8] = [
    "scaleMinimum",
    "language",
    "nameUsage",
    "displayName",
    "flareBearing",
    "flareAngle",
    "sectorLineLength",
    "interoperabilityIdentifier",
];

impl Describer<'_> {
    /// Its type. In another language that is its class's name, unless the type has a translation.
    pub(crate) fn type_name(
        &self,
        feature: &Feature,
        Original { dictionary, records, record }: Original,
    ) -> String {
        let name = records.name(record.kind);
        let english = in_words(name);
        let is_plain = dictionary
            .kind(name)
            .is_some_and(|it| it.is_plain() && it.class == Some(feature.class));
        let of_class =
            || self.locale.get(&self.catalogue.class(feature.class)?.name).filter(|_| is_plain);
        self.locale.get(&english).or_else(of_class).unwrap_or(&english).to_owned()
    }

    /// A line for each attribute at the top of its tree, then those of its information records.
    pub(crate) fn own_facts(&self, feature: &Feature, original: Original) -> Vec<Fact> {
        let Original { records, record, .. } = original;
        let all = [record].into_iter().chain(records.information_of(record));
        let teller = Teller { describer: self, feature, original };
        all.flat_map(|it| teller.facts(&records.tree(&it.attributes))).collect()
    }
}

struct Teller<'a> {
    describer: &'a Describer<'a>,
    feature: &'a Feature,
    original: Original<'a>,
}

impl Teller<'_> {
    fn facts(&self, tree: &[Branch]) -> Vec<Fact> {
        let runs = tree.chunk_by(|a, b| a.name == b.name && !a.is_complex);
        let facts = runs.filter_map(|run| {
            let (first, label) = (&run[0], self.label("", run[0].name));
            let is_vital = ["depth", "learanceValue", "valueOfSounding"]
                .iter()
                .any(|it| first.name.contains(it));
            let minor = BOOKKEEPING.contains(&first.name)
                || first.text.is_none() && !first.is_complex && !is_vital;
            Some(Fact {
                minor,
                ..line(&label, Some(self.values("", run)).filter(|it| !it.is_empty())?)
            })
        });
        facts.collect()
    }

    /// Of siblings with one name. A complex one has a line for each of its own, unless it has just one.
    fn values(&self, parent: &str, run: &[Branch]) -> String {
        let Some(whole) = run.first().filter(|it| it.is_complex) else {
            return Vec::from_iter(run.iter().map(|it| self.value(parent, it))).join(", ");
        };
        let runs = whole.children.chunk_by(|a, b| a.name == b.name && !a.is_complex);
        let runs = Vec::from_iter(runs.filter(|it| !BOOKKEEPING.contains(&it[0].name)));
        let said = |run: &&[Branch]| match (self.values(whole.name, run), runs.len()) {
            (value, 1) if !run[0].name.starts_with("date") => value,
            (value, _) => {
                format!("{}: {}", self.label(whole.name, run[0].name), value.replace('\n', "; "))
            }
        };
        Vec::from_iter(runs.iter().map(said)).join("\n")
    }

    fn value(&self, parent: &str, branch: &Branch) -> String {
        let (Describer { locale, .. }, term) =
            (self.describer, self.original.dictionary.term(branch.name));
        let Some(text) = branch.text else { return say!(locale, "unknown") };
        let Some(term) = term else { return text.to_owned() };
        let code = s57_code(term, parent);
        let as_s57 = |value| code.map(|code| self.describer.value(self.feature, code, &value));
        match (term.kind, term.number(text), term.choice(text)) {
            (Kind::Flag, Some(0.0), _) => say!(locale, "no"),
            (Kind::Flag, Some(_), _) => say!(locale, "yes"),
            (Kind::Choice, _, Some(choice)) => {
                // Where the two standards share a value, the words for S-57's serve in other languages.
                let shared = code.filter(|_| choice.becomes == Some(choice.code));
                let twin =
                    shared.and_then(|it| locale.get(it.meaning(choice.code, Edition::LATEST)?));
                locale.get(choice.meaning).or(twin).unwrap_or(choice.meaning).to_owned()
            }
            // Depths and heights follow the settings' units.
            (Kind::Real, Some(number), _) if code.is_some() => {
                as_s57(Value::Real(number)).unwrap_or_default()
            }
            (Kind::Real | Kind::Integer, Some(number), _) => match term.unit {
                "" if branch.name.contains("cale") => format!("1:{number}"),
                "" | "°" | "′" => format!("{number}{}", term.unit),
                unit => format!("{number} {unit}"),
            },
            (Kind::Date, ..) => date(text),
            (Kind::File, ..) => self.describer.file(text),
            _ => text.to_owned(),
        }
    }

    fn label(&self, parent: &str, name: &str) -> String {
        let (locale, english) = (self.describer.locale, in_words(name));
        let code = self
            .original
            .dictionary
            .term(name)
            .filter(|it| it.targets.len() == 1 || !parent.is_empty());
        let twin = || locale.get(&s57_code(code?, parent)?.definition(Edition::LATEST)?.name);
        locale.get(&english).or_else(twin).unwrap_or(&english).to_owned()
    }
}

fn s57_code(term: &Term, parent: &str) -> Option<senc_model::Attribute> {
    term.targets.iter().find(|it| it.0 == parent).map(|it| it.1)
}

/// `CCYYMMDD`, with dashes for what is not stated, as ISO 8601.
fn date(text: &str) -> String {
    match (text.get(..4), text.get(4..6), text.get(6..)) {
        (Some(year), Some(month), Some(day)) if text.len() == 8 => {
            format!("{}-{month}-{day}", year.replace("----", "-")).trim_end_matches('-').to_owned()
        }
        _ => text.to_owned(),
    }
}
