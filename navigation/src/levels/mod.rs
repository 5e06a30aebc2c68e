//! Live water levels: reading gauge feeds, and spreading their levels along the waterways.

mod columns;
mod document;
mod fault;
mod fields;
mod gauge;
mod placing;
mod pounds;
mod profile;
mod publishers;
mod readings;
mod series;
mod status;
mod table;
#[cfg(test)]
mod tests;
mod times;

pub(crate) use columns::metres_in;
pub use document::{Dialect, GaugeTable, Provenance};
pub use fault::{BadFeed, BadRecord, Expected, GaugeFault, RecordPlace};
pub(crate) use gauge::Row;
pub use placing::GaugeReport;
pub use pounds::{Gauged, Pound, Spread};
pub use profile::Gauging;
pub(crate) use profile::Then;
pub use readings::Readings;
pub use series::{Origin, Reading};
pub use status::LevelStatus;
pub use times::DateOrder;
