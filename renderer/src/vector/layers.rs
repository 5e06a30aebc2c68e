//! The layers of a vector tile, and their fields.

/// One layer of a vector tile.
#[non_exhaustive]
pub struct VectorLayer {
    /// Its name.
    pub name: &'static str,
    pub(super) kind: Kind,
    strings: &'static [&'static str],
    numbers: &'static [&'static str],
}

/// Which of the [`VECTOR_LAYERS`] a feature goes into.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Areas,
    Patterns,
    Lines,
    Symbols,
    Depths,
    Labels,
}

/// The layers, in the order in which a tile holds them.
pub const VECTOR_LAYERS: &[VectorLayer] = &[
    VectorLayer { kind: Kind::Areas, name: "areas", strings: &[], numbers: &["transparency"] },
    VectorLayer { kind: Kind::Patterns, name: "patterns", strings: &["symbol"], numbers: &[] },
    VectorLayer { kind: Kind::Lines, name: "lines", strings: &["style"], numbers: &["width"] },
    VectorLayer {
        kind: Kind::Symbols,
        name: "symbols",
        strings: &["symbol", "notice"],
        numbers: &["rotation", "beneath", "percent"],
    },
    VectorLayer { kind: Kind::Depths, name: "depths", strings: &["text"], numbers: &["depth"] },
    VectorLayer {
        kind: Kind::Labels,
        name: "labels",
        strings: &["text", "anchor"],
        numbers: &["size", "points", "weight", "text_group", "rotation"],
    },
];

impl VectorLayer {
    /// Each field's name, and its type as TileJSON writes it.
    pub fn fields(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let strings = ["class", "cell", "token", "color"].iter().chain(self.strings);
        let numbers = ["rcid", "group", "priority", "order"].iter().chain(self.numbers);
        strings.map(|name| (*name, "String")).chain(numbers.map(|name| (*name, "Number")))
    }
}
