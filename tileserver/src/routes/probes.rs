//! `/healthz`, `/readyz` and `/metrics`: how the server is doing.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;

use crate::app::App;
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

pub(super) async fn metrics(State(app): State<Arc<App>>) -> impl IntoResponse {
    app.tiles.run_pending_tasks().await;
    let headers = [
        (header::CONTENT_TYPE, "text/plain; version=0.0.4; charset=utf-8"),
        (header::CACHE_CONTROL, "no-store"),
    ];
    (headers, crate::metrics::report(&app))
}
