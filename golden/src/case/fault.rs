//! Why a line of a case cannot be used.

use senc_renderer::Invalid;

#[derive(Debug, thiserror::Error)]
pub(super) enum Fault {
    /// A rule of the format that the line breaks.
    #[error("{0}")]
    Rule(&'static str),
    #[error("{rule}, not {found:?}")]
    Unexpected { rule: String, found: String },
    #[error("{0:?} is neither a keyword nor a class")]
    UnknownClass(String),
    #[error("unknown attribute {0:?}")]
    UnknownAttribute(String),
    #[error("no earlier feature of this cell has the label {0:?}")]
    UnknownLabel(String),
    #[error("{0:?} is not a setting, nor one of {1}")]
    UnknownSetting(String, String),
    #[error("in the ground: {0}")]
    InGround(Box<Fault>),
    #[error("cell {0}: {1}")]
    Unwritable(String, Box<dyn std::error::Error>),
    #[error(transparent)]
    Invalid(#[from] Invalid),
}

impl Fault {
    pub(super) fn unexpected(rule: impl Into<String>, found: &str) -> Self {
        Self::Unexpected { rule: rule.into(), found: found.into() }
    }
}

impl From<&'static str> for Fault {
    fn from(rule: &'static str) -> Self {
        Self::Rule(rule)
    }
}
