//! Which cells a view shows, in what order, and which of them hides which.

use std::cell::OnceCell;
use std::sync::Arc;

use senc_preslib::{Drawing, Library, Scales};
use senc_store::{Entry, FeatureId, ObjectId, Product, Sketch, scale_at_zoom};

use crate::chart::{Chart, Coverage, Local, LocalBox, Outlines, Relation};
use crate::environs::{Environs, Site};
use crate::plane::{self, Point, Rect};
use crate::renderer::Portrayal;
use crate::{Atlas, Error, Settings, View, mercator, placement};

/// A maritime cell gives way to a coarser one when SCAMIN starts to hide its marks, which the
/// coarser cell still has; but always within these multiples of its compilation scale.
const UNDERSCALE_LIMITS: [f64; 2] = [1.0, 4.0];
pub(crate) const METRES_PER_NAUTICAL_MILE: f64 = 1852.0;

/// The cells around a view, from the bottom up.
pub(crate) struct Quilt<'a> {
    pub(crate) atlas: &'a Atlas,
    pub(crate) view: &'a View,
    pub(crate) settings: &'a Settings,
    pub(crate) sheets: Vec<Sheet<'a>>,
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
    layer: OnceCell<(Arc<Chart>, Arc<Portrayal>, Environs)>,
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
        let region = view.world_rect(view.rect().grown(placement::influence(view, settings)));
        let cells = atlas.cells_near(region).filter(|(entry, _)| is_wanted(entry, settings));
        let mut sheets: Vec<Sheet> = cells
            .map(|(entry, shift)| Sheet {
                entry,
                rank: 0,
                shift,
                bounds: view.plane_rect(mercator::world_rect(&entry.bounds).moved([shift, 0.0])),
                scale: scale_at_zoom(view.zoom, entry.bounds.centre()[1]),
                sketch: (entry.sketch.as_ref())
                    .filter(|sketch| settings.declutter && view.zoom <= f64::from(sketch.zoom)),
                layer: OnceCell::new(),
                coverage: OnceCell::new(),
                above: OnceCell::new(),
            })
            .collect();
        sheets.sort_by_cached_key(|sheet| {
            (precedence(sheet.entry, sheet.scale, settings), sheet.shift as i64)
        });
        sheets.iter_mut().enumerate().for_each(|(rank, sheet)| sheet.rank = rank);
        Self { atlas, view, settings, sheets }
    }

    pub(crate) fn library(&self) -> &'a Library {
        &self.atlas.renderer.library
    }

    /// Loads a sheet for drawing.
    pub(crate) fn layer<'s>(&'s self, sheet: &'s Sheet<'a>) -> Result<Layer<'s>, Error> {
        let renderer = &self.atlas.renderer;
        let (chart, portrayal, environs) = get_or_try(&sheet.layer, || {
            let object = self.object(sheet.entry);
            let chart = renderer.chart(sheet.entry, object)?;
            let environs = Environs::new(self.atlas, sheet.entry, object, self.settings)?;
            let (features, options) = (chart.cell.features.len(), &self.settings.options);
            Ok((chart, renderer.portrayal(object, features, options, environs.key()), environs))
        })?;
        Ok(Layer {
            lens: Lens::new(self.view, sheet, &chart.outlines),
            scamin_scale: if self.settings.scamin { sheet.scale as f32 } else { 0.0 },
            site: Site { atlas: self.atlas, cell: &chart.cell, environs },
            settings: self.settings,
            sheet,
            chart,
            portrayal,
        })
    }

    fn object(&self, entry: &Entry) -> ObjectId {
        let serves = |max_zoom| self.settings.scamin && self.view.zoom <= f64::from(max_zoom);
        entry.overview.filter(|overview| serves(overview.max_zoom)).map_or(entry.cell, |it| it.cell)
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

/// A loaded sheet.
pub(crate) struct Layer<'a> {
    pub(crate) sheet: &'a Sheet<'a>,
    pub(crate) chart: &'a Chart,
    pub(crate) lens: Lens,
    /// The denominator to hold against SCAMIN; 0 when SCAMIN is off.
    pub(crate) scamin_scale: f32,
    pub(crate) site: Site<'a>,
    settings: &'a Settings,
    portrayal: &'a Portrayal,
}

impl<'a> Layer<'a> {
    /// The drawings of a feature that show in this view, each with its place among them all.
    pub(crate) fn drawings(
        &self,
        id: FeatureId,
    ) -> impl Iterator<Item = (usize, &'a Drawing)> + use<'a> {
        let Self { chart, site, settings, .. } = *self;
        let (feature, limits) = (chart.cell.feature(id), chart.limits[id.index()]);
        let portray = || site.library().portray(&chart.cell, feature, &settings.options).into();
        let drawings: &[Drawing] =
            match limits.dated && !senc_preslib::in_force(feature, settings.date) {
                true => &[],
                false => self.portrayal[id.index()].get_or_init(portray),
            };
        let (within_scamin, scale) = (self.scamin_scale <= limits.smallest_scale, self.sheet.scale);
        drawings.iter().enumerate().filter(move |(_, drawing)| {
            let at_scale = match drawing.display.scales {
                Scales::OfFeature => within_scamin,
                Scales::SmallerThan(denominator) => scale > f64::from(denominator),
                Scales::LargerThan(denominator) => scale <= f64::from(denominator),
                _ => true,
            };
            at_scale && settings.shows(feature.class, drawing)
        })
    }
}

/// Takes a cell's outlines to the plane and back.
#[derive(Clone, Copy)]
pub(crate) struct Lens {
    pub(crate) view: View,
    origin: Point,
}

impl Lens {
    pub(crate) fn new(view: &View, sheet: &Sheet, outlines: &Outlines) -> Self {
        Self { view: *view, origin: plane::add(outlines.origin, [sheet.shift, 0.0]) }
    }

    #[inline]
    pub(crate) fn vertex(&self, local: Local) -> Point {
        self.point(local.map(f64::from))
    }

    #[inline]
    pub(crate) fn point(&self, local: Point) -> Point {
        self.view.to_plane(plane::add(local, self.origin))
    }

    /// Adds the points of a line through vertices.
    #[inline]
    pub(crate) fn trace(&self, vertices: impl Iterator<Item = Local>, out: &mut Vec<Point>) {
        let places = vertices.map(|vertex| plane::add(vertex.map(f64::from), self.origin));
        match &self.view.projection {
            None => out.extend(places.map(|place| self.view.scaled_and_turned(place))),
            Some(projection) => projection.trace(places, out),
        }
    }

    pub(crate) fn local(&self, point: Point) -> Point {
        plane::sub(self.view.to_world(point), self.origin)
    }

    /// The box of the cell that holds a rectangle of the plane.
    pub(crate) fn window(&self, rect: Rect) -> LocalBox {
        LocalBox::around(self.view.world_rect(rect).moved(plane::times(self.origin, -1.0)))
    }
}

fn get_or_try<T>(cell: &OnceCell<T>, make: impl FnOnce() -> Result<T, Error>) -> Result<&T, Error> {
    match cell.get() {
        Some(value) => Ok(value),
        None => make().map(|value| cell.get_or_init(|| value)),
    }
}
