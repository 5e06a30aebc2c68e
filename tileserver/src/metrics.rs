//! What the server counts, and its text for Prometheus.

use std::fmt::{Display, Write};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use axum::http::StatusCode;

use crate::app::App;
use crate::gate::Family;
use crate::pool::Lane;

/// The upper bounds of the histogram's buckets, in microseconds.
const BUCKETS: [u64; 9] =
    [250, 1000, 2500, 10_000, 25_000, 100_000, 250_000, 1_000_000, 10_000_000];
/// Any other status counts as the last.
const STATUSES: [u16; 12] = [200, 204, 304, 400, 401, 404, 405, 408, 413, 501, 503, 500];

#[derive(Default)]
pub(crate) struct Counter(AtomicU64);

impl Counter {
    pub(crate) fn add(&self, amount: u64) {
        self.0.fetch_add(amount, Ordering::Relaxed);
    }

    pub(crate) fn get(&self) -> u64 {
        self.0.load(Ordering::Relaxed)
    }
}

/// Plain atomics in fixed places: counting a request takes no lock and no look-up.
#[derive(Default)]
pub(crate) struct Metrics {
    families: [Traffic; Family::COUNT],
    pub(crate) tile_hits: Counter,
    pub(crate) tile_misses: Counter,
    pub(crate) connections_opened: Counter,
    pub(crate) connections_closed: Counter,
}

#[derive(Default)]
struct Traffic {
    by_status: [Counter; STATUSES.len()],
    by_duration: [Counter; BUCKETS.len() + 1],
    micros: Counter,
    bytes: Counter,
}

impl Metrics {
    pub(crate) fn count(&self, family: Family, status: StatusCode, bytes: u64, took: Duration) {
        let (traffic, micros) = (&self.families[family.index()], took.as_micros() as u64);
        let status = STATUSES.iter().position(|known| *known == status.as_u16());
        traffic.by_status[status.unwrap_or(STATUSES.len() - 1)].add(1);
        traffic.by_duration[BUCKETS.partition_point(|bound| *bound < micros)].add(1);
        traffic.micros.add(micros);
        traffic.bytes.add(bytes);
    }

    fn write_traffic(&self, page: &mut Page) {
        let all = Family::all()
            .map(|it| (format!("route=\"{}\"", it.name()), &self.families[it.index()]));
        let used: Vec<_> =
            all.filter(|(_, it)| it.by_status.iter().any(|count| count.get() > 0)).collect();
        page.metric("http_requests_total", "counter", "Requests answered");
        for (route, traffic) in &used {
            for (status, count) in
                STATUSES.iter().zip(&traffic.by_status).filter(|it| it.1.get() > 0)
            {
                page.sample("", &format!("{route},status=\"{status}\""), count.get());
            }
        }
        page.metric("http_response_bytes_total", "counter", "Bytes of the bodies of answers");
        used.iter().for_each(|(route, traffic)| page.sample("", route, traffic.bytes.get()));
        page.metric("http_request_duration_seconds", "histogram", "Time until an answer is ready");
        let seconds = |micros: u64| (micros as f64 / 1e6).to_string();
        for (route, traffic) in &used {
            let (bounds, mut total) = (BUCKETS.map(seconds).into_iter().chain(["+Inf".into()]), 0);
            for (bound, count) in bounds.zip(&traffic.by_duration) {
                total += count.get();
                page.sample("_bucket", &format!("{route},le=\"{bound}\""), total);
            }
            page.sample("_sum", route, seconds(traffic.micros.get()));
            page.sample("_count", route, total);
        }
    }
}

/// All metrics, in Prometheus's text format.
pub(crate) fn report(app: &App) -> String {
    let (mut page, metrics, atlas) = (Page::default(), &app.metrics, app.versions.current());
    page.metric("build_info", "gauge", "The program's version, and the build that URLs pin");
    page.sample(
        "",
        &format!(
            "version=\"{}\",build=\"{}\"",
            env!("CARGO_PKG_VERSION"),
            app.build(&app.versions.current())
        ),
        1,
    );
    let closed = metrics.connections_closed.get();
    for (name, kind, help, value) in [
        ("store_version", "gauge", "The version being served", atlas.snapshot().version()),
        ("store_cells", "gauge", "The cells in it", atlas.snapshot().entries().len() as u64),
        (
            "connections",
            "gauge",
            "Open connections",
            metrics.connections_opened.get().saturating_sub(closed),
        ),
        ("tile_cache_bytes", "gauge", "Bytes of finished tiles", app.tiles.weighted_size()),
        ("tile_cache_hits_total", "counter", "Tiles found finished", metrics.tile_hits.get()),
        ("tile_cache_misses_total", "counter", "Tiles waited for", metrics.tile_misses.get()),
    ] {
        page.metric(name, kind, help);
        page.sample("", "", value);
    }
    let mut by_lane = |name, kind, help, read: fn(&Lane) -> u64| {
        page.metric(name, kind, help);
        for (name, lane) in app.pool.lanes() {
            page.sample("", &format!("lane=\"{name}\""), read(lane));
        }
    };
    by_lane("jobs_waiting", "gauge", "Jobs in the queue", Lane::waiting);
    by_lane("jobs_running", "gauge", "Jobs under way", Lane::running);
    by_lane("jobs_started_total", "counter", "Jobs started", |lane| lane.started.get());
    by_lane("jobs_refused_total", "counter", "Jobs that met a full queue", |lane| {
        lane.refused.get()
    });
    by_lane("jobs_dropped_total", "counter", "Jobs whose client left first", |lane| {
        lane.dropped.get()
    });
    metrics.write_traffic(&mut page);
    page.text
}

#[derive(Default)]
struct Page {
    text: String,
    /// The metric that samples belong to.
    name: &'static str,
}

impl Page {
    fn metric(&mut self, name: &'static str, kind: &str, help: &str) {
        self.name = name;
        let _ = writeln!(self.text, "# HELP senc_{name} {help}.\n# TYPE senc_{name} {kind}");
    }

    fn sample(&mut self, suffix: &str, labels: &str, value: impl Display) {
        let [open, close] = if labels.is_empty() { ["", ""] } else { ["{", "}"] };
        let _ = writeln!(self.text, "senc_{}{suffix}{open}{labels}{close} {value}", self.name);
    }
}
