//! Artwork of any kind, and what a feature's drawings use of it.

use senc_model::{Cell, Feature};

use crate::artwork::{Artwork, LineId, PatternId, SymbolId};
use crate::drawing::{Drawing, Instruction, Pen};
use crate::options::Options;
use crate::s52::rules::Rules;

/// A symbol, a line style or a pattern of one library.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(clippy::exhaustive_enums, reason = "S-52 has these three")]
pub enum Piece {
    /// SY.
    Symbol(SymbolId),
    /// LC.
    Line(LineId),
    /// AP.
    Pattern(PatternId),
}

impl Rules {
    /// All its artwork.
    pub fn all_pieces(&self) -> impl Iterator<Item = Piece> {
        (self.symbols().iter().map(|(id, _)| Piece::Symbol(id)))
            .chain(self.lines().iter().map(|(id, _)| Piece::Line(id)))
            .chain(self.patterns().iter().map(|(id, _)| Piece::Pattern(id)))
    }

    /// The drawing of a piece.
    pub fn artwork(&self, piece: Piece) -> &Artwork {
        match piece {
            Piece::Symbol(id) => &self.symbols()[id],
            Piece::Line(id) => &self.lines()[id].artwork,
            Piece::Pattern(id) => &self.patterns()[id].artwork,
        }
    }

    /// The command that draws a piece, such as `LC(ACHARE51)`.
    pub fn describe_piece(&self, piece: Piece) -> String {
        let command = match piece {
            Piece::Symbol(_) => "SY",
            Piece::Line(_) => "LC",
            Piece::Pattern(_) => "AP",
        };
        format!("{command}({})", self.artwork(piece).name)
    }

    /// The artwork of a feature's drawings, the digits of its soundings included, with repeats.
    pub fn pieces(
        &self,
        cell: &Cell,
        feature: &Feature,
        options: &Options,
        drawings: &[Drawing],
    ) -> Vec<Piece> {
        let mut pieces = Vec::new();
        for drawing in drawings {
            match &drawing.instruction {
                Instruction::Symbol(id, _) => pieces.push(Piece::Symbol(*id)),
                Instruction::Stroke(Pen::Complex(id), _) => pieces.push(Piece::Line(*id)),
                Instruction::Sign(sign) => {
                    pieces.extend(sign.symbols.iter().copied().map(Piece::Symbol))
                }
                Instruction::Pattern(id) => pieces.push(Piece::Pattern(*id)),
                Instruction::Depth(digits) | Instruction::ContourLabel(digits, _) => {
                    pieces.extend(digits.symbols.iter().copied().map(Piece::Symbol));
                }
                Instruction::Soundings => {
                    let digits = |sounding| self.sounding(cell, feature, sounding, options).symbols;
                    pieces.extend(
                        feature.geometry.soundings().iter().flat_map(digits).map(Piece::Symbol),
                    );
                }
                _ => {}
            }
        }
        pieces
    }
}
