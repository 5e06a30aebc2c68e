//! The periods of editions 4.0 and 5.0, and the way to those of 6.0.

use jiff::tz::TimeZone;

use super::fields::{self, Context, code, optional};
use super::{BadMessage, Flaw};
use crate::notices::calendar;
use crate::notices::period::{DAY, Hours, Period, Repeat, Weekdays};
use crate::xml::Element;

const WEEKDAYS: [&str; 7] = ["MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN"];
/// Services write an open end as the last day of the year 9999.
const FOR_EVER: i16 = 9000;

/// Those among an element's children. Without any, a limitation holds while its notice is valid.
pub(super) fn of(parent: &Element, context: &Context) -> Result<Vec<Period>, BadMessage> {
    let mut periods = Vec::new();
    for element in parent.children("limitation_period") {
        let withdrawn =
            optional(element, "withdrawn_time", Flaw::NoTime, |it| context.instant(it))?;
        let own = match element.child("calendar").zip(element.text_of("calendar")) {
            Some((field, text)) => calendar::periods(text, &context.zone)
                .map_err(|line| fields::refusal(field, Flaw::NoCalendar(line)))?,
            None if element.child("date_start").is_none() => vec![context.validity.clone()],
            None => vec![read(element, &context.zone, context.sun_at)?],
        };
        let is_end_estimated = fields::flag(element, "end_time_estimated");
        periods.extend(own.into_iter().map(|it| Period { withdrawn, is_end_estimated, ..it }));
    }
    periods.extend(parent.child("limitation_period").is_none().then(|| context.validity.clone()));
    Ok(periods)
}

pub(super) fn read(
    element: &Element,
    zone: &TimeZone,
    sun_at: Option<[f64; 2]>,
) -> Result<Period, BadMessage> {
    let first_day =
        fields::value(fields::required(element, "date_start")?, Flaw::NoDate, fields::date)?;
    let last_day = optional(element, "date_end", Flaw::NoDate, fields::date)?;
    if last_day.is_some_and(|last| last < first_day) {
        return Err(fields::refusal(element, Flaw::EndsBeforeItStarts));
    }
    let from = optional(element, "time_start", Flaw::NoTime, seconds)?.unwrap_or(0);
    let to = optional(element, "time_end", Flaw::NoTime, seconds)?.unwrap_or(DAY);
    // 23:59 is the end of the day: nothing opens for its last minute.
    let to = if to >= DAY - 60 { DAY } else { to };
    let next_morning = Hours::Clock([from, if to <= from { to + DAY } else { to }]);
    let on = |days| Repeat::weekly(Weekdays(days));
    let interval = code(element, "interval_code").unwrap_or_else(|| "CON".into());
    let weekday = WEEKDAYS.iter().position(|it| *it == interval);
    let (repeat, hours) = match (interval.as_str(), weekday, sun_at) {
        ("CON", ..) if last_day == Some(first_day) => (Repeat::Never, next_morning),
        ("CON", ..) => (Repeat::Never, Hours::Clock([from, to])),
        ("DAY", ..) => (on(Weekdays::ALL.0), next_morning),
        // Without a list of holidays, the standard has those count as working days.
        ("WRK" | "WRD", ..) => (on(0b001_1111), next_morning),
        ("WKN", ..) => (on(0b110_0000), next_morning),
        (_, Some(day), _) => (on(1 << day), next_morning),
        ("DTI", _, Some(at)) => (on(Weekdays::ALL.0), Hours::Daylight(at)),
        ("NTI", _, Some(at)) => (on(Weekdays::ALL.0), Hours::Darkness(at)),
        _ => (Repeat::Unknown(interval), Hours::Clock([0, DAY])),
    };
    let period = Period {
        zone: zone.clone(),
        first_day,
        last_day: last_day.filter(|it| it.year() < FOR_EVER),
        hours,
        repeat,
        withdrawn: None,
        is_end_estimated: false,
    };
    Ok(period.tidied())
}

/// From midnight. A time is local, whatever offset it comes with.
fn seconds(text: &str) -> Option<i64> {
    match text.split(['+', '-', 'Z']).next()? {
        "24:00" | "24:00:00" => Some(DAY),
        clock => clock.parse().ok().map(calendar::seconds),
    }
}
