//! Unstyled vector tiles: a layer for each class, with the features' own attributes.

use std::collections::BTreeMap;
use std::ops::Range;

use senc_charts::chart::Stratum;
use senc_charts::interrupt;
use senc_model::plane::{Point, Rect};
use senc_model::{FeatureId, Geometry, Value};

use super::cutter::Cutter;
use super::{BUFFER, wire};
use crate::Error;
use crate::quilt::Quilt;
use crate::quilt::layer::Layer;
use crate::scene::{self, Scene, Tracer};

/// Features between two looks at the size of the tile.
const CHECK_EVERY: u32 = 1024;

enum Outline {
    /// With its depth, if it is a sounding.
    Point(Point, Option<f64>),
    Lines(Range<usize>),
    Area(Range<usize>),
}

pub(crate) fn encode(quilt: &Quilt) -> Result<Vec<u8>, Error> {
    let rect = quilt.view.rect().grown(BUFFER);
    let mut layers: BTreeMap<_, wire::Layer> = BTreeMap::new();
    for sheet in quilt.sheets.iter().filter(|sheet| sheet.bounds.touches(&rect)) {
        let Some(hiding) = quilt.hiding(sheet, rect)? else { continue };
        let (mut scene, loaded) = (Scene::empty(quilt, rect), quilt.load(sheet)?);
        let (clip, source) = (scene.clip(quilt, sheet.bounds, None, &hiding)?, loaded.layer());
        let outlines = outlines(&mut scene, &source, rect, quilt);
        let soundings = soundings(&source, rect, quilt);
        let cutter = Cutter::new(&scene, quilt.view.rect());
        for (count, (id, outline)) in (1u32..).zip(outlines.into_iter().chain(soundings)) {
            if count.is_multiple_of(CHECK_EVERY) {
                check_progress(&layers)?;
            }
            let Some(geometry) = cut(&cutter, &scene, &outline, clip) else { continue };
            let layer = layers
                .entry(quilt.sources.catalogue().class_acronym(source.chart.cell.feature(id).class))
                .or_default();
            describe(layer, &source, id);
            if let Outline::Point(_, Some(depth)) = outline {
                layer.real("depth", depth);
            }
            layer.feature(&geometry);
        }
        check_progress(&layers)?;
    }
    let mut tile = Vec::new();
    layers.into_iter().for_each(|(class, layer)| layer.finish(&class, &mut tile));
    Ok(tile)
}

fn check_progress<K>(layers: &BTreeMap<K, wire::Layer>) -> Result<(), Error> {
    // The tables of values take about as much again, and the finished tile is a copy.
    scene::check_bytes(3 * layers.values().map(wire::Layer::bytes).sum::<usize>())?;
    Ok(interrupt::check()?)
}

/// Whether a feature exists on the day, and SCAMIN lets it show at this scale.
fn shows(layer: &Layer, id: FeatureId, quilt: &Quilt) -> bool {
    let limits = layer.chart.limits[id.index()];
    layer.scamin_scale <= limits.smallest_scale
        && (!limits.dated
            || senc_model::dates::in_force(layer.chart.cell.feature(id), quilt.settings.date))
}

fn outlines(
    scene: &mut Scene,
    layer: &Layer,
    rect: Rect,
    quilt: &Quilt,
) -> Vec<(FeatureId, Outline)> {
    let (chart, lens) = (layer.chart, layer.lens);
    let tracer = Tracer::new(&mut scene.paths, &chart.cell, &chart.outlines, lens, rect);
    let strata = [Stratum::Depths, Stratum::Shapes, Stratum::Points];
    let mut features = chart.index.search(&strata, &tracer.window, layer.scamin_scale);
    features.retain(|id| shows(layer, *id, quilt));
    features.sort_unstable();
    let mut tracer = tracer.sharing_edges(features.len());
    let outline = |id| match chart.cell.feature(id).geometry {
        Geometry::Area(_) => (id, Outline::Area(tracer.rings(id))),
        Geometry::Line(_) => (id, Outline::Lines(tracer.lines(id, |_, _| true))),
        _ => (id, Outline::Point(lens.vertex(chart.outlines.feature(id).anchor), None)),
    };
    features.into_iter().map(outline).collect()
}

fn soundings(
    layer: &Layer,
    rect: Rect,
    quilt: &Quilt,
) -> impl Iterator<Item = (FeatureId, Outline)> {
    let spots = layer.chart.spots(layer.lens.window(rect), layer.scamin_scale, None);
    spots.filter(|spot| shows(layer, spot.feature, quilt)).map(|spot| {
        let depth = layer.chart.cell.header.grid.metres(spot.depth);
        (spot.feature, Outline::Point(layer.lens.vertex(spot.at), Some(depth)))
    })
}

fn cut(
    cutter: &Cutter,
    scene: &Scene,
    outline: &Outline,
    clip: Option<usize>,
) -> Option<wire::Geometry> {
    match outline {
        Outline::Point(at, _) if scene.rect.holds(*at) && cutter.allows(*at, clip) => {
            cutter.points(&[*at])
        }
        Outline::Point(..) => None,
        Outline::Area(rings) => cutter.area(rings, clip),
        Outline::Lines(lines) => {
            let mut cut = cutter.lines(clip);
            cut.add_paths(&scene.paths, lines);
            cut.finish()
        }
    }
}

fn describe(out: &mut wire::Layer, layer: &Layer, id: FeatureId) {
    let (header, feature) = (&layer.chart.cell.header, layer.chart.cell.feature(id));
    out.text("cell", &header.name);
    out.natural("rcid", feature.rcid.into());
    out.text("foid", &feature.foid.to_string());
    let (edition, mut unknown) = (header.catalogue_edition(), Vec::new());
    for (attribute, value) in feature.attributes.iter() {
        let name = layer.site.sources.catalogue().attribute_acronym(attribute, edition);
        match value {
            Value::Integer(number) => out.integer(&name, *number),
            Value::Real(number) => out.real(&name, *number),
            Value::Text(text) => out.text(&name, text),
            Value::List(items) => {
                let items: Vec<String> = items.iter().map(ToString::to_string).collect();
                out.text(&name, &items.join(","));
            }
            // A tile has no null, and an empty string would turn a column of numbers into text.
            _ => unknown.push(name),
        }
    }
    if !unknown.is_empty() {
        out.text("unknown", &unknown.join(","));
    }
}
