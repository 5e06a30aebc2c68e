//! Giving attribute text the type that the catalogue states.

use senc_store::catalogue::{Edition, ValueKind};
use senc_store::{Attributes, Spatial, Value, attribute};

use super::label;
use crate::records::{FeatureRecord, REMOVE_ATTRIBUTE, VectorRecord};
use crate::warnings::Warnings;

pub(super) fn typed(
    record: &FeatureRecord,
    edition: Edition,
    warnings: &mut Warnings,
) -> Attributes {
    let texts = record.attributes.iter().chain(&record.national);
    let values = texts.filter(|(_, text)| text != REMOVE_ATTRIBUTE).map(|(attribute, text)| {
        let kind = attribute.definition(edition).map(|definition| definition.kind);
        if kind.is_none() {
            warnings.add("unknown attributes are kept by number", attribute.0);
        }
        let value = parse(kind.unwrap_or(ValueKind::Text), text).unwrap_or_else(|| {
            if !text.trim().eq_ignore_ascii_case("UNKNOWN") {
                let (feature, acronym) = (label(record), attribute.acronym(edition));
                let case = format_args!("{acronym}={text:?} of {feature}");
                warnings.add("values that are not numbers are read as unknown", case);
            }
            Value::Unknown
        });
        (*attribute, value)
    });
    values.collect()
}

fn parse(kind: ValueKind, text: &str) -> Option<Value> {
    let trimmed = text.trim();
    let real = || trimmed.parse().ok().filter(|number: &f64| number.is_finite()).map(Value::Real);
    let list = || {
        let items = trimmed.split(',').map(str::trim).filter(|item| !item.is_empty());
        let items: Box<[u32]> = items.map(|item| item.parse().ok()).collect::<Option<_>>()?;
        Some(if items.is_empty() { Value::Unknown } else { Value::List(items) })
    };
    let integer = || trimmed.parse().ok().map(Value::Integer);
    match kind {
        _ if trimmed.is_empty() => Some(Value::Unknown),
        ValueKind::Real => real(),
        ValueKind::Integer => integer().or_else(real),
        // Editions disagree on which attributes may hold several choices.
        ValueKind::Choice => integer().or_else(list),
        ValueKind::List => list(),
        _ => Some(Value::Text(text.into())),
    }
}

pub(super) fn spatial(record: &VectorRecord) -> Spatial {
    let mut spatial = Spatial::default();
    for (code, text) in &record.attributes {
        match *code {
            attribute::POSITION_QUALITY => spatial.quality = text.trim().parse().ok(),
            attribute::POSITION_ACCURACY => {
                spatial.accuracy =
                    text.trim().parse().ok().filter(|metres: &f32| metres.is_finite());
            }
            _ => {}
        }
    }
    spatial
}
