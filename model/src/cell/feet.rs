//! Charts that were surveyed in feet. They hold each depth in metres, cut down to decimetres or
//! centimetres: 18 ft is 5.4 or 5.48.

use std::collections::BTreeSet;

use crate::units::METRES_PER_FOOT;
use crate::{Attribute, Cell, Class, Product, attribute, class};

impl Product {
    /// The exact metres of a whole number of feet, if a setting is that to the centimetre. Inland it
    /// must be so to the millimetre: a barge's 3.35 m do not mean 11 ft, and do not fit into 3.3 m.
    pub fn setting_in_whole_feet(self, metres: f64) -> Option<f64> {
        let exact = (metres / METRES_PER_FOOT).round() * METRES_PER_FOOT;
        ((metres - exact).abs() <= if self.is_inland() { 0.0005 } else { 0.005 }).then_some(exact)
    }
}

impl Cell {
    /// A charted depth as it was measured: in a cell of feet, 5.4 m stands for 5.4864 m.
    pub fn measured_depth(&self, charted: f64) -> f64 {
        whole_feet(charted)
            .filter(|_| self.traits.in_feet)
            .map_or(charted, |it| it * METRES_PER_FOOT)
    }

    /// One depth proves little, since every third decimetre is some number of feet. So the contours
    /// vote, with the least depths of the areas; failing those, all other depths.
    pub(super) fn is_charted_in_feet(&self) -> bool {
        const MOST_SOUNDINGS: usize = 1000;
        let values = |classes: fn(Class) -> bool, attributes: [Attribute; 2]| {
            let features = self.features.iter().filter(move |it| classes(it.class));
            features.flat_map(move |it| attributes.map(|code| it.attributes.number(code))).flatten()
        };
        let soundings = self.features.iter().flat_map(|it| it.geometry.soundings().points());
        let soundings = soundings.map(|(_, depth)| self.header.grid.metres(*depth));
        // Channels are dredged and surveyed anew, to any decimetre.
        let is_natural =
            |it| matches!(it, class::DEPTH_CONTOUR | class::DEPTH_AREA | class::INLAND_DEPTH_AREA);
        let others = values(|_| true, [attribute::GREATEST_DEPTH, attribute::SOUNDING_VALUE]);
        vote(values(is_natural, [attribute::CONTOUR_DEPTH, attribute::LEAST_DEPTH]))
            .or_else(|| vote(others.chain(soundings.take(MOST_SOUNDINGS))))
            .unwrap_or(false)
    }
}

/// Whether most of the distinct depths are whole feet; `None` if that is open. A round number of
/// metres that happens to be whole feet too has no vote.
fn vote(depths: impl Iterator<Item = f64>) -> Option<bool> {
    let centimetres = depths.map(|metres| (metres * 100.0).round() as i64).filter(|it| *it > 0);
    let (mut feet, mut metric) = (0, 0);
    for depth in BTreeSet::from_iter(centimetres) {
        match whole_feet(depth as f64 / 100.0) {
            Some(_) if depth % 50 == 0 => {}
            Some(_) => feet += 1,
            None => metric += 1,
        }
    }
    (feet != metric).then_some(feet > metric)
}

/// The number of feet that is charted as these metres, if there is one.
fn whole_feet(metres: f64) -> Option<f64> {
    let feet = (metres / METRES_PER_FOOT).round();
    let exact = feet * METRES_PER_FOOT;
    let decimetres = (exact * 10.0 + 1e-6).floor() / 10.0;
    ((metres - decimetres).abs() < 1e-6 || (metres - exact).abs() < 0.01).then_some(feet)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn feet_are_found_in_decimetres_and_in_centimetres() {
        let found = [5.4, 5.48, 5.49, 2.74, 182.8, 5.5, 5.3].map(whole_feet);
        assert_eq!(found, [Some(18.0), Some(18.0), Some(18.0), Some(9.0), Some(600.0), None, None]);
    }

    #[test]
    fn contours_tell_feet_from_metres() {
        assert_eq!(vote([0.0, 1.8, 3.6, 5.4, 9.1, 25.0].into_iter()), Some(true));
        assert_eq!(vote([0.0, 2.0, 2.7, 5.0, 10.0].into_iter()), Some(false));
        assert_eq!(vote([0.0, 3.0, 10.0].into_iter()), None);
    }
}
