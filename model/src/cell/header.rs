//! Which cell this is: the facts of its DSID and DSPM records.

use std::ops::RangeInclusive;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use crate::Grid;
use crate::catalogue::Edition;

/// A cell's identity and parameters.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Header {
    /// Its name in upper case, without the extension (DSNM).
    pub name: String,
    /// The product specification that it follows (PRSP).
    pub product: Product,
    /// That specification's edition, as written (PRED).
    pub product_edition: String,
    /// EDTN.
    pub edition: u32,
    /// The last update that it holds (UPDN).
    pub update: u32,
    /// When its base or last update was issued (ISDT).
    pub issued: Option<Date>,
    /// The date by which all updates were applied to its base (UADT).
    pub updated: Option<Date>,
    /// Its navigational purpose as written (INTU); see [`Header::usages`].
    pub usage: u8,
    /// The denominator of its compilation scale (CSCL).
    pub scale: u32,
    /// The producer's code (AGEN).
    pub agency: u16,
    /// The datum of heights and clearances (VDAT).
    pub vertical_datum: u8,
    /// The datum of depths (SDAT).
    pub sounding_datum: u8,
    /// The producer's comment (COMT).
    pub comment: String,
    /// The units of its positions and soundings.
    pub grid: Grid,
}

/// The kinds of product.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Product {
    /// A maritime ENC.
    #[default]
    Enc,
    /// An Inland ENC, overlay cells included.
    Inland,
    /// A bathymetric Inland ENC.
    Bathymetric,
    /// A Marine Information Overlay.
    Mio,
    /// An S-101 ENC.
    S101,
    /// A product that only a later release knows.
    Other,
}

impl Product {
    /// The usual abbreviation.
    pub fn name(self) -> &'static str {
        match self {
            Self::Enc => "ENC",
            Self::Inland => "IENC",
            Self::Bathymetric => "bIENC",
            Self::Mio => "MIO",
            Self::S101 => "S-101",
            Self::Other => "other",
        }
    }

    /// Whether the inland standards govern it.
    pub fn is_inland(self) -> bool {
        matches!(self, Self::Inland | Self::Bathymetric)
    }
}

impl Header {
    /// The usage bands that it serves: one for a chart, a range for an overlay.
    pub fn usages(&self) -> RangeInclusive<u8> {
        match self.usage.checked_sub(128) {
            Some(range) => range / 10..=range % 10,
            None => self.usage..=self.usage,
        }
    }

    /// Whether it adds to other charts instead of being one.
    pub fn is_overlay(&self) -> bool {
        self.usage >= 128 || matches!(self.product, Product::Bathymetric | Product::Mio)
    }
}

impl Edition {
    /// The edition of the catalogue in which to look up a cell's codes.
    pub fn of(header: &Header) -> Self {
        match header.product {
            Product::Inland => Self::parse(&header.product_edition).unwrap_or(Self::LATEST),
            _ => Self::LATEST,
        }
    }
}
