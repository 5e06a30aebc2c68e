//! The levels that depths and heights are measured from. They are reported, and never converted.

use crate::catalogue::Edition;
use crate::{Cell, Feature, Header, attribute, class};

#[derive(Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Measure {
    Depth,
    Height,
}

/// A choice of VERDAT, or of its inland copy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Datum {
    code: u32,
    edition: Edition,
    is_inland: bool,
}

impl Datum {
    /// A feature's own datum, or that of the meta area around it, or its cell's.
    pub fn of_feature(cell: &Cell, feature: &Feature, measure: Measure) -> Option<Self> {
        let classes = match measure {
            Measure::Depth => [class::META_SOUNDING_DATUM, class::INLAND_META_SOUNDING_DATUM],
            Measure::Height => [class::META_VERTICAL_DATUM, class::INLAND_META_VERTICAL_DATUM],
        };
        let stated = |feature: &Feature| {
            let attributes = [attribute::INLAND_VERTICAL_DATUM, attribute::VERTICAL_DATUM];
            attributes.into_iter().find_map(|it| feature.attributes.choice(it))
        };
        let around = cell.resolve(&feature.meta).filter(|area| classes.contains(&area.class));
        match [feature].into_iter().chain(around).find_map(stated) {
            Some(code) => Some(Self::new(&cell.header, code)),
            None => Self::of_cell(&cell.header, measure),
        }
    }

    pub fn of_cell(header: &Header, measure: Measure) -> Option<Self> {
        let code = match measure {
            Measure::Depth => header.sounding_datum,
            Measure::Height => header.vertical_datum,
        };
        (1..u8::MAX).contains(&code).then(|| Self::new(header, code.into()))
    }

    fn new(header: &Header, code: u32) -> Self {
        Self { code, edition: Edition::of(header), is_inland: header.product.is_inland() }
    }

    pub fn in_words(self) -> String {
        let meaning = |attribute: crate::Attribute| attribute.meaning(self.code, self.edition);
        let inland = meaning(attribute::INLAND_VERTICAL_DATUM).filter(|_| self.is_inland);
        inland
            .or_else(|| meaning(attribute::VERTICAL_DATUM))
            .map_or_else(|| format!("datum {}", self.code), str::to_owned)
    }
}
