//! The depths of a sounding feature. A survey has millions, so each takes twelve bytes.

use std::fmt;

use serde::de::{SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Position, Spatial};

/// One measured depth.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[expect(clippy::exhaustive_structs, reason = "a 3-D point and its node's attributes")]
pub struct Sounding {
    /// Where it was taken.
    pub position: Position,
    /// VE3D; [`Grid::metres`](crate::Grid::metres) converts it.
    pub depth: i32,
    /// Its node's attributes.
    pub spatial: Spatial,
}

/// A list of soundings. It is stored as a sequence of [`Sounding`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Soundings {
    points: Box<[(Position, i32)]>,
    /// Each change of the node's attributes, with the index from which it holds.
    spatials: Box<[(usize, Spatial)]>,
}

impl Soundings {
    /// How many there are.
    pub fn len(&self) -> usize {
        self.points.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.points.is_empty()
    }

    /// The position and the depth of each.
    pub fn points(&self) -> &[(Position, i32)] {
        &self.points
    }

    /// The sounding at an index.
    pub fn get(&self, index: usize) -> Option<Sounding> {
        (index < self.len()).then(|| self.at(index))
    }

    /// All of them, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Sounding> + Clone {
        (0..self.len()).map(|index| self.at(index))
    }

    /// The memory that they take.
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.points) + size_of_val(&*self.spatials)
    }

    fn at(&self, index: usize) -> Sounding {
        let (position, depth) = self.points[index];
        let changes = &self.spatials[..self.spatials.partition_point(|(from, _)| *from <= index)];
        Sounding { position, depth, spatial: changes.last().map(|it| it.1).unwrap_or_default() }
    }
}

#[derive(Default)]
struct Builder {
    points: Vec<(Position, i32)>,
    spatials: Vec<(usize, Spatial)>,
}

impl Builder {
    fn push(&mut self, sounding: Sounding) {
        if sounding.spatial != self.spatials.last().map(|it| it.1).unwrap_or_default() {
            self.spatials.push((self.points.len(), sounding.spatial));
        }
        self.points.push((sounding.position, sounding.depth));
    }

    fn finish(self) -> Soundings {
        Soundings { points: self.points.into(), spatials: self.spatials.into() }
    }
}

impl FromIterator<Sounding> for Soundings {
    fn from_iter<I: IntoIterator<Item = Sounding>>(soundings: I) -> Self {
        let mut builder = Builder::default();
        soundings.into_iter().for_each(|sounding| builder.push(sounding));
        builder.finish()
    }
}

impl Serialize for Soundings {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl<'de> Deserialize<'de> for Soundings {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Builder::default())
    }
}

impl<'de> Visitor<'de> for Builder {
    type Value = Soundings;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a sequence of soundings")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<Soundings, A::Error> {
        // postcard gives no hint that is larger than its input.
        self.points.reserve_exact(items.size_hint().unwrap_or(0));
        while let Some(sounding) = items.next_element()? {
            self.push(sounding);
        }
        Ok(self.finish())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn soundings_are_stored_as_a_plain_list_and_keep_their_own_quality() {
        let list = Vec::from_iter((0..).zip([None, Some(4), Some(4), None]).map(|(x, quality)| {
            let spatial = Spatial { quality, accuracy: None };
            Sounding { position: Position { x, y: -x }, depth: 10 * x, spatial }
        }));
        let stored = postcard::to_allocvec(&list).unwrap();
        let soundings: Soundings = postcard::from_bytes(&stored).unwrap();
        assert_eq!(Vec::from_iter(soundings.iter()), list);
        assert_eq!(postcard::to_allocvec(&soundings).unwrap(), stored);
    }
}
