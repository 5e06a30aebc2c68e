//! For senc's own crates. Anything here can change in any release.
//!
//! It holds what only the `senc` binary needs: exports, and the feeds of gauges and notices.

use std::sync::Arc;

use crate::config::Config;
pub use crate::export::{Destination, Export, ExportError, Exported, Shard, merge};
pub use crate::feed::{Address, Feed, FeedError, Subscription};

/// Makes a server take its gauges and notices from a feed, and keep that feed fresh.
pub fn set_feed(config: &mut Config, feed: Feed) {
    config.feed = Some(Arc::new(feed));
}
