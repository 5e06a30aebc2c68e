//! What portrayal yields: drawing instructions in colour tokens, symbols and millimetres.

#[expect(missing_docs, reason = "the names say what the groups hold")]
pub mod group;

use crate::artwork::{LineId, PatternId, SymbolId};
use crate::colour::Colour;

/// One thing to draw for a feature, and when it shows.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Drawing {
    /// When it shows, and over what.
    pub display: Display,
    /// What to draw.
    pub instruction: Instruction,
}

/// The display parameters of a look-up row, which a procedure may override.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Display {
    /// From 0, painted first, to 9.
    pub priority: u8,
    /// It is drawn over a radar picture.
    pub over_radar: bool,
    /// The lowest category that shows it.
    pub category: Category,
    /// Its viewing group.
    pub group: u32,
    /// The scales at which it shows.
    pub scales: Scales,
}

impl Display {
    /// Parameters for something drawn over the radar, at the scales of its feature.
    pub(crate) const fn new(priority: u8, category: Category, group: u32) -> Self {
        Self { priority, over_radar: true, category, group, scales: Scales::OfFeature }
    }
}

/// The scales at which a drawing shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scales {
    /// Those that its feature's SCAMIN allows.
    OfFeature,
    /// All of them.
    Every,
    /// Those at which a generalised chart names its feature as a landmark.
    OfLandmark,
    /// Only from this denominator down, that is, zoomed further in.
    LargerThan(u32),
}

/// A display category. Each holds the ones before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Category {
    /// What can never be switched off.
    Base,
    /// What a display starts with.
    #[default]
    Standard,
    /// Everything; S-52 calls the difference "other".
    All,
}

impl Category {
    /// Every category.
    pub const ALL: &[Self] = &[Self::Base, Self::Standard, Self::All];

    /// Its name in routes and options.
    pub fn name(self) -> &'static str {
        match self {
            Self::Base => "base",
            Self::Standard => "standard",
            Self::All => "all",
        }
    }

    /// Its name in look-up tables, where the last one stands for just what it adds.
    pub(crate) fn table_name(self) -> &'static str {
        if self == Self::All { "other" } else { self.name() }
    }
}

/// One drawing instruction.
#[derive(Clone, Debug, PartialEq)]
#[expect(clippy::exhaustive_enums, reason = "a painter that skipped a new kind would lose marks")]
pub enum Instruction {
    /// Fills the area, with 0 to 3 quarters of transparency (AC).
    Fill(Colour, u8),
    /// Covers the area with a pattern (AP).
    Pattern(PatternId),
    /// Strokes edges of the line or area (LS, LC).
    Stroke(Pen, EdgeSet),
    /// A symbol at the anchor, upright or turned to degrees from north (SY).
    Symbol(SymbolId, Option<f32>),
    /// A depth at the anchor.
    Depth(Digits),
    /// Each depth of a sounding feature; see [`Rules::sounding`](crate::s52::rules::Rules::sounding).
    Soundings,
    /// A contour's depth, on those edges.
    ContourLabel(Digits, EdgeSet),
    /// Text beside the anchor (TX, TE).
    Text(Text),
    /// A straight line from the anchor, towards degrees from north.
    Leg(SimplePen, f32, Length),
    /// An arc around the anchor: its radius in millimetres, and its clockwise span in degrees.
    Arc(SimplePen, f32, [f32; 2]),
    /// The boards of a notice mark, on a post at the anchor.
    Sign(Box<Sign>),
}

/// A notice mark's board with its panels. Lengths are millimetres, right and down on the screen.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sign {
    /// The board's centre, from the anchor.
    pub centre: [f32; 2],
    /// The line that joins the two.
    pub post: SimplePen,
    /// The simple symbol of its whole stack, for where the boards have no room.
    pub stand_in: Option<SymbolId>,
    /// The panels and then the board, all pivoted at the centre.
    pub symbols: Vec<SymbolId>,
    /// Degrees from north, unless it stands upright.
    pub turn: Option<f32>,
    /// Its lettering, each piece with the distance of its middle below the centre.
    pub inscriptions: Vec<(Text, f32)>,
}

/// Some edges of a feature.
#[derive(Clone, Debug, PartialEq)]
#[expect(clippy::exhaustive_enums, reason = "all or some")]
pub enum EdgeSet {
    /// All that are not masked.
    Visible,
    /// Those at these rising places in its geometry's `edge_uses`.
    Only(Box<[u32]>),
}

/// What a line is drawn with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(clippy::exhaustive_enums, reason = "S-52 has simple and complex lines")]
pub enum Pen {
    /// LS.
    Simple(SimplePen),
    /// LC.
    Complex(LineId),
}

/// A solid, dashed or dotted line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct SimplePen {
    /// Its colour.
    pub colour: Colour,
    /// Its width, in units of 0.32 mm.
    pub width: u8,
    /// Its gaps.
    pub dashing: Dashing,
}

impl SimplePen {
    /// `LS(dashing,width,colour)`.
    pub fn new(dashing: Dashing, width: u8, colour: Colour) -> Self {
        Self { colour, width, dashing }
    }
}

/// The three simple line styles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Dashing {
    /// SOLD.
    Solid,
    /// DASH.
    Dashed,
    /// DOTT.
    Dotted,
}

impl Dashing {
    pub(crate) const ALL: [Self; 3] = [Self::Solid, Self::Dashed, Self::Dotted];

    /// Its name in S-52.
    pub fn name(self) -> &'static str {
        match self {
            Self::Solid => "SOLD",
            Self::Dashed => "DASH",
            Self::Dotted => "DOTT",
        }
    }

    /// The lengths of a dash and of a gap, in millimetres.
    pub fn on_off(self) -> Option<[f32; 2]> {
        match self {
            Self::Solid => None,
            Self::Dashed => Some([3.6, 1.8]),
            Self::Dotted => Some([0.6, 1.2]),
        }
    }
}

/// The length of a light's leg.
#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(clippy::exhaustive_enums, reason = "on the screen or on the ground")]
pub enum Length {
    /// On the screen.
    Millimetres(f32),
    /// On the ground.
    NauticalMiles(f32),
}

/// A label.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Text {
    /// What it says.
    pub content: Box<str>,
    /// How and where it is set.
    pub style: TextStyle,
}

/// The parameters of TX and TE.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextStyle {
    /// Where the anchor is, across and down the text's box.
    pub align: [Align; 2],
    /// It may be broken into lines.
    pub wrap: bool,
    /// 4 light, 5 medium or 6 bold.
    pub weight: u8,
    /// The body size, in points of 0.351 mm.
    pub size: u8,
    /// The shift to the right and down, in body sizes.
    pub offset: [i8; 2],
    /// Its colour.
    pub colour: Colour,
    /// Its text group.
    pub group: u8,
}

impl TextStyle {
    /// Clearances, bearings and calling-in points. Inland rows put some in group 52.
    pub fn is_important(&self) -> bool {
        matches!(self.group, 10..=19 | 52)
    }
}

/// A place along one side of a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(clippy::exhaustive_enums, reason = "S-52 has these three")]
pub enum Align {
    /// Left or top.
    Start,
    /// Centre.
    Middle,
    /// Right or bottom.
    End,
}

impl Align {
    /// How much of a box lies before this place.
    pub fn fraction(self) -> f64 {
        match self {
            Self::Start => 0.0,
            Self::Middle => 0.5,
            Self::End => 1.0,
        }
    }
}

/// Symbols that share one anchor and together read as a depth.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Digits {
    /// The depth as printed, in tenths of the depth unit.
    pub tenths: i32,
    /// What a bathymetric cell adds to that, in hundredths; negative with a drying height.
    pub hundredths: i8,
    /// Its digits and qualifying marks.
    pub symbols: Vec<SymbolId>,
}
