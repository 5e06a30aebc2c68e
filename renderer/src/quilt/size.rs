//! How large symbols and lines are drawn. The library's sizes suit a chart near its own scale, and
//! would bury one that is seen from much further off.

use senc_model::Header;

/// Producers give inland cells scales of 1:2,000, but crowd them as if for this one.
const FINEST_SCALE: u32 = 5000;
/// Beyond this one, a chart is crowded already at its own scale.
const COARSE_SCALE: u32 = 40_000;
/// A cell is reduced, and then small, beyond these multiples of its scale; a coarse one from half of them.
const UNDERSCALES: [f64; 2] = [3.0, 18.0];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Size {
    Full,
    Reduced,
    Small,
}

impl Size {
    /// For a cell in a view of that scale denominator.
    pub(super) fn of(cell: &Header, scale: f64) -> Self {
        let own = cell.scale.clamp(FINEST_SCALE, COARSE_SCALE).max(cell.scale / 2);
        match scale / f64::from(own) {
            underscale if underscale > UNDERSCALES[1] => Self::Small,
            underscale if underscale > UNDERSCALES[0] => Self::Reduced,
            _ => Self::Full,
        }
    }

    pub(crate) fn is_overview(self) -> bool {
        self != Self::Full
    }

    /// The factor on a symbol.
    pub(crate) fn of_symbols(self) -> f64 {
        match self {
            Self::Full => 1.0,
            Self::Reduced => 0.75,
            Self::Small => 0.6,
        }
    }

    /// The pixels for a line that the library makes `width` wide. Bold lines lose the most.
    pub(crate) fn of_line(self, width: u8) -> f64 {
        let width = f64::from(width);
        match self {
            Self::Full => width,
            Self::Reduced => 0.5 + width / 4.0,
            Self::Small => 0.5 + width / 8.0,
        }
    }
}
