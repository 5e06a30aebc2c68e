//! The locks and bridges of a cell, each with all its pieces, whether or not they are aggregated.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use rustc_hash::FxHashMap;
use senc_model::clearance::{Clearance, is_placeholder};
use senc_model::plane::{self, Point, Rect};
use senc_model::{Feature, FeatureId, WaterwayPart, attribute, geodesy};

use super::structure_names::{self, Spellings};
use super::{Chart, name};

/// In metres: pieces further apart are never one thing, whatever their names and aggregations.
const LONGEST_GAP: f64 = 200.0;
/// Chambers and gates this near each other are one lock, and so are chambers whose middles are abreast.
const SIDE_BY_SIDE: f64 = 30.0;
const ABREAST: f64 = 100.0;
/// Pieces of a bridge touch if they have corners this near.
const TOUCHING: f64 = 2.0;
/// No real piece has more neighbours, and a faulty cell must not take for ever.
const MOST_NEIGHBOURS: usize = 256;

/// A lock or a bridge.
#[derive(Debug)]
#[non_exhaustive]
pub struct Structure {
    pub kind: StructureKind,
    pub name: Option<String>,
    /// A lock's chambers, their parts and its gates; or the pieces of a bridge.
    pub pieces: Vec<FeatureId>,
    /// Its largest chamber, or its navigable span.
    pub main: FeatureId,
    /// The pieces of a bridge that lie beside the waterway's axis, if that passes under another.
    pub aside: Vec<FeatureId>,
    /// Its own aggregations. That of a lock is not one of the bridges over it.
    pub wholes: Vec<FeatureId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StructureKind {
    Lock,
    Bridge,
}

pub(super) struct Structures {
    all: Vec<Structure>,
    by_piece: FxHashMap<FeatureId, usize>,
}

impl Chart {
    /// In the order of their first pieces.
    pub fn structures(&self) -> &[Structure] {
        &self.structures.get_or_init(|| Structures::of(self)).all
    }

    /// The lock or bridge that a feature is a piece of.
    pub fn structure(&self, id: FeatureId) -> Option<&Structure> {
        kind_of(self.cell.feature(id))?;
        let structures = self.structures.get_or_init(|| Structures::of(self));
        structures.all.get(*structures.by_piece.get(&id)?)
    }

    /// The one name of the lock or bridge that a feature is a piece of. Anything else has its
    /// aggregation's name, or its own.
    pub fn structure_name(&self, id: FeatureId) -> Option<&str> {
        match self.structure(id) {
            Some(structure) => structure.name.as_deref(),
            None => self.aggregation_name(id).or_else(|| name(self.cell.feature(id))),
        }
    }

    /// A chamber's own name, or that of an aggregation that holds no other chamber.
    pub fn chamber_name(&self, id: FeatureId) -> Option<&str> {
        let is_its_own = |whole: &FeatureId| self.chambers(self.members(*whole)).all(|it| it == id);
        let own = [id].into_iter().chain(self.aggregations(id).filter(is_its_own));
        own.into_iter().find_map(|it| name(self.cell.feature(it)))
    }

    /// The chambers among some features.
    pub fn chambers(
        &self,
        among: impl Iterator<Item = FeatureId>,
    ) -> impl Iterator<Item = FeatureId> {
        among.filter(|it| WaterwayPart::of(self.cell.feature(*it)) == Some(WaterwayPart::Chamber))
    }

    /// The names of a structure's aggregations, without those that its chambers contradict.
    pub fn other_names(&self, structure: &Structure) -> Vec<&str> {
        let chambers = chamber_names(self, &structure.pieces);
        let all = structure.wholes.iter().map(|whole| spellings(self.cell.feature(*whole)));
        all.filter(|it| !structure_names::contradicts(it, &chambers)).flatten().collect()
    }
}

/// Whether the chart says that ships pass here. Pieces over banks and piers have no clearance.
pub fn is_navigable(span: &Feature) -> bool {
    let Clearance { height, width, opens, .. } = Clearance::of(span);
    height.is_some() || (opens && width.is_some())
}

/// Of a bridge's pieces, the one with the greatest is the most likely way through.
pub fn span_merit(span: &Feature) -> impl Ord + use<> {
    let Clearance { height, width, opens, .. } = Clearance::of(span);
    let [height, width] = [height, width].map(|it| it.map(|metres| plane::round(metres * 100.0)));
    (is_navigable(span), opens, width.is_some(), height, width)
}

fn kind_of(feature: &Feature) -> Option<StructureKind> {
    use WaterwayPart::*;
    match WaterwayPart::of(feature).filter(|_| feature.anchor.is_some())? {
        Chamber | ChamberPart | LockGate => Some(StructureKind::Lock),
        Bridge => Some(StructureKind::Bridge),
        _ => None,
    }
}

struct Piece<'a> {
    id: FeatureId,
    kind: StructureKind,
    is_chamber: bool,
    wholes: Vec<FeatureId>,
    /// A bridge piece's aggregation's, or its own.
    name: Option<&'a str>,
    corners: Vec<Point>,
    bounds: Rect,
    /// World units in a metre.
    metre: f64,
}

impl<'a> Piece<'a> {
    fn of(chart: &'a Chart, id: FeatureId, kind: StructureKind) -> Self {
        let is_own = |whole: &FeatureId| {
            kind == StructureKind::Lock || chart.chambers(chart.members(*whole)).next().is_none()
        };
        let wholes: Vec<_> = chart.aggregations(id).filter(is_own).collect();
        let own_name = || name(chart.cell.feature(id)).map(structure_names::without_span_number);
        let corners: Vec<_> = chart.edges(id).flatten().chain([chart.anchor(id)]).collect();
        Self {
            is_chamber: chart.chambers([id].into_iter()).next().is_some(),
            name: wholes.iter().find_map(|it| name(chart.cell.feature(*it))).or_else(own_name),
            bounds: Rect::around(corners.iter().copied()),
            metre: 1.0 / geodesy::metres_per_unit(chart.anchor(id))[0],
            id,
            kind,
            wholes,
            corners,
        }
    }

    fn is_within(&self, metres: f64, other: &Self) -> bool {
        self.bounds.grown(metres * self.metre).touches(&other.bounds)
    }

    /// Whether the producer says that they belong together.
    fn is_kin(&self, other: &Self) -> bool {
        self.wholes.iter().any(|whole| other.wholes.contains(whole))
            || (self.name.is_some() && self.name == other.name)
    }

    fn touches(&self, other: &Self) -> bool {
        let meet = |a: &Point, b: &Point| plane::distance(*a, *b) <= TOUCHING * self.metre;
        match self.kind {
            StructureKind::Lock => {
                let apart = plane::distance(self.bounds.centre(), other.bounds.centre());
                self.is_within(SIDE_BY_SIDE, other)
                    || (self.is_chamber && other.is_chamber && apart <= ABREAST * self.metre)
            }
            StructureKind::Bridge => {
                self.is_within(TOUCHING, other)
                    && self.corners.iter().any(|a| other.corners.iter().any(|b| meet(a, b)))
            }
        }
    }
}

impl Structures {
    fn of(chart: &Chart) -> Self {
        let pieces =
            chart.features().filter_map(|(id, it)| Some(Piece::of(chart, id, kind_of(it)?)));
        let pieces: Vec<Piece> = pieces.collect();
        let mut groups: Vec<Vec<&Piece>> = vec![Vec::new(); pieces.len()];
        for (piece, first) in pieces.iter().zip(firsts_of_groups(&pieces)) {
            groups[first].push(piece);
        }
        let axes = chart.features().filter(|it| WaterwayPart::of(it.1) == Some(WaterwayPart::Axis));
        let axes: Vec<_> = axes.flat_map(|(id, _)| chart.edges(id)).collect();
        let mut all: Vec<_> = groups.iter().filter_map(|it| structure(chart, it, &axes)).collect();
        let pieces =
            all.iter().enumerate().flat_map(|(at, it)| it.pieces.iter().map(move |id| (*id, at)));
        let by_piece: FxHashMap<_, _> = pieces.collect();
        // A bridge over a lock goes by the lock's name only if it has none.
        for index in 0..all.len() {
            if all[index].name.is_none() {
                let wholes = all[index].pieces.iter().flat_map(|it| chart.aggregations(*it));
                let mut chambers = chart.chambers(wholes.flat_map(|it| chart.members(it)));
                let name = chambers.find_map(|it| all[*by_piece.get(&it)?].name.clone());
                drop(chambers);
                all[index].name = name;
            }
        }
        Self { all, by_piece }
    }
}

/// For each piece, the place of the first piece of its lock or bridge.
fn firsts_of_groups(pieces: &[Piece]) -> Vec<usize> {
    let boxed = |(at, it): (usize, &Piece)| {
        GeomWithData::new(Rectangle::from_corners(it.bounds.min, it.bounds.max), at)
    };
    let tree = RTree::bulk_load(pieces.iter().enumerate().map(boxed).collect());
    let mut pairs = Vec::new();
    for (at, piece) in pieces.iter().enumerate() {
        let Rect { min, max } = piece.bounds.grown(LONGEST_GAP * piece.metre);
        let near = tree.locate_in_envelope_intersecting(AABB::from_corners(min, max));
        let near = near.map(|it| it.data).take(MOST_NEIGHBOURS);
        pairs.extend(
            near.filter(|it| *it > at && pieces[*it].kind == piece.kind).map(|it| [at, it]),
        );
    }
    pairs.sort_unstable();
    let mut links: Vec<usize> = (0..pieces.len()).collect();
    let first = |links: &[usize], mut at: usize| {
        while links[at] != at {
            at = links[at];
        }
        at
    };
    // What the producer says goes first. Then a named bridge takes in only nameless pieces.
    let is_named_bridge = |it: &Piece| it.kind == StructureKind::Bridge && it.name.is_some();
    let mut is_named: Vec<bool> = pieces.iter().map(is_named_bridge).collect();
    for by_touch in [false, true] {
        for &[a, b] in &pairs {
            let [one, other] = [a, b].map(|it| first(&links, it));
            let joins = || match by_touch {
                false => pieces[a].is_kin(&pieces[b]),
                true => !(is_named[one] && is_named[other]) && pieces[a].touches(&pieces[b]),
            };
            if one != other && joins() {
                links[one.max(other)] = one.min(other);
                is_named[one.min(other)] |= is_named[one.max(other)];
            }
        }
    }
    (0..pieces.len()).map(|at| first(&links, at)).collect()
}

fn structure(chart: &Chart, group: &[&Piece], axes: &[Vec<Point>]) -> Option<Structure> {
    let kind = group.first()?.kind;
    let pieces: Vec<_> = group.iter().map(|it| it.id).collect();
    let mut wholes: Vec<_> = group.iter().flat_map(|it| it.wholes.iter().copied()).collect();
    wholes.sort_unstable();
    wholes.dedup();
    let feature = |piece: &Piece| chart.cell.feature(piece.id);
    // Backwards, so that the first of equals wins.
    let candidates = group.iter().copied().rev();
    let mut aside = Vec::new();
    let (main, name) = match kind {
        StructureKind::Lock => {
            let main =
                candidates.max_by_key(|it| (it.is_chamber, plane::round(area(feature(it)))))?;
            let spelled = wholes.iter().map(|it| spellings(chart.cell.feature(*it)));
            let spelled: Vec<_> = spelled.filter(|it| !it.is_empty()).collect();
            let name = structure_names::of_lock(&spelled, &chamber_names(chart, &pieces));
            (main, name.or_else(|| group.iter().find_map(|it| it.name).map(str::to_owned)))
        }
        StructureKind::Bridge => {
            let (through, others): (Vec<&Piece>, Vec<_>) =
                candidates.partition(|it| is_navigable(feature(it)) && crosses(chart, it, axes));
            if !through.is_empty() {
                aside.extend(others.iter().map(|it| it.id));
            }
            let spans = if through.is_empty() { others } else { through };
            let main = spans.into_iter().max_by_key(|it| span_merit(feature(it)))?;
            (main, main.name.or_else(|| group.iter().find_map(|it| it.name)).map(str::to_owned))
        }
    };
    Some(Structure { kind, name, pieces, main: main.id, aside, wholes })
}

fn spellings(whole: &Feature) -> Spellings<'_> {
    let names = [attribute::NAME, attribute::NATIONAL_NAME].map(|it| whole.attributes.text(it));
    names.into_iter().flatten().map(str::trim).filter(|it| !it.is_empty()).collect()
}

fn chamber_names<'a>(chart: &'a Chart, pieces: &[FeatureId]) -> Vec<&'a str> {
    chart.chambers(pieces.iter().copied()).filter_map(|it| name(chart.cell.feature(it))).collect()
}

/// A chamber's charted size in square metres; 0 if that is unknown.
fn area(chamber: &Feature) -> f64 {
    let size = |attributes: [_; 2]| {
        let sizes = attributes.into_iter().filter_map(|it| chamber.attributes.number(it));
        sizes.filter(|it| !is_placeholder(*it)).fold(0.0, f64::max)
    };
    size([attribute::LENGTH, attribute::USABLE_LENGTH])
        * size([attribute::WIDTH, attribute::USABLE_WIDTH])
}

fn crosses(chart: &Chart, piece: &Piece, axes: &[Vec<Point>]) -> bool {
    let segments = axes.iter().flat_map(|axis| axis.array_windows::<2>());
    segments.filter(|it| Rect::around(**it).touches(&piece.bounds)).any(|axis| {
        let meets = |side: &[Point; 2]| plane::meeting(*axis, *side).is_some();
        chart.edges(piece.id).any(|edge| edge.array_windows().any(meets))
    })
}
