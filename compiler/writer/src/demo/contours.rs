//! Cutting sampled ground into land, depth areas and contours that share their edges exactly.

use std::collections::BTreeMap;

use super::course::{Course, Spot};
use crate::Feature;

/// A sample keeps this far from a level, so that no contour runs through it.
const MARGIN: f64 = 0.004;

/// Depths on a grid of spots.
pub(super) struct Soundings {
    columns: Vec<Vec<(Spot, f64)>>,
}

/// A sample, or a place between two where the depth is one of the levels.
#[derive(Clone, Copy)]
struct Vertex {
    spot: Spot,
    depth: f64,
    /// A bit for each side of the grid on which it lies.
    sides: u8,
}

/// The outline of one band, as the vertex that follows each.
type Outline = BTreeMap<[u64; 2], Vertex>;

impl Soundings {
    /// Takes a sample for each pair of a column and a row. Both must rise.
    pub(super) fn new(
        columns: &[f64],
        rows: &[f64],
        sample: impl Fn(f64, f64) -> (Spot, f64),
    ) -> Self {
        let column = |column: &f64| rows.iter().map(|row| sample(*column, *row)).collect();
        Self { columns: columns.iter().map(column).collect() }
    }

    /// The ring around the grid.
    pub(super) fn limit(&self) -> Vec<Spot> {
        let right = self.columns.iter().rev().filter_map(|column| column.last());
        let left = self.columns.iter().filter_map(|column| column.first());
        left.chain(right).map(|sample| sample.0).collect()
    }

    /// The land above the first level, its coastline, and the areas and contours of the others.
    /// The last level lies below all the ground.
    pub(super) fn features(&self, course: &Course, levels: &[f64]) -> Vec<Feature> {
        let mut features = Vec::new();
        for (band, outline) in self.outlines(levels).into_iter().enumerate() {
            let rings = rings(outline);
            let least = band.checked_sub(1).map(|above| levels[above]);
            let (class, range) = match least {
                Some(least) => ("DEPARE", format!("DRVAL1={least}; DRVAL2={}", levels[band])),
                None => ("LNDARE", String::new()),
            };
            features.extend(areas(&rings).into_iter().map(|(outer, holes)| {
                holes.iter().fold(course.area(class, &outer, &range), |area, hole| {
                    area.hole(hole.iter().map(|spot| course.at(*spot)))
                })
            }));
            let Some(least) = least else { continue };
            for path in rings.iter().flat_map(|ring| runs_at(ring, least)) {
                features.push(match band {
                    1 => course.line("COALNE", &path, ""),
                    _ => course.line("DEPCNT", &path, &format!("VALDCO={least}")),
                });
            }
        }
        features
    }

    fn outlines(&self, levels: &[f64]) -> Vec<Outline> {
        let last = [self.columns.len() - 1, self.columns[0].len() - 1];
        let vertex = |column: usize, row: usize| {
            let (spot, depth) = self.columns[column][row];
            let near = levels.iter().find(|level| (depth - **level).abs() < MARGIN);
            let sides = [column == 0, column == last[0], row == 0, row == last[1]];
            let sides = sides.into_iter().fold(0, |bits, side| bits << 1 | u8::from(side));
            Vertex { spot, depth: near.map_or(depth, |level| level + MARGIN), sides }
        };
        let mut outlines = vec![Outline::new(); levels.len()];
        for (column, row) in (0..last[0]).flat_map(|x| (0..last[1]).map(move |y| (x, y))) {
            let [a, b, c, d] =
                [(0, 0), (1, 0), (1, 1), (0, 1)].map(|(x, y)| vertex(column + x, row + y));
            cut([a, b, c], levels, &mut outlines);
            cut([a, c, d], levels, &mut outlines);
        }
        outlines
    }
}

/// Adds what an anticlockwise triangle gives to the outline of each band.
fn cut(corners: [Vertex; 3], levels: &[f64], outlines: &mut [Outline]) {
    let bands = corners.map(|corner| levels.partition_point(|level| *level < corner.depth));
    let (first, last) =
        (bands[0].min(bands[1]).min(bands[2]), bands[0].max(bands[1]).max(bands[2]));
    if first == last && corners.iter().all(|corner| corner.sides == 0) {
        return;
    }
    let mut rim = Vec::new();
    for (from, to) in [(0, 1), (1, 2), (2, 0)] {
        let crossed = &levels[bands[from].min(bands[to])..bands[from].max(bands[to])];
        rim.push(corners[from]);
        if bands[from] < bands[to] {
            rim.extend(crossed.iter().map(|level| crossing(corners[from], corners[to], *level)));
        } else {
            rim.extend(crossed.iter().rev().map(|it| crossing(corners[to], corners[from], *it)));
        }
    }
    for band in first..=last {
        let range = band.checked_sub(1).map_or(f64::MIN, |above| levels[above])..=levels[band];
        let piece: Vec<&Vertex> = rim.iter().filter(|it| range.contains(&it.depth)).collect();
        for (from, to) in piece.iter().zip(piece.iter().cycle().skip(1)) {
            let on_contour = from.depth == to.depth && levels.contains(&from.depth);
            if on_contour || from.sides & to.sides != 0 {
                outlines[band].insert(key(from), **to);
            }
        }
    }
}

/// Always from the shoaler end, so that both triangles of an edge get the very same spot.
fn crossing(shoal: Vertex, deep: Vertex, depth: f64) -> Vertex {
    let part = (depth - shoal.depth) / (deep.depth - shoal.depth);
    let spot = [0, 1].map(|axis| shoal.spot[axis] + (deep.spot[axis] - shoal.spot[axis]) * part);
    Vertex { spot, depth, sides: shoal.sides & deep.sides }
}

fn key(vertex: &Vertex) -> [u64; 2] {
    vertex.spot.map(f64::to_bits)
}

fn rings(mut outline: Outline) -> Vec<Vec<Vertex>> {
    let mut rings = Vec::new();
    while let Some((_, start)) = outline.pop_first() {
        rings.push(std::iter::successors(Some(start), |it| outline.remove(&key(it))).collect());
    }
    rings
}

/// Each anticlockwise ring, with the clockwise ones that it holds most closely.
fn areas(rings: &[Vec<Vertex>]) -> Vec<(Vec<Spot>, Vec<Vec<Spot>>)> {
    let spots = |ring: &Vec<Vertex>| ring.iter().map(|vertex| vertex.spot).collect::<Vec<_>>();
    let (mut outers, holes): (Vec<_>, Vec<_>) =
        rings.iter().map(spots).partition(|it| size(it) > 0.0);
    outers.sort_by(|a, b| size(a).total_cmp(&size(b)));
    let mut areas: Vec<_> = outers.into_iter().map(|outer| (outer, Vec::new())).collect();
    for hole in holes {
        if let Some(area) = areas.iter_mut().find(|area| holds(&area.0, hole[0])) {
            area.1.push(hole);
        }
    }
    areas
}

fn sides(ring: &[Spot]) -> impl Iterator<Item = (&Spot, &Spot)> {
    ring.iter().zip(ring.iter().cycle().skip(1))
}

fn size(ring: &[Spot]) -> f64 {
    sides(ring).map(|(a, b)| (a[0] - b[0]) * (a[1] + b[1])).sum()
}

fn holds(ring: &[Spot], [x, y]: Spot) -> bool {
    let crosses = |(a, b): &(&Spot, &Spot)| {
        (a[1] > y) != (b[1] > y) && x < a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0])
    };
    sides(ring).filter(crosses).count() % 2 == 1
}

/// The stretches of a ring that follow a level.
fn runs_at(ring: &[Vertex], level: f64) -> Vec<Vec<Spot>> {
    let start = ring.iter().position(|vertex| vertex.depth != level).unwrap_or(0);
    let closed: Vec<&Vertex> = ring.iter().cycle().skip(start).take(ring.len() + 1).collect();
    let runs = closed.split(|vertex| vertex.depth != level).filter(|run| run.len() > 1);
    runs.map(|run| run.iter().map(|vertex| vertex.spot).collect()).collect()
}
