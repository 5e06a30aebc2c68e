//! Thousands of cells, made by shifting and renaming real ones.
//!
//! Europe is laid out in blocks of 50 cells and about 20 MB. Each has three stretches of coast in
//! two overlapping bands, and four rivers of eight cells with no overview. Shifting makes every
//! cell's content distinct. The first block is the same whatever the number of cells.

use std::fs;
use std::path::Path;

use rayon::prelude::*;
use senc_compiler::internal::records::{Dataset, DepthPoint};
use senc_model::Position;

use crate::Outcome;

const COAST: [&str; 6] = ["GB4X0000", "GB5X01NE", "GB5X01NW", "GB5X01SE", "GB5X01SW", "GB5X02SE"];
const RIVER: [&str; 4] = [
    "be-flanders/7V7BZS07-5/7V7BZS07.000",
    "odd-cells/bug2147_3R7D0889.000",
    "be-flanders/7V7DURME-1/7V7DURME.000",
    "be-flanders/7V7BZS07-5/7V7BZS07.000",
];
const CELLS_PER_BLOCK: usize = 50;
/// In degrees: the south-west corner of the first block, and the size of each.
const ORIGIN: [f64; 2] = [0.5, 44.0];
const BLOCK: [f64; 2] = [2.0, 1.1];

pub(crate) fn write(charts: &Path, cells: usize, out: &Path) -> Outcome {
    let coast = COAST.map(|name| format!("iho-s64/2.1.1-power-up/{name}.000"));
    let paths = coast.iter().map(String::as_str).chain(RIVER);
    let files = paths.map(|path| fs::read(charts.join(path))).collect::<Result<Vec<_>, _>>()?;
    let originals = files.iter().map(|file| Dataset::read(file)).collect::<Result<Vec<_>, _>>()?;
    let (coast, river) = originals.split_at(COAST.len());

    // Each cell of a block, with the shift that takes it to its place there.
    let mut layout = Vec::new();
    for stretch in 0..3 {
        let [[west, south], _] = corners(&coast[0]);
        layout.extend(coast.iter().map(|cell| (cell, [f64::from(stretch) * 0.65 - west, -south])));
    }
    for row in 0..4 {
        let mut reached = 0.0;
        for cell in river.iter().cycle().take(8) {
            let [[west, south], [east, north]] = corners(cell);
            layout.push((
                cell,
                [reached - west, 0.5 + f64::from(row) * 0.15 - south.midpoint(north)],
            ));
            reached += east - west;
        }
    }

    fs::create_dir_all(out)?;
    (0..cells).into_par_iter().try_for_each(|number| {
        let (block, (cell, shift)) = (number / CELLS_PER_BLOCK, layout[number % CELLS_PER_BLOCK]);
        let place = [block % 10, block / 10];
        let mut cell = shifted(
            cell,
            [0, 1].map(|axis| ORIGIN[axis] + place[axis] as f64 * BLOCK[axis] + shift[axis]),
        );
        cell.identity.file_name = format!("ZZ{}{number:05}.000", cell.identity.usage);
        Ok(fs::write(out.join(&cell.identity.file_name), cell.write())?)
    })
}

fn units_per_degree(cell: &Dataset) -> f64 {
    cell.parameters.as_ref().map_or(1.0, |parameters| f64::from(parameters.units_per_degree))
}

/// South-west and north-east, in degrees.
fn corners(cell: &Dataset) -> [[f64; 2]; 2] {
    let positions = cell.vectors.iter().flat_map(|record| record.positions.iter());
    let degrees =
        positions.map(|at| [at.x, at.y].map(|units| f64::from(units) / units_per_degree(cell)));
    degrees.fold([[f64::MAX; 2], [f64::MIN; 2]], |[low, high], [x, y]| {
        [[low[0].min(x), low[1].min(y)], [high[0].max(x), high[1].max(y)]]
    })
}

fn shifted<'a>(original: &Dataset<'a>, degrees: [f64; 2]) -> Dataset<'a> {
    let [x, y] = degrees.map(|degrees| (degrees * units_per_degree(original)).round() as i64);
    // A shift can be too large for 32 bits, though the places at both its ends are not.
    let add = |units: i32, by: i64| (i64::from(units) + by) as i32;
    let shift = |at: Position| Position { x: add(at.x, x), y: add(at.y, y) };
    let mut cell = original.clone();
    for record in &mut cell.vectors {
        record.positions = record.positions.iter().map(shift).collect();
        let soundings = record.soundings.iter();
        record.soundings = soundings
            .map(|point| DepthPoint { position: shift(point.position), ..point })
            .collect();
    }
    cell
}
