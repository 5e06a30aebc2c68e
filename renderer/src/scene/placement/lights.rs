//! The circles, sectors and legs of the lights at one site. In an overview they are drawn smaller,
//! and shrink to a ring if the light is minor, or where they would tangle with those of a stronger one.

use senc_model::plane::Rect;
use senc_preslib::internal::{Instruction, Length, Pen};

use super::candidate::{Candidate, Figure, Rank, Role};
use super::gather::{Gatherer, Stand};
use crate::quilt::Size;
use crate::quilt::fine_print::{FURTHER, MAJOR_RANGE};
use crate::quilt::margins::{RIVALRY, SPACING};
use crate::scene::{self, Sequence};

/// Beyond this scale denominator, lights tangle even on a chart that was made for it.
const OVERVIEW_SCALE: f64 = 100_000.0;
/// The share of their size that arcs keep as a ring.
const RING: f64 = 0.14;
/// In millimetres: the circle of a major light.
const LARGEST_RADIUS: f64 = 26.0;
/// The key by which the arcs of all lights keep apart.
const ALL_LIGHTS: u64 = 1;

impl Gatherer<'_, '_, '_> {
    pub(super) fn beams(&mut self, beams: &[Stand]) {
        let Some(first) = beams.first() else { return };
        let (quilt, layer) = (self.plot.quilt, &self.plot.layer);
        let is_quiet = quilt.settings.muted || layer.sheet.scale > OVERVIEW_SCALE;
        let size = if quilt.settings.declutter && is_quiet {
            first.size.max(Size::Reduced)
        } else {
            first.size
        };
        let share = match size {
            Size::Full => {
                let lines = Vec::from_iter(beams.iter().filter_map(|it| self.beam(*it, 1.0)));
                return self.out.extend(lines);
            }
            Size::Reduced => 0.5,
            Size::Small => 0.3,
        };
        let beams = beams.iter().map(|it| Stand { size, ..*it });
        let arcs =
            beams.clone().filter(|it| matches!(it.drawing.instruction, Instruction::Arc(..)));
        let ring = self.as_one(*first, arcs.clone().filter_map(|it| self.beam(it, RING)));
        // From far off, the legs of many sectors make a black star.
        let mut whole = if layer.sheet.size.is_overview() && layer.is_zoomed_out(FURTHER) {
            self.as_one(*first, arcs.filter_map(|it| self.beam(it, share)))
        } else {
            self.as_one(*first, beams.clone().filter_map(|it| self.beam(it, share)))
        };
        let range =
            beams.map(|it| layer.chart.cell.feature(it.id).light_range()).fold(0.0, f64::max);
        let demerit = u32::MAX - (range.min(1000.0) * 10.0) as u32;
        if range < MAJOR_RANGE && layer.sheet.size.is_overview() {
            let diameter = 2.0 * LARGEST_RADIUS * RING * quilt.symbol_unit();
            let rank = Rank { role: Role::Beacon, demerit, ..ring.rank };
            let spacing = Some((ALL_LIGHTS, diameter.min(RIVALRY * quilt.view.ratio)));
            return self.out.push(Candidate { rank, spacing, ..ring });
        }
        whole.rank = Rank { role: Role::Beacon, demerit, ..whole.rank };
        let diameter = 2.0 * LARGEST_RADIUS * share * quilt.symbol_unit();
        whole.spacing = Some((ALL_LIGHTS, diameter.min(SPACING * quilt.view.ratio)));
        self.out.extend([Candidate { stands_in: true, ..ring.in_role(Role::Trace) }, whole]);
    }

    /// A leg or an arc, at a share of its length or radius.
    fn beam(&self, stand: Stand, share: f64) -> Option<Candidate> {
        let (view, unit) = (self.plot.quilt.view, self.plot.quilt.symbol_unit());
        let pixels = |millimetres: f32| f64::from(millimetres) * share * unit;
        let (mut pen, points) = match stand.drawing.instruction {
            Instruction::Leg(pen, bearing, Length::Millimetres(length)) => {
                (pen, scene::leg(view, stand.at, bearing, pixels(length)).to_vec())
            }
            Instruction::Arc(pen, radius, span) => {
                (pen, scene::arc(view, stand.at, pixels(radius), span).collect())
            }
            _ => return None,
        };
        // A smaller arc keeps the width of its colour, and loses half of its dark casing.
        let size = if pen.width > 1 { Size::Full } else { stand.size };
        pen.width -= u8::from(stand.size.is_overview() && pen.width > 2);
        let (pen, rect) = (Pen::Simple(pen), Rect::around(points.iter().copied()).grown(unit));
        let mut line = self.candidate(Stand { size, ..stand }, rect, Figure::Line(pen, points));
        line.piece.sequence = Sequence::stroke(stand.place, pen);
        Some(line.in_role(Role::Trace))
    }

    /// Candidates that are shown together or not at all, with the identity of `stand`.
    pub(super) fn as_one(&self, stand: Stand, parts: impl Iterator<Item = Candidate>) -> Candidate {
        let (rects, pieces): (Vec<_>, _) = parts.map(|it| (it.rect, it.piece)).unzip();
        self.candidate(
            stand,
            rects.into_iter().fold(Rect::EMPTY, Rect::union),
            Figure::Group(pieces),
        )
    }
}
