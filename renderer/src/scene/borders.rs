//! The safety contour between cells. Each cell is portrayed alone, so none draws this itself.

use std::sync::Arc;

use senc_charts::chart::{Border, Frontier, Piece, SLACK};
use senc_charts::interrupt;
use senc_model::mercator::WORLD;
use senc_model::plane::{self, Point, Rect};
use senc_model::{Class, Product};
use senc_preslib::internal::Instruction;
use senc_store::internal::EntryInternals;

use super::pens::fitting;
use super::{Item, ItemSource, Scene, Sequence, Shape};
use crate::Error;
use crate::quilt::layer::Layer;
use crate::quilt::overlays::{Neighbours, suits};
use crate::quilt::{Quilt, Sheet};

/// How far beyond a cell's limit its neighbour is sought, in world units: about a metre.
const LEAST_REACH: f64 = 2.0 * SLACK;

/// A sheet whose ground shows in the scene, with the sheets that may hide some of it.
struct Showing<'s, 'a> {
    sheet: &'s Sheet<'a>,
    hiding: Vec<&'s Sheet<'a>>,
    neighbours: Option<Neighbours<'s, 'a>>,
}

pub(super) fn add(scene: &mut Scene, quilt: &Quilt) -> Result<(), Error> {
    let rect = scene.padded().grown(2.0 * LEAST_REACH * quilt.view.scale);
    let near = quilt.sheets.iter().filter(|sheet| {
        let is_ground = !sheet.entry.header.is_overlay() || is_survey(sheet);
        is_ground
            && sheet.sketch.is_none()
            && sheet.bounds.touches(&rect)
            && sheet.entry.has_ground()
    });
    if near.clone().count() < 2 {
        return Ok(());
    }
    let mut showing = Vec::new();
    for sheet in near {
        if let Some(hiding) = quilt.hiding(sheet, rect)? {
            showing.push(Showing { sheet, hiding, neighbours: quilt.neighbours(sheet, rect)? });
        }
    }
    for (index, upper) in showing.iter().enumerate() {
        interrupt::check()?;
        let bounds = upper.sheet.bounds.grown(LEAST_REACH * quilt.view.scale);
        for lower in showing[..index].iter().filter(|it| it.sheet.bounds.touches(&bounds)) {
            draw(scene, quilt, [upper, lower], Frontier::Limit)?;
            if is_survey(upper.sheet) && suits(&upper.sheet.entry.header, &lower.sheet.entry.header)
            {
                draw(scene, quilt, [lower, upper], Frontier::Shore)?;
            }
        }
    }
    Ok(())
}

fn is_survey(sheet: &Sheet) -> bool {
    sheet.entry.header.product == Product::Bathymetric
}

/// Draws the contour where the first sheet's frontier parts safe from unsafe.
fn draw<'a>(
    scene: &mut Scene,
    quilt: &Quilt<'a>,
    sides: [&Showing<'_, 'a>; 2],
    frontier: Frontier,
) -> Result<(), Error> {
    let loaded = [quilt.load(sides[0].sheet)?, quilt.load(sides[1].sheet)?];
    let layers = loaded.each_ref().map(|it| it.layer());
    let (own, options) = (&layers[0], &quilt.settings.options);
    let border = border(quilt, &layers, frontier);
    let window = own.transform.window(scene.padded()).rect();
    for piece in border.0.iter().filter(|piece| Rect::around(piece.ends).touches(&window)) {
        let areas = [0, 1].map(|side| layers[side].chart.cell.feature(piece.areas[side]));
        let footings = [0, 1].map(|side| layers[side].portrayer.footing(areas[side], options));
        if !matches!(footings, [Some(near), Some(far)] if near != far) {
            continue;
        }
        // The line is the depth area's, whichever cell that is in.
        let side = usize::from(!areas[0].class.is_depth_area());
        let (owner, area) = (&layers[side], piece.areas[side]);
        let contour = owner.portrayer.safety_contour(areas[side], options);
        let Instruction::Stroke(pen, _) = contour.instruction else { continue };
        if !quilt.settings.lets_through(quilt.inputs.catalogue(), areas[side].class, &contour) {
            continue;
        }
        let (pen, size) = fitting(pen, owner, area, quilt);
        for ends in in_sight(quilt, sides, own, piece, areas.map(|it| it.class))? {
            scene.items.push(Item {
                priority: contour.display.priority,
                sequence: Sequence::stroke(0, pen),
                source: ItemSource::new(owner, area, contour.display.group),
                clip: None,
                size,
                shape: Shape::Stroke(pen, scene.paths.add(own.transform.line(ends))),
            });
        }
    }
    Ok(())
}

fn border(quilt: &Quilt, layers: &[Layer; 2], frontier: Frontier) -> Arc<Border> {
    let shift = layers[1].sheet.shift - layers[0].sheet.shift;
    let key =
        (layers.each_ref().map(|it| it.portrayer.context.object), frontier, (shift / WORLD) as i32);
    quilt.inputs.loader().border(&key, || {
        let reach = layers.iter().map(limit_error).sum::<f64>().max(LEAST_REACH);
        Border::new(layers.each_ref().map(|it| it.chart), frontier, shift, reach)
    })
}

/// How far an overview may have moved its cell's limit, in world units. The compiler leaves
/// vertices out by their zooms, and keeps the limit to within a sixteenth of a pixel.
fn limit_error(layer: &Layer) -> f64 {
    let overview = layer
        .sheet
        .entry
        .contents()
        .overview
        .filter(|it| it.cell == layer.portrayer.context.object);
    overview.map_or(0.0, |it| WORLD / 256.0 / libm::exp2(it.max_zoom.into()) / 16.0)
}

/// The parts of a piece on both sides of which its two areas are what the view shows.
fn in_sight<'a>(
    quilt: &Quilt<'a>,
    sides: [&Showing<'_, 'a>; 2],
    own: &Layer,
    piece: &Piece,
    classes: [Class; 2],
) -> Result<Vec<[Point; 2]>, Error> {
    let probes = [-1.0, 1.0].map(|sign| {
        piece
            .ends
            .map(|end| own.transform.world(plane::add(end, plane::times(piece.outwards, sign))))
    });
    let mut cuts = Vec::new();
    for (side, probe) in sides.iter().zip(probes) {
        let neighbours = side.neighbours.iter().flat_map(|it| it.charts.iter().chain(&it.surveys));
        for other in side.hiding.iter().chain(neighbours) {
            let line = probe.map(|end| plane::sub(end, [other.shift, 0.0]));
            cuts.extend(quilt.ground(other)?.crossings(line));
        }
    }
    let mut parts = Vec::new();
    for [from, to] in plane::stretches(cuts) {
        let mut shows = true;
        for ((side, [start, end]), class) in sides.iter().zip(probes).zip(classes) {
            shows =
                shows && side.shows(quilt, class, plane::between(start, end, from.midpoint(to)))?;
        }
        let ends = [from, to].map(|it| plane::between(piece.ends[0], piece.ends[1], it));
        parts.extend(shows.then_some(ends));
    }
    Ok(parts)
}

impl<'a> Showing<'_, 'a> {
    /// Whether the sheet's ground of a class shows at a point of the world.
    fn shows(&self, quilt: &Quilt<'a>, class: Class, world: Point) -> Result<bool, Error> {
        for upper in &self.hiding {
            if quilt.ground(upper)?.contains(plane::sub(world, [upper.shift, 0.0])) {
                return Ok(false);
            }
        }
        let point = quilt.view.to_plane(world);
        self.neighbours.as_ref().map_or(Ok(true), |it| quilt.admits(self.sheet, it, class, point))
    }
}
