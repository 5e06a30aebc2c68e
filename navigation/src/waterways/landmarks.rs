//! The locks, bridges and gauges of each waterway, each listed once however many pieces it has.

use senc_charts::chart;
use senc_model::clearance::Clearance;
use senc_model::plane::{self, Point, Rect};
use senc_model::{Feature, attribute, mercator, names};

use super::pieces::{Piece, Pieces};
use super::{PlacedChamber, Waterways, charted_distance};

/// How far from the axis a lock and a gauge may lie, in metres.
const LOCK_OFFSET: f64 = 150.0;
const GAUGE_OFFSET: f64 = 500.0;
/// Pieces that are more metres apart than this are never one thing.
pub(crate) const LONGEST_GAP: f64 = 200.0;
/// How many landmarks back a piece may belong.
const MOST_SIDE_BY_SIDE: usize = 4;
/// A charted `wtwdis` is believed within this many metres of the measured one.
const CHARTED_TOLERANCE: f64 = 100.0;
/// The same for a bridge over a chamber, which must stay at its own end of the lock.
const CHARTED_TOLERANCE_AT_LOCK: f64 = 25.0;

/// A lock, a bridge or a gauge on a waterway.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Landmark {
    /// What it is.
    pub kind: LandmarkKind,
    /// Its name, or its aggregation's.
    pub name: Option<String>,
    /// Its ISRS code (`unlocd`).
    pub code: Option<String>,
    /// Its place along the waterway.
    pub km: f64,
    /// The kilometres at which it starts and ends.
    pub span: [f64; 2],
    /// Longitude and latitude.
    pub position: [f64; 2],
    /// A lock's chambers and gates, the spans of a bridge that are over the axis or a chamber, or
    /// the gauge. They have their class and attributes, and no geometry.
    pub features: Vec<Feature>,
    /// A lock's chambers.
    pub chambers: Vec<PlacedChamber>,
    /// The cell and the record of its first piece; for a lock, of its first chamber.
    pub cell: String,
    pub rcid: u32,
    /// The metres in a unit of `km`.
    unit: f64,
}

/// The kinds of [`Landmark`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum LandmarkKind {
    /// All the chambers that lie side by side; also a ship lift.
    Lock,
    /// All the pieces of one bridge.
    Bridge,
    /// A water level gauge.
    Gauge,
}

impl Landmark {
    /// A bridge's least charted headroom. One piece of unknown height makes it unknown.
    pub fn clearance(&self) -> Option<f64> {
        let heights: Option<Vec<f64>> = self.clearances().map(|piece| piece.height).collect();
        heights?.into_iter().reduce(f64::min)
    }

    /// The least width that is charted for a bridge's opening.
    pub fn width(&self) -> Option<f64> {
        self.clearances().filter_map(|piece| piece.width).reduce(f64::min)
    }

    /// Whether it is a bridge that can be opened.
    pub fn opens(&self) -> bool {
        self.clearances().any(|piece| piece.opens)
    }

    fn clearances(&self) -> impl Iterator<Item = Clearance> {
        self.features.iter().map(Clearance::of)
    }

    fn absorbs(&mut self, next: &mut Self) -> bool {
        let gap = (next.span[0] - self.span[1]) * self.unit;
        let one = self.kind == next.kind
            && match self.kind {
                LandmarkKind::Lock => gap <= 25.0 || same_structure(&self.name, &next.name, gap),
                LandmarkKind::Bridge => same_structure(&self.name, &next.name, gap),
                LandmarkKind::Gauge => self.name == next.name && gap < 1.0,
            };
        if one {
            self.span[1] = self.span[1].max(next.span[1]);
            if self.kind == LandmarkKind::Lock {
                self.km = self.span[0].midpoint(self.span[1]);
                if self.chambers.is_empty() {
                    (self.position, self.code) = (next.position, next.code.take());
                    (self.cell, self.rcid) = (std::mem::take(&mut next.cell), next.rcid);
                    self.name = next.name.take().or(self.name.take());
                }
            }
            self.name = self.name.take().or(next.name.take());
            self.code = self.code.take().or(next.code.take());
            self.features.append(&mut next.features);
            self.chambers.append(&mut next.chambers);
        }
        one
    }
}

/// Whether two pieces, some metres apart along the way, belong to one bridge or lock.
pub(crate) fn same_structure(first: &Option<String>, second: &Option<String>, gap: f64) -> bool {
    match (first, second) {
        (Some(first), Some(second)) => first == second && gap <= LONGEST_GAP,
        _ => gap <= 10.0,
    }
}

/// Every landmark with its waterway, by kilometre.
pub(super) fn find(wholes: Vec<Pieces>, waterways: &Waterways) -> Vec<(usize, Landmark)> {
    let pieces = wholes.iter().flat_map(|whole| whole.all.iter().map(move |piece| (piece, whole)));
    let mut found: Vec<_> =
        pieces.filter_map(|(piece, whole)| place(piece, whole, waterways)).collect();
    found.sort_by(|a, b| {
        (a.0, a.1.kind).cmp(&(b.0, b.1.kind)).then(a.1.span[0].total_cmp(&b.1.span[0]))
    });
    let mut merged: Vec<(usize, Landmark)> = Vec::new();
    for (waterway, mut next) in found {
        // The pieces of two bridges can come by turns, as over chambers that lie side by side.
        let earlier = merged.iter_mut().rev().take(MOST_SIDE_BY_SIDE);
        if !earlier.filter(|it| it.0 == waterway).any(|it| it.1.absorbs(&mut next)) {
            merged.push((waterway, next));
        }
    }
    merged.sort_by(|a, b| a.1.km.total_cmp(&b.1.km));
    merged
}

fn place(piece: &Piece, whole: &Pieces, waterways: &Waterways) -> Option<(usize, Landmark)> {
    let kind = whole.kind;
    let (furthest, points) = match kind {
        LandmarkKind::Lock => (LOCK_OFFSET, piece.points().collect()),
        LandmarkKind::Bridge if piece.is_over_chamber => (LOCK_OFFSET, piece.points().collect()),
        // An axis often runs over the island between two chambers, where no ship passes.
        LandmarkKind::Bridge
            if whole.all.iter().any(|it| it.is_over_chamber) && !piece.is_navigable() =>
        {
            return None;
        }
        LandmarkKind::Bridge => (1.0, crossings(&piece.edges, waterways)),
        LandmarkKind::Gauge => (GAUGE_OFFSET, vec![piece.anchor]),
    };
    let mut at = *points.last()?;
    let (waterway, location) = waterways.locate_point(at).filter(|it| it.1.offset <= furthest)?;
    let name = whole.name.clone();
    if kind == LandmarkKind::Gauge && gauges_another_river(name.as_deref(), &location.waterway.key)
    {
        return None;
    }
    let span = span_along(waterways, waterway, points)?;
    let (measured, unit) = (span[0].midpoint(span[1]), location.unit().metres());
    let mut piece = piece;
    if kind == LandmarkKind::Bridge && !piece.is_navigable() && !piece.is_over_chamber {
        // A span beside it can take its place, but one behind it says nothing of this deck.
        let is_beside = |it: &&Piece| {
            let span = span_along(waterways, waterway, it.points());
            span.is_some_and(|[from, to]| (from..=to).contains(&measured))
        };
        let spans = whole.all.iter().filter(|it| it.is_navigable()).filter(is_beside);
        if let Some(span) = spans.max_by_key(|it| chart::span_merit(&it.feature)) {
            (piece, at) = (span, span.anchor);
        }
    }
    let tolerance =
        if piece.is_over_chamber { CHARTED_TOLERANCE_AT_LOCK } else { CHARTED_TOLERANCE };
    let charted = charted_distance(&piece.feature).map(|it| it.0);
    let km = charted.filter(|km| (km - measured).abs() * unit <= tolerance);
    let landmark = Landmark {
        kind,
        name,
        code: piece.feature.attributes.text(attribute::LOCATION_CODE).map(str::to_owned),
        km: km.unwrap_or(measured),
        span,
        position: mercator::to_position(at),
        features: vec![piece.feature.clone()],
        chambers: Vec::from_iter(piece.chamber.clone()),
        cell: whole.cell.clone(),
        rcid: piece.feature.rcid,
        unit,
    };
    Some((waterway, landmark))
}

/// The least and the greatest kilometre of those points that are on a waterway.
fn span_along(
    waterways: &Waterways,
    waterway: usize,
    points: impl IntoIterator<Item = Point>,
) -> Option<[f64; 2]> {
    let located = points.into_iter().filter_map(|point| waterways.locate_point(point));
    let along = located.filter(|it| it.0 == waterway).filter_map(|it| it.1.km);
    along.map(|km| [km; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

/// Where a bridge's outline crosses a reach. One over a side channel crosses none.
fn crossings(edges: &[Vec<Point>], waterways: &Waterways) -> Vec<Point> {
    let mut points = Vec::new();
    for edge in edges {
        for axis in waterways.measured.around(Rect::around(edge.iter().copied())) {
            points.extend(edge.windows(2).filter_map(|pair| meeting(axis, [pair[0], pair[1]])));
        }
    }
    points
}

fn meeting(first: [Point; 2], second: [Point; 2]) -> Option<Point> {
    let side = |[from, to]: [Point; 2], point: Point| {
        let ([x, y], [along_x, along_y]) = (plane::sub(point, from), plane::sub(to, from));
        x * along_y - y * along_x
    };
    let ([a, b], [c, d]) = (first.map(|end| side(second, end)), second.map(|end| side(first, end)));
    (a * b <= 0.0 && c * d <= 0.0 && a != b)
        .then(|| plane::between(first[0], first[1], a / (a - b)))
}

/// Gauges are named "place/river". A river's name of three letters or fewer is an abbreviation.
fn gauges_another_river(name: Option<&str>, waterway: &str) -> bool {
    let river = name.and_then(|name| name.rsplit_once('/')).map(|(_, river)| names::key(river));
    river.is_some_and(|river| river.len() > 3 && !waterway.contains(&river))
}
