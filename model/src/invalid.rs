//! A value that a user gave, and that cannot be used.

/// A parameter with a value that it does not accept.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{parameter} accepts {accepts}, not {value:?}")]
#[non_exhaustive]
pub struct Invalid {
    /// The parameter's name.
    pub parameter: String,
    /// What was given.
    pub value: String,
    /// What would have been right.
    pub accepts: String,
}

impl Invalid {
    /// Says that `parameter` accepts something other than `value`.
    pub fn new(parameter: &str, value: impl ToString, accepts: impl Into<String>) -> Self {
        let value = value.to_string().chars().take(100).collect();
        Self { parameter: parameter.to_owned(), value, accepts: accepts.into() }
    }
}
