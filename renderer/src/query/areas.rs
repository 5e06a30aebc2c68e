//! The answer of `/areas`.

use senc_charts::Charts;
use senc_charts::areas::{self, Area};
use senc_model::units::rounded;
use senc_model::{geojson, mercator};
use serde_json::{Value, json};

use crate::Error;

/// A point for each group of cells, with its box.
pub fn areas_json(charts: &Charts) -> Result<Value, Error> {
    Ok(geojson::collection(areas::all(charts)?.iter().map(feature)))
}

fn feature(Area { names, cells, rect, middle }: &Area) -> Value {
    let headers = || cells.iter().map(|it| &it.header);
    let first_cell = headers().map(|it| it.name.clone()).take(usize::from(names.is_empty()));
    let properties = json!({
        "names": Vec::from_iter(names.iter().cloned().chain(first_cell)),
        "cells": cells.len(),
        "inland": headers().all(|it| it.product.is_inland()),
        "issued": headers().filter_map(|it| it.issued).max(),
    });
    let ([west, north], [east, south]) =
        (mercator::to_degrees(rect.min), mercator::to_degrees(rect.max));
    let mut feature = geojson::point_feature(mercator::to_position(*middle), properties);
    feature["bbox"] = json!([west, south, east, north].map(|it| rounded(it, 7)));
    feature
}
