//! Finding a candidate's stronger rivals by place.

use rustc_hash::FxHashMap;

use super::candidate::{Candidate, Role};
use crate::plane::{Rect, floor};

/// The side of a bin, and how far the bins reach beyond the view, in pixels. What lies further out
/// goes into the outermost.
const SIDE: f64 = 48.0;
const MARGIN: f64 = 432.0;
const END: u32 = u32::MAX;

pub(super) struct Bins {
    area: Rect,
    side: f64,
    counts: [usize; 2],
    /// By bin: its newest link.
    heads: Vec<u32>,
    /// The same for the candidates that keep apart under one key, wherever they are.
    spaced: FxHashMap<u64, u32>,
    links: Vec<Link>,
    /// By candidate.
    claims: Vec<(Rect, (Role, u64))>,
}

struct Link {
    candidate: u32,
    next: u32,
}

/// A search that is under way. Candidates may be added between its steps, and it may skip those.
pub(super) struct Search {
    /// What a rival must touch: first among those with its key, then among those in its bins.
    zones: [Rect; 2],
    standing: (Role, u64),
    span: [[usize; 2]; 2],
    bin: Option<[usize; 2]>,
    link: u32,
}

impl Bins {
    pub(super) fn new(view: Rect, ratio: f64) -> Self {
        let (area, side) = (view.grown(MARGIN * ratio), SIDE * ratio);
        let counts = area.size().map(|length| (length / side) as usize + 1);
        let heads = vec![END; counts[0] * counts[1]];
        Self {
            area,
            side,
            counts,
            heads,
            spaced: FxHashMap::default(),
            links: Vec::new(),
            claims: Vec::new(),
        }
    }

    /// Adds the candidates that it does not have yet.
    pub(super) fn catch_up(&mut self, candidates: &[Candidate]) {
        let new = &candidates[self.claims.len()..];
        self.links.reserve(2 * new.len());
        self.claims.reserve(new.len());
        for candidate in new {
            let ([first, last], number) = (self.span(candidate.extent()), self.claims.len() as u32);
            self.claims.push((candidate.extent(), candidate.standing()));
            let mut link = |head: &mut u32| {
                self.links.push(Link { candidate: number, next: *head });
                *head = self.links.len() as u32 - 1;
            };
            if let Some((key, _)) = candidate.spacing {
                link(self.spaced.entry(key).or_insert(END));
            }
            for row in first[1]..=last[1] {
                self.heads[row * self.counts[0]..][first[0]..=last[0]]
                    .iter_mut()
                    .for_each(&mut link);
            }
        }
    }

    /// Starts a search for the stronger candidates that are near enough to displace one.
    pub(super) fn search(&self, candidate: &Candidate) -> Search {
        let alike = candidate.spacing.and_then(|(key, _)| self.spaced.get(&key));
        Search {
            zones: [candidate.zone(), candidate.extent()],
            standing: candidate.standing(),
            span: self.span(candidate.extent()),
            bin: None,
            link: alike.copied().unwrap_or(END),
        }
    }

    /// One that lies in several bins is given several times.
    pub(super) fn next(&self, search: &mut Search) -> Option<usize> {
        loop {
            let zone = &search.zones[usize::from(search.bin.is_some())];
            while let Some(link) = self.links.get(search.link as usize) {
                search.link = link.next;
                let (extent, standing) = &self.claims[link.candidate as usize];
                if (*standing < search.standing) & extent.touches(zone) {
                    return Some(link.candidate as usize);
                }
            }
            let [first, last] = search.span;
            let [column, row] = match search.bin {
                None => first,
                Some([column, row]) if column < last[0] => [column + 1, row],
                Some([_, row]) if row < last[1] => [first[0], row + 1],
                Some(_) => return None,
            };
            search.bin = Some([column, row]);
            search.link = self.heads[row * self.counts[0] + column];
        }
    }

    /// The first and the last bin of a rectangle.
    fn span(&self, rect: Rect) -> [[usize; 2]; 2] {
        let bin = |corner: [f64; 2], axis: usize| {
            let bin = floor((corner[axis] - self.area.min[axis]) / self.side);
            bin.clamp(0, self.counts[axis] as i64 - 1) as usize
        };
        [rect.min, rect.max].map(|corner| [bin(corner, 0), bin(corner, 1)])
    }
}
