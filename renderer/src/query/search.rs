//! The answer to a search.

use senc_charts::search::{Listing, Role};
use senc_charts::{Charts, Error};
use senc_model::plane::Rect;
use senc_model::{Catalogue, geojson, mercator};
use senc_navigation::{Navigator, coordinates};
use serde_json::{Value, json};

use super::FeatureRef;

/// A feature that a search has found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SearchResult {
    /// What it stands for.
    pub kind: SearchKind,
    /// Which feature it is. A cell has the class `cell` and record 0, and a position the class
    /// `position`, record 0 and an empty cell name.
    pub feature: FeatureRef,
    /// Its name, or that of the bridge or lock that it is part of, or else its code.
    pub name: String,
    /// Its name in the national language.
    pub national_name: Option<String>,
    /// Its ISRS code.
    pub code: Option<String>,
    /// Its class in words, if the catalogue has it.
    pub class_name: Option<String>,
    /// Longitude and latitude.
    pub position: [f64; 2],
    /// A distance mark's waterway.
    pub waterway: Option<String>,
    /// A distance mark's value.
    pub km: Option<f64>,
    /// A cell's west, south, east and north.
    pub bbox: Option<[f64; 4]>,
}

/// What a [`SearchResult`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SearchKind {
    /// A whole lock, at its largest chamber.
    Lock,
    /// One of several chambers of a lock.
    Chamber,
    /// A bridge, at its navigable span.
    Bridge,
    /// A kilometre or mile mark.
    DistanceMark,
    /// Any other feature.
    Feature,
    /// A cell of that name.
    Cell,
    /// The coordinates that were typed.
    Position,
}

impl SearchKind {
    fn of(role: Role) -> Self {
        match role {
            Role::Lock => Self::Lock,
            Role::Chamber => Self::Chamber,
            Role::Bridge => Self::Bridge,
            Role::Mark | Role::BankMark => Self::DistanceMark,
            Role::Cell => Self::Cell,
            _ => Self::Feature,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Lock => "lock",
            Self::Chamber => "chamber",
            Self::Bridge => "bridge",
            Self::DistanceMark => "distance-mark",
            Self::Feature => "feature",
            Self::Cell => "cell",
            Self::Position => "position",
        }
    }
}

pub(crate) fn find(
    navigator: &Navigator,
    catalogue: &Catalogue,
    query: &str,
    limit: usize,
) -> Result<Vec<SearchResult>, Error> {
    let listings = navigator.names()?.search(query, limit).into_iter();
    let mut found = Vec::from_iter(listings.map(|it| SearchResult::of(it, catalogue)));
    for cell in found.iter_mut().filter(|it| it.kind == SearchKind::Cell) {
        let bounds = navigator.charts.snapshot().entry(&cell.name).map(|it| it.bounds);
        cell.bbox = bounds.map(|it| [it.west, it.south, it.east, it.north]);
    }
    if found.is_empty() {
        found.extend(between_marks(navigator, query)?);
    }
    // "120,5" is more likely a kilometre.
    let is_one_number = query.trim().chars().all(|it| it.is_ascii_digit() || it == ',');
    let at = if is_one_number { found.len() } else { 0 };
    found.splice(at..at, positions(&navigator.charts, query).into_iter().map(SearchResult::at));
    found.truncate(limit);
    Ok(found)
}

/// "Albertkanaal 120.55" has no mark of its own.
fn between_marks(navigator: &Navigator, query: &str) -> Result<Option<SearchResult>, Error> {
    let waterways = navigator.waterways()?;
    let find = |(name, km): (&str, &str)| {
        let waterway = waterways.get(name.trim_end().trim_end_matches(" km"))?;
        let km = km.replace(',', ".").parse().ok().filter(|it: &f64| it.is_finite())?;
        let name = waterway.name().to_owned();
        let position = SearchResult::at(waterway.station(km).ok()?.position);
        Some(SearchResult {
            name: format!("{name} {km}"),
            waterway: Some(name),
            km: Some(km),
            ..position
        })
    };
    Ok(query.trim().rsplit_once([' ', '@']).and_then(find))
}

/// The longitude comes first. Other maps put the latitude first, so where only that reading lies on
/// a chart, it goes before ours.
fn positions(charts: &Charts, query: &str) -> Vec<[f64; 2]> {
    let Some([lon, lat]) = coordinates::read(query) else { return Vec::new() };
    let is_charted = |position| {
        let spot = Rect::at(mercator::to_world(position));
        let holds = |bounds, shift| mercator::world_rect(bounds).moved([shift, 0.0]).touches(&spot);
        coordinates::is_on_the_map(position)
            && charts.cells_near(spot).any(|(entry, shift)| holds(&entry.bounds, shift))
    };
    let is_swapped =
        !query.contains(char::is_alphabetic) && !is_charted([lon, lat]) && is_charted([lat, lon]);
    let own = Some([lon, lat]).filter(|it| coordinates::is_on_the_map(*it));
    is_swapped.then_some([lat, lon]).into_iter().chain(own).collect()
}

impl SearchResult {
    /// Its name has the hemispheres, to show in which order the numbers were read.
    fn at(position: [f64; 2]) -> Self {
        let angle = |degrees: f64, [positive, negative]: [char; 2]| {
            format!("{:.5}° {}", degrees.abs(), if degrees < 0.0 { negative } else { positive })
        };
        let name =
            format!("{}, {}", angle(position[1], ['N', 'S']), angle(position[0], ['E', 'W']));
        Self::uncharted(SearchKind::Position, "Position", name, String::new(), position)
    }

    fn uncharted(
        kind: SearchKind,
        class_name: &str,
        name: String,
        cell: String,
        position: [f64; 2],
    ) -> Self {
        Self {
            kind,
            feature: FeatureRef { cell, rcid: 0, class: kind.name().to_owned() },
            name,
            national_name: None,
            code: None,
            class_name: Some(class_name.to_owned()),
            position,
            waterway: None,
            km: None,
            bbox: None,
        }
    }

    fn of(listing: Listing, catalogue: &Catalogue) -> Self {
        let (kind, position) = (SearchKind::of(listing.role), mercator::to_position(listing.at));
        if kind == SearchKind::Cell {
            return Self::uncharted(kind, "Chart cell", listing.name, listing.cell, position);
        }
        let (waterway, km) = listing.distance.unzip();
        Self {
            kind,
            feature: FeatureRef::new(catalogue, &listing.cell, listing.rcid, listing.class),
            name: listing.name,
            national_name: listing.national_name,
            code: listing.code,
            class_name: catalogue.class(listing.class).map(|class| class.name.clone()),
            position,
            waterway,
            km,
            bbox: None,
        }
    }
}

pub(crate) fn to_geojson(found: &[SearchResult]) -> Value {
    geojson::collection(found.iter().map(feature))
}

fn feature(found: &SearchResult) -> Value {
    let mut properties = json!({
        "kind": found.kind.name(),
        "name": found.name,
        "national_name": found.national_name,
        "code": found.code,
        "class": found.feature.class,
        "class_name": found.class_name,
        "cell": found.feature.cell,
        "rcid": found.feature.rcid,
    });
    if let Some(waterway) = &found.waterway {
        (properties["waterway"], properties["km"]) = (json!(waterway), json!(found.km));
    }
    let mut feature = geojson::point_feature(found.position, properties);
    if let Some(bbox) = found.bbox {
        feature["bbox"] = json!(bbox);
    }
    feature
}
