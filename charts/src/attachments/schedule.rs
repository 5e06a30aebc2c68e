//! The facility XML in which locks and bridges give their contacts and operating times.

use std::fmt::Write;

use jiff::civil::Date;

use super::hours::Hours;
use super::timetable::Timetable;
use super::xml::Element;
use super::zones;

pub(super) struct Schedule(Element);

impl Schedule {
    /// `None` for any other text.
    pub(super) fn read(xml: &str) -> Option<Self> {
        Element::parse(xml).filter(|root| root.name == "facility").map(Self)
    }

    /// The last day of the last of its time schedules, if each has one.
    pub(super) fn valid_until(&self) -> Option<Date> {
        let last_day = |schedule: &Element| {
            schedule.all("valid").next()?.text_of("to")?.get(..10)?.parse().ok()
        };
        self.0.all("time_schedule").map(last_day).collect::<Option<Vec<Date>>>()?.into_iter().max()
    }

    /// `None` if it has no operating times, or some that cannot be read.
    pub(super) fn hours(&self) -> Option<Hours> {
        let mut timetables = Vec::new();
        for schedule in self.0.all("time_schedule") {
            let kind = senc_model::names::key(schedule.text_of("type").unwrap_or_default());
            // Others give such things as the hours of an office.
            if kind.is_empty() || kind.contains("operat") {
                let is_closure = kind.starts_with("no");
                timetables.push(Timetable { is_closure, ..Timetable::read(schedule)? });
            }
        }
        let code = self.0.text_of("id").filter(|it| it.len() >= 20);
        let local_zone = code.and_then(zones::zone_of_code);
        (!timetables.is_empty()).then_some(Hours { timetables, local_zone })
    }

    pub(super) fn in_words(&self, day: Date) -> String {
        let expired = self.valid_until().filter(|last_day| *last_day < day);
        let mut text =
            expired.map(|day| format!("This schedule expired on {day}.\n\n")).unwrap_or_default();
        self.0.children.iter().for_each(|child| write_element(&mut text, child, 0));
        text
    }
}

/// An element as a line of "Label: value", with what it holds indented under it. Whatever the
/// schema adds is shown in the same way.
fn write_element(out: &mut String, element: &Element, depth: usize) {
    let days = element.text_of("name_of_days").or_else(|| element.text_of("date"));
    let (line, said): (_, &[_]) = match (days, element.text_of("from").zip(element.text_of("to"))) {
        (Some(days), _) => {
            (format!("{days}: {}", hours(element)), &["name_of_days", "date", "time_frame"])
        }
        (_, Some((from, to))) => (format!("{}: {from} to {to}", label(element)), &["from", "to"]),
        _ if element.text.is_empty() && element.children.is_empty() => return,
        _ => (format!("{}: {}", label(element), element.text), &[]),
    };
    let _ = writeln!(out, "{}{}", "  ".repeat(depth), line.trim_end());
    for child in element.children.iter().filter(|child| !said.contains(&child.name.as_str())) {
        write_element(out, child, depth + 1);
    }
}

/// Producers give a day without service as 00:00 to 00:00.
fn hours(day: &Element) -> String {
    let frame = |frame: &Element| {
        let times = ["start", "end"].map(|it| frame.text_of(it).unwrap_or("?"));
        match times
            .map(|time| time.strip_suffix(":00").filter(|it| it.contains(':')).unwrap_or(time))
        {
            ["00:00", "00:00"] => "closed".into(),
            [start, end] => format!("{start} to {end}"),
        }
    };
    day.all("time_frame").map(frame).collect::<Vec<_>>().join(", ")
}

fn label(element: &Element) -> String {
    let mut letters = element.name.chars().map(|letter| if letter == '_' { ' ' } else { letter });
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
