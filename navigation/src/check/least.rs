//! The least depth or clearance along a route.

use senc_model::units::round_down;

use super::subject::Subject;

#[derive(Clone, Debug)]
pub struct Least {
    /// At the level of the day.
    pub metres: f64,
    /// From the start of the route to where the ship first meets it.
    pub distance: f64,
    /// Of the feature, or of its bridge or lock.
    pub name: Option<String>,
}

impl Least {
    pub(super) fn lower(
        least: &mut Option<Self>,
        metres: Option<f64>,
        distance: f64,
        subject: &Subject,
    ) {
        let Some(metres) = metres.map(|it| round_down(it, 2)) else { return };
        if least.as_ref().is_none_or(|it| (metres, distance) < (it.metres, it.distance)) {
            let name = subject.chart.structure_name(subject.id).map(str::to_owned);
            *least = Some(Self { metres, distance, name });
        }
    }
}
