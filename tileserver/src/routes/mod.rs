//! The routes, a file for each family.

mod image;
mod inventory;
mod legend;
mod tilejson;
mod tiles;
mod viewer;
mod waterways;

use std::sync::Arc;

use axum::Router;
use axum::http::{Method, StatusCode, Uri, header};
use axum::routing::get;
pub(crate) use tiles::TileFormat;
use tower_http::cors::{Any, CorsLayer};

use crate::app::App;
use crate::problem::Problem;

pub(crate) fn router(app: Arc<App>) -> Router {
    let charts = Router::new()
        .route("/tiles/{palette}/{category}/{z}/{x}/{file}", get(tiles::tile))
        .route("/tiles/{palette}/{file}", get(tilejson::describe))
        .route("/image.{extension}", get(image::image))
        .route("/search", get(waterways::search))
        .route("/waterways", get(waterways::list))
        .route("/waterways/{waterway}", get(waterways::one))
        .route("/locate", get(waterways::locate).post(waterways::locate_fleet))
        .route("/cells", get(inventory::cells))
        .route("/versions", get(inventory::versions))
        .route("/legend", get(legend::legend))
        .route("/symbols/{palette}/{file}", get(legend::symbol));
    let cors = CorsLayer::new()
        .allow_origin(Any)
        .allow_methods(Any)
        .allow_headers(Any)
        .expose_headers([header::ETAG]);
    Router::new()
        .nest("/v/{version}", charts.clone())
        .merge(charts)
        .route("/", get(viewer::page))
        .route("/viewer/settings.json", get(viewer::settings))
        .route("/viewer/{*file}", get(viewer::file))
        .route("/healthz", get(async || "ok\n"))
        // The server listens only once its store is open.
        .route("/readyz", get(async || "ready\n"))
        .fallback(async |uri: Uri| Problem::not_found(format!("there is no route {}", uri.path())))
        .method_not_allowed_fallback(async |method: Method| {
            Problem::new(
                StatusCode::METHOD_NOT_ALLOWED,
                format!("this route does not take {method}"),
            )
        })
        .layer(cors)
        .with_state(app)
}
