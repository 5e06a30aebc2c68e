//! How people want a chart to look: named profiles of settings.
//!
//! ```
//! use senc_renderer::{Parameters, Settings};
//! use senc_styles::Profiles;
//!
//! // The built-in profiles. `add_folder` adds your own.
//! let profiles = Profiles::default();
//! assert!(profiles.names().any(|name| name == "inland"));
//!
//! // Settings for the renderer: those of a profile, and then one that overrides it.
//! let request = Parameters::from_iter([("profile", "inland"), ("safety_contour", "3")]);
//! let mut settings = Settings::default();
//! profiles.apply(&request, &mut settings)?;
//! assert_ne!(settings, Settings::default());
//! # Ok::<(), senc_renderer::Invalid>(())
//! ```

pub mod internal;
mod maplibre;
mod profiles;

pub use profiles::{ProfileError, Profiles};
