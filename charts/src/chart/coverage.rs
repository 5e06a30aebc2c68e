//! The area that a cell covers, indexed so that quilting can ask about it cheaply.

use senc_model::plane::{self, Point, Rect, crossing};
use senc_model::{Bounds, Cell, FeatureId};
use senc_store::Entry;
use senc_store::internal::EntryInternals;

use super::{Local, LocalBox, Outlines};

/// About half a metre, in world units: borders that differ by less are the same border.
pub const SLACK: f64 = 64.0;

pub struct Coverage {
    pub cell: Cell,
    pub outlines: Outlines,
    /// In the world.
    pub bounds: Rect,
    /// Its mean width in world units: twice its area over its perimeter.
    pub width: f64,
    /// The directed segments that reach into each of a set of equal rows.
    bands: Vec<Vec<[Local; 2]>>,
    /// Where the cell has water or land, if that is less than its whole coverage.
    ground: Option<Box<Self>>,
}

/// Where a box lies, relative to a coverage.
#[derive(Clone, Copy, PartialEq)]
pub enum Relation {
    Outside,
    Crossing,
    Inside,
}

impl Coverage {
    /// From an entry's stored coverage.
    pub fn new(mut cell: Cell, entry: &Entry) -> Self {
        let skin = Vec::from_iter(cell.features.extract_if(.., |area| area.skin));
        let ground = (!skin.is_empty() || !entry.has_ground()).then(|| {
            let mut part = cell.clone();
            part.features = skin;
            Box::new(Self::of_areas(part, &entry.bounds))
        });
        Self { ground, ..Self::of_areas(cell, &entry.bounds) }
    }

    fn of_areas(cell: Cell, bounds: &Bounds) -> Self {
        let outlines = Outlines::new(&cell, bounds);
        let mut segments: Vec<[Local; 2]> = Vec::with_capacity(cell.edges.vertex_count());
        for step in cell.features.iter().flat_map(|area| area.geometry.edge_uses()) {
            let pairs = outlines.vertices(step.edge).0.windows(2);
            segments.extend(
                pairs.map(
                    |pair| if step.reversed { [pair[1], pair[0]] } else { [pair[0], pair[1]] },
                ),
            );
        }
        let ends = || segments.iter().map(|segment| segment.map(|end| end.map(f64::from)));
        let twice_area: f64 = ends().map(|[a, b]| a[0] * b[1] - a[1] * b[0]).sum();
        let perimeter: f64 = ends().map(|[a, b]| plane::distance(a, b)).sum();
        let mut coverage = Self {
            bounds: Rect::around(ends().flatten()).moved(outlines.origin),
            width: twice_area.abs() / perimeter.max(1.0),
            bands: vec![Vec::new(); (segments.len() / 8).clamp(1, 256)],
            ground: None,
            outlines,
            cell,
        };
        for [from, to] in segments {
            let [top, bottom] =
                [from[1].min(to[1]), from[1].max(to[1])].map(|y| coverage.band(f64::from(y)));
            coverage.bands[top..=bottom].iter_mut().for_each(|band| band.push([from, to]));
        }
        coverage
    }

    pub fn bytes(&self) -> usize {
        let banded: usize = self.bands.iter().map(|band| 24 + band.capacity() * 16).sum();
        let ground = self.ground.as_deref().map_or(0, Self::bytes);
        size_of::<Self>() + banded + super::cell_bytes(&self.cell) + self.outlines.bytes() + ground
    }

    /// The part in which the cell has water or land. A cell of marks or soundings alone has none.
    pub fn ground(&self) -> &Self {
        self.ground.as_deref().unwrap_or(self)
    }

    pub fn areas(&self) -> impl Iterator<Item = FeatureId> + use<> {
        (0..self.cell.features.len()).map(FeatureId::new)
    }

    fn band(&self, local_y: f64) -> usize {
        let fraction =
            (local_y + self.outlines.origin[1] - self.bounds.min[1]) / self.bounds.size()[1];
        ((fraction * self.bands.len() as f64) as usize).min(self.bands.len() - 1)
    }

    /// By winding number, so that areas which overlap still unite.
    pub fn contains(&self, world: Point) -> bool {
        let [x, y] = plane::sub(world, self.outlines.origin);
        let wind = |[from, to]: &[Local; 2]| {
            let crossing = crossing(from.map(f64::from), to.map(f64::from), 1, y);
            if crossing.is_some_and(|it| it < x) { to[1].cmp(&from[1]) as i32 } else { 0 }
        };
        self.bounds.holds(world) && self.bands[self.band(y)].iter().map(wind).sum::<i32>() != 0
    }

    /// Inside, and not just on the border.
    pub fn surrounds(&self, world: Point) -> bool {
        Rect::at(world).grown(SLACK).corners().into_iter().all(|corner| self.contains(corner))
    }

    pub fn relation(&self, world: Rect) -> Relation {
        if !self.bounds.touches(&world) {
            return Relation::Outside;
        }
        let rect = world.moved(plane::times(self.outlines.origin, -1.0));
        let window = LocalBox::around(rect);
        let crosses = |[from, to]: &[Local; 2]| {
            LocalBox::at(*from).union(LocalBox::at(*to)).beyond(&window) == 0
                && rect.clip(from.map(f64::from), to.map(f64::from)).is_some()
        };
        if self.bands[self.band(rect.min[1])..=self.band(rect.max[1])].iter().flatten().any(crosses)
        {
            Relation::Crossing
        } else if self.contains(world.centre()) {
            Relation::Inside
        } else {
            Relation::Outside
        }
    }

    /// Where a line crosses its border, as fractions of the line's length.
    pub fn crossings(&self, line: [Point; 2]) -> impl Iterator<Item = f64> {
        let local = line.map(|end| plane::sub(end, self.outlines.origin));
        let rows = Rect::around(local);
        let bands = match self.bounds.touches(&Rect::around(line)) {
            true => &self.bands[self.band(rows.min[1])..=self.band(rows.max[1])],
            false => &[],
        };
        let border = bands.iter().flatten().map(|ends| ends.map(|end| end.map(f64::from)));
        border.filter_map(move |ends| plane::meeting(local, ends))
    }

    /// Whether part of this coverage lies well inside another, which is shifted east by `shift`.
    pub fn reaches_into(&self, other: &Self, shift: f64) -> bool {
        let origin = plane::sub(self.outlines.origin, [shift, 0.0]);
        let inside = |local: Point| other.surrounds(plane::add(local, origin));
        let border = |[from, to]: &[Local; 2]| {
            let [from, to] = [from.map(f64::from), to.map(f64::from)];
            let probes = (plane::distance(from, to) / (256.0 * SLACK)).clamp(1.0, 64.0) as u32;
            (0..probes)
                .any(|probe| inside(plane::between(from, to, f64::from(probe) / f64::from(probes))))
        };
        self.areas().any(|area| inside(self.outlines.feature(area).anchor.map(f64::from)))
            || self.bands.iter().flatten().any(border)
    }
}
