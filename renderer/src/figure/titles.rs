//! Where the titles of the user's features go. Places are device pixels from the top left.
//!
//! A title takes the first of its places that covers least: other features and titles count most,
//! and then the chart's symbols. The chart's own labels give way to it afterwards.

use rstar::AABB;
use rstar::RTree;
use rstar::primitives::{Line, Rectangle};
use senc_charts::interrupt;
use senc_model::plane::{self, Point, Rect};

use crate::Error;
use crate::quilt::Quilt;
use crate::scene::thinning::Thinning;
use crate::text::Block;

/// In pixels before the ratio.
const TEXT_SIZE: f64 = 13.0;
const WIDEST: f64 = 180.0;
/// From its feature: the usual gap, and one for a crowd.
const GAPS: [f64; 2] = [5.0, 20.0];
/// Kept free around a title, across and down.
const AIR: Point = [8.0, 2.0];
/// Where along a route its title may stand, the best first.
const ALONG: [f64; 5] = [0.5, 0.35, 0.65, 0.2, 0.8];
/// The sides of a body, the best first.
const SIDES: [Point; 8] = [
    [1.0, 0.0],
    [-1.0, 0.0],
    [0.0, -1.0],
    [0.0, 1.0],
    [1.0, -1.0],
    [-1.0, -1.0],
    [1.0, 1.0],
    [-1.0, 1.0],
];

pub(super) struct Subject<'a> {
    pub(super) title: &'a str,
    pub(super) form: Form<'a>,
}

pub(super) enum Form<'a> {
    Area(&'a [Vec<Point>]),
    /// With half its width.
    Route(&'a [Vec<Point>], f64),
    Body(Rect),
    /// A marker's head, and its tip.
    Pin(Rect, Point),
}

pub(super) struct Title {
    pub(super) block: Block,
    pub(super) rect: Rect,
}

impl Subject<'_> {
    /// The box that a ship or a marker covers.
    pub(super) fn body(&self) -> Option<Rect> {
        match self.form {
            Form::Body(rect) => Some(rect),
            Form::Pin(head, tip) => Some(head.union(Rect::at(tip))),
            Form::Area(_) | Form::Route(..) => None,
        }
    }

    /// The centres that a title of some size may have, the best first.
    fn places(&self, size: Point, gap: f64, image: Rect) -> Vec<Point> {
        let beside = |body: Rect, side: Point| {
            let reach = |axis: usize| (body.size()[axis] + size[axis]) / 2.0 + gap;
            plane::add(body.centre(), [side[0] * reach(0), side[1] * reach(1)])
        };
        let around = |body: Rect| SIDES.map(|side| beside(body, side)).to_vec();
        match self.form {
            Form::Body(body) if body.touches(&image) => around(body),
            Form::Pin(head, tip) if head.union(Rect::at(tip)).touches(&image) => {
                let below = beside(Rect::at(tip), [0.0, 1.0]);
                SIDES
                    .map(|side| if side == [0.0, 1.0] { below } else { beside(head, side) })
                    .to_vec()
            }
            Form::Body(_) | Form::Pin(..) => Vec::new(),
            Form::Area(rings) => {
                let rings = Vec::from_iter(rings.iter().map(|ring| image.cut_ring(ring.clone())));
                let (whole, chords) = (Rect::around(rings.concat()), chords(&rings));
                let roomy = chords
                    .iter()
                    .filter(|(width, _)| *width > size[0] && whole.size()[1] > size[1]);
                let outside = if whole.is_empty() { Vec::new() } else { around(whole) };
                // A small area is named from outside, and a long narrow one across its widest part.
                let is_small = whole.size()[0].max(whole.size()[1]) < 1.5 * size[0];
                let across = chords.iter().map(|it| it.1).filter(|_| !is_small);
                roomy
                    .map(|it| it.1)
                    .chain(across)
                    .chain(outside.into_iter().filter(|_| is_small))
                    .collect()
            }
            Form::Route(lines, half_width) => {
                let stations = ALONG.into_iter().filter_map(|share| station(lines, share, image));
                let sides = stations.flat_map(|(at, [x, y])| {
                    let clear = (y.abs() * size[0] + x.abs() * size[1]) / 2.0 + half_width + gap;
                    let up = if x > 0.0 { [y, -x] } else { [-y, x] };
                    [clear, -clear].map(|pixels| plane::add(at, plane::times(up, pixels)))
                });
                sides.collect()
            }
        }
    }
}

pub(super) fn place(subjects: &[Subject], quilt: &Quilt) -> Result<Vec<Title>, Error> {
    if subjects.iter().all(|it| it.title.is_empty()) {
        return Ok(Vec::new());
    }
    let (view, fonts, mut titles) = (quilt.view, &quilt.inputs.resources.fonts, Vec::new());
    let (image, ratio) = (Rect { min: [0.0; 2], max: view.size.map(f64::from) }, view.ratio);
    let boxed = |rect: Rect| Rectangle::from_corners(rect.min, rect.max);
    let mut taken =
        RTree::bulk_load(subjects.iter().filter_map(Subject::body).map(boxed).collect());
    let lines = subjects.iter().flat_map(|it| match it.form {
        Form::Area(lines) | Form::Route(lines, _) => lines,
        _ => &[],
    });
    let lines = RTree::bulk_load(
        lines.flat_map(|it| it.array_windows()).map(|[a, b]| Line::new(*a, *b)).collect(),
    );
    // Markers and ships are drawn last, and choose first.
    for subject in subjects.iter().rev().filter(|it| !it.title.is_empty()) {
        interrupt::check()?;
        let block = fonts.caption(subject.title, true, TEXT_SIZE * ratio, WIDEST * ratio);
        let (mut best, mut thinning) = (None, Thinning::new(quilt));
        for centre in
            GAPS.into_iter().flat_map(|gap| subject.places(block.size, gap * ratio, image))
        {
            let min = [0, 1].map(|axis| {
                let last = image.max[axis] - block.size[axis] - 2.0 * ratio;
                (centre[axis] - block.size[axis] / 2.0).min(last).max(2.0 * ratio)
            });
            let rect = Rect { min, max: plane::add(min, block.size) };
            let (window, on_plane) =
                (AABB::from_corners(rect.min, rect.max), rect.moved(view.rect().min));
            let mut crossing = lines.locate_in_envelope_intersecting(window);
            let symbols = thinning.kept_in(on_plane.grown(12.0 * ratio))?;
            let covered = (
                taken.locate_in_envelope_intersecting(window).take(8).count(),
                crossing.any(|line| rect.clip(line.from, line.to).is_some()),
                symbols.iter().filter(|it| !it.is_dot && it.site.rect.touches(&on_plane)).count(),
            );
            if best.is_none_or(|(least, _)| covered < least) {
                best = Some((covered, rect));
            }
            if covered == (0, false, 0) {
                break;
            }
        }
        if let Some((_, rect)) = best {
            taken.insert(boxed(rect.grown_by(plane::times(AIR, ratio))));
            titles.push(Title { block, rect });
        }
    }
    Ok(titles)
}

/// The width and the middle of the widest level stretch inside an area, at a few heights. The widest
/// come first, and of nearly equal ones that nearest half way up.
fn chords(rings: &[Vec<Point>]) -> Vec<(f64, Point)> {
    let whole = Rect::around(rings.concat());
    let chord = |share: f64| {
        let y = plane::between(whole.min, whole.max, share)[1];
        let sides = rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
        let mut crossings =
            Vec::from_iter(sides.filter_map(|(a, b)| plane::crossing(*a, *b, 1, y)));
        crossings.sort_by(f64::total_cmp);
        let stretches = crossings.as_chunks().0.iter().map(|[a, b]| (b - a, [a.midpoint(*b), y]));
        stretches.max_by(|a, b| a.0.total_cmp(&b.0))
    };
    let mut chords = Vec::from_iter(ALONG.into_iter().chain([0.1, 0.9]).filter_map(chord));
    let widest = chords.iter().map(|it| it.0).fold(0.0, f64::max);
    chords.sort_by_key(|(width, _)| *width < 0.6 * widest);
    chords
}

/// The point at a share of the length that an image shows of some lines, and their direction there.
fn station(lines: &[Vec<Point>], share: f64, image: Rect) -> Option<(Point, Point)> {
    let segments = lines.iter().flat_map(|line| line.array_windows());
    let shown = segments
        .filter_map(|[a, b]| Some(image.clip(*a, *b)?.map(|it| plane::between(*a, *b, it))));
    let mut shown = shown.map(|[a, b]| (a, b, plane::distance(a, b))).filter(|it| it.2 > 0.0);
    let mut left = share * shown.clone().map(|it| it.2).sum::<f64>();
    let (from, to, length) = shown.find(|(.., length)| {
        left -= length;
        left <= 0.0
    })?;
    Some((
        plane::between(to, from, -left / length),
        plane::times(plane::sub(to, from), 1.0 / length),
    ))
}
