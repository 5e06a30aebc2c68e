//! The columns of a gauge table, by the headings that people give them.

use senc_model::names;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Column {
    /// The reading at which charted depths hold.
    DepthReference,
    /// The reading at which charted clearances hold.
    ClearanceReference,
    /// The elevation of the gauge's zero.
    Zero,
    Km,
    FromKm,
    ToKm,
    Radius,
    Longitude,
    Latitude,
    Level,
    /// As measured under a bridge.
    Clearance,
    Code,
    Name,
    Waterway,
    Time,
    Date,
    Unit,
}

const HEADINGS: [(Column, &[&str]); 17] = [
    (
        Column::DepthReference,
        &["depthreference", "depthref", "reference", "referencelevel", "sdrval"],
    ),
    (Column::ClearanceReference, &["clearancereference", "clearanceref", "vcrval"]),
    (Column::Zero, &["zero", "gaugezero", "elevat"]),
    (Column::Km, &["km", "kilometre", "kilometer", "mile", "wtwdis"]),
    (Column::FromKm, &["fromkm", "kmfrom"]),
    (Column::ToKm, &["tokm", "kmto"]),
    (Column::Radius, &["radius", "radiuskm"]),
    (Column::Longitude, &["lon", "longitude", "lng"]),
    (Column::Latitude, &["lat", "latitude"]),
    (Column::Clearance, &["measuredclearance"]),
    (Column::Level, &["level", "waterlevel", "reading", "value", "stage"]),
    (Column::Code, &["code", "isrs", "isrscode", "unlocd", "id", "gaugeid", "stationid"]),
    (Column::Name, &["gauge", "name", "station", "gaugename", "stationname", "objnam"]),
    (Column::Waterway, &["waterway", "river"]),
    (Column::Time, &["time", "timestamp", "datetime", "measuredat", "timeutc"]),
    (Column::Date, &["date"]),
    (Column::Unit, &["unit", "units"]),
];

impl Column {
    /// The column of a heading, and the metres in the unit that ends it, as in `Level (cm)`.
    pub(super) fn of(heading: &str) -> Option<(Self, Option<f64>)> {
        let find = |words: &[String]| {
            let key = words.concat();
            HEADINGS.iter().find(|(_, known)| known.contains(&key.as_str())).map(|found| found.0)
        };
        let words = names::words(heading);
        find(&words).map(|column| (column, None)).or_else(|| {
            let (unit, words) = words.split_last()?;
            Some((find(words).filter(|it| it.is_height())?, Some(metres_in(unit)?)))
        })
    }

    pub(super) fn is_number(self) -> bool {
        self.is_height()
            || matches!(self, Self::Km | Self::FromKm | Self::ToKm | Self::Radius | Self::Longitude)
    }

    pub(super) fn is_height(self) -> bool {
        matches!(self, Self::DepthReference | Self::ClearanceReference | Self::Zero)
            || matches!(self, Self::Level | Self::Clearance)
    }
}

pub(crate) fn metres_in(unit: &str) -> Option<f64> {
    Some(match unit.to_ascii_lowercase().as_str() {
        "m" | "metre" | "metres" | "meter" | "meters" => 1.0,
        "cm" => 0.01,
        "mm" => 0.001,
        "ft" | "feet" => senc_model::units::METRES_PER_FOOT,
        _ => return None,
    })
}

/// Whether columns name a gauge and say something about it.
pub(super) fn describe_gauges(mut columns: impl Iterator<Item = Column> + Clone) -> bool {
    let names_one = columns.clone().any(|column| matches!(column, Column::Code | Column::Name));
    names_one && columns.any(Column::is_number)
}
