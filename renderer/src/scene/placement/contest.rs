//! Who keeps its room when candidates overlap.
//!
//! Taking candidates best first and keeping each that has room would let one label's fate hang on
//! a chain of others across the world, and tiles would disagree. Three rounds give nearly the same
//! result from a bounded neighbourhood:
//!
//! 1. A candidate that nothing better overlaps is certain to stay.
//! 2. One that a certain candidate overlaps is certain to go; the rest might stay.
//! 3. One that nothing which might stay overlaps is shown. No two of these overlap.

use senc_charts::interrupt;
use senc_model::plane::{Point, Rect};

use super::candidate::{Candidate, Role};
use super::rivals::{Below, Rivals};
use crate::Error;
use crate::quilt::margins::{MOST_ROUNDS, ROUNDS};

/// The candidates with a key that are anchored within some pixels of a point.
#[derive(Clone, Copy)]
pub(super) struct Apart {
    pub(super) key: u64,
    pub(super) anchor: Point,
    pub(super) pixels: f64,
}

/// Where candidates come from. It is asked for more only as rivalries lead out of what is known.
pub(super) trait Supply {
    /// Adds what is still missing of all that can reach into `rect`, or that a candidate
    /// keeps apart from.
    fn gather(
        &mut self,
        rect: Rect,
        apart: Option<Apart>,
        out: &mut Vec<Candidate>,
    ) -> Result<(), Error>;
}

pub(super) struct Contest<S> {
    pub(super) supply: S,
    pub(super) candidates: Vec<Candidate>,
    /// By candidate and round.
    verdicts: Vec<[Option<bool>; MOST_ROUNDS]>,
    rivals: Rivals,
}

impl<S> Contest<S> {
    /// With all that it has settled, and another form of its supply.
    pub(super) fn map<T>(self, convert: impl FnOnce(S) -> T) -> Contest<T> {
        let Self { supply, candidates, verdicts, rivals } = self;
        Contest { supply: convert(supply), candidates, verdicts, rivals }
    }

    /// An estimate, with as much again as a candidate for its label and its places among the rivals.
    pub(super) fn bytes(&self) -> usize {
        (self.candidates.capacity() + self.candidates.len()) * size_of::<Candidate>()
    }
}

impl<S: Supply> Contest<S> {
    /// Starts with the candidates that can reach into `sight`.
    pub(super) fn new(supply: S, sight: Rect) -> Result<Self, Error> {
        let candidates = Vec::with_capacity(512);
        let mut contest =
            Self { supply, candidates, verdicts: Vec::new(), rivals: Rivals::default() };
        contest.gather(sight, None)?;
        Ok(contest)
    }

    /// Any odd number of rounds gives a landmark a verdict that agrees with those of the others.
    pub(super) fn is_shown(
        &mut self,
        index: usize,
        rounds_for_landmarks: usize,
    ) -> Result<bool, Error> {
        if !self.candidates[index].stands_in {
            let is_landmark =
                matches!(self.candidates[index].role(), Role::Landmark | Role::ImportantText);
            return self.stays(index, if is_landmark { rounds_for_landmarks } else { ROUNDS });
        }
        let (identity, mut place) = (self.candidates[index].rank.identity, index + 1);
        while self.candidates.get(place).is_some_and(|it| it.rank.identity == identity) {
            if self.stays(place, ROUNDS)? {
                return Ok(false);
            }
            place += 1;
        }
        Ok(true)
    }

    pub(super) fn gather(&mut self, rect: Rect, apart: Option<Apart>) -> Result<(), Error> {
        self.supply.gather(rect, apart, &mut self.candidates)?;
        self.verdicts.resize(self.candidates.len(), [None; MOST_ROUNDS]);
        Ok(())
    }

    /// Whether a candidate is left after that many rounds.
    fn stays(&mut self, index: usize, rounds: usize) -> Result<bool, Error> {
        let candidate = &self.candidates[index];
        if rounds == 0 || candidate.role() <= Role::Mark {
            return Ok(true);
        }
        if let Some(known) = self.verdicts[index][rounds - 1] {
            return Ok(known);
        }
        interrupt::check()?;
        let &Candidate { rect, anchor, spacing, .. } = candidate;
        let apart = spacing.map(|(key, pixels)| Apart { key, anchor, pixels });
        // One rival that stays is enough, so those at hand are tried before more are gathered.
        let at_hand = self.candidates.len();
        let stays = !self.is_displaced(index, rounds - 1)? && {
            self.gather(rect, apart)?;
            self.candidates.len() == at_hand || !self.is_displaced(index, rounds - 1)?
        };
        self.verdicts[index][rounds - 1] = Some(stays);
        Ok(stays)
    }

    /// Whether a stronger candidate that is left after that many rounds takes its room.
    fn is_displaced(&mut self, index: usize, rounds: usize) -> Result<bool, Error> {
        // The places of one label lie together, the strongest first.
        let identity = self.candidates[index].rank.identity;
        for place in (0..index).rev() {
            let (rival, own) = (&self.candidates[place], &self.candidates[index]);
            if rival.rank.identity != identity || rival.stands_in {
                break;
            } else if rival.rank < own.rank && self.stays(place, rounds)? {
                return Ok(true);
            }
        }
        self.rivals.catch_up(&self.candidates);
        let Candidate { rect, anchor, spacing, .. } = self.candidates[index];
        let overlapping = self.candidates[index].minds_overlaps().then_some((None, rect));
        let alike = spacing.map(|(key, pixels)| (Some(key), Rect::at(anchor).grown(pixels)));
        for (key, zone) in overlapping.into_iter().chain(alike) {
            // Trees that are added meanwhile are for the caller's second look.
            for root in 0..self.rivals.roots(key).len() {
                if self.is_displaced_below(self.rivals.roots(key)[root], index, &zone, rounds)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// The same among the candidates below one node, which then forgets those found to be out.
    fn is_displaced_below(
        &mut self,
        node: usize,
        index: usize,
        zone: &Rect,
        rounds: usize,
    ) -> Result<bool, Error> {
        let (own, here) = (self.candidates[index].rank, &self.rivals.nodes[node]);
        if !(here.room.touches(zone) && here.strongest[rounds].is_some_and(|it| it < own)) {
            return Ok(false);
        }
        match here.below.clone() {
            Below::Nodes(halves) => {
                let strongest =
                    |rivals: &Rivals| halves.map(|it| rivals.nodes[it].strongest[rounds]);
                let before = strongest(&self.rivals);
                // The stronger half is the likelier to hold one that stays.
                let [first, second] =
                    if before[0] <= before[1] { halves } else { [halves[1], halves[0]] };
                let is_displaced = self.is_displaced_below(first, index, zone, rounds)?
                    || self.is_displaced_below(second, index, zone, rounds)?;
                if rounds > 0 {
                    let left = strongest(&self.rivals).into_iter().flatten().min();
                    self.rivals.nodes[node].strongest[rounds] = left;
                }
                Ok(is_displaced)
            }
            Below::Members(range) => {
                let (mut is_displaced, mut met_a_loser) = (false, false);
                for member in range.clone() {
                    let rival = &self.rivals.members[member];
                    if rival.rank >= own {
                        break;
                    }
                    if rival.room.touches(zone)
                        && self.candidates[rival.candidate].displaces(&self.candidates[index])
                    {
                        is_displaced = self.stays(rival.candidate, rounds)?;
                        if is_displaced {
                            break;
                        }
                        met_a_loser = true;
                    }
                }
                if met_a_loser {
                    let mut members = self.rivals.members[range].iter();
                    let left = members.find(|it| !self.is_out(it.candidate, rounds));
                    self.rivals.nodes[node].strongest[rounds] = left.map(|it| it.rank);
                }
                Ok(is_displaced)
            }
        }
    }

    /// Whether a candidate is known not to be left after that many rounds.
    fn is_out(&self, index: usize, rounds: usize) -> bool {
        rounds > 0 && self.verdicts[index][rounds - 1] == Some(false)
    }
}

#[cfg(test)]
mod tests;
