//! Labels that are too far from the view to matter yet. Most never will, and finding their places
//! is the dearest part of gathering.

use rustc_hash::FxHashMap;
use senc_model::FeatureId;
use senc_model::plane::{Point, Rect};

use crate::quilt::Size;
use crate::scene::region::Region;

/// What is needed to put a label forward after all.
pub(super) struct Waiting {
    pub(super) sheet: usize,
    pub(super) id: FeatureId,
    /// Its place among the feature's drawings.
    pub(super) place: usize,
    pub(super) at: Point,
    pub(super) size: Size,
    pub(super) is_signpost: bool,
    /// All its places lie within this.
    pub(super) room: Rect,
}

pub(super) struct Deferred {
    /// No label waits whose room touches this.
    asked: Region,
    /// By the key that keeps it from its like.
    labels: FxHashMap<u64, Vec<Waiting>>,
}

impl Deferred {
    pub(super) fn new(asked: Region) -> Self {
        Self { asked, labels: FxHashMap::default() }
    }

    /// Whether a label with that room may wait.
    pub(super) fn spares(&self, room: Rect) -> bool {
        !self.asked.touches(&room)
    }

    pub(super) fn add(&mut self, key: u64, label: Waiting) {
        self.labels.entry(key).or_default().push(label);
    }

    /// Gives up those that can reach into a rectangle. From now on, no such label may wait.
    pub(super) fn take_near(&mut self, rect: Rect) -> Vec<Waiting> {
        if self.asked.extend(rect).is_empty() {
            return Vec::new();
        }
        let is_due = |it: &mut Waiting| self.asked.touches(&it.room);
        self.labels.values_mut().flat_map(|alike| alike.extract_if(.., is_due)).collect()
    }

    pub(super) fn take_alike(&mut self, key: u64) -> Vec<Waiting> {
        self.labels.remove(&key).unwrap_or_default()
    }

    pub(super) fn bytes(&self) -> usize {
        self.labels.capacity() * 4 * size_of::<Waiting>()
    }
}
