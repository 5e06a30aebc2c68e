//! Faults in the files of a library.

use std::fmt;

/// A fault at one place of one file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{file}:{line}: {message}")]
#[non_exhaustive]
pub struct Problem {
    /// The file, from the library's root.
    pub file: String,
    /// The line, from 1.
    pub line: usize,
    /// What is wrong.
    pub message: String,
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
        read.map_err(|message| self.0.push(Problem { file: file.to_owned(), line, message })).ok()
    }
}

impl fmt::Display for Problems {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = self.0.iter().map(Problem::to_string).collect();
        out.write_str(&lines.join("\n"))
    }
}

/// The numbered lines of a table file, without blanks and comments.
pub(crate) fn table_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..)
        .zip(text.lines().map(str::trim))
        .filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
}
