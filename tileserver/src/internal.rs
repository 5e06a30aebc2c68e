//! For senc's own crates. Anything here can change in any release.
//!
//! It holds what only the `senc` binary needs: exports, and the feed of gauges.

use std::sync::Arc;

use crate::config::Config;
pub use crate::export::{Destination, Export, ExportError, Exported, Shard, merge};
pub use crate::feed::{Feed, FeedError};

/// Makes a server take its live water levels from a feed, and keep that feed fresh.
pub fn set_feed(config: &mut Config, feed: Feed) {
    config.feed = Some(Arc::new(feed));
}
