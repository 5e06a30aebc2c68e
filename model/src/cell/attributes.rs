//! A feature's attributes.

use crate::Attribute;
use crate::catalogue::{Catalogue, Edition, Value};

/// The attributes of a feature, national ones included, in the order of the source.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Attributes(Box<[(Attribute, Value)]>);

impl Attributes {
    /// All of them, in order.
    pub fn as_slice(&self) -> &[(Attribute, Value)] {
        &self.0
    }

    /// Every attribute with its value.
    #[inline]
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Attribute, &Value)> {
        self.0.iter().map(|(attribute, value)| (*attribute, value))
    }

    /// The value, which may be [`Value::Unknown`].
    #[inline]
    pub fn get(&self, wanted: Attribute) -> Option<&Value> {
        self.iter().find_map(|(attribute, value)| (attribute == wanted).then_some(value))
    }

    /// The value, if it is known.
    #[inline]
    pub fn known(&self, attribute: Attribute) -> Option<&Value> {
        self.get(attribute).filter(|value| **value != Value::Unknown)
    }

    /// A known number.
    #[inline]
    pub fn number(&self, attribute: Attribute) -> Option<f64> {
        match self.get(attribute)? {
            Value::Integer(number) => Some(*number as f64),
            Value::Real(number) => Some(*number),
            _ => None,
        }
    }

    /// Known text.
    pub fn text(&self, attribute: Attribute) -> Option<&str> {
        match self.get(attribute)? {
            Value::Text(text) => Some(text),
            _ => None,
        }
    }

    /// The items of a list, or the one choice of an enumeration; nothing if unknown or absent.
    pub fn choices(&self, attribute: Attribute) -> impl Iterator<Item = u32> + Clone {
        let (one, many): (_, &[u32]) = match self.get(attribute) {
            Some(Value::Integer(choice)) => (u32::try_from(*choice).ok(), &[]),
            Some(Value::List(items)) => (None, items),
            _ => (None, &[]),
        };
        one.into_iter().chain(many.iter().copied())
    }

    /// The choice of an enumeration, or the first item of a list.
    pub fn choice(&self, attribute: Attribute) -> Option<u32> {
        self.choices(attribute).next()
    }

    /// Whether any of the attribute's choices is among `wanted`.
    pub fn has_any(&self, attribute: Attribute, wanted: &[u32]) -> bool {
        self.choices(attribute).any(|choice| wanted.contains(&choice))
    }

    /// Gives the text of custom attributes the types that a catalogue states.
    pub(crate) fn type_custom(&mut self, catalogue: &Catalogue) {
        for (attribute, value) in self.0.iter_mut().filter(|pair| pair.0.is_custom()) {
            if let (Value::Text(text), Some(known)) =
                (&value, catalogue.attribute(*attribute, Edition::LATEST))
                && let Some(typed) = known.kind.parse(text)
            {
                *value = typed;
            }
        }
    }
}

impl From<Vec<(Attribute, Value)>> for Attributes {
    fn from(pairs: Vec<(Attribute, Value)>) -> Self {
        Self(pairs.into())
    }
}

impl FromIterator<(Attribute, Value)> for Attributes {
    fn from_iter<I: IntoIterator<Item = (Attribute, Value)>>(pairs: I) -> Self {
        Self(pairs.into_iter().collect())
    }
}
