//! Giving attribute text the type that the catalogue states.

use senc_model::catalogue::{Edition, ValueKind};
use senc_model::{Attributes, Header, Product, Spatial, Value, attribute};

use super::label;
use crate::s57::records::{FeatureRecord, REMOVE_ATTRIBUTE, VectorRecord};
use crate::warnings::Warnings;

pub(super) fn typed(
    record: &FeatureRecord,
    header: &Header,
    warnings: &mut Warnings,
) -> Attributes {
    let edition = Edition::of(header);
    let texts = record.attributes.iter().chain(&record.national);
    let values = texts.filter(|(_, text)| text != REMOVE_ATTRIBUTE).map(|(attribute, text)| {
        // A user's catalogue gives its types when a cell is read, so that it can change freely.
        let definition = attribute.definition(edition).filter(|_| !attribute.is_custom());
        let kind = definition.map(|definition| definition.kind);
        if kind.is_none() && !(header.product == Product::Mio && attribute.is_custom()) {
            warnings.add("unknown attributes are kept by number", attribute.0);
        }
        let value = kind.unwrap_or(ValueKind::Text).parse(text).unwrap_or_else(|| {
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
