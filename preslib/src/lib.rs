//! How a feature is drawn: the S-52 and Inland ECDIS presentation libraries.
//!
//! A [`Library`] holds colours, look-up rows and artwork, all read from plain files.
//! It turns one feature into drawings, which name colour tokens and symbols and know nothing of
//! pixels.

mod arch;
mod artwork;
mod case;
mod colour;
mod command;
mod digits;
mod drawing;
mod files;
#[doc(hidden)]
pub mod group;
mod inland;
mod label;
mod landmarks;
mod library;
mod lint;
mod lookup;
mod markup;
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

pub use library::Library;
pub use problem::{Problem, Problems};

// For the other crates of senc alone; see docs/library.md.
#[doc(hidden)]
pub use self::artwork::{
    Artwork, Dash, Gallery, LineId, LineStyle, Mark, Pattern, PatternId, SymbolId,
};
pub use self::colour::{Colour, Palette, Rgb};
pub use self::digits::Digits;
pub use self::drawing::{
    Align, Category, Dashing, Display, Drawing, EdgeSet, Instruction, Length, Pen, Scales, Sign,
    SimplePen, Text, TextStyle,
};
pub use self::files::Files;
pub use self::library::Among;
pub use self::lookup::{Book, Condition, Row, TableKind, Test};
pub use self::markup::Escaped;
pub use self::notice::{Notice, Panel};
pub use self::options::{Boundaries, DepthUnit, HeightUnit, Language, Options, Points};
pub use self::pieces::Piece;
pub use self::procedures::Footing;
pub use self::surroundings::Surroundings;
pub use self::trace::{Decision, Question, Trace};
