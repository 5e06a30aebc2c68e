//! How people want a chart to look: named profiles of settings, and styles for MapLibre.

#[doc(hidden)]
pub mod maplibre;
mod profiles;

pub use profiles::{ProfileError, Profiles};
