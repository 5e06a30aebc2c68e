//! Sets of stretches along a leg, in metres.

/// A stretch, ends included. That of a point has no length.
pub(super) type Span = [f64; 2];

/// Neighbouring cells and areas leave gaps of rounding between them, up to this many metres.
const SLIVER: f64 = 0.5;

/// Rising, and more than a sliver apart.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Spans(Vec<Span>);

impl FromIterator<Span> for Spans {
    fn from_iter<I: IntoIterator<Item = Span>>(spans: I) -> Self {
        let mut spans: Vec<Span> = spans.into_iter().collect();
        spans.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
        spans.dedup_by(|next, kept| {
            let joins = next[0] <= kept[1] + SLIVER;
            if joins {
                kept[1] = kept[1].max(next[1]);
            }
            joins
        });
        Self(spans)
    }
}

impl Spans {
    pub(super) fn of(span: Span) -> Self {
        Self(vec![span])
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = Span> {
        self.0.iter().copied()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn add(&mut self, other: &Self) {
        if !other.is_empty() {
            *self = self.iter().chain(other.iter()).collect();
        }
    }

    pub(super) fn within(&self, other: &Self) -> Self {
        let shared = |a: Span| other.iter().map(move |b| [a[0].max(b[0]), a[1].min(b[1])]);
        self.iter().flat_map(shared).filter(|span| span[0] < span[1]).collect()
    }

    pub(super) fn without(&self, other: &Self) -> Self {
        let mut left = Vec::new();
        'spans: for [mut from, to] in self.iter() {
            for [start, end] in other.iter() {
                if end < from || start > to {
                    continue;
                } else if start > from {
                    left.push([from, start]);
                }
                if end >= to {
                    continue 'spans;
                }
                from = end;
            }
            left.push([from, to]);
        }
        Self(left)
    }

    /// Only those that are more than a sliver.
    pub(super) fn substantial(mut self) -> Self {
        self.0.retain(|span| span[1] - span[0] > SLIVER);
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spans_are_sorted_and_join_over_slivers() {
        let spans = Spans::from_iter([[11.0, 12.0], [5.4, 10.0], [0.0, 5.0], [6.0, 7.0]]);
        assert_eq!(spans.0, [[0.0, 10.0], [11.0, 12.0]]);
    }

    #[test]
    fn spans_that_only_touch_share_nothing() {
        let spans = Spans::from_iter([[0.0, 5.0], [8.0, 20.0]]);
        assert_eq!(spans.within(&Spans::of([5.0, 10.0])).0, [[8.0, 10.0]]);
    }

    #[test]
    fn taking_away_keeps_points_that_lie_outside() {
        let spans = Spans::from_iter([[1.0, 1.0], [3.0, 3.0], [5.0, 20.0]]);
        let hidden = Spans::from_iter([[2.0, 6.0], [10.0, 11.0], [11.2, 12.0]]);
        assert_eq!(spans.without(&hidden).0, [[1.0, 1.0], [6.0, 10.0], [12.0, 20.0]]);
    }

    #[test]
    fn what_rounding_leaves_between_two_cells_is_not_substantial() {
        let gaps = Spans::of([0.0, 10.0]).without(&Spans::of([0.3, 8.0]));
        assert_eq!(gaps.substantial().0, [[8.0, 10.0]]);
    }
}
