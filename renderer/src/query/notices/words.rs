//! The words of notices. The English of their codes is in `codes.txt`.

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

use crate::locale::{Locale, say};

pub(super) const NO_FEED: &str = "no notices are read; give --notices";

static CODES: LazyLock<FxHashMap<(&str, &str), &str>> = LazyLock::new(|| {
    let (mut table, mut all) = ("", FxHashMap::default());
    for line in include_str!("codes.txt").lines().filter(|it| !it.starts_with('#')) {
        table = line.strip_prefix('[').map_or(table, |it| it.trim_end_matches(']'));
        all.extend(line.split_once(" = ").map(|(code, words)| ((table, code), words)));
    }
    all
});

/// A translation has a code as `table.CODE`. One that no table has stands for itself.
pub(super) fn of<'a>(locale: &'a Locale, table: &str, code: &'a str) -> &'a str {
    let all: &FxHashMap<(&str, &str), &'static str> = &CODES;
    locale.get(&format!("{table}.{code}")).or(all.get(&(table, code)).copied()).unwrap_or(code)
}

#[cfg(test)]
pub(crate) fn code_keys() -> impl Iterator<Item = String> {
    CODES.keys().map(|(table, code)| format!("{table}.{code}"))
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
pub(super) fn title(locale: &Locale, notice: &Notice, sites: &[Site]) -> String {
    let mut limitations = Vec::new();
    for limitation in notice.parts.iter().flat_map(|it| it.limitations.iter()) {
        let words = of(locale, "limitation", &limitation.code);
        limitations.extend((!limitations.contains(&words)).then_some(words));
    }
    let subject = notice
        .subject
        .as_deref()
        .map_or_else(|| say!(locale, "notice"), |it| of(locale, "subject", it).into());
    let what = if limitations.is_empty() { subject } else { limitations.join(", ") };
    let place = notice.parts.iter().zip(sites).next().and_then(|(part, site)| {
        let ways = Vec::from_iter(part.limitations.iter().map(|it| site.lone_way(it)));
        let way = ways.first().cloned().flatten().filter(|_| ways.iter().all(|it| *it == ways[0]));
        way.or(part.location.name.clone()).or(part.location.fairways.first().cloned())
    });
    let reason =
        notice.reason.as_deref().map(|it| of(locale, "reason", it)).filter(|it| *it != what);
    format!("{}{what}{}", affix(place, "", ": "), affix(reason, " (", ")"))
}

fn affix(text: Option<impl AsRef<str>>, before: &str, after: &str) -> String {
    text.map(|it| format!("{before}{}{after}", it.as_ref())).unwrap_or_default()
}

pub(super) fn place(locale: &Locale, location: &Location, site: &Site) -> String {
    let kms = site.kilometres().map(|(waterway, kms)| stretch(locale, waterway, kms));
    let side = location.side.as_deref().map(|it| of(locale, "position", it).to_owned());
    Vec::from_iter([location.name.clone(), side, kms].into_iter().flatten()).join(", ")
}

fn stretch(locale: &Locale, waterway: &str, kms: [f64; 2]) -> String {
    let [from, to] = kms.map(|it| format!("{it:.1}"));
    format!(
        "{waterway} km {}",
        if kms[0] == kms[1] { from } else { say!(locale, "{from} to {to}", from, to) }
    )
}

/// Why it is not on the charts.
pub(super) fn problem(locale: &Locale, site: &Site) -> Option<String> {
    let Site::Nowhere { reason, .. } = site else { return None };
    Some(match reason {
        Unplaced::Uncharted => say!(
            locale,
            "the charts have neither its fairway section, its fairway's name nor its position"
        ),
        Unplaced::Beyond { waterway, kms } => say!(
            locale,
            "the charts do not have {stretch}",
            stretch = stretch(locale, waterway, *kms)
        ),
        Unplaced::Contradiction { metres } => say!(
            locale,
            "its code and its position lie {km} km apart",
            km = format!("{:.1}", metres / 1000.0)
        ),
        Unplaced::NoCommonWaterway => {
            say!(locale, "no charted waterway with kilometres has both its ends")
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

fn size_in_words(locale: &Locale, size: ShipSize) -> String {
    match size {
        ShipSize::Length => say!(locale, "length"),
        ShipSize::Beam => say!(locale, "beam"),
        ShipSize::Draught => say!(locale, "draught"),
        ShipSize::AirDraught => say!(locale, "air draught"),
    }
}

/// Such as "clearance reduced by 2 m (left), for downstream traffic".
pub(super) fn limitation(locale: &Locale, limitation: &Limitation) -> String {
    let coded =
        |table, code: &Option<String>| code.as_deref().map(|it| of(locale, table, it).to_owned());
    let indicated = |value: String| {
        format!("{}{value}", affix(coded("indication", &limitation.indication), "", " "))
    };
    let at_most = |value: String| say!(locale, "at most {value}", value);
    let value =
        match (&limitation.effect, &limitation.value) {
            (Effect::Sizes(sizes), _) => {
                let each = sizes.limits.iter().map(|(which, metres)| {
                    format!(
                        "{}{metres} m",
                        affix(sizes.is_alternative.then(|| size_in_words(locale, *which)), "", " ")
                    )
                });
                let value = match Vec::from_iter(each).join(", ") {
                    all if sizes.is_reduction => indicated(all),
                    all if sizes.is_room => all,
                    all => at_most(all),
                };
                Some(coded("reference", &limitation.reference).map_or(value.clone(), |level| {
                    say!(locale, "{value} at {level}", value, level)
                }))
            }
            (Effect::Delay(hours), _) => Some(say!(locale, "of up to {hours} h", hours)),
            (Effect::SpeedLimit(speed), _) => Some(at_most(format!("{} km/h", rounded(*speed, 1)))),
            (_, Some((value, unit))) => {
                Some(indicated(format!("{value} {unit}").trim_end().to_owned()))
            }
            _ => None,
        };
    let ice = limitation.ice.iter().map(|(table, code)| match of(locale, table, code) {
        bare if bare == code => format!("{} {code}", table.replace('_', " ")),
        words => words.to_owned(),
    });
    let ice = Some(Vec::from_iter(ice).join("; ")).filter(|it| !it.is_empty());
    let audiences = limitation.audiences.iter().map(|it| audience(locale, it));
    let audiences = audiences.reduce(|one, other| say!(locale, "{one} and {other}", one, other));
    format!(
        "{}{}{}{}{}",
        of(locale, "limitation", &limitation.code),
        affix(value, " ", ""),
        affix(ice, " (", ")"),
        affix(coded("position", &limitation.side), " (", ")"),
        affix(audiences.map(|ships| say!(locale, "for {ships}", ships)), ", ", ""),
    )
}

pub(super) fn direction(direction: Direction) -> &'static str {
    match direction {
        Direction::Upstream => "upstream",
        Direction::Downstream => "downstream",
    }
}

fn audience(locale: &Locale, audience: &Audience) -> String {
    let ships = audience
        .group
        .as_deref()
        .map_or_else(|| say!(locale, "vessels"), |it| of(locale, "target_group", it).into());
    match audience.direction {
        Some(Direction::Upstream) => say!(locale, "{ships} going upstream", ships),
        Some(Direction::Downstream) => say!(locale, "{ships} going downstream", ships),
        None => ships,
    }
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
pub(super) fn period(locale: &Locale, period: &Period) -> String {
    let span = period.span().unwrap_or([Timestamp::MIN, Timestamp::MAX]);
    let [start, end] = span.map(|it| local(it, &period.zone));
    let hours = match period.hours {
        Hours::Clock([0, 86_400]) => None,
        Hours::Clock([from, to]) => {
            Some(say!(locale, "{start} to {end}", start = clock(from), end = clock(to)))
        }
        Hours::Daylight(_) => Some(say!(locale, "from sunrise to sunset")),
        Hours::Darkness(_) => Some(say!(locale, "from sunset to sunrise")),
    };
    let (how, start, end) = match &period.repeat {
        Repeat::Never => (None, start, end),
        Repeat::Unknown(rule) => (Some(of(locale, "interval", rule).to_owned()), start, end),
        Repeat::On { days, every, except } => {
            let named =
                Vec::from_iter(weekdays(*days).into_iter().map(|it| of(locale, "weekday", it)));
            let days =
                if *days == Weekdays::ALL { say!(locale, "daily") } else { named.join(", ") };
            let every = match every {
                [1, 1] => None,
                [count, 1] => Some(say!(locale, "every {count} days", count)),
                [_, count] => Some(say!(locale, "every {count} weeks", count)),
            };
            let except = Some(Vec::from_iter(except.iter().map(ToString::to_string)).join(", "));
            let except = except
                .filter(|it| !it.is_empty())
                .map(|days| say!(locale, "except on {days}", days));
            let last = period
                .last_day
                .filter(|_| period.withdrawn.is_none())
                .map_or(end, |it| it.to_string());
            let how = Vec::from_iter([Some(days), every, hours, except].into_iter().flatten());
            (Some(how.join(" ")), period.first_day.to_string(), last)
        }
    };
    let when = match span[1] == Timestamp::MAX {
        true => say!(locale, "from {start} until further notice", start),
        false => say!(locale, "from {start} until {end}", start, end),
    };
    format!(
        "{}{when}{}",
        affix(how, "", ", "),
        affix(period.is_end_estimated.then(|| say!(locale, "estimated")), " (", ")")
    )
}

/// What a ship finds.
pub(crate) fn met(locale: &Locale, noticed: &Noticed) -> String {
    let Noticed { notice, hindrance, doubt, ruling, .. } = noticed;
    let outcome = match ruling {
        Ruling::WaitsUntil(time) => {
            Some(say!(locale, "the ship waits until {time}", time = local(*time, &notice.zone)))
        }
        Ruling::Stops => Some(
            Vec::from_iter(noticed.limitation().periods.iter().map(|it| period(locale, it)))
                .join("; "),
        ),
        _ => doubt.filter(|_| *hindrance != Hindrance::None).map(|it| self::doubt(locale, it)),
    };
    format!("{}{}", named(locale, noticed), affix(outcome, "; ", ""))
}

/// Such as "closed (repair), by notice FTM-BE-DVW-2027-12".
pub(crate) fn named(locale: &Locale, noticed: &Noticed) -> String {
    let reason = noticed.notice.reason.as_deref().filter(|it| *it != noticed.limitation().code);
    let what = limitation(locale, noticed.limitation())
        + &affix(reason.map(|it| of(locale, "reason", it)), " (", ")");
    say!(locale, "{what}, by notice {id}", what, id = noticed.notice.id)
}

fn doubt(locale: &Locale, doubt: Doubt) -> String {
    match doubt {
        Doubt::Group => say!(locale, "give target_groups to know if that is this ship"),
        Doubt::Direction => say!(locale, "the chart does not tell which way the water runs"),
        Doubt::Place => say!(locale, "it lies near here, and cannot be placed exactly"),
        Doubt::Part => say!(locale, "the side, chamber or opening that it means is not known"),
        Doubt::Time => say!(locale, "its times cannot be worked out"),
        Doubt::Size => say!(locale, "it is not known if the ship fits"),
    }
}
