//! Questions about what a view shows, and the answers of navigation in words and JSON.

pub(crate) mod address;
pub(crate) mod areas;
pub(crate) mod change;
pub(crate) mod charted;
pub(crate) mod explain;
mod feature_ref;
mod files;
pub(crate) mod gauges;
mod hours;
pub(crate) mod legend;
pub(crate) mod level_status;
pub(crate) mod notices;
pub(crate) mod pick;
mod pictograms;
pub(crate) mod portrayal;
pub(crate) mod purge;
pub(crate) mod refusals;
pub(crate) mod route;
pub(crate) mod search;
pub(crate) mod waterways;

pub use feature_ref::FeatureRef;
