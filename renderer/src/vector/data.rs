//! Unstyled vector tiles: a layer for each class, with the features' own attributes.

use std::collections::BTreeMap;
use std::ops::Range;

use senc_charts::chart::Stratum;
use senc_charts::interrupt;
use senc_model::catalogue::Edition;
use senc_model::plane::{Point, Rect};
use senc_model::{FeatureId, Geometry, Value};

use super::cutter::Cutter;
use super::{BUFFER, tile};
use crate::Error;
use crate::quilt::Quilt;
use crate::quilt::layer::Layer;
use crate::scene::{Scene, Tracer};

/// Features between two looks at the size of the tile.
const CHECK_EVERY: u32 = 1024;
/// A larger tile is refused as too dense.
const MOST_BYTES: usize = 8 << 20;
/// What a feature takes in a tile, besides at least a byte for each number of its tags and geometry.
const FEATURE_BYTES: usize = 8;

enum Outline {
    /// With its depth, if it is a sounding.
    Point(Point, Option<f64>),
    Lines(Range<usize>),
    Area(Range<usize>),
}

pub(crate) fn encode(quilt: &Quilt) -> Result<Vec<u8>, Error> {
    let rect = quilt.view.rect().grown(BUFFER);
    let (mut layers, mut least_bytes) = (BTreeMap::<_, tile::Layer>::new(), 0);
    for sheet in quilt.sheets.iter().filter(|sheet| sheet.bounds.touches(&rect)) {
        let Some(hiding) = quilt.hiding(sheet, rect)? else { continue };
        let (mut scene, loaded) = (Scene::empty(quilt, rect), quilt.load(sheet)?);
        let (clip, source) = (scene.clip(quilt, sheet.bounds, None, &hiding)?, loaded.layer());
        let outlines = outlines(&mut scene, &source, rect, quilt);
        let soundings = soundings(&source, rect, quilt);
        let cutter = Cutter::new(&scene, quilt.view.rect());
        for (count, (id, outline)) in (1u32..).zip(outlines.into_iter().chain(soundings)) {
            if count.is_multiple_of(CHECK_EVERY) {
                check_progress(least_bytes)?;
            }
            let Some(geometry) = cut(&cutter, &scene, &outline, clip) else { continue };
            let class = quilt.inputs.catalogue().class_acronym(source.chart.cell.feature(id).class);
            let layer = layers.entry(class).or_default();
            least_bytes += FEATURE_BYTES + geometry.commands.len();
            layer.add(geometry, |tags| {
                describe(tags, &source, id);
                if let Outline::Point(_, Some(depth)) = outline {
                    tags.real("depth", depth);
                }
                least_bytes += tags.numbers.len();
            });
        }
        check_progress(least_bytes)?;
    }
    let bytes = tile::encode(layers);
    check_progress(bytes.len())?;
    Ok(bytes)
}

fn check_progress(tile_bytes: usize) -> Result<(), Error> {
    if tile_bytes > MOST_BYTES { Err(Error::TooDense) } else { Ok(interrupt::check()?) }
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
    let (chart, transform) = (layer.chart, layer.transform);
    let tracer = Tracer::new(&mut scene.paths, &chart.cell, &chart.outlines, transform, rect);
    let strata = [Stratum::Depths, Stratum::Shapes, Stratum::Points];
    let mut features = chart.index.search(&strata, &tracer.window, layer.scamin_scale);
    features.retain(|id| shows(layer, *id, quilt));
    features.sort_unstable();
    let mut tracer = tracer.sharing_edges(features.len());
    let outline = |id| match chart.cell.feature(id).geometry {
        Geometry::Area(_) => (id, Outline::Area(tracer.rings(id))),
        Geometry::Line(_) => (id, Outline::Lines(tracer.lines(id, |_, _| true))),
        _ => (id, Outline::Point(transform.vertex(chart.outlines.feature(id).anchor), None)),
    };
    features.into_iter().map(outline).collect()
}

fn soundings(
    layer: &Layer,
    rect: Rect,
    quilt: &Quilt,
) -> impl Iterator<Item = (FeatureId, Outline)> {
    let spots = layer.chart.spots(layer.transform.window(rect), layer.scamin_scale, None);
    spots.filter(|spot| shows(layer, spot.feature, quilt)).map(|spot| {
        let depth = layer.chart.cell.header.grid.metres(spot.depth);
        (spot.feature, Outline::Point(layer.transform.vertex(spot.at), Some(depth)))
    })
}

fn cut(
    cutter: &Cutter,
    scene: &Scene,
    outline: &Outline,
    clip: Option<usize>,
) -> Option<tile::Shape> {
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

fn describe(out: &mut tile::Tags, layer: &Layer, id: FeatureId) {
    let (header, feature) = (&layer.chart.cell.header, layer.chart.cell.feature(id));
    out.text("cell", &header.name);
    out.unsigned("rcid", feature.rcid.into());
    out.text("foid", &feature.foid.to_string());
    if let Some(original) = layer.chart.cell.original(feature) {
        out.text("type", original.records.name(original.record.kind));
    }
    let (edition, mut unknown) = (Edition::of(header), Vec::new());
    for (attribute, value) in feature.attributes.iter() {
        let name = layer.portrayer.inputs.catalogue().attribute_acronym(attribute, edition);
        match value {
            Value::Integer(number) => out.signed(&name, *number),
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
