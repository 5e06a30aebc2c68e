//! For senc's own crates. Anything here can change in any release.
//!
//! It holds what the server and exports need: the MapLibre style with its sprites and glyphs, and
//! the contents of profiles.

pub use crate::maplibre::{Addresses, Font, GLYPHS_PER_RANGE, glyph_range, sprite_index, style};
pub use crate::profiles::profile_settings;
