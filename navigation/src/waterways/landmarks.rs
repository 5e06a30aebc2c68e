//! The locks, bridges and gauges of each waterway, each listed once however many pieces it has.

use senc_charts::chart::{self, Chart};
use senc_model::clearance::{Clearance, is_placeholder};
use senc_model::plane::{self, Point, Rect};
use senc_model::{Feature, WaterwayPart, attribute, mercator, names};

use super::{Waterways, charted_distance};

/// How far from the axis a lock and a gauge may lie, in metres.
const LOCK_OFFSET: f64 = 150.0;
const GAUGE_OFFSET: f64 = 500.0;
/// Pieces that are more metres apart than this are never one thing.
pub(crate) const LONGEST_GAP: f64 = 200.0;
/// A charted `wtwdis` is believed within this many metres of the measured one.
const CHARTED_TOLERANCE: f64 = 100.0;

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
    /// A lock's chambers and gates, the pieces of a bridge that are over the axis, or the gauge.
    /// They have their class and attributes, and no geometry.
    pub features: Vec<Feature>,
    /// The cell of its first piece.
    pub cell: String,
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

/// A lock chamber, with its sizes in metres.
#[derive(Clone, Debug, PartialEq)]
pub struct Chamber {
    pub name: Option<String>,
    pub usable_length: Option<f64>,
    pub usable_width: Option<f64>,
    /// Between its walls, as is `width`.
    pub length: Option<f64>,
    pub width: Option<f64>,
}

impl Chamber {
    pub(crate) fn of(feature: &Feature) -> Self {
        let size =
            |attribute| feature.attributes.number(attribute).filter(|it| !is_placeholder(*it));
        Self {
            name: chart::name(feature).map(str::to_owned),
            usable_length: size(attribute::USABLE_LENGTH),
            usable_width: size(attribute::USABLE_WIDTH),
            length: size(attribute::LENGTH),
            width: size(attribute::WIDTH),
        }
    }
}

impl Landmark {
    /// A lock's chambers.
    pub fn chambers(&self) -> impl Iterator<Item = Chamber> {
        self.features.iter().filter(|it| is_chamber(it)).map(Chamber::of)
    }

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
                if !self.features.iter().any(is_chamber) {
                    (self.position, self.code) = (next.position, next.code.take());
                }
            }
            self.name = self.name.take().or(next.name.take());
            self.code = self.code.take().or(next.code.take());
            self.features.append(&mut next.features);
        }
        one
    }
}

fn is_chamber(feature: &Feature) -> bool {
    WaterwayPart::of(feature) == Some(WaterwayPart::Chamber)
}

/// Whether two pieces, some metres apart along the way, belong to one bridge or lock.
pub(crate) fn same_structure(first: &Option<String>, second: &Option<String>, gap: f64) -> bool {
    match (first, second) {
        (Some(first), Some(second)) => first == second && gap <= LONGEST_GAP,
        _ => gap <= 10.0,
    }
}

/// A piece of a landmark as charted.
pub(super) struct Piece {
    pub(super) kind: LandmarkKind,
    /// Its class, number and attributes alone.
    pub(super) feature: Feature,
    pub(super) name: Option<String>,
    pub(super) cell: String,
    pub(super) anchor: Point,
    pub(super) edges: Vec<Vec<Point>>,
}

pub(super) fn of_gazetteer(chart: &Chart) -> Vec<Piece> {
    use WaterwayPart::*;
    let piece = |(id, whole): (_, &Feature)| {
        let kind = match WaterwayPart::of(whole).filter(|_| whole.anchor.is_some())? {
            Chamber | ChamberPart | LockGate => LandmarkKind::Lock,
            Bridge => LandmarkKind::Bridge,
            Gauge => LandmarkKind::Gauge,
            _ => return None,
        };
        let mut feature = Feature::default();
        (feature.rcid, feature.class) = (whole.rcid, whole.class);
        feature.attributes = whole.attributes.clone();
        Some(Piece {
            kind,
            feature,
            name: chart.structure_name(id).map(str::to_owned),
            cell: chart.cell.header.name.clone(),
            anchor: chart.anchor(id),
            edges: chart.edges(id).collect(),
        })
    };
    chart.features().filter_map(piece).collect()
}

/// Every landmark with its waterway, by kilometre.
pub(super) fn find(pieces: Vec<Piece>, waterways: &Waterways) -> Vec<(usize, Landmark)> {
    let mut found: Vec<_> =
        pieces.into_iter().filter_map(|piece| place(piece, waterways)).collect();
    found.sort_by(|a, b| {
        (a.0, a.1.kind).cmp(&(b.0, b.1.kind)).then(a.1.span[0].total_cmp(&b.1.span[0]))
    });
    found.dedup_by(|next, kept| next.0 == kept.0 && kept.1.absorbs(&mut next.1));
    found.sort_by(|a, b| a.1.km.total_cmp(&b.1.km));
    found
}

fn place(piece: Piece, waterways: &Waterways) -> Option<(usize, Landmark)> {
    let Piece { kind, feature, name, cell, anchor, edges } = piece;
    let (furthest, points) = match kind {
        LandmarkKind::Lock => (LOCK_OFFSET, edges.into_iter().flatten().chain([anchor]).collect()),
        LandmarkKind::Bridge => (1.0, crossings(&edges, waterways)),
        LandmarkKind::Gauge => (GAUGE_OFFSET, vec![anchor]),
    };
    let at = *points.last()?;
    let (waterway, location) = waterways.locate_point(at).filter(|it| it.1.offset <= furthest)?;
    if kind == LandmarkKind::Gauge && gauges_another_river(name.as_deref(), &location.waterway.key)
    {
        return None;
    }
    let located = points.iter().filter_map(|point| waterways.locate_point(*point));
    let along = located.filter(|it| it.0 == waterway).filter_map(|it| it.1.km);
    let span = along.map(|km| [km; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])?;
    let (measured, unit) = (span[0].midpoint(span[1]), location.unit().metres());
    let charted = charted_distance(&feature).map(|it| it.0);
    let km = charted.filter(|km| (km - measured).abs() * unit <= CHARTED_TOLERANCE);
    let landmark = Landmark {
        kind,
        name,
        code: feature.attributes.text(attribute::LOCATION_CODE).map(str::to_owned),
        km: km.unwrap_or(measured),
        span,
        position: mercator::to_position(at),
        features: vec![feature],
        cell,
        unit,
    };
    Some((waterway, landmark))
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
