//! For senc's own crates. Nothing here is part of the API, and all of it can change in any release.

pub use crate::artwork::{
    Artwork, Dash, Gallery, LineId, LineStyle, Mark, Pattern, PatternId, SymbolId,
};
pub use crate::colour::{Colour, Colouring, Palette, Rgb, Tone};
pub use crate::drawing::{
    Align, Category, Dashing, Digits, Display, Drawing, EdgeSet, Instruction, Length, Pen, Scales,
    Sign, SimplePen, Text, TextStyle, group,
};
pub use crate::files::Files;
use crate::library::Library;
pub use crate::options::{Boundaries, DepthUnit, HeightUnit, Language, Limits, Options, Points};
pub use crate::s52::lookup::{Book, Condition, Row, TableKind, Test};
pub use crate::s52::notice::{Inscription, Notice, Panel};
pub use crate::s52::pieces::Piece;
pub use crate::s52::procedures::Footing;
pub use crate::s52::rules::{Portrayer, Rules};
pub use crate::s52::surroundings::Surroundings;
pub use crate::s52::trace::{Decision, Question, Trace};

/// More methods of [`Library`].
pub trait LibraryInternals {
    /// The library that holds these rules.
    fn with_rules(rules: Rules) -> Self;
    /// All that it holds.
    fn rules(&self) -> &Rules;
}

impl LibraryInternals for Library {
    fn with_rules(rules: Rules) -> Self {
        Self(rules)
    }

    fn rules(&self) -> &Rules {
        &self.0
    }
}
