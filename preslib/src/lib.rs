//! How a feature is drawn: the S-52 and Inland ECDIS presentation libraries.
//!
//! A [`Library`] holds colours, look-up rows and artwork, all read from plain files. Give one to a
//! renderer. A folder of your own overrides parts of the built-in library:
//!
//! ```
//! use senc_preslib::Library;
//!
//! let folder = tempfile::tempdir()?;
//! let colours = folder.path().join("colours.txt");
//! std::fs::write(&colours, "LANDA | #e0d8c0 | - | - | - | -")?;
//! let paler_land = Library::load(folder.path())?;
//!
//! std::fs::write(&colours, "LANDA | beige")?;
//! let problems = Library::load(folder.path()).err().ok_or("it should be refused")?;
//! assert_eq!(problems.0[0].message, "LANDA needs #rrggbb for day");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod artwork;
mod colour;
mod dai;
mod disk;
mod drawing;
mod files;
pub mod internal;
mod library;
mod options;
mod problem;
mod s52;
mod table;

pub use library::Library;
pub use problem::{Problem, Problems};
