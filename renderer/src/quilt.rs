//! Which cells a view shows, in what order, and which of them hides which.

use std::cell::{Cell, OnceCell};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use senc_preslib::Library;
use senc_store::{Entry, Product, Sketch, scale_at_zoom};

use crate::chart::{Coverage, Relation};
use crate::environs::Environs;
use crate::layer::Parts;
use crate::plane::{self, Point, Rect};
use crate::{Atlas, Error, Settings, View, mercator, placement};

/// A maritime cell gives way to a coarser one when SCAMIN starts to hide its marks, which the
/// coarser cell still has; but always within these multiples of its compilation scale.
const UNDERSCALE_LIMITS: [f64; 2] = [1.0, 4.0];
/// A cell is far off beyond both this scale denominator and this multiple of its own.
const FAR_OFF_SCALE: f64 = 1_000_000.0;
const FAR_OFF_UNDERSCALE: f64 = 16.0;
/// Where more specks than this share a tile, they are sketched even without `declutter`.
const CROWD: usize = 100;
pub(crate) const METRES_PER_NAUTICAL_MILE: f64 = 1852.0;

/// The cells around a view, from the bottom up.
pub(crate) struct Quilt<'a> {
    pub(crate) atlas: &'a Atlas,
    pub(crate) view: &'a View,
    pub(crate) settings: &'a Settings,
    pub(crate) sheets: Vec<Sheet<'a>>,
    /// By rank.
    pub(crate) last_loaded: Cell<Option<(usize, Parts)>>,
}

/// A cell in a quilt. Its parts are loaded when first needed.
pub(crate) struct Sheet<'a> {
    pub(crate) entry: &'a Entry,
    /// Its place in the quilt.
    pub(crate) rank: usize,
    /// Whole turns of the world eastwards, in world units.
    pub(crate) shift: f64,
    /// On the plane.
    pub(crate) bounds: Rect,
    /// The denominator of the view's scale at the cell's centre. One value serves the whole cell, so
    /// that features of one SCAMIN come and go together.
    pub(crate) scale: f64,
    /// All that is drawn of it, if it is only a speck. It then neither hides nor is hidden.
    pub(crate) sketch: Option<&'a Sketch>,
    pub(crate) environs: OnceCell<Environs>,
    coverage: OnceCell<Arc<Coverage>>,
    above: OnceCell<Vec<usize>>,
}

/// The box of the world in which a cell can leave ink, given that lights draw lines to their range.
pub(crate) fn reach(entry: &Entry, full_sectors: bool) -> Rect {
    let miles = entry.direction_range.max(if full_sectors { entry.sector_range } else { 0.0 });
    let latitude = entry.bounds.north.abs().max(entry.bounds.south.abs());
    let units = f64::from(miles) * METRES_PER_NAUTICAL_MILE * mercator::units_per_metre(latitude);
    mercator::world_rect(&entry.bounds).grown(units.min(mercator::WORLD / 8.0))
}

impl<'a> Quilt<'a> {
    pub(crate) fn new(atlas: &'a Atlas, view: &'a View, settings: &'a Settings) -> Self {
        Self::within(atlas, view, settings, view.rect().grown(placement::influence(view, settings)))
    }

    /// The cells around a part of the view's plane.
    pub(crate) fn within(
        atlas: &'a Atlas,
        view: &'a View,
        settings: &'a Settings,
        rect: Rect,
    ) -> Self {
        let region = view.world_rect(rect);
        let cells = atlas.cells_near(region).filter(|(entry, _)| is_wanted(entry, settings));
        let mut sheets: Vec<Sheet> = cells
            .map(|(entry, shift)| Sheet {
                entry,
                rank: 0,
                shift,
                bounds: view.plane_rect(mercator::world_rect(&entry.bounds).moved([shift, 0.0])),
                scale: scale_at_zoom(view.zoom, entry.bounds.centre()[1]),
                sketch: entry.sketch.as_ref().filter(|sketch| view.zoom <= f64::from(sketch.zoom)),
                environs: OnceCell::new(),
                coverage: OnceCell::new(),
                above: OnceCell::new(),
            })
            .collect();
        if !settings.declutter {
            sketch_crowds_only(&mut sheets, view);
        }
        sheets.sort_by_cached_key(|sheet| {
            (precedence(sheet.entry, sheet.scale, settings), sheet.shift as i64)
        });
        sheets.iter_mut().enumerate().for_each(|(rank, sheet)| sheet.rank = rank);
        Self { atlas, view, settings, sheets, last_loaded: Cell::new(None) }
    }

    pub(crate) fn library(&self) -> &'a Library {
        &self.atlas.renderer.library
    }

    /// Whether a cell is seen from so far that its symbols would bury it. Producers prevent that
    /// with SCAMIN, but not all do.
    pub(crate) fn is_far_off(&self, sheet: &Sheet) -> bool {
        let limit = FAR_OFF_SCALE.max(FAR_OFF_UNDERSCALE * f64::from(sheet.entry.header.scale));
        self.settings.declutter && sheet.scale > limit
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
        Ok(get_or_try(&sheet.coverage, || self.atlas.renderer.coverage(sheet.entry))?)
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
                match self.coverage(upper)?.relation(world.moved([-upper.shift, 0.0])) {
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
            upper.coverage.get().is_some_and(|coverage| coverage.surrounds(world))
        })
    }

    /// Overlays neither hide nor are hidden, and nor do neighbours that only share a border.
    fn find_above(&self, sheet: &Sheet) -> Result<Vec<usize>, Error> {
        let mut above = Vec::new();
        for upper in &self.sheets[sheet.rank + 1..] {
            let (lower_header, upper_header) = (&sheet.entry.header, &upper.entry.header);
            if upper.sketch.is_none()
                && upper.bounds.touches(&sheet.bounds)
                && !upper_header.is_overlay()
                && (upper_header.usage != lower_header.usage || self.overlap(sheet, upper)?)
            {
                above.push(upper.rank);
            }
        }
        Ok(above)
    }

    fn overlap(&self, a: &Sheet, b: &Sheet) -> Result<bool, Error> {
        let pair = [a.entry.coverage, b.entry.coverage];
        if let Some(known) = self.atlas.overlaps.get(&pair).filter(|_| a.shift == b.shift) {
            return Ok(known);
        }
        let (first, second, shift) = (self.coverage(a)?, self.coverage(b)?, b.shift - a.shift);
        let overlap = first.reaches_into(second, shift) || second.reaches_into(first, -shift);
        if a.shift == b.shift {
            self.atlas.overlaps.insert(pair, overlap);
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

/// The greater goes on top, in a view of that scale.
pub(crate) fn precedence<'a>(
    entry: &'a Entry,
    scale: f64,
    settings: &Settings,
) -> impl Ord + use<'a> {
    let header = &entry.header;
    let [earliest, latest] = UNDERSCALE_LIMITS.map(|factor| factor * f64::from(header.scale));
    let marks_scale = entry.marks_scale.map_or(latest, f64::from);
    // A maritime cell shows a river as land, so an inland cell never gives way to one.
    let too_fine = header.product == Product::Enc
        && !header.is_overlay()
        && scale > marks_scale.clamp(earliest, latest);
    let fineness = if too_fine { -1 } else { 1 };
    (
        (
            header.is_overlay(),
            header.product != Product::Bathymetric,
            header.product == Product::Mio,
            !too_fine,
        ),
        if header.is_overlay() { 0 } else { fineness * i64::from(header.usage) },
        settings.preference(header),
        -fineness * i64::from(header.scale),
        (header.issued, header.name.as_str()),
    )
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
