//! Cells that are specks in the view, drawn from the samples in their entries.

use rustc_hash::FxHashMap;
use senc_model::mercator::WORLD;
use senc_model::plane::Rect;
use senc_model::{Cell, Feature, Geometry, Header, Value, attribute};
use senc_preslib::internal::{Colour, Drawing, Instruction};
use senc_store::internal::{Ground, Sketch};

use super::{Item, ItemSource, Scene, Sequence, Shape};
use crate::quilt::{Quilt, Sheet, Size};

/// The fill of each kind of ground, inland and at sea, as far as one view has needed it.
#[derive(Default)]
pub(super) struct Sketcher(FxHashMap<(Ground, bool), Option<(Colour, u32)>>);

impl Sketcher {
    pub(super) fn add(&mut self, scene: &mut Scene, quilt: &Quilt, sheet: &Sheet, sketch: &Sketch) {
        let header = &sheet.entry.header;
        // One square stands for this many pixels of the sketch each way, and is at least one of the view.
        let merged = 1usize << (f64::from(sketch.zoom) - quilt.view.zoom).ceil() as u8;
        let side = WORLD / 256.0 / f64::from(1u32 << sketch.zoom) * merged as f64;
        let (squares, columns) = merge(sketch, merged, header.product.is_inland());
        let [left, top] = sketch.origin.map(|index| (index as usize / merged) as f64);
        let is_water = |square: Option<&u8>| {
            let ground = square.and_then(|it| sketch.grounds.get(usize::from(*it)));
            ground.is_some_and(|it| it.class.is_water())
        };
        let block = |at: usize| [0, 1, columns, columns + 1].map(|it| squares.get(at + it));
        // A thread of water is all bank, and has the colour that banks have in an overview.
        let wet = (0..squares.len()).filter(|at| is_water(squares.get(*at)));
        let is_thread = quilt.settings.declutter
            && header.product.is_inland()
            && 4 * wet.clone().filter(|at| block(*at).into_iter().all(is_water)).count()
                < wet.count();
        let bank = quilt.library().colour("SHORE").filter(|_| is_thread);
        for (row, squares) in squares.chunks(columns).enumerate() {
            let mut column = 0;
            for run in squares.chunk_by(|a, b| a == b) {
                let min = [(left + column as f64) * side + sheet.shift, (top + row as f64) * side];
                column += run.len();
                let Some(&ground) = sketch.grounds.get(usize::from(run[0])) else { continue };
                let fill = self.0.entry((ground, header.product.is_inland()));
                let Some((colour, group)) = *fill.or_insert_with(|| portray(quilt, header, ground))
                else {
                    continue;
                };
                let colour = bank.filter(|_| ground.class.is_water()).unwrap_or(colour);
                let [a, b, c, d] =
                    Rect { min, max: [min[0] + side * run.len() as f64, min[1] + side] }.corners();
                let ring =
                    scene.paths.add([a, b, c, d, a].map(|corner| quilt.view.to_plane(corner)));
                let source =
                    ItemSource { sheet: sheet.rank, class: ground.class, rcid: None, group };
                // Where specks share a pixel, a river goes over its neighbour's bank.
                let priority = 1 + u8::from(ground.class.is_water() && header.product.is_inland());
                scene.items.push(Item {
                    size: Size::Full,
                    priority,
                    sequence: Sequence::Area,
                    source,
                    clip: None,
                    shape: Shape::Fill(colour, 0, ring),
                });
            }
        }
    }
}

/// The squares row by row, and how many a row has. Each takes the pixel nearest its middle, but
/// inland any water before land.
fn merge(sketch: &Sketch, merged: usize, inland: bool) -> (Vec<u8>, usize) {
    let width = usize::from(sketch.width).max(1);
    let skipped = sketch.origin.map(|index| index as usize % merged);
    let columns = (skipped[0] + width).div_ceil(merged);
    let rows = (skipped[1] + sketch.pixels.len().div_ceil(width)).div_ceil(merged);
    let mut best = vec![(usize::MAX, Sketch::UNCHARTED); columns * rows];
    for (y, pixels) in (skipped[1]..).zip(sketch.pixels.chunks(width)) {
        for (x, &pixel) in (skipped[0]..).zip(pixels) {
            let Some(ground) = sketch.grounds.get(usize::from(pixel)) else { continue };
            let off_centre =
                (x & (merged - 1)).abs_diff(merged / 2) + (y & (merged - 1)).abs_diff(merged / 2);
            let demerit =
                off_centre + if inland && !ground.class.is_water() { 2 * merged } else { 0 };
            let square = &mut best[(y >> merged.ilog2()) * columns + (x >> merged.ilog2())];
            *square = (demerit, pixel).min(*square);
        }
    }
    (best.into_iter().map(|(_, pixel)| pixel).collect(), columns)
}

/// The colour and viewing group that the library and the settings give an area of this ground.
fn portray(quilt: &Quilt, header: &Header, ground: Ground) -> Option<(Colour, u32)> {
    let (mut cell, mut area) = (Cell::default(), Feature::default());
    cell.header = header.clone();
    let depths = [attribute::LEAST_DEPTH, attribute::GREATEST_DEPTH].into_iter().zip(ground.depths);
    area.attributes = depths
        .filter_map(|(attribute, depth)| Some((attribute, Value::Real(f64::from(depth?) / 100.0))))
        .collect();
    (area.class, area.geometry) = (ground.class, Geometry::Area(Box::default()));
    let fill = |drawing: &Drawing| match drawing.instruction {
        Instruction::Fill(colour, _)
            if quilt.settings.lets_through(quilt.inputs.catalogue(), ground.class, drawing) =>
        {
            Some((colour, drawing.display.group))
        }
        _ => None,
    };
    cell.features.push(area);
    cell.find_traits();
    quilt.library().portray(&cell, &cell.features[0], &quilt.settings.options).iter().find_map(fill)
}
