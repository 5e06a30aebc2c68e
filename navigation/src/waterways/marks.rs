//! Which distance marks can be trusted to number an axis.

use senc_charts::chart::{self, Chart};
use senc_model::plane::Point;
use senc_model::units::METRES_PER_NAUTICAL_MILE;
use senc_model::{Feature, attribute, names};

use super::axes::Axes;
use super::segments::Foot;

/// How far from its axis a mark may lie, in metres: if it names the waterway, and if not.
const NAMED_OFFSET: f64 = 60.0;
const UNNAMED_OFFSET: f64 = 15.0;
/// Words in a mark's name that are not its waterway's.
const DISTANCE_WORDS: [&str; 12] =
    ["km", "rkm", "kmr", "pk", "hm", "kilometre", "kilometer", "mile", "mi", "mm", "rm", "nm"];

/// What a waterway is measured in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DistanceUnit {
    /// Also for marks charted in metres.
    Kilometres,
    /// As in the United States.
    StatuteMiles,
    /// As on the lowest Danube.
    NauticalMiles,
}

impl DistanceUnit {
    /// `km`, `mi` or `NM`.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Kilometres => "km",
            Self::StatuteMiles => "mi",
            Self::NauticalMiles => "NM",
        }
    }

    /// Its length in metres.
    pub fn metres(self) -> f64 {
        match self {
            Self::Kilometres => 1000.0,
            Self::StatuteMiles => 1609.344,
            Self::NauticalMiles => METRES_PER_NAUTICAL_MILE,
        }
    }
}

pub(super) struct Mark {
    pub(super) foot: Foot,
    /// Where it is charted, which can be a little off the axis.
    pub(super) at: Point,
    pub(super) km: f64,
    pub(super) unit: DistanceUnit,
}

/// A feature's `wtwdis`. A hectometre board, numbered 1 to 9 within its kilometre, has none.
pub fn charted_distance(feature: &Feature) -> Option<(f64, DistanceUnit)> {
    let value = feature.attributes.number(attribute::WATERWAY_DISTANCE)?;
    match feature.attributes.choice(attribute::DISTANCE_UNIT) {
        Some(1) => Some((value / 1000.0, DistanceUnit::Kilometres)),
        Some(3) | None => Some((value, DistanceUnit::Kilometres)),
        Some(4) if value >= 10.0 => Some((value / 10.0, DistanceUnit::Kilometres)),
        Some(5) => Some((value, DistanceUnit::StatuteMiles)),
        Some(6) => Some((value, DistanceUnit::NauticalMiles)),
        Some(_) => None,
    }
}

/// A mark as charted, with the key of the waterway that it names, if any.
pub(super) struct ChartedMark {
    pub(super) at: Point,
    pub(super) distance: (f64, DistanceUnit),
    pub(super) waterway: Option<Box<str>>,
}

/// Those that are usable.
pub(super) fn of_gazetteer(chart: &Chart) -> Vec<ChartedMark> {
    let charted = |(id, feature)| {
        let distance = charted_distance(feature).filter(|it| is_usable(feature, it.0))?;
        Some(ChartedMark { at: chart.anchor(id), distance, waterway: waterway_named_by(feature) })
    };
    chart.features().filter_map(charted).collect()
}

impl ChartedMark {
    /// One at a junction may serve two waterways.
    pub(super) fn on_axes(self, axes: &Axes) -> impl Iterator<Item = Mark> {
        let Self { at, distance: (km, unit), waterway } = self;
        let mut feet: Vec<Foot> = axes
            .segments
            .near(at, if waterway.is_none() { UNNAMED_OFFSET } else { NAMED_OFFSET })
            .filter(|foot| waterway.as_deref().is_none_or(|key| axes.names[foot.waterway].0 == key))
            .collect();
        let nearest = feet.first().map_or(0.0, |foot| foot.offset);
        feet.retain(|foot| foot.offset <= nearest + 1.0);
        feet.sort_by_key(|foot| foot.waterway);
        feet.dedup_by_key(|foot| foot.waterway);
        feet.into_iter().map(move |foot| Mark { foot, at, km, unit })
    }
}

fn is_usable(feature: &Feature, km: f64) -> bool {
    // An ISRS code has twenty characters, and ends in tenths of the distance.
    let code = feature.attributes.text(attribute::LOCATION_CODE).filter(|code| code.len() == 20);
    let tenths = code.and_then(|code| code.get(15..)?.parse::<u32>().ok());
    feature.is_mark_on_axis()
        && feature.anchor.is_some()
        && tenths.is_none_or(|tenths| (f64::from(tenths) - km.abs() * 10.0).abs() < 1.0)
}

/// The key of "Albertkanaal" for "Albertkanaal km 120.0", and nothing for "km 120".
fn waterway_named_by(mark: &Feature) -> Option<Box<str>> {
    let mut words = names::words(chart::name(mark).unwrap_or_default());
    let unit = words.iter().rposition(|word| DISTANCE_WORDS.contains(&word.as_str()));
    let is_number = |word: &String| word.parse::<f64>().is_ok();
    match unit {
        Some(unit) => words.truncate(unit),
        None => drop(words.pop_if(|last| is_number(last))),
    }
    (!words.iter().all(is_number)).then(|| words.concat().into())
}
