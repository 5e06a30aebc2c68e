//! Views that are addressed by waterway and kilometre, and views turned to the fairway.

use senc_model::mercator;
use senc_model::plane;
use senc_model::units::rounded;
use senc_navigation::waterways::{Waterway, Waterways};

use senc_model::plane::Point;

use super::refusals;
use crate::error::Invalid;
use crate::view::parameters::{Highlight, Parameters, ParametersInternals};
use crate::{figure, settings};

/// The shortest of the standard's fixed ranges: 500, 800, 1200, 1600 and 2000 m.
const DEFAULT_RANGE: f64 = 500.0;
/// A short stretch is shown at this zoom.
const CLOSEST_FIT: f64 = 16.5;
/// Kilometres are named this far from the place.
const KM_AROUND: f64 = 50.0;
/// More than any river has. A damaged chart can claim any number.
const MOST_KM: usize = 10_000;
const FAIRWAY: &str = "fairway";
const ADDRESS: [&str; 4] = ["waterway", "km", "from_km", "to_km"];

/// Whether [`resolve_waterway`] must come before [`Parameters::view`].
pub fn need_waterways(parameters: &Parameters) -> bool {
    given(parameters, &ADDRESS).is_some() || parameters.get("bearing") == Some(FAIRWAY)
}

/// Works out the place that `waterway` and its kilometres give, and the degrees of `bearing=fairway`.
pub fn resolve_waterway(waterways: &Waterways, parameters: &mut Parameters) -> Result<(), Invalid> {
    if given(parameters, &ADDRESS).is_none() {
        let centre = parameters.numbers("center", "LON,LAT in degrees")?;
        let station = centre.and_then(|centre| waterways.locate(centre)?.station());
        let accepts =
            "degrees here: fairway needs waterway and km, or a center on a charted stretch";
        let station = station.ok_or_else(|| Invalid::new("bearing", FAIRWAY, accepts))?;
        turn(parameters, station.bearing);
        return Ok(());
    } else if let Some(other) = given(parameters, &["center", "bbox"]) {
        let accepts = "only one of waterway, center and bbox";
        return Err(Invalid::new("the place", format!("waterway and {other}"), accepts));
    }
    let waterway = waterways
        .named(parameters.get("waterway").unwrap_or_default())
        .map_err(refusals::unknown_waterway)?;
    let highlight = match (given(parameters, &["from_km", "to_km"]), parameters.get("km")) {
        (Some(end), Some(_)) => {
            return Err(Invalid::new(
                "the place",
                format!("km and {end}"),
                "either km, or from_km and to_km",
            ));
        }
        (Some(_), None) => stretch(waterway, parameters)?,
        (None, _) => kilometre(waterway, parameters)?,
    };
    let titles = Vec::from_iter(highlight.posts.iter().map(|it| it.1.as_str())).join(" – ");
    let is_marked = is_highlighted(parameters)? && parameters.get("notice").is_none();
    parameters.worked_out.highlight =
        Highlight { name: format!("{}, {titles}", waterway.name()), is_marked, ..highlight };
    Ok(())
}

pub(super) fn is_highlighted(parameters: &Parameters) -> Result<bool, Invalid> {
    let value = parameters.get("highlight").unwrap_or("on");
    settings::switch(value).ok_or_else(|| Invalid::new("highlight", value, "on or off"))
}

fn kilometre(waterway: &Waterway, parameters: &mut Parameters) -> Result<Highlight, Invalid> {
    let km = parameters.required_number("km", "a number")?;
    let station = waterway.station(km).map_err(|fault| refusals::out_of_range("km", fault))?;
    if given(parameters, &["zoom", "scale", "range"]).is_none() {
        parameters.worked_out.range = Some(DEFAULT_RANGE);
    }
    parameters.worked_out.centre = Some(station.position);
    turn(parameters, station.bearing);
    Ok(Highlight {
        posts: vec![(mercator::to_world(station.position), title(waterway, km))],
        kilometres: kilometres(waterway, km, km),
        ..Highlight::default()
    })
}

fn stretch(waterway: &Waterway, parameters: &mut Parameters) -> Result<Highlight, Invalid> {
    let from = parameters.required_number("from_km", "a number")?;
    let to = parameters.required_number("to_km", "a number")?;
    let line = Vec::from_iter(
        waterway.axis(from, to).map_err(refusals::no_axis)?.into_iter().map(mercator::to_world),
    );
    let ends = [line[0], line[line.len() - 1]];
    let [east, south] = plane::times(plane::sub(ends[1], ends[0]), (to - from).signum());
    turn(parameters, libm::atan2(east, -south).to_degrees());
    *parameters = figure::fitted(parameters, line.iter().copied(), CLOSEST_FIT)?;
    Ok(Highlight {
        posts: vec![(ends[0], title(waterway, from)), (ends[1], title(waterway, to))],
        kilometres: kilometres(waterway, from.min(to), from.max(to)),
        line,
        ..Highlight::default()
    })
}

/// From the waterway, since charts often lack the mark of a whole kilometre.
fn kilometres(waterway: &Waterway, least: f64, greatest: f64) -> Vec<(Point, i32, String)> {
    let post = |km: i32| {
        let station = waterway.station(km.into()).ok()?;
        Some((mercator::to_world(station.position), km, title(waterway, km.into())))
    };
    let [first, last] = [least - KM_AROUND, greatest + KM_AROUND].map(|it| it as i32);
    (first..=last).take(MOST_KM).filter_map(post).collect()
}

/// With `bearing=fairway`, puts the direction of rising kilometres up.
fn turn(parameters: &mut Parameters, degrees: f64) {
    if parameters.get("bearing") == Some(FAIRWAY) {
        parameters.worked_out.bearing = Some(rounded(degrees, 2));
    }
}

fn title(waterway: &Waterway, km: f64) -> String {
    format!("{} {}", waterway.unit().symbol(), rounded(km, 3))
}

fn given(parameters: &Parameters, names: &[&'static str]) -> Option<&'static str> {
    names.iter().copied().find(|it| parameters.get(it).is_some())
}
