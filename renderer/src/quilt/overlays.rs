//! Where overlay cells, bathymetric cells and MIOs show, and what they take from the charts below.

use std::ops::Range;

use senc_charts::chart::{Relation, Stratum};
use senc_model::plane::{self, Point, Rect};
use senc_model::{Class, Header, Product, class};

use crate::Error;
use crate::quilt::layer::Layer;
use crate::quilt::{Quilt, Sheet};

/// Whether a bathymetric cell takes the place of a chart's features of this class.
pub(crate) fn yields_to_surveys(class: Class) -> bool {
    use class::*;
    matches!(
        class,
        DEPTH_AREA | INLAND_DEPTH_AREA | DREDGED_AREA | DEPTH_CONTOUR | SOUNDING | UNSURVEYED_AREA
    )
}

/// Whether an overlay was made for a chart of this usage.
pub(crate) fn suits(overlay: &Header, chart: &Header) -> bool {
    !chart.is_overlay() && overlay.usages().contains(&chart.usage)
}

/// The other sheets that decide what shows of a sheet in part of the plane.
#[derive(Default)]
pub(crate) struct Neighbours<'s, 'a> {
    /// For an overlay or a bathymetric cell: the charts there, from the bottom up.
    pub(crate) charts: Vec<&'s Sheet<'a>>,
    /// The bathymetric cells there whose depths take the place of its own.
    pub(crate) surveys: Vec<&'s Sheet<'a>>,
}

impl<'a> Quilt<'a> {
    /// The ranks of the bathymetric cells, which lie between the charts and the other overlays.
    pub(crate) fn surveys(&self) -> Range<usize> {
        let is_survey = |sheet: &Sheet| sheet.entry.header.product == Product::Bathymetric;
        let first = self.sheets.iter().position(is_survey).unwrap_or(0);
        first..first + self.sheets.iter().filter(|sheet| is_survey(sheet)).count()
    }

    /// `None` if the sheet is shown there without regard to overlays.
    pub(crate) fn neighbours(
        &self,
        sheet: &Sheet,
        rect: Rect,
    ) -> Result<Option<Neighbours<'_, 'a>>, Error> {
        let own = &sheet.entry.header;
        // Overlays are ranked above all charts.
        let plain = self.sheets.last().is_none_or(|top| !top.entry.header.is_overlay());
        if plain || own.product == Product::Mio {
            return Ok(None);
        }
        let (mut neighbours, world) = (Neighbours::default(), self.view.world_rect(rect));
        // A view of the whole world holds every chart, and only those at the sheet can matter.
        let is_near =
            |other: &&Sheet| other.bounds.touches(&rect) && other.bounds.touches(&sheet.bounds);
        for other in self.sheets.iter().filter(is_near) {
            let header = &other.entry.header;
            let replaces = header.product == Product::Bathymetric
                && other.rank > sheet.rank
                && (own.product == Product::Bathymetric || suits(header, own));
            let list = match replaces {
                true => &mut neighbours.surveys,
                false if own.is_overlay() && !header.is_overlay() => &mut neighbours.charts,
                false => continue,
            };
            if self.ground(other)?.relation(world.moved([-other.shift, 0.0])) != Relation::Outside {
                list.push(other);
            }
        }
        Ok(Some(neighbours).filter(|neighbours| own.is_overlay() || !neighbours.surveys.is_empty()))
    }

    /// Whether a sheet's feature of a class shows at a point for which `neighbours` was found.
    pub(crate) fn admits(
        &self,
        sheet: &Sheet,
        neighbours: &Neighbours<'_, 'a>,
        class: Class,
        point: Point,
    ) -> Result<bool, Error> {
        let own = &sheet.entry.header;
        if yields_to_surveys(class) && self.is_hidden(point, &neighbours.surveys) {
            return Ok(false);
        }
        let mut shown = None;
        for chart in &neighbours.charts {
            let world = plane::sub(self.view.to_world(point), [chart.shift, 0.0]);
            shown = self.ground(chart)?.contains(world).then_some(*chart).or(shown);
        }
        Ok(match (shown, own.product) {
            (Some(chart), Product::Bathymetric) => {
                suits(own, &chart.entry.header) && !self.is_land(chart, point)?
            }
            (Some(chart), _) => suits(own, &chart.entry.header),
            // A buoy beyond the edge of every chart is still a buoy.
            (None, product) => product != Product::Bathymetric,
        })
    }

    fn is_land(&self, chart: &Sheet<'a>, point: Point) -> Result<bool, Error> {
        let loaded = self.load(chart)?;
        let Layer { chart, transform, .. } = loaded.layer();
        let near = chart.index.search(&[Stratum::Shapes], &transform.window(Rect::at(point)), 0.0);
        let mut land =
            near.into_iter().filter(|id| chart.cell.feature(*id).class == class::LAND_AREA);
        Ok(land.any(|area| chart.contains(area, transform.local(point))))
    }
}
