//! The answer to a search.

use senc_charts::search::Listing;
use senc_model::{Catalogue, geojson};
use serde_json::{Value, json};

pub(crate) fn to_json(found: &[Listing], catalogue: &Catalogue) -> Value {
    json!({ "type": "FeatureCollection", "features": Vec::from_iter(found.iter().map(|it| feature(it, catalogue))) })
}

fn feature(listing: &Listing, catalogue: &Catalogue) -> Value {
    let mut properties = json!({
        "name": listing.name,
        "national_name": listing.national_name,
        "code": listing.code,
        "class": catalogue.class_acronym(listing.class),
        "class_name": catalogue.class(listing.class).map(|class| &class.name),
        "cell": listing.cell,
        "rcid": listing.rcid,
    });
    if let Some((waterway, km)) = &listing.distance {
        (properties["waterway"], properties["km"]) = (json!(waterway), json!(km));
    }
    geojson::point_feature(listing.at, properties)
}
