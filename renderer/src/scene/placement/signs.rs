//! The boards of the notice marks at one site, with their post and their lettering. They move around
//! the post to find room, and failing that give way to the simple symbol.

use senc_model::plane::{self, Point, Rect};
use senc_preslib::internal::{Align, Pen, Sign};

use super::candidate::{Candidate, Figure, Rank, Role};
use super::gather::{Gatherer, Stand};
use crate::quilt::margins;
use crate::scene::{Sequence, Shape};
use crate::settings::MILLIMETRES_PER_POINT;
use crate::text::Label;

/// Each place of the boards: aside by that many of their half widths and a post, and a factor on
/// their height above the post.
const PLACES: [Point; 10] = [
    [0.0, 1.0],
    [0.0, -1.0],
    [1.0, 1.0],
    [-1.0, 1.0],
    [1.0, -1.0],
    [-1.0, -1.0],
    [0.0, 2.3],
    [0.0, -2.3],
    [1.0, 2.3],
    [-1.0, -2.3],
];
/// In millimetres: the room beside a post, and the height at which the posts of a stack branch.
const ASIDE: f64 = 3.5;
const FORK: f64 = 1.5;

impl Gatherer<'_, '_, '_> {
    pub(super) fn signs(&mut self, signs: &[(Stand, &Sign)], prohibits: bool) {
        let Some(&(first, sign)) = signs.first() else { return };
        let quilt = self.plot.quilt;
        let plain = self.boards(signs, 0.0, 1.0);
        if !quilt.settings.declutter {
            let rect = plain.rect.union(Rect::at(first.at).grown(self.unit(first.size)));
            return self.out.push(Candidate { rect, ..plain });
        }
        // Its room is kept free of other boards and of labels, and holds the foot of the post.
        let simple = sign.stand_in.map(|symbol| self.symbol(first, symbol, None));
        self.out.extend(simple.map(|it| Candidate { stands_in: true, ..it }));
        let aside = plain.rect.size()[0] / 2.0 + ASIDE * self.unit(first.size);
        let room = Rect::at(first.at).grown_by(margins::reach(quilt.view, quilt.settings));
        for (choice, [across, up]) in (0..).zip(PLACES) {
            let boards = self.boards(signs, across * aside, up);
            let rank =
                Rank { role: Role::Boards, choice, demerit: u32::from(!prohibits), ..boards.rank };
            if choice == 0 || room.union(boards.rect) == room {
                self.out.push(Candidate { rank, ..boards });
            }
        }
    }

    /// All the boards, moved aside by some pixels and up by a factor. Their posts take no room.
    fn boards(&self, signs: &[(Stand, &Sign)], aside: f64, up: f64) -> Candidate {
        let parts = signs.iter().flat_map(|&(stand, sign)| {
            let [x, y] = sign.centre.map(|it| f64::from(it) * self.unit(stand.size));
            self.sign(stand, sign, plane::add(stand.at, [x + aside, y * up]))
        });
        self.as_one(signs[0].0, parts)
    }

    /// One board with its panels, its lettering and its post.
    fn sign(&self, stand: Stand, sign: &Sign, centre: Point) -> Vec<Candidate> {
        let (quilt, anchor, unit) = (self.plot.quilt, stand.at, self.unit(stand.size));
        let turn = sign.turn.map_or(0.0, |it| quilt.view.on_screen(anchor, it.into()) as f32);
        let symbols = sign.symbols.iter().map(|&symbol| {
            (
                self.plot.extent(symbol, turn, unit).moved(centre),
                Shape::Symbol(symbol, centre, Some(turn)),
            )
        });
        let lettering = sign.inscriptions.iter().map(|(text, down)| {
            let em = f64::from(text.style.size) * MILLIMETRES_PER_POINT * unit;
            let block = quilt.inputs.resources.fonts.lay_out(&text.content, &text.style, em);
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
                turn: 0.0,
                halo: false,
            };
            (rect, Shape::Label(Box::new(label)))
        });
        let parts = (0..).zip(symbols.chain(lettering)).map(|(order, (rect, shape))| {
            let mut part = self.candidate(stand, rect, Figure::Shape(shape));
            if let Sequence::Point { piece, .. } = &mut part.piece.sequence {
                *piece = order;
            }
            part
        });
        let (pen, fork) =
            (Pen::Simple(sign.post), anchor[1] + (FORK * unit).copysign(centre[1] - anchor[1]));
        let path = vec![anchor, [anchor[0], fork], [centre[0], fork], centre];
        let mut post = self.candidate(stand, Rect::EMPTY, Figure::Line(pen, path));
        post.piece.sequence = Sequence::stroke(stand.place, pen);
        parts.chain([post]).collect()
    }
}
