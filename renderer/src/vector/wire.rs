//! The bytes of a Mapbox vector tile (version 2.1), written as its features come.
//!
//! A general encoder builds a tree of messages first, which costs a tenth of a tile's time.

use rustc_hash::FxHashMap;

use super::EXTENT;
use super::polygons::Vertex;

/// Protobuf's kinds of field.
const NUMBER: u8 = 0;
const EIGHT_BYTES: u8 = 1;
const SIZED: u8 = 2;

const MOVE_TO: u64 = 1;
const LINE_TO: u64 = 2;
const CLOSE_PATH: u64 = 7;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Primitive {
    Points = 1,
    Lines,
    Polygons,
}

pub(super) struct Geometry {
    primitive: Primitive,
    commands: Vec<u8>,
}

impl Geometry {
    /// `None` if it has no vertices. Rings are not closed.
    pub(super) fn new<'a>(
        primitive: Primitive,
        parts: impl Iterator<Item = &'a [Vertex]> + Clone,
    ) -> Option<Self> {
        let mut commands = Vec::with_capacity(parts.clone().map(|it| 8 + 4 * it.len()).sum());
        let mut pen = Vertex::new(0, 0);
        for part in parts.filter(|part| !part.is_empty()) {
            let moves = if primitive == Primitive::Points { part.len() } else { 1 };
            let (moves, lines) = part.split_at(moves);
            for (command, vertices) in [(MOVE_TO, moves), (LINE_TO, lines)] {
                if !vertices.is_empty() {
                    varint(&mut commands, (vertices.len() as u64) << 3 | command);
                }
                for vertex in vertices {
                    varint(&mut commands, zigzag((vertex.x - pen.x).into()));
                    varint(&mut commands, zigzag((vertex.y - pen.y).into()));
                    pen = *vertex;
                }
            }
            if primitive == Primitive::Polygons {
                varint(&mut commands, 1 << 3 | CLOSE_PATH);
            }
        }
        (!commands.is_empty()).then_some(Self { primitive, commands })
    }
}

/// The fields of a `Value` message that hold numbers.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Numeral {
    Real = 3,
    Natural = 5,
    Integer = 6,
}

/// A feature is written by giving its tags, and then its geometry to [`Layer::feature`].
#[derive(Default)]
pub(super) struct Layer {
    /// Its features, keys and values, which may come in any order.
    fields: Vec<u8>,
    keys: Vec<Box<str>>,
    /// Where to look for the next key first, since features give theirs in the same order.
    likely_key: usize,
    texts: FxHashMap<Box<str>, u64>,
    numbers: FxHashMap<(Numeral, u64), u64>,
    /// Those of the feature in hand.
    tags: Vec<u8>,
    message: Vec<u8>,
}

impl Layer {
    pub(super) fn text(&mut self, key: &str, text: &str) {
        let value = self.texts.get(text).copied().unwrap_or_else(|| {
            sized(&mut self.message, 1, text.as_bytes());
            let value = self.add_value();
            self.texts.insert(text.into(), value);
            value
        });
        self.tag(key, value);
    }

    pub(super) fn natural(&mut self, key: &str, number: u64) {
        self.number(key, Numeral::Natural, number);
    }

    pub(super) fn integer(&mut self, key: &str, number: i64) {
        self.number(key, Numeral::Integer, zigzag(number));
    }

    pub(super) fn real(&mut self, key: &str, number: f64) {
        self.number(key, Numeral::Real, number.to_bits());
    }

    pub(super) fn feature(&mut self, geometry: &Geometry) {
        sized(&mut self.message, 2, &self.tags);
        number(&mut self.message, 3, geometry.primitive as u64);
        sized(&mut self.message, 4, &geometry.commands);
        sized(&mut self.fields, 2, &self.message);
        self.tags.clear();
        self.likely_key = 0;
        self.message.clear();
    }

    pub(super) fn bytes(&self) -> usize {
        self.fields.len()
    }

    /// Adds it to a tile, unless it is empty.
    pub(super) fn finish(mut self, name: &str, tile: &mut Vec<u8>) {
        if !self.fields.is_empty() {
            number(&mut self.message, 15, 2);
            sized(&mut self.message, 1, name.as_bytes());
            number(&mut self.message, 5, EXTENT.into());
            tile.push(3 << 3 | SIZED);
            varint(tile, (self.message.len() + self.fields.len()) as u64);
            tile.extend_from_slice(&self.message);
            tile.extend_from_slice(&self.fields);
        }
    }

    fn number(&mut self, key: &str, numeral: Numeral, bits: u64) {
        let value = self.numbers.get(&(numeral, bits)).copied().unwrap_or_else(|| {
            if numeral == Numeral::Real {
                self.message.push((numeral as u8) << 3 | EIGHT_BYTES);
                self.message.extend(bits.to_le_bytes());
            } else {
                number(&mut self.message, numeral as u8, bits);
            }
            let value = self.add_value();
            self.numbers.insert((numeral, bits), value);
            value
        });
        self.tag(key, value);
    }

    /// Adds the message in hand as a value, and gives its place.
    fn add_value(&mut self) -> u64 {
        sized(&mut self.fields, 4, &self.message);
        self.message.clear();
        (self.texts.len() + self.numbers.len()) as u64
    }

    fn tag(&mut self, key: &str, value: u64) {
        let mut places = (self.likely_key..self.keys.len()).chain(0..self.likely_key);
        let place = places.find(|place| *self.keys[*place] == *key).unwrap_or_else(|| {
            sized(&mut self.fields, 3, key.as_bytes());
            self.keys.push(key.into());
            self.keys.len() - 1
        });
        self.likely_key = place + 1;
        varint(&mut self.tags, place as u64);
        varint(&mut self.tags, value);
    }
}

fn number(out: &mut Vec<u8>, field: u8, value: u64) {
    out.push(field << 3 | NUMBER);
    varint(out, value);
}

fn sized(out: &mut Vec<u8>, field: u8, bytes: &[u8]) {
    out.push(field << 3 | SIZED);
    varint(out, bytes.len() as u64);
    out.extend_from_slice(bytes);
}

#[inline]
fn varint(out: &mut Vec<u8>, mut value: u64) {
    while value >> 14 != 0 {
        out.push(value as u8 | 0x80);
        value >>= 7;
    }
    // Steps take one byte or two at random, so both are written and one may be taken back.
    let is_short = value < 0x80;
    out.extend_from_slice(&[value as u8 | u8::from(!is_short) << 7, (value >> 7) as u8]);
    out.truncate(out.len() - usize::from(is_short));
}

fn zigzag(value: i64) -> u64 {
    (value << 1 ^ value >> 63) as u64
}

#[cfg(test)]
mod tests {
    use super::*;

    fn commands(primitive: Primitive, parts: &[&[[i32; 2]]]) -> Vec<u8> {
        let part = |part: &&[[i32; 2]]| part.iter().map(|[x, y]| Vertex::new(*x, *y)).collect();
        let parts: Vec<Vec<Vertex>> = parts.iter().map(part).collect();
        Geometry::new(primitive, parts.iter().map(Vec::as_slice)).unwrap().commands
    }

    #[test]
    fn each_primitive_has_its_commands() {
        assert_eq!(commands(Primitive::Points, &[&[[1, 2], [0, 4]]]), [17, 2, 4, 1, 4]);
        let lines = commands(Primitive::Lines, &[&[[1, 1], [3, 1]], &[[3, 2], [3, 0]]]);
        assert_eq!(lines, [9, 2, 2, 10, 4, 0, 9, 0, 2, 10, 0, 3]);
        let ring = commands(Primitive::Polygons, &[&[[0, 0], [100, 0], [100, 1]]]);
        assert_eq!(ring, [9, 0, 0, 18, 0xc8, 1, 0, 0, 2, 15]);
    }

    #[test]
    fn a_number_takes_a_byte_for_each_seven_bits() {
        for (value, expected) in [
            (127, &[127][..]),
            (128, &[0x80, 1]),
            (1 << 14, &[0x80, 0x80, 1]),
            (1 << 21, &[0x80, 0x80, 0x80, 1]),
        ] {
            let mut bytes = Vec::new();
            varint(&mut bytes, value);
            assert_eq!(bytes, expected);
        }
    }
}
