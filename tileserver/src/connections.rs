//! Accepting connections, within limits, and letting them finish when the server stops.

use std::convert::Infallible;
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use axum::body::Body;
use hyper::body::Incoming;
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::{Semaphore, watch};

use crate::app::App;
use crate::gate::Gate;
use crate::metrics::Counted;

/// The request line and all headers. A longer head gets status 431.
const LARGEST_HEAD: usize = 32 << 10;
/// How long requests that are under way may take once the server stops.
const LAST_REQUESTS: Duration = Duration::from_secs(20);
/// The pause after a failure to accept, which is mostly for want of file descriptors.
const ACCEPT_PAUSE: Duration = Duration::from_millis(100);

pub(crate) async fn serve(app: Arc<App>, listener: TcpListener, stop: impl Future<Output = ()>) {
    let gate = Arc::new(Gate::new(app.clone()));
    let room = Arc::new(Semaphore::new(app.config.connections.get().min(Semaphore::MAX_PERMITS)));
    let stopping = watch::Sender::new(());
    let accepting = async {
        // Past the limit, new connections wait in the kernel's backlog.
        while let Ok(place) = room.clone().acquire_owned().await {
            match listener.accept().await {
                Ok((stream, _)) => {
                    let serving =
                        serve_connection(app.clone(), gate.clone(), stream, stopping.subscribe());
                    tokio::spawn(async move {
                        let _place = place;
                        serving.await;
                    });
                }
                Err(cause) => {
                    tracing::warn!(%cause, "cannot accept a connection");
                    tokio::time::sleep(ACCEPT_PAUSE).await;
                }
            }
        }
    };
    tokio::select! {
        () = accepting => {}
        () = stop => {}
    }
    drop(listener);
    stopping.send_replace(());
    if tokio::time::timeout(LAST_REQUESTS, stopping.closed()).await.is_err() {
        tracing::warn!(connections = stopping.receiver_count(), "cutting off the last requests");
    }
}

async fn serve_connection(
    app: Arc<App>,
    gate: Arc<Gate>,
    mut stream: TcpStream,
    mut stopping: watch::Receiver<()>,
) {
    let _open = Counted::new(&app.metrics.connections, 1);
    let timeout = app.config.client_timeout;
    // The connection works without these socket options, so a failure to set them is ignored.
    let _ = stream.set_nodelay(true);
    // A client that stops reading would hold its answer in memory for good.
    #[cfg(target_os = "linux")]
    let _ = socket2::SockRef::from(&stream).set_tcp_user_timeout(Some(timeout));
    let gate = &*gate;
    let service = service_fn(move |request: hyper::Request<Incoming>| async move {
        Ok::<_, Infallible>(gate.pass(request.map(Body::new)).await)
    });
    let mut connection = pin!(
        http1::Builder::new()
            .timer(TokioTimer::new())
            .header_read_timeout(timeout)
            .max_header_size(LARGEST_HEAD)
            // QGIS 3.22 finds `Content-Type` only in this spelling.
            .title_case_headers(true)
            // Lent, so that a request is cancelled before its client sees the socket close.
            .serve_connection(TokioIo::new(&mut stream), service)
    );
    let ended = tokio::select! {
        biased;
        ended = connection.as_mut() => ended,
        _ = stopping.changed() => {
            connection.as_mut().graceful_shutdown();
            connection.await
        }
    };
    if let Err(cause) = ended {
        tracing::debug!(%cause, "a connection broke off");
    }
}
