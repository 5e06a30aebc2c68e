//! A feature's geometry in format 1.

use std::borrow::Cow;
use std::fmt;

use senc_model as model;
use senc_model::SoundingsBuilder;
use serde::de::{SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::format::list::{Frozen, List};

#[derive(Serialize, Deserialize)]
pub(super) enum Geometry<'a> {
    None,
    Point(Position, Spatial),
    Soundings(Soundings<'a>),
    Line(List<'a, List<'a, EdgeUse>>),
    Area(List<'a, Ring<'a>>),
}

impl<'a> Frozen<'a> for Geometry<'a> {
    type Model = model::Geometry;

    fn freeze(geometry: &'a model::Geometry) -> Self {
        match geometry {
            model::Geometry::None => Self::None,
            model::Geometry::Point(at, node) => {
                Self::Point(Position::freeze(at), Spatial::freeze(node))
            }
            model::Geometry::Soundings(all) => Self::Soundings(Soundings(Cow::Borrowed(all))),
            model::Geometry::Line(chains) => Self::Line(List::of(chains)),
            model::Geometry::Area(rings) => Self::Area(List::of(rings)),
        }
    }

    #[inline]
    fn thaw(self) -> model::Geometry {
        match self {
            Self::None => model::Geometry::None,
            Self::Point(at, node) => model::Geometry::Point(at.thaw(), node.thaw()),
            Self::Soundings(all) => model::Geometry::Soundings(all.0.into_owned()),
            Self::Line(chains) => model::Geometry::Line(chains.take()),
            Self::Area(rings) => model::Geometry::Area(rings.take()),
        }
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct Position {
    x: i32,
    y: i32,
}

impl Frozen<'_> for Position {
    type Model = model::Position;

    fn freeze(position: &model::Position) -> Self {
        Self { x: position.x, y: position.y }
    }

    #[inline]
    fn thaw(self) -> model::Position {
        model::Position { x: self.x, y: self.y }
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct Spatial {
    quality: Option<u8>,
    accuracy: Option<f32>,
}

impl Frozen<'_> for Spatial {
    type Model = model::Spatial;

    fn freeze(spatial: &model::Spatial) -> Self {
        Self { quality: spatial.quality, accuracy: spatial.accuracy }
    }

    #[inline]
    fn thaw(self) -> model::Spatial {
        let mut spatial = model::Spatial::default();
        (spatial.quality, spatial.accuracy) = (self.quality, self.accuracy);
        spatial
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct Ring<'a> {
    hole: bool,
    edges: List<'a, EdgeUse>,
}

impl<'a> Frozen<'a> for Ring<'a> {
    type Model = model::Ring;

    fn freeze(ring: &'a model::Ring) -> Self {
        Self { hole: ring.hole, edges: List::of(&ring.edges) }
    }

    #[inline]
    fn thaw(self) -> model::Ring {
        model::Ring { hole: self.hole, edges: self.edges.take() }
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct EdgeUse {
    edge: u32,
    reversed: bool,
    masked: bool,
}

impl Frozen<'_> for EdgeUse {
    type Model = model::EdgeUse;

    fn freeze(step: &model::EdgeUse) -> Self {
        Self { edge: step.edge.index() as u32, reversed: step.reversed, masked: step.masked }
    }

    #[inline]
    fn thaw(self) -> model::EdgeUse {
        let edge = model::EdgeId::new(self.edge as usize);
        model::EdgeUse { edge, reversed: self.reversed, masked: self.masked }
    }
}

/// A sequence of [`Sounding`], which goes straight to and from the model's compact list.
pub(super) struct Soundings<'a>(Cow<'a, model::Soundings>);

#[derive(Serialize, Deserialize)]
struct Sounding {
    position: Position,
    depth: i32,
    spatial: Spatial,
}

impl Serialize for Soundings<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter().map(|it| Sounding {
            position: Position::freeze(&it.position),
            depth: it.depth,
            spatial: Spatial::freeze(&it.spatial),
        }))
    }
}

impl<'de> Deserialize<'de> for Soundings<'_> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self(Cow::Owned(deserializer.deserialize_seq(SoundingsVisitor)?)))
    }
}

struct SoundingsVisitor;

impl<'de> Visitor<'de> for SoundingsVisitor {
    type Value = model::Soundings;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a sequence of soundings")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self::Value, A::Error> {
        // postcard gives no hint that is larger than its input.
        let mut list = SoundingsBuilder::with_capacity(items.size_hint().unwrap_or(0));
        while let Some(Sounding { position, depth, spatial }) = items.next_element()? {
            list.push(model::Sounding {
                position: position.thaw(),
                depth,
                spatial: spatial.thaw(),
            });
        }
        Ok(list.finish())
    }
}
