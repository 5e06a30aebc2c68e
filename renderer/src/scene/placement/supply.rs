//! Where the candidates of a quilt come from, as far around the view as rivalries lead.

use senc_model::plane::{Point, Rect};

use super::candidate::Candidate;
use super::contest::Supply;
use super::gather::Gatherer;
use super::repeats;
use crate::Error;
use crate::quilt::margins::{self, REPEAT_GRID};
use crate::quilt::{Quilt, Sheet};
use crate::scene;
use crate::scene::plot::Plot;
use crate::scene::region::Region;
use crate::scene::thinning::{Thinned, Thinning};

/// The region that has been searched grows by this many pixels at a time.
const STEP: f64 = 16.0;

pub(super) struct Sheets<'a, 'q> {
    quilt: &'a Quilt<'q>,
    sight: Rect,
    /// Until it has been handed out.
    reserved: &'a [Rect],
    thinning: Thinning<'a, 'q>,
    anchors: Region,
    repeats: Region,
}

impl<'a, 'q> Sheets<'a, 'q> {
    pub(super) fn new(quilt: &'a Quilt<'q>, sight: Rect, reserved: &'a [Rect]) -> Self {
        let [anchors, repeats] =
            [STEP, REPEAT_GRID].map(|it| Region::in_steps_of(it * quilt.view.ratio));
        Self { quilt, sight, reserved, thinning: Thinning::new(quilt), anchors, repeats }
    }

    pub(super) fn suspend(self) -> Searched {
        Searched { thinned: self.thinning.suspend(), anchors: self.anchors, repeats: self.repeats }
    }
}

/// How far a supply has come, without its quilt.
pub(super) struct Searched {
    pub(super) thinned: Thinned,
    pub(super) anchors: Region,
    repeats: Region,
}

impl Searched {
    pub(super) fn resume<'a, 'q>(self, quilt: &'a Quilt<'q>, sight: Rect) -> Sheets<'a, 'q> {
        let Self { thinned, anchors, repeats } = self;
        Sheets { quilt, sight, reserved: &[], thinning: thinned.resume(quilt), anchors, repeats }
    }
}

impl Supply for Sheets<'_, '_> {
    fn gather(
        &mut self,
        rect: Rect,
        apart: Option<(Point, f64)>,
        out: &mut Vec<Candidate>,
    ) -> Result<(), Error> {
        let (quilt, ratio) = (self.quilt, self.quilt.view.ratio);
        out.extend(std::mem::take(&mut self.reserved).iter().copied().map(Candidate::reserved));
        let near = rect.grown_by(margins::reach(quilt.view, quilt.settings));
        let zone = apart.map_or(near, |(at, pixels)| near.union(Rect::at(at).grown(pixels)));
        let strips = self.anchors.extend(zone);
        if strips.is_empty() {
            return Ok(());
        }
        let squares = self
            .repeats
            .extend(strips.iter().copied().fold(zone, Rect::union).grown(-0.5))
            .into_iter()
            .flat_map(|it| repeats::squares(it, ratio));
        let squares = Vec::from_iter(squares);
        let kept = strips.iter().map(|rect| self.thinning.kept_in(*rect));
        let kept = kept.collect::<Result<Vec<_>, _>>()?;
        // Sheet by sheet, so that each is loaded once even if the caches cannot hold them all.
        for sheet in &quilt.sheets {
            let first = out.len();
            for (rect, kept) in strips.iter().zip(&kept) {
                let own = kept[kept.partition_point(|it| it.site.sheet < sheet.rank)..].iter();
                search(quilt, sheet, *rect, out, |gatherer| {
                    for kept in own.take_while(|it| it.site.sheet == sheet.rank) {
                        gatherer.site(kept, self.thinning.features(&kept.site))?;
                    }
                    gatherer.shapes()?;
                    gatherer.soundings()?;
                    gatherer.contour_labels()
                })?;
            }
            for square in squares.iter().filter(|_| repeats::are_possible(quilt, sheet)) {
                search(quilt, sheet, *square, out, |gatherer| gatherer.repeats())?;
            }
            if !quilt.settings.declutter {
                // Nothing gives way, so what is out of sight changes nothing.
                let mut new = out.split_off(first);
                new.retain(|it| it.is_in_sight(self.sight, ratio));
                out.append(&mut new);
            }
            scene::check_bytes(size_of_val(&out[..]))?;
        }
        Ok(())
    }
}

fn search<'q>(
    quilt: &Quilt<'q>,
    sheet: &Sheet<'q>,
    rect: Rect,
    out: &mut Vec<Candidate>,
    gather: impl FnOnce(&mut Gatherer) -> Result<(), Error>,
) -> Result<(), Error> {
    Plot::visit(quilt, sheet, rect, |plot| gather(&mut Gatherer { plot, out }))
}
