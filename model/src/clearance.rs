//! The room under and through a bridge, gate, cable or pipe, without the producers' placeholders.

use crate::units::round_down;
use crate::{Attribute, Feature, attribute, class};

/// CATBRG: opening, swing, lifting, bascule, draw and transporter bridges, as the rows have them.
const OPENING: [u32; 6] = [2, 3, 4, 5, 7, 8];

/// Charted clearances in metres, rounded down to centimetres. `None` is unknown, never ample.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Clearance {
    /// The headroom while nothing opens: the least of VERCLR, VERCCL and VERCSA.
    pub height: Option<f64>,
    /// The headroom when open (VERCOP).
    pub open_height: Option<f64>,
    /// HORCLR.
    pub width: Option<f64>,
    /// It is a bridge that can be opened.
    pub opens: bool,
}

impl Clearance {
    /// The clearances of a feature, at the chart's reference level.
    pub fn of(feature: &Feature) -> Self {
        let usable = |attribute: Attribute| {
            let metres = feature.attributes.number(attribute)?;
            (!is_placeholder(metres)).then(|| round_down(metres, 2))
        };
        let heights =
            [attribute::VERTICAL_CLEARANCE, attribute::CLEARANCE_CLOSED, attribute::SAFE_CLEARANCE];
        Self {
            height: heights.into_iter().filter_map(usable).reduce(f64::min),
            open_height: usable(attribute::CLEARANCE_OPEN),
            width: usable(attribute::HORIZONTAL_CLEARANCE),
            opens: is_bridge(feature)
                && feature.attributes.has_any(attribute::BRIDGE_CATEGORY, &OPENING),
        }
    }
}

/// Whether it is a bridge, at sea or inland.
pub fn is_bridge(feature: &Feature) -> bool {
    matches!(feature.class, class::BRIDGE | class::INLAND_BRIDGE)
}

/// Producers write 0 or 999 where they do not know a clearance.
pub fn is_placeholder(metres: f64) -> bool {
    metres <= 0.0 || (999.0..1000.0).contains(&metres) || metres >= 9999.0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Value;

    fn bridge(values: &[(Attribute, Value)]) -> Clearance {
        let attributes = values.iter().cloned().collect();
        Clearance::of(&Feature { class: class::INLAND_BRIDGE, attributes, ..Feature::default() })
    }

    #[test]
    fn placeholders_are_unknown() {
        let clearance = bridge(&[
            (attribute::VERTICAL_CLEARANCE, Value::Real(999.0)),
            (attribute::CLEARANCE_CLOSED, Value::Text("UNKNOWN".into())),
            (attribute::HORIZONTAL_CLEARANCE, Value::Real(0.0)),
        ]);
        assert_eq!((clearance.height, clearance.width), (None, None));
    }

    #[test]
    fn an_opening_bridge_has_its_closed_height_rounded_down() {
        let clearance = bridge(&[
            (attribute::BRIDGE_CATEGORY, Value::List([4].into())),
            (attribute::VERTICAL_CLEARANCE, Value::Real(0.0)),
            (attribute::CLEARANCE_CLOSED, Value::Real(6.6652)),
        ]);
        assert_eq!((clearance.height, clearance.opens), (Some(6.66), true));
    }
}
