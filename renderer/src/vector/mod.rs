//! Writing a scene as a Mapbox vector tile, whose features say how they are to be drawn.
//!
//! What a client would do differently from our painter is done here: labels are placed and broken
//! into lines, dashed lines are cut into dashes, and the marks of line styles become points.

mod contacts;
mod cutter;
mod data;
mod layers;
mod points;
mod polygons;
mod region;
mod strokes;
mod tile;
mod untangle;

use std::collections::BTreeMap;

use cutter::Cutter;
pub(crate) use data::encode as encode_data;
use layers::Kind;
pub use layers::{VECTOR_LAYERS, VectorLayer};
use rustc_hash::{FxHashMap, FxHashSet};
use senc_charts::interrupt;
use senc_preslib::internal::{Colour, Colouring};

use crate::Error;
use crate::raster::Art;
use crate::scene::{Item, Scene, Sequence, Shape, TEXT_PRIORITY};

/// Geometry runs this many pixels beyond the tile, so that clients can draw lines up to its edge.
pub(crate) const BUFFER: f64 = 4.0;
const EXTENT: u32 = 4096;

pub(crate) fn encode(scene: &Scene) -> Result<Vec<u8>, Error> {
    let mut writer = Writer {
        scene,
        cutter: Cutter::new(scene, scene.style.view.rect()),
        layers: BTreeMap::new(),
        hex: FxHashMap::default(),
        covered: points::covered(scene),
    };
    let depths_together = |a: &Item, b: &Item| {
        matches!((&a.shape, &b.shape), (Shape::Number(..), Shape::Number(..)))
            && a.priority == b.priority
    };
    for items in scene.items.chunk_by(depths_together) {
        interrupt::check()?;
        writer.write(items);
    }
    Ok(tile::encode(
        VECTOR_LAYERS.iter().filter_map(|it| Some((it.name, writer.layers.remove(&it.kind)?))),
    ))
}

struct Writer<'a> {
    scene: &'a Scene,
    cutter: Cutter<'a>,
    layers: BTreeMap<Kind, tile::Layer>,
    /// Each colour that has been needed, as `#rrggbb`.
    hex: FxHashMap<(Colour, Colouring), String>,
    /// The symbols that go [beneath](points::Stance::Beneath) the others of their priority.
    covered: FxHashSet<*const Item>,
}

impl Writer<'_> {
    /// Writes one item, or a run of depths.
    fn write(&mut self, items: &[Item]) {
        let (item, library) = (&items[0], self.scene.style.library());
        match &item.shape {
            Shape::Fill(colour, quarters, rings) => {
                let area = self.cutter.area(rings, item.clip);
                self.add(Kind::Areas, item, area, Some(*colour), |tags| {
                    if *quarters > 0 {
                        tags.unsigned("transparency", (*quarters).into());
                    }
                });
            }
            Shape::Pattern(pattern, rings) => {
                let area = self.cutter.area(rings, item.clip);
                let colour = library.patterns()[*pattern].artwork.colour;
                self.add(Kind::Patterns, item, area, colour, |tags| {
                    tags.text("symbol", &Art::Pattern(*pattern).name(library));
                });
            }
            Shape::Stroke(pen, lines) => self.stroke(item, *pen, lines),
            Shape::Symbol(symbol, at, turn) => {
                let stance = self.stance(item, *turn);
                self.symbol(item, Art::Symbol(*symbol), &[*at], stance);
            }
            Shape::Number(..) => self.depths(items),
            Shape::Label(label) => self.label(item, label),
        }
    }

    /// Adds a feature, if it has a geometry, with the fields that all have and then its own.
    fn add(
        &mut self,
        kind: Kind,
        item: &Item,
        geometry: Option<tile::Shape>,
        colour: Option<Colour>,
        own_fields: impl FnOnce(&mut tile::Tags),
    ) {
        let Some(geometry) = geometry else { return };
        let (source, library) = (item.source, self.scene.style.library());
        let layer = self.layers.entry(kind).or_default();
        layer.add(geometry, |tags| {
            tags.text("class", &library.catalogue().class_acronym(source.class));
            if let Some(rcid) = source.rcid {
                tags.text("cell", &self.scene.cells[source.sheet].header.name);
                tags.unsigned("rcid", rcid.get().into());
            }
            tags.unsigned("group", source.group.into());
            tags.unsigned("priority", priority(item).into());
            tags.unsigned("order", order(item));
            if let Some(colour) = colour {
                let colouring = self.scene.style.colouring;
                let colouring = if kind == Kind::Labels { colouring.of_text() } else { colouring };
                let hex = || library.rgb(colour, colouring).to_string();
                tags.text("token", library.token(colour));
                tags.text("color", self.hex.entry((colour, colouring)).or_insert_with(hex));
            }
            if let Sequence::Notice(index) = item.sequence {
                tags.text("notice", &self.scene.notices[index]);
            }
            own_fields(tags);
        });
    }
}

/// A style has no layer for symbols among the labels.
fn priority(item: &Item) -> u8 {
    if matches!(item.shape, Shape::Symbol(..)) {
        item.priority.min(TEXT_PRIORITY - 1)
    } else {
        item.priority
    }
}

/// Hundreds are the priority, tens the kind of shape, and units a stroke's pass. Features of equal
/// order are drawn as they come.
fn order(item: &Item) -> u64 {
    let pass = if let Sequence::Stroke { pass, .. } = item.sequence { pass.min(9) } else { 0 };
    u64::from(priority(item)) * 100 + u64::from(item.shape.kind()) * 10 + u64::from(pass)
}
