//! All the English of notices. That of their codes is in `codes.txt`.

use std::sync::LazyLock;

use jiff::Timestamp;
use jiff::civil::Weekday;
use jiff::tz::TimeZone;
use rustc_hash::FxHashMap;
use senc_model::units::rounded;
use senc_navigation::check::{Doubt, Hindrance, Noticed, Ruling};
use senc_navigation::notices::{
    Audience, Direction, Effect, Gravity, Hours, Limitation, Location, Notice, Period, Repeat,
    ShipSize, Site, Unplaced, Weekdays,
};

pub(super) const NO_FEED: &str = "no notices are read; give --notices";
pub(super) const CLASS: &str = "Notice to Skippers";

static CODES: LazyLock<FxHashMap<(&str, &str), &str>> = LazyLock::new(|| {
    let (mut table, mut all) = ("", FxHashMap::default());
    for line in include_str!("codes.txt").lines().filter(|it| !it.starts_with('#')) {
        table = line.strip_prefix('[').map_or(table, |it| it.trim_end_matches(']'));
        all.extend(line.split_once(" = ").map(|(code, words)| ((table, code), words)));
    }
    all
});

/// A code that the table lacks stands for itself.
pub(super) fn of<'a>(table: &str, code: &'a str) -> &'a str {
    let all: &FxHashMap<(&str, &str), &'static str> = &CODES;
    all.get(&(table, code)).copied().unwrap_or(code)
}

pub(super) fn absence(id: &str, is_withdrawn: bool) -> String {
    let id = String::from_iter(id.chars().take(100));
    if is_withdrawn {
        format!("notice {id:?} is withdrawn")
    } else {
        format!("there is no notice {id:?}")
    }
}

pub(super) fn status(gravity: Gravity) -> &'static str {
    match gravity {
        Gravity::Announced => "announced",
        Gravity::Limited => "limited",
        Gravity::Closed => "closed",
    }
}

/// Such as "Alder Lock: closed (repair)".
pub(super) fn title(notice: &Notice, sites: &[Site]) -> String {
    let mut limitations = Vec::new();
    for limitation in notice.parts.iter().flat_map(|it| it.limitations.iter()) {
        let words = of("limitation", &limitation.code);
        limitations.extend((!limitations.contains(&words)).then_some(words));
    }
    let subject = notice.subject.as_deref().map_or("notice", |it| of("subject", it));
    let what = if limitations.is_empty() { subject.to_owned() } else { limitations.join(", ") };
    let place = notice.parts.iter().zip(sites).next().and_then(|(part, site)| {
        let ways = Vec::from_iter(part.limitations.iter().map(|it| site.lone_way(it)));
        let way = ways.first().cloned().flatten().filter(|_| ways.iter().all(|it| *it == ways[0]));
        way.or(part.location.name.clone()).or(part.location.fairways.first().cloned())
    });
    let reason = notice.reason.as_deref().map(|it| of("reason", it)).filter(|it| *it != what);
    format!("{}{what}{}", affix(place, "", ": "), affix(reason, " (", ")"))
}

fn affix(text: Option<impl AsRef<str>>, before: &str, after: &str) -> String {
    text.map(|it| format!("{before}{}{after}", it.as_ref())).unwrap_or_default()
}

pub(super) fn place(location: &Location, site: &Site) -> String {
    let kms = site.kilometres().map(|(waterway, kms)| stretch(waterway, kms));
    let parts = [
        location.name.clone(),
        location.side.as_deref().map(|it| of("position", it).to_owned()),
        kms,
    ];
    Vec::from_iter(parts.into_iter().flatten()).join(", ")
}

fn stretch(waterway: &str, [from, to]: [f64; 2]) -> String {
    if from == to {
        format!("{waterway} km {from:.1}")
    } else {
        format!("{waterway} km {from:.1} to {to:.1}")
    }
}

/// Why it is not on the charts.
pub(super) fn problem(site: &Site) -> Option<String> {
    let Site::Nowhere { reason, .. } = site else { return None };
    Some(match reason {
        Unplaced::Uncharted => {
            "the charts have neither its fairway section, its fairway's name nor its position"
                .into()
        }
        Unplaced::Beyond { waterway, kms } => {
            format!("the charts do not have {}", stretch(waterway, *kms))
        }
        Unplaced::Contradiction { metres } => {
            format!("its code and its position lie {:.1} km apart", metres / 1000.0)
        }
        Unplaced::NoCommonWaterway => {
            "no charted waterway with kilometres has both its ends".into()
        }
    })
}

pub(super) fn size(size: ShipSize) -> &'static str {
    match size {
        ShipSize::Length => "length",
        ShipSize::Beam => "beam",
        ShipSize::Draught => "draught",
        ShipSize::AirDraught => "air_draught",
    }
}

/// Such as "clearance reduced by 2 m (left), for downstream traffic".
pub(super) fn limitation(limitation: &Limitation) -> String {
    let indication =
        affix(limitation.indication.as_deref().map(|it| of("indication", it)), " ", "");
    let value = match (&limitation.effect, &limitation.value) {
        (Effect::Sizes(sizes), _) => {
            let each = sizes.limits.iter().map(|(which, metres)| {
                let name = sizes.is_alternative.then(|| size(*which).replace('_', " "));
                format!("{}{metres} m", affix(name, "", " "))
            });
            let how = if sizes.is_reduction {
                &indication
            } else if sizes.is_room {
                ""
            } else {
                " at most"
            };
            let from = limitation.reference.as_deref().map(|it| of("reference", it));
            format!("{how} {}{}", Vec::from_iter(each).join(", "), affix(from, " at ", ""))
        }
        (Effect::Delay(hours), _) => format!(" of up to {hours} h"),
        (Effect::SpeedLimit(speed), _) => format!(" at most {} km/h", rounded(*speed, 1)),
        (_, Some((value, unit))) => format!("{indication} {value} {unit}").trim_end().to_owned(),
        _ => String::new(),
    };
    let ice = limitation.ice.iter().map(|(table, code)| match of(table, code) {
        bare if bare == code => format!("{} {code}", table.replace('_', " ")),
        words => words.to_owned(),
    });
    let ice = Vec::from_iter(ice).join("; ");
    let audiences = Vec::from_iter(limitation.audiences.iter().map(audience)).join(" and ");
    format!(
        "{}{value}{}{}{}",
        of("limitation", &limitation.code),
        affix(Some(ice).filter(|it| !it.is_empty()), " (", ")"),
        affix(limitation.side.as_deref().map(|it| of("position", it)), " (", ")"),
        affix(Some(audiences).filter(|it| !it.is_empty()), ", for ", ""),
    )
}

pub(super) fn direction(direction: Direction) -> &'static str {
    match direction {
        Direction::Upstream => "upstream",
        Direction::Downstream => "downstream",
    }
}

fn audience(audience: &Audience) -> String {
    let group = audience.group.as_deref().map_or("vessels", |it| of("target_group", it));
    format!("{group}{}", affix(audience.direction.map(direction), " going ", ""))
}

pub(super) fn weekdays(days: Weekdays) -> Vec<&'static str> {
    const NAMES: [&str; 7] =
        ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
    Weekday::Monday.cycle_forward().zip(NAMES).filter(|it| days.has(it.0)).map(|it| it.1).collect()
}

/// Seconds from midnight, which at the end of a day is 24:00.
pub(super) fn clock(seconds: i64) -> String {
    let minutes = if seconds == 86_400 { 1440 } else { seconds / 60 % 1440 };
    format!("{:02}:{:02}", minutes / 60, minutes % 60)
}

pub(super) fn local(time: Timestamp, zone: &TimeZone) -> String {
    time.to_zoned_datetime(zone.clone()).strftime("%F %H:%M %Z").to_string()
}

/// Such as "daily 21:00 to 05:00, from 2016-06-21 until further notice".
pub(super) fn period(period: &Period) -> String {
    let span = period.span().unwrap_or([Timestamp::MIN, Timestamp::MAX]);
    let [start, end] = span.map(|it| local(it, &period.zone));
    let hours = match period.hours {
        Hours::Clock([0, 86_400]) => String::new(),
        Hours::Clock([from, to]) => format!(" {} to {}", clock(from), clock(to)),
        Hours::Daylight(_) => " from sunrise to sunset".into(),
        Hours::Darkness(_) => " from sunset to sunrise".into(),
    };
    let (how, start, end) = match &period.repeat {
        Repeat::Never => (String::new(), start, end),
        Repeat::Unknown(rule) => (format!("{}, ", of("interval", rule)), start, end),
        Repeat::On { days, every, except } => {
            let days =
                if *days == Weekdays::ALL { "daily".into() } else { weekdays(*days).join(", ") };
            let every = match every {
                [1, 1] => String::new(),
                [days, 1] => format!(" every {days} days"),
                [_, weeks] => format!(" every {weeks} weeks"),
            };
            let except = Vec::from_iter(except.iter().map(ToString::to_string)).join(", ");
            let except = affix(Some(except).filter(|it| !it.is_empty()), " except on ", "");
            let last = period
                .last_day
                .filter(|_| period.withdrawn.is_none())
                .map_or(end, |it| it.to_string());
            (format!("{days}{every}{hours}{except}, "), period.first_day.to_string(), last)
        }
    };
    let end = if span[1] == Timestamp::MAX { "further notice" } else { &end };
    format!(
        "{how}from {start} until {end}{}",
        if period.is_end_estimated { " (estimated)" } else { "" }
    )
}

/// What a ship finds.
pub(crate) fn met(noticed: &Noticed) -> String {
    let Noticed { notice, hindrance, doubt, ruling, .. } = noticed;
    let outcome = match (ruling, doubt) {
        (Ruling::WaitsUntil(time), _) => {
            format!("; the ship waits until {}", local(*time, &notice.zone))
        }
        (Ruling::Stops, _) => format!(
            "; {}",
            Vec::from_iter(noticed.limitation().periods.iter().map(period)).join("; ")
        ),
        (_, Some(doubt)) if *hindrance != Hindrance::None => format!("; {}", self::doubt(*doubt)),
        _ => String::new(),
    };
    format!("{}{outcome}", named(noticed))
}

/// Such as "closed (repair), by notice FTM-BE-DVW-2027-12".
pub(crate) fn named(noticed: &Noticed) -> String {
    let reason = noticed.notice.reason.as_deref().filter(|it| *it != noticed.limitation().code);
    let reason = affix(reason.map(|it| of("reason", it)), " (", ")");
    format!("{}{reason}, by notice {}", limitation(noticed.limitation()), noticed.notice.id)
}

fn doubt(doubt: Doubt) -> &'static str {
    match doubt {
        Doubt::Group => "give target_groups to know if that is this ship",
        Doubt::Direction => "the chart does not tell which way the water runs",
        Doubt::Place => "it lies near here, and cannot be placed exactly",
        Doubt::Part => "the side, chamber or opening that it means is not known",
        Doubt::Time => "its times cannot be worked out",
        Doubt::Size => "it is not known if the ship fits",
    }
}
