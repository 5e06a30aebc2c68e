//! Lists of fixed-size items, left as the file has them until they are changed.

use std::borrow::Cow;
use std::marker::PhantomData;
use std::ops::Range;

use senc_model::Position;

use super::Name;

/// Something that takes a fixed number of bytes in a file.
pub trait Item: Sized {
    /// How many.
    const SIZE: usize;
    /// Reads one from exactly that many.
    fn decode(bytes: &[u8]) -> Self;
    /// Appends exactly that many.
    fn encode(&self, out: &mut Vec<u8>);
}

/// A list of coordinates or pointers. Collect an iterator to make one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Packed<'a, T>(Cow<'a, [u8]>, PhantomData<T>);

impl<T> Default for Packed<'_, T> {
    fn default() -> Self {
        Self(Cow::Borrowed(&[]), PhantomData)
    }
}

impl<'a, T: Item> Packed<'a, T> {
    /// How many items there are.
    pub fn len(&self) -> usize {
        self.0.len() / T::SIZE
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The items.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = T> + DoubleEndedIterator {
        self.0.chunks_exact(T::SIZE).map(T::decode)
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.0
    }

    /// Adds the items of a field, which a record may repeat. `None` if one is incomplete.
    pub(super) fn append(&mut self, field: &'a [u8]) -> Option<()> {
        if self.is_empty() {
            self.0 = Cow::Borrowed(field);
        } else {
            self.0.to_mut().extend_from_slice(field);
        }
        field.len().is_multiple_of(T::SIZE).then_some(())
    }

    pub(super) fn replace(&mut self, range: Range<usize>, items: &Self) {
        let bytes = range.start * T::SIZE..range.end * T::SIZE;
        self.0.to_mut().splice(bytes, items.0.iter().copied());
    }
}

impl<T: Item> FromIterator<T> for Packed<'_, T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut bytes = Vec::new();
        items.into_iter().for_each(|item| item.encode(&mut bytes));
        Self(Cow::Owned(bytes), PhantomData)
    }
}

#[inline]
fn word(bytes: &[u8], at: usize) -> [u8; 4] {
    [bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]]
}

impl Item for Position {
    const SIZE: usize = 8;

    #[inline]
    fn decode(bytes: &[u8]) -> Self {
        Self { y: i32::from_le_bytes(word(bytes, 0)), x: i32::from_le_bytes(word(bytes, 4)) }
    }

    fn encode(&self, out: &mut Vec<u8>) {
        out.extend(self.y.to_le_bytes());
        out.extend(self.x.to_le_bytes());
    }
}

/// A position with a depth (SG3D).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DepthPoint {
    /// YCOO and XCOO.
    pub position: Position,
    /// VE3D.
    pub depth: i32,
}

impl Item for DepthPoint {
    const SIZE: usize = 12;

    fn decode(bytes: &[u8]) -> Self {
        Self { position: Position::decode(bytes), depth: i32::from_le_bytes(word(bytes, 8)) }
    }

    fn encode(&self, out: &mut Vec<u8>) {
        self.position.encode(out);
        out.extend(self.depth.to_le_bytes());
    }
}

impl Item for Name {
    const SIZE: usize = 5;

    fn decode(bytes: &[u8]) -> Self {
        Self { kind: bytes[0], id: u32::from_le_bytes(word(bytes, 1)) }
    }

    fn encode(&self, out: &mut Vec<u8>) {
        out.push(self.kind);
        out.extend(self.id.to_le_bytes());
    }
}

/// A pointer from an edge to one of its ends (VRPT). Chain-node data leaves the rest null.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NodePointer {
    /// NAME.
    pub node: Name,
    /// TOPI.
    pub end: u8,
}

impl NodePointer {
    /// The end at which an edge starts.
    pub const START: u8 = 1;
    /// The other one.
    pub const END: u8 = 2;
}

impl Item for NodePointer {
    const SIZE: usize = 9;

    fn decode(bytes: &[u8]) -> Self {
        Self { node: Name::decode(bytes), end: bytes[7] }
    }

    fn encode(&self, out: &mut Vec<u8>) {
        self.node.encode(out);
        out.extend([super::NULL, super::NULL, self.end, super::NULL]);
    }
}

/// A pointer from a feature to a node or an edge (FSPT).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SpatialPointer {
    /// NAME.
    pub target: Name,
    /// ORNT.
    pub orientation: u8,
    /// USAG.
    pub usage: u8,
    /// MASK.
    pub mask: u8,
}

impl SpatialPointer {
    /// The orientation of an edge walked from its start.
    pub const FORWARD: u8 = 1;
    /// The orientation of an edge walked from its end.
    pub const REVERSE: u8 = 2;
    /// The usage of an outer ring's edge.
    pub const OUTER: u8 = 1;
    /// The usage of a hole's edge.
    pub const INNER: u8 = 2;
    /// The usage of an outer edge on the data limit.
    pub const TRUNCATED: u8 = 3;
    /// The mask of an edge that is not stroked.
    pub const HIDE: u8 = 1;
}

impl Item for SpatialPointer {
    const SIZE: usize = 8;

    fn decode(bytes: &[u8]) -> Self {
        Self { target: Name::decode(bytes), orientation: bytes[5], usage: bytes[6], mask: bytes[7] }
    }

    fn encode(&self, out: &mut Vec<u8>) {
        self.target.encode(out);
        out.extend([self.orientation, self.usage, self.mask]);
    }
}

impl super::VectorRecord<'_> {
    /// Its positions, whether it gives them with depths or without.
    pub(crate) fn points(&self) -> impl Iterator<Item = Position> {
        self.positions.iter().chain(self.soundings.iter().map(|sounding| sounding.position))
    }
}
