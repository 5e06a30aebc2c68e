//! The fills of a cell's land and water. Water is joined where it has one colour.
//!
//! A chart has many more depth areas than shades of blue, so most of their edges part nothing that
//! can be seen. Where no areas overlap, leaving those edges out fills the same pixels.

use std::ops::Range;

use senc_model::{Cell, Class, EdgeUse, FeatureId, class};
use senc_preslib::internal::{Colour, Display};

use super::Tracer;

#[derive(Default)]
pub(super) struct Ground {
    /// Each area by itself. Where simplified banks cross, joined ones would cancel, and a survey in
    /// place of the water would leave a pinhole.
    land: Vec<Patch>,
    water: Vec<Patch>,
}

/// Areas of one class that are drawn alike.
pub(super) struct Patch {
    class: Class,
    pub(super) colour: Colour,
    pub(super) display: Display,
    /// Sorted.
    pub(super) areas: Vec<FeatureId>,
}

impl Ground {
    pub(super) fn takes(class: Class) -> bool {
        class.is_water() || class == class::LAND_AREA
    }

    /// Areas must come in their order, each once.
    pub(super) fn add(&mut self, area: FeatureId, class: Class, colour: Colour, display: Display) {
        let alone = || Patch { class, colour, display, areas: vec![area] };
        let is_alike =
            |it: &&mut Patch| (it.class, it.colour, it.display) == (class, colour, display);
        match self.water.iter_mut().find(is_alike) {
            Some(patch) => patch.areas.push(area),
            None if class.is_water() => self.water.push(alone()),
            None => self.land.push(alone()),
        }
    }

    /// In an order that is the same in every view. Where simplified banks cross, the water shows.
    pub(super) fn patches(mut self) -> impl Iterator<Item = Patch> {
        self.water.sort_by_key(|it| (it.class, it.colour, it.display.group));
        self.land.into_iter().chain(self.water)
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
