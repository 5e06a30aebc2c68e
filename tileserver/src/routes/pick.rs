//! `/pick` and `/files`: what is charted at a spot, and the files attached to it.

use axum::http::{HeaderValue, header};
use axum::response::Response;
use senc_charts::attachments::Attachment;
use senc_renderer::internal::{AtlasInternals, ParametersInternals, SettingsInternals};
use senc_renderer::{Invalid, Parameters, PickOptions, Place, View};

use crate::answer::Answer;
use crate::positions;
use crate::problem::Problem;
use crate::request::ChartRequest;

const DEFAULT_ZOOM: f64 = 17.0;

pub(super) async fn pick(request: ChartRequest) -> Result<Response, Problem> {
    let parameters = &request.parameters;
    let position = positions::in_query(parameters)?;
    let zoom = parameters.number("zoom", "a number from 0 to 24")?.unwrap_or(DEFAULT_ZOOM);
    let view = View::image(Place::Zoom(position, zoom), [1, 1], 1.0, 0.0)?;
    let whole_geometry = is_given(parameters, "geometry", "whole")?;
    let limit = request.limit(PickOptions::default().limit)?;
    let (atlas, settings, link) = (request.atlas.clone(), request.settings()?, request.linker());
    let pick = move || {
        let mut options = PickOptions::default();
        (options.limit, options.whole_geometry) = (limit, whole_geometry);
        options.link = &link;
        Ok(Answer::geojson(&atlas.pick(&view, view.pixel(position), &settings, &options)?))
    };
    Ok(request.respond(request.app.pool.tiles.run(pick).await?))
}

pub(super) async fn file(request: ChartRequest) -> Result<Response, Problem> {
    let [cell, name] = ["cell", "file"].map(|segment| request.segment(segment).to_owned());
    let is_original = is_given(&request.parameters, "form", "original")?;
    let (atlas, day) =
        (request.atlas.clone(), Some(request.settings()?.date()).filter(|_| !is_original));
    let read = move || {
        let missing = || Problem::not_found(format!("no file {name:?} came with cell {cell:?}"));
        let file = atlas.attachment(&cell, &name, day)?.ok_or_else(missing)?;
        Ok((file.media_type == Attachment::OPAQUE, Answer::new(file.media_type, file.content)))
    };
    let (is_opaque, answer) = request.app.pool.large.run(read).await?;
    let mut response = request.respond(answer);
    let headers = response.headers_mut();
    // Should a browser take a file for a page after all, it gets no scripts and not our origin.
    let policy = "default-src 'none'; img-src 'self'; style-src 'unsafe-inline'; sandbox";
    headers.insert(header::CONTENT_SECURITY_POLICY, HeaderValue::from_static(policy));
    if is_opaque {
        headers.insert(header::CONTENT_DISPOSITION, HeaderValue::from_static("attachment"));
    }
    Ok(response)
}

/// Whether a parameter that has only one value is there.
fn is_given(parameters: &Parameters, name: &str, value: &str) -> Result<bool, Invalid> {
    match parameters.get(name) {
        Some(other) if other != value => Err(Invalid::new(name, other, value)),
        given => Ok(given.is_some()),
    }
}
