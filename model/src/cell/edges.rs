//! Shared edges. Their vertices stay delta-coded, and are decoded on demand.

use std::borrow::Cow;
use std::ops::{Index, IndexMut};

use crate::{FeatureId, Flaw, Position, Spatial};

/// An edge's place in [`Edges`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EdgeId(u32);

impl EdgeId {
    /// The id of the edge at that index.
    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    /// The index.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What is known of an edge besides its vertices.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Edge {
    /// Its own attributes.
    pub spatial: Spatial,
    /// The depth area, land or other skin of the earth on its left, seen from its start.
    pub left: Option<FeatureId>,
    /// The same on its right.
    pub right: Option<FeatureId>,
    /// The depth contour that runs along it.
    pub contour: Option<FeatureId>,
}

impl Edge {
    /// Whether the skin of the earth lies on one side only, as on a cell's border.
    pub fn is_border(&self) -> bool {
        self.left.is_some() != self.right.is_some()
    }
}

/// A point of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(clippy::exhaustive_structs, reason = "a position and its rank")]
pub struct Vertex {
    /// Where it is.
    pub position: Position,
    /// The lowest zoom at which leaving it out would show. The two ends have 0.
    pub zoom: u8,
}

/// All the edges of a cell, in columns, which compress better than records.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Edges {
    facts: Vec<Edge>,
    /// Per edge: its vertices, and its bytes in `deltas`.
    sizes: Vec<(u32, u32)>,
    /// Per vertex: zigzag LEB128 steps in x and y from the vertex before, or from the origin.
    deltas: Vec<u8>,
    zooms: Vec<u8>,
    /// Per edge: where it starts in `zooms` and in `deltas`.
    starts: Vec<(usize, usize)>,
}

impl Edges {
    /// How many edges there are.
    pub fn len(&self) -> usize {
        self.facts.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.facts.is_empty()
    }

    /// How many vertices all edges have together.
    pub fn vertex_count(&self) -> usize {
        self.zooms.len()
    }

    /// Every edge with its id.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (EdgeId, &Edge)> {
        self.facts.iter().enumerate().map(|(index, edge)| (EdgeId::new(index), edge))
    }

    /// With room for that many vertices of typical spacing.
    pub fn with_capacity(vertices: usize) -> Self {
        let (deltas, zooms) = (Vec::with_capacity(4 * vertices), Vec::with_capacity(vertices));
        Self { deltas, zooms, ..Self::default() }
    }

    /// Adds an edge of at least two vertices, both end nodes included.
    pub fn push(&mut self, edge: Edge, vertices: impl IntoIterator<Item = Vertex>) -> EdgeId {
        let start = (self.zooms.len(), self.deltas.len());
        let (mut last, mut vertices) = (Position::default(), vertices.into_iter());
        // Buffers on the stack spare each step the bookkeeping of a list.
        const BATCH: usize = 32;
        let (mut deltas, mut zooms) = ([0; 2 * BATCH * LONGEST_STEP + 8], [0; BATCH]);
        loop {
            let (mut bytes, mut count) = (0, 0);
            for Vertex { position, zoom } in vertices.by_ref().take(BATCH) {
                bytes += write_step(&mut deltas[bytes..], position.x.wrapping_sub(last.x));
                bytes += write_step(&mut deltas[bytes..], position.y.wrapping_sub(last.y));
                (zooms[count], count, last) = (zoom, count + 1, position);
            }
            self.deltas.extend_from_slice(&deltas[..bytes]);
            self.zooms.extend_from_slice(&zooms[..count]);
            if count < BATCH {
                break;
            }
        }
        self.facts.push(edge);
        self.sizes
            .push(((self.zooms.len() - start.0) as u32, (self.deltas.len() - start.1) as u32));
        self.starts.push(start);
        EdgeId::new(self.facts.len() - 1)
    }

    /// An edge's vertices, from its start node to its end node.
    pub fn vertices(&self, id: EdgeId) -> impl ExactSizeIterator<Item = Vertex> {
        let ((first, offset), (count, bytes)) = (self.starts[id.index()], self.sizes[id.index()]);
        let mut deltas = self.deltas[offset..][..bytes as usize].iter();
        let mut position = Position::default();
        self.zooms[first..][..count as usize].iter().map(move |&zoom| {
            position.x = position.x.wrapping_add(read_step(&mut deltas));
            position.y = position.y.wrapping_add(read_step(&mut deltas));
            Vertex { position, zoom }
        })
    }

    /// The columns, borrowed.
    pub fn columns(&self) -> EdgeColumns<'_> {
        EdgeColumns {
            facts: Cow::Borrowed(&self.facts),
            sizes: Cow::Borrowed(&self.sizes),
            deltas: Cow::Borrowed(&self.deltas),
            zooms: Cow::Borrowed(&self.zooms),
        }
    }

    /// Takes over the columns, if they agree with each other.
    pub fn from_columns(columns: EdgeColumns) -> Result<Self, Flaw> {
        let EdgeColumns { facts, sizes, deltas, zooms } = columns;
        let (mut next, mut starts) = ((0, 0), Vec::with_capacity(sizes.len()));
        for &(count, bytes) in &*sizes {
            if count < 2 {
                return Err(Flaw::ShortEdge(starts.len()));
            }
            starts.push(next);
            next = (next.0 + count as usize, next.1 + bytes as usize);
        }
        if next != (zooms.len(), deltas.len()) || sizes.len() != facts.len() {
            return Err(Flaw::UnevenColumns);
        }
        let (deltas, zooms) = (deltas.into_owned(), zooms.into_owned());
        Ok(Self { facts: facts.into_owned(), sizes: sizes.into_owned(), deltas, zooms, starts })
    }
}

/// What [`Edges`] consist of. Stores keep `deltas` as they are, so their coding cannot change.
#[expect(clippy::exhaustive_structs, reason = "the store must encode every column")]
pub struct EdgeColumns<'a> {
    /// One for each edge.
    pub facts: Cow<'a, [Edge]>,
    /// Per edge: its vertices, and its bytes in `deltas`.
    pub sizes: Cow<'a, [(u32, u32)]>,
    /// Per vertex: zigzag LEB128 steps in x and y from the vertex before, or from the origin.
    pub deltas: Cow<'a, [u8]>,
    /// One for each vertex.
    pub zooms: Cow<'a, [u8]>,
}

impl Index<EdgeId> for Edges {
    type Output = Edge;

    fn index(&self, id: EdgeId) -> &Edge {
        &self.facts[id.index()]
    }
}

impl IndexMut<EdgeId> for Edges {
    fn index_mut(&mut self, id: EdgeId) -> &mut Edge {
        &mut self.facts[id.index()]
    }
}

/// In bytes.
const LONGEST_STEP: usize = 5;

/// Gives the bytes that count. It writes a whole word, since a branch on the size would be slow.
#[inline]
fn write_step(out: &mut [u8], step: i32) -> usize {
    let zigzag = u64::from(((step << 1) ^ (step >> 31)) as u32);
    // Nearly every step takes one byte or two.
    if zigzag < 1 << 14 {
        let continued = u64::from(zigzag >= 0x80);
        let bytes = zigzag & 0x7f | continued << 7 | (zigzag >> 7) << 8;
        out[..8].copy_from_slice(&bytes.to_le_bytes());
        return continued as usize + 1;
    }
    let spread =
        (0..LONGEST_STEP).fold(0, |word, group| word | (zigzag << group) & (0x7f << (8 * group)));
    let continued = spread.ilog2() / 8;
    let flags = 0x8080_8080 & ((1 << (8 * continued)) - 1);
    out[..8].copy_from_slice(&(spread | flags).to_le_bytes());
    continued as usize + 1
}

#[inline]
fn read_step(bytes: &mut std::slice::Iter<'_, u8>) -> i32 {
    let (mut zigzag, mut shift) = (0u32, 0u32);
    for &byte in bytes {
        zigzag |= u32::from(byte & 0x7f).wrapping_shl(shift);
        if byte < 0x80 {
            break;
        }
        shift = shift.wrapping_add(7);
    }
    (zigzag >> 1) as i32 ^ -((zigzag & 1) as i32)
}
