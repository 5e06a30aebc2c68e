//! Which cells a view shows, in what order, and which of them hides which.

pub(crate) mod context;
pub(crate) mod fine_print;
mod inputs;
pub(crate) mod layer;
pub(crate) mod margins;
pub(crate) mod overlays;
pub(crate) mod overscale;
pub(crate) mod portrayal;
mod size;

use std::cell::{Cell, OnceCell};
use std::sync::Arc;

pub(crate) use inputs::{Earlier, Inputs, Resources, UpdateMark, UpdateMarks};
use rustc_hash::FxHashMap;
use senc_charts::chart::{Coverage, Relation};
use senc_charts::precedence::Standing;
use senc_model::plane::{self, Point, Rect};
use senc_model::{Product, mercator, scale_at_zoom};
use senc_preslib::internal::Rules;
use senc_store::Entry;
use senc_store::internal::{EntryInternals, Sketch};

pub(crate) use size::Size;

use crate::quilt::context::CellContext;
use crate::quilt::layer::Parts;
use crate::{Error, Settings, View};

/// A cell is far off beyond both this scale denominator and this multiple of its own.
const FAR_OFF_SCALE: f64 = 1_000_000.0;
const FAR_OFF_UNDERSCALE: f64 = 16.0;
/// Where more specks than this share a tile, they are sketched even without `declutter`.
const CROWD: usize = 100;
/// The side in pixels of the squares whose tiles share their placement.
const BLOCK: f64 = 4096.0;
/// Further out, sketches are bare.
const SIGNPOSTS_FROM_ZOOM: f64 = 6.0;

/// The cells around a view, from the bottom up.
pub(crate) struct Quilt<'a> {
    pub(crate) inputs: &'a Inputs,
    pub(crate) view: &'a View,
    pub(crate) settings: &'a Settings,
    pub(crate) sheets: Vec<Sheet<'a>>,
    /// A square of the plane, if all tiles in it get the same sheets as this.
    pub(crate) block: Option<Rect>,
    /// It needs the S-100 records of cells, which their overviews lack.
    pub(crate) reads_originals: bool,
    /// It is only to be painted, so its scene need not tell one area from the next.
    pub(crate) is_for_pixels: bool,
    /// The ranks of the sheets that can hide others.
    opaque: OnceCell<Vec<usize>>,
    /// By rank.
    pub(crate) last_loaded: Cell<Option<(usize, Parts)>>,
}

/// A cell in a quilt. Its parts are loaded when first needed.
pub(crate) struct Sheet<'a> {
    pub(crate) entry: &'a Arc<Entry>,
    /// Its place in the quilt.
    pub(crate) rank: usize,
    /// Whole turns of the world eastwards, in world units.
    pub(crate) shift: f64,
    /// On the plane.
    pub(crate) bounds: Rect,
    /// The denominator of the view's scale at the cell's centre. One value serves the whole cell, so
    /// that features of one SCAMIN come and go together.
    pub(crate) scale: f64,
    /// The denominator to hold against SCAMIN. It is `scale`, unless the cell must keep its marks.
    pub(crate) scamin_scale: f64,
    pub(crate) size: Size,
    /// What is drawn of its ground, if it is only a speck. It then hides nothing.
    pub(crate) sketch: Option<&'a Sketch>,
    pub(crate) context: OnceCell<CellContext>,
    /// They are small enough to keep.
    signposts: OnceCell<Option<Box<(Parts, CellContext)>>>,
    coverage: OnceCell<Arc<Coverage>>,
    above: OnceCell<Vec<usize>>,
}

impl<'a> Quilt<'a> {
    pub(crate) fn new(inputs: &'a Inputs, view: &'a View, settings: &'a Settings) -> Self {
        Self::within(inputs, view, settings, view.rect().grown(margins::influence(view, settings)))
    }

    /// For a tile, the cells around all of its block, so that it can share work with the others there.
    pub(crate) fn of_block(inputs: &'a Inputs, view: &'a View, settings: &'a Settings) -> Self {
        let side = BLOCK * view.ratio;
        let min = view.rect().min.map(|it| (it / side).floor() * side);
        let block = Rect { min, max: min.map(|it| it + side) };
        let is_tile = view.projection.is_none()
            && view.origin.iter().zip(view.size).all(|(at, side)| at % i64::from(side) == 0);
        // Without thinning, only what is in sight is gathered.
        if !(is_tile && settings.declutter && block.union(view.rect()) == block) {
            return Self::new(inputs, view, settings);
        }
        let around = block.grown(margins::influence(view, settings));
        Self { block: Some(block), ..Self::within(inputs, view, settings, around) }
    }

    /// The cells around a part of the view's plane.
    pub(crate) fn within(
        inputs: &'a Inputs,
        view: &'a View,
        settings: &'a Settings,
        rect: Rect,
    ) -> Self {
        let region = view.world_rect(rect);
        let cells =
            inputs.charts().cells_near(region).filter(|(entry, _)| is_wanted(entry, settings));
        let cells = Vec::from_iter(cells);
        let standings = Standing::of_all(
            inputs.charts(),
            cells.iter().map(|(entry, shift)| (&***entry, *shift)),
            view.zoom,
            &settings.prefer,
            |entry| is_wanted(entry, settings),
        );
        let mut ranked = Vec::from_iter(standings.into_iter().zip(cells));
        ranked.sort_by(|(a, (_, a_shift)), (b, (_, b_shift))| {
            a.cmp(b).then(a_shift.total_cmp(b_shift))
        });
        let sheets = ranked.into_iter().enumerate().map(|(rank, (standing, (entry, shift)))| {
            let scale = scale_at_zoom(view.zoom, entry.bounds.centre()[1]);
            Sheet {
                entry,
                rank,
                shift,
                bounds: view.plane_rect(mercator::world_rect(&entry.bounds).moved([shift, 0.0])),
                scale,
                scamin_scale: standing.scamin_scale(entry, scale),
                size: if settings.declutter { Size::of(&entry.header, scale) } else { Size::Full },
                sketch: entry
                    .contents()
                    .sketch
                    .as_ref()
                    .filter(|sketch| view.zoom <= f64::from(sketch.zoom)),
                context: OnceCell::new(),
                signposts: OnceCell::new(),
                coverage: OnceCell::new(),
                above: OnceCell::new(),
            }
        });
        let mut sheets = Vec::from_iter(sheets);
        if !settings.declutter {
            sketch_crowds_only(&mut sheets, view);
        }
        Self {
            inputs,
            view,
            settings,
            sheets,
            block: None,
            reads_originals: false,
            is_for_pixels: false,
            opaque: OnceCell::new(),
            last_loaded: Cell::new(None),
        }
    }

    pub(crate) fn with_originals(self) -> Self {
        Self { reads_originals: true, ..self }
    }

    pub(crate) fn for_pixels(self) -> Self {
        Self { is_for_pixels: true, ..self }
    }

    pub(crate) fn library(&self) -> &'a Rules {
        self.inputs.library()
    }

    /// Whether a cell is seen from so far that its symbols would bury it. Producers prevent that
    /// with SCAMIN, but not all do.
    pub(crate) fn is_far_off(&self, sheet: &Sheet) -> bool {
        let limit = FAR_OFF_SCALE.max(FAR_OFF_UNDERSCALE * f64::from(sheet.entry.header.scale));
        self.settings.declutter && sheet.scale > limit
    }

    /// Whether anything stands on a sheet: symbols, soundings or labels.
    pub(crate) fn is_marked(&self, sheet: &Sheet) -> bool {
        sheet.sketch.is_none()
            || self.view.zoom >= SIGNPOSTS_FROM_ZOOM && sheet.entry.contents().signposts.is_some()
    }

    /// The sheets of which some part shows in the view itself.
    pub(crate) fn in_view(&self) -> Result<Vec<&Sheet<'a>>, Error> {
        let (rect, mut shown) = (self.view.rect(), Vec::new());
        for sheet in self.sheets.iter().filter(|sheet| sheet.bounds.touches(&rect)) {
            let world = self.view.world_rect(rect).moved([-sheet.shift, 0.0]);
            if self.hiding(sheet, rect)?.is_some()
                && self.coverage(sheet)?.relation(world) != Relation::Outside
            {
                shown.push(sheet);
            }
        }
        Ok(shown)
    }

    /// Whether any of these sheets covers a point of the plane.
    pub(crate) fn is_charted(&self, point: Point, sheets: &[&Sheet]) -> Result<bool, Error> {
        for sheet in sheets.iter().filter(|sheet| sheet.bounds.holds(point)) {
            let world = plane::sub(self.view.to_world(point), [sheet.shift, 0.0]);
            if self.coverage(sheet)?.contains(world) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Pixels to a millimetre of a symbol.
    pub(crate) fn symbol_unit(&self) -> f64 {
        self.view.pixels_per_millimetre() * self.settings.symbol_scale.get()
    }

    /// Pixels to a unit of artwork, which is a hundredth of a millimetre.
    pub(crate) fn artwork_unit(&self) -> f64 {
        self.symbol_unit() / 100.0
    }

    pub(crate) fn coverage<'s>(&self, sheet: &'s Sheet) -> Result<&'s Coverage, Error> {
        Ok(get_or_try(&sheet.coverage, || Ok(self.inputs.loader().coverage(sheet.entry)?))?)
    }

    /// The part of its coverage in which a sheet has water or land, and so hides what is under it.
    pub(crate) fn ground<'s>(&self, sheet: &'s Sheet) -> Result<&'s Coverage, Error> {
        Ok(self.coverage(sheet)?.ground())
    }

    /// The higher sheets that hide part of `rect` from a sheet; `None` if one hides all of it.
    pub(crate) fn hiding(
        &self,
        sheet: &Sheet,
        rect: Rect,
    ) -> Result<Option<Vec<&Sheet<'a>>>, Error> {
        let world = self.view.world_rect(rect);
        let mut partly = Vec::new();
        for &rank in get_or_try(&sheet.above, || self.find_above(sheet))? {
            let upper = &self.sheets[rank];
            if upper.bounds.touches(&rect) {
                match self.ground(upper)?.relation(world.moved([-upper.shift, 0.0])) {
                    Relation::Inside => return Ok(None),
                    Relation::Crossing => partly.push(upper),
                    Relation::Outside => {}
                }
            }
        }
        Ok(Some(partly))
    }

    /// Whether any of these sheets, whose coverages are loaded, owns a point of the plane.
    pub(crate) fn is_hidden(&self, point: Point, hiding: &[&Sheet]) -> bool {
        hiding.iter().any(|upper| {
            let world = plane::sub(self.view.to_world(point), [upper.shift, 0.0]);
            upper.coverage.get().is_some_and(|coverage| coverage.ground().surrounds(world))
        })
    }

    /// Overlays neither hide nor are hidden, and nor do neighbours that only share a border.
    fn find_above(&self, sheet: &Sheet) -> Result<Vec<usize>, Error> {
        let mut above = Vec::new();
        let opaque = self.opaque.get_or_init(|| {
            let hides = |it: &&Sheet| it.sketch.is_none() && !it.entry.header.is_overlay();
            self.sheets.iter().filter(hides).map(|it| it.rank).collect()
        });
        let higher = &opaque[opaque.partition_point(|rank| *rank <= sheet.rank)..];
        for upper in higher.iter().map(|rank| &self.sheets[*rank]) {
            let (lower_header, upper_header) = (&sheet.entry.header, &upper.entry.header);
            if upper.bounds.touches(&sheet.bounds)
                && (upper_header.usage != lower_header.usage || self.overlap(sheet, upper)?)
            {
                above.push(upper.rank);
            }
        }
        Ok(above)
    }

    /// Whether the ground of `b` lies over part of `a`.
    fn overlap(&self, a: &Sheet, b: &Sheet) -> Result<bool, Error> {
        let pair = [a.entry.cell(), b.entry.cell()];
        if let Some(known) = self.inputs.overlaps.get(&pair).filter(|_| a.shift == b.shift) {
            return Ok(known);
        }
        let (first, second, shift) = (self.coverage(a)?, self.ground(b)?, b.shift - a.shift);
        let overlap = first.reaches_into(second, shift) || second.reaches_into(first, -shift);
        if a.shift == b.shift {
            self.inputs.overlaps.insert(pair, overlap);
        }
        Ok(overlap)
    }
}

/// Counts by the tiles that hold the cells' centres, so that all views of a cell agree.
fn sketch_crowds_only(sheets: &mut [Sheet], view: &View) {
    let side = 256.0 * view.ratio;
    let tile = |sheet: &Sheet| sheet.bounds.centre().map(|pixels| plane::floor(pixels / side));
    let mut counts = FxHashMap::<[i64; 2], usize>::default();
    for speck in sheets.iter().filter(|sheet| sheet.sketch.is_some()) {
        *counts.entry(tile(speck)).or_default() += 1;
    }
    for sheet in sheets {
        sheet.sketch = sheet.sketch.filter(|_| counts[&tile(sheet)] > CROWD);
    }
}

pub(crate) fn is_wanted(entry: &Entry, settings: &Settings) -> bool {
    let header = &entry.header;
    (settings.cells.is_empty() || settings.cells.contains(&header.name))
        && (settings.usages.is_empty()
            || header.product == Product::Mio
            || settings.usages.iter().any(|it| header.usages().contains(it)))
        && match header.product {
            Product::Bathymetric => settings.bathymetry,
            Product::Mio => settings.mio,
            _ => settings.overlays || !header.is_overlay(),
        }
}

pub(crate) fn get_or_try<T>(
    cell: &OnceCell<T>,
    make: impl FnOnce() -> Result<T, Error>,
) -> Result<&T, Error> {
    match cell.get() {
        Some(value) => Ok(value),
        None => make().map(|value| cell.get_or_init(|| value)),
    }
}
