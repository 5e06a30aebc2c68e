//! The one place that a text means: a position, a kilometre, an ISRS code or a name.

use std::cmp::Reverse;

use ordered_float::OrderedFloat;
use senc_charts::search::{Listing, Names, Prominence, Role};
use senc_charts::{Charts, Error};
use senc_model::{class, geodesy, mercator, names};
use strsim::jaro_winkler;

use crate::waterways::{Isrs, OutOfRange, Stretch, UnknownWaterway, Waterway};
use crate::{Navigator, coordinates};

/// How many of a search's results are weighed.
const MOST_HITS: usize = 200;
/// Hits of one name are one place within this many metres: of a town or a water, and of the rest.
const ONE_TOWN: f64 = 3000.0;
const ONE_THING: f64 = 300.0;
/// By Jaro and Winkler's measure, in which 1 is equal.
const ALIKE: f64 = 0.75;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Place {
    /// Longitude and latitude.
    pub position: [f64; 2],
    /// As charted. Coordinates and kilometres have none.
    pub name: Option<String>,
    /// The text names one lock chamber, and not the whole lock.
    pub chamber: bool,
    /// It is a town or a water, and the position only one point of it.
    pub wide: bool,
}

/// Why a text is no place.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum BadPlace {
    /// Nothing has that name. These are like it.
    Unknown(Vec<String>),
    /// Nothing has that ISRS code, or its fairway section and hectometre.
    UnknownCode,
    /// The places that it could mean, the likeliest first.
    Ambiguous(Vec<Place>),
    /// A longitude or a latitude is too great.
    OffTheMap,
    UnknownWaterway(UnknownWaterway),
    /// It names a waterway, and no number along it.
    NoKilometre {
        waterway: String,
        stretches: Vec<Stretch>,
    },
    OutOfRange(OutOfRange),
}

/// Reads `LON,LAT` or other [coordinates], `WATERWAY@KM`, an ISRS code, a name, or `NAME@LON,LAT`.
pub fn find(navigator: &Navigator, text: &str) -> Result<Result<Place, BadPlace>, Error> {
    let text = text.trim();
    if let Some(position) = coordinates::read(text) {
        let place = coordinates::is_on_the_map(position).then(|| Place::at(position));
        return Ok(place.ok_or(BadPlace::OffTheMap));
    }
    // With a decimal point, since "Albertkanaal@12,5" is a kilometre.
    if let Some((name, near)) = text.rsplit_once('@').filter(|it| it.1.contains('.'))
        && let Some(position) = coordinates::read(near)
    {
        let place = Some(position).filter(|it| coordinates::is_on_the_map(*it));
        let names = navigator.names()?;
        return Ok(place
            .map(|it| named_near(names, &navigator.charts, name.trim(), it))
            .ok_or(BadPlace::OffTheMap));
    }
    let waterways = navigator.waterways()?;
    // "Albertkanaal km 120.55" lies between two marks, and no search finds it.
    let spelt_out = || text.rsplit_once(" km ").filter(|(name, _)| waterways.get(name).is_some());
    if let Some((name, km)) = text.rsplit_once('@').or_else(spelt_out) {
        return Ok(waterways.named(name).map_err(BadPlace::UnknownWaterway).and_then(|waterway| {
            let km = km.trim().replace(',', ".").parse().ok().filter(|it: &f64| it.is_finite());
            let station = waterway.station(km.ok_or_else(|| no_kilometre(waterway))?);
            Ok(Place::at(station.map_err(BadPlace::OutOfRange)?.position))
        }));
    }
    let length = |it: &Stretch| (it.to - it.from) * it.unit.metres();
    let is_long = |it: &&Waterway| it.stretches().iter().map(length).sum::<f64>() > ONE_TOWN;
    Ok(match waterways.get(text).filter(is_long) {
        Some(waterway) => Err(no_kilometre(waterway)),
        None if is_code(text) => by_code(navigator.names()?, &text.to_ascii_lowercase()),
        None => by_name(navigator.names()?, &navigator.charts, text),
    })
}

impl Place {
    pub fn at(position: [f64; 2]) -> Self {
        Self { position, name: None, chamber: false, wide: false }
    }

    fn of(hit: &Listing) -> Self {
        let position = mercator::to_position(hit.at);
        Self {
            position,
            name: Some(hit.name.clone()),
            chamber: hit.role == Role::Chamber,
            wide: is_wide(hit),
        }
    }
}

fn no_kilometre(waterway: &Waterway) -> BadPlace {
    BadPlace::NoKilometre { waterway: waterway.name().to_owned(), stretches: waterway.stretches() }
}

fn is_code(text: &str) -> bool {
    Isrs::read(text).is_some()
}

/// Registers and charts disagree on localities and objects, but not on where along a fairway.
fn by_code(names: &Names, code: &str) -> Result<Place, BadPlace> {
    let country = &code[..2];
    let exact = names.coded(country, |it| it == code);
    if let Some(hit) = exact.iter().min_by_key(|it| Prominence::of(it.role, it.class)) {
        return Ok(Place::of(hit));
    }
    // In Belgium only the first three characters of a section tell the waterway.
    for section in std::iter::once(5..10).chain((country == "be").then_some(5..8)) {
        let is_there = |it: &str| {
            is_code(it) && it[section.clone()] == code[section.clone()] && it[15..] == code[15..]
        };
        let hits = names.coded(country, is_there);
        if let Some(hit) = hits.iter().min_by_key(|it| it.role != Role::Mark) {
            return Ok(Place { chamber: false, ..Place::of(hit) });
        }
    }
    Err(BadPlace::UnknownCode)
}

/// How much of a name a text is. The best is the least.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Match {
    WholeName,
    WholeWords,
    Starts,
}

fn by_name(names: &Names, charts: &Charts, text: &str) -> Result<Place, BadPlace> {
    let (key, words) = (names::key(text), names::words(text));
    let rank = |hit: &Listing| {
        let spellings = || [&hit.name].into_iter().chain(&hit.national_name);
        let own = Vec::from_iter(spellings().flat_map(|it| names::words(it)));
        // `km120` and "Rhine 120" mean that very mark, and not those up to 120.9.
        let is_its_value = |km: f64| {
            let digits = |it: &&String| it.contains(|it: char| it.is_ascii_digit());
            let number = words.iter().rfind(digits).map(|it| it.trim_matches(char::is_alphabetic));
            number.and_then(|it| it.parse().ok()) == Some(km)
        };
        let matched = if spellings().any(|it| names::key(it) == key) {
            Match::WholeName
        } else if words.iter().all(|it| own.contains(it))
            || hit.distance.as_ref().is_some_and(|it| is_its_value(it.1))
        {
            Match::WholeWords
        } else {
            Match::Starts
        };
        // A town goes before the buoys and berths that are named after it.
        (matched, Prominence::of(hit.role, hit.class) == Prominence::Other)
    };
    let mut hits = names.search(text, MOST_HITS);
    let best = hits.iter().map(rank).min().ok_or_else(|| BadPlace::Unknown(alike(names, text)))?;
    hits.retain(|it| rank(it) == best);
    let mut places = Vec::from_iter(groups(&hits).iter().filter_map(|it| for_ships(charts, it)));
    if places.len() == 1 { Ok(places.remove(0)) } else { Err(BadPlace::Ambiguous(places)) }
}

/// The one of that name at a position. Should the charts have none there, it is the position itself.
fn named_near(names: &Names, charts: &Charts, name: &str, position: [f64; 2]) -> Place {
    let mut hits = names.search(name, MOST_HITS);
    hits.retain(|it| names::key(&it.name) == names::key(name));
    let metres = |hit: &Listing| geodesy::metres(hit.at, mercator::to_world(position));
    hits.sort_by_key(|it| OrderedFloat(metres(it)));
    let place = match hits.first().filter(|it| metres(it) <= ONE_THING) {
        Some(town) if town.class == class::BUILT_UP_AREA => {
            hits.retain(is_wide);
            groups(&hits).first().and_then(|it| for_ships(charts, it))
        }
        nearest => nearest.map(Place::of),
    };
    place.unwrap_or_else(|| Place { name: Some(name.to_owned()), ..Place::at(position) })
}

/// Names that a text may be a slip for, the likeliest first. Slips in the first letters are rare.
fn alike(names: &Names, text: &str) -> Vec<String> {
    let (key, words) = (names::key(text), names::words(text));
    let likeness = |name: &str| {
        let own = names::words(name);
        let best = |word: &String| own.iter().map(|it| jaro_winkler(word, it)).fold(0.0, f64::max);
        let by_words = words.iter().map(best).sum::<f64>() / words.len() as f64;
        (OrderedFloat(by_words), OrderedFloat(jaro_winkler(&key, &names::key(name))))
    };
    let starts = words.iter().take(4).map(|it| String::from_iter(it.chars().take(4)));
    let hits = starts.flat_map(|start| names.search(&start, MOST_HITS));
    let mut rated = Vec::from_iter(hits.map(|it| (Reverse(likeness(&it.name)), it.name)));
    rated.retain(|(Reverse((by_words, _)), _)| by_words.0 >= ALIKE);
    rated.sort();
    rated.dedup();
    rated.into_iter().take(3).map(|(_, name)| name).collect()
}

/// Those that lie together, directly or by way of others, in the order of their first hits.
fn groups(hits: &[Listing]) -> Vec<Vec<&Listing>> {
    let (mut groups, mut left) = (Vec::new(), Vec::from_iter(hits));
    while !left.is_empty() {
        let (mut group, mut next) = (vec![left.remove(0)], 0);
        while let Some(&member) = group.get(next) {
            group.extend(left.extract_if(.., |it| are_one(member, it)));
            next += 1;
        }
        groups.push(group);
    }
    groups
}

fn is_wide(hit: &Listing) -> bool {
    hit.role == Role::Other && Prominence::of(hit.role, hit.class) != Prominence::Other
}

fn are_one(first: &Listing, second: &Listing) -> bool {
    let apart = if is_wide(first) || is_wide(second) { ONE_TOWN } else { ONE_THING };
    // A lock and the bridge over it, or a town and its harbour, often differ by a word.
    let [one, other] = [first, second].map(|it| names::words(&it.name));
    let holds = |long: &[String], short: &[String]| short.iter().all(|it| long.contains(it));
    (holds(&one, &other) || holds(&other, &one)) && geodesy::metres(first.at, second.at) <= apart
}

/// Of hits that are one place, a harbour or a water serves a ship better than a town's middle, and
/// a detailed chart better than a coarse one.
fn for_ships(charts: &Charts, group: &[&Listing]) -> Option<Place> {
    let scale = |it: &Listing| charts.snapshot().entry(&it.cell).map(|entry| entry.header.scale);
    group
        .iter()
        .min_by_key(|it| (it.class == class::BUILT_UP_AREA, scale(it)))
        .map(|it| Place::of(it))
}
