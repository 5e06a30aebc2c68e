//! Printing. Charts and file names may hold control characters, and none reaches a terminal.

use std::borrow::Cow;
use std::fmt::{Display, Write as _};
use std::io::{self, BufWriter, ErrorKind, Stdout, Write};

use crate::failure::Outcome;
use crate::logging;

/// Standard output. A reader that leaves early, as `head` does, is no failure.
pub(crate) struct Output {
    /// The user asked for JSON.
    pub(crate) json: bool,
    /// `None` once the reader has left.
    stdout: Option<BufWriter<Stdout>>,
}

impl Output {
    pub(crate) fn new(json: bool) -> Self {
        Self { json, stdout: Some(BufWriter::new(io::stdout())) }
    }

    /// Whether anybody still reads.
    pub(crate) fn is_open(&self) -> bool {
        self.stdout.is_some()
    }

    /// Prints one line of text or of compact JSON.
    pub(crate) fn line(&mut self, line: impl Display) -> Outcome {
        self.attempt(|out| writeln!(out, "{}", printable(&line.to_string())))
    }

    /// Prints rows in aligned columns.
    pub(crate) fn table<const N: usize>(
        &mut self,
        head: [&str; N],
        rows: Vec<[String; N]>,
    ) -> Outcome {
        let rows: Vec<_> = [head.map(String::from)].into_iter().chain(rows).collect();
        let widths: [usize; N] = std::array::from_fn(|column| {
            rows.iter().map(|row| row[column].len()).max().unwrap_or(0)
        });
        rows.iter().try_for_each(|row| {
            let cells = row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}"));
            self.line(cells.collect::<Vec<_>>().join("  ").trim_end())
        })
    }

    /// Sends what is printed so far.
    pub(crate) fn finish(&mut self) -> Outcome {
        self.attempt(Write::flush)
    }

    fn attempt(&mut self, write: impl FnOnce(&mut BufWriter<Stdout>) -> io::Result<()>) -> Outcome {
        match self.stdout.as_mut().map(write) {
            Some(Err(error)) if error.kind() == ErrorKind::BrokenPipe => self.stdout = None,
            Some(Err(error)) => return Err(format!("standard output: {error}").into()),
            _ => {}
        }
        Ok(())
    }
}

/// Prints a warning or an error on standard error. It takes one line, so that no text within it can
/// pass for another note. A message must therefore have no line break of its own.
pub(crate) fn note(label: &str, message: impl Display) {
    let message = message.to_string();
    if logging::is_json() {
        return logging::log_note(label, &printable(&message));
    }
    // There is nowhere left to report a failure to report.
    let _ = writeln!(io::stderr(), "{label}: {}", printable(&message));
}

/// Prints the warnings and the refusals of a compile.
pub(crate) fn note_problems(report: &senc_compiler::Report) {
    report.warnings.iter().for_each(|message| note("warning", message));
    report.refused.iter().for_each(|message| note("refused", message));
}

/// Control characters become escapes of the kind that JSON reads back.
fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(char::is_control) {
        return text.into();
    }
    let mut escaped = String::new();
    for letter in text.chars() {
        if letter.is_control() {
            let _ = write!(escaped, "\\u{:04x}", u32::from(letter));
        } else {
            escaped.push(letter);
        }
    }
    escaped.into()
}
