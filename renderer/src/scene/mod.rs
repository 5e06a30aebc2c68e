//! The display list of a view: shapes on the plane, in painting order, in colour tokens.
//! The raster painter and the vector encoder both start here, and know nothing of S-52.

mod backdrop;
mod borders;
mod ground;
mod lights;
mod live;
mod overlays;
mod paths;
mod pens;
pub(crate) mod placement;
mod plot;
mod pounds;
mod region;
mod sequence;
mod shapes;
mod sketches;
mod style;
pub(crate) mod thinning;
mod updates;

use std::num::NonZeroU32;
use std::ops::Range;
use std::sync::Arc;

pub(crate) use lights::{arc, leg};
pub(crate) use paths::{Paths, Run, Tracer};
use placement::Given;
use senc_charts::interrupt;
use senc_model::plane::{Point, Rect};
use senc_model::{Class, FeatureId};
use senc_preslib::internal::{Colour, Digits, PatternId, Pen, SymbolId};
use senc_store::Entry;
pub(crate) use sequence::{Sequence, Tier};
pub(crate) use shapes::selection;
pub(crate) use style::Style;

use crate::Error;
use crate::quilt::layer::{CellTransform, Layer};
use crate::quilt::{Quilt, Sheet, Size};
use crate::text::Label;

/// Text is painted after the highest display priority.
pub(crate) const TEXT_PRIORITY: u8 = 10;

pub(crate) struct Scene {
    /// The part of the plane that it is complete for.
    pub(crate) rect: Rect,
    pub(crate) style: Style,
    /// The quilt's cells by rank, then any that are marked as gone.
    pub(crate) cells: Vec<Arc<Entry>>,
    pub(crate) paths: Paths,
    pub(crate) items: Vec<Item>,
    pub(crate) clips: Vec<Clip>,
    /// The ids of the notices whose pins it has.
    pub(crate) notices: Vec<String>,
}

pub(crate) struct Item {
    pub(crate) priority: u8,
    pub(crate) sequence: Sequence,
    pub(crate) source: ItemSource,
    /// Its place in [`Scene::clips`].
    pub(crate) clip: Option<usize>,
    /// Of a symbol or a simple line.
    pub(crate) size: Size,
    pub(crate) shape: Shape,
}

/// What an item stands for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct ItemSource {
    /// Its cell's place in [`Scene::cells`].
    pub(crate) sheet: usize,
    pub(crate) class: Class,
    /// Its feature's record. The backdrop and sketches stand for no one feature.
    pub(crate) rcid: Option<NonZeroU32>,
    pub(crate) group: u32,
}

/// A range names paths in [`Scene::paths`]: rings for an area, filled even-odd, or open lines.
#[derive(Clone)]
pub(crate) enum Shape {
    /// With 0 to 3 quarters of transparency.
    Fill(Colour, u8, Range<usize>),
    Pattern(PatternId, Range<usize>),
    Stroke(Pen, Range<usize>),
    /// Upright, or turned clockwise on the screen by some degrees. A client that turns its map
    /// turns the latter with it.
    Symbol(SymbolId, Point, Option<f32>),
    Number(Digits, Point),
    Label(Box<Label>),
}

/// Where items may leave ink: within `bounds`, in any area of `inside` (if there are some), and in
/// none of `outside`.
pub(crate) struct Clip {
    pub(crate) bounds: Rect,
    pub(crate) inside: Option<Vec<Range<usize>>>,
    pub(crate) outside: Vec<Range<usize>>,
}

impl Scene {
    pub(crate) fn empty(quilt: &Quilt, rect: Rect) -> Self {
        Self {
            rect,
            style: Style::of(quilt),
            cells: Vec::new(),
            paths: Paths::with_room_for(8192),
            items: Vec::with_capacity(512),
            clips: Vec::new(),
            notices: Vec::new(),
        }
    }

    pub(crate) fn compose(quilt: &Quilt, rect: Rect) -> Result<Self, Error> {
        Self::compose_with(quilt, rect, Given::Reserved(&[]))
    }

    /// Only what stands at anchors: symbols, boards, soundings and labels. They are not sorted.
    pub(crate) fn of_anchored(quilt: &Quilt, rect: Rect) -> Result<Self, Error> {
        let mut scene = Self::empty(quilt, rect);
        placement::add(&mut scene, quilt, Given::Reserved(&[]))?;
        Ok(scene)
    }

    pub(crate) fn compose_with(quilt: &Quilt, rect: Rect, given: Given) -> Result<Self, Error> {
        let mut scene = Self::empty(quilt, rect);
        scene.cells.extend(quilt.sheets.iter().map(|sheet| sheet.entry.clone()));
        let padded = scene.padded();
        backdrop::no_data(&mut scene, quilt);
        let mut sketcher = sketches::Sketcher::default();
        for sheet in &quilt.sheets {
            interrupt::check()?;
            if let Some(sketch) = sheet.sketch {
                if sheet.bounds.touches(&padded) {
                    sketcher.add(&mut scene, quilt, sheet, sketch);
                }
                continue;
            }
            lights::beams(&mut scene, quilt, sheet)?;
            if !sheet.bounds.touches(&padded) {
                continue;
            }
            let Some(hiding) = quilt.hiding(sheet, padded)? else { continue };
            let clip = scene.clip(quilt, sheet.bounds, None, &hiding)?;
            let loaded = quilt.load(sheet)?;
            backdrop::open_water(&mut scene, quilt, &loaded.layer())?;
            let first = scene.items.len();
            shapes::add(&mut scene, &loaded.layer(), padded, clip, quilt)?;
            drop(loaded);
            scene.fit_in(quilt, sheet, &hiding, first)?;
            backdrop::cell_limits(&mut scene, quilt, sheet, clip)?;
            check_bytes(scene.paths.bytes() + size_of_val(&scene.items[..]))?;
        }
        borders::add(&mut scene, quilt)?;
        placement::add(&mut scene, quilt, given)?;
        updates::add(&mut scene, quilt)?;
        live::add(&mut scene, quilt)?;
        let surveys = quilt.surveys();
        scene.items.sort_by_key(|item| {
            // A survey replaces a chart's depths, and lies under all else of its priority.
            let sheet = item.source.sheet;
            (item.priority, item.shape.kind(), !surveys.contains(&sheet), sheet, item.sequence)
        });
        Ok(scene)
    }

    /// The scene's rectangle, with room for the widest line and the marks of line styles.
    pub(crate) fn padded(&self) -> Rect {
        self.rect.grown(self.style.stroke_reach())
    }

    pub(crate) fn clip(
        &mut self,
        quilt: &Quilt,
        bounds: Rect,
        inside: Option<&[&Sheet]>,
        outside: &[&Sheet],
    ) -> Result<Option<usize>, Error> {
        if inside.is_none() && outside.is_empty() {
            return Ok(None);
        }
        let inside = inside.map(|sheets| self.coverage_areas(quilt, sheets)).transpose()?;
        let outside = self.coverage_areas(quilt, outside)?;
        self.clips.push(Clip { bounds: bounds.grown(self.style.stroke_reach()), inside, outside });
        Ok(Some(self.clips.len() - 1))
    }

    fn coverage_areas(
        &mut self,
        quilt: &Quilt,
        sheets: &[&Sheet],
    ) -> Result<Vec<Range<usize>>, Error> {
        let (mut areas, padded) = (Vec::new(), self.padded());
        for sheet in sheets {
            let coverage = quilt.ground(sheet)?;
            let transform = CellTransform::new(quilt.view, sheet, &coverage.outlines);
            let mut tracer =
                Tracer::new(&mut self.paths, &coverage.cell, &coverage.outlines, transform, padded);
            areas.extend(coverage.areas().map(|area| tracer.rings(area)));
        }
        Ok(areas)
    }
}

/// Gives up on a view before its display list, or its labels, take more memory than it should.
pub(crate) fn check_bytes(bytes: usize) -> Result<(), Error> {
    const MOST_BYTES: usize = 24 << 20;
    if bytes > MOST_BYTES { Err(Error::TooDense) } else { Ok(()) }
}

impl Item {
    /// Whether two can be drawn with one stroke of a pen.
    pub(crate) fn is_same_stroke(&self, other: &Self) -> bool {
        let key = |it: &Self| (it.priority, it.source.sheet, it.sequence, it.clip, it.size);
        matches!((&self.shape, &other.shape), (Shape::Stroke(..), Shape::Stroke(..)))
            && key(self) == key(other)
    }
}

impl ItemSource {
    pub(crate) fn new(layer: &Layer, id: FeatureId, group: u32) -> Self {
        let feature = layer.chart.cell.feature(id);
        Self {
            sheet: layer.sheet.rank,
            class: feature.class,
            rcid: NonZeroU32::new(feature.rcid),
            group,
        }
    }
}

impl Shape {
    /// Within one priority: areas, then lines, then points.
    pub(crate) fn kind(&self) -> u8 {
        match self {
            Self::Fill(..) => 0,
            Self::Pattern(..) => 1,
            Self::Stroke(..) => 2,
            Self::Symbol(..) | Self::Number(..) | Self::Label(_) => 3,
        }
    }
}
