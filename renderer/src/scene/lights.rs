//! The legs and arcs of lights. They belong to the light's position, and are drawn whole.

use senc_model::mercator;
use senc_model::plane::{self, Point, Rect};
use senc_model::units::METRES_PER_NAUTICAL_MILE;
use senc_preslib::internal::{Instruction, Length, Pen};
use senc_store::internal::EntryInternals;

use super::{Item, ItemSource, Scene, Sequence, Shape};
use crate::quilt::{Quilt, Sheet, Size};
use crate::{Error, View};

/// Adds the legs that are measured on the ground, which can reach far beyond their cell.
pub(super) fn beams(scene: &mut Scene, quilt: &Quilt, sheet: &Sheet) -> Result<(), Error> {
    let (entry, view, padded) = (sheet.entry, quilt.view, scene.padded());
    let full_sectors = quilt.settings.options.full_sectors;
    let has_beams = entry.contents().direction_range > 0.0
        || full_sectors && entry.contents().sector_range > 0.0;
    let reach = || senc_charts::reach(entry, full_sectors).moved([sheet.shift, 0.0]);
    if !has_beams || !view.plane_rect(reach()).touches(&padded) {
        return Ok(());
    }
    let loaded = quilt.load(sheet)?;
    let layer = loaded.layer();
    for &light in &layer.chart.beams {
        let at = layer.transform.vertex(layer.chart.outlines.feature(light).anchor);
        for (pass, drawing) in layer.drawings(light)? {
            let Instruction::Leg(pen, bearing, Length::NauticalMiles(miles)) = drawing.instruction
            else {
                continue;
            };
            let latitude = mercator::to_degrees(view.to_world(at))[1];
            let metres = f64::from(miles) * METRES_PER_NAUTICAL_MILE;
            let scale = view.scale_along(at, bearing.into());
            let line = leg(view, at, bearing, metres * mercator::units_per_metre(latitude) * scale);
            if padded.clip(line[0], line[1]).is_some() && quilt.owns(sheet, at)? {
                scene.items.push(Item {
                    size: Size::Full,
                    priority: drawing.display.priority,
                    sequence: Sequence::stroke(pass, Pen::Simple(pen)),
                    source: ItemSource::new(&layer, light, drawing.display.group),
                    clip: None,
                    shape: Shape::Stroke(Pen::Simple(pen), scene.paths.add(line)),
                });
            }
        }
    }
    Ok(())
}

pub(crate) fn leg(view: &View, at: Point, bearing: f32, pixels: f64) -> [Point; 2] {
    [at, plane::add(at, plane::times(plane::heading(view.on_screen(at, bearing.into())), pixels))]
}

pub(crate) fn arc(
    view: &View,
    at: Point,
    radius: f64,
    [from, to]: [f32; 2],
) -> impl Iterator<Item = Point> {
    const DEGREES_PER_CHORD: f32 = 4.0;
    let chords = ((to - from) / DEGREES_PER_CHORD).ceil().max(1.0);
    (0..=chords as u32)
        .map(move |chord| leg(view, at, from + (to - from) * chord as f32 / chords, radius)[1])
}

impl Quilt<'_> {
    /// Whether no higher sheet covers a point.
    fn owns(&self, sheet: &Sheet, point: Point) -> Result<bool, Error> {
        // The sheets that hide a far-off light are not in this quilt.
        let around = Rect::at(point).grown(1.0);
        let mut quilt = Quilt::within(self.inputs, self.view, self.settings, around);
        // Whether a cell is sketched can depend on cells that are not so near.
        for near in &mut quilt.sheets {
            let known = self.sheets.iter().find(|it| std::ptr::eq(it.entry, near.entry));
            near.sketch = known.map_or(near.sketch, |known| known.sketch);
        }
        let same =
            |other: &&Sheet| std::ptr::eq(other.entry, sheet.entry) && other.shift == sheet.shift;
        let Some(sheet) = quilt.sheets.iter().find(same) else { return Ok(true) };
        if let Some(neighbours) = quilt.neighbours(sheet, around)?
            && !quilt.admits(sheet, &neighbours, senc_model::class::LIGHT, point)?
        {
            return Ok(false);
        }
        let hiding = quilt.hiding(sheet, around)?;
        Ok(hiding.is_some_and(|hiding| !quilt.is_hidden(point, &hiding)))
    }
}
