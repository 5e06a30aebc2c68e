//! The catalogue file of an exchange set (CATALOG.031).

use super::Fault;
use super::subfields::{self, Subfields};
use crate::iso8211::Records;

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
