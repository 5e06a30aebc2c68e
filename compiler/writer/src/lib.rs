//! Writing S-57 and S-101 cells and updates from shapes in degrees, and the demo chart.
//!
//! This crate is for senc's own crates, and can change in any release.
//!
//! A [`Chart`] builds the chain-node topology itself: features that run through the same
//! vertices share edges.
//!
//! ```
//! use senc_writer::{Chart, Feature, rectangle};
//! use senc_compiler::{Options, compile};
//!
//! let river = rectangle(4.0, 51.0, 4.1, 51.1);
//! let mut chart = Chart::new("XX7DEMO1").inland("2.5").scale(5_000);
//! chart.add(Feature::area("M_COVR", river).with("CATCOV=1"));
//! chart.add(Feature::area("DEPARE", river).with("DRVAL1=3").with("DRVAL2=5"));
//! let light = chart.add(Feature::point("LIGHTS", [4.05, 51.05]).with("COLOUR=3"));
//! let buoy = chart.add(Feature::point("BOYLAT", [4.05, 51.05]).with("CATLAM=1").slave(light));
//! let base = chart.base()?;
//!
//! chart.change(buoy, |buoy| buoy.with("OBJNAM=No 1"));
//! let update = chart.update()?;
//!
//! let store = senc_store::Store::in_memory();
//! compile(&[base.into(), update.into()], &store, &Options::default(), &|_| {})?;
//! assert_eq!(store.latest()?.entry("XX7DEMO1").map(|cell| cell.header.update), Some(1));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod chart;
pub mod demo;
mod feature;
mod network;
mod records;
mod s101;

pub use chart::Chart;
pub use feature::{Degrees, Feature, Handle, rectangle};
use senc_compiler::Source;

/// A written file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct File {
    /// Its name, such as `XX7DEMO1.000`.
    pub name: String,
    /// Its bytes.
    pub content: Vec<u8>,
}

impl From<File> for Source {
    fn from(file: File) -> Self {
        Self::memory(file.name, file.content)
    }
}
