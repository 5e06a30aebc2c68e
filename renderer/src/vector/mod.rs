//! Writing a scene as a Mapbox vector tile, whose features say how they are to be drawn.

mod geometry;
mod layers;

use geometry::Cutter;
use layers::DIGIT_FIELDS;
pub use layers::{VECTOR_LAYERS, VectorLayer};
use mvt::{Feature, GeomData, Layer};
use senc_preslib::{Colour, Pen};

use crate::Error;
use crate::plane;
use crate::quilt::Quilt;
use crate::scene::{Item, Scene, Shape};

/// Geometry runs this many pixels beyond the tile, so that clients can draw lines up to its edge.
pub(crate) const BUFFER: f64 = 4.0;
const EXTENT: u32 = 4096;

pub(crate) fn encode(quilt: &Quilt, scene: &Scene) -> Result<Vec<u8>, Error> {
    let failed = |cause: mvt::Error| Error::Encoding { format: "MVT", cause: cause.to_string() };
    let mut tile = mvt::Tile::new(EXTENT);
    let cutter = Cutter::new(scene, quilt.view.rect());
    for (index, VectorLayer { name, .. }) in VECTOR_LAYERS.iter().enumerate() {
        let mut layer = tile.create_layer(name);
        for item in scene.items.iter().filter(|item| layer_of(&item.shape) == index) {
            if let Some(geometry) = cutter.cut(item).map_err(failed)? {
                layer = write(layer, geometry, item, quilt);
            }
        }
        if layer.num_features() > 0 {
            tile.add_layer(layer).map_err(failed)?;
        }
    }
    tile.to_bytes().map_err(failed)
}

fn layer_of(shape: &Shape) -> usize {
    match shape {
        Shape::Fill(..) => 0,
        Shape::Pattern(..) => 1,
        Shape::Stroke(..) => 2,
        Shape::Symbol(..) => 3,
        Shape::Number(..) => 4,
        Shape::Label(_) => 5,
    }
}

fn write(layer: Layer, geometry: GeomData, item: &Item, quilt: &Quilt) -> Layer {
    let (library, mut feature) = (quilt.library(), layer.into_feature(geometry));
    feature.add_tag_string("class", &item.source.class.acronym());
    if let Some(sheet) = quilt.sheets.get(item.source.sheet).filter(|_| item.source.rcid != 0) {
        feature.add_tag_string("cell", &sheet.entry.header.name);
        feature.add_tag_uint("rcid", item.source.rcid.into());
    }
    feature.add_tag_uint("group", item.source.group.into());
    feature.add_tag_uint("priority", item.priority.into());
    feature.add_tag_uint("order", order(item));
    if let Some(colour) = describe(&mut feature, &item.shape, quilt) {
        feature.add_tag_string("token", library.token(colour));
        feature.add_tag_string("color", &library.rgb(colour, quilt.settings.palette).to_string());
    }
    feature.into_layer()
}

/// Hundreds are the priority, tens the kind of shape, and units a stroke's pass. Features of equal
/// order are drawn as they come.
fn order(item: &Item) -> u64 {
    let pass = if let Shape::Stroke(..) = item.shape { (item.sequence >> 40).min(9) } else { 0 };
    u64::from(item.priority) * 100 + u64::from(item.shape.kind()) * 10 + pass
}

/// Adds the fields of the shape's own layer, and returns its colour.
fn describe(feature: &mut Feature, shape: &Shape, quilt: &Quilt) -> Option<Colour> {
    let library = quilt.library();
    let artwork = match shape {
        Shape::Fill(colour, transparency, _) => {
            feature.add_tag_float("opacity", 1.0 - f32::from(*transparency) / 4.0);
            return Some(*colour);
        }
        Shape::Stroke(Pen::Simple(pen), _) => {
            feature.add_tag_uint("width", pen.width.into());
            feature.add_tag_string("dash", pen.dashing.name());
            return Some(pen.colour);
        }
        Shape::Number(digits, _) => {
            feature.add_tag_double("depth", f64::from(digits.tenths) / 10.0);
            for (field, symbol) in DIGIT_FIELDS.iter().zip(&digits.symbols) {
                feature.add_tag_string(field, &library.symbols()[*symbol].name);
            }
            return library.symbols()[*digits.symbols.last()?].colour;
        }
        Shape::Label(label) => {
            let block = &label.block;
            let centre = plane::add(label.top_left, plane::times(block.size, 0.5));
            let [x, y] = plane::sub(centre, label.anchor)
                .map(|pixels| ((pixels / block.em * 100.0).round() / 100.0) as f32);
            feature.add_tag_string("text", &block.text);
            feature.add_tag_float("size", block.em as f32);
            feature.add_tag_uint("weight", if block.bold { 700 } else { 400 });
            feature.add_tag_string("align", ["left", "center", "right"][label.align as usize]);
            feature.add_tag_float("offset_x", x);
            feature.add_tag_float("offset_y", y);
            feature.add_tag_uint("text_group", label.group.into());
            return Some(label.colour);
        }
        Shape::Pattern(pattern, _) => &library.patterns()[*pattern].artwork,
        Shape::Stroke(Pen::Complex(style), _) => &library.lines()[*style].artwork,
        Shape::Symbol(symbol, _, turn) => {
            feature.add_tag_float("rotation", *turn);
            &library.symbols()[*symbol]
        }
    };
    feature.add_tag_string("symbol", &artwork.name);
    artwork.colour
}
