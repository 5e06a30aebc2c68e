//! `identify` and `find`.

use std::collections::HashSet;

use axum::response::Response;
use senc_model::plane::Rect;
use senc_renderer::internal::{AtlasInternals, Crs, ParametersInternals, box_of_shape, exact_view};
use senc_renderer::{Invalid, Parameters, View};

use super::display::{self, Layers};
use super::results::{Keys, Results};
use super::{flag, geometry, given};
use crate::answer::Answer;
use crate::problem::Problem;
use crate::request::{ChartRequest, MOST_RESULTS};

const MOST_TOLERANCE: f64 = 256.0;

pub(super) async fn identify(mut request: ChartRequest) -> Result<Response, Problem> {
    let asked = request.parameters.clone();
    let crs = geometry::system(&asked, "sr")?.unwrap_or(Crs::web_mercator());
    let view = map(&asked, crs)?;
    let pixels = place(&asked, crs, &view)?;
    let choice = given(&asked, "layers").unwrap_or_default();
    let settings = display::settings(&mut request, Layers::read("layers", choice)?)?;
    let mut results = Results::new(flag(&asked, "returngeometry", true)?.then_some(crs));
    let atlas = request.atlas.clone();
    let identify = move || {
        atlas.records_within((&view, pixels), &settings, |it| results.add(&it, Keys::Acronyms))?;
        Ok(Answer::json(&results.into_json()))
    };
    Ok(request.respond(request.app.pool.large.run(identify).await?))
}

/// The client's map, whose scale decides which charts and features are there.
fn map(parameters: &Parameters, crs: Crs) -> Result<View, Invalid> {
    const DISPLAY: &str = "WIDTH,HEIGHT,DPI";
    let (extent, own) = geometry::extent(parameters, "mapextent", crs)?;
    let display = parameters.numbers("imagedisplay", DISPLAY)?;
    let [width, height, _] = display.ok_or_else(|| Invalid::new("imageDisplay", "", DISPLAY))?;
    // Leaflet gives the extent of a Web Mercator map in degrees.
    let plane = if own.is_global() { Crs::web_mercator() } else { own };
    let size = [width, height].map(|side| (side.round() as u32).max(1));
    exact_view(plane, box_of_shape(plane.box_of(own, extent), size), size, 1.0)
}

/// The box of pixels that is asked about.
fn place(parameters: &Parameters, crs: Crs, view: &View) -> Result<Rect, Invalid> {
    let tolerance = parameters.number("tolerance", "pixels")?.unwrap_or(0.0);
    if !(0.0..=MOST_TOLERANCE).contains(&tolerance) {
        return Err(Invalid::new("tolerance", tolerance, format!("0 to {MOST_TOLERANCE} pixels")));
    }
    let ([west, south, east, north], own) = geometry::extent(parameters, "geometry", crs)?;
    let corners = Rect { min: [west, south], max: [east, north] }.corners();
    Ok(Rect::around(corners.map(|it| view.pixel(own.unproject(it)))).grown(tolerance.max(0.01)))
}

pub(super) async fn find(mut request: ChartRequest) -> Result<Response, Problem> {
    let asked = request.parameters.clone();
    let text = given(&asked, "searchtext")
        .ok_or_else(|| Invalid::new("searchText", "", "a name"))?
        .to_owned();
    let crs = geometry::system(&asked, "sr")?.or(Crs::find("4326"));
    let with_geometry = flag(&asked, "returngeometry", true)?;
    let (mut results, may_be_part) =
        (Results::new(crs.filter(|_| with_geometry)), flag(&asked, "contains", true)?);
    let (settings, atlas) =
        (display::settings(&mut request, Layers::USUAL)?, request.atlas.clone());
    let find = move || {
        // A lock is also found as its chamber.
        let mut seen = HashSet::new();
        let found = atlas.find(&text, MOST_RESULTS)?.into_iter();
        for it in found
            .filter(|it| may_be_part || it.name == text || it.national_name.as_ref() == Some(&text))
            .filter(|it| seen.insert((it.feature.cell.clone(), it.feature.rcid)))
        {
            let record = atlas.record((&it.feature.cell, it.feature.rcid), &settings)?;
            if record.is_some_and(|record| !results.add(&record, Keys::Names(&it.name))) {
                break;
            }
        }
        Ok(Answer::json(&results.into_json()))
    };
    Ok(request.respond(request.app.pool.large.run(find).await?))
}
