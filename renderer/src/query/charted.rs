//! Which tiles can have anything on them.

use senc_model::Bounds;
use senc_model::mercator::{self, WORLD};
use senc_model::plane::Rect;

use crate::quilt::{self, Inputs, margins};
use crate::{Settings, Tile, TileSize};

/// The tiles of a zoom that a cell, or a label or light of one, can reach. With a box, whose
/// east may lie beyond 180°, only those that overlap it.
pub(crate) fn charted_tiles(
    inputs: &Inputs,
    zoom: u8,
    size: TileSize,
    within: Option<Bounds>,
    settings: &Settings,
) -> impl Iterator<Item = Tile> {
    let view = size.view(Tile { z: zoom, x: 0, y: 0 });
    let margin = margins::reach(&view, settings)[0] / view.scale;
    // A tile that only shares an edge with the box is not in it.
    let within = within.map(|bounds| mercator::world_rect(&bounds).grown(-0.25));
    let reached = move |Tile { z, x, y }: Tile| {
        let side = WORLD / f64::from(1u32 << z);
        let [min, max] = [0, 1].map(|far| [x, y].map(|index| f64::from(index + far) * side));
        let (rect, near) = (Rect { min, max }, Rect { min, max }.grown(margin));
        let overlaps =
            |it: Rect| [0.0, WORLD].iter().any(|lap| it.touches(&rect.moved([*lap, 0.0])));
        within.is_none_or(overlaps)
            && inputs.charts().cells_near(near).any(|(entry, shift)| {
                let reach = senc_charts::reach(entry, settings.options.full_sectors);
                quilt::is_wanted(entry, settings) && reach.moved([shift, 0.0]).touches(&near)
            })
    };
    let mut pending = vec![Tile { z: 0, x: 0, y: 0 }];
    std::iter::from_fn(move || {
        loop {
            match pending.pop()? {
                tile if !reached(tile) => {}
                tile if tile.z == zoom => return Some(tile),
                Tile { z, x, y } => pending.extend((0..4).map(|it| Tile {
                    z: z + 1,
                    x: 2 * x + it % 2,
                    y: 2 * y + it / 2,
                })),
            }
        }
    })
}
