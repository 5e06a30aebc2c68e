//! The sentences of a route check or a voyage as a whole. Those of one finding are in `causes`.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use jiff::tz::TimeZone;
use senc_model::units::rounded;
use senc_model::{Level, LevelChoice};
use senc_navigation::Health;
use senc_navigation::check::Verdict;

use super::{Finding, RouteReport, Voyage};
use crate::locale::{Locale, say};

/// An end that moves fewer metres than this is not worth a note.
const NOTEWORTHY_MOVE: f64 = 1.0;
/// How many kinds of doubt a note lists.
const DOUBTS_LISTED: usize = 8;
pub(super) const BLOCKED: &str = "BLOCKED";

/// A stable code, and its words.
pub(super) type Note = (&'static str, String);

/// A plotter may show no more of a route than its name.
pub(super) fn title(voyage: &Voyage) -> String {
    let places = Vec::from_iter(voyage.places.iter().map(|place| place.name.as_str())).join(" - ");
    if voyage.stop().is_some() { format!("{BLOCKED}: {places}") } else { places }
}

pub(super) fn summary(report: &RouteReport) -> String {
    let locale = &report.locale;
    let verdict = match report.verdict {
        Verdict::Blocked => say!(locale, "blocked"),
        Verdict::Unknown => say!(locale, "unknown"),
        _ => say!(locale, "clear"),
    };
    let (km, time) = (kilometres(report.length), hours(locale, report.duration.as_secs()));
    say!(locale, "Verdict: {verdict}. {km} km in {time}.", verdict, km, time)
}

fn kilometres(metres: f64) -> String {
    format!("{:.1}", metres / 1000.0)
}

fn hours(locale: &Locale, seconds: u64) -> String {
    let minutes = (seconds + 30) / 60;
    say!(
        locale,
        "{hours} h {minutes} min",
        hours = minutes / 60,
        minutes = format!("{:02}", minutes % 60)
    )
}

pub(super) fn notes(voyage: &Voyage) -> Vec<Note> {
    let locale = &voyage.report.locale;
    let moved = voyage.places.iter().filter(|place| place.moved >= NOTEWORTHY_MOVE).map(|it| {
        let (name, metres) = (&it.name, format!("{:.0}", it.moved));
        let moved = match it.is_usable {
            true => say!(
                locale,
                "{name} is moved {metres} m, to water that the ship can use.",
                name,
                metres
            ),
            false => say!(
                locale,
                "{name} is moved {metres} m, to the nearest water, which the ship cannot use.",
                name,
                metres
            ),
        };
        let why =
            it.obstacle.as_ref().map(|obstacle| say!(locale, "In the way: {obstacle}.", obstacle));
        ("moved", Vec::from_iter([moved].into_iter().chain(why)).join(" "))
    });
    let stop = voyage.stop().map(|it| {
        (
            "stopped",
            say!(locale, "The ship is stopped {obstacle}.", obstacle = obstacle(locale, it)),
        )
    });
    let worse = voyage.worse.iter().map(|it| {
        (
            "worse",
            say!(
                locale,
                "Further on, it would be stopped {obstacle}.",
                obstacle = obstacle(locale, it)
            ),
        )
    });
    let shortcut = voyage.shortcut.iter().map(|(metres, stop)| {
        let (km, obstacle) = (kilometres(*metres), obstacle(locale, stop));
        ("shortcut", say!(locale, "A way of {km} km is closed {obstacle}.", km, obstacle))
    });
    let avoided = voyage.avoided.iter().map(|it| {
        let (place, why) = (place(locale, it), &it.message);
        (
            "avoided",
            say!(
                locale,
                "The track goes round {place}, which gets further or arrives sooner: {why}.",
                place,
                why
            ),
        )
    });
    let hurried = voyage.is_hurried.then(|| {
        (
            "hurried",
            say!(
                locale,
                "The search ran short of memory, so this track may keep less to fairways."
            ),
        )
    });
    moved
        .chain(stop)
        .chain(worse)
        .chain(shortcut)
        .chain(avoided)
        .chain(hurried)
        .chain(caveats(&voyage.report))
        .collect()
}

fn place(locale: &Locale, finding: &Finding) -> String {
    let (name, spot) =
        (finding.name.as_ref().filter(|it| Some(*it) != finding.waterway.as_ref()), spot(finding));
    name.map_or_else(|| spot.clone(), |name| say!(locale, "{name} at {spot}", name, spot))
}

fn spot(finding: &Finding) -> String {
    match (&finding.waterway, finding.km) {
        (Some(waterway), Some(km)) => format!("{waterway} {km:.1}"),
        _ => format!("{:.5},{:.5}", finding.position[0], finding.position[1]),
    }
}

fn obstacle(locale: &Locale, stop: &Finding) -> String {
    let spot = spot(stop);
    let place = match &stop.name {
        Some(name) => say!(locale, "at {spot} by {name}", spot, name),
        None => say!(locale, "at {spot}", spot),
    };
    let lack = stop
        .margin
        .map(|it| format!(", {}", say!(locale, "{metres} m too little", metres = rounded(-it, 2))));
    format!("{place}: {}{}", stop.message, lack.unwrap_or_default())
}

/// Why a verdict is unknown, what holds the ship up, and where it may be too kind.
pub(super) fn caveats(report: &RouteReport) -> Vec<Note> {
    let locale = &report.locale;
    let mut notes =
        Vec::from_iter((report.verdict == Verdict::Unknown).then(|| ("doubts", doubts(report))));
    let held = report.findings.iter().filter(|it| it.notice.is_some() && it.call.wait > 0.0);
    notes.extend(held.map(|it| {
        let (time, place, why) =
            (hours(locale, it.call.wait as u64), place(locale, it), &it.message);
        ("held", say!(locale, "The ship is held {time} by {place}: {why}.", time, place, why))
    }));
    for (health, feed) in
        report.health.into_iter().zip([say!(locale, "gauges"), say!(locale, "notices")])
    {
        notes.extend(match health {
            Some(Health::Partial) => Some((
                "feed-partial",
                say!(
                    locale,
                    "Some {feed} cannot be read, and are not used; /feeds says which.",
                    feed
                ),
            )),
            Some(Health::Kept) => Some((
                "feed-kept",
                say!(locale, "A source of {feed} fails. Its last good content is used.", feed),
            )),
            Some(Health::Missing) => Some((
                "feed-missing",
                say!(locale, "A source of {feed} fails, and has nothing that is still good.", feed),
            )),
            _ => None,
        });
    }
    let day = report.pace.depart.map(|it| TimeZone::UTC.to_datetime(it).date());
    if let Some(day) = day.filter(|it| *it != report.date && report.health[1].is_some()) {
        notes.push((
            "other-day",
            say!(
                locale,
                "Notices are obeyed for a departure on {day}. For another day, give depart.",
                day
            ),
        ));
    }
    let LevelChoice { water, clearance, .. } = report.level_choice;
    let is_raised = water.fixed().is_none_or(|metres| metres > 0.0);
    if is_raised && clearance == Level::CHARTED && report.least_clearance.is_some() {
        notes.push(("charted-clearances", say!(locale, "water_level changes only depths. Without clearance_level, bridges are as high as charted.")));
    }
    notes
}

fn doubts(report: &RouteReport) -> String {
    let (locale, mut counts) = (&report.locale, BTreeMap::<&str, usize>::new());
    let unknown = report.findings.iter().filter(|it| it.verdict == Verdict::Unknown);
    unknown.filter(|it| !it.is_in_a_lock).for_each(|it| *counts.entry(&it.crux).or_default() += 1);
    let mut counts = Vec::from_iter(counts);
    counts.sort_by_key(|(_, count)| Reverse(*count));
    let listed = counts.iter().take(DOUBTS_LISTED).map(|(crux, count)| format!("{crux} ({count})"));
    let more = (counts.len() > DOUBTS_LISTED).then(|| say!(locale, "and more"));
    let doubts = Vec::from_iter(listed.chain(more)).join("; ");
    say!(locale, "Nothing is known to stop the ship. In doubt: {doubts}.", doubts)
}
