//! Colour tokens, and their values in each colour table.

use std::fmt;

use rustc_hash::FxHashMap;

use crate::problem::{Fault, Problems};
use crate::table;

/// A colour table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Palette {
    /// For daylight.
    #[default]
    Day,
    /// For twilight.
    Dusk,
    /// For a dark wheelhouse.
    Night,
    /// Edition 3.2's day table with pale deep water.
    DayWhiteback,
    /// Edition 3.2's day table with black deep water.
    DayBlackback,
}

impl Palette {
    /// Every table, in the order of the columns of `colours.txt`.
    pub const ALL: &[Self] =
        &[Self::Day, Self::Dusk, Self::Night, Self::DayWhiteback, Self::DayBlackback];

    /// Its name in routes and options.
    pub fn name(self) -> &'static str {
        match self {
            Self::Day => "day",
            Self::Dusk => "dusk",
            Self::Night => "night",
            Self::DayWhiteback => "day-whiteback",
            Self::DayBlackback => "day-blackback",
        }
    }

    /// Its place among the values of a row in `colours.txt`.
    fn column(self) -> usize {
        match self {
            Self::Day => 0,
            Self::Dusk => 1,
            Self::Night => 2,
            Self::DayWhiteback => 3,
            Self::DayBlackback => 4,
        }
    }
}

/// A colour token of one library.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Colour(u16);

impl Colour {
    /// Its row in the library's colour table.
    #[inline]
    pub fn index(self) -> usize {
        usize::from(self.0)
    }
}

/// An sRGB value. It displays as `#rrggbb`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(clippy::exhaustive_structs, reason = "red, green and blue")]
pub struct Rgb(pub [u8; 3]);

impl Rgb {
    /// Reads `#rrggbb`.
    pub fn parse(text: &str) -> Option<Self> {
        let hex = text.strip_prefix('#').filter(|hex| hex.len() == 6 && !hex.starts_with('+'))?;
        let [_, red, green, blue] = u32::from_str_radix(hex, 16).ok()?.to_be_bytes();
        Some(Self([red, green, blue]))
    }
}

impl fmt::Display for Rgb {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(out, "#{red:02x}{green:02x}{blue:02x}")
    }
}

const MOST_COLOURS: usize = 4096;

#[derive(Default)]
pub(crate) struct Colours {
    rows: Vec<(String, Vec<Rgb>)>,
    by_token: FxHashMap<String, Colour>,
}

impl Colours {
    /// Adds the rows of a file. A token that is already known takes the new values.
    pub(crate) fn add(&mut self, file: &str, table: &str, problems: &mut Problems) {
        let mut lines = FxHashMap::default();
        for (line, row) in table::rows(table, 1 + Palette::ALL.len()) {
            let values = match lines.insert(row[0].clone(), line) {
                Some(earlier) => Err(Fault::Repeated { token: row[0].clone(), line: earlier }),
                None if self.rows.len() >= MOST_COLOURS => Err("too many colours".into()),
                None => read_values(&row),
            };
            let Some(values) = problems.note(file, line, values) else { continue };
            let next = Colour(self.rows.len() as u16);
            match *self.by_token.entry(row[0].clone()).or_insert(next) {
                colour if colour == next => self.rows.push((row[0].clone(), values)),
                colour => self.rows[colour.index()].1 = values,
            }
        }
    }

    pub(crate) fn find(&self, token: &str) -> Result<Colour, Fault> {
        self.by_token.get(token).copied().ok_or_else(|| Fault::unknown("colour", token))
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = Colour> {
        (0..self.rows.len() as u16).map(Colour)
    }

    pub(crate) fn token(&self, colour: Colour) -> &str {
        &self.rows[usize::from(colour.0)].0
    }

    #[inline]
    pub(crate) fn rgb(&self, colour: Colour, palette: Palette) -> Rgb {
        self.rows[usize::from(colour.0)].1[palette.column()]
    }
}

fn read_values(row: &[String]) -> Result<Vec<Rgb>, Fault> {
    let token = &row[0];
    if token.is_empty() || !token.chars().all(|letter| letter.is_ascii_alphanumeric()) {
        return Err(Fault::Token(token.clone()));
    }
    let mut values: Vec<Rgb> = Vec::new();
    for (column, palette) in (1..).zip(Palette::ALL) {
        let value = match row.get(column).map_or("", String::as_str) {
            "-" => values.first().copied(),
            text => Rgb::parse(text),
        };
        values.push(
            value.ok_or_else(|| Fault::ColourValue {
                token: token.clone(),
                palette: palette.name(),
            })?,
        );
    }
    Ok(values)
}
