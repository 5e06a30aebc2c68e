//! What the sources say of one gauge, row by row and all together.

use serde::Serialize;

use super::series::{Reading, Series};

/// What is known of a gauge besides its readings. Heights are in metres, and places in the
/// waterway's unit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub(crate) struct Facts {
    /// The reading at which charted depths hold.
    pub(super) depth_reference: Option<f64>,
    /// The reading at which charted clearances hold.
    pub(super) clearance_reference: Option<f64>,
    /// The elevation of the gauge's zero.
    pub(super) zero: Option<f64>,
    pub(super) km: Option<f64>,
    /// The ends of the stretch for which it holds.
    pub(super) from_km: Option<f64>,
    pub(super) to_km: Option<f64>,
    /// On open water: the kilometres around it in which it holds.
    pub(super) radius: Option<f64>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    /// Its code and its name; at least one.
    pub(crate) labels: Vec<String>,
    /// What else other rows may call it.
    pub(crate) aliases: Vec<String>,
    pub(crate) waterway: Option<String>,
    /// Longitude and latitude.
    pub(crate) position: Option<[f64; 2]>,
    pub(crate) facts: Facts,
    /// What `levels` are measured from, such as `NAP` or `MLLW`, if not the gauge's zero.
    pub(crate) datum: Option<String>,
    /// The heights of datums above its zero.
    pub(crate) datums: Vec<(String, f64)>,
    pub(crate) levels: Vec<Reading>,
    /// Measured under a bridge.
    pub(crate) clearances: Vec<Reading>,
    /// It gives a least sounded depth, which no level can be made of.
    pub(crate) is_a_depth: bool,
    /// A row about it could not be read.
    pub(crate) is_faulty: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Gauge {
    pub(super) labels: Vec<String>,
    pub(super) waterway: Option<String>,
    pub(super) position: Option<[f64; 2]>,
    pub(super) facts: Facts,
    pub(super) datum: Option<String>,
    pub(super) levels: Series,
    pub(super) clearances: Series,
    pub(super) is_a_depth: bool,
    pub(super) is_faulty: bool,
}

impl Facts {
    /// These, with the earlier ones where these say nothing.
    fn or(self, earlier: Self) -> Self {
        Self {
            depth_reference: self.depth_reference.or(earlier.depth_reference),
            clearance_reference: self.clearance_reference.or(earlier.clearance_reference),
            zero: self.zero.or(earlier.zero),
            km: self.km.or(earlier.km),
            from_km: self.from_km.or(earlier.from_km),
            to_km: self.to_km.or(earlier.to_km),
            radius: self.radius.or(earlier.radius),
        }
    }
}

impl Gauge {
    /// Later facts replace earlier ones. All levels are brought to the datum of the first, and those
    /// that cannot be are left out.
    pub(super) fn of(rows: &[&Row]) -> Self {
        let last =
            |of: fn(&Row) -> Option<&String>| rows.iter().rev().find_map(|it| of(it)).cloned();
        let datum = rows.iter().find(|it| !it.levels.is_empty()).and_then(|it| it.datum.clone());
        let height = |datum: &str| {
            let mut known = rows.iter().flat_map(|it| &it.datums);
            known.find(|it| it.0 == datum).map(|it| it.1)
        };
        let above_own = |other: Option<&str>| match other == datum.as_deref() {
            true => Some(0.0),
            false => {
                Some(senc_model::units::rounded(height(other?)? - height(datum.as_deref()?)?, 4))
            }
        };
        let levels = rows.iter().filter_map(|row| Some((row, above_own(row.datum.as_deref())?)));
        let levels = levels.flat_map(|(row, shift)| {
            row.levels.iter().map(move |it| Reading { metres: it.metres + shift, ..*it })
        });
        // NOAA charts depths from MLLW, and clearances from MHW.
        let tidal = Facts {
            depth_reference: above_own(Some("MLLW")),
            clearance_reference: above_own(Some("MHW")),
            ..Facts::default()
        };
        Self {
            labels: rows
                .iter()
                .rev()
                .map(|it| &it.labels)
                .max_by_key(|it| it.len())
                .cloned()
                .unwrap_or_default(),
            waterway: last(|it| it.waterway.as_ref()),
            position: rows.iter().rev().find_map(|it| it.position),
            facts: rows.iter().fold(tidal, |earlier, row| row.facts.or(earlier)),
            levels: Series::new(levels.collect()),
            clearances: Series::new(
                rows.iter().flat_map(|it| it.clearances.iter().copied()).collect(),
            ),
            is_a_depth: rows.iter().any(|it| it.is_a_depth),
            is_faulty: rows.iter().any(|it| it.is_faulty),
            datum,
        }
    }
}
