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
    /// senc's own, for a screen in an office.
    Light,
    /// The same on a dark ground.
    Dark,
}

impl Palette {
    /// Every table, in the order of the columns of `colours.txt`.
    pub const ALL: &[Self] = &[
        Self::Day,
        Self::Dusk,
        Self::Night,
        Self::DayWhiteback,
        Self::DayBlackback,
        Self::Light,
        Self::Dark,
    ];

    /// The tables of S-52 come first. A row may end after them.
    pub(crate) const STANDARD: usize = 5;

    /// Its name in routes and options.
    pub fn name(self) -> &'static str {
        match self {
            Self::Day => "day",
            Self::Dusk => "dusk",
            Self::Night => "night",
            Self::DayWhiteback => "day-whiteback",
            Self::DayBlackback => "day-blackback",
            Self::Light => "light",
            Self::Dark => "dark",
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
            Self::Light => 5,
            Self::Dark => 6,
        }
    }
}

/// A colour table, as it is or toned down.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Colouring {
    /// The table.
    pub palette: Palette,
    /// How far its colours are drawn towards its background.
    pub tone: Tone,
}

/// How loud colours are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Tone {
    /// As in the table.
    #[default]
    Full,
    /// A little quieter, for the text of a muted chart.
    Soft,
    /// Quiet enough for any marker to stand out.
    Muted,
}

impl Colouring {
    /// A table in a tone.
    pub fn new(palette: Palette, tone: Tone) -> Self {
        Self { palette, tone }
    }

    /// The colouring of text, which must stay legible.
    #[must_use]
    pub fn of_text(self) -> Self {
        if self.tone == Tone::Muted { Self { tone: Tone::Soft, ..self } } else { self }
    }
}

impl From<Palette> for Colouring {
    fn from(palette: Palette) -> Self {
        Self::new(palette, Tone::Full)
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
        for (line, row) in table::ragged_rows(table, 1 + Palette::STANDARD..=1 + Palette::ALL.len())
        {
            let values = match lines.insert(row[0].clone(), line) {
                Some(earlier) => Err(Fault::Repeated { token: row[0].clone(), line: earlier }),
                None if self.rows.len() >= MOST_COLOURS => Err("too many colours".into()),
                None => read_values(
                    &row,
                    self.by_token.get(&row[0]).map(|it| &*self.rows[it.index()].1),
                ),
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
    pub(crate) fn rgb(&self, colour: Colour, Colouring { palette, tone }: Colouring) -> Rgb {
        let value = |colour: Colour| self.rows[colour.index()].1[palette.column()];
        let halved_at = match tone {
            Tone::Full => return value(colour),
            Tone::Soft => 1100,
            Tone::Muted => 240,
        };
        let background = self.by_token.get("UIBCK").map_or(Rgb([u8::MAX; 3]), |it| value(*it));
        muted(value(colour), background, halved_at)
    }
}

/// Draws a colour towards a grey like the background, and the more the further off it is. So black
/// and red fade, while pale water and land stay apart. `halved_at` is the distance that is halved.
fn muted(Rgb(colour): Rgb, Rgb(background): Rgb, halved_at: i32) -> Rgb {
    const PAPER: i32 = 248;
    let mean = background.map(i32::from).iter().sum::<i32>() / 3;
    // The eye tells less apart in the dark.
    let (grey, halved_at) = if mean > 127 { (PAPER, halved_at) } else { (mean, 3 * halved_at / 2) };
    let offsets = colour.map(|channel| i32::from(channel) - grey);
    let distance = offsets.iter().fold(0, |most, it| it.abs().max(most));
    Rgb(offsets.map(|offset| (grey + offset * halved_at / (halved_at + distance)) as u8))
}

/// `earlier` are the values that the token has so far.
fn read_values(row: &[String], earlier: Option<&[Rgb]>) -> Result<Vec<Rgb>, Fault> {
    let token = &row[0];
    if token.is_empty() || !token.chars().all(|letter| letter.is_ascii_alphanumeric()) {
        return Err(Fault::Token(token.clone()));
    }
    let mut values: Vec<Rgb> = Vec::new();
    for (column, palette) in (1..).zip(Palette::ALL) {
        let value = match row.get(column).map_or("", String::as_str) {
            "-" => values.first().copied(),
            "" if palette.column() >= Palette::STANDARD => {
                let nearest =
                    if *palette == Palette::Dark { Palette::DayBlackback } else { Palette::Day };
                Some(earlier.map_or(values[nearest.column()], |it| it[palette.column()]))
            }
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
