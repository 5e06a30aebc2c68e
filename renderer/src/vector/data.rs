//! Unstyled vector tiles: a layer for each class, with the features' own attributes.

use std::collections::BTreeMap;
use std::ops::Range;

use mvt::{Feature, Layer};
use senc_store::{FeatureId, Geometry, Value};

use super::cutter::Cutter;
use super::{BUFFER, EXTENT, Written, failed, finish};
use crate::Error;
use crate::chart::Stratum;
use crate::plane::{Point, Rect};
use crate::quilt::{self, Quilt};
use crate::scene::{Scene, Tracer};

enum Outline {
    /// With its depth, if it is a sounding.
    Point(Point, Option<f64>),
    Lines(Range<usize>),
    Area(Range<usize>),
}

pub(crate) fn encode(quilt: &Quilt) -> Result<Vec<u8>, Error> {
    let mut scene = Scene::empty(quilt.view.rect().grown(BUFFER));
    let (rect, mut traced) = (scene.rect, Vec::new());
    for sheet in quilt.sheets.iter().filter(|sheet| sheet.bounds.touches(&rect)) {
        let Some(hiding) = quilt.hiding(sheet, rect)? else { continue };
        let (clip, layer) = (scene.clip(quilt, sheet.bounds, None, &hiding)?, quilt.layer(sheet)?);
        traced.push((outlines(&mut scene, &layer, rect, quilt), clip, layer));
    }
    let (tile, cutter) = (mvt::Tile::new(EXTENT), Cutter::new(&scene, quilt.view.rect()));
    let mut layers: BTreeMap<_, Layer> = BTreeMap::new();
    for (outlines, clip, source) in &traced {
        for (id, outline) in outlines {
            let Some(geometry) = cut(&cutter, &scene, outline, *clip).map_err(failed)? else {
                continue;
            };
            let class = source.chart.cell.feature(*id).class.acronym();
            let layer = layers.remove(&class).unwrap_or_else(|| tile.create_layer(&class));
            let mut feature = layer.into_feature(geometry);
            describe(&mut feature, source, *id);
            if let Outline::Point(_, Some(depth)) = outline {
                feature.add_tag_double("depth", *depth);
            }
            layers.insert(class, feature.into_layer());
        }
    }
    finish(tile, layers.into_values())
}

/// The features of a sheet that exist on the day, and that SCAMIN lets show at this scale.
fn outlines(
    scene: &mut Scene,
    layer: &quilt::Layer,
    rect: Rect,
    quilt: &Quilt,
) -> Vec<(FeatureId, Outline)> {
    let (chart, lens, scale) = (layer.chart, layer.lens, layer.scamin_scale);
    let shows = |id: &FeatureId| {
        let limits = chart.limits[id.index()];
        scale <= limits.smallest_scale
            && (!limits.dated
                || senc_preslib::in_force(chart.cell.feature(*id), quilt.settings.date))
    };
    let mut tracer =
        Tracer::new(&mut scene.paths, &chart.cell, &chart.outlines, lens, rect).sharing_edges();
    let strata = [Stratum::Depths, Stratum::Shapes, Stratum::Points];
    let mut features = chart.index.search(&strata, &tracer.window, scale);
    features.sort_unstable();
    let spots = chart.soundings.within(tracer.window, scale).filter(|(_, it)| shows(&it.feature));
    let soundings = spots.filter_map(|(_, spot)| {
        let Geometry::Soundings(all) = &chart.cell.feature(spot.feature).geometry else {
            return None;
        };
        let depth = chart.cell.header.grid.metres(all[spot.index as usize].depth);
        Some((spot.feature, Outline::Point(lens.vertex(spot.at), Some(depth))))
    });
    let shapes =
        features.into_iter().filter(shows).map(|id| match chart.cell.feature(id).geometry {
            Geometry::Area(_) => (id, Outline::Area(tracer.rings(id))),
            Geometry::Line(_) => (id, Outline::Lines(tracer.lines(id, |_, _| true))),
            _ => (id, Outline::Point(lens.vertex(chart.outlines.feature(id).anchor), None)),
        });
    shapes.chain(soundings).collect()
}

fn cut(
    cutter: &Cutter,
    scene: &Scene,
    outline: &Outline,
    clip: Option<usize>,
) -> Written<Option<mvt::GeomData>> {
    match outline {
        Outline::Point(at, _) if scene.rect.holds(*at) && cutter.allows(*at, clip) => {
            cutter.points(&[*at])
        }
        Outline::Point(..) => Ok(None),
        Outline::Area(rings) => cutter.area(rings, clip),
        Outline::Lines(lines) => {
            let mut cut = cutter.lines(clip);
            cut.add_paths(&scene.paths, lines);
            cut.finish()
        }
    }
}

fn describe(out: &mut Feature, layer: &quilt::Layer, id: FeatureId) {
    let (header, feature) = (&layer.chart.cell.header, layer.chart.cell.feature(id));
    out.add_tag_string("cell", &header.name);
    out.add_tag_uint("rcid", feature.rcid.into());
    out.add_tag_string("foid", &feature.foid.to_string());
    let (edition, mut unknown) = (header.catalogue_edition(), Vec::new());
    for (attribute, value) in feature.attributes.iter() {
        let name = attribute.acronym(edition);
        match value {
            Value::Integer(number) => out.add_tag_sint(&name, *number),
            Value::Real(number) => out.add_tag_double(&name, *number),
            Value::Text(text) => out.add_tag_string(&name, text),
            Value::List(items) => {
                let items: Vec<String> = items.iter().map(ToString::to_string).collect();
                out.add_tag_string(&name, &items.join(","));
            }
            // A tile has no null, and an empty string would turn a column of numbers into text.
            _ => unknown.push(name),
        }
    }
    if !unknown.is_empty() {
        out.add_tag_string("unknown", &unknown.join(","));
    }
}
