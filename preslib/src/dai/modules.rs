//! The file's outline: a field on each line, and fields gathered into modules.

use super::Placed;
use crate::problem::Fault;

/// Ends each subfield whose length is not fixed.
const UNIT_END: char = '\x1f';
/// The columns of a field's tag and its length.
const TAG: usize = 4;
const HEAD: usize = 9;

/// The tag that opens each kind of module, and those that may follow it.
const KINDS: [&[&str]; 6] = [
    &["LBID"],
    &["COLS", "CCIE"],
    &["LUPT", "ATTC", "INST", "DISC", "LUCM"],
    &["SYMB", "SYMD", "SXPO", "SCRF", "SVCT", "SBTM"],
    &["LNST", "LIND", "LXPO", "LCRF", "LVCT"],
    &["PATT", "PATD", "PXPO", "PCRF", "PVCT", "PBTM"],
];

#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    pub(super) line: usize,
    pub(super) tag: &'a str,
    /// What is still unread of it.
    pub(super) body: &'a str,
    /// It is not as long as it says. People who edit the file seldom mend the lengths.
    pub(super) is_edited: bool,
}

/// Never empty.
pub(super) struct Module<'a>(pub(super) Vec<Field<'a>>);

pub(super) fn read(text: &str) -> Result<Vec<Module<'_>>, Placed> {
    let (mut modules, mut open, mut last) = (Vec::new(), None::<Vec<Field>>, 1);
    // DOS ends a file with 0x1A, and chart plotters' copies have comments.
    let lines = (1..).zip(text.trim_end_matches(['\x1a', '\0', '\n']).lines());
    for (line, text) in lines.filter(|(_, it)| !it.trim().is_empty() && !it.starts_with(';')) {
        let field = Field::read(line, text)?;
        last = line;
        let kind = |tag| KINDS.iter().find(|it| it[0] == tag);
        match (field.tag, &mut open) {
            ("0001", None) => open = Some(Vec::new()),
            ("****", Some(fields)) if !fields.is_empty() => modules.extend(open.take().map(Module)),
            (tag, Some(fields)) if fields.is_empty() && kind(tag).is_some() => fields.push(field),
            (tag, Some(fields))
                if fields
                    .first()
                    .and_then(|it| kind(it.tag))
                    .is_some_and(|it| it[1..].contains(&tag)) =>
            {
                fields.push(field);
            }
            (tag, None) => return Err(field.unexpected("a module starts with 0001", tag)),
            (tag, _) => return Err(field.unexpected("a field of this module should follow", tag)),
        }
    }
    match open {
        Some(_) => Err((last, "the file ends within a module, so it is cut short".into())),
        None if modules.is_empty() => Err((last, "the file is empty".into())),
        None => Ok(modules),
    }
}

impl<'a> Module<'a> {
    pub(super) fn head(&self) -> Field<'a> {
        self.0[0]
    }

    /// The fields whose tags end so. The three kinds of artwork differ only in the first letter.
    pub(super) fn all(&self, end: &'static str) -> impl Iterator<Item = Field<'a>> {
        self.0[1..].iter().copied().filter(move |it| it.tag.ends_with(end))
    }

    pub(super) fn one(&self, end: &'static str) -> Result<Field<'a>, Placed> {
        let mut all = self.all(end);
        match (all.next(), all.next()) {
            (Some(field), None) => Ok(field),
            (_, Some(again)) => Err((again.line, "this module has that field already".into())),
            (None, _) => Err((self.head().line, Fault::MissingField(end))),
        }
    }
}

impl<'a> Field<'a> {
    fn read(line: usize, text: &'a str) -> Result<Self, Placed> {
        let length = text.get(TAG..HEAD).and_then(|it| it.trim_start().parse::<usize>().ok());
        let (Some(length), Some(tag), Some(body)) = (length, text.get(..TAG), text.get(HEAD..))
        else {
            let rule = "a line of a .dai library starts with a tag and a length";
            return Err((line, Fault::unexpected(rule, &String::from_iter(text.chars().take(20)))));
        };
        Ok(Self { line, tag, body, is_edited: body.trim_end().chars().count() != length })
    }

    pub(super) fn unexpected(&self, rule: impl Into<String>, found: &str) -> Placed {
        (self.line, Fault::unexpected(rule, found))
    }

    /// Reads a subfield of a fixed length.
    pub(super) fn take(&mut self, length: usize) -> Result<&'a str, Placed> {
        let parts = self.body.split_at_checked(length).filter(|it| !it.0.contains(UNIT_END));
        let (taken, rest) = parts.ok_or((self.line, "this field is cut short".into()))?;
        self.body = rest;
        Ok(taken)
    }

    /// Reads a number of five columns.
    pub(super) fn number(&mut self) -> Result<i32, Placed> {
        let digits = self.take(5)?;
        digits.trim().parse().map_err(|_| self.unexpected("a number should follow", digits))
    }

    /// The remaining subfields that have content.
    pub(super) fn units(self) -> impl Iterator<Item = &'a str> {
        self.body.split(UNIT_END).map(str::trim).filter(|it| !it.is_empty())
    }

    /// The next of those, or nothing.
    pub(super) fn text(self) -> &'a str {
        self.units().next().unwrap_or_default()
    }
}
