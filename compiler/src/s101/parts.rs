//! The S-57 features that stand for one S-101 feature: one for each sector, topmark and season.

use senc_model::s100::{Dictionary, Type};
use senc_model::{Class, attribute, class};

use super::attributes::{Flat, Tree};
use super::shapes::Shape;
use super::{chart_one, header};
use crate::s57::records::FeatureRecord;
use crate::s100::{Attribute, Kind, Record, State};
use crate::warnings::Warnings;
use crate::{Fault, limits};

/// S100TY, for a type that the dictionary lacks.
const UNKNOWN_TYPE: &str = "1";
/// CATLIT.
const DIRECTIONAL: &str = "1";

const DATES: [senc_model::Attribute; 2] = [attribute::DATE_START, attribute::DATE_END];

type Part<'s> = (Class, Flat<'s>);

pub(super) fn of<'s>(
    dictionary: &Dictionary,
    state: &'s State<'s>,
    record: &'s Record<'s>,
    shapes: Vec<Shape>,
    warnings: &mut Warnings,
) -> Result<Vec<FeatureRecord<'s>>, Fault> {
    let (tree, kind) =
        (&record.attributes[..], dictionary.kind(&record.kind).filter(|it| it.class.is_some()));
    if kind.is_none() {
        warnings.add("unknown types are kept by name", &record.kind);
    }
    let own = own_attributes(dictionary, state, record, kind);
    let class = kind.and_then(|it| it.class).unwrap_or(class::NEW_OBJECT);
    let (seasons, over) = (Vec::from_iter(tree.each("periodicDateRange")), || {
        Fault::new(format!(
            "{}: it is over the limit of {} points, sectors and seasons",
            record.key,
            limits::PARTS
        ))
    });
    let (mut parts, sectors) = (
        Vec::new(),
        tree.each("sectorCharacteristics").flat_map(|it| it.each("lightSector")).count(),
    );
    if (sectors + 3).saturating_mul(seasons.len().max(1)).saturating_mul(shapes.len())
        > limits::PARTS
    {
        return Err(over());
    }
    parts.extend(self::sectors(dictionary, tree, &own));
    let topmark = topmark(dictionary, tree, &own);
    if parts.is_empty() {
        parts.push((class, own));
    }
    parts.extend(topmark);
    if !seasons.is_empty() {
        let in_season = |season| {
            parts.iter().cloned().map(move |(class, mut flat): Part<'s>| {
                flat.add_tree(dictionary, "periodicDateRange", season);
                (class, flat)
            })
        };
        parts = seasons.into_iter().flat_map(in_season).collect();
    }
    // S-57 charts what a building or a landmark in the water stands on, which is in a ship's way.
    let is_set = |it| dictionary.term("inTheWater").and_then(|term| term.number(it)) == Some(1.0);
    let footings = [class::PILE, class::SHORELINE_CONSTRUCTION].map(|class| {
        tree.value("inTheWater").is_some_and(is_set).then(|| (class, only(&parts[0].1, &DATES)))
    });
    let placed = shapes.iter().flat_map(|(primitive, pointers)| {
        let footing = &footings[usize::from(*primitive != FeatureRecord::POINT)];
        parts.iter().chain(footing).map(move |(class, flat)| {
            let as_line =
                kind.and_then(|it| it.line_class).filter(|_| *primitive == FeatureRecord::LINE);
            // What floats lies on the skin of the earth here, and is no part of it.
            let is_skin = class.is_water() || *class == class::LAND_AREA;
            FeatureRecord {
                primitive: *primitive,
                group: if is_skin { FeatureRecord::SKIN } else { 2 },
                class: as_line.unwrap_or(*class),
                foid: record.foid,
                attributes: flat.0.clone(),
                spatials: pointers.iter().copied().collect(),
                ..FeatureRecord::default()
            }
        })
    });
    Ok(placed.collect())
}

fn own_attributes<'s>(
    dictionary: &Dictionary,
    state: &'s State<'s>,
    record: &'s Record<'s>,
    kind: Option<&Type>,
) -> Flat<'s> {
    let (mut flat, tree) = (Flat::default(), &record.attributes[..]);
    let Some(kind) = kind else {
        flat.add(attribute::S100_TYPE, UNKNOWN_TYPE);
        flat.add_names(tree);
        return flat;
    };
    flat.add_tree(dictionary, "", tree);
    flat.add_names(tree);
    flat.add_notes(tree.each("information"));
    // Notes that many features share are records of their own.
    let sources = record
        .associations
        .iter()
        .filter(|it| it.target.kind == Kind::Information)
        .take(limits::NEIGHBOURS);
    let sources = sources
        .filter_map(|it| state.records.get(&it.target))
        .filter(|it| it.kind == "NauticalInformation");
    for shared in sources.map(|it| &it.attributes[..]) {
        flat.add_notes(shared.each("information"));
        shared
            .value("pictorialRepresentation")
            .into_iter()
            .for_each(|it| flat.add(attribute::PICTURE, it));
    }
    for &(code, value) in &kind.implied {
        flat.0.retain(|it| it.0 != code || !it.1.is_empty());
        // A light is an obstruction light, whatever else it is.
        if !flat.has(code) || code == attribute::LIGHT_CATEGORY {
            flat.add(code, value);
        }
    }
    match kind.name {
        "DataCoverage" => flat.0.extend(
            header::Scales::of(tree)
                .map(|it| (attribute::MAXIMUM_SCALE, it.largest.to_string().into())),
        ),
        "Chart1Feature" => flat.add(attribute::SYMBOL_INSTRUCTION, chart_one::instruction(tree)),
        _ => {}
    }
    flat
}

/// S-57 has a light for each sector.
fn sectors<'s>(
    dictionary: &Dictionary,
    tree: &'s [Attribute<'s>],
    own: &Flat<'s>,
) -> impl Iterator<Item = Part<'s>> {
    tree.each("sectorCharacteristics").flat_map(move |rhythm| {
        let mut shared = own.clone();
        shared.add_tree(dictionary, "sectorCharacteristics", rhythm);
        rhythm.each("lightSector").map(move |sector| {
            let mut flat = shared.clone();
            if sector.within("directionalCharacter").is_some() {
                flat.add(attribute::LIGHT_CATEGORY, DIRECTIONAL);
            }
            flat.add_tree(dictionary, "lightSector", sector);
            flat.add_notes(sector.each("sectorInformation"));
            (class::LIGHT, flat)
        })
    })
}

fn only<'s>(own: &Flat<'s>, codes: &[senc_model::Attribute]) -> Flat<'s> {
    Flat(own.0.iter().filter(|it| codes.contains(&it.0)).cloned().collect())
}

/// It comes and goes with its buoy or beacon.
fn topmark<'s>(
    dictionary: &Dictionary,
    tree: &'s [Attribute<'s>],
    own: &Flat<'s>,
) -> Option<Part<'s>> {
    let (topmark, mut flat) =
        (tree.within("topmark")?, only(own, &[attribute::MINIMUM_SCALE, DATES[0], DATES[1]]));
    flat.add_tree(dictionary, "topmark", topmark);
    Some((class::TOPMARK, flat))
}
