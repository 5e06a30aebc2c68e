//! What the display draws about cells rather than features: no data, outlines, changes of scale.

use senc_charts::chart::Stratum;
use senc_model::class;
use senc_preslib::internal::group::{COVERAGE, NO_DATA, OVERSCALE};
use senc_preslib::internal::{Dashing, Pen, SimplePen};
use senc_store::internal::EntryInternals;

use super::{Item, ItemSource, Scene, Sequence, Shape, Tracer};
use crate::Error;
use crate::quilt::layer::{CellTransform, Layer};
use crate::quilt::{Quilt, Sheet, Size};
use crate::settings::{Background, Layers};

fn source(sheet: usize, group: u32) -> ItemSource {
    ItemSource { sheet, class: class::META_COVERAGE, rcid: None, group }
}

pub(super) fn no_data(scene: &mut Scene, quilt: &Quilt) {
    if !quilt.settings.nodata || matches!(quilt.settings.layers, Layers::Marks | Layers::OverRadar)
    {
        return;
    }
    let corners = scene.padded().corners();
    let ring = scene.paths.add(corners.into_iter().chain([corners[0]]));
    let library = quilt.library();
    let fill = library.colour("NODTA").map(|colour| Shape::Fill(colour, 0, ring.clone()));
    let pattern = library.patterns().find("NODATA03").map(|pattern| Shape::Pattern(pattern, ring));
    for shape in fill.into_iter().chain(pattern) {
        scene.items.push(Item {
            size: Size::Full,
            priority: 0,
            sequence: Sequence::Area,
            source: source(0, NO_DATA),
            clip: None,
            shape,
        });
    }
}

pub(super) fn cell_limits(
    scene: &mut Scene,
    quilt: &Quilt,
    sheet: &Sheet,
    clip: Option<usize>,
) -> Result<(), Error> {
    let header = &sheet.entry.header;
    if quilt.settings.cell_outlines {
        outline(scene, quilt, sheet, (9, "CHMGD", 1), COVERAGE, None)?;
    }
    if header.is_overlay() {
        return Ok(());
    }
    // Fills take the pixels whose centres they cover, so a cell narrower than a pixel could vanish.
    if sheet.entry.has_ground()
        && quilt.coverage(sheet)?.width * quilt.view.scale < quilt.view.ratio
    {
        outline(scene, quilt, sheet, (0, "DEPVS", 2), NO_DATA, clip)?;
    }
    if quilt.settings.options.overscale {
        let padded = scene.padded();
        let near = quilt.sheets.iter().filter(|it| {
            it.sketch.is_none() && !it.entry.header.is_overlay() && it.bounds.touches(&padded)
        });
        let (coarser, level_or_above): (Vec<_>, Vec<_>) = near
            .partition(|other| other.rank < sheet.rank && other.entry.header.usage != header.usage);
        if !coarser.is_empty() {
            // Only the outer half of the line is left, and none where a like cell adjoins.
            let clip = scene.clip(quilt, sheet.bounds, Some(&coarser), &level_or_above)?;
            outline(scene, quilt, sheet, (3, "CHGRD", 2), OVERSCALE, clip)?;
        }
    }
    Ok(())
}

/// A band beyond the edges at which a sheet's water ends at its border. On a background of land they
/// would pass for a coast. It lies under all ground, so a cell that adjoins hides it.
pub(super) fn open_water(scene: &mut Scene, quilt: &Quilt, layer: &Layer) -> Result<(), Error> {
    const WIDTH: u8 = 12;
    /// At the end of a strip of fewer pixels than this, it would be a smudge.
    const NARROWEST: f64 = 64.0;
    let (chart, padded) = (layer.chart, scene.padded());
    let is_wanted = quilt.settings.background == Some(Background::Land)
        && !chart.cell.header.is_overlay()
        && !matches!(quilt.settings.layers, Layers::Marks | Layers::OverRadar);
    if !is_wanted
        || quilt.coverage(layer.sheet)?.width * quilt.view.scale < NARROWEST * quilt.view.ratio
    {
        return Ok(());
    }
    let colour = quilt.library().colour("NODTA").unwrap_or_default();
    let pen = Pen::Simple(SimplePen::new(Dashing::Solid, WIDTH, colour));
    let mut tracer =
        Tracer::new(&mut scene.paths, &chart.cell, &chart.outlines, layer.transform, padded);
    let mut areas = chart.index.search(&[Stratum::Depths, Stratum::Shapes], &tracer.window, 0.0);
    areas.sort_unstable();
    for area in areas.into_iter().filter(|it| chart.limits[it.index()].class.is_water()) {
        let lines =
            tracer.lines_for(false, area, |_, step| chart.cell.edges[step.edge].is_border());
        let (sequence, source) = (Sequence::stroke(0, pen), source(0, NO_DATA));
        let shape = (!lines.is_empty()).then_some(Shape::Stroke(pen, lines));
        let item =
            |shape| Item { size: Size::Full, priority: 0, sequence, source, clip: None, shape };
        scene.items.extend(shape.map(item));
    }
    Ok(())
}

fn outline(
    scene: &mut Scene,
    quilt: &Quilt,
    sheet: &Sheet,
    (priority, token, width): (u8, &str, u8),
    group: u32,
    clip: Option<usize>,
) -> Result<(), Error> {
    let (coverage, padded) = (quilt.coverage(sheet)?, scene.padded());
    let colour = quilt.library().colour(token).unwrap_or_default();
    let pen = Pen::Simple(SimplePen::new(Dashing::Solid, width, colour));
    let transform = CellTransform::new(quilt.view, sheet, &coverage.outlines);
    let mut tracer =
        Tracer::new(&mut scene.paths, &coverage.cell, &coverage.outlines, transform, padded);
    for area in coverage.areas() {
        let shape = Shape::Stroke(pen, tracer.lines(area, |_, _| true));
        let (sequence, source) = (Sequence::stroke(0, pen), source(sheet.rank, group));
        scene.items.push(Item { size: Size::Full, priority, sequence, source, clip, shape });
    }
    Ok(())
}
