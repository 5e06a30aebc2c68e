//! What every request passes on its way to a route and back: CORS, keys, the limits on bodies, and
//! the counting and logging.
//!
//! It is one function and not a stack of tower layers, whose overhead would be much of the cost of
//! serving a cached tile.

mod cors;

use std::future::poll_fn;
use std::pin::Pin;
use std::sync::Arc;
use std::time::Instant;

use axum::Router;
use axum::body::{Body, HttpBody};
use axum::extract::Request;
use axum::http::{HeaderValue, Method, StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};
use cors::Cors;
use hyper::service::Service;
use hyper_util::service::TowerToHyperService;
use tokio::sync::{Semaphore, SemaphorePermit};

use crate::app::App;
use crate::family::Family;
use crate::keys::{self, Keys};
use crate::problem::Problem;
use crate::routes;

const LARGEST_BODY: usize = 2 << 20;
/// How many requests with a body are held at once.
const MOST_BODIES: usize = 64;

pub(crate) struct Gate {
    app: Arc<App>,
    router: TowerToHyperService<Router>,
    cors: Cors,
    keys: Keys,
    bodies: Semaphore,
}

impl Gate {
    pub(crate) fn new(app: Arc<App>) -> Self {
        Self {
            router: TowerToHyperService::new(routes::router().with_state(app.clone())),
            cors: Cors::new(&app.config.cors_origins),
            keys: Keys::new(&app.config.api_keys),
            bodies: Semaphore::new(MOST_BODIES),
            app,
        }
    }

    pub(crate) async fn pass(&self, mut request: Request) -> Response {
        let started = Instant::now();
        self.strip_prefix(request.uri_mut());
        let (method, uri) = (request.method().clone(), request.uri().clone());
        let (family, origin) = (Family::of(uri.path()), self.cors.origin_for(request.headers()));
        let mut response = match method {
            Method::OPTIONS => cors::preflight(request.headers()),
            _ => self.route(request, family).await.into_response(),
        };
        if let Some(problem) = response.extensions_mut().remove::<Problem>() {
            let query = uri.query().unwrap_or_default();
            match family.name() {
                "arcgis" => routes::esri::restate(&problem, uri.path(), query, &mut response),
                service => routes::ogc::restate(&problem, service, query, &mut response),
            }
        }
        self.cors.mark(origin, response.headers_mut());

        let (status, bytes) = (response.status(), response.body().size_hint().lower());
        let took = started.elapsed();
        self.app.metrics.count_request(family, status, bytes, took);
        if self.app.config.access_log && !family.is_probe() {
            tracing::info!(
                method = method.as_str(),
                path = uri.path().escape_debug().to_string(),
                query = keys::without_key(uri.query().unwrap_or_default()),
                status = status.as_u16(),
                bytes,
                micros = took.as_micros() as u64,
                "request"
            );
        }
        response
    }

    async fn route(&self, mut request: Request, family: Family) -> Result<Response, Problem> {
        let key = if family.is_open() { None } else { self.keys.admit(&request)? };
        let private = key.as_ref().is_some_and(|key| key.in_header);
        if let Some(key) = key {
            request.extensions_mut().insert(key);
        }
        let _room = match request.body().is_end_stream() {
            true => None,
            false => Some(Box::pin(self.receive(request.body_mut())).await?),
        };
        let Ok(mut response) = self.router.call(request).await;
        if private {
            make_private(&mut response);
        }
        Ok(response)
    }

    /// Reads a body whole, so that no route waits for a client or holds more than the limit.
    async fn receive(&self, body: &mut Body) -> Result<SemaphorePermit<'_>, Problem> {
        let too_large = || {
            let detail = format!("the body must be whole, and at most {LARGEST_BODY} bytes");
            Problem::new(StatusCode::PAYLOAD_TOO_LARGE, detail)
        };
        let patience = self.app.config.client_timeout;
        if body.size_hint().lower() > LARGEST_BODY as u64 {
            tokio::spawn(tokio::time::timeout(patience, discard(std::mem::take(body))));
            return Err(too_large());
        }
        let room = self.bodies.try_acquire().map_err(|_| Problem::overloaded())?;
        let reading = axum::body::to_bytes(std::mem::take(body), LARGEST_BODY);
        let read = tokio::time::timeout(patience, reading).await.map_err(|_| {
            Problem::new(StatusCode::REQUEST_TIMEOUT, format!("the body took over {patience:?}"))
        })?;
        *body = read.map_err(|_| too_large())?.into();
        Ok(room)
    }

    /// A proxy may take the public URL's path off, or leave it on.
    fn strip_prefix(&self, uri: &mut Uri) {
        let prefix = self.app.config.public_url.as_ref().map_or("", |url| url.prefix());
        if !prefix.is_empty()
            && let Some(rest) = uri.path_and_query().and_then(|it| it.as_str().strip_prefix(prefix))
            && rest.starts_with('/')
            && let Ok(stripped) = rest.parse::<Uri>()
            && Family::of(stripped.path()) != Family::UNKNOWN
        {
            *uri = stripped;
        }
    }
}

/// A shared cache goes by the URL, and would hand this answer to clients without a key.
fn make_private(response: &mut Response) {
    if let Some(policy) = response.headers_mut().get_mut(header::CACHE_CONTROL) {
        let private = policy.to_str().unwrap_or_default().replace("public", "private");
        *policy = private.try_into().unwrap_or(HeaderValue::from_static("private"));
    }
}

/// Reads a refused body away. A client that is still sending when the connection closes gets a
/// broken pipe in place of the reason.
async fn discard(mut body: Body) {
    while let Some(Ok(_)) = poll_fn(|context| Pin::new(&mut body).poll_frame(context)).await {}
}
