//! Writing a file, with the standard's field descriptions.

use super::fields::STANDARD;
use super::head::{TABLES, Table};
use super::{
    Attribute, Control, Dataset, KINDS, Key, Kind, Record, Segment, UNITS_PER_DEGREE,
    UNITS_PER_METRE,
};
use crate::iso8211::{FIELD_END, Tag, UNIT_END, Writer};

/// The bytes of a field.
#[derive(Default)]
struct Bytes(Vec<u8>);

impl Bytes {
    fn raw(&mut self, bytes: impl AsRef<[u8]>) -> &mut Self {
        self.0.extend(bytes.as_ref());
        self
    }

    fn text(&mut self, text: &str) -> &mut Self {
        self.raw(text).raw([UNIT_END])
    }

    fn key(&mut self, key: Key) -> &mut Self {
        self.raw([KINDS[key.kind as usize].1]).raw(key.id.to_le_bytes())
    }
}

/// The names of each code table, in the order of their numbers.
#[derive(Default)]
struct Codes([Vec<String>; 6]);

impl Codes {
    fn of(&mut self, table: Table, name: &str) -> [u8; 2] {
        let names = &mut self.0[table as usize];
        let place = names.iter().position(|it| it == name).unwrap_or_else(|| {
            names.push(name.to_owned());
            names.len() - 1
        });
        (place as u16 + 1).to_le_bytes()
    }
}

type Fields = Vec<(Tag, Bytes)>;

fn add<'f>(fields: &'f mut Fields, tag: &Tag) -> &'f mut Bytes {
    &mut fields.push_mut((*tag, Bytes::default())).1
}

impl Dataset<'_> {
    /// The bytes of its file.
    pub fn write(&self) -> Vec<u8> {
        let (mut file, mut codes) = (Writer::default(), Codes::default());
        file.terminated_field(b"0000", &[b"0000;&   ", &[UNIT_END, FIELD_END]]);
        for (tag, labels, formats) in STANDARD {
            file.field(
                tag,
                &[
                    b"3600;&%/G",
                    tag,
                    &[UNIT_END],
                    labels.as_bytes(),
                    &[UNIT_END],
                    formats.as_bytes(),
                ],
            );
        }
        file.end_record();
        let records = Vec::from_iter(self.records.iter().map(|it| it.fields(&mut codes)));
        let systems = (!self.identity.is_update).then(|| self.systems());
        for fields in [self.general(&codes)].into_iter().chain(systems).chain(records) {
            fields.iter().for_each(|(tag, bytes)| file.field(tag, &[&bytes.0]));
            file.end_record();
        }
        file.finish()
    }

    fn general(&self, codes: &Codes) -> Fields {
        let (mut fields, it) = (Fields::new(), &self.identity);
        let edition = match it.revision.edition {
            0 => "0".into(),
            edition => format!("{edition}.{}", it.revision.update),
        };
        let (profile, identity) = (if it.is_update { "2" } else { "1" }, add(&mut fields, b"DSID"));
        identity
            .raw([10, 1, 0, 0, 0])
            .text("S-100 Part 10a")
            .text("5.2")
            .text(&it.product_description);
        identity.text(&it.product_edition).text(profile).text(&it.file_name).text(&it.comment);
        identity.raw(format!("{:8.8}", it.issued)).text("EN").text("").text(&edition).raw([14, 18]);
        let structure = add(&mut fields, b"DSSI").raw([0; 24]);
        let counts =
            KINDS.map(|kind| self.records.iter().filter(|it| it.key.kind == kind.0).count() as u32);
        for number in
            [UNITS_PER_DEGREE, UNITS_PER_DEGREE, UNITS_PER_METRE].into_iter().chain(counts)
        {
            structure.raw(number.to_le_bytes());
        }
        for (([tag, ..], _), names) in TABLES.iter().zip(&codes.0) {
            let table = add(&mut fields, tag);
            for (number, name) in (1u16..).zip(names) {
                table.text(name).raw(number.to_le_bytes());
            }
        }
        fields
    }

    fn systems(&self) -> Fields {
        let mut fields = Fields::new();
        add(&mut fields, b"CSID").raw([
            15,
            1,
            0,
            0,
            0,
            1 + u8::from(self.sounding_datum.is_some()),
        ]);
        add(&mut fields, b"CRSH").raw([1, 1, 1]).text("WGS 84").text("4326").raw([2]).text("");
        if let Some(datum) = self.sounding_datum {
            add(&mut fields, b"CRSH").raw([2, 5, 3]).text("Depth").text("").raw([255]).text("");
            add(&mut fields, b"CSAX").raw([12, 4]);
            add(&mut fields, b"VDAT").text("").text(&datum.to_string()).raw([2]).text("");
        }
        fields
    }
}

impl Record<'_> {
    fn fields(&self, codes: &mut Codes) -> Fields {
        let (mut fields, kind) = (Fields::new(), self.key.kind);
        let start = add(&mut fields, &KINDS[kind as usize].2).key(self.key);
        match kind {
            Kind::Feature => start.raw(codes.of(Table::FeatureTypes, &self.kind)),
            Kind::Information => start.raw(codes.of(Table::InformationTypes, &self.kind)),
            _ => start,
        }
        .raw(self.version.to_le_bytes())
        .raw([self.instruction as u8]);
        if let Some(it) = self.foid {
            let foid = add(&mut fields, b"FOID").raw(it.agency.to_le_bytes());
            foid.raw(it.number.to_le_bytes()).raw(it.subdivision.to_le_bytes());
        }
        rows(add(&mut fields, b"ATTR"), &self.attributes, (0, &mut 0), codes);
        for it in &self.associations {
            let (tag, table) = match it.target.kind {
                Kind::Feature => (b"FASC", Table::FeatureAssociations),
                _ => (b"INAS", Table::InformationAssociations),
            };
            let field = add(&mut fields, tag).key(it.target).raw(codes.of(table, &it.name));
            field.raw(codes.of(Table::Roles, &it.role)).raw([it.instruction as u8]);
            rows(field, &it.attributes, (0, &mut 0), codes);
        }
        add_control(&mut fields, if kind == Kind::Curve { b"SECC" } else { b"CCOC" }, self.control);
        for (place, it) in self.parts.iter().enumerate() {
            let (way, what) = (1 + u8::from(it.is_reversed), it.instruction as u8);
            let [least, most] = it.scales.map(u32::to_le_bytes);
            let end = if self.parts.len() == 1 { 3 } else { 1 + u8::from(place > 0) };
            match kind {
                Kind::Curve => add(&mut fields, b"PTAS").key(it.target).raw([end]),
                Kind::CompositeCurve => add(&mut fields, b"CUCO").key(it.target).raw([way]),
                Kind::Surface => add(&mut fields, b"RIAS").key(it.target).raw([
                    way,
                    1 + u8::from(it.is_hole),
                    what,
                ]),
                _ => add(&mut fields, b"SPAS")
                    .key(it.target)
                    .raw([way])
                    .raw(least)
                    .raw(most)
                    .raw([what]),
            };
        }
        self.segments.iter().for_each(|it| add_segment(&mut fields, kind, it));
        for it in &self.masks {
            add(&mut fields, b"MASK").key(it.target).raw([2, it.instruction as u8]);
        }
        fields
    }
}

/// `count` is of the rows that are written so far.
fn rows(
    field: &mut Bytes,
    attributes: &[Attribute],
    (parent, count): (u16, &mut u16),
    codes: &mut Codes,
) {
    for it in attributes {
        *count += 1;
        field
            .raw(codes.of(Table::Attributes, &it.name))
            .raw(it.index.to_le_bytes())
            .raw(parent.to_le_bytes());
        field.raw([it.instruction as u8]).text(&it.value);
        rows(field, &it.children, (*count, count), codes);
    }
}

fn add_control(fields: &mut Fields, tag: &Tag, control: Option<Control>) {
    if let Some(it) = control {
        add(fields, tag)
            .raw([it.instruction as u8])
            .raw(it.index.to_le_bytes())
            .raw(it.count.to_le_bytes());
    }
}

fn add_segment(fields: &mut Fields, kind: Kind, segment: &Segment) {
    if kind == Kind::Curve {
        add(fields, b"SEGH").raw([4]);
    }
    add_control(fields, b"COCC", segment.control);
    let field = match (kind, segment.vertices.iter().any(|it| it.1.is_some())) {
        (Kind::Point, false) => add(fields, b"C2IT"),
        (Kind::Point, true) => add(fields, b"C3IT").raw([2]),
        (_, false) => add(fields, b"C2IL"),
        (_, true) => add(fields, b"C3IL").raw([2]),
    };
    for (at, depth) in &segment.vertices {
        for number in [at.y, at.x].into_iter().chain(*depth) {
            field.raw(number.to_le_bytes());
        }
    }
}
