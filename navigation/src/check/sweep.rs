//! Which features of which cells a leg touches, with the best cell counting at each place.
//!
//! A cell gives way only where better ones cover the ship's whole width. Where they cover part of
//! it, both count, which can warn of too much but never of too little.

use std::cmp::Reverse;
use std::sync::Arc;

use senc_charts::chart::{Chart, Coverage, Relation, Stratum};
use senc_charts::precedence::Precedence;
use senc_charts::{Error, interrupt};
use senc_model::plane::{self, Rect};
use senc_model::{Geometry, Header, Product, mercator};
use senc_store::Entry;
use senc_store::internal::EntryInternals;

use super::cause::Cause;
use super::finding::Finding;
use super::judge::{Judge, Role};
use super::least::Least;
use super::leg::Leg;
use super::spans::Spans;
use super::subject::Subject;
use super::{depths, overhead};
use crate::levels::LevelStatus;
use crate::{Conditions, Navigator};

pub(super) struct Sweep<'a> {
    navigator: &'a Navigator,
    conditions: &'a Conditions<'a>,
    judge: &'a Judge,
    findings: Vec<Finding>,
    /// In the order in which the route meets them.
    consulted: Vec<&'a Header>,
    /// How far the live levels that were asked for could be had.
    pub(super) levels: Option<LevelStatus>,
    pub(super) least_depth: Option<Least>,
    pub(super) least_clearance: Option<Least>,
}

/// A cell near a place, shifted east by whole turns of the world.
pub(crate) struct NearCell<'a> {
    pub(crate) entry: &'a Entry,
    pub(crate) shift: f64,
    pub(crate) coverage: Arc<Coverage>,
}

/// The cells in a box: bathymetry and overlays first, then the charts from the best down.
pub(crate) fn cells_at<'a>(
    navigator: &'a Navigator,
    conditions: &Conditions,
    rect: Rect,
) -> Result<Vec<NearCell<'a>>, Error> {
    let (charts, mut cells) = (&navigator.charts, Vec::new());
    for (entry, shift) in charts.cells_near(rect) {
        let bounds = rect.moved([-shift, 0.0]);
        if mercator::world_rect(&entry.bounds).touches(&bounds) {
            let coverage = charts.loader.coverage(entry)?;
            if entry.header.is_overlay() || coverage.relation(bounds) != Relation::Outside {
                cells.push(NearCell { entry, shift, coverage });
            }
        }
    }
    cells.sort_by_cached_key(|cell| Reverse(Precedence::of(charts, cell.entry, conditions.prefer)));
    Ok(cells)
}

/// Where some cells cover each lane of a leg.
struct Cover(Vec<Spans>);

impl<'a> Sweep<'a> {
    pub(super) fn new(
        navigator: &'a Navigator,
        conditions: &'a Conditions<'a>,
        judge: &'a Judge,
    ) -> Self {
        Self {
            navigator,
            conditions,
            judge,
            findings: Vec::new(),
            consulted: Vec::new(),
            levels: None,
            least_depth: None,
            least_clearance: None,
        }
    }

    pub(super) fn finish(self) -> (Vec<Finding>, Vec<&'a Header>) {
        (self.findings, self.consulted)
    }

    pub(super) fn add(&mut self, leg: &Leg) -> Result<(), Error> {
        let (whole, nowhere) = (leg.whole(), Spans::default());
        let [mut charts, mut grounds, mut surveys] = [(); 3].map(|()| Cover::new(leg));
        // Where a chart has the surface of the earth, and where a bathymetric cell has its depths.
        let (mut charted, mut surveyed) = (Spans::default(), Spans::default());
        // Where the ship touches a hole in a chart that no lesser chart fills.
        let mut blanks = Spans::default();
        let mut surveyed_usages: Vec<&Header> = Vec::new();
        for cell in cells_at(self.navigator, self.conditions, leg.bounds)? {
            let header = &cell.entry.header;
            if header.product == Product::Bathymetric {
                let hidden = surveys.full().within(&surveyed);
                let (skin, holes) = self.read(leg, &cell, &hidden, &hidden)?;
                surveyed.add(&skin.without(&holes));
                surveys.add(leg, &cell.coverage, cell.shift);
                surveyed_usages.push(header);
            } else if header.is_overlay() {
                self.read(leg, &cell, &nowhere, &nowhere)?;
            } else {
                let hidden = grounds.full().without(&blanks);
                if hidden == whole {
                    break;
                }
                let mut depths_hidden = hidden.clone();
                if surveyed_usages.iter().all(|survey| survey.usages().contains(&header.usage)) {
                    depths_hidden.add(&surveys.full().within(&surveyed));
                }
                let (skin, holes) = self.read(leg, &cell, &hidden, &depths_hidden)?;
                charted.add(&skin.without(&hidden));
                if !blanks.is_empty() {
                    blanks =
                        blanks.without(&Cover::of(leg, cell.coverage.ground(), cell.shift).full());
                }
                blanks.add(&holes.without(&depths_hidden));
                grounds.add(leg, cell.coverage.ground(), cell.shift);
                // The box around a few marks is no chart of the water between them.
                if cell.entry.has_ground() {
                    charts.add(leg, &cell.coverage, cell.shift);
                }
            }
        }
        self.report(leg, &blanks, || no_data(Cause::BlankChart));
        let covered = charts.full();
        self.report(leg, &whole.without(&covered).substantial(), || no_data(Cause::NoChart));
        self.report(leg, &covered.without(&charted).substantial(), || no_data(Cause::BlankChart));
        // A leg too short to be more than a sliver must not pass for want of length.
        if charted.is_empty() && whole.clone().substantial().is_empty() {
            self.report(leg, &whole, || no_data(Cause::NoChart));
        }
        Ok(())
    }

    /// Judges what the ship touches in one cell. Gives where the cell's skin of the earth lies
    /// under the track, and where that has holes beside it.
    fn read(
        &mut self,
        leg: &Leg,
        cell: &NearCell<'a>,
        hidden: &Spans,
        depths_hidden: &Spans,
    ) -> Result<(Spans, Spans), Error> {
        interrupt::check()?;
        let (entry, conditions) = (cell.entry, self.conditions);
        let gauging = self.navigator.gauging(conditions.levels, conditions.readings)?;
        let chart: Arc<Chart> = self.navigator.charts.loader.chart(entry, entry.cell())?;
        let section = leg.over(&chart.outlines, cell.shift);
        let (mut skin, mut holes, mut is_met) = (Vec::new(), Vec::new(), false);
        let strata = [Stratum::Depths, Stratum::Shapes, Stratum::Points];
        let mut near = chart.index.search(&strata, &section.window, 0.0);
        near.sort_unstable();
        for id in near {
            let (feature, bounds) = (chart.cell.feature(id), &chart.outlines.feature(id).bounds);
            let Some(role) = Role::of(feature).filter(|_| section.nears(bounds)) else { continue };
            let subject = Subject { chart: &chart, id, shift: cell.shift };
            if !subject.is_in_force(conditions.date) {
                continue;
            }
            let is_skin = depths::is_skin(feature);
            let mut edges = Vec::new();
            let mut touched = match feature.geometry {
                Geometry::Point(..) => section.point(bounds.min),
                _ => section.cut(&feature.geometry, 0.0, |step, span, middle| {
                    edges.push(span);
                    let edge = &chart.cell.edges[step.edge];
                    if is_skin
                        && edge.left.and(edge.right).is_none()
                        && cell.coverage.surrounds(middle)
                    {
                        holes.push(span);
                    }
                }),
            };
            skin.extend(touched.iter().filter(|_| is_skin));
            touched.add(&edges.into_iter().collect());
            let touched = touched.without(if role == Role::Depth { depths_hidden } else { hidden });
            let Some(first) = touched.iter().next().map(|span| leg.on_route(span)[0]) else {
                continue;
            };
            is_met = true;
            let last = touched.iter().last().map_or(first, |span| leg.on_route(span)[1]);
            let gauged = gauging.as_ref().map(|gauging| {
                let spread = match conditions.then(first) {
                    None => gauging.over((entry.cell(), &chart.cell), feature),
                    then => gauging.over_then(&chart.cell, feature, then),
                };
                spread.near(&[first, last].map(|it| leg.point(it)))
            });
            let judge = self.judge.at(conditions, gauged.unwrap_or_default().levels);
            self.report(leg, &touched, || {
                judge.feature(role, &subject).or_else(|| overhead::cleared(&judge, &subject))
            });
            Least::lower(
                &mut self.least_depth,
                depths::least(&judge, &subject, role),
                first,
                &subject,
            );
            Least::lower(
                &mut self.least_clearance,
                overhead::least(&judge, &subject, role),
                first,
                &subject,
            );
            if let Some(status) =
                gauged.and_then(|it| LevelStatus::of(feature, conditions.levels, || it))
            {
                self.levels = Some(self.levels.map_or(status, |so_far| so_far.and(status)));
                self.report(leg, &touched, || {
                    no_data(Cause::NoLiveLevel).filter(|_| status != LevelStatus::Live)
                });
            }
        }
        for spot in chart.spots(section.window, 0.0, None) {
            let touched = section.point(spot.at).without(depths_hidden);
            let subject = Subject { chart: &chart, id: spot.feature, shift: cell.shift };
            if let Some(span) = touched.iter().next()
                && subject.is_in_force(conditions.date)
            {
                let at =
                    mercator::to_degrees(plane::add(spot.at.map(f64::from), chart.outlines.origin));
                let gauged = gauging
                    .as_ref()
                    .map(|it| it.at_then(at, conditions.then(leg.on_route(span)[0])));
                let judge = self.judge.at(conditions, gauged.unwrap_or_default());
                self.report(leg, &touched, || {
                    judge.sounding(&subject, spot.depth).map(|it| it.about(&subject))
                });
                let depth = judge.levels.depth(chart.cell.header.grid.metres(spot.depth));
                Least::lower(&mut self.least_depth, Some(depth), leg.on_route(span)[0], &subject);
            }
        }
        let skin: Spans = skin.into_iter().collect();
        if is_met && !self.consulted.iter().any(|header| header.name == entry.header.name) {
            self.consulted.push(&entry.header);
        }
        if let Some(newer) = entry.behind {
            let cause = Cause::OutOfDate { cell: entry.header.name.clone(), newer };
            let own = Cover::of(leg, &cell.coverage, cell.shift);
            self.report(leg, &own.any().without(hidden), || no_data(cause));
        }
        Ok((skin, holes.into_iter().collect()))
    }

    fn report(&mut self, leg: &Leg, spans: &Spans, judge: impl FnOnce() -> Option<Finding>) {
        if let Some(finding) = (!spans.is_empty()).then(judge).flatten() {
            self.findings.extend(spans.iter().map(|span| finding.clone().over(leg.on_route(span))));
        }
    }
}

fn no_data(cause: Cause) -> Option<Finding> {
    Some(Finding::unknown(cause))
}

impl Cover {
    fn new(leg: &Leg) -> Self {
        Self(leg.lanes().map(|_| Spans::default()).collect())
    }

    fn of(leg: &Leg, coverage: &Coverage, shift: f64) -> Self {
        let mut cover = Self::new(leg);
        cover.add(leg, coverage, shift);
        cover
    }

    fn add(&mut self, leg: &Leg, coverage: &Coverage, shift: f64) {
        let Coverage { cell, outlines, .. } = coverage;
        let section = leg.over(outlines, shift);
        let relation = coverage.relation(leg.bounds.moved([-shift, 0.0]));
        for (covered, lane) in self.0.iter_mut().zip(leg.lanes()) {
            match relation {
                Relation::Inside => *covered = leg.whole(),
                Relation::Outside => {}
                Relation::Crossing => {
                    for area in &cell.features {
                        covered.add(&section.cut(&area.geometry, lane, |_, _, _| {}));
                    }
                }
            }
        }
    }

    /// Where every lane is covered.
    fn full(&self) -> Spans {
        let narrow = |all: Spans, lane: &Spans| if all == *lane { all } else { all.within(lane) };
        self.0.iter().fold(self.0.first().cloned().unwrap_or_default(), narrow)
    }

    /// Where any lane is.
    fn any(&self) -> Spans {
        self.0.iter().flat_map(Spans::iter).collect()
    }
}
