//! What is charted at a spot, in words.

mod aim;
pub(super) mod description;
pub(super) mod headline;
mod outline;
mod own_words;
mod picked;
mod properties;
pub(crate) mod records;

use std::cmp::Reverse;

use ordered_float::OrderedFloat;
pub use picked::{AttachedFile, Fact, PickedFeature};
use rustc_hash::FxHashSet;
use senc_charts::chart::{LocalBox, Stratum};
use senc_charts::interrupt;
use senc_model::clearance::is_bridge;
use senc_model::plane::{self, Point, Rect};
use senc_model::{FeatureId, Geometry, WaterwayPart, geodesy};
use senc_preslib::internal::Scales;

use crate::quilt::layer::Layer;
use crate::quilt::{Inputs, Quilt, Size};
use crate::{Error, Settings, View};

/// How near, in pixels, the spot must be to a point and to a line.
const POINT_REACH: f64 = 12.0;
const LINE_REACH: f64 = 5.0;
/// Within this many pixels, a thin bridge or gate is under the pointer.
const STROKE_REACH: f64 = 2.0;

/// How a pick is answered.
#[non_exhaustive]
pub struct PickOptions<'a> {
    /// The most features to give.
    pub limit: usize,
    /// Large lines and areas come whole, and not just their part around the spot.
    pub whole_geometry: bool,
    /// Makes a URL of a path such as `/symbols/day/NMKPRH02.svg`.
    pub link: &'a dyn Fn(&str) -> String,
}

impl Default for PickOptions<'_> {
    fn default() -> Self {
        Self { limit: 50, whole_geometry: false, link: &str::to_owned }
    }
}

struct Hit {
    sheet: usize,
    id: FeatureId,
    /// The nearest of a feature's soundings.
    sounding: Option<u32>,
    pixels: f64,
}

/// The features at a pixel of a view: what is under it first, and then the topmost.
pub(crate) fn pick(
    inputs: &Inputs,
    view: &View,
    pixel: [f64; 2],
    settings: &Settings,
    options: &PickOptions,
) -> Result<Vec<PickedFeature>, Error> {
    let spot = plane::add(view.rect().min, pixel);
    let quilt = Quilt::new(inputs, view, settings).with_originals();
    let around =
        Rect::at(spot).grown(POINT_REACH * view.ratio * settings.symbol_scale.get().max(1.0));
    let mut ranked = Vec::new();
    for sheet in
        quilt.sheets.iter().filter(|sheet| sheet.sketch.is_none() && sheet.bounds.touches(&around))
    {
        interrupt::check()?;
        let Some(hiding) = quilt.hiding(sheet, around)? else { continue };
        let loaded = quilt.load(sheet)?;
        let layer = loaded.layer();
        let neighbours = quilt.neighbours(sheet, around)?;
        for (hit, at) in shapes(&layer, around).chain(soundings(&layer, around)) {
            let class = layer.chart.cell.feature(hit.id).class;
            let admitted =
                neighbours.as_ref().map(|it| quilt.admits(sheet, it, class, at)).transpose()?;
            if admitted != Some(false) && !quilt.is_hidden(at, &hiding) {
                let stacking = Stacking::of(&layer, &hit, settings)?;
                let has_structure = is_on_structure(&layer, &hit);
                ranked.extend(stacking.map(|it| (Reverse(it), hit, has_structure)));
            }
        }
    }
    ranked.sort_by(|a, b| {
        a.0.cmp(&b.0).then(a.1.pixels.total_cmp(&b.1.pixels)).then(a.1.id.cmp(&b.1.id))
    });
    // One piece speaks for a bridge or a lock, and a bridge lies over its lock.
    let structure = ranked.iter().enumerate().filter(|(_, it)| it.2 && it.0.0.priority.is_some());
    let structure =
        structure.min_by_key(|(_, it)| (Reverse(it.0.0.priority), OrderedFloat(it.1.pixels)));
    let structure = structure.map(|it| it.0);
    let mut hits = Vec::from_iter(ranked.into_iter().map(|it| it.1));
    if let Some(index) = structure {
        hits[..=index].rotate_right(1);
    }
    if let Some(aim::Aim { sheet, id, yields }) = aim::drawn_at(&quilt, spot)? {
        let listed = hits.iter().position(|it| (it.sheet, it.id) == (sheet, id));
        let hit =
            listed.map_or(Hit { sheet, id, sounding: None, pixels: 0.0 }, |it| hits.remove(it));
        let is_second = yields && structure.is_some() && listed != Some(0);
        hits.insert(usize::from(is_second), hit);
    }
    let (mut picked, mut records) = (Vec::new(), FxHashSet::default());
    for mut hit in hits {
        if picked.len() == options.limit {
            break;
        }
        let loaded = quilt.load(&quilt.sheets[hit.sheet])?;
        let layer = loaded.layer();
        // The sectors and the topmark of an S-100 feature are one.
        let (cell, part) = (&layer.chart.cell, layer.chart.cell.feature(hit.id));
        let parts = cell.original(part).map_or(&[][..], |it| &it.record.translations);
        hit.id = parts
            .iter()
            .copied()
            .find(|it| cell.feature(*it).geometry == part.geometry)
            .unwrap_or(hit.id);
        if parts.first().is_none_or(|first| records.insert((hit.sheet, *first))) {
            picked.push(properties::of(inputs, &layer, &hit, spot, settings, options)?);
        }
    }
    Ok(picked)
}

/// Whether the spot is on a bridge or a lock. That was meant, rather than the marks around it.
fn is_on_structure(layer: &Layer, hit: &Hit) -> bool {
    let feature = layer.chart.cell.feature(hit.id);
    let is_lock =
        matches!(WaterwayPart::of(feature), Some(WaterwayPart::Chamber | WaterwayPart::LockGate));
    let is_structure = is_bridge(feature) || is_lock;
    is_structure && hit.pixels <= STROKE_REACH * layer.transform.view.ratio
}

/// The points, lines and areas that are hit, each with the place that decides whose it is.
fn shapes<'a>(layer: &'a Layer, around: Rect) -> impl Iterator<Item = (Hit, Point)> + 'a {
    let (chart, spot) = (layer.chart, around.centre());
    let (local, line_reach) =
        (layer.transform.local(spot), LINE_REACH * layer.transform.view.ratio);
    let window = layer.transform.window(Rect::at(spot).grown(line_reach));
    let strata = [Stratum::Depths, Stratum::Shapes, Stratum::Points];
    let near = chart.index.search(&strata, &layer.transform.window(around), layer.scamin_scale);
    near.into_iter().filter_map(move |id| {
        let (feature, outline) = (chart.cell.feature(id), chart.outlines.feature(id));
        let hit = |pixels, at| (Hit { sheet: layer.sheet.rank, id, sounding: None, pixels }, at);
        if let Geometry::Point(..) = feature.geometry {
            let at = layer.transform.vertex(outline.bounds.min);
            let pixels = plane::distance(at, spot);
            let size = if layer.outlasts_scamin(id) { Size::Small } else { Size::Full };
            return (pixels <= size.of_symbols() * around.size()[0] / 2.0).then(|| hit(pixels, at));
        }
        if outline.bounds.beyond(&window) != 0 {
            return None;
        }
        let is_area = matches!(feature.geometry, Geometry::Area(_));
        if chart.contains(id, local) {
            return Some(hit(0.0, spot));
        }
        // The areas that tile the earth have one answer. A gate or a bridge can be too thin to hit.
        if is_area && (feature.skin || feature.class.is_meta()) {
            return None;
        }
        let edges = feature
            .geometry
            .edge_uses()
            .filter(|step| chart.outlines.edge(step.edge).bounds.beyond(&window) == 0);
        let pairs = edges.flat_map(|step| chart.outlines.vertices(step.edge).0.windows(2));
        let pairs = pairs
            .filter(|pair| LocalBox::at(pair[0]).union(LocalBox::at(pair[1])).beyond(&window) == 0);
        let feet = pairs.map(|pair| {
            geodesy::nearest([pair[0], pair[1]].map(|end| layer.transform.vertex(end)), spot).1
        });
        let pixels = feet.map(|foot| plane::distance(foot, spot)).reduce(f64::min)?;
        (pixels <= line_reach).then(|| hit(pixels, spot))
    })
}

/// The nearest sounding.
fn soundings(layer: &Layer, around: Rect) -> Option<(Hit, Point)> {
    let near = layer.chart.spots(layer.transform.window(around), layer.scamin_scale, None);
    let hits = near.map(|spot| {
        let at = layer.transform.vertex(spot.at);
        let pixels = plane::distance(at, around.centre());
        (Hit { sheet: layer.sheet.rank, id: spot.feature, sounding: Some(spot.index), pixels }, at)
    });
    hits.min_by(|a, b| a.0.pixels.total_cmp(&b.0.pixels))
}

/// Where a hit lies in the order of painting. The greater is on top.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Stacking {
    /// It is a real thing, and not a meta feature.
    is_real: bool,
    /// A symbol stands over the inside of any area, however high that area's boundary is painted.
    is_drawn_point: bool,
    /// `None` if the settings switch it off.
    priority: Option<u8>,
    shape: Shape,
    sheet: usize,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Shape {
    Area,
    Line,
    Point,
}

impl Stacking {
    /// `None` if it is not there at this scale and date.
    fn of(layer: &Layer, hit: &Hit, settings: &Settings) -> Result<Option<Self>, Error> {
        let (feature, limits) =
            (layer.chart.cell.feature(hit.id), layer.chart.limits[hit.id.index()]);
        // The name of an axis does not put its whole line on the chart.
        let is_line = matches!(feature.geometry, Geometry::Line(_));
        let drawn = layer
            .drawings(hit.id)?
            .filter(|(_, it)| !is_line || it.display.scales != Scales::OfLandmark);
        let priorities = drawn.map(|(_, drawing)| drawing.display.priority);
        // An area lies as low as its fill, however high the safety contour along it is painted.
        let priority = match feature.geometry {
            Geometry::Area(_) => priorities.min(),
            _ => priorities.max(),
        };
        let is_there = layer.scamin_scale <= limits.smallest_scale
            && (!limits.dated || senc_model::dates::in_force(feature, settings.date));
        let shape = match feature.geometry {
            Geometry::Area(_) => Shape::Area,
            Geometry::Line(_) => Shape::Line,
            _ => Shape::Point,
        };
        Ok((priority.is_some() || is_there).then_some(Self {
            is_real: !feature.class.is_meta(),
            is_drawn_point: shape == Shape::Point && priority.is_some(),
            priority,
            shape,
            sheet: hit.sheet,
        }))
    }
}
