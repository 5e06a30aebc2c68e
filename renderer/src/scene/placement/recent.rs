//! The placements of the last few tiles, which their neighbours carry on.
//!
//! A tile settles symbols and labels over some six times its own area, and a browser asks for two
//! dozen tiles at once. No verdict depends on the view that asked for it, so a neighbour that starts
//! from them draws just what it would have drawn alone.

use std::collections::VecDeque;
use std::sync::{Mutex, MutexGuard, PoisonError};

use senc_model::ObjectId;
use senc_model::plane::Rect;
use senc_store::internal::SnapshotInternals;

use super::contest::Contest;
use super::supply::Searched;
use crate::Settings;
use crate::quilt::Quilt;

/// The tiles of one screen come within moments. More would only keep memory from being reused.
const MOST_KEPT: usize = 16;

pub(crate) struct Recent {
    budget: usize,
    /// The newest first.
    all: Mutex<VecDeque<Kept>>,
}

struct Kept {
    /// Quilts with these and the settings have the same sheets, on the same plane.
    key: (Rect, [f64; 3], ObjectId),
    settings: Settings,
    bytes: usize,
    contest: Contest<Searched>,
}

impl Recent {
    pub(crate) fn new(budget: u64) -> Self {
        Self { budget: budget as usize, all: Mutex::default() }
    }

    /// One that has come near `sight`. From further off, it would have to settle all between.
    pub(super) fn take(&self, quilt: &Quilt, sight: Rect) -> Option<Contest<Searched>> {
        let (key, mut all) = (key(quilt)?, self.all());
        let serves = |it: &Kept| {
            it.key == key
                && it.contest.supply.anchors.touches(&sight)
                && it.settings == *quilt.settings
        };
        let place = all.iter().position(serves)?;
        all.remove(place).map(|it| it.contest)
    }

    pub(super) fn keep(&self, quilt: &Quilt, contest: Contest<Searched>) {
        let bytes = contest.bytes() + contest.supply.bytes();
        let Some(key) = key(quilt).filter(|_| bytes <= self.budget) else { return };
        let (kept, mut total) = (Kept { key, settings: quilt.settings.clone(), bytes, contest }, 0);
        let mut all = self.all();
        all.push_front(kept);
        let fits = |it: &&Kept| {
            total += it.bytes;
            total <= self.budget
        };
        let count = all.iter().take(MOST_KEPT).take_while(fits).count();
        // They are freed once others have the lock again.
        let _old = all.split_off(count);
        drop(all);
    }

    fn all(&self) -> MutexGuard<'_, VecDeque<Kept>> {
        self.all.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn key(quilt: &Quilt) -> Option<(Rect, [f64; 3], ObjectId)> {
    let view = quilt.view;
    Some((
        quilt.block?,
        [view.zoom, view.ratio, view.bearing],
        quilt.inputs.charts().snapshot().id(),
    ))
}
