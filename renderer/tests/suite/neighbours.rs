//! Tiles share their work, and none may show it.

use senc_renderer::internal::RendererInternals;
use senc_renderer::{Atlas, ImageFormat, Tile, TileSize, View};

use crate::support::{real, settings, tile_at};

#[test]
fn a_tile_has_the_same_bytes_whatever_was_asked_before_it() {
    for (set, place) in [("nl-waddenzee", [5.4, 53.18]), ("noaa-chesapeake", [-76.47, 38.97])] {
        let Some(atlas) = real(set) else { return };
        let renderer = atlas.renderer();
        for (zoom, words) in [(9, ""), (12, "category=all"), (14, ""), (15, "category=all")] {
            let (middle, settings) = (tile_at(place, zoom), settings(words));
            let files = |atlas: &Atlas, tile: Tile| {
                let picture = atlas.paint(&View::tile(tile, 1), &settings).unwrap();
                let size: TileSize = "256".parse().unwrap();
                [
                    picture.encode(ImageFormat::Png).unwrap(),
                    atlas.vector_tile(tile, size, &settings).unwrap(),
                ]
            };
            for [x, y] in [[1, 1], [2, 1], [1, 2], [0, 0], [2, 2], [0, 1], [3, 0], [1, 0], [1, 1]] {
                let tile = Tile::new(zoom, middle.x + x - 1, middle.y + y - 1).unwrap();
                // It shares the loaded cells, and nothing that has been drawn.
                let alone = renderer
                    .with_library(renderer.library().clone())
                    .atlas(atlas.snapshot().clone());
                assert!(files(&atlas, tile) == files(&alone, tile), "{set} {tile:?} {words}");
            }
        }
    }
}
