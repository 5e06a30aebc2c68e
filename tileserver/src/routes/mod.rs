//! The routes, a file for each family.

mod changes;
pub(crate) mod esri;
mod explain;
mod feeds;
mod image;
mod inventory;
mod legend;
pub(crate) mod ogc;
mod openapi;
mod pick;
mod probes;
mod route_check;
mod styles;
mod tilejson;
mod tiles;
mod view;
mod viewer;
mod voyage;
mod waterways;

use std::sync::Arc;

use axum::Router;
use axum::http::{Method, StatusCode, Uri};
use axum::routing::get;

use crate::app::App;
use crate::problem::Problem;

pub(crate) fn router() -> Router<Arc<App>> {
    const WMTS_TILE: &str =
        "/wmts/1.0.0/{layer}/{style}/{tilematrixset}/{tilematrix}/{tilerow}/{tilecol}";
    let charts = Router::new()
        .route("/tiles/{palette}/{category}/{z}/{x}/{file}", get(tiles::tile))
        .route("/tiles/{palette}/{file}", get(tilejson::describe))
        .route("/image.{extension}", get(image::image).post(image::image))
        .route("/wms", get(ogc::wms::service))
        .route("/arcgis/rest/services/{*service_path}", get(esri::service).post(esri::service))
        .route("/wmts", get(ogc::wmts::by_query))
        .route("/wmts/1.0.0/WMTSCapabilities.xml", get(ogc::wmts::capabilities))
        .route(WMTS_TILE, get(ogc::wmts::tile_by_path))
        .route(&format!("{WMTS_TILE}/{{j}}/{{i}}"), get(ogc::wmts::info_by_path))
        .route("/pick", get(pick::pick))
        .route("/files/{cell}/{file}", get(pick::file))
        .route("/route-check", get(route_check::stretch).post(route_check::posted))
        .route("/voyage", get(voyage::voyage))
        .route("/search", get(waterways::search))
        .route("/waterways", get(waterways::list))
        .route("/waterways/{waterway}", get(waterways::one))
        .route("/waterways/{waterway}/line", get(waterways::line))
        .route("/locate", get(waterways::locate).post(waterways::locate_fleet))
        .route("/data/{z}/{x}/{file}", get(tiles::data))
        .route("/styles/{palette}/{file}", get(styles::style))
        .route("/sprites/{palette}/{file}", get(styles::sprite))
        .route("/glyphs/{fontstack}/{file}", get(styles::glyphs))
        .route("/view", get(view::describe))
        .route("/gauges", get(feeds::gauges))
        .route("/notices", get(feeds::notices))
        .route("/notices/{id}", get(feeds::notice))
        .route("/feeds", get(feeds::sources))
        .route("/areas", get(inventory::areas))
        .route("/cells", get(inventory::cells))
        .route("/versions", get(inventory::versions))
        .route("/changes", get(changes::changes))
        .route("/explain", get(explain::explain))
        .route("/legend", get(legend::legend))
        .route("/symbols/{palette}/{file}", get(legend::symbol));
    Router::new()
        .nest("/v/{version}", charts.clone())
        .merge(charts)
        .route("/", get(viewer::page))
        .route("/viewer/settings.json", get(viewer::settings))
        .route("/viewer/words.json", get(viewer::words))
        .route("/viewer/{*file}", get(viewer::file))
        .route("/healthz", get(probes::health))
        .route("/readyz", get(probes::readiness))
        .route("/metrics", get(probes::metrics))
        .route("/openapi.json", get(openapi::describe))
        .fallback(async |uri: Uri| Problem::not_found(format!("there is no route {}", uri.path())))
        .method_not_allowed_fallback(async |method: Method| {
            Problem::new(
                StatusCode::METHOD_NOT_ALLOWED,
                format!("this route does not take {method}"),
            )
        })
}
