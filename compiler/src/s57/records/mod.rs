//! S-57 record by record. What [`Dataset::read`] gives, [`Dataset::write`] takes.
//!
//! Records borrow their coordinates, pointers and text from the file. Fields are named in words,
//! with the standard's label in the comment.
#![expect(clippy::exhaustive_structs, clippy::exhaustive_enums, reason = "the writer fills in all")]

mod catalog;
mod diff;
mod packed;
mod read;
mod schema;
mod subfields;
mod update;
mod write;

use std::borrow::Cow;
use std::fmt;

pub(crate) use catalog::read_catalog;
pub use catalog::write_catalog;
pub use packed::{DepthPoint, Item, NodePointer, Packed, SpatialPointer};
use senc_model::{Attribute, Class, Foid, Position, Role};
use senc_store::Revision;

use crate::fault::Fault;

/// The value with which an update removes an attribute.
pub const REMOVE_ATTRIBUTE: &str = "\x7f";
/// The roles in the order of their RIND values, from 1.
pub const ROLES: [Role; 3] = [Role::Master, Role::Slave, Role::Peer];
/// A one-byte subfield that says nothing.
pub const NULL: u8 = 255;

/// A base cell or an update file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Dataset<'a> {
    /// DSID.
    pub identity: Identity,
    /// DSPM, which updates lack.
    pub parameters: Option<Parameters>,
    /// Nodes and edges.
    pub vectors: Vec<VectorRecord<'a>>,
    /// Features.
    pub features: Vec<FeatureRecord<'a>>,
}

impl Dataset<'_> {
    /// Whether it has no vector and no feature records, as a notice or a cancellation has not.
    pub fn is_empty(&self) -> bool {
        self.vectors.is_empty() && self.features.is_empty()
    }
}

/// Which file this is (DSID).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Identity {
    /// It revises a base (EXPP 2).
    pub is_update: bool,
    /// INTU.
    pub usage: u8,
    /// DSNM, with the extension.
    pub file_name: String,
    /// EDTN and UPDN.
    pub revision: Revision,
    /// UADT, as `YYYYMMDD` or empty.
    pub updated: String,
    /// ISDT, as `YYYYMMDD`.
    pub issued: String,
    /// PRSP.
    pub product: u8,
    /// PSDN, or the identifier of an S-100 product.
    pub product_description: String,
    /// PRED.
    pub product_edition: String,
    /// AGEN.
    pub agency: u16,
    /// COMT.
    pub comment: String,
}

/// The values of PRSP and INTU that tell the products apart.
#[expect(missing_docs, reason = "the names say all")]
pub mod product {
    pub const ENC: u8 = 1;
    pub const INLAND: u8 = 10;
    pub const MIO: u8 = 60;
    pub const BATHYMETRIC: u8 = 200;
    pub const MIO_USAGE: u8 = 100;
}

/// Datums, scale and units (DSPM).
#[derive(Clone, Debug, PartialEq)]
pub struct Parameters {
    /// HDAT; 2 is WGS 84.
    pub horizontal_datum: u8,
    /// VDAT.
    pub vertical_datum: u8,
    /// SDAT.
    pub sounding_datum: u8,
    /// CSCL.
    pub scale: u32,
    /// DUNI; 1 is metres.
    pub depth_unit: u8,
    /// HUNI; 1 is metres.
    pub height_unit: u8,
    /// PUNI; 1 is metres.
    pub accuracy_unit: u8,
    /// COUN; 1 is latitude and longitude.
    pub coordinate_unit: u8,
    /// COMF.
    pub units_per_degree: u32,
    /// SOMF.
    pub units_per_metre: u32,
    /// COMT.
    pub comment: String,
}

/// What the ENC specification prescribes, at 1:10,000 on mean sea level.
impl Default for Parameters {
    fn default() -> Self {
        Self {
            horizontal_datum: 2,
            vertical_datum: 3,
            sounding_datum: 3,
            scale: 10_000,
            depth_unit: 1,
            height_unit: 1,
            accuracy_unit: 1,
            coordinate_unit: 1,
            units_per_degree: 10_000_000,
            units_per_metre: 10,
            comment: String::new(),
        }
    }
}

/// What identifies a record in its cell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name {
    /// RCNM.
    pub kind: u8,
    /// RCID.
    pub id: u32,
}

impl Name {
    /// The kind of a feature.
    pub const FEATURE: u8 = 100;
    /// The kind of a node that stands alone.
    pub const ISOLATED_NODE: u8 = 110;
    /// The kind of a node that ends edges.
    pub const CONNECTED_NODE: u8 = 120;
    /// The kind of an edge.
    pub const EDGE: u8 = 130;
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = match self.kind {
            Self::FEATURE => "feature",
            Self::ISOLATED_NODE => "isolated node",
            Self::CONNECTED_NODE => "connected node",
            Self::EDGE => "edge",
            _ => "record",
        };
        write!(out, "{kind} {}", self.id)
    }
}

/// What an update does to a record, or to a range of its items.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[expect(missing_docs, reason = "S-57 has just these three")]
pub enum Instruction {
    #[default]
    Insert = 1,
    Delete = 2,
    Modify = 3,
}

/// Which items of a list an update changes (VRPC, SGCC, FFPC, FSPC).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Control {
    /// What happens to them.
    pub instruction: Instruction,
    /// The first, from 1.
    pub index: u16,
    /// How many.
    pub count: u16,
}

/// Attributes with their values as text. An empty value means unknown.
pub type AttributeTexts<'a> = Vec<(Attribute, Cow<'a, str>)>;

/// A node or an edge.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct VectorRecord<'a> {
    /// RCNM and RCID.
    pub name: Name,
    /// RVER.
    pub version: u16,
    /// RUIN.
    pub instruction: Instruction,
    /// ATTV.
    pub attributes: AttributeTexts<'a>,
    /// VRPC.
    pub node_control: Option<Control>,
    /// VRPT.
    pub nodes: Packed<'a, NodePointer>,
    /// SGCC.
    pub coordinate_control: Option<Control>,
    /// SG2D.
    pub positions: Packed<'a, Position>,
    /// SG3D.
    pub soundings: Packed<'a, DepthPoint>,
}

/// A feature.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct FeatureRecord<'a> {
    /// RCID.
    pub id: u32,
    /// PRIM.
    pub primitive: u8,
    /// GRUP.
    pub group: u8,
    /// OBJL.
    pub class: Class,
    /// RVER.
    pub version: u16,
    /// RUIN.
    pub instruction: Instruction,
    /// FOID.
    pub foid: Option<Foid>,
    /// ATTF.
    pub attributes: AttributeTexts<'a>,
    /// NATF.
    pub national: AttributeTexts<'a>,
    /// FFPC.
    pub relation_control: Option<Control>,
    /// FFPT.
    pub relations: Vec<FeaturePointer>,
    /// FSPC.
    pub spatial_control: Option<Control>,
    /// FSPT.
    pub spatials: Packed<'a, SpatialPointer>,
}

impl FeatureRecord<'_> {
    /// The primitive of a point or of soundings.
    pub const POINT: u8 = 1;
    /// The primitive of a line.
    pub const LINE: u8 = 2;
    /// The primitive of an area.
    pub const AREA: u8 = 3;
    /// The group of the skin of the earth.
    pub const SKIN: u8 = 1;
}

/// A pointer to another feature (FFPT).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FeaturePointer {
    /// LNAM.
    pub target: Foid,
    /// RIND: 1 master, 2 slave, 3 peer.
    pub role: u8,
    /// COMT.
    pub comment: String,
}
