//! Decoding a cell or an update file into records.

use senc_model::Class;
use senc_store::Revision;

use super::subfields::{self, Subfields};
use super::{
    Dataset, Fault, FeaturePointer, FeatureRecord, Identity, Parameters, VectorRecord, schema,
};
use crate::iso8211::{Record, Records, Tag, UNIT_END};

/// DSTR of chain-node topology, the only one that the products allow.
pub(super) const CHAIN_NODE: u8 = 2;
/// NALL of UCS-2.
pub(super) const WIDE: u8 = 2;

impl Identity {
    /// Reads which file this is. The first few kilobytes are enough.
    pub fn read(file: &[u8]) -> Result<Self, Fault> {
        Ok(Reader::open(file)?.0.dataset.identity)
    }
}

impl<'a> Dataset<'a> {
    /// Reads a whole file.
    pub fn read(file: &'a [u8]) -> Result<Self, Fault> {
        let (mut reader, records) = Reader::open(file)?;
        for record in records {
            reader.record(&record?)?;
        }
        let Reader { dataset, declared, .. } = reader;
        let found = (dataset.vectors.len() + dataset.features.len()) as u64;
        if found < declared {
            return Err(Fault::new(format!(
                "the file is truncated: it ends at byte {} after {found} of its {declared} records",
                file.len()
            )));
        }
        Ok(dataset)
    }
}

#[derive(Default)]
struct Reader<'a> {
    dataset: Dataset<'a>,
    /// How many vector and feature records DSSI announces.
    declared: u64,
    national_level: u8,
    /// The field that says what the current record is.
    kind: Option<&'a Tag>,
}

impl<'a> Reader<'a> {
    fn open(file: &'a [u8]) -> Result<(Self, Records<'a>), Fault> {
        let (descriptive, mut records) = Records::open(file)?;
        schema::check(&descriptive)?;
        let cut = || descriptive.fault("the file is truncated: nothing follows this record");
        let first = records.next().ok_or_else(cut)??;
        let mut reader = Self::default();
        reader.record(&first)?;
        if reader.kind != Some(b"DSID") {
            return Err(first.fault("it is not the DSID record that must come first"));
        }
        Ok((reader, records))
    }

    fn record(&mut self, record: &Record<'a>) -> Result<(), Fault> {
        self.kind = None;
        for field in record.fields() {
            let (tag, content) = field?;
            self.field(tag, content).ok_or_else(|| {
                record.fault(format_args!("its {} field is damaged", tag.escape_ascii()))
            })?;
        }
        Ok(())
    }

    fn field(&mut self, tag: &'a Tag, content: &'a [u8]) -> Option<()> {
        if tag == b"0001" {
            return Some(());
        }
        let (mut field, wide) = subfields::open(content)?;
        let dataset = &mut self.dataset;
        match (*self.kind.get_or_insert(tag), tag) {
            (b"VRID", b"VRID") => dataset.vectors.push(VectorRecord {
                name: field.name()?,
                version: field.u16()?,
                instruction: field.instruction()?,
                ..VectorRecord::default()
            }),
            (b"VRID", _) => vector_field(dataset.vectors.last_mut()?, tag, field)?,
            (b"FRID", b"FRID") => dataset.features.push(FeatureRecord {
                id: field.name()?.id,
                primitive: field.u8()?,
                group: field.u8()?,
                class: Class(field.u16()?),
                version: field.u16()?,
                instruction: field.instruction()?,
                ..FeatureRecord::default()
            }),
            (b"FRID", b"NATF") => {
                // Some writers end UCS-2 text properly, but its field with one byte.
                let wide = wide || self.national_level == WIDE && field.0.ends_with(&[UNIT_END, 0]);
                field.attributes(wide, &mut dataset.features.last_mut()?.national)?;
            }
            (b"FRID", _) => feature_field(dataset.features.last_mut()?, tag, field)?,
            (b"DSID", b"DSID") => dataset.identity = identity(field)?,
            (b"DSID", b"DSSI") => {
                [_, _, self.national_level] = *field.fixed()?;
                let counts = std::iter::from_fn(|| field.u32()).filter(|&count| count != u32::MAX);
                self.declared = counts.map(u64::from).sum();
            }
            (b"DSPM", b"DSPM") => dataset.parameters = Some(parameters(field)?),
            // The history, accuracy and projection fields of general S-57 say nothing we use.
            (b"DSPM", b"DSPR" | b"DSRC") | (b"DSHT" | b"DSAC", _) => {}
            _ => return None,
        }
        Some(())
    }
}

fn vector_field<'a>(
    record: &mut VectorRecord<'a>,
    tag: &Tag,
    mut field: Subfields<'a>,
) -> Option<()> {
    match tag {
        b"ATTV" => field.attributes(false, &mut record.attributes)?,
        b"VRPC" => record.node_control = Some(field.control()?),
        b"VRPT" => record.nodes.append(field.0)?,
        b"SGCC" => record.coordinate_control = Some(field.control()?),
        b"SG2D" => record.positions.append(field.0)?,
        b"SG3D" => record.soundings.append(field.0)?,
        _ => return None,
    }
    Some(())
}

fn feature_field<'a>(
    record: &mut FeatureRecord<'a>,
    tag: &Tag,
    mut field: Subfields<'a>,
) -> Option<()> {
    match tag {
        b"FOID" => record.foid = Some(field.foid()?),
        b"ATTF" => field.attributes(false, &mut record.attributes)?,
        b"FFPC" => record.relation_control = Some(field.control()?),
        b"FFPT" => {
            while !field.0.is_empty() {
                let (target, role) = (field.foid()?, field.u8()?);
                record.relations.push(FeaturePointer {
                    target,
                    role,
                    comment: field.text().into(),
                });
            }
        }
        b"FSPC" => record.spatial_control = Some(field.control()?),
        b"FSPT" => record.spatials.append(field.0)?,
        _ => return None,
    }
    Some(())
}

fn identity(mut field: Subfields) -> Option<Identity> {
    field.name()?;
    let (purpose, usage, file_name) = (field.u8()?, field.u8()?, field.text().into());
    let edition = field.text().trim().parse().ok()?;
    // A MIO may leave its update number empty.
    let update = match field.text().trim() {
        "" => 0,
        number => number.parse().ok()?,
    };
    let (updated, issued, _standard) = (field.date()?, field.date()?, field.fixed::<4>()?);
    let product = field.u8()?;
    let (product_description, product_edition) = (field.text().into(), field.text().into());
    let _profile = field.u8()?;
    Some(Identity {
        is_update: purpose == 2,
        usage,
        file_name,
        revision: Revision { edition, update },
        updated,
        issued,
        product,
        product_description,
        product_edition,
        agency: field.u16()?,
        comment: field.text().into(),
    })
}

fn parameters(mut field: Subfields) -> Option<Parameters> {
    field.name()?;
    Some(Parameters {
        horizontal_datum: field.u8()?,
        vertical_datum: field.u8()?,
        sounding_datum: field.u8()?,
        scale: field.u32()?,
        depth_unit: field.u8()?,
        height_unit: field.u8()?,
        accuracy_unit: field.u8()?,
        coordinate_unit: field.u8()?,
        units_per_degree: field.u32()?,
        units_per_metre: field.u32()?,
        comment: field.text().into(),
    })
}
