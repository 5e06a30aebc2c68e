//! A feature in two short lines, by which a person tells it from its neighbours in a list.

use senc_model::catalogue::Edition;
use senc_model::{Attribute, Feature, WaterwayPart, attribute, class};

use super::description::Describer;
use crate::locale::say;

/// What is said with its label, since the value alone would be a bare length.
const FIGURES: [Attribute; 6] = [
    attribute::VERTICAL_CLEARANCE,
    attribute::CLEARANCE_CLOSED,
    attribute::SAFE_CLEARANCE,
    attribute::USABLE_LENGTH,
    attribute::USABLE_WIDTH,
    attribute::SOUNDING_VALUE,
];
/// What speaks for itself.
const TRAITS: [Attribute; 6] = [
    attribute::COLOUR,
    attribute::LIGHT_RHYTHM,
    attribute::SIGNAL_PERIOD,
    attribute::DIRECTION_OF_IMPACT,
    attribute::WATERWAY_DISTANCE,
    attribute::CONTOUR_DEPTH,
];

impl Describer<'_> {
    pub(crate) fn class_name(&self, feature: &Feature) -> String {
        if let Some(original) = self.cell.original(feature) {
            return self.type_name(feature, original);
        }
        let unknown = || say!(self.locale, "Class {code}", code = feature.class.0);
        let class = self.catalogue.class(feature.class);
        class.map_or_else(unknown, |it| self.locale.word(&it.name).into())
    }

    /// Its name, or else its category, or else its class. A notice mark goes by what it says.
    pub(crate) fn title(&self, feature: &Feature, name: Option<&str>) -> String {
        let name = name.map(str::to_owned);
        let category = self.category(feature).map(|words| {
            let mut letters = words.chars();
            letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
        });
        let title =
            if feature.class == class::NOTICE_MARK { category.or(name) } else { name.or(category) };
        title.unwrap_or_else(|| self.class_name(feature))
    }

    /// Its few telling values, such as a clearance, a colour or a range of depths.
    pub(crate) fn summary(&self, feature: &Feature, sounding: Option<u32>) -> Vec<String> {
        let parts = self.cell.original(feature).map_or(&[][..], |it| &it.record.translations);
        let sectors = self.cell.resolve(parts).filter(|it| it.class == feature.class);
        let mut all = self.values(feature, sounding);
        for value in sectors.flat_map(|it| self.values(it, None)) {
            if !all.contains(&value) {
                all.push(value);
            }
        }
        all
    }

    fn values(&self, feature: &Feature, sounding: Option<u32>) -> Vec<String> {
        let line = |code| Some(self.line(feature, code, feature.attributes.known(code)?));
        let depths = [attribute::LEAST_DEPTH, attribute::GREATEST_DEPTH].map(line);
        let depths = Vec::from_iter(depths.into_iter().flatten().map(|it| it.value));
        let figures = FIGURES.into_iter().filter_map(line);
        (self.sounding(feature, sounding).into_iter())
            .chain((!depths.is_empty()).then(|| depths.join(" – ")))
            .chain(figures.map(|it| format!("{} {}", it.label, it.value)))
            .chain(TRAITS.into_iter().filter_map(line).map(|it| it.value))
            .collect()
    }

    /// The categories of lights, distance marks and meta features do not say what the thing is.
    fn category(&self, feature: &Feature) -> Option<String> {
        let is_mark = WaterwayPart::of(feature) == Some(WaterwayPart::DistanceMark);
        if feature.class.is_meta() || feature.class == class::LIGHT || is_mark {
            return None;
        }
        // An S-100 type says more than the category that stands for it.
        let kind = self
            .cell
            .original(feature)
            .and_then(|it| it.dictionary.kind(it.records.name(it.record.kind)));
        if kind.is_some_and(|it| !it.is_plain() || it.name.starts_with("Span")) {
            return None;
        }
        let edition = Edition::of(&self.cell.header);
        feature.attributes.iter().find_map(|(code, _)| {
            let acronym = self.catalogue.attribute_acronym(code, edition).to_ascii_lowercase();
            let value = feature.attributes.known(code).filter(|_| acronym.starts_with("cat"))?;
            Some(self.value(feature, code, value))
        })
    }
}
