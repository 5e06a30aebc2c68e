//! S-101, and any product like it: translating its records into the S-57 form that is drawn.
//!
//! The product's [`Dictionary`] says what each type and attribute becomes. The code here is for what
//! a table cannot say. The originals are kept beside the translation.

mod attributes;
mod bridges;
mod chart_one;
mod ground;
mod header;
mod originals;
mod parts;
mod shapes;

use rustc_hash::FxHashSet;
use senc_model::s100::Dictionary;
use senc_model::{Feature, FeatureId, Relation, Role};

use crate::Fault;
use crate::draft::Draft;
use crate::s57::records::{Dataset, FeatureRecord, Parameters};
use crate::s100::{self, Key, Kind, Record, State};
use crate::warnings::Warnings;

/// One feature record, with the features that stand for it. The first of those has its number.
struct Translation<'s> {
    record: &'s Record<'s>,
    /// Its type's name in the newest edition.
    kind: &'s str,
    features: Vec<Feature>,
}

pub(crate) fn assemble(name: &str, state: &State, warnings: &mut Warnings) -> Result<Draft, Fault> {
    let identifier = &state.identity.product_description;
    let dictionary = Dictionary::named(identifier);
    let dictionary =
        dictionary.ok_or_else(|| Fault::new(format!("senc does not read {identifier:?}")))?;
    let records = Vec::from_iter(state.records.values().filter(|it| it.key.kind == Kind::Feature));
    // An update may remove a feature and leave its shape.
    if state.identity.revision.update == 0 {
        let unused = s100::unused_shapes(state.records.values());
        unused.for_each(|key| {
            warnings.add("shapes have no feature, as in a file that is cut short", key)
        });
    }
    let mut shapes = shapes::Shapes::new(state);
    let (mut features, mut counts) = (Vec::new(), Vec::new());
    let mut numbers = Numbers(records.iter().map(|it| it.key.id).collect());
    for record in &records {
        let placed = shapes.of(record, warnings)?;
        let parts = parts::of(dictionary, state, record, placed, warnings)?;
        counts.push(parts.len());
        let numbered =
            |(place, part)| FeatureRecord { id: numbers.of(record.key.id, place), ..part };
        features.extend(parts.into_iter().enumerate().map(numbered));
        if features.len() > crate::limits::RECORDS {
            return Err(Fault::new(format!(
                "it is over the limit of {} features",
                crate::limits::RECORDS
            )));
        }
    }
    let (units_per_degree, units_per_metre) = (s100::UNITS_PER_DEGREE, s100::UNITS_PER_METRE);
    let dataset = Dataset {
        identity: s100::Identity {
            product: crate::s57::records::product::ENC,
            ..state.identity.clone()
        },
        parameters: Some(Parameters { units_per_degree, units_per_metre, ..Parameters::default() }),
        vectors: shapes.into_vectors(),
        features,
    };
    let mut draft = crate::s57::assemble::assemble(name, dataset, warnings)?;

    let mut assembled = std::mem::take(&mut draft.features).into_iter();
    let mut all =
        Vec::from_iter(records.into_iter().zip(counts).map(|(record, count)| Translation {
            record,
            kind: dictionary.kind(&record.kind).map_or(&*record.kind, |it| it.name),
            features: assembled.by_ref().take(count).collect(),
        }));
    bridges::join(&draft.plane, &mut all);
    ground::fill_docks(&draft.plane, &mut all, &mut numbers);
    header::complete(&mut draft, (dictionary, state), &all, warnings);
    let starts = Vec::from_iter(
        all.iter().scan(0, |next, it| Some(std::mem::replace(next, *next + it.features.len()))),
    );
    relate(&mut all, &starts);
    draft.originals = Some(originals::keep(dictionary, state, (&all, &starts), warnings).into());
    draft.features = all.into_iter().flat_map(|it| it.features).collect();
    draft.extents = draft.features.iter().map(|it| draft.plane.extent(&it.geometry)).collect();
    Ok(draft)
}

/// The record numbers that are taken.
struct Numbers(FxHashSet<u32>);

impl Numbers {
    /// For one of a record's features. All but the first get a number far from the cell's own, which
    /// does not change with updates of other records.
    fn of(&mut self, own: u32, place: usize) -> u32 {
        let mut number = (1 << 31) | own.wrapping_mul(256).wrapping_add(place as u32);
        while place > 0 && !self.0.insert(number) {
            number = number.wrapping_mul(2_891_336_453).wrapping_add(1 + place as u32 * 2);
        }
        if place == 0 { own } else { number }
    }
}

/// Where the feature record of that key is among all, which are in the order of their keys.
fn place_of(all: &[Translation], key: Key) -> Option<usize> {
    all.binary_search_by_key(&key, |it| it.record.key).ok()
}

/// S-57 points from a structure to its equipment, and from a collection to its members. S-101
/// points either way, and producers disagree on the names of the roles.
fn relate(all: &mut [Translation], starts: &[usize]) {
    let mut pairs = Vec::new();
    for (own, Translation { record, features, .. }) in all.iter().enumerate() {
        for it in &record.associations {
            let Some(other) = place_of(all, it.target).filter(|other| *other != own) else {
                continue;
            };
            let (class, other_class) = (features[0].class, all[other].features[0].class);
            let is_equipment =
                |class| [senc_model::class::LIGHT, senc_model::class::FOG_SIGNAL].contains(&class);
            let (role, points_up) = match &*it.name {
                "StructureEquipment" if is_equipment(class) != is_equipment(other_class) => {
                    (Role::Slave, is_equipment(class))
                }
                "StructureEquipment" => (Role::Slave, it.role == "theStructure"),
                _ => (Role::Peer, matches!(&*it.role, "theCollection" | "componentOf")),
            };
            pairs.push(if points_up { (other, own, role) } else { (own, other, role) });
        }
    }
    pairs.sort_by_key(|it| (it.0, it.1));
    pairs.dedup_by_key(|it| (it.0, it.1));
    let ids = |all: &[Translation], place: usize| {
        (starts[place]..starts[place] + all[place].features.len()).map(FeatureId::new)
    };
    for own in 0..all.len() {
        let topmarks = ids(all, own)
            .zip(&all[own].features)
            .skip(1)
            .filter(|it| it.1.class == senc_model::class::TOPMARK);
        let first = pairs.partition_point(|it| it.0 < own);
        let others = pairs[first..].iter().take_while(|it| it.0 == own);
        let others = others.flat_map(|it| {
            ids(all, it.1)
                .take(crate::limits::NEIGHBOURS)
                .map(|target| Relation { target, role: it.2 })
        });
        all[own].features[0].relations =
            topmarks.map(|it| Relation { target: it.0, role: Role::Slave }).chain(others).collect();
    }
}
