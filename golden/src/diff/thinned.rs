//! The marks and dangers that are drawn before a change, and give way to a neighbour after it.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use rayon::prelude::*;
use senc_model::mercator;
use senc_model::plane::Rect;
use senc_renderer::internal::{AtlasInternals, Fate, Stack, focus};
use senc_renderer::{Tile, View};
use senc_store::internal::{EntryInternals, StoreInternals};

use super::{Change, Diff, Found, Heading, NEW, OLD};
use crate::Error;

/// Further out, cells are specks.
const LEAST_ZOOM: u8 = 6;
/// In tiles. One symbol's change can pass down a chain of neighbours for about this far.
const REACH: f64 = 0.25;

impl Diff {
    /// Each once, at the closest zoom that loses it.
    pub(super) fn thinned(&self, changes: &Found) -> Result<Found, Error> {
        let found =
            self.places(changes)?.into_par_iter().map(|(style, tile)| self.thinned_in(tile, style));
        let mut once = BTreeMap::new();
        for (heading, change) in found.collect::<Result<Vec<_>, _>>()?.into_iter().flatten() {
            once.insert((change.cell.clone(), change.rcid), (heading, change));
        }
        Ok(once.into_values().collect())
    }

    /// The styles and tiles in which a mark has changed, from the widest zoom to its cell's own.
    fn places(&self, changes: &Found) -> Result<Vec<(usize, [u32; 3])>, Error> {
        let catalogue = self.sides[NEW].library().catalogue();
        let may_displace = |(heading, _): &&(Heading, Change)| {
            let is_mark = catalogue
                .class_named(&heading.class)
                .is_some_and(|it| it.is_aid() || it.is_hazard());
            is_mark && heading.kind != "colour"
        };
        let seeds = changes.iter().filter(may_displace);
        let mut spots =
            Vec::from_iter(seeds.flat_map(|(_, it)| it.spots.iter().map(|spot| (it.style, *spot))));
        // A setting such as the size of symbols changes no instruction, and every mark.
        for entry in
            self.sides[NEW].atlas.snapshot().entries().filter(|_| !self.settings.is_empty())
        {
            let cell = self.sides[NEW].atlas.renderer().store().cell(entry.cell())?;
            let marks = cell.features.iter().filter(|it| it.class.is_aid() || it.class.is_hazard());
            spots.extend(marks.filter_map(|it| Some((0, focus(&cell, it)?))));
        }
        let mut places = BTreeSet::new();
        for (style, (position, own)) in spots {
            for zoom in LEAST_ZOOM..=own as u8 {
                let (tiles, world) = (f64::from(1u32 << zoom), mercator::to_world(position));
                for corner in
                    Rect::at(world.map(|it| it / mercator::WORLD * tiles)).grown(REACH).corners()
                {
                    let [x, y] = [corner[0].rem_euclid(tiles), corner[1].clamp(0.0, tiles - 1.0)];
                    places.insert(([zoom.into(), x as u32, y as u32], style));
                }
            }
        }
        Ok(places.into_iter().map(|(tile, style)| (style, tile)).collect())
    }

    fn thinned_in(&self, [zoom, x, y]: [u32; 3], style: usize) -> Result<Found, Error> {
        let view = View::tile(Tile::new(zoom, x, y).map_err(senc_renderer::Error::from)?, 1);
        let fates = |side: usize| self.sides[side].atlas.fates(&view, &self.styles[style][side]);
        let mut lost = fates(NEW)?;
        lost.retain(|it| it.stack.is_mark && !it.is_kept);
        if lost.is_empty() {
            return Ok(Found::new());
        }
        // A re-issue numbers its records anew.
        let key = |it: &Stack| (it.features[0].1, it.position.map(f64::to_bits));
        let kept: HashSet<_> =
            fates(OLD)?.iter().filter(|it| it.is_kept).map(|it| key(&it.stack)).collect();
        let catalogue = self.sides[NEW].library().catalogue();
        let change = |Fate { stack, rival, .. }: Fate| {
            let (rcid, class) = stack.features[0];
            let rule = rival
                .as_ref()
                .map_or("a neighbour".into(), |it| catalogue.class_acronym(it.features[0].1));
            let heading = Heading {
                kind: "thinned",
                rule: format!("gives way to {rule}"),
                class: catalogue.class_acronym(class).into(),
            };
            let rival = rival.map_or(rule.into(), |it| it.describe(catalogue));
            let looks = [
                vec![format!("drawn at zoom {zoom}")],
                vec![format!("gives way at zoom {zoom} to {rival}")],
            ];
            let spots = vec![(stack.position, zoom.into())];
            (heading, Change { cell: stack.cell, rcid, looks, spots, style, palette: None })
        };
        Ok(lost.into_iter().filter(|it| kept.contains(&key(&it.stack))).map(change).collect())
    }
}
