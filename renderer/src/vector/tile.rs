//! Handing geometry and layers to the `mvt` crate, which writes a tile's bytes.

use mvt::{Feature, GeomData, GeomEncoder, GeomType, Layer, Tile};

use super::EXTENT;
use super::polygons::{Ring, Vertex};
use crate::Error;

const WHOLE_NUMBERS: &str = "mvt refuses only coordinates that it cannot round";

/// A point or a multipoint; `None` if there are no vertices.
pub(super) fn points(vertices: impl Iterator<Item = Vertex>) -> Option<GeomData> {
    geometry(GeomType::Point, [vertices])
}

/// No line may start where the one before it ends, since `mvt` would write no move between them.
pub(super) fn lines<'a>(lines: impl Iterator<Item = &'a [Vertex]>) -> Option<GeomData> {
    geometry(GeomType::Linestring, lines.map(|line| line.iter().copied()))
}

/// A polygon or a multipolygon; `None` if there are no rings.
pub(super) fn polygons(mut rings: Vec<Ring>) -> Option<GeomData> {
    // `mvt` writes no move to a ring that starts where the one before it ends, which corrupts the
    // geometry. Such a ring starts at its next vertex instead.
    let mut last_end = None;
    for ring in &mut rings {
        if last_end.is_some_and(|end| ring.starts_with(&[end])) {
            ring.rotate_left(1);
        }
        last_end = ring.last().copied();
    }
    geometry(GeomType::Polygon, rings)
}

fn geometry(
    kind: GeomType,
    parts: impl IntoIterator<Item = impl IntoIterator<Item = Vertex>>,
) -> Option<GeomData> {
    let (mut encoder, mut is_empty) = (GeomEncoder::new(kind), true);
    for part in parts {
        if !is_empty {
            encoder.complete_geom().expect(WHOLE_NUMBERS);
        }
        for vertex in part {
            encoder.add_point(vertex.x, vertex.y).expect(WHOLE_NUMBERS);
            is_empty = false;
        }
    }
    // `mvt` panics on a multipoint without points.
    (!is_empty).then(|| encoder.encode().expect(WHOLE_NUMBERS))
}

pub(super) fn layer(name: &str) -> Layer {
    Tile::new(EXTENT).create_layer(name)
}

pub(super) fn add_feature(layer: &mut Layer, geometry: GeomData, tag: impl FnOnce(&mut Feature)) {
    let mut feature = std::mem::take(layer).into_feature(geometry);
    tag(&mut feature);
    *layer = feature.into_layer();
}

/// A tile of those layers that have features.
pub(super) fn encode(layers: impl IntoIterator<Item = Layer>) -> Result<Vec<u8>, Error> {
    let mut tile = Tile::new(EXTENT);
    let mut filled = layers.into_iter().filter(|layer| layer.num_features() > 0);
    let bytes = filled.try_for_each(|layer| tile.add_layer(layer)).and_then(|()| tile.to_bytes());
    bytes.map_err(|error| Error::Encoding { format: "vector tile", cause: error.to_string() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ring_that_starts_where_the_last_ends_has_its_own_move() {
        let rings = [[[0, 0], [4, 0], [4, 4]], [[4, 4], [8, 4], [8, 8]]];
        let rings = rings.map(|ring| ring.map(|[x, y]| Vertex::new(x, y)).to_vec());
        let mut areas = layer("areas");
        add_feature(&mut areas, polygons(rings.to_vec()).unwrap(), |_| {});
        // Each is a move, two lines and a close, with steps in zigzag encoding.
        let commands = [[9, 0, 0, 18, 8, 0, 0, 8, 15], [9, 8, 0, 18, 0, 8, 7, 7, 15]].concat();
        let tile = encode([areas]).unwrap();
        assert!(tile.windows(commands.len()).any(|bytes| bytes == commands), "{tile:?}");
    }

    #[test]
    fn no_points_make_no_geometry() {
        assert!(points(std::iter::empty()).is_none());
    }
}
