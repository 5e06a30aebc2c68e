//! The drawings of a cell's features under one set of options. A feature is portrayed when a view
//! first needs it, so that new settings cost only what they show.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU8, Ordering};

use senc_model::FeatureId;
use senc_preslib::internal::{Category, Drawing, Instruction};

use crate::settings::filter::least_category;

pub(crate) struct Portrayal {
    drawings: Box<[OnceLock<Box<[Drawing]>>]>,
    /// By feature: a [bit](Part::bit) for each part and category in which it is known to draw nothing.
    /// Most features that a view meets are such, and this spares fetching their drawings from memory.
    blanks: Box<[AtomicU8]>,
}

/// The drawings that one step of a scene looks for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Part {
    /// Fills, patterns and strokes.
    Outline,
    /// All that stands at a point.
    Anchored,
}

impl Part {
    fn of(drawing: &Drawing) -> Self {
        use Instruction::{Fill, Pattern, Stroke};
        match drawing.instruction {
            Fill(..) | Pattern(_) | Stroke(..) => Self::Outline,
            _ => Self::Anchored,
        }
    }

    fn bit(self, category: Category) -> u8 {
        1 << (4 * self as u8 + category as u8)
    }
}

impl Portrayal {
    pub(super) fn new(features: usize) -> Self {
        Self {
            drawings: (0..features).map(|_| OnceLock::new()).collect(),
            blanks: (0..features).map(|_| AtomicU8::new(0)).collect(),
        }
    }

    /// With room for the two drawings of a typical feature.
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.drawings) + self.blanks.len() * (1 + 2 * size_of::<Drawing>())
    }

    #[inline]
    pub(super) fn get(&self, id: FeatureId) -> Option<&[Drawing]> {
        self.drawings[id.index()].get().map(|it| &**it)
    }

    pub(super) fn set(&self, id: FeatureId, drawings: Vec<Drawing>) -> &[Drawing] {
        let mut blanks = u8::MAX;
        for drawing in &drawings {
            let shown = Category::ALL.iter().filter(|it| **it >= least_category(&drawing.display));
            shown.for_each(|category| blanks &= !Part::of(drawing).bit(*category));
        }
        self.blanks[id.index()].store(blanks, Ordering::Relaxed);
        self.drawings[id.index()].get_or_init(|| drawings.into())
    }

    #[inline]
    pub(super) fn is_blank(&self, id: FeatureId, part: Part, category: Category) -> bool {
        self.blanks[id.index()].load(Ordering::Relaxed) & part.bit(category) != 0
    }
}
