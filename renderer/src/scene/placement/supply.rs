//! Where the candidates of a quilt come from, as far around the view as rivalries lead.

use senc_model::plane::Rect;

use super::candidate::Candidate;
use super::contest::{Apart, Supply};
use super::deferred::Deferred;
use super::gather::Gatherer;
use super::repeats::{self, Squares};
use crate::Error;
use crate::quilt::Quilt;
use crate::quilt::margins;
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
    repeats: Squares,
    deferred: Deferred,
}

impl<'a, 'q> Sheets<'a, 'q> {
    pub(super) fn new(quilt: &'a Quilt<'q>, sight: Rect, reserved: &'a [Rect]) -> Self {
        let [anchors, asked] = [STEP; 2].map(|it| Region::in_steps_of(it * quilt.view.ratio));
        let (thinning, deferred) = (Thinning::new(quilt), Deferred::new(asked));
        Self { quilt, sight, reserved, thinning, anchors, repeats: Squares::default(), deferred }
    }

    pub(super) fn suspend(self) -> Searched {
        let Self { thinning, anchors, repeats, deferred, .. } = self;
        Searched { thinned: thinning.suspend(), anchors, repeats, deferred }
    }
}

/// How far a supply has come, without its quilt.
pub(super) struct Searched {
    thinned: Thinned,
    pub(super) anchors: Region,
    repeats: Squares,
    deferred: Deferred,
}

impl Searched {
    pub(super) fn resume<'a, 'q>(self, quilt: &'a Quilt<'q>, sight: Rect) -> Sheets<'a, 'q> {
        let Self { thinned, anchors, repeats, deferred } = self;
        let thinning = thinned.resume(quilt);
        Sheets { quilt, sight, reserved: &[], thinning, anchors, repeats, deferred }
    }

    pub(super) fn bytes(&self) -> usize {
        self.thinned.bytes() + self.deferred.bytes()
    }
}

impl Supply for Sheets<'_, '_> {
    fn gather(
        &mut self,
        rect: Rect,
        apart: Option<Apart>,
        out: &mut Vec<Candidate>,
    ) -> Result<(), Error> {
        let quilt = self.quilt;
        out.extend(std::mem::take(&mut self.reserved).iter().copied().map(Candidate::reserved));
        let mut due = self.deferred.take_near(rect);
        let near = rect.grown_by(margins::reach(quilt.view, quilt.settings));
        let zone = apart.map_or(near, |it| near.union(Rect::at(it.anchor).grown(it.pixels)));
        self.search_anew(zone, out)?;
        due.extend(apart.into_iter().flat_map(|it| self.deferred.take_alike(it.key)));
        due.sort_by_key(|it| it.sheet);
        for labels in due.chunk_by(|a, b| a.sheet == b.sheet) {
            Plot::revisit(quilt, &quilt.sheets[labels[0].sheet], |plot| {
                let mut gatherer = Gatherer { plot, out, deferred: &mut self.deferred };
                labels.iter().try_for_each(|it| gatherer.waiting_label(it))
            })?;
        }
        Ok(())
    }
}

impl Sheets<'_, '_> {
    /// Adds what is anchored in the parts of a zone that have not been searched.
    fn search_anew(&mut self, zone: Rect, out: &mut Vec<Candidate>) -> Result<(), Error> {
        let (quilt, ratio) = (self.quilt, self.quilt.view.ratio);
        let strips = self.anchors.extend(zone);
        if strips.is_empty() {
            return Ok(());
        }
        let squares = self.repeats.extend(strips.iter().copied().fold(zone, Rect::union), ratio);
        let kept = strips.iter().map(|rect| self.thinning.kept_in(*rect));
        let kept = kept.collect::<Result<Vec<_>, _>>()?;
        // Sheet by sheet, so that each is loaded once even if the caches cannot hold them all.
        for sheet in &quilt.sheets {
            let first = out.len();
            for (rect, kept) in strips.iter().zip(&kept) {
                let own = kept[kept.partition_point(|it| it.site.sheet < sheet.rank)..].iter();
                Plot::visit(quilt, sheet, *rect, |plot| {
                    let mut gatherer = Gatherer { plot, out, deferred: &mut self.deferred };
                    for kept in own.take_while(|it| it.site.sheet == sheet.rank) {
                        gatherer.site(kept, self.thinning.features(&kept.site))?;
                    }
                    gatherer.shapes()?;
                    gatherer.soundings()?;
                    gatherer.contour_labels()
                })?;
            }
            for square in squares.iter().filter(|_| repeats::are_possible(quilt, sheet)) {
                Plot::visit(quilt, sheet, *square, |plot| {
                    Gatherer { plot, out, deferred: &mut self.deferred }.repeats()
                })?;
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
