//! How a feature is drawn: the S-52 and Inland ECDIS presentation libraries.
//!
//! A [`Library`] holds colours, look-up rows and artwork, all read from plain files.
//! It turns one feature into drawings, which name colour tokens and symbols and know nothing of
//! pixels.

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
pub use self::{
    artwork::{Artwork, Dash, Gallery, LineId, LineStyle, Mark, Pattern, PatternId, SymbolId},
    clearance::{Clearance, is_placeholder},
    colour::{Colour, Palette, Rgb},
    dates::{has_dates, in_force},
    digits::Digits,
    drawing::{
        Align, Category, Dashing, Display, Drawing, EdgeSet, Instruction, Length, Pen, Scales,
        Sign, SimplePen, Text, TextStyle,
    },
    files::Files,
    library::Among,
    lookup::{Book, Condition, Row, TableKind, Test},
    markup::Escaped,
    notice::{Notice, Panel},
    options::{
        Boundaries, DepthUnit, HeightUnit, Language, Level, Metres, Options, Points, Ship,
        round_down, whole_feet,
    },
    pieces::Piece,
    procedures::Footing,
    surroundings::{Levels, Surroundings},
    text::decode,
    trace::{Decision, Question, Trace},
};
