//! Water messages: readings and forecasts for gauges, and least sounded depths as notices.

use senc_model::names;
use senc_model::units::{decimal, rounded};

use super::fields::{self, Context, code};
use super::{BadMessage, Flaw, Messages, heading, limitations, locations};
use crate::levels::{Origin, Reading, Row};
use crate::notices::notice::{Effect, Kind, Part, ShipSize, Sizes};
use crate::xml::Element;

pub(super) fn read(
    message: &Element,
    context: &mut Context,
    all: &mut Messages,
) -> Result<(), BadMessage> {
    let place =
        ["geo_object", "object", "network_part"].into_iter().find_map(|it| message.child(it));
    let place = place.ok_or_else(|| fields::refusal(message, Flaw::Lacks("geo_object")))?;
    let location = locations::read(place, context);
    let (mut row, mut depths) = (Row::default(), Vec::new());
    for measure in message.children("measure") {
        let series = match code(measure, "measure_code").as_deref() {
            Some("WAL") => &mut row.levels,
            Some("VER") => &mut row.clearances,
            Some("LSD") => &mut depths,
            _ => continue,
        };
        series.extend(reading(measure, context)?);
    }
    let end = &location.ends[0];
    row.labels = [&end.code, &location.name].into_iter().flatten().cloned().collect();
    let sounded =
        depths.into_iter().filter(|it| it.origin == Origin::Measured).max_by_key(|it| it.time);
    if let Some(Reading { metres, .. }) = sounded {
        let mut notice = heading(message, Kind::Depth, context)?;
        // These need no number, and one number can serve many places.
        let ends = location.ends.iter().filter_map(|it| it.code.as_deref());
        notice.id =
            format!("WRM-{}", Vec::from_iter(ends.map(names::key)).join("-")).to_uppercase();
        notice.serial = 0;
        let limits = vec![(ShipSize::Draught, metres)];
        let sizes = Sizes { limits, is_reduction: false, is_room: true, is_alternative: false };
        let limitation = limitations::while_valid("LEADEP", Effect::Sizes(sizes), context);
        notice.parts.push(Part { location: location.clone(), limitations: [limitation].into() });
        all.notices.push(notice.into());
    }
    if !(row.labels.is_empty() || row.levels.is_empty() && row.clearances.is_empty()) {
        (row.position, row.datum) = (end.position, code(message, "reference_code"));
        row.waterway = location.fairways.first().cloned();
        all.gauges.push(row);
    }
    Ok(())
}

/// `None` if it has no value.
fn reading(measure: &Element, context: &Context) -> Result<Option<Reading>, BadMessage> {
    let value = fields::optional(measure, "value", Flaw::NoNumber, |it| {
        decimal(it).filter(|it| it.abs() < 1e7)
    })?;
    let unit = fields::optional(measure, "unit", Flaw::NoUnit, crate::levels::metres_in)?;
    let time = fields::value(fields::required(measure, "measuredate")?, Flaw::NoTime, |it| {
        context.instant(it)
    })?;
    let is_forecast = fields::flag(measure, "predicted") || fields::flag(measure, "forecast");
    let origin = if is_forecast { Origin::Forecast } else { Origin::Measured };
    Ok(value.map(|it| Reading { metres: rounded(it * unit.unwrap_or(0.01), 4), time, origin }))
}
