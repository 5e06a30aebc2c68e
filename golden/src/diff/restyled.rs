//! The artwork and colours that two libraries have under one name, but draw differently.

use std::collections::{BTreeSet, HashMap, HashSet};

use senc_preslib::internal::{Colour, Drawing, Instruction, Palette, Pen, Piece, Rules};

/// By the ids of the new library.
pub(super) struct Restyled {
    pieces: HashMap<Piece, String>,
    /// With a palette in which it differs.
    colours: HashMap<Colour, Palette>,
}

impl Restyled {
    /// Colours are compared in `palettes`, of which `own` is tried first.
    pub(super) fn between([old, new]: [&Rules; 2], own: Palette, palettes: &[Palette]) -> Self {
        let before: HashMap<String, Piece> =
            old.all_pieces().map(|piece| (old.describe_piece(piece), piece)).collect();
        let pieces = new.all_pieces().map(|piece| (piece, new.describe_piece(piece)));
        let pieces = pieces.filter(|(piece, name)| {
            before.get(name).is_some_and(|was| ink(old, *was) != ink(new, *piece))
        });
        let colours = new.colours().filter_map(|colour| {
            let was = old.colour(new.token(colour))?;
            let mut palettes = [&own].into_iter().chain(palettes);
            Some((colour, *palettes.find(|it| old.rgb(was, **it) != new.rgb(colour, **it))?))
        });
        Self { pieces: pieces.collect(), colours: colours.collect() }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.pieces.is_empty() && self.colours.is_empty()
    }

    /// All their names.
    pub(super) fn names<'a>(&'a self, library: &'a Rules) -> BTreeSet<&'a str> {
        let tokens = self.colours.keys().map(|colour| library.token(*colour));
        self.pieces.values().map(String::as_str).chain(tokens).collect()
    }

    /// The kind, name and telling palette of each that these drawings use.
    pub(super) fn used_by(
        &self,
        library: &Rules,
        drawings: &[Drawing],
        pieces: Vec<Piece>,
    ) -> Vec<(&'static str, String, Option<Palette>)> {
        let pieces: HashSet<Piece> = pieces.into_iter().collect();
        let has_text = drawings.iter().any(|it| matches!(it.instruction, Instruction::Text(_)));
        let halo = library.colour("DEPDW").filter(|_| has_text);
        let in_artwork = pieces.iter().flat_map(|piece| library.artwork(*piece).colours());
        let colours: BTreeSet<Colour> =
            drawings.iter().filter_map(colour).chain(in_artwork).chain(halo).collect();
        let colours = colours.into_iter().filter_map(|colour| {
            Some(("colour", library.token(colour).to_owned(), Some(*self.colours.get(&colour)?)))
        });
        let pieces = pieces.iter().filter_map(|piece| self.pieces.get(piece));
        pieces.map(|name| ("artwork", name.clone(), None)).chain(colours).collect()
    }
}

/// A piece's source without its title, which is not drawn.
fn ink(library: &Rules, piece: Piece) -> String {
    let source = library.source(library.artwork(piece));
    match source.split_once("<title>").zip(source.split_once("</title>")) {
        Some(((before, _), (_, after))) => [before, after].concat(),
        None => source,
    }
}

fn colour(drawing: &Drawing) -> Option<Colour> {
    match &drawing.instruction {
        Instruction::Fill(colour, _) => Some(*colour),
        Instruction::Stroke(Pen::Simple(pen), _)
        | Instruction::Leg(pen, ..)
        | Instruction::Arc(pen, ..) => Some(pen.colour),
        Instruction::Text(text) => Some(text.style.colour),
        _ => None,
    }
}
