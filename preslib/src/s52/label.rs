//! The text of TX and TE: a format, filled in from a feature's attributes.

use senc_model::units::round_down;
use senc_model::{Attribute, Value, attribute};

use crate::options::{HeightUnit, Language};
use crate::problem::Fault;
use crate::s52::case::Case;

const CLEARANCES: [Attribute; 4] = [
    attribute::VERTICAL_CLEARANCE,
    attribute::CLEARANCE_CLOSED,
    attribute::CLEARANCE_OPEN,
    attribute::SAFE_CLEARANCE,
];
const HEIGHTS: [Attribute; 2] = [attribute::HEIGHT, attribute::ELEVATION];
const DEPTHS: [Attribute; 2] = [attribute::LEAST_DEPTH, attribute::SOUNDING_VALUE];

/// Literal text, each piece but the last followed by a value.
#[derive(Clone, Debug)]
pub(crate) struct Template(Vec<(String, Option<Field>)>);

#[derive(Clone, Copy, Debug)]
struct Field {
    attribute: Attribute,
    /// `None` for `%s`.
    decimals: Option<usize>,
    /// The width to fill with zeros. Padding with spaces would only misplace a label.
    zero_fill: usize,
}

impl Template {
    pub(crate) fn literal(text: &str) -> Self {
        Self(vec![(text.to_owned(), None)])
    }

    /// Reads a C format with `%s`, `%d` and `%f` conversions.
    pub(crate) fn parse(format: &str, attributes: &[Attribute]) -> Result<Self, Fault> {
        let (mut pieces, mut rest, mut attributes) = (Vec::new(), format, attributes.iter());
        while let Some((before, after)) = rest.split_once('%') {
            let end = after.find(['s', 'd', 'f', '%']).ok_or("a % needs s, d or f after it")?;
            let (flags, conversion) = (after[..end].trim_end_matches('l'), &after[end..=end]);
            rest = &after[end + 1..];
            if conversion == "%" {
                pieces.push((format!("{before}%"), None));
                continue;
            }
            let count = |digits: &str| match digits {
                "" => Ok(0),
                _ => crate::s52::command::number("a width or precision", digits, 0, 12),
            };
            let (width, precision) = flags.split_once('.').unwrap_or((flags, "6"));
            let field = Field {
                attribute: *attributes
                    .next()
                    .ok_or("the format has more fields than attributes")?,
                decimals: match conversion {
                    "s" => None,
                    "d" => Some(0),
                    _ => Some(count(precision)?),
                },
                zero_fill: if width.starts_with('0') { count(width)? } else { 0 },
            };
            pieces.push((before.to_owned(), Some(field)));
        }
        pieces.push((rest.to_owned(), None));
        Ok(Self(pieces))
    }

    /// The text, or `None` if the feature lacks a value for it.
    pub(crate) fn fill(&self, case: &Case) -> Option<String> {
        let mut text = String::new();
        let mut feet = false;
        for (literal, field) in &self.0 {
            text += match literal.as_str() {
                // A format that names the unit must name the one in use.
                " m" if feet => " ft",
                "by " | "bn " if text.is_empty() && !case.options.name_prefixes => "",
                "Nr " if !case.options.name_prefixes && is_a_name(case) => "",
                _ => literal,
            };
            if let Some(field) = field {
                text += &field.print(case)?;
                feet = case.options.height_unit == HeightUnit::Feet
                    && HEIGHTS.contains(&field.attribute);
            }
        }
        Some(text).filter(|text| !text.trim().is_empty())
    }
}

/// Whether a feature is called by words, and not by a number such as "12" or "B4".
fn is_a_name(case: &Case) -> bool {
    case.name().is_some_and(|it| it.chars().filter(|it| it.is_alphabetic()).count() > 2)
}

impl Field {
    fn print(self, case: &Case) -> Option<String> {
        let national = match (case.options.language, self.attribute) {
            (Language::National, attribute::NAME) => case.value(attribute::NATIONAL_NAME),
            (Language::National, attribute::INFORMATION) => {
                case.value(attribute::NATIONAL_INFORMATION)
            }
            _ => None,
        };
        match national.or_else(|| case.value(self.attribute))? {
            Value::Text(text) => Some(text.to_string()),
            Value::Real(number) => self.print_number(*number, case),
            Value::Integer(number) if self.decimals.is_some() => {
                self.print_number(*number as f64, case)
            }
            Value::Integer(number) => {
                Some(u32::try_from(*number).map_or(number.to_string(), |it| self.word(it, case)))
            }
            Value::List(items) => {
                Some(items.iter().map(|item| self.word(*item, case)).collect::<Vec<_>>().join(" "))
            }
            _ => None,
        }
    }

    fn print_number(self, number: f64, case: &Case) -> Option<String> {
        let clearance = CLEARANCES.contains(&self.attribute);
        if clearance && senc_model::clearance::is_placeholder(number) {
            return None;
        }
        let number = match self.attribute {
            _ if clearance => case.levels(case.feature).headroom(number),
            depth if DEPTHS.contains(&depth) => case.levels(case.feature).depth(number),
            _ => number,
        };
        // A depth or a clearance must never read as more than it is.
        let number = if clearance || HEIGHTS.contains(&self.attribute) {
            round_down(case.options.height_unit.convert(number), self.decimals.unwrap_or(2))
        } else if DEPTHS.contains(&self.attribute) {
            let metres = case.options.depth_to_print(case.cell, number);
            round_down(case.options.depth_unit.convert(metres), self.decimals.unwrap_or(2))
        } else {
            number
        };
        let width = self.zero_fill;
        Some(match self.decimals {
            Some(decimals) => format!("{number:0width$.decimals$}"),
            None => number.to_string(),
        })
    }

    fn word(self, choice: u32, case: &Case) -> String {
        let abbreviation = (self.attribute == attribute::SEABED_NATURE).then(|| seabed(choice));
        let word = abbreviation
            .flatten()
            .or_else(|| case.library.catalogue().meaning(self.attribute, choice, case.edition));
        word.map_or_else(|| choice.to_string(), str::to_owned)
    }
}

fn seabed(nature: u32) -> Option<&'static str> {
    Some(match nature {
        1 => "M",
        2 => "Cy",
        3 => "Si",
        4 => "S",
        5 => "St",
        6 => "G",
        7 => "P",
        8 => "Cb",
        9 | 11 | 18 => "R",
        14 => "Co",
        17 => "Sh",
        _ => return None,
    })
}

impl HeightUnit {
    pub(crate) fn convert(self, metres: f64) -> f64 {
        match self {
            Self::Metres => metres,
            Self::Feet => metres / senc_model::units::METRES_PER_FOOT,
        }
    }
}
