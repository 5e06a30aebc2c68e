//! Encoding records as a cell or an update file.

use senc_model::Foid;

use super::read::{CHAIN_NODE, WIDE};
use super::{
    AttributeTexts, Control, Dataset, FeatureRecord, Item, Name, Parameters, VectorRecord, schema,
};
use crate::iso8211::{FIELD_END, Tag, UNIT_END, Writer};

const IDENTITY_RECORD: Name = Name { kind: 10, id: 1 };
const PARAMETER_RECORD: Name = Name { kind: 20, id: 1 };

impl Dataset<'_> {
    /// The file. National text becomes UCS-2 if Latin-1 cannot hold it, and other text UTF-8.
    pub fn write(&self) -> Vec<u8> {
        let mut national = self.features.iter().flat_map(|feature| &feature.national);
        let wide = national.any(|(_, text)| latin1(text).is_none());
        let mut out = Output { writer: Writer::default(), records: 0, wide };
        schema::describe(&mut out.writer, wide);
        out.identity(self);
        self.parameters.iter().for_each(|parameters| out.parameters(parameters));
        self.vectors.iter().for_each(|vector| out.vector(vector));
        self.features.iter().for_each(|feature| out.feature(feature));
        out.writer.finish()
    }

    /// The eight counts of DSSI.
    fn counts(&self) -> [u32; 8] {
        let mut counts = [0; 8];
        for feature in &self.features {
            counts[match feature.class.0 {
                300..400 => 0,
                500..600 => 1,
                400..500 => 3,
                _ => 2,
            }] += 1;
        }
        for vector in &self.vectors {
            counts[match vector.name.kind {
                Name::ISOLATED_NODE => 4,
                Name::CONNECTED_NODE => 5,
                Name::EDGE => 6,
                _ => 7,
            }] += 1;
        }
        counts
    }
}

struct Output {
    writer: Writer,
    records: u16,
    wide: bool,
}

impl Output {
    /// Opens a record with its number and its identifying field.
    fn begin(&mut self, tag: &Tag, name: Name, rest: &[&[u8]]) {
        self.records = self.records.wrapping_add(1);
        self.writer.field(b"0001", &[&self.records.to_le_bytes()]);
        let mut encoded = Vec::new();
        name.encode(&mut encoded);
        self.writer.field(tag, &[&encoded, &rest.concat()]);
    }

    fn identity(&mut self, dataset: &Dataset) {
        let identity = &dataset.identity;
        let purpose = 1 + u8::from(identity.is_update);
        let date = |date: &str| -> Vec<u8> { date.bytes().chain([b' '; 8]).take(8).collect() };
        let rest: [&[u8]; _] = [
            &[purpose, identity.usage],
            &text(&identity.file_name),
            &text(&identity.revision.edition.to_string()),
            &text(&identity.revision.update.to_string()),
            &date(&identity.updated),
            &date(&identity.issued),
            b"03.1",
            &[identity.product],
            &text(&identity.product_description),
            &text(&identity.product_edition),
            &[purpose],
            &identity.agency.to_le_bytes(),
            &text(&identity.comment),
        ];
        self.begin(b"DSID", IDENTITY_RECORD, &rest);
        let levels = [CHAIN_NODE, 1, if self.wide { WIDE } else { 1 }];
        let counts = dataset.counts().map(u32::to_le_bytes);
        self.writer.field(b"DSSI", &[&levels, counts.as_flattened()]);
        self.writer.end_record();
    }

    fn parameters(&mut self, parameters: &Parameters) {
        let rest: [&[u8]; _] = [
            &[parameters.horizontal_datum, parameters.vertical_datum, parameters.sounding_datum],
            &parameters.scale.to_le_bytes(),
            &[parameters.depth_unit, parameters.height_unit, parameters.accuracy_unit],
            &[parameters.coordinate_unit],
            &parameters.units_per_degree.to_le_bytes(),
            &parameters.units_per_metre.to_le_bytes(),
            &text(&parameters.comment),
        ];
        self.begin(b"DSPM", PARAMETER_RECORD, &rest);
        self.writer.end_record();
    }

    fn vector(&mut self, record: &VectorRecord) {
        let version = record.version.to_le_bytes();
        self.begin(b"VRID", record.name, &[&version, &[record.instruction as u8]]);
        self.attributes(b"ATTV", &record.attributes);
        self.list(b"VRPC", record.node_control, b"VRPT", record.nodes.bytes());
        self.list(b"SGCC", record.coordinate_control, b"SG2D", record.positions.bytes());
        self.writer.field(b"SG3D", &[record.soundings.bytes()]);
        self.writer.end_record();
    }

    fn feature(&mut self, record: &FeatureRecord) {
        let rest: [&[u8]; _] = [
            &[record.primitive, record.group],
            &record.class.0.to_le_bytes(),
            &record.version.to_le_bytes(),
            &[record.instruction as u8],
        ];
        self.begin(b"FRID", Name { kind: Name::FEATURE, id: record.id }, &rest);
        self.writer.field(b"FOID", &[&record.foid.map(foid).unwrap_or_default()]);
        self.attributes(b"ATTF", &record.attributes);
        if self.wide && !record.national.is_empty() {
            self.wide_attributes(&record.national);
        } else {
            self.attributes(b"NATF", &record.national);
        }
        let relations: Vec<u8> = (record.relations.iter())
            .flat_map(|pointer| [foid(pointer.target), vec![pointer.role], text(&pointer.comment)])
            .flatten()
            .collect();
        self.list(b"FFPC", record.relation_control, b"FFPT", &relations);
        self.list(b"FSPC", record.spatial_control, b"FSPT", record.spatials.bytes());
        self.writer.end_record();
    }

    fn list(&mut self, control_tag: &Tag, control: Option<Control>, tag: &Tag, items: &[u8]) {
        if let Some(Control { instruction, index, count }) = control {
            let (index, count) = (index.to_le_bytes(), count.to_le_bytes());
            self.writer.field(control_tag, &[&[instruction as u8], &index, &count]);
        }
        self.writer.field(tag, &[items]);
    }

    fn attributes(&mut self, tag: &Tag, attributes: &AttributeTexts) {
        let mut content = Vec::new();
        for (attribute, value) in attributes {
            content.extend(attribute.0.to_le_bytes());
            content.extend(text(value));
        }
        self.writer.field(tag, &[&content]);
    }

    fn wide_attributes(&mut self, attributes: &AttributeTexts) {
        let units = attributes.iter().flat_map(|(attribute, value)| {
            [attribute.0].into_iter().chain(value.encode_utf16()).chain([UNIT_END.into()])
        });
        let content: Vec<u8> = units.chain([FIELD_END.into()]).flat_map(u16::to_le_bytes).collect();
        self.writer.terminated_field(b"NATF", &[&content]);
    }
}

fn foid(foid: Foid) -> Vec<u8> {
    let Foid { agency, number, subdivision } = foid;
    [&agency.to_le_bytes()[..], &number.to_le_bytes(), &subdivision.to_le_bytes()].concat()
}

/// The text in Latin-1, unless that cannot hold it or would be read back as UTF-8.
fn latin1(text: &str) -> Option<Vec<u8>> {
    let bytes: Vec<u8> =
        text.chars().map(|letter| letter.try_into().ok()).collect::<Option<_>>()?;
    (text.is_ascii() || str::from_utf8(&bytes).is_err()).then_some(bytes)
}

fn text(text: &str) -> Vec<u8> {
    let mut bytes = latin1(text).unwrap_or_else(|| text.into());
    bytes.push(UNIT_END);
    bytes
}
