//! Reading the records of a file.

use super::fields::{Datum, Field, Layouts, STANDARD, usual_tag};
use super::head::{Head, Table};
use super::{
    Association, Attribute, Control, Dataset, Identity, Instruction, KINDS, Key, Kind, Part,
    Record, Segment,
};
use crate::iso8211::{self, Records, Tag};
use crate::{Fault, limits};

/// INTP: straight in the chart's plane, and along a rhumb line.
const STRAIGHT: [u8; 2] = [1, 4];
const LEAST_VERTEX_BYTES: usize = 8;
/// ORNT and USAG.
const REVERSE: u8 = 2;
const INTERIOR: u8 = 2;

impl<'a> Dataset<'a> {
    /// Reads a whole file.
    pub fn read(file: &'a [u8]) -> Result<Self, Fault> {
        let (mut reader, identity, records) = Reader::open(file)?;
        // A record takes about that many bytes of a file.
        let mut all = Vec::with_capacity(file.len() / 100);
        for record in records {
            all.extend(reader.record(&record?)?);
        }
        // Some producers declare fewer than they have. For an update that changes one record several
        // times, they do not agree on how to count.
        let repeats = || {
            identity.is_update
                && all.array_windows().any(|[one, next]: &[Record; 2]| one.key == next.key)
        };
        let (found, declared) = (all.len() as u64, reader.head.declared);
        if found < declared && !repeats() {
            return Err(Fault::new(format!(
                "the file is truncated: it ends at byte {} after {found} of its {declared} records",
                file.len()
            )));
        }
        if found > declared && !identity.is_update {
            check_whole(&all, file.len())?;
        }
        Ok(Self { identity, sounding_datum: reader.head.sounding_datum, records: all })
    }

    /// Reads which file this is. Its first two records are enough.
    pub fn identity(file: &[u8]) -> Result<Identity, Fault> {
        Ok(Reader::open(file)?.1)
    }
}

/// For a base whose counts are false. Features come last, so a cut leaves shapes that none uses.
fn check_whole(records: &[Record], length: usize) -> Result<(), Fault> {
    let features = records.iter().filter(|it| it.key.kind == Kind::Feature).count();
    let unused = super::unused_shapes(records.iter()).count();
    // Sound cells have a few.
    match features == 0 || unused > 8 + features / 50 {
        true => Err(Fault::new(format!(
            "the file seems truncated at byte {length}: its counts of records are false, and its {features} features leave {unused} shapes unused"
        ))),
        false => Ok(()),
    }
}

struct Reader<'a> {
    layouts: Layouts,
    head: Head<'a>,
}

impl<'a> Reader<'a> {
    fn open(file: &'a [u8]) -> Result<(Self, Identity, Records<'a>), Fault> {
        let (description, mut records) = Records::open(file)?;
        let mut reader = Self { layouts: Layouts::read(&description)?, head: Head::default() };
        if let Some(first) = records.next() {
            reader.record(&first?)?;
        }
        let identity = reader.head.identity.take();
        Ok((
            reader,
            identity.ok_or_else(|| Fault::new("its first record has no DSID field"))?,
            records,
        ))
    }

    /// `None` for one that is about the file.
    fn record(&mut self, source: &iso8211::Record<'a>) -> Result<Option<Record<'a>>, Fault> {
        let (mut record, mut is_about_the_file) = (None::<Record>, false);
        for (place, field) in source.fields().enumerate() {
            let (tag, content) = field.map(|(tag, content)| (usual_tag(tag), content))?;
            is_about_the_file |= place == 0 && matches!(tag, b"DSID" | b"CSID");
            let open = || self.layouts.open(tag, content);
            let is_known = || STANDARD.iter().any(|it| it.0 == tag);
            let read = match &mut record {
                Some(record) if is_known() => {
                    open().and_then(|it| self.head.add_to(record, tag, it))
                }
                // Arcs, splines and floating coordinates. Without them a shape would be wrong.
                Some(record) if !matches!(record.key.kind, Kind::Feature | Kind::Information) => {
                    Err(Fault::new("senc reads only whole coordinates and straight segments"))
                }
                Some(_) => Ok(()),
                None if !is_about_the_file => {
                    open().and_then(|it| self.head.start(tag, it)).map(|it| record = Some(it))
                }
                None if is_known() => open().and_then(|it| self.head.add(tag, it)),
                None => Ok(()),
            };
            read.map_err(|cause| {
                let of = record.as_ref().map(|it| format!(" of {}", it.key)).unwrap_or_default();
                source.fault(format_args!("field {}{of}: {cause}", tag.escape_ascii()))
            })?;
        }
        Ok(record)
    }
}

impl<'a> Head<'a> {
    fn start(&self, tag: &Tag, mut field: Field<'_, 'a>) -> Result<Record<'a>, Fault> {
        let kind = KINDS
            .iter()
            .find(|it| it.2 == *tag)
            .ok_or_else(|| Fault::new("it starts no record"))?
            .0;
        let (label, table) = match kind {
            Kind::Feature => (b"NFTC", Some(Table::FeatureTypes)),
            Kind::Information => (b"NITC", Some(Table::InformationTypes)),
            _ => (b"RCNM", None),
        };
        let [id, version, what, code] = field.once([b"RCID", b"RVER", b"RUIN", label])?;
        let instruction = instruction(what)?;
        // An update need not list the type of what it only changes or deletes.
        let name = table
            .map(|it| self.name(it, code))
            .filter(|it| it.is_ok() || instruction == Instruction::Insert);
        let (key, kind) = (Key { kind, id: id.whole()? }, name.transpose()?.unwrap_or_default());
        Ok(Record { key, version: version.whole()?, instruction, kind, ..Record::default() })
    }

    fn add_to(
        &self,
        record: &mut Record<'a>,
        tag: &Tag,
        mut field: Field<'_, 'a>,
    ) -> Result<(), Fault> {
        let (information, feature) = (Table::InformationAssociations, Table::FeatureAssociations);
        match tag {
            b"FOID" => {
                let [agency, number, subdivision] = field.once([b"AGEN", b"FIDN", b"FIDS"])?;
                let (agency, number, subdivision) =
                    (agency.whole()?, number.whole()?, subdivision.whole()?);
                record.foid = Some(senc_model::Foid { agency, number, subdivision });
            }
            b"ATTR" => record.attributes.extend(self.attributes(field)?),
            b"INAS" => record.associations.push(self.association(
                field,
                information,
                [b"NIAC", b"IUIN"],
            )?),
            b"FASC" => {
                record.associations.push(self.association(field, feature, [b"NFAC", b"FAUI"])?)
            }
            b"SECC" => record.control = Some(control(field, [b"SEUI", b"SEIX", b"NSEG"])?),
            b"CCOC" => record.control = Some(control(field, [b"CCUI", b"CCIX", b"NCCO"])?),
            b"COCC" => segment(record).control = Some(control(field, [b"COUI", b"COIX", b"NCOR"])?),
            b"SEGH" => match field.once([b"INTP"])?[0].whole()? {
                way if STRAIGHT.contains(&way) => record.segments.push(Segment::default()),
                way => {
                    return Err(Fault::new(format!(
                        "senc reads only straight segments, not INTP {way}"
                    )));
                }
            },
            b"C2IT" | b"C2IL" => {
                let vertices = &mut segment(record).vertices;
                vertices.reserve(field.bytes_left() / LEAST_VERTEX_BYTES);
                field.each([b"YCOO", b"XCOO"], |at| {
                    self.position(at).map(|it| vertices.push((it, None)))
                })?;
            }
            b"C3IT" | b"C3IL" => {
                let vertices = &mut segment(record).vertices;
                vertices.reserve(field.bytes_left() / LEAST_VERTEX_BYTES);
                field.each([b"YCOO", b"XCOO", b"ZCOO"], |[y, x, z]| {
                    vertices.push((self.position([y, x])?, Some(self.coordinate(2, z)?)));
                    Ok(())
                })?;
            }
            b"PTAS" | b"CUCO" | b"RIAS" | b"SPAS" => add_parts(&mut record.parts, tag, field)?,
            b"MASK" => add_parts(&mut record.masks, tag, field)?,
            _ => return Err(Fault::new("it does not belong in this record")),
        }
        Ok(())
    }

    fn association(
        &self,
        mut field: Field<'_, 'a>,
        table: Table,
        [code, what]: [&Tag; 2],
    ) -> Result<Association<'a>, Fault> {
        let [kind, id, code, role, what] = field.once([b"RRNM", b"RRID", code, b"NARC", what])?;
        Ok(Association {
            target: key(kind, id)?,
            // A pointer is of use without its names and its instruction, which some producers leave at 0.
            name: self.name(table, code).unwrap_or_default(),
            role: self.name(Table::Roles, role).unwrap_or_default(),
            instruction: if what.whole::<u8>()? == 0 {
                Instruction::Insert
            } else {
                instruction(what)?
            },
            attributes: self.attributes(field)?,
        })
    }

    /// Each row names the row of its parent.
    fn attributes(&self, mut field: Field<'_, 'a>) -> Result<Vec<Attribute<'a>>, Fault> {
        // With the parent's place from 1, and the depth.
        let mut rows: Vec<(Attribute, usize, usize)> = Vec::new();
        field.each(
            [b"NATC", b"ATIX", b"PAIX", b"ATIN", b"ATVL"],
            |[code, index, parent, what, value]| {
                let (name, parent) =
                    (self.name(Table::Attributes, code)?, parent.whole::<usize>()?);
                let depth = parent.checked_sub(1).map_or(Some(1), |it| Some(rows.get(it)?.2 + 1));
                let depth =
                    depth.ok_or_else(|| Fault::new(format!("{name} comes before its parent")))?;
                if depth > limits::ATTRIBUTE_DEPTH {
                    let limit = limits::ATTRIBUTE_DEPTH;
                    return Err(Fault::new(format!(
                        "{name} is over the limit of {limit} attributes within one another"
                    )));
                }
                let (index, instruction, value) =
                    (index.whole()?, instruction(what)?, value.text());
                rows.push((
                    Attribute { name, index, instruction, value, children: Vec::new() },
                    parent,
                    depth,
                ));
                Ok(())
            },
        )?;
        let mut roots = Vec::new();
        while let Some((mut attribute, parent, _)) = rows.pop() {
            attribute.children.reverse();
            parent.checked_sub(1).map_or(&mut roots, |it| &mut rows[it].0.children).push(attribute);
        }
        roots.reverse();
        Ok(roots)
    }
}

fn add_parts(parts: &mut Vec<Part>, tag: &Tag, mut field: Field) -> Result<(), Fault> {
    let mut add = |kind, id, part| key(kind, id).map(|target| parts.push(Part { target, ..part }));
    let facing = |way: Datum| {
        Ok::<_, Fault>(Part { is_reversed: way.whole::<u8>()? == REVERSE, ..Part::default() })
    };
    match tag {
        b"PTAS" => field.each([b"RRNM", b"RRID"], |[kind, id]| add(kind, id, Part::default())),
        b"CUCO" => {
            field.each([b"RRNM", b"RRID", b"ORNT"], |[kind, id, way]| add(kind, id, facing(way)?))
        }
        b"MASK" => field.each([b"RRNM", b"RRID", b"MUIN"], |[kind, id, what]| {
            add(kind, id, Part { instruction: instruction(what)?, ..Part::default() })
        }),
        b"RIAS" => field.each(
            [b"RRNM", b"RRID", b"ORNT", b"USAG", b"RAUI"],
            |[kind, id, way, side, what]| {
                let is_hole = side.whole::<u8>()? == INTERIOR;
                add(kind, id, Part { is_hole, instruction: instruction(what)?, ..facing(way)? })
            },
        ),
        _ => field.each(
            [b"RRNM", b"RRID", b"ORNT", b"SMIN", b"SMAX", b"SAUI"],
            |[kind, id, way, least, most, what]| {
                let scales = [least.whole()?, most.whole()?];
                add(kind, id, Part { scales, instruction: instruction(what)?, ..facing(way)? })
            },
        ),
    }
}

/// The one that coordinates now go to.
fn segment<'r>(record: &'r mut Record) -> &'r mut Segment {
    if record.segments.is_empty() {
        record.segments = vec![Segment::default()];
    }
    let last = record.segments.len() - 1;
    &mut record.segments[last]
}

fn key(kind: Datum, id: Datum) -> Result<Key, Fault> {
    let code = kind.whole::<u8>()?;
    let kind = KINDS.iter().find(|it| it.1 == code);
    let kind = kind
        .ok_or_else(|| Fault::new(format!("it points to a record of the unknown kind {code}")))?
        .0;
    Ok(Key { kind, id: id.whole()? })
}

fn instruction(datum: Datum) -> Result<Instruction, Fault> {
    match datum.whole::<u8>()? {
        1 => Ok(Instruction::Insert),
        2 => Ok(Instruction::Delete),
        3 => Ok(Instruction::Modify),
        other => Err(Fault::new(format!("{other} is no update instruction"))),
    }
}

fn control(mut field: Field, labels: [&Tag; 3]) -> Result<Control, Fault> {
    let [what, index, count] = field.once(labels)?;
    Ok(Control { instruction: instruction(what)?, index: index.whole()?, count: count.whole()? })
}
