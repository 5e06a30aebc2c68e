//! A voyage between places that a user names.

use senc_model::geodesy;
use senc_model::mercator::to_world;
use senc_navigation::check::Verdict;
use senc_navigation::places::{self, Place};
use senc_navigation::route::{self, Plan, Waypoint};
use senc_navigation::timetable::{self, Call};
use senc_navigation::voyage::{self, FURTHEST_MOVE, LONGEST_VOYAGE, MOST_PLACES, NoVoyage, Wish};

use super::causes::Speaker;
use super::{Finding, Pace, RouteReport, report, words};
use crate::error::{Error, Invalid};
use crate::query::notices;
use crate::query::refusals;
use crate::quilt::Inputs;
use crate::settings::SettingsInternals;
use crate::{Parameters, Settings};
use senc_navigation::check::PlacedFinding;

/// Where a voyage goes. A place is `LON,LAT`, `WATERWAY@KM`, an ISRS code, or a name that a search
/// finds once.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct VoyageRequest {
    /// The start.
    pub from: String,
    /// The end.
    pub to: String,
    /// Up to 20 places to pass, in order.
    pub via: Vec<String>,
    /// Up to 20 places to keep 200 m from, or lock chambers to keep out of.
    pub avoid: Vec<String>,
    /// The speed and the departure.
    pub pace: Pace,
}

impl VoyageRequest {
    /// From one place straight to another, leaving now.
    pub fn new(from: impl Into<String>, to: impl Into<String>) -> Self {
        let (via, avoid, pace) = Default::default();
        Self { from: from.into(), to: to.into(), via, avoid, pace }
    }

    /// From the parameters that `/voyage` takes.
    pub fn from_parameters(parameters: &Parameters) -> Result<Self, Invalid> {
        let one = |name| parameters.get(name).unwrap_or_default().to_owned();
        let all =
            |name| parameters.iter().filter(|it| it.0 == name).map(|it| it.1.to_owned()).collect();
        let pace = Pace::from_parameters(parameters)?;
        Ok(Self { from: one("from"), to: one("to"), via: all("via"), avoid: all("avoid"), pace })
    }
}

/// A track for one ship, with what it meets and when.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Voyage {
    /// Longitudes and latitudes, joined by rhumb lines. Where there is no way, it goes as far as the
    /// ship gets.
    pub track: Vec<[f64; 2]>,
    /// The check of that track. Where there is no way it is blocked, and its last finding says why.
    pub report: RouteReport,
    /// Where there is no way: the worst on the way that lacks least, if the ship lacks more there
    /// than where it is stopped.
    pub worse: Option<Finding>,
    /// The start, the places on the way, and the end.
    pub places: Vec<VoyagePlace>,
    /// The metres of a far shorter way, and what closes it to this ship.
    pub(super) shortcut: Option<(f64, Finding)>,
    /// The notices that it goes round.
    pub(super) avoided: Vec<Finding>,
    pub(super) is_hurried: bool,
}

/// A place that a voyage was asked to touch.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct VoyagePlace {
    /// As the charts name it, or else as it was given.
    pub name: String,
    /// Its longitude and latitude in the water.
    pub position: [f64; 2],
    /// The metres by which it was moved to get there.
    pub moved: f64,
    /// What keeps the ship from the place itself. For people, in English.
    pub obstacle: Option<String>,
    pub(super) is_usable: bool,
}

pub(crate) fn plan(
    inputs: &Inputs,
    request: &VoyageRequest,
    settings: &Settings,
) -> Result<Voyage, Error> {
    request.pace.check()?;
    for (parameter, list) in [("via", &request.via), ("avoid", &request.avoid)] {
        if list.len() > MOST_PLACES {
            return Err(Invalid::new(
                parameter,
                list.len(),
                format!("at most {MOST_PLACES} places"),
            )
            .into());
        }
    }
    let find = |(parameter, text): (&str, &String)| -> Result<Place, Error> {
        Ok(places::find(&inputs.navigator, text)?
            .map_err(|it| refusals::bad_place(parameter, text, it))?)
    };
    let via = request.via.iter().map(|text| ("via", text));
    let asked = Vec::from_iter(
        [("from", &request.from)].into_iter().chain(via).chain([("to", &request.to)]),
    );
    let found = asked.iter().copied().map(find).collect::<Result<Vec<_>, _>>()?;
    let avoided = request.avoid.iter().map(|text| find(("avoid", text)));
    let pace = request.pace.clone().leaving_by(settings.time());
    let (speed, readings) = (|_| pace.usual_speed(), report::readings(settings, &pace));
    let wish = Wish {
        places: &found,
        avoided: &avoided.collect::<Result<Vec<_>, _>>()?,
        lock_cost: pace.lock_cost(),
        pace: pace.timing(&speed),
    };
    let conditions = report::conditions(settings, &request.pace, readings.as_ref());
    let voyage =
        voyage::plan(&inputs.navigator, &wish, &conditions).map_err(|fault| match fault {
            NoVoyage::Halt(halt) => Error::from(halt),
            NoVoyage::Dry(index) => {
                let accepts = format!(
                    "a place within {} km of charted water (in LON,LAT the longitude comes first)",
                    FURTHEST_MOVE / 1000.0
                );
                Invalid::new(asked[index].0, asked[index].1, accepts).into()
            }
            NoVoyage::TooLong => {
                let accepts = format!("a place within {} km of the start", LONGEST_VOYAGE / 1000.0);
                Invalid::new("to", &request.to, accepts).into()
            }
        })?;
    let names = found
        .into_iter()
        .zip(&asked)
        .map(|(place, it)| place.name.unwrap_or_else(|| it.1.trim().into()));
    let locale = &inputs.locale(settings);
    let speaker = Speaker { catalogue: inputs.catalogue(), locale };
    let places = names.zip(voyage.places).map(|(name, afloat)| VoyagePlace {
        name,
        position: afloat.position,
        moved: afloat.moved,
        is_usable: afloat.is_usable,
        obstacle: afloat.obstacle.map(|it| speaker.reason(&it)),
    });
    let untimed = |placed| Finding::new(&speaker, placed, Call::default(), None);
    // The ship does not wait for what it goes round.
    let avoided = |placed: PlacedFinding| {
        let message = placed
            .finding
            .noticed()
            .map(|it| notices::words::named(locale, it))
            .unwrap_or_default();
        Finding { message, ..untimed(placed) }
    };
    Ok(Voyage {
        track: voyage.track,
        worse: voyage.worse.map(untimed),
        shortcut: voyage.shortcut.map(|it| (it.length, untimed(it.obstacle))),
        avoided: voyage.avoided.into_iter().map(avoided).collect(),
        places: places.collect(),
        is_hurried: voyage.is_hurried,
        report: RouteReport::new(
            (inputs, settings),
            (voyage.report, voyage.timetable),
            &conditions,
            &pace,
        ),
    })
}

impl Voyage {
    /// The findings and every bridge that the ship passes, in order. A lock stands for its gates.
    pub fn events(&self) -> Vec<&Finding> {
        let findings = self.report.findings.iter().filter(|it| !it.is_in_a_lock);
        let mut events = Vec::from_iter(self.report.cleared.iter().chain(findings));
        events.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        events
    }

    /// For people, in English: the verdict, the distance and the time.
    pub fn summary(&self) -> String {
        words::summary(&self.report)
    }

    /// For people, in English: the ends that were moved, what stops the ship, and what is in doubt.
    pub fn notes(&self) -> Vec<String> {
        words::notes(self).into_iter().map(|it| it.1).collect()
    }

    /// As GPX 1.1: a route, and a waypoint for each event.
    pub fn to_gpx(&self) -> String {
        route::to_gpx(&self.plan())
    }

    /// As RTZ 1.2, with a schedule.
    pub fn to_rtz(&self) -> String {
        route::to_rtz(&self.plan())
    }

    /// What stops the ship, if there is no way.
    pub(super) fn stop(&self) -> Option<&Finding> {
        self.report.findings.last().filter(|_| self.report.verdict == Verdict::Blocked)
    }

    fn plan(&self) -> Plan {
        let RouteReport { pace, timetable, .. } = &self.report;
        let (mut waypoints, mut distance) = (Vec::<Waypoint>::new(), 0.0);
        for &position in &self.track {
            if let Some(last) = waypoints.last() {
                distance += geodesy::rhumb_metres(
                    to_world(last.position),
                    voyage::beside(to_world(last.position), position),
                );
            }
            waypoints.push(Waypoint {
                position,
                name: self
                    .places
                    .iter()
                    .find(|it| it.position == position)
                    .map(|it| it.name.clone()),
                description: None,
                eta: pace.depart.map(|depart| timetable::after(depart, timetable.at(distance))),
                speed: Some(pace.usual_speed()),
            });
        }
        if let Some((last, stop)) = waypoints.last_mut().zip(self.stop()) {
            last.name = Some(words::BLOCKED.into());
            last.description = Some(stop.message.clone());
        }
        let mark = |event: &Finding| Waypoint {
            position: event.position,
            name: Some(event.name.clone().unwrap_or_else(|| event.voyage_kind().into())),
            description: Some(format!("{}: {}", event.verdict.name(), event.message)),
            eta: event.eta,
            speed: None,
        };
        Plan {
            name: words::title(self),
            description: [vec![self.summary()], self.notes()].concat().join(" "),
            marks: self.events().into_iter().map(mark).collect(),
            waypoints,
        }
    }
}

impl Finding {
    /// A voyage lists every bridge as one, whatever is found about it.
    pub(super) fn voyage_kind(&self) -> &'static str {
        if self.is_bridge { "bridge" } else { self.kind.name() }
    }
}
