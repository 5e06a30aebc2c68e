//! The flags of the gauge feed, which `water_level=live` and `clearance_level=live` follow.

use std::time::Duration;

use senc_tileserver::internal::Feed;

use crate::failure::Outcome;
use crate::output::note;

#[derive(clap::Args)]
pub(crate) struct GaugeOptions {
    /// Gauge readings or a table of gauges, as CSV or JSON; may be repeated
    #[arg(long, env = "SENC_GAUGES", value_name = "FILE|URL")]
    gauges: Vec<String>,
    /// How often a server reads them again
    #[arg(long, env = "SENC_GAUGE_INTERVAL", value_name = "SECONDS", default_value_t = 60, value_parser = clap::value_parser!(u32).range(1..))]
    gauge_interval: u32,
    /// The age at which a reading is stale, and charted values take its place
    #[arg(long, env = "SENC_GAUGE_MAX_AGE", value_name = "MINUTES", default_value_t = 180)]
    gauge_max_age: u32,
}

impl GaugeOptions {
    /// The feed after its first reading, if there is one. Only an unreachable URL is forgiven.
    pub(crate) fn feed(&self) -> Outcome<Option<Feed>> {
        if self.gauges.is_empty() {
            return Ok(None);
        }
        let interval = Duration::from_secs(self.gauge_interval.into());
        let max_age = Duration::from_secs(u64::from(self.gauge_max_age) * 60);
        let feed = Feed::new(self.gauges.clone(), interval, max_age);
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        for error in runtime.block_on(feed.refresh()) {
            if !error.is_unreachable {
                return Err(error.into());
            }
            note("warning", &error);
        }
        Ok(Some(feed))
    }
}
