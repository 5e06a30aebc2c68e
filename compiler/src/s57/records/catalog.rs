//! The catalogue file of an exchange set (CATALOG.031).

use super::Fault;
use super::subfields::{self, Subfields};
use crate::iso8211::{Records, Writer};
use crate::s57::numbered;

/// One file that a catalogue lists.
pub(crate) struct Listing {
    /// FILE, as written.
    pub(crate) path: String,
    /// CRCS, unless it is left empty or zero.
    pub(crate) checksum: Option<u32>,
}

pub(crate) fn read_catalog(file: &[u8]) -> Result<Vec<Listing>, Fault> {
    let mut listings = Vec::new();
    for record in Records::open(file)?.1 {
        let record = record?;
        for field in record.fields() {
            if let (b"CATD", content) = field? {
                let listing = subfields::open(content).and_then(|(field, _)| listing(field));
                listings.push(listing.ok_or_else(|| record.fault("its CATD field is damaged"))?);
            }
        }
    }
    Ok(listings)
}

fn listing(mut field: Subfields) -> Option<Listing> {
    let _name = field.fixed::<12>()?;
    let path = field.text().into_owned();
    let (_long_name, _volume, _format) = (field.text(), field.text(), field.fixed::<3>()?);
    let _bounds: [_; 4] = std::array::from_fn(|_| field.text());
    let checksum = u32::from_str_radix(field.text().trim(), 16).ok().filter(|&sum| sum != 0);
    Some(Listing { path, checksum })
}

/// A `CATALOG.031` that lists these files, each given by its path in the set and its content.
pub fn write_catalog<'a>(files: impl IntoIterator<Item = (&'a str, &'a [u8])>) -> Vec<u8> {
    let mut out = Writer::default();
    out.field(b"0000", &[b"0000;&   \x1f0001CATD"]);
    out.field(b"0001", &[b"0100;&   Record identifier\x1f\x1f(I(5))"]);
    let labels = b"RCNM!RCID!FILE!LFIL!VOLM!IMPL!SLAT!WLON!NLAT!ELON!CRCS!COMT";
    out.field(b"CATD", &[b"1600;&   Catalogue\x1f", labels, b"\x1f(A(2),I(10),3A,A(3),4R,2A)"]);
    out.end_record();
    let listed = files.into_iter().map(|(path, content)| {
        let format = if numbered(path).is_some() { "BIN" } else { "TXT" };
        (path.replace('/', "\\"), format, format!("{:08X}", crc32fast::hash(content)))
    });
    let own = ("CATALOG.031".to_owned(), "ASC", String::new());
    for (number, (path, format, checksum)) in (1..).zip([own].into_iter().chain(listed)) {
        out.field(b"0001", &[format!("{:05}", number % 100_000).as_bytes()]);
        let no_bounds = "\x1f".repeat(4);
        let field =
            format!("CD{number:010}{path}\x1f\x1fV01X01\x1f{format}{no_bounds}{checksum}\x1f\x1f");
        out.field(b"CATD", &[field.as_bytes()]);
        out.end_record();
    }
    out.finish()
}
