//! Clipping overlays to the charts that they suit, and charts' depths to what surveys leave.

use senc_charts::chart::Stratum;
use senc_model::{Product, class};

use super::{Item, Scene, Tracer};
use crate::Error;
use crate::quilt::overlays::{Neighbours, suits, yields_to_surveys};
use crate::quilt::{Quilt, Sheet};

impl Scene {
    /// Narrows the clips of a sheet's fills and lines, which are the items from `first` on.
    pub(super) fn fit_in<'a>(
        &mut self,
        quilt: &Quilt<'a>,
        sheet: &Sheet<'a>,
        hiding: &[&Sheet<'a>],
        first: usize,
    ) -> Result<(), Error> {
        let Some(neighbours) = quilt.neighbours(sheet, self.padded())? else { return Ok(()) };
        if sheet.entry.header.is_overlay() {
            let items = self.items.split_off(first);
            for clip in self.overlay_clips(quilt, sheet, &neighbours)? {
                self.items.extend(items.iter().map(|it| Item {
                    clip,
                    shape: it.shape.clone(),
                    ..*it
                }));
            }
        } else {
            let clip =
                self.clip(quilt, sheet.bounds, None, &[hiding, &neighbours.surveys].concat())?;
            let depths =
                self.items[first..].iter_mut().filter(|it| yields_to_surveys(it.source.class));
            depths.for_each(|item| item.clip = clip);
        }
        Ok(())
    }

    /// The parts of the plane in which an overlay shows. They do not overlap.
    fn overlay_clips<'a>(
        &mut self,
        quilt: &Quilt<'a>,
        sheet: &Sheet<'a>,
        Neighbours { charts, surveys }: &Neighbours<'_, 'a>,
    ) -> Result<Vec<Option<usize>>, Error> {
        let header = &sheet.entry.header;
        let (hosts, strangers): (Vec<&Sheet>, Vec<&Sheet>) =
            charts.iter().partition(|chart| suits(header, &chart.entry.header));
        let is_survey = header.product == Product::Bathymetric;
        let mut clips = Vec::new();
        if !is_survey && strangers.is_empty() {
            return Ok(vec![None]);
        } else if !is_survey {
            clips.push(self.clip(quilt, sheet.bounds, None, charts)?);
        }
        if let Some(top) = hosts.last() {
            let above = strangers.iter().filter(|stranger| stranger.rank > top.rank);
            let outside: Vec<&Sheet> = above.chain(surveys).copied().collect();
            let clip = self.clip(quilt, sheet.bounds, Some(&hosts), &outside)?;
            if let Some(clip) = clip.filter(|_| is_survey) {
                self.spare_land(quilt, clip, &hosts)?;
            }
            clips.push(clip);
        }
        Ok(clips)
    }

    /// Takes the land of some charts out of a clip, unless a finer chart may show water there.
    fn spare_land<'a>(
        &mut self,
        quilt: &Quilt<'a>,
        clip: usize,
        charts: &[&Sheet<'a>],
    ) -> Result<(), Error> {
        let padded = self.padded();
        let finest = charts.last().map(|chart| chart.entry.header.usage);
        for chart in charts.iter().filter(|chart| Some(chart.entry.header.usage) == finest) {
            let loaded = quilt.load(chart)?;
            let layer = loaded.layer();
            let (cell, outlines) = (&layer.chart.cell, &layer.chart.outlines);
            let mut tracer = Tracer::new(&mut self.paths, cell, outlines, layer.transform, padded);
            let near = layer.chart.index.search(&[Stratum::Shapes], &tracer.window, 0.0);
            let land = near.into_iter().filter(|id| cell.feature(*id).class == class::LAND_AREA);
            self.clips[clip].outside.extend(land.map(|area| tracer.rings(area)));
        }
        Ok(())
    }
}
