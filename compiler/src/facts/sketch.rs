//! Sampling a cell's skin at the few pixels that it has in a view of a continent.

use senc_model::{Bounds, Cell, FeatureId, attribute};
use senc_store::internal::{Ground, Sketch};

use crate::geometry::mercator_y;

/// A sketch shows no symbols. At this size, a handful would hide the whole cell.
const MOST_PIXELS: f64 = 64.0;
const HIGHEST_ZOOM: u8 = 7;
/// The last latitude that has a row of pixels.
const EDGE_OF_THE_MAP: f64 = 85.05;

/// `None` for a cell that is never that small, and for one without a skin.
pub(crate) fn sketch(cell: &Cell, bounds: &Bounds) -> Option<Sketch> {
    let corners =
        |zoom| [[bounds.west, bounds.north], [bounds.east, bounds.south]].map(|at| pixel(at, zoom));
    let fits = |[from, to]: [[f64; 2]; 2]| (to[0] - from[0]).max(to[1] - from[1]) <= MOST_PIXELS;
    let zoom = (0..=HIGHEST_ZOOM).rev().find(|zoom| fits(corners(*zoom)))?;
    let [first, last] = corners(zoom).map(|corner| corner.map(f64::floor));
    let [width, height] = [0, 1].map(|axis| (last[axis] - first[axis]) as usize + 1);

    // By row: where an edge crosses its centre line, and the area to the east of there.
    let mut crossings: Vec<Vec<(f64, Option<FeatureId>)>> = vec![Vec::new(); height];
    // By pixel: an area that passes through it, and whether that is water.
    let mut passing: Vec<Option<(bool, FeatureId)>> = vec![None; width * height];
    for (id, edge) in cell.edges.iter() {
        let sides = [edge.left, edge.right].into_iter().flatten();
        let Some(side) = sides.map(|area| (cell.feature(area).class.is_water(), area)).max() else {
            continue;
        };
        let vertices = cell.edges.vertices(id).filter(|vertex| vertex.zoom <= zoom + 1);
        let points = vertices.map(|vertex| pixel(cell.header.grid.degrees(vertex.position), zoom));
        let points: Vec<_> = points.map(|[x, y]| [x - first[0], y - first[1]]).collect();
        for &[from, to] in points.array_windows() {
            let along =
                |fraction: f64| [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * fraction);
            let [top, bottom] =
                [from[1].min(to[1]), from[1].max(to[1])].map(|y| (y + 0.5) as usize);
            for (row, crossings) in crossings.iter_mut().enumerate().take(bottom).skip(top) {
                let east = if to[1] < from[1] { edge.right } else { edge.left };
                crossings.push((along((row as f64 + 0.5 - from[1]) / (to[1] - from[1]))[0], east));
            }
            let steps = (2.0 * (to[0] - from[0]).abs().max((to[1] - from[1]).abs())) as u32 + 1;
            for [x, y] in (0..=steps).map(|step| along(f64::from(step) / f64::from(steps))) {
                let slot = &mut passing
                    [(y as usize).min(height - 1) * width + (x as usize).min(width - 1)];
                *slot = Some(side).max(*slot);
            }
        }
    }

    let mut sketch = Sketch::default();
    (sketch.zoom, sketch.origin, sketch.width) = (zoom, first.map(|side| side as u32), width as u8);
    for (index, passing) in passing.into_iter().enumerate() {
        let west =
            crossings[index / width].iter().filter(|(x, _)| *x < (index % width) as f64 + 0.5);
        let centre = west.max_by(|a, b| a.0.total_cmp(&b.0)).and_then(|(_, area)| *area);
        // A river narrower than a pixel must still show.
        let dry = centre.is_none_or(|area| !cell.feature(area).class.is_water());
        let river = passing.filter(|(water, _)| *water && dry && cell.header.product.is_inland());
        let area = river.map(|(_, area)| area).or(centre).or(passing.map(|(_, area)| area));
        let pixel =
            area.map_or(Sketch::UNCHARTED, |area| place(&mut sketch.grounds, ground(cell, area)));
        sketch.pixels.push(pixel);
    }
    // Quilting asks the sketch whether the cell has depths, and the pixels may have missed them.
    if !sketch.grounds.iter().any(Ground::has_depth) {
        let areas = (0..cell.features.len()).map(FeatureId::new);
        sketch.grounds.extend(areas.map(|area| ground(cell, area)).find(Ground::has_depth));
    }
    Some(sketch).filter(|sketch| !sketch.grounds.is_empty())
}

/// Once the list is full, a new kind of ground leaves its pixels blank.
fn place(grounds: &mut Vec<Ground>, ground: Ground) -> u8 {
    const MOST_GROUNDS: usize = Sketch::UNCHARTED as usize - 1;
    if !grounds.contains(&ground) && grounds.len() < MOST_GROUNDS {
        grounds.push(ground);
    }
    grounds.iter().position(|known| *known == ground).map_or(Sketch::UNCHARTED, |it| it as u8)
}

fn ground(cell: &Cell, area: FeatureId) -> Ground {
    let area = cell.feature(area);
    let centimetres =
        |depth| area.attributes.number(depth).map(|metres| (metres * 100.0).round() as i32);
    Ground {
        class: area.class,
        depths: [attribute::LEAST_DEPTH, attribute::GREATEST_DEPTH].map(centimetres),
    }
}

fn pixel([lon, lat]: [f64; 2], zoom: u8) -> [f64; 2] {
    [(lon + 180.0) / 360.0, 0.5 - mercator_y(lat.clamp(-EDGE_OF_THE_MAP, EDGE_OF_THE_MAP)) / 360.0]
        .map(|fraction| fraction * f64::from(256u32 << zoom))
}
