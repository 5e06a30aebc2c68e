//! How people want a chart to look: named profiles of settings.

mod profiles;

pub use profiles::{ProfileError, Profiles};
