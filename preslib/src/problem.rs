//! Faults in the files of a library.

use std::fmt;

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
    pub(crate) fn new(file: &str, line: usize, message: String) -> Self {
        Self { file: file.to_owned(), line, message }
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
    pub(crate) fn note<T>(
        &mut self,
        file: &str,
        line: usize,
        read: Result<T, String>,
    ) -> Option<T> {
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
