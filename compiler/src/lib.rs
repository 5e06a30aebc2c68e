//! Turns S-57 and S-101 exchange sets into the cells of a store.
//!
//! [`compile`] finds the files, brings each cell up to date, assembles its topology, works out
//! the facts that portrayal needs and publishes one new version.
//!
//! ```
//! use senc_compiler::{Options, Source, compile};
//! use senc_store::Store;
//!
//! # let folder = tempfile::tempdir()?;
//! # let (charts, place) = (folder.path().join("ENC_ROOT"), folder.path().join("store"));
//! # std::fs::create_dir(&charts)?;
//! # for file in senc_writer::demo::exchange_set()? {
//! #     std::fs::write(charts.join(file.name), file.content)?;
//! # }
//! let store = Store::create(place)?;
//! let report = compile(&[Source::path(charts)], &store, &Options::default(), &|_| {})?;
//! for refusal in &report.refused {
//!     eprintln!("{refusal}");
//! }
//! assert_eq!(report.version, Some(1));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod draft;
mod facts;
mod fault;
mod geometry;
mod input;
pub mod internal;
mod iso8211;
mod limits;
mod options;
mod report;
mod run;
mod s100;
mod s101;
mod s57;
mod s63;
mod warnings;

pub use fault::Fault;
pub use input::Source;
pub use options::Options;
pub use report::{Error, Message, Progress, Report};
pub use run::compile::compile;
pub use s63::{Permits, SchemeKey};
