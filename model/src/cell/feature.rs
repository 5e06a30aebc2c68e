//! Features, their geometry and their relations.

use std::fmt;
use std::sync::LazyLock;

use crate::{Attributes, Class, EdgeId, Position, Soundings, attribute};

/// A feature's place in [`Cell::features`](crate::Cell::features).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FeatureId(u32);

impl FeatureId {
    /// The id of the feature at that index.
    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    /// The index.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// One feature record, with the facts that the compiler worked out for it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Feature {
    /// Its record number, unique in the cell.
    pub rcid: u32,
    /// Its world-wide identifier. Producers do repeat these.
    pub foid: Foid,
    /// OBJL.
    pub class: Class,
    /// It belongs to the skin of the earth (group 1), which tiles the cell's coverage.
    pub skin: bool,
    /// ATTF and NATF.
    pub attributes: Attributes,
    /// Where it is.
    pub geometry: Geometry,
    /// The features that it points to (FFPT).
    pub relations: Box<[Relation]>,
    /// Where its symbol and text go: the point, half way along the line, or well inside the area.
    pub anchor: Option<Position>,
    /// For a rock, wreck or obstruction: the depth, dredged and unsurveyed areas that it touches.
    pub beneath: Box<[FeatureId]>,
    /// For a point: the other points at exactly its position.
    pub colocated: Box<[FeatureId]>,
    /// The meta areas (datums, buoyage, quality, scale) around its anchor that it inherits from.
    /// For an inland rock, wreck or obstruction, also the fairways that it touches.
    pub meta: Box<[FeatureId]>,
}

impl Feature {
    /// The symbol of the unit that its distance along a waterway is charted in, if it says.
    pub fn distance_symbol(&self) -> Option<&'static str> {
        let code = self.attributes.choice(attribute::DISTANCE_UNIT)?;
        ["m", "ft", "km", "hm", "mi", "NM"].get(code.checked_sub(1)? as usize).copied()
    }
}

/// A feature object identifier.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[expect(clippy::exhaustive_structs, reason = "S-57 fixes its three parts")]
pub struct Foid {
    /// AGEN.
    pub agency: u16,
    /// FIDN.
    pub number: u32,
    /// FIDS.
    pub subdivision: u16,
}

/// Sixteen hexadecimal digits, as GDAL writes LNAM.
impl fmt::Display for Foid {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:04X}{:08X}{:04X}", self.agency, self.number, self.subdivision)
    }
}

/// A pointer from one feature to another of the same cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(clippy::exhaustive_structs, reason = "a target and its role")]
pub struct Relation {
    /// The feature pointed to.
    pub target: FeatureId,
    /// What the target is to the feature that points.
    pub role: Role,
}

/// RIND.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(clippy::exhaustive_enums, reason = "S-57 has no other roles")]
pub enum Role {
    /// The structure that carries this feature.
    Master,
    /// Equipment on this feature.
    Slave,
    /// A member of this collection.
    Peer,
}

/// The shape of a feature.
#[derive(Clone, Debug, Default, PartialEq)]
#[expect(clippy::exhaustive_enums, reason = "S-57 has no other primitives")]
pub enum Geometry {
    /// A collection, or a feature whose geometry could not be assembled.
    #[default]
    None,
    /// One node.
    Point(Position, Spatial),
    /// Depths at many positions.
    Soundings(Soundings),
    /// Chains, in each of which an edge starts where the one before it ends.
    Line(Box<[Box<[EdgeUse]>]>),
    /// Each outer ring followed by its holes. The area is on the right of every edge use.
    Area(Box<[Ring]>),
}

impl Geometry {
    /// The chains of a line, or the rings of an area.
    #[inline]
    pub fn chains(&self) -> impl Iterator<Item = &[EdgeUse]> + Clone {
        let (chains, rings): (&[_], &[_]) = match self {
            Self::Line(chains) => (chains, &[]),
            Self::Area(rings) => (&[], rings),
            _ => (&[], &[]),
        };
        chains.iter().map(|chain| &**chain).chain(rings.iter().map(|ring| &*ring.edges))
    }

    /// The depths of a sounding feature; none for any other.
    #[inline]
    pub fn soundings(&self) -> &Soundings {
        static NONE: LazyLock<Soundings> = LazyLock::new(Soundings::default);
        if let Self::Soundings(soundings) = self { soundings } else { &NONE }
    }

    /// Every edge of a line or an area.
    pub fn edge_uses(&self) -> impl Iterator<Item = &EdgeUse> + Clone {
        self.chains().flatten()
    }
}

/// The attributes of a node or an edge (ATTV).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Spatial {
    /// How the position was found (QUAPOS).
    pub quality: Option<u8>,
    /// Its accuracy in metres (POSACC).
    pub accuracy: Option<f32>,
}

/// A closed chain of edges.
#[derive(Clone, Debug, PartialEq)]
#[expect(clippy::exhaustive_structs, reason = "a chain and its side")]
pub struct Ring {
    /// It cuts a hole in the outer ring before it.
    pub hole: bool,
    /// Its edges, in order.
    pub edges: Box<[EdgeUse]>,
}

/// One step of a line or a ring.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(clippy::exhaustive_structs, reason = "S-57 fixes what a spatial pointer says")]
pub struct EdgeUse {
    /// The edge.
    pub edge: EdgeId,
    /// It is walked from its end to its start.
    pub reversed: bool,
    /// It is not to be stroked: masked (MASK 1) or cut by the data limit (USAG 3).
    pub masked: bool,
}
