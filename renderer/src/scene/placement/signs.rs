//! A notice mark's boards, their post and their lettering. None of it gives way to anything.

use senc_model::FeatureId;
use senc_model::plane::{self, Point, Rect};
use senc_preslib::internal::{Align, Drawing, Pen, Sign};

use super::candidate::{Candidate, Figure, Role};
use super::gather::Gatherer;
use crate::scene::{Sequence, Shape};
use crate::settings::MILLIMETRES_PER_POINT;
use crate::text::Label;

impl Gatherer<'_, '_> {
    /// `turn` is the boards' angle on the screen.
    pub(super) fn sign(
        &mut self,
        (id, place, drawing): (FeatureId, usize, &Drawing),
        sign: &Sign,
        turn: f32,
        anchor: Point,
    ) {
        let unit = self.quilt.symbol_unit();
        let centre = plane::add(anchor, sign.centre.map(|it| f64::from(it) * unit));
        let mut parts = Vec::new();
        for symbol in &sign.symbols {
            parts.push((
                self.extent(*symbol, turn).moved(centre),
                Shape::Symbol(*symbol, centre, Some(turn)),
            ));
        }
        for (text, down) in &sign.inscriptions {
            let em = f64::from(text.style.size) * MILLIMETRES_PER_POINT * unit;
            let block = self.quilt.inputs.resources.fonts.lay_out(&text.content, &text.style, em);
            let middle = plane::add(centre, [0.0, f64::from(*down) * unit]);
            let rect = Rect::at(middle).grown_by(plane::times(block.size, 0.5));
            let (colour, group, align) = (text.style.colour, text.style.group, Align::Middle);
            let label = Label {
                block,
                colour,
                group,
                anchor: middle,
                top_left: rect.min,
                align,
                halo: false,
            };
            parts.push((rect, Shape::Label(Box::new(label))));
        }
        for (order, (rect, shape)) in (0..).zip(parts) {
            let mut part = self.candidate(id, place, drawing, anchor, rect, Figure::Shape(shape));
            if let Sequence::Point { piece, .. } = &mut part.sequence {
                *piece = order;
            }
            self.out.push(part);
        }
        // The posts of a stack share their foot, and branch half way to the boards.
        let (pen, fork) =
            (Pen::Simple(sign.post), anchor[1] + 1.5 * unit.copysign(sign.centre[1].into()));
        let path = vec![anchor, [anchor[0], fork], [centre[0], fork], centre];
        let rect = Rect::around([anchor, centre]).grown(unit);
        let post = self.candidate(id, place, drawing, anchor, rect, Figure::Line(pen, path));
        let sequence = Sequence::stroke(place, pen);
        self.out.push(Candidate { sequence, ..post.in_role(Role::Line) });
    }
}
