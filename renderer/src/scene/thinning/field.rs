//! Which sites stay, where they would pile up.
//!
//! Taking the most important first would let one site's fate hang on a chain of others across the
//! world, and tiles would disagree. So, as in placement, it is settled in rounds: after an odd one
//! the sites that are left are certain to stay, and after an even one the others are certain to go,
//! each for one that stays. The few that are open at the end are settled within small squares.
//!
//! So a mark or a danger goes only for one of its kind, at least as important, within 24 pixels:
//! [`RIVALRY`] and the diagonal of a [`HEAP`], or the diagonal of a [`LAST_RESORT`].

use rustc_hash::FxHashMap;
use senc_charts::interrupt;
use senc_model::plane::{self, Point, Rect};

use super::importance::Kind;
use super::site::{LEAST_GAP, ONE_SPOT, Site};
use crate::Error;
use crate::quilt::margins::{RIVALRY, THINNING_ROUNDS};
use crate::scene::region::Region;

/// The sides of three nested grids, in pixels. Of each kind in a heap, only the strongest takes part,
/// which bounds the rivals that a site can have.
const HEAP: f64 = 3.0;
const LAST_RESORT: f64 = 5.0 * HEAP;
const BUCKET: f64 = 3.0 * LAST_RESORT;
/// A fixture keeps its symbol if no other comes within this many pixels of it.
const ELBOW_ROOM: f64 = 5.0;

/// Where sites come from.
pub(super) trait Supply {
    /// Adds those in a rectangle.
    fn survey(&mut self, rect: Rect, out: &mut Vec<Site>) -> Result<(), Error>;
}

pub(super) struct Field<S> {
    pub(super) supply: S,
    pub(super) sites: Vec<Site>,
    ratio: f64,
    /// Without it, all sites stay.
    thins: bool,
    region: Region,
    /// The sites of each square, the strongest first.
    buckets: FxHashMap<[i64; 2], std::ops::Range<usize>>,
    /// By site and round.
    verdicts: Vec<[Option<bool>; THINNING_ROUNDS]>,
}

impl<S> Field<S> {
    /// With all that it has settled, and another form of its supply.
    pub(super) fn map<T>(self, convert: impl FnOnce(S) -> T) -> Field<T> {
        let Self { supply, sites, ratio, thins, region, buckets, verdicts } = self;
        Field { supply: convert(supply), sites, ratio, thins, region, buckets, verdicts }
    }
}

impl<S: Supply> Field<S> {
    pub(super) fn new(supply: S, ratio: f64, thins: bool) -> Self {
        let region = Region::in_steps_of(BUCKET * ratio);
        let (sites, buckets, verdicts) = Default::default();
        Self { supply, sites, ratio, thins, region, buckets, verdicts }
    }

    /// The sites in a rectangle that stay.
    pub(super) fn kept_in(&mut self, rect: Rect) -> Result<Vec<usize>, Error> {
        self.cover(if self.thins { rect.grown(RIVALRY * self.ratio) } else { rect })?;
        let mut kept = Vec::new();
        for index in self.within(rect).collect::<Vec<_>>() {
            interrupt::check()?;
            if rect.holds(self.sites[index].at) && (!self.thins || self.is_kept(index)?) {
                kept.push(index);
            }
        }
        Ok(kept)
    }

    /// Whether a fixture's symbol would touch another.
    pub(super) fn is_cramped(&self, index: usize) -> bool {
        let (site, room) =
            (&self.sites[index], self.sites[index].rect.grown(ELBOW_ROOM * self.ratio));
        let mut near = self.near(index).filter(|other| *other != index).map(|it| &self.sites[it]);
        near.any(|other| {
            plane::distance(site.at, other.at) <= RIVALRY * self.ratio && other.rect.touches(&room)
        })
    }

    /// Where a site is drawn: furniture that misses a stronger site by under a pixel moves onto it.
    pub(super) fn position(&mut self, index: usize) -> Result<Point, Error> {
        let own = &self.sites[index];
        if self.thins && own.kind() == Kind::Buoyage && own.side.is_some() {
            return self.clear_of_the_other_side(index);
        }
        let near = self.near(index).map(|it| &self.sites[it]).filter(|other| {
            !other.rect.is_empty() && plane::distance(own.at, other.at) <= ONE_SPOT * self.ratio
        });
        let may_move = self.thins && own.kind() == Kind::Furniture && !own.size.is_overview();
        Ok(may_move.then(|| near.min_by_key(|it| it.rank())).flatten().map_or(own.at, |it| it.at))
    }

    /// Two marks that face each other across a narrow channel each move half the way to a gap.
    fn clear_of_the_other_side(&mut self, index: usize) -> Result<Point, Error> {
        let (own, gap) = (&self.sites[index], LEAST_GAP * self.ratio);
        let (at, distance) = (own.at, |other: &Site| plane::distance(own.at, other.at));
        let mut facing = Vec::from_iter(self.near(index).filter(|it| {
            let other = &self.sites[*it];
            other.kind() == Kind::Buoyage && own.is_opposite(other) && distance(other) < gap
        }));
        facing.sort_by_key(|it| (distance(&self.sites[*it]).to_bits(), self.sites[*it].rank()));
        for other in facing {
            let from = self.sites[other].at;
            if from != at && self.is_kept(other)? {
                return Ok(plane::between(from, at, 0.5 + 0.5 * gap / plane::distance(from, at)));
            }
        }
        Ok(at)
    }

    fn square(&self, at: Point, side: f64) -> [i64; 2] {
        // All three grids count from the finest, so that rounding cannot part them.
        at.map(|it| plane::floor(it / (HEAP * self.ratio)).div_euclid((side / HEAP) as i64))
    }

    /// Surveys what is still missing of a rectangle.
    fn cover(&mut self, rect: Rect) -> Result<(), Error> {
        for strip in self.region.extend(rect) {
            let mut new = Vec::new();
            self.supply.survey(strip, &mut new)?;
            if self.thins {
                let heap = |it: &Site| (self.square(it.at, HEAP), it.kind(), it.rect.is_empty());
                new.sort_unstable_by_key(|it| (heap(it), it.rank()));
                new.dedup_by(|weaker, first| {
                    heap(weaker) == heap(first)
                        && !first.rect.is_empty()
                        && first.displaces(weaker, self.ratio)
                });
            }
            new.sort_unstable_by_key(|it| (self.square(it.at, BUCKET), it.rank()));
            for site in new {
                let (square, index) = (self.square(site.at, BUCKET), self.sites.len());
                self.buckets.entry(square).or_insert(index..index).end = index + 1;
                self.sites.push(site);
            }
            self.verdicts.resize(self.sites.len(), [None; THINNING_ROUNDS]);
            crate::scene::check_bytes(size_of_val(&self.sites[..]))?;
        }
        Ok(())
    }

    /// The known sites in the buckets that a rectangle touches.
    fn within(&self, rect: Rect) -> impl Iterator<Item = usize> {
        let [[left, top], [right, bottom]] = [rect.min, rect.max].map(|it| self.square(it, BUCKET));
        let squares = (top..=bottom).flat_map(move |y| (left..=right).map(move |x| [x, y]));
        squares.filter_map(|square| self.buckets.get(&square).cloned()).flatten()
    }

    fn near(&self, index: usize) -> impl Iterator<Item = usize> {
        self.within(self.zone(index))
    }

    fn zone(&self, index: usize) -> Rect {
        Rect::at(self.sites[index].at).grown(RIVALRY * self.ratio)
    }

    fn is_kept(&mut self, index: usize) -> Result<bool, Error> {
        if self.sites[index].rect.is_empty() || self.stays(index, THINNING_ROUNDS - 1)? {
            return Ok(true);
        }
        if self.sites[index].kind() == Kind::Furniture || !self.stays(index, THINNING_ROUNDS)? {
            return Ok(false);
        }
        let own = &self.sites[index];
        let is_better = |other: &Site| {
            (other.kind(), self.square(other.at, LAST_RESORT))
                == (own.kind(), self.square(own.at, LAST_RESORT))
                && other.rank() < own.rank()
        };
        let better = Vec::from_iter(self.near(index).filter(|it| is_better(&self.sites[*it])));
        Ok(!self.any_stays(better, THINNING_ROUNDS)?)
    }

    /// Whether a site is left after that many rounds.
    fn stays(&mut self, index: usize, rounds: usize) -> Result<bool, Error> {
        let Some(round) = rounds.checked_sub(1) else { return Ok(true) };
        if let Some(known) = self.verdicts[index][round] {
            return Ok(known);
        }
        self.cover(self.zone(index))?;
        let displaces = |other: &usize| {
            let other = &self.sites[*other];
            !other.rect.is_empty() && other.displaces(&self.sites[index], self.ratio)
        };
        let rivals = Vec::from_iter(self.near(index).filter(displaces));
        if rivals.is_empty() {
            self.verdicts[index].fill(Some(true));
        }
        let stays = !self.any_stays(rivals, round)?;
        self.verdicts[index][round] = Some(stays);
        Ok(stays)
    }

    fn any_stays(&mut self, sites: Vec<usize>, rounds: usize) -> Result<bool, Error> {
        for index in sites {
            if self.stays(index, rounds)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

#[cfg(test)]
mod tests;
