//! Docks and lock basins that are themselves the skin of the earth, as S-57's never are.

use senc_model::{Feature, Geometry, class};

use super::{Numbers, Translation};
use crate::facts::anchors::anchor;
use crate::geometry::Plane;

/// Puts water of unknown depth under each that lies on nothing, so that the cell has no hole there.
pub(super) fn fill_docks(plane: &Plane, all: &mut [Translation], numbers: &mut Numbers) {
    let is_dock = |it: &Feature| {
        matches!(it.class, class::DOCK | class::LOCK_BASIN)
            && matches!(it.geometry, Geometry::Area(_))
    };
    if !all.iter().any(|it| is_dock(&it.features[0])) {
        return;
    }
    let skin = all.iter().enumerate().filter(|it| it.1.features[0].skin);
    let skin = crate::facts::Index::new(
        skin.map(|(place, it)| (plane.extent(&it.features[0].geometry), place)),
    );
    for place in 0..all.len() {
        let dock = &all[place].features[0];
        let inside = is_dock(dock)
            .then(|| anchor(plane, &dock.geometry, plane.extent(&dock.geometry)))
            .flatten();
        let Some(inside) = inside.map(|it| plane.point(it)) else { continue };
        if !skin
            .near(senc_model::plane::Rect::at(inside))
            .any(|it| plane.covers(&all[it].features[0].geometry, inside))
        {
            let mut water = Feature::default();
            (water.class, water.skin, water.foid) = (class::UNSURVEYED_AREA, true, dock.foid);
            (water.rcid, water.geometry) =
                (numbers.of(dock.rcid, all[place].features.len()), dock.geometry.clone());
            all[place].features.push(water);
        }
    }
}
