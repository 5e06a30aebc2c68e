//! `updates_since`: S-52's marks on what was inserted, changed or deleted after a version.

use std::num::NonZeroU32;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use senc_model::difference::{Difference, differences};
use senc_model::plane::{self, Point, Rect};
use senc_model::{Cell, FeatureId, Geometry, mercator};
use senc_store::Entry;
use senc_store::internal::EntryInternals;

use super::pens::styled;
use super::{Item, ItemSource, Scene, Sequence, Shape, Tracer};
use crate::Error;
use crate::quilt::layer::CellTransform;
use crate::quilt::{Earlier, Quilt, Sheet, Size, UpdateMark, UpdateMarks};

/// Above all of the chart but its text.
const PRIORITY: u8 = 9;
/// They belong to no viewing group: only their setting shows them.
const GROUP: u32 = 0;
/// How far the tallest of the symbols reaches from its pivot.
const REACH_MILLIMETRES: f64 = 11.0;

/// What is gone is marked on the earlier version's cells, and what is new on the present ones.
#[derive(Clone, Copy)]
enum Side {
    Gone,
    New,
}

impl Side {
    /// The symbol and the line style.
    fn artwork(self) -> [&'static str; 2] {
        match self {
            Self::Gone => ["CHRVDEL1", "CHRVDEL2"],
            Self::New => ["CHRVID01", "CHRVID02"],
        }
    }
}

pub(super) fn add(scene: &mut Scene, quilt: &Quilt) -> Result<(), Error> {
    let now = quilt.inputs;
    let since =
        quilt.settings.updates_since.filter(|since| *since < now.charts().snapshot().version());
    let Some(version) = since else { return Ok(()) };
    let earlier = now.earlier(version)?;
    let then = Quilt::new(&earlier.inputs, quilt.view, quilt.settings);
    for (side, own, other) in [(Side::Gone, &then, now), (Side::New, quilt, &earlier.inputs)] {
        for sheet in &own.sheets {
            let name = &sheet.entry.header.name;
            let rank = scene.cells.iter().position(|it| it.header.name == *name);
            let rank = rank.unwrap_or_else(|| {
                scene.cells.push(sheet.entry.clone());
                scene.cells.len() - 1
            });
            let mut marker = Marker { scene, quilt: own, sheet, side, rank };
            marker.mark(other.charts().snapshot().entry(name).map(|entry| &**entry), &earlier)?;
        }
    }
    Ok(())
}

struct Marker<'a> {
    scene: &'a mut Scene,
    quilt: &'a Quilt<'a>,
    sheet: &'a Sheet<'a>,
    side: Side,
    /// The cell's place in [`Scene::cells`].
    rank: usize,
}

impl Marker<'_> {
    /// Marks how the sheet differs from its counterpart. Without one, its limit is marked.
    fn mark(&mut self, counterpart: Option<&Entry>, earlier: &Earlier) -> Result<(), Error> {
        let (quilt, entry) = (self.quilt, self.sheet.entry);
        let unit = quilt.symbol_unit();
        let sight = self.scene.padded().grown(REACH_MILLIMETRES * unit);
        if counterpart.is_some_and(|it| it.cell() == entry.cell())
            || !self.sheet.bounds.touches(&sight)
        {
            return Ok(());
        }
        let Some(hiding) = quilt.hiding(self.sheet, sight)? else { return Ok(()) };
        let loader = quilt.inputs.loader();
        let Some(counterpart) = counterpart else {
            let coverage = quilt.coverage(self.sheet)?;
            let marks = Vec::from_iter(coverage.areas().map(|area| (area, None)));
            return self.draw(&coverage.cell, &coverage.outlines, &marks, sight, &hiding);
        };
        let pair = match self.side {
            Side::Gone => [entry, counterpart],
            Side::New => [counterpart, entry],
        };
        let compare = || {
            let [old, new] = pair.map(|entry| loader.chart(entry, entry.cell()));
            Ok::<_, Error>(Arc::new(marks(&old?.cell, &new?.cell)))
        };
        let marks = earlier.marks.try_get_with(&pair.map(|entry| entry.cell()), compare)?;
        let chart = loader.chart(entry, entry.cell())?;
        let marks = match self.side {
            Side::Gone => &marks.gone,
            Side::New => &marks.new,
        };
        self.draw(&chart.cell, &chart.outlines, marks, sight, &hiding)
    }

    fn draw(
        &mut self,
        cell: &Cell,
        outlines: &senc_charts::chart::Outlines,
        marks: &[UpdateMark],
        sight: Rect,
        hiding: &[&Sheet],
    ) -> Result<(), Error> {
        let (quilt, [symbol, line]) = (self.quilt, self.side.artwork());
        let (symbol, line) =
            (quilt.library().symbols().find(symbol), quilt.library().lines().find(line));
        let line_clip = self.scene.clip(quilt, self.sheet.bounds, None, hiding)?;
        let (transform, padded) =
            (CellTransform::new(quilt.view, self.sheet, outlines), self.scene.padded());
        let mut tracer = Tracer::new(&mut self.scene.paths, cell, outlines, transform, padded);
        for &(id, point) in marks {
            let drawn = match point {
                Some(point) => {
                    let at = quilt.view.to_plane(plane::add(point, [self.sheet.shift, 0.0]));
                    let shows = sight.holds(at) && !quilt.is_hidden(at, hiding);
                    symbol
                        .filter(|_| shows)
                        .map(|it| (Shape::Symbol(it, at, None), Sequence::Update, None))
                }
                None => {
                    let paths = tracer.lines(id, |_, _| true);
                    let pen = line
                        .filter(|_| !paths.is_empty())
                        .map(|line| styled(line, outlines.feature(id).length, quilt));
                    pen.map(|pen| (Shape::Stroke(pen, paths), Sequence::stroke(0, pen), line_clip))
                }
            };
            let Some((shape, sequence, clip)) = drawn else { continue };
            let feature = cell.feature(id);
            let source = ItemSource {
                sheet: self.rank,
                class: feature.class,
                rcid: NonZeroU32::new(feature.rcid),
                group: GROUP,
            };
            self.scene.items.push(Item {
                size: Size::Full,
                priority: PRIORITY,
                sequence,
                source,
                clip,
                shape,
            });
        }
        Ok(())
    }
}

/// The marks of each side. A point that moved is gone from its old place; of many soundings, only
/// those that differ are marked.
fn marks(old: &Cell, new: &Cell) -> UpdateMarks {
    let (mut gone, mut fresh) = (Vec::new(), Vec::new());
    for difference in differences(old, new) {
        match difference {
            Difference::Inserted(id) => fresh.extend(whole(new, id)),
            Difference::Deleted(id) => gone.extend(whole(old, id)),
            Difference::Modified(was, is) => {
                let (before, after) = (points(old, was), points(new, is));
                let bits =
                    |(place, depth): &(Point, f64)| (place.map(f64::to_bits), depth.to_bits());
                let known = FxHashSet::from_iter(before.iter().map(bits));
                let places = FxHashSet::from_iter(after.iter().map(|it| bits(it).0));
                let counts = (gone.len(), fresh.len());
                gone.extend(
                    before
                        .iter()
                        .filter(|it| !places.contains(&bits(it).0))
                        .map(|it| (was, Some(it.0))),
                );
                fresh.extend(
                    after.iter().filter(|it| !known.contains(&bits(it))).map(|it| (is, Some(it.0))),
                );
                if counts == (gone.len(), fresh.len()) {
                    fresh.extend(whole(new, is));
                }
            }
        }
    }
    UpdateMarks { gone, new: fresh }
}

fn whole(cell: &Cell, id: FeatureId) -> Vec<UpdateMark> {
    match cell.feature(id).geometry {
        Geometry::Line(_) | Geometry::Area(_) => vec![(id, None)],
        _ => points(cell, id).into_iter().map(|(place, _)| (id, Some(place))).collect(),
    }
}

/// The places of a point or of soundings in the world, each with its depth.
fn points(cell: &Cell, id: FeatureId) -> Vec<(Point, f64)> {
    let grid = cell.header.grid;
    let world = |position| mercator::to_world(grid.degrees(position));
    match &cell.feature(id).geometry {
        Geometry::Point(position, _) => vec![(world(*position), 0.0)],
        other => {
            other.soundings().iter().map(|it| (world(it.position), grid.metres(it.depth))).collect()
        }
    }
}
