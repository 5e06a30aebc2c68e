//! What lies under a label's places. It keeps on the chart, and off the waterway.

use senc_charts::chart::Relation;
use senc_model::class::*;
use senc_model::plane::{self, Rect};

use super::gather::{Gatherer, Stand};
use super::places::Place;
use crate::Error;
use crate::scene::{Paths, Tracer};

/// A water that is this many times as long as its name may be all that a strip of chart shows.
const LONG_WATER: f64 = 2.0;

/// What is wrong with a place, the worst first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Faults {
    crosses_a_waterway: bool,
    is_off_the_chart: bool,
    corners_off_the_chart: usize,
}

impl Gatherer<'_, '_, '_> {
    /// The places with the least faults. A lock, a waterway or a main town keeps others as a last resort.
    pub(super) fn on_fit_ground(
        &self,
        stand: Stand,
        places: Vec<Place>,
        is_pinned: bool,
    ) -> Result<Vec<Place>, Error> {
        let (quilt, layer) = (self.plot.quilt, &self.plot.layer);
        if !quilt.settings.declutter || layer.sheet.sketch.is_some() {
            return Ok(places);
        }
        let all = Rect::around(places.iter().flat_map(Place::corners));
        let mut judged = Vec::from_iter(places.into_iter().map(|it| (Faults::default(), it)));
        self.find_overhangs(all, &mut judged)?;
        if is_pinned {
            self.find_waterways(stand, all.union(Rect::at(stand.at)), &mut judged);
        }
        judged.sort_by_key(|(faults, _)| *faults);
        let Some(&(least, best)) = judged.first() else { return Ok(Vec::new()) };
        let class = self.plot.class(stand.id);
        let is_along_a_long_water =
            best.turn != 0.0 && self.span(stand.id) > LONG_WATER * best.rect.size()[0];
        if matches!(class, NAMED_WATER | LAND_REGION | LAND_AREA)
            && least.corners_off_the_chart > 0
            && !is_along_a_long_water
        {
            return Ok(Vec::new());
        }
        let is_needed = layer.is_landmark(stand.id)
            && (class.is_chamber() || class == WATERWAY_AXIS || self.is_main_town(stand.id));
        judged.retain(|(faults, _)| {
            *faults == least || is_needed && (least.is_off_the_chart || !faults.is_off_the_chart)
        });
        Ok(judged.into_iter().map(|(_, place)| place).collect())
    }

    fn find_overhangs(&self, all: Rect, judged: &mut [(Faults, Place)]) -> Result<(), Error> {
        let (quilt, sheet) = (self.plot.quilt, self.plot.layer.sheet);
        let world = quilt.view.world_rect(all).moved([-sheet.shift, 0.0]);
        if quilt.coverage(sheet)?.relation(world) == Relation::Inside {
            return Ok(());
        }
        let near = Vec::from_iter(quilt.sheets.iter().filter(|it| it.bounds.touches(&all)));
        for (faults, place) in judged {
            faults.is_off_the_chart = !quilt.is_charted(place.rect.centre(), &near)?;
            for corner in place.corners() {
                faults.corners_off_the_chart += usize::from(!quilt.is_charted(corner, &near)?);
            }
        }
        Ok(())
    }

    /// The places are level. A town's name must also keep to the town's own bank.
    fn find_waterways(&self, stand: Stand, all: Rect, judged: &mut [(Faults, Place)]) {
        let (chart, transform) = (self.plot.layer.chart, self.plot.layer.transform);
        let (window, mut paths) = (transform.window(all), Paths::with_room_for(0));
        let is_town = self.plot.class(stand.id) == BUILT_UP_AREA;
        let is_near = |id: &&_| chart.outlines.feature(**id).bounds.beyond(&window) == 0;
        for &axis in chart.waterways.iter().filter(is_near) {
            let tracer = Tracer::new(&mut paths, &chart.cell, &chart.outlines, transform, all);
            let lines = tracer.at_any_ratio().lines_for(false, axis, |_, _| true);
            for [from, to] in paths.runs(paths.get(&lines)).flat_map(|it| it.1.array_windows()) {
                for (faults, place) in &mut *judged {
                    let leader = [stand.at, place.rect.centre()];
                    faults.crosses_a_waterway |= place.rect.clip(*from, *to).is_some()
                        || is_town && plane::meeting(leader, [*from, *to]).is_some();
                }
            }
        }
    }
}
