//! The flags of the feeds of gauges and of Notices to Skippers.

use std::time::Duration;

use jiff::tz::TimeZone;
use senc_navigation::levels::{DateOrder, Dialect};
use senc_renderer::internal::Live;
use senc_tileserver::internal::{Address, Feed, Subscription};

use crate::failure::Outcome;
use crate::output::note;

#[derive(clap::Args)]
#[command(next_help_heading = "Gauges and notices")]
pub(crate) struct FeedOptions {
    /// Gauges: a table as CSV or JSON, or a URL of PEGELONLINE, EuRIS or NOAA; may be repeated
    #[arg(long, env = "SENC_GAUGES", value_name = "FILE|URL")]
    gauges: Vec<String>,
    /// How often a server reads them again
    #[arg(long, env = "SENC_GAUGE_INTERVAL", value_name = "SECONDS", default_value_t = 60, value_parser = clap::value_parser!(u32).range(1..))]
    gauge_interval: u32,
    /// The age at which a reading is stale, and charted values take its place
    #[arg(long, env = "SENC_GAUGE_MAX_AGE", value_name = "MINUTES", default_value_t = 180)]
    gauge_max_age: u32,
    /// The order in dates such as 05/12/2026
    #[arg(long, env = "SENC_GAUGE_DATE_ORDER", value_name = "dmy|mdy", value_parser = date_order)]
    gauge_date_order: Option<DateOrder>,
    /// The zone of times that have no offset, such as Europe/Brussels [default: UTC]
    #[arg(long, env = "SENC_GAUGE_TIME_ZONE", value_name = "ZONE", value_parser = time_zone)]
    gauge_time_zone: Option<TimeZone>,
    /// A table's own headings, as in gauge=Meetpunt,time=Datum,level=Waterstand
    #[arg(long, env = "SENC_GAUGE_COLUMNS", value_name = "COLUMN=HEADING,…")]
    gauge_columns: Vec<String>,
    /// Notices to Skippers: NtS XML, a folder of it, or a web service; may be repeated. on or off is the setting that draws them
    #[arg(long, env = "SENC_NOTICES", value_name = "FILE|DIR|URL|on|off")]
    notices: Vec<String>,
    /// How often a server reads them again
    #[arg(long, env = "SENC_NOTICE_INTERVAL", value_name = "SECONDS", default_value_t = 300, value_parser = clap::value_parser!(u32).range(1..))]
    notice_interval: u32,
    /// How long the last good notices of a source that fails are kept
    #[arg(long, env = "SENC_NOTICE_MAX_AGE", value_name = "MINUTES", default_value_t = 1440)]
    notice_max_age: u32,
}

fn date_order(text: &str) -> Result<DateOrder, &'static str> {
    match text.to_ascii_lowercase().as_str() {
        "dmy" => Ok(DateOrder::DayFirst),
        "mdy" => Ok(DateOrder::MonthFirst),
        _ => Err("dmy is the day first, and mdy the month"),
    }
}

fn time_zone(name: &str) -> Result<TimeZone, &'static str> {
    senc_charts::attachments::time_zone(name).ok_or("a zone is named like Europe/Brussels")
}

fn is_switch(text: &&String) -> bool {
    ["on", "off", "true", "false"].iter().any(|it| it.eq_ignore_ascii_case(text))
}

impl FeedOptions {
    /// The setting `notices`, which shares its flag with the sources.
    pub(crate) fn switch(&self) -> Option<&String> {
        self.notices.iter().rfind(is_switch)
    }

    pub(crate) fn has_notices(&self) -> bool {
        self.notices.iter().any(|it| !is_switch(&it))
    }

    /// With its files read, and its URLs not yet. Without any source, `demo` gives it the demo's.
    pub(crate) fn open(&self, demo: bool) -> Outcome<Option<Feed>> {
        let addresses = |flag: &str, texts: Vec<&String>| {
            let all =
                texts.into_iter().map(|it| it.parse().map_err(|cause| format!("{flag}: {cause}")));
            all.collect::<Result<Vec<Address>, _>>()
        };
        let mut gauges = addresses("--gauges", self.gauges.iter().collect())?;
        let mut notices =
            addresses("--notices", self.notices.iter().filter(|it| !is_switch(it)).collect())?;
        if gauges.is_empty() && notices.is_empty() {
            if !demo {
                return Ok(None);
            }
            gauges.push(Address::Demo(senc_writer::demo::GAUGES));
            notices.push(Address::Demo(senc_writer::demo::NOTICE));
        }
        let subscription = |addresses, seconds: u32, minutes: u32| Subscription {
            addresses,
            interval: Duration::from_secs(seconds.into()),
            max_age: Duration::from_mins(minutes.into()),
        };
        let gauges = subscription(gauges, self.gauge_interval, self.gauge_max_age);
        let notices = subscription(notices, self.notice_interval, self.notice_max_age);
        Ok(Some(Feed::open(gauges, notices, self.dialect()?)?))
    }

    /// What all sources say now. Their faults are warnings, but for a file that cannot be used.
    pub(crate) fn read_once(&self) -> Outcome<Live> {
        let Some(feed) = self.open(false)? else { return Ok(Live::default()) };
        tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(feed.fetch());
        feed.news().iter().for_each(|warning| note("warning", warning));
        Ok(Live::clone(&feed.live()))
    }

    fn dialect(&self) -> Outcome<Dialect> {
        let mut dialect = Dialect::default();
        (dialect.date_order, dialect.zone) = (self.gauge_date_order, self.gauge_time_zone.clone());
        match self
            .gauge_columns
            .iter()
            .flat_map(|it| it.split([',', ';']))
            .find(|it| !dialect.name_column(it))
        {
            Some(pair) => Err(format!(
                "--gauge-columns accepts pairs of a column and its heading, as in \
                 gauge=Meetpunt,time=Datum,level_cm=Waterstand, not {pair:?}"
            )
            .into()),
            None => Ok(dialect),
        }
    }
}
