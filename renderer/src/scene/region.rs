//! The part of the plane that has been searched so far. It grows only as rivalries lead out of it.

use senc_model::plane::Rect;

pub(super) struct Region {
    known: Option<Rect>,
    /// Its sides lie on multiples of this many pixels, so that it seldom needs to grow.
    step: f64,
}

impl Region {
    pub(super) fn in_steps_of(step: f64) -> Self {
        Self { known: None, step }
    }

    pub(super) fn touches(&self, rect: &Rect) -> bool {
        self.known.is_some_and(|it| it.touches(rect))
    }

    /// The strips that it lacks of a rectangle. They count as searched from now on.
    pub(super) fn extend(&mut self, wanted: Rect) -> Vec<Rect> {
        let holds = |it: &Rect| it.holds(wanted.min) && it.holds(wanted.max);
        if self.known.as_ref().is_some_and(holds) {
            return Vec::new();
        }
        let snapped = |side: f64, steps: f64| ((side / self.step).floor() + steps) * self.step;
        let wanted = Rect {
            min: wanted.min.map(|side| snapped(side, 0.0)),
            max: wanted.max.map(|side| snapped(side, 1.0)),
        };
        let Some(known) = &mut self.known else { return vec![*self.known.insert(wanted)] };
        let mut strips = Vec::new();
        for axis in 0..2 {
            let (mut before, mut after) = (*known, *known);
            (before.min[axis], before.max[axis]) = (wanted.min[axis], known.min[axis]);
            (after.min[axis], after.max[axis]) = (known.max[axis], wanted.max[axis]);
            for strip in [before, after].into_iter().filter(|it| it.min[axis] < it.max[axis]) {
                *known = known.union(strip);
                strips.push(strip);
            }
        }
        strips
    }
}
