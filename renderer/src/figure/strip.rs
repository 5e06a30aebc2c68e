//! Scales for paper, and cutting a long line into the sheets of an atlas.

use senc_model::geodesy;
use senc_model::mercator::WORLD;
use senc_model::plane::{self, Point, Rect};

use crate::view::{paper, zoom_showing};

pub(super) const MOST_SHEETS: usize = 60;
/// In pixels: a line keeps this far from a sheet's edges, so that neighbours overlap.
const OVERLAP: f64 = 40.0;
/// In pixels: the steps in which a line is followed; and the most of them on one sheet.
const STEP: f64 = 16.0;
const MOST_STEPS: usize = 1000;
const ROUND: [f64; 11] = [1.0, 1.25, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 7.5, 10.0];

/// The middle of a sheet, and the direction that is up.
pub(super) type Sheet = (Point, f64);

/// Web Mercator is a little stretched on the ellipsoid, so this is the mean of both ways.
fn metres_per_unit(at: Point) -> f64 {
    let [east, south] = geodesy::metres_per_unit(at);
    east.midpoint(south)
}

/// The world units to a pixel at a place and a scale denominator.
fn units(at: Point, scale: f64) -> f64 {
    scale * paper::MILLIMETRES / 1000.0 / metres_per_unit(at)
}

pub(super) fn zoom_at(at: Point, scale: f64) -> f64 {
    zoom_showing(units(at, scale), 1.0)
}

/// The least round denominator at which a pixel has at least some world units.
pub(super) fn round_scale(at: Point, units_per_pixel: f64) -> f64 {
    rounded_up(units_per_pixel / units(at, 1.0))
}

pub(super) fn rounded_up(scale: f64) -> f64 {
    let power = 10f64.powi(libm::log10(scale).floor() as i32);
    ROUND.map(|it| it * power).into_iter().find(|it| *it >= scale * 0.999).unwrap_or(scale)
}

/// The sheets along a line, on which it runs from left to right, or upwards if they are upright.
/// `bearing` keeps them all to one direction. `None` if they would be too many.
pub(super) fn sheets(
    line: &[Point],
    scale: f64,
    size: Point,
    bearing: Option<f64>,
) -> Option<Vec<Sheet>> {
    let points = stepped(line, scale)?;
    let sheet = |part: &[Point]| {
        let [east, south] = plane::sub(part[part.len() - 1], part[0]);
        let along =
            libm::atan2(east, -south).to_degrees() - if size[0] > size[1] { 90.0 } else { 0.0 };
        let up = bearing.unwrap_or(along.round());
        let extent = Rect::around(part.iter().map(|it| plane::turned(*it, -up)));
        let middle = plane::turned(extent.centre(), up);
        let fits = |axis: usize| {
            extent.size()[axis] <= (size[axis] - 2.0 * OVERLAP) * units(middle, scale)
        };
        (fits(0) && fits(1)).then_some(([middle[0].rem_euclid(WORLD), middle[1]], up))
    };
    let (mut sheets, mut rest) = (Vec::new(), &points[..]);
    while rest.len() > 1 && sheets.len() < MOST_SHEETS {
        let longer = (2..=rest.len().min(MOST_STEPS))
            .map_while(|count| Some((count, sheet(&rest[..count])?)));
        let (count, longest) = longer.last()?;
        sheets.push(longest);
        rest = &rest[count - 1..];
    }
    (rest.len() <= 1).then_some(sheets)
}

/// Points at even steps along a line, and its end.
fn stepped(line: &[Point], scale: f64) -> Option<Vec<Point>> {
    let (mut points, mut ahead) = (Vec::new(), 0.0);
    for &[from, to] in line.array_windows() {
        let (length, step) = (plane::distance(from, to), STEP * units(from, scale));
        while ahead < length {
            if points.len() > MOST_SHEETS * MOST_STEPS {
                return None;
            }
            points.push(plane::between(from, to, ahead / length));
            ahead += step;
        }
        ahead -= length;
    }
    points.extend(line.last());
    Some(points)
}
