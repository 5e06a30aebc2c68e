//! The depths of a sounding feature. A survey has millions, so each takes twelve bytes.

use crate::{Position, Spatial};

/// One measured depth.
#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(clippy::exhaustive_structs, reason = "a 3-D point and its node's attributes")]
pub struct Sounding {
    /// Where it was taken.
    pub position: Position,
    /// VE3D; [`Grid::metres`](crate::Grid::metres) converts it.
    pub depth: i32,
    /// Its node's attributes.
    pub spatial: Spatial,
}

/// A list of soundings.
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

/// Collects soundings one by one.
#[derive(Default)]
pub struct SoundingsBuilder {
    points: Vec<(Position, i32)>,
    spatials: Vec<(usize, Spatial)>,
}

impl SoundingsBuilder {
    /// With room for exactly that many.
    pub fn with_capacity(count: usize) -> Self {
        Self { points: Vec::with_capacity(count), spatials: Vec::new() }
    }

    /// Adds one.
    #[inline]
    pub fn push(&mut self, sounding: Sounding) {
        if sounding.spatial != self.spatials.last().map(|it| it.1).unwrap_or_default() {
            self.spatials.push((self.points.len(), sounding.spatial));
        }
        self.points.push((sounding.position, sounding.depth));
    }

    /// The list.
    pub fn finish(self) -> Soundings {
        Soundings { points: self.points.into(), spatials: self.spatials.into() }
    }
}

impl FromIterator<Sounding> for Soundings {
    fn from_iter<I: IntoIterator<Item = Sounding>>(soundings: I) -> Self {
        let mut builder = SoundingsBuilder::default();
        soundings.into_iter().for_each(|sounding| builder.push(sounding));
        builder.finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn soundings_keep_their_own_quality() {
        let list = Vec::from_iter((0..).zip([None, Some(4), Some(4), None]).map(|(x, quality)| {
            let spatial = Spatial { quality, accuracy: None };
            Sounding { position: Position { x, y: -x }, depth: 10 * x, spatial }
        }));
        assert_eq!(Vec::from_iter(Soundings::from_iter(list.clone()).iter()), list);
    }
}
