//! How a feature is drawn: the S-52 and Inland ECDIS presentation libraries.
//!
//! A [`Library`] holds colours, look-up rows and artwork, all read from plain files.
//! [`Library::portray`] turns one feature into [`Drawing`]s, which name colour tokens and
//! symbols and know nothing of pixels.

mod arch;
mod artwork;
mod case;
mod clearance;
mod colour;
mod command;
mod dates;
mod digits;
mod drawing;
mod files;
mod inland;
mod label;
mod landmarks;
mod library;
mod lint;
mod lookup;
mod notation;
mod notice;
mod options;
mod pieces;
mod problem;
mod procedures;
mod screen;
mod surroundings;
mod text;
mod trace;

pub use artwork::{Artwork, Dash, Gallery, LineId, LineStyle, Mark, Pattern, PatternId, SymbolId};
pub use clearance::{Clearance, is_placeholder};
pub use colour::{Colour, Palette, Rgb};
pub use dates::{has_dates, in_force};
pub use digits::Digits;
pub use drawing::*;
pub use files::Files;
pub use landmarks::may_outlast_scamin;
pub use library::{Among, Library};
pub use lookup::{Book, Condition, Row, TableKind, Test};
pub use notice::{Notice, Panel};
pub use options::{
    Boundaries, DepthUnit, HeightUnit, Language, Level, Metres, Options, Points, Ship, round_down,
};
pub use pieces::Piece;
pub use problem::{Problem, Problems};
pub use surroundings::{Levels, Surroundings};
pub use text::decode;
pub use trace::{Decision, Question, Trace};
