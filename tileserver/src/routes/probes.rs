//! `/healthz`, `/readyz` and `/metrics`: how the server is doing.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;

use crate::app::App;
use crate::metrics::{Metrics, ServerState};
use crate::problem::Problem;

pub(super) async fn health() -> impl IntoResponse {
    ([(header::CACHE_CONTROL, "no-store")], "ok\n")
}

/// The server listens only once its store is open, so it is ready until it is told to stop.
pub(super) async fn readiness(State(app): State<Arc<App>>) -> Result<impl IntoResponse, Problem> {
    match app.stopping.load(Ordering::Relaxed) {
        true => Err(Problem::new(StatusCode::SERVICE_UNAVAILABLE, "the server is stopping")),
        false => Ok(([(header::CACHE_CONTROL, "no-store")], "ready\n")),
    }
}

pub(super) async fn metrics(State(app): State<Arc<App>>) -> Result<impl IntoResponse, Problem> {
    let atlas = app.versions.current();
    let state = ServerState {
        build: app.build(&atlas),
        store_version: atlas.snapshot().version(),
        store_cells: atlas.snapshot().entries().len() as u64,
        tile_cache_bytes: app.tiles.weight(),
    };
    let page = app.metrics.page(state).map_err(|cause| Problem::cut_short(&cause))?;
    Ok(([(header::CONTENT_TYPE, Metrics::MEDIA_TYPE), (header::CACHE_CONTROL, "no-store")], page))
}
