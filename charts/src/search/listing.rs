//! A feature as search finds it.

use rustc_hash::FxHashSet;
use senc_model::plane::{self, Point};
use senc_model::{
    Class, Feature, FeatureId, Geometry, WaterwayPart, attribute, class, geodesy, names,
};

use crate::chart::{self, Chart, Structure, StructureKind};

/// Pieces of a line or an area with one name are one result within this many metres.
const ONE_SHAPE: f64 = 2000.0;
/// The same for a point that two cells both chart.
const ONE_POINT: f64 = 20.0;

#[derive(Clone, Debug)]
pub struct Listing {
    pub name: String,
    pub national_name: Option<String>,
    pub code: Option<String>,
    /// A distance mark's waterway and value.
    pub distance: Option<(String, f64)>,
    pub role: Role,
    pub cell: String,
    pub class: Class,
    pub rcid: u32,
    pub at: Point,
    pub is_point: bool,
}

/// What a listing stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// A whole lock, at its largest chamber.
    Lock,
    /// One of several chambers of a lock.
    Chamber,
    /// A bridge, at its navigable span.
    Bridge,
    /// A distance mark on the axis.
    Mark,
    /// One on the bank, which a mark on the axis goes before.
    BankMark,
    /// The cell itself, whose class and record mean nothing.
    Cell,
    Other,
}

/// How likely a listing is to be meant, among those of one name. The likeliest is the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Prominence {
    /// A whole waterway, lock or bridge.
    Whole,
    /// A town, a named water, a harbour or a chamber.
    Place,
    Other,
}

impl Role {
    pub fn is_mark(self) -> bool {
        matches!(self, Self::Mark | Self::BankMark)
    }
}

impl Prominence {
    pub fn of(role: Role, class: Class) -> Self {
        match (role, class) {
            (Role::Lock | Role::Bridge, _) | (_, class::WATERWAY_AXIS | class::AGGREGATION) => {
                Self::Whole
            }
            (Role::Chamber, _)
            | (_, class::BUILT_UP_AREA | class::NAMED_WATER | class::HARBOUR_BASIN) => Self::Place,
            _ => Self::Other,
        }
    }
}

/// What a distance mark says.
#[derive(Clone, Copy)]
pub struct MarkValue<'a> {
    pub waterway: &'a str,
    pub distance: f64,
    /// Such as `km`.
    pub unit: &'static str,
}

/// Whole locks and bridges come first, so that they go before their pieces of the same name.
pub(super) fn of_gazetteer<'a>(
    chart: &Chart,
    value_of: impl Fn(&Feature, Point) -> Option<MarkValue<'a>>,
) -> Vec<(Spellings, Listing)> {
    let wholes: FxHashSet<_> = chart.structures().iter().flat_map(|it| &it.wholes).collect();
    let features = chart.features().filter(|(id, it)| it.anchor.is_some() && !wholes.contains(id));
    let features = features.filter_map(|(id, _)| match chart.structure(id) {
        Some(structure) => of_piece(chart, structure, id),
        None => of_feature(chart, id, &value_of),
    });
    let structures = chart.structures().iter().filter_map(|it| of_structure(chart, it));
    structures.chain(features.chain([of_cell(chart)]).map(|it| (it.spellings(&[]), it))).collect()
}

fn of_feature<'a>(
    chart: &Chart,
    id: FeatureId,
    value_of: impl Fn(&Feature, Point) -> Option<MarkValue<'a>>,
) -> Option<Listing> {
    let feature = chart.cell.feature(id);
    let role = match WaterwayPart::of(feature) {
        Some(WaterwayPart::DistanceMark) if feature.is_mark_on_axis() => Role::Mark,
        Some(WaterwayPart::DistanceMark) => Role::BankMark,
        _ => Role::Other,
    };
    let distance = role.is_mark().then(|| value_of(feature, chart.anchor(id))).flatten();
    let name = match (chart::name(feature), distance) {
        (Some(name), _) if name.contains(|it: char| it.is_ascii_digit()) => name.to_owned(),
        (name, Some(MarkValue { waterway, distance, unit })) => {
            format!("{} {unit} {distance}", name.unwrap_or(waterway))
        }
        (name, None) => name.or(chart.aggregation_name(id)).or(code(feature))?.to_owned(),
    };
    let distance = distance.map(|it| (it.waterway.to_owned(), it.distance));
    Some(Listing { distance, ..Listing::new(chart, id, &name, role) })
}

/// It is found by the names of its aggregations too.
fn of_structure(chart: &Chart, structure: &Structure) -> Option<(Spellings, Listing)> {
    let role = if structure.kind == StructureKind::Lock { Role::Lock } else { Role::Bridge };
    let mut listing = Listing::new(chart, structure.main, structure.name.as_ref()?, role);
    if has_several_chambers(chart, structure) {
        (listing.code, listing.national_name) = (None, None);
    }
    let wholes = || structure.wholes.iter().map(|it| chart.cell.feature(*it));
    let namesake = wholes().find(|it| chart::name(it) == Some(&listing.name));
    let national_name = namesake.and_then(|it| it.attributes.text(attribute::NATIONAL_NAME));
    listing.national_name = national_name.map(str::to_owned).or(listing.national_name);
    listing.code = wholes().find_map(code).map(str::to_owned).or(listing.code);
    let chambers = chart.chambers(structure.pieces.iter().copied());
    let shared = chambers.filter(|it| telling_name(chart, structure, *it).is_none());
    let mut other_names = chart.other_names(structure);
    other_names.extend(shared.filter_map(|it| chart.chamber_name(it)));
    Some((listing.spellings(&other_names), listing))
}

/// A chamber's name, unless another chamber has it too: then it is a name of the lock.
fn telling_name<'a>(chart: &'a Chart, lock: &Structure, chamber: FeatureId) -> Option<&'a str> {
    let mut others = chart.chambers(lock.pieces.iter().copied()).filter(|it| *it != chamber);
    chart.chamber_name(chamber).filter(|name| others.all(|it| chart.chamber_name(it) != Some(name)))
}

/// A piece is listed for a name or a code of its own. One over a bank leads to the navigable span.
fn of_piece(chart: &Chart, structure: &Structure, id: FeatureId) -> Option<Listing> {
    let piece = chart.cell.feature(id);
    let is_chamber = WaterwayPart::of(piece) == Some(WaterwayPart::Chamber);
    let own_name = if is_chamber { telling_name(chart, structure, id) } else { chart::name(piece) };
    let name = own_name.or(code(piece).and(structure.name.as_deref())).or(code(piece))?;
    let (place, role) = match structure.kind {
        StructureKind::Bridge if chart::is_navigable(piece) => (id, Role::Bridge),
        StructureKind::Bridge => (structure.main, Role::Bridge),
        _ if is_chamber && has_several_chambers(chart, structure) => (id, Role::Chamber),
        _ if is_chamber => (id, Role::Lock),
        _ => (id, Role::Other),
    };
    let Listing { national_name, code, .. } = Listing::new(chart, id, name, role);
    Some(Listing { national_name, code, ..Listing::new(chart, place, name, role) })
}

/// At what is named nearest to its middle, since the middle of a river's cell is often uncharted.
fn of_cell(chart: &Chart) -> Listing {
    let (middle, name) = (chart.outlines.origin, &chart.cell.header.name);
    let named = chart.features().filter(|it| it.1.anchor.is_some()).map(|it| chart.anchor(it.0));
    let nearest = named.min_by_key(|it| plane::round(plane::distance(*it, middle)));
    Listing {
        name: name.clone(),
        national_name: None,
        code: None,
        distance: None,
        role: Role::Cell,
        cell: name.clone(),
        class: class::META_COVERAGE,
        rcid: 0,
        at: nearest.unwrap_or(middle),
        is_point: false,
    }
}

fn code(feature: &Feature) -> Option<&str> {
    feature.attributes.text(attribute::LOCATION_CODE)
}

fn has_several_chambers(chart: &Chart, lock: &Structure) -> bool {
    chart.chambers(lock.pieces.iter().copied()).nth(1).is_some()
}

/// The words by which a listing is found.
pub(super) struct Spellings {
    /// Those of its texts, and then those that punctuation joins ("Beneden-Nete") as one.
    pub(super) words: Vec<String>,
    /// How many of the first are its name's.
    pub(super) name_words: usize,
}

impl Listing {
    fn new(chart: &Chart, id: FeatureId, name: &str, role: Role) -> Self {
        let feature = chart.cell.feature(id);
        Self {
            name: name.to_owned(),
            national_name: feature.attributes.text(attribute::NATIONAL_NAME).map(str::to_owned),
            code: code(feature).map(str::to_owned),
            distance: None,
            role,
            cell: chart.cell.header.name.clone(),
            class: feature.class,
            rcid: feature.rcid,
            at: chart.anchor(id),
            is_point: matches!(feature.geometry, Geometry::Point(..)),
        }
    }

    /// The number by which distance marks are sorted: the value, or else the last in the name.
    pub(super) fn number(&self) -> Option<f64> {
        let in_name = || names::words(&self.name).iter().rev().find_map(|it| it.parse().ok());
        self.role.is_mark().then(|| self.distance.as_ref().map(|it| it.1).or_else(in_name))?
    }

    fn spellings(&self, other_names: &[&str]) -> Spellings {
        let texts = [Some(&self.name), self.national_name.as_ref(), self.code.as_ref()];
        let texts =
            texts.into_iter().flatten().map(String::as_str).chain(other_names.iter().copied());
        let joined = texts.clone().flat_map(|text| text.split_whitespace()).map(names::words);
        let joined = joined.filter(|words| words.len() > 1).map(|words| words.concat());
        let words = texts.flat_map(names::words).chain(joined).collect();
        Spellings { words, name_words: names::words(&self.name).len() }
    }

    pub(super) fn repeats(&self, other: &Self) -> bool {
        if (self.role, self.rcid, &self.cell) == (other.role, other.rcid, &other.cell) {
            return true;
        }
        let is_mark = self.distance.is_some();
        let apart = if self.is_point && !is_mark { ONE_POINT } else { ONE_SHAPE };
        let is_whole = [self.class, other.class].contains(&class::AGGREGATION)
            || matches!(self.role, Role::Lock | Role::Chamber | Role::Bridge)
                && other.class != class::BUILT_UP_AREA;
        self.name == other.name
            && (self.class == other.class || is_whole)
            && (self.class == class::WATERWAY_AXIS || geodesy::metres(self.at, other.at) < apart)
    }
}
