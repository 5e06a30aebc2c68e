//! S-100 Part 10a record by record, whatever the product. What [`Dataset::read`] gives,
//! [`Dataset::write`] takes.
//!
//! Each file numbers its types and attributes in its own way, so records hold their names, which
//! they borrow from the file.
#![expect(clippy::exhaustive_structs, clippy::exhaustive_enums, reason = "the writer fills in all")]

mod fields;
mod head;
mod read;
mod update;
mod write;

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;

pub(crate) use head::is_s100;
use senc_model::{Foid, Position};

pub use crate::s57::records::{Control, Identity, Instruction};

/// Whatever a file's own factors are, positions and depths are held in these.
pub const UNITS_PER_DEGREE: u32 = 10_000_000;
/// See [`UNITS_PER_DEGREE`].
pub const UNITS_PER_METRE: u32 = 100;

/// A text or a name.
pub type Text<'a> = Cow<'a, str>;

/// One file: a base cell or an update.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Dataset<'a> {
    /// DSID. Its `product_description` is the product's identifier.
    pub identity: Identity,
    /// The datum of depths (VDAT), as a value of `verticalDatum`.
    pub sounding_datum: Option<u8>,
    /// In the order of the file.
    pub records: Vec<Record<'a>>,
}

/// A cell's records with its updates applied.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct State<'a> {
    /// That of its base, at the revision and the date of its last update.
    pub identity: Identity,
    /// As [`Dataset::sounding_datum`].
    pub sounding_datum: Option<u8>,
    /// Each is whole: its instructions are all to insert.
    pub records: BTreeMap<Key, Record<'a>>,
}

/// What a record is (RCNM), in the order of a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[expect(missing_docs, reason = "the names say all")]
pub enum Kind {
    Information,
    Point,
    Multipoint,
    Curve,
    CompositeCurve,
    Surface,
    #[default]
    Feature,
}

/// Each kind with its RCNM, the tag of its first field, and its name.
const KINDS: [(Kind, u8, [u8; 4], &str); 7] = [
    (Kind::Information, 150, *b"IRID", "information record"),
    (Kind::Point, 110, *b"PRID", "point"),
    (Kind::Multipoint, 115, *b"MRID", "multipoint"),
    (Kind::Curve, 120, *b"CRID", "curve"),
    (Kind::CompositeCurve, 125, *b"CCID", "composite curve"),
    (Kind::Surface, 130, *b"SRID", "surface"),
    (Kind::Feature, 100, *b"FRID", "feature"),
];

/// What identifies a record in its cell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key {
    /// RCNM.
    pub kind: Kind,
    /// RCID.
    pub id: u32,
}

impl fmt::Display for Key {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} {}", KINDS[self.kind as usize].3, self.id)
    }
}

/// A record of any kind. It leaves empty what its kind does not have.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Record<'a> {
    /// RCNM and RCID.
    pub key: Key,
    /// RVER.
    pub version: u16,
    /// RUIN.
    pub instruction: Instruction,
    /// The name of a feature's or an information record's type.
    pub kind: Text<'a>,
    /// FOID.
    pub foid: Option<Foid>,
    /// ATTR.
    pub attributes: Vec<Attribute<'a>>,
    /// INAS and FASC.
    pub associations: Vec<Association<'a>>,
    /// A curve's ends (PTAS), a composite curve's parts (CUCO), a surface's rings (RIAS), or a
    /// feature's geometry (SPAS).
    pub parts: Vec<Part>,
    /// CCOC for a composite curve's parts, or SECC for a curve's segments.
    pub control: Option<Control>,
    /// A curve's segments. A point or a multipoint has one.
    pub segments: Vec<Segment>,
    /// The curves that a feature does not stroke (MASK).
    pub masks: Vec<Part>,
}

/// The points, curves and surfaces that no other record is made of.
pub(crate) fn unused_shapes<'r>(
    records: impl Iterator<Item = &'r Record<'r>> + Clone,
) -> impl Iterator<Item = Key> {
    let used = rustc_hash::FxHashSet::from_iter(
        records.clone().flat_map(|it| &it.parts).map(|it| it.target),
    );
    records.map(|it| it.key).filter(move |it| {
        !matches!(it.kind, Kind::Feature | Kind::Information) && !used.contains(it)
    })
}

/// An attribute with those within it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Attribute<'a> {
    /// Such as `colour`.
    pub name: Text<'a>,
    /// Its place among its siblings of that name, from 1 (ATIX).
    pub index: u16,
    /// ATIN.
    pub instruction: Instruction,
    /// Empty if it is unknown, or complex.
    pub value: Text<'a>,
    /// Those of a complex attribute.
    pub children: Vec<Self>,
}

/// A pointer to an information record or to a feature.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Association<'a> {
    /// RRNM and RRID.
    pub target: Key,
    /// Such as `StructureEquipment`.
    pub name: Text<'a>,
    /// What the target is to the record that points.
    pub role: Text<'a>,
    /// IUIN or FAUI.
    pub instruction: Instruction,
    /// Its own.
    pub attributes: Vec<Attribute<'a>>,
}

/// A pointer to a spatial record.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Part {
    /// RRNM and RRID.
    pub target: Key,
    /// ORNT 2.
    pub is_reversed: bool,
    /// USAG 2.
    pub is_hole: bool,
    /// SMIN and SMAX.
    pub scales: [u32; 2],
    /// RAUI, SAUI or MUIN.
    pub instruction: Instruction,
}

/// A run of coordinates.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Segment {
    /// COCC.
    pub control: Option<Control>,
    /// Each with its depth, if it has three dimensions.
    pub vertices: Vec<(Position, Option<i32>)>,
}
