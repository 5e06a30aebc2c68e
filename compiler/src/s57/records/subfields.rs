//! Reading the subfields of one field. Every method gives `None` past the field's end.

use std::borrow::Cow;

use senc_model::{Attribute, Foid};

use super::{AttributeTexts, Control, Instruction, Name};
use crate::iso8211::{FIELD_END, UNIT_END};

pub(super) struct Subfields<'a>(pub(super) &'a [u8]);

impl<'a> Subfields<'a> {
    pub(super) fn fixed<const N: usize>(&mut self) -> Option<&'a [u8; N]> {
        let (bytes, rest) = self.0.split_first_chunk()?;
        self.0 = rest;
        Some(bytes)
    }

    pub(super) fn u8(&mut self) -> Option<u8> {
        self.fixed().map(|&[byte]| byte)
    }

    pub(super) fn u16(&mut self) -> Option<u16> {
        self.fixed().copied().map(u16::from_le_bytes)
    }

    pub(super) fn u32(&mut self) -> Option<u32> {
        self.fixed().copied().map(u32::from_le_bytes)
    }

    pub(super) fn name(&mut self) -> Option<Name> {
        Some(Name { kind: self.u8()?, id: self.u32()? })
    }

    pub(super) fn foid(&mut self) -> Option<Foid> {
        Some(Foid { agency: self.u16()?, number: self.u32()?, subdivision: self.u16()? })
    }

    pub(super) fn instruction(&mut self) -> Option<Instruction> {
        let code = self.u8()?;
        let all = [Instruction::Insert, Instruction::Delete, Instruction::Modify];
        all.into_iter().find(|instruction| *instruction as u8 == code)
    }

    pub(super) fn control(&mut self) -> Option<Control> {
        Some(Control { instruction: self.instruction()?, index: self.u16()?, count: self.u16()? })
    }

    pub(super) fn date(&mut self) -> Option<String> {
        self.fixed::<8>().map(|date| decode(date).trim().to_owned())
    }

    /// Text of lexical level 0 or 1, up to its terminator or the end of the field.
    pub(super) fn text(&mut self) -> Cow<'a, str> {
        let length = memchr::memchr(UNIT_END, self.0).unwrap_or(self.0.len());
        let text = decode(&self.0[..length]);
        self.0 = self.0.get(length + 1..).unwrap_or_default();
        text
    }

    /// Text of lexical level 2: UCS-2, little-endian unless a byte order mark says otherwise.
    fn wide_text(&mut self) -> Cow<'a, str> {
        let mut units = Vec::new();
        while let Some(unit) = self.u16().filter(|&unit| unit != u16::from(UNIT_END)) {
            units.push(unit);
        }
        if units.first() == Some(&0xfffe) {
            units.iter_mut().for_each(|unit| *unit = unit.swap_bytes());
        }
        String::from_utf16_lossy(units.strip_prefix(&[0xfeff]).unwrap_or(&units)).into()
    }

    pub(super) fn attributes(&mut self, wide: bool, out: &mut AttributeTexts<'a>) -> Option<()> {
        while !self.0.is_empty() {
            let attribute = Attribute(self.u16()?);
            out.push((attribute, if wide { self.wide_text() } else { self.text() }));
        }
        Some(())
    }
}

/// A field without its terminator, and whether that is the two-byte one of UCS-2. The terminator
/// decides, because headers state the wrong lexical level.
pub(super) fn open<'a>(field: &'a [u8]) -> Option<(Subfields<'a>, bool)> {
    match field {
        [content @ .., FIELD_END, 0] => Some((Subfields(content), true)),
        [content @ .., FIELD_END] => Some((Subfields(content), false)),
        _ => None,
    }
}

/// Latin-1, or the UTF-8 that producers write in its place.
fn decode(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes)
        .map_or_else(|_| bytes.iter().copied().map(char::from).collect(), Cow::Borrowed)
}
