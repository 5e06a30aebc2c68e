//! The pieces of a cell's locks, bridges and gauges, as charted.

use senc_charts::chart::{self, Chart, Structure, StructureKind};
use senc_model::clearance::Clearance;
use senc_model::plane::Point;
use senc_model::{Feature, FeatureId, WaterwayPart, attribute, mercator};

use super::LandmarkKind;
use super::chambers::{Chamber, Lane, PlacedChamber};

/// The pieces that one cell has of a lock, a bridge or a gauge.
pub(super) struct Pieces {
    pub(super) kind: LandmarkKind,
    pub(super) name: Option<String>,
    pub(super) cell: String,
    pub(super) all: Vec<Piece>,
}

pub(super) struct Piece {
    /// Its class, number and attributes alone.
    pub(super) feature: Feature,
    pub(super) anchor: Point,
    pub(super) edges: Vec<Vec<Point>>,
    pub(super) chamber: Option<PlacedChamber>,
    /// It is a piece of a bridge, and lies over a lock chamber.
    pub(super) is_over_chamber: bool,
}

pub(super) fn of_gazetteer(chart: &Chart) -> Vec<Pieces> {
    let pieces = |kind, name: Option<&str>, ids: &[FeatureId]| Pieces {
        kind,
        name: name.map(str::to_owned),
        cell: chart.cell.header.name.clone(),
        all: ids.iter().map(|id| Piece::of(chart, *id)).collect(),
    };
    let of_structure = |it: &Structure| {
        let is_lock = it.kind == StructureKind::Lock;
        let kind = if is_lock { LandmarkKind::Lock } else { LandmarkKind::Bridge };
        pieces(kind, it.name.as_deref(), &it.pieces)
    };
    let mut found: Vec<Pieces> = chart.structures().iter().map(of_structure).collect();
    look_overhead(found.iter_mut().flat_map(|it| &mut it.all).collect());
    let is_gauge =
        |it: &Feature| WaterwayPart::of(it) == Some(WaterwayPart::Gauge) && it.anchor.is_some();
    let gauges = chart.features().filter(|it| is_gauge(it.1));
    found
        .extend(gauges.map(|(id, _)| pieces(LandmarkKind::Gauge, chart.structure_name(id), &[id])));
    found
}

impl Piece {
    fn of(chart: &Chart, id: FeatureId) -> Self {
        let (whole, mut feature) = (chart.cell.feature(id), Feature::default());
        (feature.rcid, feature.class) = (whole.rcid, whole.class);
        feature.attributes = whole.attributes.clone();
        let mut piece = Self::new(feature, chart.anchor(id), chart.edges(id).collect());
        if let Some(placed) = &mut piece.chamber {
            placed.chamber.name = chart.chamber_name(id).map(str::to_owned);
        }
        piece
    }

    pub(super) fn new(feature: Feature, anchor: Point, edges: Vec<Vec<Point>>) -> Self {
        let is_chamber = WaterwayPart::of(&feature) == Some(WaterwayPart::Chamber);
        let chamber = is_chamber.then(|| PlacedChamber {
            chamber: Chamber::of(&feature),
            code: feature.attributes.text(attribute::LOCATION_CODE).map(str::to_owned),
            position: mercator::to_position(anchor),
            overhead: Vec::new(),
        });
        Self { feature, anchor, edges, chamber, is_over_chamber: false }
    }

    /// Only a gate that lifts has a clearance, so one without the attribute has nothing overhead.
    fn limits_height(&self) -> bool {
        match WaterwayPart::of(&self.feature) {
            Some(WaterwayPart::LockGate) => {
                self.feature.attributes.get(attribute::VERTICAL_CLEARANCE).is_some()
            }
            part => part == Some(WaterwayPart::Bridge),
        }
    }

    /// Its corners, and its anchor last.
    pub(super) fn points(&self) -> impl Iterator<Item = Point> {
        self.edges.iter().flatten().copied().chain([self.anchor])
    }

    pub(super) fn is_navigable(&self) -> bool {
        chart::is_navigable(&self.feature)
    }
}

/// Tells each chamber what is over it, and each bridge that it is over one.
fn look_overhead(pieces: Vec<&mut Piece>) {
    let (chambers, mut others): (Vec<_>, Vec<_>) =
        pieces.into_iter().partition(|it| it.chamber.is_some());
    others.retain(|it| it.limits_height());
    for piece in chambers {
        let Some((lane, chamber)) = Lane::of(&piece.edges).zip(piece.chamber.as_mut()) else {
            continue;
        };
        for over in others.iter_mut().filter(|it| lane.is_under(&it.edges)) {
            over.is_over_chamber = true;
            chamber
                .overhead
                .push((Clearance::of(&over.feature), mercator::to_position(over.anchor)));
        }
    }
}
