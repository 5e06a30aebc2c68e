//! Notices to Skippers as they are asked for: listed, picked, framed and put into words.

mod faults;
mod json;
pub(crate) mod words;

use std::sync::Arc;

pub use faults::{bad_message_in_words, bad_notices_in_words, refusals_in_words};
use senc_model::plane::{self, Point, Rect};
use senc_model::{Bounds, geodesy, geojson, mercator};
use senc_navigation::notices::{Board, Location, Notice, Site};
use serde_json::Value;

use super::refusals;
use crate::locale::Locale;
use crate::quilt::Inputs;
use crate::view::parameters::ParametersInternals;
use crate::{Error, Invalid, Parameters, Settings, View, figure};

/// In pixels: how near a spot must be to a notice, and how far above its tip the head of a pin is.
const REACH: f64 = 10.0;
const PIN_HEAD: f64 = 15.0;
/// A lock or a bridge is shown at this zoom, or further out.
const CLOSEST_FIT: f64 = 16.5;

/// Which notices a list is to have.
pub struct Selection {
    bbox: Option<Rect>,
    waterway: Option<String>,
    kms: [f64; 2],
}

impl Selection {
    /// From `bbox`, `waterway`, `from_km` and `to_km`.
    pub fn new(parameters: &Parameters) -> Result<Self, Invalid> {
        const BOX: &str = "WEST,SOUTH,EAST,NORTH in degrees";
        let bbox = match parameters.numbers("bbox", BOX)? {
            Some([west, south, east, north]) if west <= east && south <= north => {
                let [south, north] = [south, north].map(|it| it.clamp(-85.05, 85.05));
                Some(mercator::world_rect(&Bounds { west, south, east, north }))
            }
            Some(_) => {
                return Err(Invalid::new("bbox", parameters.get("bbox").unwrap_or_default(), BOX));
            }
            None => None,
        };
        let [from, to] =
            [parameters.number("from_km", "a number")?, parameters.number("to_km", "a number")?];
        let waterway = parameters.get("waterway").map(str::to_owned);
        if waterway.is_none() && from.or(to).is_some() {
            return Err(Invalid::new("waterway", "", "the waterway that from_km and to_km are on"));
        }
        let [from, to] = [from.unwrap_or(f64::NEG_INFINITY), to.unwrap_or(f64::INFINITY)];
        Ok(Self { bbox, waterway, kms: [from.min(to), from.max(to)] })
    }

    /// One that cannot be placed is on the waterway that it names, and in the box of its coordinates.
    fn has(&self, notice: &Notice, sites: &[Site], board: &Board) -> bool {
        let name =
            self.waterway.as_deref().and_then(|it| board.waterways.get(it)).map(|it| it.name());
        let is_selected = |(location, site): (&Location, &Site)| {
            let is_on_it = |name| match site.kilometres() {
                Some((own, [from, to])) => own == name && from <= self.kms[1] && self.kms[0] <= to,
                None => location
                    .fairways
                    .iter()
                    .any(|it| board.waterways.get(it).is_some_and(|it| it.name() == name)),
            };
            let is_in = |rect: Rect| {
                let given =
                    location.ends.iter().filter_map(|it| it.position).map(mercator::to_world);
                let mut lines = site.shapes(&board.waterways);
                lines.extend(
                    lines.is_empty().then(|| given.map(|it| vec![it])).into_iter().flatten(),
                );
                lines.iter().any(|line| {
                    rect.holds(line[0])
                        || line.array_windows().any(|[a, b]| rect.clip(*a, *b).is_some())
                })
            };
            name.is_none_or(is_on_it) && self.bbox.is_none_or(is_in)
        };
        self.bbox.is_none() && name.is_none()
            || notice.parts.iter().map(|it| &it.location).zip(sites).any(is_selected)
    }
}

/// The features of `/notices`: those that are valid at the settings' time.
pub(crate) fn list(
    inputs: &Inputs,
    selection: &Selection,
    settings: &Settings,
) -> Result<Vec<String>, Error> {
    if let Some(name) = &selection.waterway {
        inputs.navigator.waterways()?.named(name).map_err(refusals::unknown_waterway)?;
    }
    let Some((bulletin, time)) = &settings.bulletin else { return Ok(Vec::new()) };
    let (board, locale) = (inputs.navigator.board(bulletin)?, &inputs.locale(settings));
    let listed = board.shown(*time).filter(|(it, sites)| selection.has(it, sites, &board));
    // A `Value` takes many times the memory of its text.
    Ok(listed
        .map(|(it, sites)| json::feature(locale, it, sites, &board, *time).to_string())
        .collect())
}

/// One notice, whether or not it is valid at the settings' time; or why there is none.
pub(crate) fn one(
    inputs: &Inputs,
    id: &str,
    settings: &Settings,
) -> Result<Result<Value, String>, Error> {
    let Some((bulletin, time)) = &settings.bulletin else { return Ok(Err(words::NO_FEED.into())) };
    let (board, known) = (inputs.navigator.board(bulletin)?, bulletin.find(id));
    let locale = &inputs.locale(settings);
    Ok(match known.and_then(|it| board.find(&it.id)) {
        Some((notice, sites)) => Ok(json::feature(locale, notice, sites, &board, *time)),
        None => Err(words::absence(id, known.is_some())),
    })
}

/// Makes a picture one of the notice that `notice` names. Without a place, the view is fitted to it.
pub(crate) fn feature(
    inputs: &Inputs,
    parameters: &mut Parameters,
    settings: &mut Settings,
) -> Result<(), Error> {
    let id = parameters.get("notice").unwrap_or_default().to_owned();
    let refusal = |why: String| {
        Invalid::new(
            "notice",
            &id,
            format!("the id of a notice that is on the charts (here, {why})"),
        )
    };
    let (bulletin, _) = settings.bulletin.as_ref().ok_or_else(|| refusal(words::NO_FEED.into()))?;
    let (board, known) = (inputs.navigator.board(bulletin)?, bulletin.find(&id));
    let found = known.and_then(|it| board.find(&it.id));
    let (notice, sites) = found.ok_or_else(|| refusal(words::absence(&id, known.is_some())))?;
    let outlines = sites.iter().flat_map(Site::ways).flat_map(|it| it.ring.iter().copied());
    let lines = sites.iter().flat_map(|it| it.shapes(&board.waterways)).flatten();
    let points = Vec::from_iter(lines.chain(outlines));
    if points.is_empty() {
        return Err(refusal(
            sites
                .iter()
                .find_map(|it| words::problem(&Locale::default(), it))
                .unwrap_or_else(|| "it names no place".into()),
        )
        .into());
    } else if !parameters.have_place() {
        *parameters = figure::fitted(parameters, points.into_iter(), CLOSEST_FIT)?;
    }
    parameters.worked_out.highlight.name = words::title(&inputs.locale(settings), notice, sites);
    settings.featured = super::address::is_highlighted(parameters)?.then(|| notice.id.clone());
    Ok(())
}

/// The notices that show at a pixel, as features of a pick.
pub(crate) fn pick(
    inputs: &Inputs,
    view: &View,
    pixel: Point,
    settings: &Settings,
    limit: usize,
) -> Result<Vec<Value>, Error> {
    let Some((bulletin, time)) = settings.bulletin.as_ref().filter(|_| settings.shows_notices)
    else {
        return Ok(Vec::new());
    };
    let (board, size) =
        (inputs.navigator.board(bulletin)?, view.ratio * settings.symbol_scale.get());
    let spot = plane::add(view.rect().min, pixel);
    let [at, tip, aside] = [[0.0, 0.0], [0.0, PIN_HEAD], [REACH, 0.0]]
        .map(|it| view.to_world(plane::add(spot, plane::times(it, size))));
    let mut found = board.pinned(tip, geodesy::metres(at, aside), *time, view.zoom);
    let others = board.near(at, geodesy::metres(at, aside), *time).into_iter();
    let others =
        Vec::from_iter(others.filter(|it| found.iter().all(|own| own.0.id != it.0.id)).take(limit));
    found.extend(others);
    let locale = &inputs.locale(settings);
    let describe = |(notice, sites): (&Arc<Notice>, &[Site])| {
        let feature = json::feature(locale, notice, sites, &board, *time);
        geojson::feature_of(
            json::picked(locale, notice, sites, feature["properties"].clone()),
            feature["geometry"].clone(),
        )
    };
    Ok(found.into_iter().take(limit).map(describe).collect())
}
