//! The value of an attribute. Unknown is a value; an absent attribute has none.

/// The value of one attribute.
#[derive(Clone, Debug, PartialEq)]
#[expect(clippy::exhaustive_enums, reason = "the store must encode every kind")]
pub enum Value {
    /// The producer says that the value is not known.
    Unknown,
    /// A whole number, or one choice of an enumeration.
    Integer(i64),
    /// A measurement.
    Real(f64),
    /// Choices, in the producer's order.
    List(Box<[u32]>),
    /// Text; also any value that the catalogue gives no type.
    Text(Box<str>),
}
