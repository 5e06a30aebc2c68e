//! What stands on the bank for a notice mark: its board, the number on it, and its panels.

use senc_model::{Attribute, Cell, Feature, attribute, text};

use crate::artwork::SymbolId;
use crate::options::Language;
use crate::s52::rules::Rules;

/// `marsys` for the Russian inland rules.
const RUSSIAN: u32 = 12;
/// The letters that fit on a plate.
const PLATE_LETTERS: usize = 6;
/// The categories whose boards bear a number.
const NUMBERED: [u32; 14] = [7, 32, 37, 38, 39, 40, 42, 43, 56, 57, 58, 99, 119, 121];
/// Those whose number is a distance from the board.
const DISTANCES: [u32; 5] = [7, 42, 43, 56, 57];
const RADIO: [u32; 2] = [37, 99];
const ABREAST: u32 = 58;
/// A board whose half is longer than this, in 0.01 mm, takes the panels of a tall or a wide one.
const LONG: f32 = 600.0;

/// The real look of a notice mark.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Notice {
    /// The main board.
    pub board: SymbolId,
    /// The number that the board bears: a speed, a clearance, a radio channel.
    pub value: Option<String>,
    /// The auxiliary panels. Each shares the board's pivot.
    pub panels: Vec<(Panel, SymbolId)>,
    /// What its note says beyond the value.
    pub note: Option<String>,
    /// The value as it is written on the board.
    pub number: Option<Inscription>,
    /// The note as it is written on a plate, cut short if need be.
    pub plate: Option<Inscription>,
}

/// Bold lettering in the middle of a board or a plate.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Inscription {
    /// What it says.
    pub words: String,
    /// Its body size.
    pub points: u8,
    /// Its colour's token.
    pub colour: &'static str,
    /// In millimetres below the board's centre.
    pub down: f32,
}

impl Notice {
    /// Its panels and then its board, in the order of painting.
    pub fn pieces(&self) -> impl Iterator<Item = SymbolId> {
        self.panels.iter().map(|panel| panel.1).chain([self.board])
    }
}

/// The place of an auxiliary panel (`addmrk`).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Panel {
    /// A plate above the board.
    Top,
    /// A plate below it.
    Bottom,
    /// A pointer to the right.
    Right,
    /// A pointer to the left.
    Left,
    /// A pointer downwards.
    Down,
}

impl Rules {
    /// The board and panels of a notice mark. One of unknown category gets the blank board of its
    /// function.
    pub fn notice(&self, cell: &Cell, mark: &Feature, language: Language) -> Option<Notice> {
        let attributes = &mark.attributes;
        let category = attributes.choice(attribute::NOTICE_MARK_CATEGORY).unwrap_or(0);
        let note = note(mark, language);
        let value = NUMBERED.contains(&category).then(|| value(mark, category, note)).flatten();
        let name = (is_russian(cell, mark).then(|| russian_board(category)).flatten())
            .or_else(|| abreast_board(category, value.as_deref()))
            .or_else(|| board(category))
            .unwrap_or_else(|| blank_board(attributes.choice(attribute::NOTICE_MARK_FUNCTION)));
        let board = self.symbols().find(&format!("NMK{}{:02}", name.0, name.1))?;
        let [_, _, right, bottom] = self.symbols()[board].extent;
        let panels = attributes.choices(attribute::ADDITIONAL_MARK).filter_map(|choice| {
            let (panel, square, long, is_long) = match choice {
                1 => (Panel::Top, "ADDMRK06", "ADDMRK04", bottom > LONG),
                2 => (Panel::Bottom, "ADDMRK05", "ADDMRK03", bottom > LONG),
                3 => (Panel::Right, "ADDMRK01", "ADDMRK07", right > LONG),
                4 => (Panel::Left, "ADDMRK02", "ADDMRK08", right > LONG),
                5 => (Panel::Down, "ADDMRK09", "ADDMRK10", bottom > LONG),
                _ => return None,
            };
            Some((panel, self.symbols().find(if is_long { long } else { square })?))
        });
        let panels = Vec::from_iter(panels);
        let note = note.filter(|note| Some(*note) != value.as_deref());
        let value = value.filter(|value| abreast_board(category, Some(value)).is_none());
        let plate = panels.iter().find(|it| matches!(it.0, Panel::Top | Panel::Bottom));
        Some(Notice {
            board,
            number: value.as_deref().map(|value| on_board(category, value)),
            plate: note.zip(plate).map(|(note, it)| on_plate(note, self.symbols()[it.1].extent)),
            note: note.map(str::to_owned),
            panels,
            value,
        })
    }
}

/// The number in the room that the board's picture leaves for it.
fn on_board(category: u32, value: &str) -> Inscription {
    let (colour, down, room) = match category {
        37 => ("OUTLW", 1.6, 22),
        38 => ("OUTLW", -1.2, 34),
        39 => ("OUTLW", 1.2, 34),
        40 => ("OUTLW", 0.0, 20),
        99 => ("CHWHT", 2.1, 24),
        42 | 43 | 56..=58 => ("CHWHT", 0.0, 40),
        _ => ("OUTLW", 0.0, 34),
    };
    let points = (room / value.len().max(2)).clamp(7, 14) as u8;
    Inscription { words: value.to_owned(), points, colour, down }
}

fn on_plate(note: &str, [_, top, _, bottom]: [f32; 4]) -> Inscription {
    let words = match note.chars().count() <= PLATE_LETTERS {
        true => note.to_owned(),
        false => format!("{}…", String::from_iter(note.chars().take(PLATE_LETTERS - 2)).trim_end()),
    };
    Inscription { words, points: 7, colour: "OUTLW", down: (top / 100.0 + bottom / 100.0) / 2.0 }
}

/// A symbol's family and number.
type Name = (&'static str, u32);

/// CEVNI's boards, by `catnmk`. Most runs of categories are runs of symbols too.
fn board(category: u32) -> Option<Name> {
    Some(match category {
        1..=6 => ("PRH", category + 1),
        7 => ("PRH", 1),
        8..=22 => ("PRH", category),
        23..=31 => ("REG", category - 21),
        32 | 41 => ("REG", 1),
        33..=40 => ("REG", category - 22),
        42 | 43 => ("REG", category - 23),
        44..=49 => ("RCD", category - 43),
        50..=55 => ("INF", category - 49),
        56..=58 => ("INF", 0),
        59..=102 => ("INF", category - 52),
        110 | 111 => ("REG", category - 60),
        117 => ("INF", 56),
        118 | 119 => ("INF", 57),
        120 | 121 => ("INF", 58),
        122 => ("INF", 59),
        123 => ("REG", 25),
        112..=116 => return russian_board(category),
        _ => return None,
    })
}

fn russian_board(category: u32) -> Option<Name> {
    Some(match category {
        8 => ("PR", 101),
        112 => ("PR", 102),
        5 => ("PR", 103),
        11 => ("PR", 104),
        113 => ("PR", 105),
        114 => ("RE", 101),
        115 => ("RE", 102),
        39 => ("RE", 103),
        74 => ("IN", 101),
        116 => ("IN", 102),
        _ => return None,
    })
}

/// The boards with a Roman numeral for the vessels that may berth abreast.
fn abreast_board(category: u32, value: Option<&str>) -> Option<Name> {
    let vessels = value?.parse::<u32>().ok().filter(|vessels| (1..=5).contains(vessels))?;
    (category == ABREAST).then_some(("INF", 50 + vessels))
}

fn blank_board(function: Option<u32>) -> Name {
    match function {
        Some(1) => ("PRH", 1),
        Some(4 | 5) => ("INF", 0),
        _ => ("REG", 1),
    }
}

fn is_russian(cell: &Cell, mark: &Feature) -> bool {
    let system = |feature: &Feature| feature.attributes.choice(attribute::INLAND_BUOYAGE_SYSTEM);
    system(mark).or_else(|| cell.resolve(&mark.meta).find_map(system)) == Some(RUSSIAN)
}

fn note(mark: &Feature, language: Language) -> Option<&str> {
    let said = |attribute: Attribute| {
        Some(mark.attributes.text(attribute)?.trim()).filter(|it| !text::says_nothing(it))
    };
    let (english, national) = (said(attribute::INFORMATION), said(attribute::NATIONAL_INFORMATION));
    if language == Language::National { national.or(english) } else { english.or(national) }
}

fn value(mark: &Feature, category: u32, note: Option<&str>) -> Option<String> {
    let distances: Vec<String> = [attribute::FIRST_BANK_DISTANCE, attribute::SECOND_BANK_DISTANCE]
        .into_iter()
        .filter_map(|attribute| mark.attributes.number(attribute))
        .filter(|metres| *metres > 0.0 && DISTANCES.contains(&category))
        .map(|metres| metres.to_string())
        .collect();
    if distances.is_empty() { number_in(note?, category) } else { Some(distances.join("-")) }
}

/// The number that a note gives for the board. Of several in a sentence, none is guessed.
fn number_in(note: &str, category: u32) -> Option<String> {
    let channel = note.to_ascii_uppercase().find("VHF").filter(|_| RADIO.contains(&category));
    let text = &note[channel.unwrap_or(0)..];
    let numbers: Vec<&str> = text
        .split(|letter: char| !letter.is_ascii_digit() && !".,".contains(letter))
        .map(|number| number.trim_matches(['.', ',']))
        .filter(|number| !number.is_empty())
        .collect();
    let bare = !text.contains(char::is_alphabetic);
    let value = match numbers[..] {
        [near, far] if category == 57 => format!("{near}-{far}"),
        [only] => only.to_owned(),
        [first, ..] if bare || channel.is_some() => first.to_owned(),
        _ => return None,
    };
    Some(value).filter(|value| value.len() <= 7)
}

#[cfg(test)]
mod tests {
    use senc_model::Value;

    use super::*;

    fn notice(category: i64, note: &str, panels: &[u32]) -> (Vec<String>, Notice) {
        let mut mark = Feature::default();
        mark.attributes = senc_model::Attributes::from_iter([
            (attribute::NOTICE_MARK_CATEGORY, Value::Integer(category)),
            (attribute::INFORMATION, Value::Text(note.into())),
            (attribute::ADDITIONAL_MARK, Value::List(panels.into())),
        ]);
        let library = Rules::overridden(&Default::default()).unwrap();
        let notice = library.notice(&Cell::default(), &mark, Language::English).unwrap();
        let symbols = [notice.board].into_iter().chain(notice.panels.iter().map(|panel| panel.1));
        (symbols.map(|symbol| library.symbols()[symbol].name.clone()).collect(), notice)
    }

    #[test]
    fn every_category_has_a_board_and_the_runs_end_where_they_should() {
        let boards: Vec<String> = (0..=130).map(|it| notice(it, "", &[]).0.remove(0)).collect();
        let ends = [6, 22, 31, 40, 43, 49, 55, 102, 111, 116].map(|it| &boards[it][3..]);
        assert_eq!(ends.join(" "), "PRH07 PRH22 REG10 REG18 REG20 RCD06 INF06 INF50 REG51 IN102");
    }

    #[test]
    fn panels_suit_the_shape_of_their_board() {
        assert_eq!(notice(8, "", &[2, 3]).0, ["NMKPRH08", "ADDMRK03", "ADDMRK01"]);
        assert_eq!(notice(42, "", &[2, 3]).0, ["NMKREG19", "ADDMRK05", "ADDMRK07"]);
    }

    #[test]
    fn a_board_bears_its_number_and_never_a_placeholder() {
        let value = |category, note| notice(category, note, &[]).1.value;
        assert_eq!(value(99, "LOCK 10 HERENTALS VHF 80").as_deref(), Some("80"));
        assert_eq!(value(38, "2.5").as_deref(), Some("2.5"));
        assert_eq!(value(32, "6 by day, 9 by night"), None);
        for placeholder in ["0", "nvt", "n.a.", "N.V.T."] {
            let notice = notice(40, placeholder, &[2]).1;
            assert_eq!((notice.value, notice.note), (None, None));
        }
    }
}
