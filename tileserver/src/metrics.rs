//! What the server counts, and its page for Prometheus.

use std::fmt;
use std::time::Duration;

use axum::http::StatusCode;
use prometheus_client::encoding::{EncodeLabelSet, prometheus_text};
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family as Labelled;
use prometheus_client::metrics::gauge::{ConstGauge, Gauge};
use prometheus_client::metrics::histogram::Histogram;
use prometheus_client::registry::{Metric, Registry};

use crate::family::Family;

/// The upper bounds of the buckets of request durations, in seconds.
const BUCKETS: [f64; 9] = [0.00025, 0.001, 0.0025, 0.01, 0.025, 0.1, 0.25, 1.0, 10.0];

pub(crate) struct Metrics {
    requests: Labelled<RouteAndStatus, Counter>,
    response_bytes: Labelled<Route, Counter>,
    durations: Labelled<Route, Histogram>,
    pub(crate) connections: Gauge,
    pub(crate) tile_hits: Counter,
    pub(crate) tile_misses: Counter,
    jobs_waiting: Labelled<Lane, Gauge>,
    jobs_running: Labelled<Lane, Gauge>,
    jobs_started: Labelled<Lane, Counter>,
    jobs_refused: Labelled<Lane, Counter>,
    jobs_dropped: Labelled<Lane, Counter>,
}

/// The metrics of one lane of the pool.
pub(crate) struct LaneMetrics {
    pub(crate) waiting: Gauge,
    pub(crate) running: Gauge,
    pub(crate) started: Counter,
    pub(crate) refused: Counter,
    pub(crate) dropped: Counter,
}

/// What is not counted as it happens, but read when the page is asked for.
pub(crate) struct ServerState {
    pub(crate) build: String,
    pub(crate) store_version: u64,
    pub(crate) store_cells: u64,
    pub(crate) tile_cache_bytes: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, EncodeLabelSet)]
struct Route {
    route: &'static str,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, EncodeLabelSet)]
struct RouteAndStatus {
    route: &'static str,
    status: u16,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, EncodeLabelSet)]
struct Lane {
    lane: &'static str,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, EncodeLabelSet)]
struct Build {
    version: &'static str,
    build: String,
}

impl Default for Metrics {
    fn default() -> Self {
        Self {
            requests: Labelled::default(),
            response_bytes: Labelled::default(),
            durations: Labelled::new_with_constructor(|| Histogram::new(BUCKETS)),
            connections: Gauge::default(),
            tile_hits: Counter::default(),
            tile_misses: Counter::default(),
            jobs_waiting: Labelled::default(),
            jobs_running: Labelled::default(),
            jobs_started: Labelled::default(),
            jobs_refused: Labelled::default(),
            jobs_dropped: Labelled::default(),
        }
    }
}

impl Metrics {
    pub(crate) const MEDIA_TYPE: &str = prometheus_text::CONTENT_TYPE;

    pub(crate) fn count_request(
        &self,
        family: Family,
        status: StatusCode,
        bytes: u64,
        took: Duration,
    ) {
        let route = family.name();
        self.requests.get_or_create(&RouteAndStatus { route, status: status.as_u16() }).inc();
        self.response_bytes.get_or_create(&Route { route }).inc_by(bytes);
        self.durations.get_or_create(&Route { route }).observe(took.as_secs_f64());
    }

    pub(crate) fn lane(&self, name: &'static str) -> LaneMetrics {
        let lane = Lane { lane: name };
        LaneMetrics {
            waiting: self.jobs_waiting.get_or_create_owned(&lane),
            running: self.jobs_running.get_or_create_owned(&lane),
            started: self.jobs_started.get_or_create_owned(&lane),
            refused: self.jobs_refused.get_or_create_owned(&lane),
            dropped: self.jobs_dropped.get_or_create_owned(&lane),
        }
    }

    /// All metrics in Prometheus's text format, which adds `_total` to the names of counters.
    pub(crate) fn page(&self, state: ServerState) -> Result<String, fmt::Error> {
        fn add(to: &mut Registry, name: &str, help: &str, metric: &(impl Metric + Clone)) {
            to.register(name, help, metric.clone());
        }
        let all = &mut Registry::with_prefix("senc");
        let build = Labelled::<Build, Gauge>::default();
        build
            .get_or_create(&Build { version: env!("CARGO_PKG_VERSION"), build: state.build })
            .set(1);
        add(all, "build_info", "The program's version, and the build that URLs pin", &build);
        for (name, help, value) in [
            ("store_version", "The version being served", state.store_version),
            ("store_cells", "The cells in it", state.store_cells),
            ("tile_cache_bytes", "Bytes of finished tiles", state.tile_cache_bytes),
        ] {
            all.register(name, help, ConstGauge::new(value));
        }
        add(all, "connections", "Open connections", &self.connections);
        add(all, "tile_cache_hits", "Tiles found finished", &self.tile_hits);
        add(all, "tile_cache_misses", "Tiles waited for", &self.tile_misses);
        add(all, "jobs_waiting", "Jobs in the queue", &self.jobs_waiting);
        add(all, "jobs_running", "Jobs under way", &self.jobs_running);
        add(all, "jobs_started", "Jobs started", &self.jobs_started);
        add(all, "jobs_refused", "Jobs that met a full queue", &self.jobs_refused);
        add(all, "jobs_dropped", "Jobs whose client left first", &self.jobs_dropped);
        add(all, "http_requests", "Requests answered", &self.requests);
        add(all, "http_response_bytes", "Bytes of the bodies of answers", &self.response_bytes);
        add(all, "http_request_duration_seconds", "Time until an answer is ready", &self.durations);
        let mut page = String::new();
        prometheus_text::encode(&mut page, all)?;
        Ok(page)
    }
}

/// Adds to a gauge for as long as it lives.
pub(crate) struct Counted {
    gauge: Gauge,
    amount: i64,
}

impl Counted {
    pub(crate) fn new(gauge: &Gauge, amount: u32) -> Self {
        gauge.inc_by(amount.into());
        Self { gauge: gauge.clone(), amount: amount.into() }
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        self.gauge.dec_by(self.amount);
    }
}
