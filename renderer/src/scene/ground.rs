//! The fills of a cell's water and land, joined where they have one colour.
//!
//! A chart has many more depth areas than shades of blue, so most of their edges part nothing that
//! can be seen. Where no areas overlap, leaving those edges out fills the same pixels.

use std::ops::Range;

use senc_model::{Cell, EdgeUse, FeatureId};
use senc_preslib::internal::{Colour, Display};

use super::Tracer;

#[derive(Default)]
pub(super) struct Ground(Vec<Patch>);

/// Areas of one class that are drawn alike.
pub(super) struct Patch {
    pub(super) colour: Colour,
    pub(super) display: Display,
    /// Sorted.
    pub(super) areas: Vec<FeatureId>,
}

impl Ground {
    /// Areas must come in their order.
    pub(super) fn add(&mut self, cell: &Cell, area: FeatureId, colour: Colour, display: Display) {
        let class = |id| cell.feature(id).class;
        let is_alike = |it: &&mut Patch| {
            (it.colour, it.display, class(it.areas[0])) == (colour, display, class(area))
        };
        match self.0.iter_mut().find(is_alike) {
            Some(patch) if patch.areas.last() == Some(&area) => {}
            Some(patch) => patch.areas.push(area),
            None => self.0.push(Patch { colour, display, areas: vec![area] }),
        }
    }

    /// In an order that is the same in every view. Where simplified banks cross, the water shows.
    pub(super) fn patches(mut self, cell: &Cell) -> Vec<Patch> {
        self.0.sort_by_key(|it| {
            let class = cell.feature(it.areas[0]).class;
            (class.is_water(), class, it.colour, it.display.group)
        });
        self.0
    }
}

impl Patch {
    /// Its outer edges, which are not joined into rings.
    pub(super) fn outline(&self, cell: &Cell, tracer: &mut Tracer) -> Range<usize> {
        let is_inner = |step: &EdgeUse| {
            let edge = &cell.edges[step.edge];
            let beyond = if step.reversed { edge.right } else { edge.left };
            beyond.is_some_and(|it| self.areas.binary_search(&it).is_ok())
        };
        let each = self.areas.iter().map(|area| tracer.rings_without(*area, is_inner));
        each.reduce(|all, next| all.start..next.end).unwrap_or_default()
    }
}
