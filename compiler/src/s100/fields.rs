//! Cutting a field into subfields, by the description that its own file gives of it.

use rustc_hash::FxHashMap;

use crate::Fault;
use crate::iso8211::{FIELD_END, Record, Tag, UNIT_END};

/// The tag, the labels and the formats of each field. They serve for one that a file uses without
/// describing it, and for writing.
pub(super) const STANDARD: [(&Tag, &str, &str); 36] = [
    (
        b"DSID",
        r"RCNM!RCID!ENSP!ENED!PRSP!PRED!PROF!DSNM!DSTL!DSRD!DSLG!DSAB!DSED\\*DSTC",
        "(b11,b14,7A,A(8),3A,b11)",
    ),
    (b"DSSI", "DCOX!DCOY!DCOZ!CMFX!CMFY!CMFZ!NOIR!NOPN!NOMN!NOCN!NOXN!NOSN!NOFR", "(3b48,10b14)"),
    (b"ATCS", "*ATCD!ANCD", "(A,b12)"),
    (b"ITCS", "*ITCD!ITNC", "(A,b12)"),
    (b"FTCS", "*FTCD!FTNC", "(A,b12)"),
    (b"IACS", "*IACD!IANC", "(A,b12)"),
    (b"FACS", "*FACD!FANC", "(A,b12)"),
    (b"ARCS", "*ARCD!ARNC", "(A,b12)"),
    (b"CSID", "RCNM!RCID!NCRC", "(b11,b14,b11)"),
    (b"CRSH", "CRIX!CRST!CSTY!CRNM!CRSI!CRSS!SCRI", "(3b11,2A,b11,A)"),
    (b"CSAX", "*AXTY!AXUM", "(2b11)"),
    (b"VDAT", "DTNM!DTID!DTSR!SCRI", "(2A,b11,A)"),
    (b"IRID", "RCNM!RCID!NITC!RVER!RUIN", "(b11,b14,2b12,b11)"),
    (b"FRID", "RCNM!RCID!NFTC!RVER!RUIN", "(b11,b14,2b12,b11)"),
    (b"PRID", SPATIAL, "(b11,b14,b12,b11)"),
    (b"MRID", SPATIAL, "(b11,b14,b12,b11)"),
    (b"CRID", SPATIAL, "(b11,b14,b12,b11)"),
    (b"CCID", SPATIAL, "(b11,b14,b12,b11)"),
    (b"SRID", SPATIAL, "(b11,b14,b12,b11)"),
    (b"FOID", "AGEN!FIDN!FIDS", "(b12,b14,b12)"),
    (b"ATTR", "*NATC!ATIX!PAIX!ATIN!ATVL", "(3b12,b11,A)"),
    (b"INAS", r"RRNM!RRID!NIAC!NARC!IUIN\\*NATC!ATIX!PAIX!ATIN!ATVL", ASSOCIATION),
    (b"FASC", r"RRNM!RRID!NFAC!NARC!FAUI\\*NATC!ATIX!PAIX!ATIN!ATVL", ASSOCIATION),
    (b"C2IT", "YCOO!XCOO", "(2b24)"),
    (b"C3IT", "VCID!YCOO!XCOO!ZCOO", "(b11,3b24)"),
    (b"C2IL", "*YCOO!XCOO", "(2b24)"),
    (b"C3IL", r"VCID\\*YCOO!XCOO!ZCOO", "(b11,3b24)"),
    (b"PTAS", "*RRNM!RRID!TOPI", "(b11,b14,b11)"),
    (b"SEGH", "INTP", "(b11)"),
    (b"CUCO", "*RRNM!RRID!ORNT", "(b11,b14,b11)"),
    (b"RIAS", "*RRNM!RRID!ORNT!USAG!RAUI", "(b11,b14,3b11)"),
    (b"SPAS", "*RRNM!RRID!ORNT!SMIN!SMAX!SAUI", "(b11,b14,b11,2b14,b11)"),
    (b"MASK", "*RRNM!RRID!MIND!MUIN", "(b11,b14,2b11)"),
    (b"COCC", "COUI!COIX!NCOR", "(b11,2b12)"),
    (b"SECC", "SEUI!SEIX!NSEG", "(b11,2b12)"),
    (b"CCOC", "CCUI!CCIX!NCCO", "(b11,2b12)"),
];
const SPATIAL: &str = "RCNM!RCID!RVER!RUIN";
const ASSOCIATION: &str = "(b11,b14,2b12,b11,3b12,b11,A)";
/// No field of the standard has more than 14.
const MOST_SUBFIELDS: usize = 64;

/// The value of a subfield.
#[derive(Clone, Copy)]
pub(super) enum Datum<'a> {
    Number(f64),
    Text(&'a [u8]),
}

impl<'a> Datum<'a> {
    /// Every binary format of the standard fits a double exactly.
    #[inline(always)]
    pub(super) fn number(self) -> Result<f64, Fault> {
        let number = match self {
            Self::Number(number) => Some(number),
            Self::Text(bytes) => spelt(bytes),
        };
        number.filter(|it| it.is_finite()).ok_or_else(|| Fault::new("a subfield is not a number"))
    }

    #[inline(always)]
    pub(super) fn whole<T: TryFrom<i64>>(self) -> Result<T, Fault> {
        let number = self.number()?;
        T::try_from(number as i64).map_err(|_| Fault::new(format!("{number} is out of range")))
    }

    pub(super) fn text(self) -> super::Text<'a> {
        match self {
            Self::Number(number) => number.to_string().into(),
            Self::Text(bytes) => String::from_utf8_lossy(bytes),
        }
    }
}

/// A number that a file writes as text, as none is known to.
#[cold]
fn spelt(bytes: &[u8]) -> Option<f64> {
    str::from_utf8(bytes).ok()?.trim().parse().ok()
}

#[derive(Clone, Copy)]
enum Format {
    Unsigned(usize),
    Signed(usize),
    Float,
    Double,
    /// Of a fixed width, or up to a terminator.
    Text(Option<usize>),
}

/// The subfields of one kind of field.
pub(super) struct Layout {
    labels: Vec<Tag>,
    formats: Vec<Format>,
    /// How many come once, before those that repeat.
    head: usize,
}

/// By tag. One that cannot be understood is a fault only where it is used.
pub(super) struct Layouts(FxHashMap<Tag, Option<Layout>>);

/// Some updates spell COCC with a zero.
pub(super) fn usual_tag(tag: &Tag) -> &Tag {
    if tag == b"C0CC" { b"COCC" } else { tag }
}

impl Layouts {
    pub(super) fn read(description: &Record) -> Result<Self, Fault> {
        let standard =
            STANDARD.iter().map(|(tag, labels, formats)| (**tag, Layout::read(labels, formats)));
        let mut all = FxHashMap::from_iter(standard);
        for field in description.fields() {
            let (tag, content) = field?;
            let content =
                String::from_utf8_lossy(content.strip_suffix(&[FIELD_END]).unwrap_or(content));
            let mut parts = content.split(char::from(UNIT_END)).skip(1);
            let layout = parts
                .next()
                .zip(parts.next())
                .and_then(|(labels, formats)| Layout::read(labels, formats));
            all.insert(*usual_tag(tag), layout);
        }
        Ok(Self(all))
    }

    pub(super) fn open<'a>(&self, tag: &Tag, content: &'a [u8]) -> Result<Field<'_, 'a>, Fault> {
        let layout = self.0.get(tag).and_then(Option::as_ref);
        let layout = layout.ok_or_else(|| Fault::new("its description cannot be understood"))?;
        let rest =
            content.strip_suffix(&[FIELD_END]).ok_or_else(|| Fault::new("it has no terminator"))?;
        Ok(Field { layout, rest, has_head: false })
    }
}

impl Layout {
    fn read(labels: &str, formats: &str) -> Option<Self> {
        let split = |labels: &str| -> Option<Vec<Tag>> {
            let all = labels.split(['!', '\\']).map(str::trim).filter(|it| !it.is_empty());
            // Edition 1.0 has another name for FAUI.
            all.map(|it| if it == "APUI" { "FAUI" } else { it }.as_bytes().try_into().ok())
                .collect()
        };
        // Where nothing is marked as repeating, all may: some files omit the mark.
        let (once, repeating) = labels.split_once('*').unwrap_or(("", labels));
        let mut labels = split(once)?;
        let head = labels.len();
        labels.extend(split(repeating)?);
        // Producers put the repeating formats in brackets, in braces or in neither.
        let items = formats.split(',').map(|it| it.trim_matches(['(', ')', '{', '}', ' ']));
        let mut formats = Vec::new();
        for item in items {
            let (count, format) = item.split_at(item.find(|it: char| !it.is_ascii_digit())?);
            let count = if count.is_empty() { 1 } else { count.parse().ok()? };
            formats.extend(std::iter::repeat_n(Format::read(format)?, MOST_SUBFIELDS.min(count)));
            (formats.len() <= MOST_SUBFIELDS).then_some(())?;
        }
        (formats.len() == labels.len() && head < labels.len()).then_some(Self {
            labels,
            formats,
            head,
        })
    }

    /// The places of some labels within a range of its subfields.
    fn places<const N: usize>(
        &self,
        start: usize,
        end: usize,
        labels: [&Tag; N],
    ) -> Result<[usize; N], Fault> {
        let mut places = [0; N];
        for (place, label) in places.iter_mut().zip(labels) {
            let lacks = || Fault::new(format!("its description lacks {}", label.escape_ascii()));
            *place = start
                + self.labels[start..end].iter().position(|it| it == label).ok_or_else(lacks)?;
        }
        Ok(places)
    }
}

impl Format {
    fn read(text: &str) -> Option<Self> {
        Some(match text.as_bytes() {
            [b'b', b'1', width @ (b'1' | b'2' | b'4')] => Self::Unsigned(usize::from(width - b'0')),
            [b'b', b'2', width @ (b'1' | b'2' | b'4')] => Self::Signed(usize::from(width - b'0')),
            b"b44" => Self::Float,
            b"b48" => Self::Double,
            [b'A' | b'I' | b'R' | b'S'] => Self::Text(None),
            [b'A' | b'I' | b'R' | b'S', b'(', ..] => {
                Self::Text(Some(text[2..].parse().ok().filter(|it| *it > 0)?))
            }
            _ => return None,
        })
    }

    #[inline(always)]
    fn take<'a>(self, rest: &mut &'a [u8]) -> Option<Datum<'a>> {
        let mut bytes = |count| rest.split_off(..count);
        let number = match self {
            Self::Unsigned(1) => bytes(1)?[0].into(),
            Self::Unsigned(2) => u16::from_le_bytes(bytes(2)?.try_into().ok()?).into(),
            Self::Unsigned(_) => u32::from_le_bytes(bytes(4)?.try_into().ok()?).into(),
            Self::Signed(1) => (bytes(1)?[0] as i8).into(),
            Self::Signed(2) => i16::from_le_bytes(bytes(2)?.try_into().ok()?).into(),
            Self::Signed(_) => i32::from_le_bytes(bytes(4)?.try_into().ok()?).into(),
            Self::Float => f32::from_le_bytes(bytes(4)?.try_into().ok()?).into(),
            Self::Double => f64::from_le_bytes(bytes(8)?.try_into().ok()?),
            Self::Text(Some(width)) => return bytes(width).map(Datum::Text),
            Self::Text(None) => {
                // The last subfield may end with its field.
                let end = memchr::memchr(UNIT_END, rest).unwrap_or(rest.len());
                let text = &rest[..end];
                *rest = rest.get(end + 1..).unwrap_or_default();
                return Some(Datum::Text(text));
            }
        };
        Some(Datum::Number(number))
    }
}

/// A field that is being read.
pub(super) struct Field<'l, 'a> {
    layout: &'l Layout,
    rest: &'a [u8],
    has_head: bool,
}

impl<'a> Field<'_, 'a> {
    pub(super) fn bytes_left(&self) -> usize {
        self.rest.len()
    }

    /// Some of the subfields that come once.
    pub(super) fn once<const N: usize>(
        &mut self,
        labels: [&Tag; N],
    ) -> Result<[Datum<'a>; N], Fault> {
        let end = if self.layout.head == 0 { self.layout.labels.len() } else { self.layout.head };
        self.has_head = true;
        self.row(0, end, &self.layout.places(0, end, labels)?)
    }

    /// Gives `take` some of the subfields of each repetition.
    pub(super) fn each<const N: usize>(
        &mut self,
        labels: [&Tag; N],
        mut take: impl FnMut([Datum<'a>; N]) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let (start, end) = (self.layout.head, self.layout.labels.len());
        if !self.has_head {
            self.row(0, start, &[])?;
        }
        let places = self.layout.places(start, end, labels)?;
        while !self.rest.is_empty() {
            take(self.row(start, end, &places)?)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn row<const N: usize>(
        &mut self,
        start: usize,
        end: usize,
        places: &[usize; N],
    ) -> Result<[Datum<'a>; N], Fault> {
        let mut row = [Datum::Number(0.0); N];
        for place in start..end {
            let cut = || {
                Fault::new(format!("it ends within {}", self.layout.labels[place].escape_ascii()))
            };
            let datum = self.layout.formats[place].take(&mut self.rest).ok_or_else(cut)?;
            if let Some(wanted) = places.iter().position(|it| *it == place) {
                row[wanted] = datum;
            }
        }
        Ok(row)
    }
}
