//! Splitting an export into shares that can be drawn apart.

use std::fmt;
use std::str::FromStr;

use pmtiles::TileId;
use senc_renderer::Invalid;
use serde::{Deserialize, Serialize};

/// Shards take turns at runs of this many tiles along the curve. So they get equal work wherever
/// the chart is dense, and each still draws neighbours together.
const RUN: u64 = 16;

/// Share I of N. N/N is the same share as 0/N, so that both ways of counting cover the whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shard {
    pub(super) index: u32,
    pub(super) count: u32,
}

impl Shard {
    /// All tiles.
    pub const WHOLE: Self = Self { index: 0, count: 1 };

    pub(super) fn holds(self, id: TileId) -> bool {
        id.value() / RUN % u64::from(self.count) == u64::from(self.index)
    }

    pub(super) fn is_first(self) -> bool {
        self.index == 0
    }
}

impl FromStr for Shard {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let read = || {
            let (index, count) = text.split_once('/')?;
            let (index, count): (u32, u32) = (index.parse().ok()?, count.parse().ok()?);
            (index <= count && count > 0).then(|| Self { index: index % count, count })
        };
        read().ok_or_else(|| Invalid::new("shard", text, "I/N, counting from 0 or from 1"))
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}/{}", self.index, self.count)
    }
}
