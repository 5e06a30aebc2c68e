//! From records to features with typed attributes, whole geometry and resolved relations.

mod attributes;
mod header;
mod topology;
mod units;

use rustc_hash::FxHashMap;
use senc_model::{Feature, FeatureId, Foid, Geometry, Relation, Role};
use topology::Topology;

use crate::Fault;
use crate::draft::Draft;
use crate::s57::records::{Dataset, FeatureRecord, Instruction, ROLES};
use crate::warnings::Warnings;

pub(crate) fn assemble(
    name: &str,
    mut dataset: Dataset,
    warnings: &mut Warnings,
) -> Result<Draft, Fault> {
    let header = header::read(name, &dataset, warnings)?;
    dataset.features.retain(|record| {
        let whole = record.instruction == Instruction::Insert;
        if !whole {
            warnings.add("update instructions in a base cell are ignored", label(record));
        }
        whole
    });
    if dataset.parameters.is_none() {
        // Guessing the coordinate factor could put its marks anywhere.
        warnings.add("nothing can be placed", "it is an update file named as a base, without DSPM");
        dataset.features.iter_mut().for_each(|record| record.primitive = crate::s57::records::NULL);
    }
    let mut topology = Topology::new(&dataset.vectors, header.grid);
    let mut by_foid = FxHashMap::default();
    for (index, record) in dataset.features.iter().enumerate().rev() {
        by_foid.extend(record.foid.map(|foid| (foid, FeatureId::new(index))));
    }
    let mut features = Vec::with_capacity(dataset.features.len());
    for record in &dataset.features {
        // An MIO's classes are its own by design.
        if record.class.definition().is_none() && header.product != senc_model::Product::Mio {
            warnings.add("unknown classes are kept by number", record.class.0);
        }
        let mut feature = Feature::default();
        feature.rcid = record.id;
        feature.foid = record.foid.unwrap_or_default();
        feature.class = record.class;
        feature.attributes = attributes::typed(record, &header, warnings);
        if let Some(parameters) = &dataset.parameters {
            units::convert(&mut feature, parameters)?;
        }
        feature.geometry = topology.geometry(record, warnings)?;
        feature.relations = relations(record, &by_foid, warnings);
        feature.skin = record.group == FeatureRecord::SKIN
            && record.class.is_skin()
            && matches!(feature.geometry, Geometry::Area(_));
        features.push(feature);
    }
    let Topology { plane, edges, .. } = topology;
    let extents = features.iter().map(|feature| plane.extent(&feature.geometry)).collect();
    Ok(Draft {
        header,
        plane,
        edges,
        zooms: Vec::new(),
        features,
        extents,
        originals: None,
        smallest_scale: None,
    })
}

fn relations(
    record: &FeatureRecord,
    by_foid: &FxHashMap<Foid, FeatureId>,
    warnings: &mut Warnings,
) -> Box<[Relation]> {
    let resolved = record.relations.iter().filter_map(|pointer| {
        let Some(&target) = by_foid.get(&pointer.target) else {
            warnings.add("relations to features that the cell lacks are dropped", label(record));
            return None;
        };
        let role = ROLES.get(usize::from(pointer.role).wrapping_sub(1));
        Some(Relation { target, role: role.copied().unwrap_or(Role::Peer) })
    });
    resolved.collect()
}

/// How a warning names a feature: its class and its record number.
fn label(record: &FeatureRecord) -> impl std::fmt::Display {
    std::fmt::from_fn(|out| write!(out, "{} {}", record.class.acronym(), record.id))
}
