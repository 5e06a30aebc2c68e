//! What the notices put on a chart at one moment.
//!
//! Stretches that overlap are one band, and of pins that crowd only the gravest stands. So a tile
//! costs the same however many notices there are, and changes only if one near it does.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use jiff::Timestamp;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use rustc_hash::FxHashMap;
use senc_model::mercator::{self, WORLD};
use senc_model::plane::{self, Point, Rect};

use super::notice::{Effect, Limitation, Notice, Part};
use super::site::Site;
use super::ways;
use crate::waterways::Waterways;

/// One pin stands in a square of this many pixels.
const PIN_SPACING: f64 = 32.0;
/// From this zoom, all stand that are not on one spot.
const CLOSEST_ZOOM: usize = 20;

/// From the mildest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Gravity {
    /// It has no limitation that holds at the moment.
    Announced,
    Limited,
    /// To all ships.
    Closed,
}

#[derive(Clone, Debug)]
pub struct Mark {
    pub gravity: Gravity,
    pub figure: Figure,
}

#[derive(Clone, Debug)]
pub enum Figure {
    /// Along the water.
    Band(Vec<Point>),
    /// The closed outline of a chamber or a span.
    Way(Vec<Point>),
    Pin(Point, Arc<Notice>),
}

type Index = RTree<GeomWithData<Rectangle<Point>, usize>>;

pub struct Display {
    /// The mildest first, and pins after all others.
    marks: Vec<Mark>,
    shapes: Index,
    /// By zoom.
    pins: [OnceLock<Index>; CLOSEST_ZOOM + 1],
}

impl Gravity {
    /// Without a time, all limitations count.
    pub fn of(notice: &Notice, sites: &[Site], time: Option<Timestamp>) -> Self {
        let parts = notice.parts.iter().zip(sites);
        parts.map(|(part, site)| Self::of_part(part, site, time)).max().unwrap_or(Self::Announced)
    }

    fn of_part(part: &Part, site: &Site, time: Option<Timestamp>) -> Self {
        let all = part.limitations.iter().map(|it| Self::of_limitation(it, part, site, time));
        all.max().unwrap_or(Self::Announced)
    }

    fn of_limitation(
        limitation: &Limitation,
        part: &Part,
        site: &Site,
        time: Option<Timestamp>,
    ) -> Self {
        match limitation.effect {
            // Its periods are the times at which it hinders least.
            Effect::ServiceHours if time.is_some_and(|it| limitation.spans(it)) => Self::Limited,
            _ if time.is_some_and(|it| !limitation.holds(it)) => Self::Announced,
            Effect::Exemption => Self::Announced,
            _ if site.is_shut_by(&part.location, limitation) => Self::Closed,
            _ => Self::Limited,
        }
    }
}

impl Display {
    pub(super) fn new<'a>(
        notices: impl Iterator<Item = (&'a Arc<Notice>, &'a [Site])>,
        time: Option<Timestamp>,
        waterways: &Waterways,
    ) -> Self {
        let mut stretches = BTreeMap::<(Gravity, &str), Vec<[f64; 2]>>::new();
        // By their places, so that many notices about one chamber draw it once.
        let mut outlines = BTreeMap::<[u64; 2], Mark>::new();
        let mut marks = Vec::new();
        for (notice, sites) in notices {
            for (part, site) in notice.parts.iter().zip(sites) {
                let gravity = Gravity::of_part(part, site, time);
                let pin = |gravity, at| Mark { gravity, figure: Figure::Pin(at, notice.clone()) };
                match site {
                    Site::Along { waterway, kms } => {
                        stretches.entry((gravity, waterway)).or_default().push(*kms);
                        marks.extend(middle(waterways, waterway, *kms).map(|at| pin(gravity, at)));
                    }
                    Site::Work { .. } => {
                        let each = part.limitations.iter().map(|it| {
                            (Gravity::of_limitation(it, part, site, time), site.scope(Some(it)))
                        });
                        let bare = part.limitations.is_empty().then(|| (gravity, site.scope(None)));
                        for (gravity, scope) in each.chain(bare) {
                            marks.push(pin(gravity, ways::pin(&scope.ways)));
                            for way in scope.ways.iter().filter(|it| !it.ring.is_empty()) {
                                let new =
                                    || Mark { gravity, figure: Figure::Way(way.ring.clone()) };
                                let mark =
                                    outlines.entry(way.at.map(f64::to_bits)).or_insert_with(new);
                                mark.gravity = mark.gravity.max(gravity);
                            }
                        }
                    }
                    Site::Near(lines) => {
                        let pinned = lines
                            .iter()
                            .enumerate()
                            .filter(|(index, it)| *index == 0 || it.len() == 1);
                        marks.extend(pinned.map(|(_, line)| pin(gravity, line[line.len() / 2])));
                        let lines = lines.iter().filter(|it| it.len() > 1).cloned();
                        marks.extend(lines.map(|it| Mark { gravity, figure: Figure::Band(it) }));
                    }
                    Site::Nowhere { .. } => {}
                }
            }
        }
        marks.extend(outlines.into_values());
        for ((gravity, waterway), kms) in stretches {
            let bands = bands(waterways, waterway, kms).into_iter();
            marks.extend(bands.map(|it| Mark { gravity, figure: Figure::Band(it) }));
        }
        marks.sort_by_key(|it| (matches!(it.figure, Figure::Pin(..)), it.gravity));
        let shapes = marks.iter().enumerate().filter_map(|(index, mark)| match &mark.figure {
            Figure::Band(points) | Figure::Way(points) => {
                Some(entry(Rect::around(points.iter().copied()), index))
            }
            Figure::Pin(..) => None,
        });
        Self { shapes: RTree::bulk_load(shapes.collect()), marks, pins: Default::default() }
    }

    /// Those that touch a box of the world, in the order of painting.
    pub fn marks(&self, rect: Rect, zoom: f64) -> impl Iterator<Item = &Mark> {
        let zoom = (zoom as usize).min(CLOSEST_ZOOM);
        let pins = self.pins[zoom].get_or_init(|| self.pins_at(zoom));
        let window = AABB::from_corners(rect.min, rect.max);
        let found = [&self.shapes, pins].map(|it| it.locate_in_envelope_intersecting(window));
        let mut found = Vec::from_iter(found.into_iter().flatten().map(|it| it.data));
        found.sort_unstable();
        found.into_iter().map(|index| &self.marks[index])
    }

    fn pins_at(&self, zoom: usize) -> Index {
        let side = WORLD / 256.0 / f64::from(1u32 << zoom) * PIN_SPACING;
        let mut squares = FxHashMap::default();
        for (index, mark) in self.marks.iter().enumerate() {
            if let Figure::Pin(at, _) = mark.figure {
                squares.insert(at.map(|it| plane::floor(it / side)), entry(Rect::at(at), index));
            }
        }
        RTree::bulk_load(squares.into_values().collect())
    }
}

fn entry(rect: Rect, index: usize) -> GeomWithData<Rectangle<Point>, usize> {
    GeomWithData::new(Rectangle::from_corners(rect.min, rect.max), index)
}

/// That of the longest charted part of a stretch.
fn middle(waterways: &Waterways, waterway: &str, kms: [f64; 2]) -> Option<Point> {
    let waterway = waterways.get(waterway)?;
    let parts = waterway.charted(kms).into_iter();
    let [from, to] = parts.max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])))?;
    Some(mercator::to_world(waterway.station(from.midpoint(to)).ok()?.position))
}

/// The lines of some stretches together, cut at each whole kilometre.
fn bands(waterways: &Waterways, waterway: &str, mut kms: Vec<[f64; 2]>) -> Vec<Vec<Point>> {
    let Some(waterway) = waterways.get(waterway) else { return Vec::new() };
    kms.sort_by(|a, b| a[0].total_cmp(&b[0]));
    kms.dedup_by(|next, kept| {
        let joins = next[0] <= kept[1];
        kept[1] = if joins { kept[1].max(next[1]) } else { kept[1] };
        joins
    });
    let pieces = kms.into_iter().flat_map(|it| waterway.charted(it)).flat_map(|[from, to]| {
        (plane::floor(from)..to.ceil() as i64)
            .map(move |km| [from.max(km as f64), to.min(km as f64 + 1.0)])
    });
    let lines = pieces.filter_map(|[from, to]| waterway.axis(from, to).ok());
    lines.map(|it| it.into_iter().map(mercator::to_world).collect()).collect()
}
