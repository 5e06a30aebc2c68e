//! The answer to a search.

use senc_charts::search::Listing;
use senc_model::{Catalogue, geojson, mercator};
use serde_json::{Value, json};

use super::FeatureRef;

/// A feature that a search has found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SearchResult {
    /// Which feature it is.
    pub feature: FeatureRef,
    /// Its name, or that of the bridge or lock that it is part of, or else its code.
    pub name: String,
    /// Its name in the national language.
    pub national_name: Option<String>,
    /// Its ISRS code.
    pub code: Option<String>,
    /// Its class in words, if the catalogue has it.
    pub class_name: Option<String>,
    /// Longitude and latitude.
    pub position: [f64; 2],
    /// A distance mark's waterway.
    pub waterway: Option<String>,
    /// A distance mark's value.
    pub km: Option<f64>,
}

impl SearchResult {
    pub(crate) fn of(listing: Listing, catalogue: &Catalogue) -> Self {
        let (waterway, km) = listing.distance.unzip();
        Self {
            feature: FeatureRef::new(catalogue, &listing.cell, listing.rcid, listing.class),
            name: listing.name,
            national_name: listing.national_name,
            code: listing.code,
            class_name: catalogue.class(listing.class).map(|class| class.name.clone()),
            position: mercator::to_position(listing.at),
            waterway,
            km,
        }
    }
}

pub(crate) fn to_geojson(found: &[SearchResult]) -> Value {
    geojson::collection(found.iter().map(feature))
}

fn feature(found: &SearchResult) -> Value {
    let mut properties = json!({
        "name": found.name,
        "national_name": found.national_name,
        "code": found.code,
        "class": found.feature.class,
        "class_name": found.class_name,
        "cell": found.feature.cell,
        "rcid": found.feature.rcid,
    });
    if let Some(waterway) = &found.waterway {
        (properties["waterway"], properties["km"]) = (json!(waterway), json!(found.km));
    }
    geojson::point_feature(found.position, properties)
}
