//! The words for a place, a waterway or a kilometre that the charts do not have.

use senc_model::units::rounded;
use senc_navigation::places::{BadPlace, Place};
use senc_navigation::waterways::{NoAxis, OutOfRange, Stretch, UnknownWaterway};

use crate::error::Invalid;

/// How many names an error lists.
const NAMES_SUGGESTED: usize = 20;
const PLACES: &str = "LON,LAT, WATERWAY@KM, an ISRS code, or a name on the charts";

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
    Invalid::new(parameter, fault.km, ranges_on(&fault.waterway, &fault.stretches))
}

fn ranges_on(waterway: &str, stretches: &[Stretch]) -> String {
    let ranges = stretches.iter().map(|it| format!("{} to {}", it.from, it.to));
    format!("{} on {waterway:?}", Vec::from_iter(ranges).join(" or "))
}

pub(crate) fn bad_place(parameter: &str, text: &str, fault: BadPlace) -> Invalid {
    let accepts = match fault {
        BadPlace::Ambiguous(places) => {
            let candidate = |place: &Place| {
                let [lon, lat] = place.position.map(|it| rounded(it, 5));
                format!("{:?} at {lon},{lat}", place.name.as_deref().unwrap_or_default())
            };
            let listed = Vec::from_iter(places.iter().take(NAMES_SUGGESTED).map(candidate));
            let more =
                if places.len() > listed.len() { "; and more that /search lists" } else { "" };
            format!("a name that only one place has, or its LON,LAT ({}{more})", listed.join("; "))
        }
        BadPlace::OffTheMap => {
            "LON,LAT with a longitude from -180 to 180 and a latitude from -85 to 85".into()
        }
        BadPlace::UnknownCode => {
            "an ISRS code whose fairway section and hectometre are on these charts".into()
        }
        BadPlace::UnknownWaterway(fault) => {
            format!("WATERWAY@KM with {}", unknown_waterway(fault).accepts)
        }
        BadPlace::NoKilometre { waterway, stretches }
        | BadPlace::OutOfRange(OutOfRange { waterway, stretches, .. }) => {
            format!("WATERWAY@KM with KM from {}", ranges_on(&waterway, &stretches))
        }
        BadPlace::Unknown(alike) if !alike.is_empty() => {
            let listed = Vec::from_iter(alike.iter().map(|name| format!("{name:?}")));
            format!("{PLACES}, such as {}", listed.join(" or "))
        }
        _ => PLACES.into(),
    };
    Invalid::new(parameter, text, accepts)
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
