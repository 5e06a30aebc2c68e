//! The words for a waterway or a kilometre that the charts do not have.

use senc_navigation::waterways::{NoAxis, OutOfRange, Stretch, UnknownWaterway};

use crate::error::Invalid;

/// How many names an error lists.
const NAMES_SUGGESTED: usize = 20;

pub(crate) fn unknown_waterway(UnknownWaterway { name, known }: UnknownWaterway) -> Invalid {
    let listed = known.iter().take(NAMES_SUGGESTED).map(|name| format!("{name:?}"));
    let listed = Vec::from_iter(listed).join(", ");
    let accepts = match known.len().saturating_sub(NAMES_SUGGESTED) {
        _ if known.is_empty() => "a waterway with kilometres (these charts have none)".into(),
        0 => format!("one of {listed}"),
        more => format!("one of {listed} and {more} more that /waterways lists"),
    };
    Invalid::new("waterway", name, accepts)
}

pub(crate) fn out_of_range(parameter: &str, fault: OutOfRange) -> Invalid {
    let ranges = fault.stretches.iter().map(|it| format!("{} to {}", it.from, it.to));
    let ranges = Vec::from_iter(ranges).join(" or ");
    Invalid::new(parameter, fault.km, format!("{ranges} on {:?}", fault.waterway))
}

pub(crate) fn no_axis(fault: NoAxis) -> Invalid {
    match fault {
        NoAxis::Start(fault) => out_of_range("from_km", fault),
        NoAxis::End { waterway, km, stretch: Stretch { from, to, .. } } => {
            let accepts = format!(
                "another value from {from} to {to}, the unbroken stretch of {waterway:?} that holds from_km"
            );
            Invalid::new("to_km", km, accepts)
        }
    }
}
