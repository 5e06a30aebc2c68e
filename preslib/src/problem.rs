//! Faults in the files of a library.

use std::fmt;

/// Why a part of a library's file cannot be used.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Fault {
    /// A rule of the format that the text breaks.
    #[error("{0}")]
    Rule(&'static str),
    #[error("{rule}, not {found:?}")]
    Unexpected { rule: String, found: String },
    #[error("unknown {kind} {name:?}")]
    Unknown { kind: &'static str, name: String },
    #[error("{0}: {1}")]
    InCommand(String, Box<Fault>),
    #[error("a row has 7 columns parted by |, not {0}")]
    Columns(usize),
    #[error("line {line} already defines {token:?}")]
    Repeated { token: String, line: usize },
    #[error("a colour's token is made of letters and digits, unlike {0:?}")]
    Token(String),
    #[error("{token} needs #rrggbb for {palette}")]
    ColourValue { token: String, palette: &'static str },
    #[error("not XML: {0}")]
    Xml(roxmltree::Error),
    #[error("{attribute} needs {count} number(s), none beyond {most}")]
    Numbers { attribute: String, count: usize, most: f32 },
    #[error("a line style holds <line> and <g>, not <{0}>")]
    InLineStyle(String),
    #[error("artwork is made of shapes and paths, and may not hold <{0}>")]
    Element(String),
    #[error("artwork may not run code, as {0} does")]
    Script(String),
    #[error("artwork may refer only to its own parts, not to {0:?}")]
    Link(String),
    #[error("this module lacks its {0} field")]
    MissingField(&'static str),
    #[error(transparent)]
    Io(std::io::Error),
}

impl Fault {
    pub(crate) fn unknown(kind: &'static str, name: &str) -> Self {
        Self::Unknown { kind, name: name.into() }
    }

    pub(crate) fn unexpected(rule: impl Into<String>, found: &str) -> Self {
        Self::Unexpected { rule: rule.into(), found: found.into() }
    }
}

impl From<&'static str> for Fault {
    fn from(rule: &'static str) -> Self {
        Self::Rule(rule)
    }
}

/// A fault at one place of one file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct Problem {
    /// The file. One of the built-in library is named from that library's root.
    pub file: String,
    /// The line, from 1, or 0 for the file as a whole.
    pub line: usize,
    /// What is wrong.
    pub message: String,
}

impl Problem {
    pub(crate) fn new(file: &str, line: usize, message: impl ToString) -> Self {
        Self { file: file.to_owned(), line, message: message.to_string() }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            0 => write!(out, "{}: {}", self.file, self.message),
            line => write!(out, "{}:{line}: {}", self.file, self.message),
        }
    }
}

/// Every fault that stops a library from loading.
#[derive(Clone, Debug, Default, thiserror::Error)]
#[non_exhaustive]
pub struct Problems(pub Vec<Problem>);

impl Problems {
    /// The value, or `None` with the fault noted, so that loading goes on to find the others.
    pub(crate) fn note<T>(&mut self, file: &str, line: usize, read: Result<T, Fault>) -> Option<T> {
        read.map_err(|message| self.0.push(Problem::new(file, line, message))).ok()
    }

    /// The value, if there was no fault.
    pub(crate) fn or<T>(self, value: T) -> Result<T, Self> {
        if self.0.is_empty() { Ok(value) } else { Err(self) }
    }
}

impl fmt::Display for Problems {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = self.0.iter().map(Problem::to_string).collect();
        out.write_str(&lines.join("; "))
    }
}
