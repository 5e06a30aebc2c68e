//! What a sheet of paper has around and over its chart: the frame, the graticule, a heading and the
//! editions that were used. Places are device pixels from the sheet's top left.

use senc_model::mercator;
use senc_model::plane::{self, Point, Rect};
use tiny_skia::Color;

use super::brush::{Brush, with_opacity};
use super::overlay::cut_line;
use crate::View;

/// In pixels before the ratio.
const TITLE_SIZE: f64 = 17.0;
const TEXT_SIZE: f64 = 9.0;
const GAP: f64 = 3.0;
/// The room for the graticule's figures above and below the frame.
const FIGURES: f64 = 17.0;
const LEAST_SPACING: f64 = 220.0;
/// The steps of a graticule, in minutes.
const STEPS: [f64; 17] = [
    0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 30.0, 60.0, 120.0, 300.0, 600.0,
    1800.0,
];
const MOST_LINES: usize = 64;

pub(super) struct Border {
    pub(super) title: String,
    /// The scale, and the number of the sheet.
    pub(super) heading: String,
    pub(super) footer: String,
}

impl Border {
    /// `frame` is where the view lies. The paper is white whatever the colour table.
    pub(super) fn draw(&self, brush: &mut Brush, view: &View, frame: Rect) {
        graticule(brush, view, frame);
        brush.stroke(&[frame.corners()], true, 1.0, Color::BLACK);
        let (width, above) = (frame.size()[0], frame.min[1] - FIGURES * brush.ratio);
        let heading = brush.measure(&self.heading, false, 0.75 * TITLE_SIZE, width);
        let room = width - heading.size[0] - 4.0 * GAP * brush.ratio;
        let large = brush.measure(&self.title, true, TITLE_SIZE, f64::MAX);
        let title = if large.size[0] <= room {
            large
        } else {
            brush.measure(&self.title, true, TEXT_SIZE, room)
        };
        let footer = brush.measure(&self.footer, false, TEXT_SIZE, width);
        for (block, top_left) in [
            (&title, [frame.min[0], above - title.size[1]]),
            (&heading, [frame.max[0] - heading.size[0], above - heading.size[1]]),
            (&footer, [frame.min[0], frame.max[1] + FIGURES * brush.ratio]),
        ] {
            brush.write(block, top_left, Color::BLACK, None);
        }
    }
}

fn graticule(brush: &mut Brush, view: &View, frame: Rect) {
    let (world, mut taken) = (view.world_rect(view.rect()), Vec::<Rect>::new());
    let [[west, north], [east, south]] = [world.min, world.max].map(mercator::to_degrees);
    let (middle, ranges) =
        (view.position(plane::times(frame.size(), 0.5)), [[west, east], [south, north]]);
    let pixel = |position| {
        plane::add(
            plane::sub(view.to_plane(mercator::to_world(position)), view.rect().min),
            frame.min,
        )
    };
    for axis in [0, 1] {
        let moved =
            |degrees: f64, other: f64| if axis == 0 { [degrees, other] } else { [other, degrees] };
        let minute = plane::distance(
            pixel(middle),
            pixel(moved(middle[axis] + 1.0 / 60.0, middle[1 - axis])),
        );
        let step = STEPS
            .into_iter()
            .find(|it| it * minute >= LEAST_SPACING * brush.ratio)
            .unwrap_or(STEPS[STEPS.len() - 1]);
        let ([first, last], [from, to]) =
            (ranges[axis].map(|it| it * 60.0 / step), ranges[1 - axis]);
        for minutes in
            (first.ceil() as i64..=last.floor() as i64).take(MOST_LINES).map(|it| it as f64 * step)
        {
            let along = (-1..=17)
                .map(|it| pixel(moved(minutes / 60.0, from + (to - from) * f64::from(it) / 16.0)));
            let parts = cut_line(&Vec::from_iter(along), frame);
            brush.stroke(&parts, false, 0.4, with_opacity(brush.ink(), 0.5));
            let figure = brush.measure(&angle(minutes, step, axis), false, TEXT_SIZE, f64::MAX);
            for end in parts.iter().flat_map(|it| [it[0], it[it.len() - 1]]) {
                let rect = beside(frame, end, figure.size, GAP * brush.ratio);
                if let Some(rect) = rect.filter(|it| taken.iter().all(|other| !other.touches(it))) {
                    brush.write(&figure, rect.min, Color::BLACK, None);
                    taken.push(rect.grown(GAP * brush.ratio));
                }
            }
        }
    }
}

/// The room of a figure outside the frame, at a point of its edge.
fn beside(frame: Rect, at: Point, size: Point, gap: f64) -> Option<Rect> {
    let edges =
        [(1, frame.min, -1.0), (1, frame.max, 1.0), (0, frame.min, -1.0), (0, frame.max, 1.0)];
    let (axis, _, outwards) =
        edges.into_iter().find(|(axis, corner, _)| (at[*axis] - corner[*axis]).abs() < 0.5)?;
    let mut centre = at;
    centre[axis] += outwards * (size[axis] / 2.0 + gap);
    Some(Rect::at(centre).grown_by(plane::times(size, 0.5)))
}

/// Such as 51°13.5′N.
fn angle(minutes: f64, step: f64, axis: usize) -> String {
    let hundredths =
        ((minutes * 100.0).round() as i64 + 1_080_000).rem_euclid(2_160_000) - 1_080_000;
    let side = [['E', 'W'], ['N', 'S']][axis][usize::from(hundredths < 0)];
    let (degrees, minutes) = (hundredths.abs() / 6000, (hundredths.abs() % 6000) as f64 / 100.0);
    match step {
        60.0.. => format!("{degrees}°{side}"),
        1.0.. => format!("{degrees}°{minutes:02.0}′{side}"),
        0.1.. => format!("{degrees}°{minutes:04.1}′{side}"),
        _ => format!("{degrees}°{minutes:05.2}′{side}"),
    }
}

#[test]
fn an_angle_has_the_digits_of_its_step() {
    let all = [(3073.5, 0.5, 1), (-4565.0, 5.0, 0), (10_860.0, 60.0, 0), (-0.02, 0.02, 1)];
    let written = ["51°13.5′N", "76°05′W", "179°W", "0°00.02′S"];
    assert_eq!(all.map(|(minutes, step, axis)| angle(minutes, step, axis)), written);
}
