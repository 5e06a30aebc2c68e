//! The layers of a vector tile, and their fields.

/// The fields that hold the symbols of a depth, which share one anchor.
pub(super) const DIGIT_FIELDS: [&str; 8] =
    ["symbol", "symbol_2", "symbol_3", "symbol_4", "symbol_5", "symbol_6", "symbol_7", "symbol_8"];

/// One layer of a vector tile.
#[non_exhaustive]
pub struct VectorLayer {
    /// Its name.
    pub name: &'static str,
    strings: &'static [&'static str],
    numbers: &'static [&'static str],
}

/// The layers, in the order in which a tile holds them.
pub const VECTOR_LAYERS: &[VectorLayer] = &[
    VectorLayer { name: "areas", strings: &[], numbers: &["opacity"] },
    VectorLayer { name: "patterns", strings: &["symbol"], numbers: &[] },
    VectorLayer { name: "lines", strings: &["dash", "symbol"], numbers: &["width"] },
    VectorLayer { name: "symbols", strings: &["symbol"], numbers: &["rotation"] },
    VectorLayer { name: "depths", strings: &DIGIT_FIELDS, numbers: &["depth"] },
    VectorLayer {
        name: "labels",
        strings: &["text", "align"],
        numbers: &["size", "weight", "offset_x", "offset_y", "text_group"],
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
