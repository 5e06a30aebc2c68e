//! `/explain`: why one feature is drawn as it is, or not at all.

use axum::http::{HeaderValue, header};
use axum::response::Response;
use senc_renderer::internal::{AtlasInternals, ParametersInternals};
use senc_renderer::{Invalid, MAX_ZOOM};

use crate::answer::Answer;
use crate::problem::Problem;
use crate::request::ChartRequest;

pub(super) async fn explain(request: ChartRequest) -> Result<Response, Problem> {
    const ZOOMS: &str = "a number from 0 to 24";
    let (cell, rcid) = (request.segment("cell").to_ascii_uppercase(), request.segment("rcid"));
    if cell.is_empty() {
        return Err(Invalid::new("cell", cell, "a name that /cells lists").into());
    }
    let rcid = rcid.parse().map_err(|_| Invalid::new("rcid", rcid, "a feature's record number"))?;
    let zoom = request.parameters.number("zoom", ZOOMS)?;
    if let Some(zoom) = zoom.filter(|zoom| !(0.0..=f64::from(MAX_ZOOM)).contains(zoom)) {
        return Err(Invalid::new("zoom", zoom, ZOOMS).into());
    }
    let (settings, atlas) = (request.settings()?, request.atlas.clone());
    // A browser, following the viewer's link, gets the words.
    let in_words = request.accepts("text/html") || request.accepts("text/plain");
    let explain = move || {
        let mut explanation =
            (atlas.explain((&cell, rcid), zoom, &settings)?).ok_or_else(|| {
                Problem::not_found(format!("there is no feature {rcid} in a cell {cell}"))
            })?;
        // Where the library's folder lies on the server is not for clients to know.
        let trace = &mut explanation.trace;
        for row in trace.passed_over.iter_mut().map(|(row, _)| row).chain(&mut trace.row) {
            row.file = row.table.0.file(row.table.1).into();
        }
        Ok(match in_words {
            true => Answer::new("text/plain; charset=utf-8", explanation.lines().join("\n") + "\n"),
            false => Answer::json(&explanation.to_json()),
        })
    };
    let mut response = request.respond(request.app.pool.large.run(explain).await?);
    response.headers_mut().append(header::VARY, HeaderValue::from_static("accept"));
    Ok(response)
}
