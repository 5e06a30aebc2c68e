//! Which way a waterway, a narrow water or a lock chamber runs at a point, so that its name can follow.

use senc_model::FeatureId;
use senc_model::plane::{self, Point, Rect};

use crate::scene::plot::Plot;
use crate::scene::{Paths, Tracer};

/// An outline is sampled at steps of this share of the radius.
const STEP: f64 = 1.0 / 8.0;

/// The straight band that best fits a stretch of a feature. Lengths are device pixels.
pub(super) struct Course {
    pub(super) centre: Point,
    /// Clockwise from rightwards, from -95 to 85.
    pub(super) degrees: f64,
    pub(super) length: f64,
    /// From bank to bank, or for a line how far it strays.
    pub(super) width: f64,
}

impl Course {
    /// Of the part of a feature's outline that is within a radius of a point.
    pub(super) fn of(plot: &Plot, id: FeatureId, at: Point, radius: f64) -> Option<Self> {
        let (chart, square) = (plot.layer.chart, Rect::at(at).grown(radius));
        let mut paths = Paths::with_room_for(256);
        let tracer =
            Tracer::new(&mut paths, &chart.cell, &chart.outlines, plot.layer.transform, square);
        let lines = tracer.at_any_ratio().lines_for(false, id, |_, _| true);
        let mut samples = Vec::new();
        for [from, to] in
            paths.runs(paths.get(&lines)).flat_map(|(_, points)| points.array_windows())
        {
            let Some(fractions) = square.clip(*from, *to) else { continue };
            let [from, to] = fractions.map(|it| plane::sub(plane::between(*from, *to, it), at));
            let length = plane::distance(from, to);
            let count = (length / (STEP * radius)).ceil();
            let points =
                (0..count as u32).map(|it| plane::between(from, to, (f64::from(it) + 0.5) / count));
            let inside = points.filter(|it| plane::distance(*it, [0.0; 2]) <= radius);
            let step = plane::times(plane::sub(to, from), 1.0 / count);
            samples.extend(inside.map(|point| (point, step)));
        }
        Self::fitting(&samples).map(|it| Self { centre: plane::add(at, it.centre), ..it })
    }

    /// By the principal axis of some points, each with the step of the outline that it stands for.
    fn fitting(samples: &[(Point, Point)]) -> Option<Self> {
        let length_of = |step: &Point| plane::distance(*step, [0.0; 2]);
        let total =
            Some(samples.iter().map(|it| length_of(&it.1)).sum::<f64>()).filter(|it| *it > 0.0)?;
        let mean = |of: &dyn Fn(Point) -> f64| {
            samples.iter().map(|(it, step)| of(*it) * length_of(step)).sum::<f64>() / total
        };
        let centre = [mean(&|it| it[0]), mean(&|it| it[1])];
        let moment = |a: usize, b: usize| mean(&|it| (it[a] - centre[a]) * (it[b] - centre[b]));
        let degrees =
            libm::atan2(2.0 * moment(0, 1), moment(0, 0) - moment(1, 1)).to_degrees() / 2.0;
        // Upright names read upwards.
        let degrees = if degrees > 85.0 { degrees - 180.0 } else { degrees };
        let [cos, sin] = plane::turned([1.0, 0.0], degrees);
        let levelled = |[x, y]: Point| [x * cos + y * sin, y * cos - x * sin];
        // A circle that barely reaches two banks holds a band that runs across the water.
        let lengthwise: f64 = samples.iter().map(|it| levelled(it.1)[0].abs()).sum();
        if lengthwise < 0.6 * total {
            return None;
        }
        let level = samples.iter().map(|(it, _)| levelled(plane::sub(*it, centre)));
        let band = Rect::around(level);
        let [length, width] = band.size();
        let centre = plane::add(centre, plane::turned(band.centre(), degrees));
        Some(Self { centre, degrees: degrees.round(), length, width })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_banks_give_the_middle_the_direction_and_the_width_of_the_water() {
        let bank = |side| (-50..=50).map(move |along| plane::turned([along.into(), side], -30.0));
        let samples = Vec::from_iter(
            bank(2.0).chain(bank(14.0)).map(|it| (it, plane::turned([1.0, 0.0], -30.0))),
        );
        let Course { centre, degrees, length, width } = Course::fitting(&samples).unwrap();
        assert_eq!([degrees, length.round(), width.round()], [-30.0, 100.0, 12.0]);
        assert!(plane::distance(centre, plane::turned([0.0, 8.0], -30.0)) < 1e-6);
    }

    #[test]
    fn a_little_of_two_far_banks_gives_no_course() {
        let bank = |y| (-5..=5).map(move |x| ([x.into(), y], [1.0, 0.0]));
        assert!(Course::fitting(&Vec::from_iter(bank(-30.0).chain(bank(30.0)))).is_none());
    }
}
