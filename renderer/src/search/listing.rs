//! A feature as search finds it.

use senc_store::{Class, FeatureId, Geometry, WaterwayPart, attribute, class};
use serde_json::{Value, json};

use crate::chart::{self, Chart};
use crate::plane::Point;
use crate::waterways::charted_distance;
use crate::{Waterways, answers, geodesy, names};

/// Pieces of a line or an area with one name are one result within this many metres.
const ONE_SHAPE: f64 = 2000.0;
/// The same for a point that two cells both chart.
const ONE_POINT: f64 = 20.0;

pub(super) struct Listing {
    pub(super) name: String,
    pub(super) national_name: Option<String>,
    pub(super) code: Option<String>,
    /// A distance mark's waterway and value.
    pub(super) distance: Option<(String, f64)>,
    /// It is a mark on the bank, which a mark on the axis goes before.
    pub(super) off_axis: bool,
    pub(super) cell: String,
    pub(super) class: Class,
    pub(super) rcid: u32,
    pub(super) at: Point,
    pub(super) is_point: bool,
}

pub(super) fn of_gazetteer(chart: &Chart, waterways: &Waterways) -> Vec<Listing> {
    let list = |id: FeatureId| {
        let feature = chart.cell.feature(id);
        let at = feature.anchor.map(|_| chart.anchor(id))?;
        let text = |attribute| feature.attributes.text(attribute).map(str::to_owned);
        let (own_name, code) = (chart::name(feature), text(attribute::LOCATION_CODE));
        let is_mark = WaterwayPart::of(feature) == Some(WaterwayPart::DistanceMark);
        // A mark counts only with a value that the axis bears out, as 0 often means unknown.
        let distance = charted_distance(feature).filter(|_| is_mark).and_then(|(km, unit)| {
            let location = waterways.locate(answers::degrees(at))?;
            ((location.km? - km).abs() < 0.2).then(|| (location.waterway.name(), km, unit.symbol()))
        });
        let name = match (own_name, distance) {
            (Some(name), _) if name.contains(|it: char| it.is_ascii_digit()) => name.to_owned(),
            (name, Some((waterway, km, unit))) => {
                format!("{} {unit} {km}", name.unwrap_or(waterway))
            }
            (name, None) => name.or(chart.structure_name(id)).or(code.as_deref())?.to_owned(),
        };
        Some(Listing {
            national_name: text(attribute::NATIONAL_NAME),
            distance: distance.map(|(waterway, km, _)| (waterway.to_owned(), km)),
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

impl Listing {
    /// Its words, and those that punctuation joins ("Beneden-Nete") as one; and how many of the first
    /// are its name's.
    pub(super) fn spellings(&self) -> (Vec<String>, usize) {
        let texts = [Some(&self.name), self.national_name.as_ref(), self.code.as_ref()];
        let texts = texts.into_iter().flatten();
        let joined = texts.clone().flat_map(|text| text.split_whitespace()).map(names::words);
        let joined = joined.filter(|words| words.len() > 1).map(|words| words.concat());
        let words = texts.flat_map(|text| names::words(text)).chain(joined).collect();
        (words, names::words(&self.name).len())
    }

    pub(super) fn repeats(&self, other: &Self) -> bool {
        let is_mark = self.distance.is_some();
        let apart = if self.is_point && !is_mark { ONE_POINT } else { ONE_SHAPE };
        let is_whole = [self.class, other.class].contains(&class::AGGREGATION);
        self.name == other.name
            && (self.class == other.class || is_whole)
            && (self.class == class::WATERWAY_AXIS || geodesy::metres(self.at, other.at) < apart)
    }

    pub(super) fn to_json(&self) -> Value {
        let mut properties = json!({
            "name": self.name,
            "national_name": self.national_name,
            "code": self.code,
            "class": self.class.acronym(),
            "class_name": self.class.definition().map(|class| class.name),
            "cell": self.cell,
            "rcid": self.rcid,
        });
        if let Some((waterway, km)) = &self.distance {
            (properties["waterway"], properties["km"]) = (json!(waterway), json!(km));
        }
        answers::point_feature(self.at, properties)
    }
}
