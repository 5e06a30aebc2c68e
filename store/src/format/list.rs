//! Lists that are converted item by item as they are written or read, so that no cell is ever held
//! in two forms.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;

use serde::de::{SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// The most that a list reserves on the word of its stated length.
const RESERVED_BYTES: usize = 1 << 20;

/// The stored form of a type of the model.
pub(crate) trait Frozen<'a> {
    type Model: Clone + 'a;

    /// Borrows whatever is large.
    fn freeze(model: &'a Self::Model) -> Self;
    /// Moves whatever is large.
    fn thaw(self) -> Self::Model;
}

/// Items of the model, stored as a sequence of `F`.
pub(crate) struct List<'a, F: Frozen<'a>>(pub(crate) Cow<'a, [F::Model]>);

impl<'a, F: Frozen<'a>> List<'a, F> {
    pub(crate) fn of(items: &'a [F::Model]) -> Self {
        Self(Cow::Borrowed(items))
    }

    #[inline]
    pub(crate) fn take<T: From<Vec<F::Model>>>(self) -> T {
        self.0.into_owned().into()
    }
}

impl<'a, F: Frozen<'a>> Frozen<'a> for List<'a, F> {
    type Model = Box<[F::Model]>;

    fn freeze(items: &'a Self::Model) -> Self {
        Self::of(items)
    }

    fn thaw(self) -> Self::Model {
        self.take()
    }
}

impl<'a, F: Frozen<'a> + Serialize> Serialize for List<'a, F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Cow::Borrowed(items) => serializer.collect_seq(items.iter().map(F::freeze)),
            Cow::Owned(_) => Err(serde::ser::Error::custom("a list that was read is not written")),
        }
    }
}

impl<'a, 'de, F: Frozen<'a> + Deserialize<'de>> Deserialize<'de> for List<'a, F> {
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Thawing(PhantomData))
    }
}

struct Thawing<'a, F>(PhantomData<(&'a (), F)>);

impl<'a, 'de, F: Frozen<'a> + Deserialize<'de>> Visitor<'de> for Thawing<'a, F> {
    type Value = List<'a, F>;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a sequence")
    }

    #[inline]
    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self::Value, A::Error> {
        // Most lists of a feature are empty.
        if items.size_hint() == Some(0) {
            return Ok(List(Cow::Owned(Vec::new())));
        }
        let most = RESERVED_BYTES / size_of::<F::Model>();
        let mut list = Vec::with_capacity(items.size_hint().unwrap_or(0).min(most));
        while let Some(item) = items.next_element::<F>()? {
            list.push(item.thaw());
        }
        Ok(List(Cow::Owned(list)))
    }
}
