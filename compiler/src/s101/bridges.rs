//! In S-101 a bridge has the name and the kind, and its spans have the clearances. In S-57 each
//! span is a bridge, and a collection holds them.

use senc_model::plane::Rect;
use senc_model::{Attribute, Geometry, Value, attribute, class};

use super::{Translation, place_of};
use crate::geometry::Plane;

/// CATBRG.
const FIXED: u32 = 1;
const OPENING: u32 = 2;
/// The kinds that a fixed span of such a bridge is not.
const WAYS_TO_OPEN: [u32; 5] = [OPENING, 3, 4, 5, 7];
/// S100TY.
const NOT_DRAWN: i64 = 2;
/// In the cell's units: about a metre.
const SLACK: f64 = 100.0;
const INHERITED: [Attribute; 4] =
    [attribute::NAME, attribute::NATIONAL_NAME, attribute::DATE_START, attribute::DATE_END];

pub(super) fn join(plane: &Plane, all: &mut [Translation]) {
    let mut pairs = Vec::new();
    for (own, it) in all.iter().enumerate() {
        let others = it.record.associations.iter().filter(|it| it.name == "BridgeAggregation");
        for other in others.filter_map(|it| place_of(all, it.target)) {
            pairs.extend(
                [(own, other), (other, own)]
                    .into_iter()
                    .filter(|it| all[it.0].kind == "Bridge" && all[it.1].kind != "Bridge"),
            );
        }
    }
    pairs.sort_unstable();
    pairs.dedup();
    for members in pairs.chunk_by(|a, b| a.0 == b.0) {
        let whole = all[members[0].0].features[0].clone();
        let mut spanned = Rect::EMPTY;
        for member in members {
            let Translation { kind, features, .. } = &mut all[member.1];
            for feature in features {
                spanned = spanned.union(plane.extent(&feature.geometry));
                if kind.starts_with("Span") {
                    let inherited = whole.attributes.iter().filter(|it| INHERITED.contains(&it.0));
                    let kinds =
                        categories(kind, whole.attributes.choices(attribute::BRIDGE_CATEGORY));
                    set(
                        feature,
                        inherited.map(|(code, value)| (code, value.clone())).chain([kinds]),
                    );
                }
            }
        }
        // A bridge that reaches beyond its members stays one, of unknown height.
        let own = plane.extent(&whole.geometry);
        if whole.geometry == Geometry::None
            || spanned.grown(SLACK).union(own) == spanned.grown(SLACK)
        {
            for feature in &mut all[members[0].0].features {
                feature.class = class::AGGREGATION;
                set(feature, [(attribute::S100_TYPE, Value::Integer(NOT_DRAWN))]);
            }
        }
    }
    for Translation { kind, features, .. } in
        all.iter_mut().filter(|it| it.kind.starts_with("Span"))
    {
        features.iter_mut().for_each(|it| set(it, [categories(kind, std::iter::empty())]));
    }
}

fn categories(span: &str, of_bridge: impl Iterator<Item = u32>) -> (Attribute, Value) {
    let opens = span == "SpanOpening";
    let mut kinds =
        Vec::from_iter(of_bridge.filter(|it| *it != if opens { FIXED } else { OPENING }));
    kinds.retain(|it| opens || !WAYS_TO_OPEN.contains(it));
    // The look-up rows go by the first.
    kinds.sort_by_key(|it| (!WAYS_TO_OPEN.contains(it), *it == OPENING));
    kinds.dedup();
    if kinds.first().is_none_or(|it| opens && !WAYS_TO_OPEN.contains(it)) {
        kinds.insert(0, if opens { OPENING } else { FIXED });
    }
    (attribute::BRIDGE_CATEGORY, Value::List(kinds.into()))
}

/// Adds those that it lacks.
fn set(feature: &mut senc_model::Feature, values: impl IntoIterator<Item = (Attribute, Value)>) {
    let own = feature.attributes.iter().map(|(code, value)| (code, value.clone()));
    feature.attributes =
        own.chain(values.into_iter().filter(|it| feature.attributes.get(it.0).is_none())).collect();
}
