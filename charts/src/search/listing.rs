//! A feature as search finds it.

use senc_model::plane::Point;
use senc_model::{
    Class, Feature, FeatureId, Geometry, WaterwayPart, attribute, class, geodesy, names,
};

use crate::chart::{self, Chart};

/// Pieces of a line or an area with one name are one result within this many metres.
const ONE_SHAPE: f64 = 2000.0;
/// The same for a point that two cells both chart.
const ONE_POINT: f64 = 20.0;

pub struct Listing {
    pub name: String,
    pub national_name: Option<String>,
    pub code: Option<String>,
    /// A distance mark's waterway and value.
    pub distance: Option<(String, f64)>,
    /// It is a mark on the bank, which a mark on the axis goes before.
    pub off_axis: bool,
    pub cell: String,
    pub class: Class,
    pub rcid: u32,
    pub at: Point,
    pub is_point: bool,
}

/// What a distance mark says.
#[derive(Clone, Copy)]
pub struct MarkValue<'a> {
    pub waterway: &'a str,
    pub distance: f64,
    /// Such as `km`.
    pub unit: &'static str,
}

pub(super) fn of_gazetteer<'a>(
    chart: &Chart,
    value_of: impl Fn(&Feature, Point) -> Option<MarkValue<'a>>,
) -> Vec<Listing> {
    let list = |id: FeatureId| {
        let feature = chart.cell.feature(id);
        let at = feature.anchor.map(|_| chart.anchor(id))?;
        let text = |attribute| feature.attributes.text(attribute).map(str::to_owned);
        let (own_name, code) = (chart::name(feature), text(attribute::LOCATION_CODE));
        let is_mark = WaterwayPart::of(feature) == Some(WaterwayPart::DistanceMark);
        let distance = is_mark.then(|| value_of(feature, at)).flatten();
        let name = match (own_name, distance) {
            (Some(name), _) if name.contains(|it: char| it.is_ascii_digit()) => name.to_owned(),
            (name, Some(MarkValue { waterway, distance, unit })) => {
                format!("{} {unit} {distance}", name.unwrap_or(waterway))
            }
            (name, None) => name.or(chart.structure_name(id)).or(code.as_deref())?.to_owned(),
        };
        Some(Listing {
            national_name: text(attribute::NATIONAL_NAME),
            distance: distance.map(|it| (it.waterway.to_owned(), it.distance)),
            off_axis: is_mark && !feature.is_mark_on_axis(),
            cell: chart.cell.header.name.clone(),
            class: feature.class,
            rcid: feature.rcid,
            is_point: matches!(feature.geometry, Geometry::Point(..)),
            name,
            code,
            at,
        })
    };
    (0..chart.cell.features.len()).map(FeatureId::new).filter_map(list).collect()
}

/// The words by which a listing is found.
pub(super) struct Spellings {
    /// Those of its texts, and then those that punctuation joins ("Beneden-Nete") as one.
    pub(super) words: Vec<String>,
    /// How many of the first are its name's.
    pub(super) name_words: usize,
}

impl Listing {
    pub(super) fn spellings(&self) -> Spellings {
        let texts = [Some(&self.name), self.national_name.as_ref(), self.code.as_ref()];
        let texts = texts.into_iter().flatten();
        let joined = texts.clone().flat_map(|text| text.split_whitespace()).map(names::words);
        let joined = joined.filter(|words| words.len() > 1).map(|words| words.concat());
        let words = texts.flat_map(|text| names::words(text)).chain(joined).collect();
        Spellings { words, name_words: names::words(&self.name).len() }
    }

    pub(super) fn repeats(&self, other: &Self) -> bool {
        let is_mark = self.distance.is_some();
        let apart = if self.is_point && !is_mark { ONE_POINT } else { ONE_SHAPE };
        let is_whole = [self.class, other.class].contains(&class::AGGREGATION);
        self.name == other.name
            && (self.class == other.class || is_whole)
            && (self.class == class::WATERWAY_AXIS || geodesy::metres(self.at, other.at) < apart)
    }
}
