//! The messages of a Mapbox vector tile, which prost writes. The `mvt` crate would also clip each
//! point and copy each tag, which cost a seventh of a tile.

use indexmap::{Equivalent, IndexSet};
use prost::Message;
use rustc_hash::FxBuildHasher;

use super::EXTENT;
use super::polygons::{Ring, Vertex};

const VERSION: u32 = 2;
const MOVE_TO: u32 = 1;
const LINE_TO: u32 = 2;
const CLOSE_PATH: u32 = 7;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Points = 1,
    Lines = 2,
    Polygons = 3,
}

/// A geometry that is not empty.
pub(super) struct Shape {
    kind: Kind,
    pub(super) commands: Vec<u32>,
}

/// A point or a multipoint.
pub(super) fn points(vertices: &[Vertex]) -> Option<Shape> {
    Shape::new(Kind::Points, &[vertices])
}

/// Each line has at least two vertices.
pub(super) fn lines(lines: &[&[Vertex]]) -> Option<Shape> {
    Shape::new(Kind::Lines, lines)
}

/// A polygon or a multipolygon.
pub(super) fn polygons(rings: &[Ring]) -> Option<Shape> {
    Shape::new(Kind::Polygons, rings)
}

impl Shape {
    fn new(kind: Kind, parts: &[impl AsRef<[Vertex]>]) -> Option<Self> {
        let parts = parts.iter().map(AsRef::as_ref).filter(|it| !it.is_empty());
        let mut commands = Vec::with_capacity(parts.clone().map(|it| 2 * it.len() + 3).sum());
        let (mut cursor, zigzag) =
            (Vertex::new(0, 0), |step: i32| ((step << 1) ^ (step >> 31)) as u32);
        for part in parts {
            let (moves, lines) = part.split_at(if kind == Kind::Points { part.len() } else { 1 });
            for (command, vertices) in
                [(MOVE_TO, moves), (LINE_TO, lines)].into_iter().filter(|it| !it.1.is_empty())
            {
                commands.push(command | (vertices.len() as u32) << 3);
                for vertex in vertices {
                    commands.extend([zigzag(vertex.x - cursor.x), zigzag(vertex.y - cursor.y)]);
                    cursor = *vertex;
                }
            }
            commands.extend((kind == Kind::Polygons).then_some(CLOSE_PATH | 1 << 3));
        }
        (!commands.is_empty()).then_some(Self { kind, commands })
    }
}

#[derive(Default)]
pub(super) struct Layer {
    features: Vec<Vec<u8>>,
    keys: IndexSet<String, FxBuildHasher>,
    values: IndexSet<Tag<String>, FxBuildHasher>,
}

/// The value of a tag.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Tag<Text> {
    Text(Text),
    /// The bits of a double.
    Real(u64),
    Unsigned(u64),
    Signed(i64),
}

impl<Text> Tag<Text> {
    fn map<'a, Other>(&'a self, convert: impl FnOnce(&'a Text) -> Other) -> Tag<Other> {
        match *self {
            Self::Text(ref text) => Tag::Text(convert(text)),
            Self::Real(bits) => Tag::Real(bits),
            Self::Unsigned(number) => Tag::Unsigned(number),
            Self::Signed(number) => Tag::Signed(number),
        }
    }
}

impl Equivalent<Tag<String>> for Tag<&str> {
    fn equivalent(&self, stored: &Tag<String>) -> bool {
        *self == stored.map(String::as_str)
    }
}

/// Those of one feature.
pub(super) struct Tags<'a> {
    layer: &'a mut Layer,
    /// The places of each key and its value in the layer.
    pub(super) numbers: Vec<u32>,
}

impl Layer {
    pub(super) fn add(&mut self, shape: Shape, describe: impl FnOnce(&mut Tags)) {
        let mut tags = Tags { layer: self, numbers: Vec::with_capacity(24) };
        describe(&mut tags);
        let tags = tags.numbers;
        let feature = Feature {
            tags: packed(&tags),
            kind: shape.kind as u32,
            geometry: packed(&shape.commands),
        };
        self.features.push(feature.encode_to_vec());
    }
}

/// A packed list. prost would measure each number twice before it wrote it, a byte at a time.
fn packed(numbers: &[u32]) -> Vec<u8> {
    let (mut bytes, mut end) = (vec![0; 5 * numbers.len()], 0);
    for mut number in numbers.iter().copied() {
        while number >= 1 << 14 {
            (bytes[end], end, number) = (number as u8 | 0x80, end + 1, number >> 7);
        }
        // One byte or two is as good as random, so it is not worth a branch.
        let continued = u8::from(number >= 0x80);
        bytes[end..end + 2].copy_from_slice(&[number as u8 | continued << 7, (number >> 7) as u8]);
        end += 1 + usize::from(continued);
    }
    bytes.truncate(end);
    bytes
}

impl Tags<'_> {
    pub(super) fn text(&mut self, key: &str, text: &str) {
        self.add(key, Tag::Text(text));
    }

    pub(super) fn real(&mut self, key: &str, number: f64) {
        self.add(key, Tag::Real(number.to_bits()));
    }

    pub(super) fn unsigned(&mut self, key: &str, number: u64) {
        self.add(key, Tag::Unsigned(number));
    }

    pub(super) fn signed(&mut self, key: &str, number: i64) {
        self.add(key, Tag::Signed(number));
    }

    fn add(&mut self, key: &str, value: Tag<&str>) {
        let Layer { keys, values, .. } = self.layer;
        let key = keys.get_index_of(key).unwrap_or_else(|| keys.insert_full(key.into()).0);
        let new = || value.map(|it| (*it).to_owned());
        let value = values.get_index_of(&value).unwrap_or_else(|| values.insert_full(new()).0);
        self.numbers.extend([key as u32, value as u32]);
    }
}

/// A tile of those named layers that have features.
pub(super) fn encode(layers: impl IntoIterator<Item = (impl Into<String>, Layer)>) -> Vec<u8> {
    let value = |tag| match tag {
        Tag::Text(text) => Value { text: Some(text), ..Value::default() },
        Tag::Real(bits) => Value { real: Some(f64::from_bits(bits)), ..Value::default() },
        Tag::Unsigned(number) => Value { unsigned: Some(number), ..Value::default() },
        Tag::Signed(number) => Value { signed: Some(number), ..Value::default() },
    };
    let layers = layers.into_iter().filter(|(_, layer)| !layer.features.is_empty());
    let layers = layers.map(|(name, Layer { features, keys, values })| LayerMessage {
        name: name.into(),
        features,
        keys: keys.into_iter().collect(),
        values: values.into_iter().map(value).collect(),
        extent: EXTENT,
        version: VERSION,
    });
    Tile { layers: layers.collect() }.encode_to_vec()
}

#[derive(Message)]
struct Tile {
    #[prost(message, repeated, tag = "3")]
    layers: Vec<LayerMessage>,
}

#[derive(Message)]
struct LayerMessage {
    #[prost(string, required, tag = "1")]
    name: String,
    /// Each is a [`Feature`]. As messages, they would be measured again for each one around them.
    #[prost(bytes = "vec", repeated, tag = "2")]
    features: Vec<Vec<u8>>,
    #[prost(string, repeated, tag = "3")]
    keys: Vec<String>,
    #[prost(message, repeated, tag = "4")]
    values: Vec<Value>,
    #[prost(uint32, required, tag = "5")]
    extent: u32,
    #[prost(uint32, required, tag = "15")]
    version: u32,
}

#[derive(Message)]
struct Feature {
    #[prost(bytes = "vec", tag = "2")]
    tags: Vec<u8>,
    #[prost(uint32, required, tag = "3")]
    kind: u32,
    #[prost(bytes = "vec", tag = "4")]
    geometry: Vec<u8>,
}

#[derive(Message)]
struct Value {
    #[prost(string, optional, tag = "1")]
    text: Option<String>,
    #[prost(double, optional, tag = "3")]
    real: Option<f64>,
    #[prost(uint64, optional, tag = "5")]
    unsigned: Option<u64>,
    #[prost(sint64, optional, tag = "6")]
    signed: Option<i64>,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ring_that_starts_where_the_last_ends_has_its_own_move() {
        let rings = [[[0, 0], [4, 0], [4, 4]], [[4, 4], [8, 4], [8, 8]]];
        let rings = rings.map(|ring| ring.map(|[x, y]| Vertex::new(x, y)).to_vec());
        // Each is a move, two lines and a close, with steps in zigzag encoding.
        let commands = [[9, 0, 0, 18, 8, 0, 0, 8, 15], [9, 0, 0, 18, 8, 0, 0, 8, 15]].concat();
        assert_eq!(polygons(&rings).unwrap().commands, commands);
    }

    #[test]
    fn a_list_is_packed_as_prost_packs_it() {
        let numbers = [0, 127, 128, 16_383, 16_384, 1 << 21, 1 << 28, u32::MAX];
        let mut expected = Vec::new();
        numbers.iter().for_each(|it| prost::encoding::encode_varint((*it).into(), &mut expected));
        assert_eq!(packed(&numbers), expected);
    }

    #[test]
    fn no_points_make_no_geometry() {
        assert!(points(&[]).is_none());
    }
}
