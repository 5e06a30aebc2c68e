//! Which symbols, soundings and labels are shown, and where.
//!
//! Taking candidates best first and keeping each that has room would let one label's fate hang on
//! a chain of others across the world, and tiles would disagree. Three rounds give nearly the same
//! result from a bounded neighbourhood:
//!
//! 1. A candidate that nothing better overlaps is certain to stay.
//! 2. One that a certain candidate overlaps is certain to go; the rest might stay.
//! 3. One that nothing which might stay overlaps is shown. No two of these overlap.

mod candidate;
mod gather;
mod labels;
mod repeats;
mod signs;

use std::ops::Range;

use candidate::{Candidate, Figure, Role};
use rustc_hash::FxHashMap;

use crate::plane::{Point, Rect, floor};
use crate::quilt::Quilt;
use crate::scene::{Item, Scene, Shape};
use crate::{Error, Settings, View};

const ROUNDS: usize = 3;
/// No candidate reaches further from its anchor, across and down, in pixels at scale 1.
const REACH: Point = [200.0, 88.0];
/// Equal names keep this far apart.
const NAME_SPACING: f64 = 200.0;

/// The two grids on which candidates are gathered, as they are needed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Grid {
    /// What stands at a feature's anchor, and soundings.
    Anchors,
    /// What large areas and long contours repeat.
    Repeats,
}

impl Grid {
    fn side(self) -> f64 {
        match self {
            Self::Anchors => 128.0,
            Self::Repeats => 384.0,
        }
    }
}

pub(crate) fn reach(view: &View, settings: &Settings) -> Point {
    let scale = settings.symbol_scale.get().max(settings.text_scale.get()).max(1.0);
    REACH.map(|pixels| pixels * scale * view.ratio)
}

/// How far beyond a view, in pixels, a feature can change what the view shows.
pub(crate) fn influence(view: &View, settings: &Settings) -> f64 {
    (2 * ROUNDS + 1) as f64 * reach(view, settings)[0] + Grid::Repeats.side() * view.ratio
}

pub(crate) fn add(scene: &mut Scene, quilt: &Quilt) -> Result<(), Error> {
    let mut board = Board {
        quilt,
        reach: reach(quilt.view, quilt.settings),
        squares: FxHashMap::default(),
        candidates: Vec::with_capacity(256),
        extents: Vec::new(),
        verdicts: Vec::new(),
    };
    for index in board.near(scene.rect, scene.rect)?.into_iter().flatten() {
        let candidate = &board.candidates[index];
        let in_sight = candidate.rect.grown(2.0 * quilt.view.ratio).touches(&scene.rect)
            || scene.rect.holds(candidate.anchor);
        if !in_sight || !board.stays(index, ROUNDS)? {
            continue;
        }
        let Candidate { priority, sequence, source, figure, anchor, .. } = &board.candidates[index];
        let shape = match figure {
            Figure::Shape(shape) => shape.clone(),
            Figure::Line(pen, points) => {
                Shape::Stroke(*pen, scene.paths.add(points.iter().copied()))
            }
            Figure::Sounding(feature, index) => {
                gather::sounding(quilt, source.sheet, *feature, *index, *anchor)?
            }
            Figure::Label(label) => Shape::Label(Box::new(label.set())),
        };
        scene.items.push(Item {
            priority: *priority,
            sequence: *sequence,
            source: *source,
            clip: None,
            shape,
        });
    }
    Ok(())
}

struct Board<'a> {
    quilt: &'a Quilt<'a>,
    reach: Point,
    /// Each gathered square's candidates, strongest first, and the box around them.
    squares: FxHashMap<(Grid, [i64; 2]), (Range<usize>, Rect)>,
    candidates: Vec<Candidate<'a>>,
    /// By candidate: its box with its anchor. Most rivals are ruled out by this alone.
    extents: Vec<Rect>,
    /// By candidate and round.
    verdicts: Vec<[Option<bool>; ROUNDS]>,
}

impl Board<'_> {
    /// The candidates of the squares within reach of `rect` that have any part in `zone`.
    fn near(&mut self, rect: Rect, zone: Rect) -> Result<Vec<Range<usize>>, Error> {
        let region = rect.grown_by(self.reach).union(zone);
        let mut found = Vec::new();
        for grid in [Grid::Anchors, Grid::Repeats] {
            let side = grid.side() * self.quilt.view.ratio;
            let [first, last] =
                [region.min, region.max].map(|corner| corner.map(|it| floor(it / side)));
            for row in first[1]..=last[1] {
                for column in first[0]..=last[0] {
                    let (candidates, bounds) = self.square(grid, [column, row], side)?;
                    if bounds.touches(&zone) {
                        found.push(candidates);
                    }
                }
            }
        }
        Ok(found)
    }

    fn square(
        &mut self,
        grid: Grid,
        square: [i64; 2],
        side: f64,
    ) -> Result<(Range<usize>, Rect), Error> {
        if let Some(known) = self.squares.get(&(grid, square)) {
            return Ok(known.clone());
        }
        let [min, max] = [0, 1].map(|far| square.map(|index| (index + far) as f64 * side));
        let first = self.candidates.len();
        gather::square(self.quilt, grid, Rect { min, max }, &mut self.candidates)?;
        self.candidates[first..].sort_by_key(Candidate::standing);
        self.verdicts.resize(self.candidates.len(), [None; ROUNDS]);
        let extents = self.candidates[first..].iter().map(|it| it.rect.union(Rect::at(it.anchor)));
        self.extents.extend(extents);
        let bounds = self.extents[first..]
            .iter()
            .copied()
            .fold(Rect::EMPTY, Rect::union)
            .grown(2.0 * self.quilt.view.ratio);
        self.squares.insert((grid, square), (first..self.candidates.len(), bounds));
        Ok((first..self.candidates.len(), bounds))
    }

    /// Whether a candidate is left after that many rounds.
    fn stays(&mut self, index: usize, rounds: usize) -> Result<bool, Error> {
        let candidate = &self.candidates[index];
        if rounds == 0 || candidate.role <= Role::Mark || !self.quilt.settings.declutter {
            return Ok(true);
        }
        if let Some(known) = self.verdicts[index][rounds - 1] {
            return Ok(known);
        }
        let (rect, zone, standing) = (candidate.rect, candidate.zone(), candidate.standing());
        let mut stays = true;
        'squares: for square in self.near(rect, zone)? {
            let stronger =
                self.candidates[square.clone()].partition_point(|it| it.standing() < standing);
            for rival in square.take(stronger) {
                if self.extents[rival].touches(&zone)
                    && self.candidates[rival].displaces(&self.candidates[index])
                    && self.stays(rival, rounds - 1)?
                {
                    stays = false;
                    break 'squares;
                }
            }
        }
        self.verdicts[index][rounds - 1] = Some(stays);
        Ok(stays)
    }
}
