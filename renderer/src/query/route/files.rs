//! Routes from GPX and RTZ files, and the words for a file that gives none.

use senc_navigation::route::read::{self, BadFile, Fault, Field, Limit, Place};
use senc_navigation::route::{BadRoute, LONGEST_ROUTE};

use super::Route;
use crate::error::Invalid;

const FORMATS: &str = "GPX 1.0 or 1.1, RTZ 1.0 to 1.2, or a zip of those";
/// How many routes an error lists.
const ROUTES_LISTED: usize = 20;

impl Route {
    /// The route or track in a GPX or RTZ file, which may be zipped. A file with several is refused.
    /// A check sweeps the width between its cross-track limits, where that is more than the beam.
    pub fn from_file(bytes: &[u8]) -> Result<Self, Invalid> {
        read::from_file(bytes, None).map(Self).map_err(refusal)
    }

    /// One of the routes in such a file, by its name or by its number from 1.
    pub fn from_file_choosing(bytes: &[u8], route: &str) -> Result<Self, Invalid> {
        read::from_file(bytes, Some(route)).map(Self).map_err(refusal)
    }

    /// Whether some bytes begin as XML or a zip does, and so are for [`Route::from_file`].
    pub fn is_file(bytes: &[u8]) -> bool {
        read::is_file(bytes)
    }

    /// The same track without its file's cross-track limits, so that a check sweeps only the beam.
    #[must_use]
    pub fn without_corridor(self) -> Self {
        Self(self.0.without_corridor())
    }

    /// What its file calls it.
    pub fn name(&self) -> Option<&str> {
        self.0.name()
    }

    /// The km/h that its file's schedule plans at some metres from the start.
    pub fn speed_at(&self, distance: f64) -> Option<f64> {
        self.0.speed_at(distance)
    }
}

fn refusal(BadFile { place, fault }: BadFile) -> Invalid {
    let place = in_words(&place);
    let (accepts, found): (String, String) = match fault {
        Fault::Value { field, found } => {
            return Invalid::new(&format!("{} of {place}", field.name()), found, values(field));
        }
        Fault::WhichRoute { choice, names } => {
            return Invalid::new("route", choice.unwrap_or_default(), choices(&names));
        }
        Fault::OtherFormat { root: Some(root) } => (FORMATS.into(), format!("other XML, <{root}>")),
        Fault::OtherFormat { root: None } => (FORMATS.into(), "another format".into()),
        Fault::Zip(cause) => ("a whole zip, stored or deflated, without a password".into(), cause),
        Fault::Xml(cause) => ("well-formed XML".into(), cause),
        Fault::CutShort(name) => ("well-formed XML".into(), format!("an end inside <{name}>")),
        Fault::Repeated(name) => (format!("one <{}>", short(&name)), "a second".into()),
        Fault::Doctype => ("XML without a document type".into(), "<!DOCTYPE>".into()),
        Fault::Exceeds(limit) => (format!("at most {}", amount(limit)), "more".into()),
        Fault::NoRouteInZip => {
            ("a zip that holds an .rtz or .gpx file".into(), "one without".into())
        }
        Fault::NoRouteInGpx { loose_waypoints } => {
            let found = match loose_waypoints {
                0 => "one without".into(),
                count => format!("only loose waypoints ({count}), which have no order"),
            };
            ("a GPX with points in a route (<rte>) or a track (<trk>)".into(), found)
        }
        Fault::Route(BadRoute::OffTheMap([lon, lat])) => (
            "a leg that stays between 85° south and north".into(),
            format!("one through {lon:.2},{lat:.2}"),
        ),
        Fault::Route(BadRoute::TooLong) => {
            (format!("a route of at most {} km", LONGEST_ROUTE / 1000.0), "a longer one".into())
        }
        Fault::Route(BadRoute::TooShort) => {
            ("two or more different positions".into(), "fewer".into())
        }
    };
    Invalid::new(&place, found, accepts)
}

/// Such as "waypoint 5 on line 25 of the route file".
fn in_words(Place { entry, line, waypoint }: &Place) -> String {
    let waypoint = waypoint.as_ref().map(|it| format!("waypoint {} on ", short(it)));
    let line = line.map(|it| format!("line {it} of "));
    let file =
        entry.as_ref().map_or("the route file".into(), |it| format!("{} in the zip", short(it)));
    waypoint.into_iter().chain(line).chain([file]).collect()
}

fn values(field: Field) -> String {
    match field {
        Field::Version => "RTZ 1.0 to 1.2".into(),
        Field::Longitude => "degrees from -360 to 360, such as 4.25".into(),
        Field::Latitude => "degrees from -85 to 85, such as 51.25".into(),
        Field::Geometry => "Loxodrome (a rhumb line) or Orthodrome (a great circle)".into(),
        Field::PortLimit | Field::StarboardLimit => {
            format!("nautical miles from 0 to {}, such as 0.25", Field::WIDEST_LIMIT)
        }
    }
}

fn amount(limit: Limit) -> String {
    let most = limit.most();
    match limit {
        Limit::Bytes => format!("{} MiB", most >> 20),
        Limit::UnzippedBytes => {
            format!("{} MiB, unzipped, with the zip's other routes", most >> 20)
        }
        Limit::ZipEntries => format!("{most} files in a zip"),
        Limit::Depth => format!("{most} levels of XML elements"),
        Limit::Elements => format!("{most} XML elements"),
        Limit::Waypoints => format!("{most} waypoints"),
    }
}

fn choices(names: &[Option<String>]) -> String {
    let listed = (1..=ROUTES_LISTED).zip(names).map(|(number, name)| match name {
        Some(name) => format!("{number} {:?}", short(name)),
        None => number.to_string(),
    });
    let listed = Vec::from_iter(listed).join(", ");
    let more = match names.len().saturating_sub(ROUTES_LISTED) {
        0 => String::new(),
        more => format!(" and {more} more"),
    };
    format!("the number or the name of one route or track in the file ({listed}{more})")
}

/// A file's own words can be of any length.
fn short(text: &str) -> String {
    text.chars().filter(|it| !it.is_control()).take(80).collect()
}
