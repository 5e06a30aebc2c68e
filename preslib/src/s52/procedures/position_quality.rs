//! QUAPOS01, QUALIN01 and QUAPNT02: land and coastline whose position is in doubt.

use senc_model::{Spatial, attribute, class};

use crate::drawing::Dashing::Solid;
use crate::drawing::{Category, Display, group};
use crate::s52::case::{Case, Line};
use crate::s52::trace::holds;

/// QUAPOS is given, and is not surveyed, precisely known or calculated.
pub(crate) fn is_inexact(spatial: Spatial) -> bool {
    spatial.quality.is_some_and(|quality| !matches!(quality, 1 | 10 | 11))
}

pub(super) fn is_low_accuracy(spatial: Spatial) -> bool {
    matches!(spatial.quality, Some(2..=9))
}

pub(super) fn draw(case: &mut Case) {
    if holds!(case, "it is a point", case.is_point()) {
        return mark_low_accuracy(case);
    }
    let radar =
        case.feature.class == class::COASTLINE && case.has(attribute::RADAR_CONSPICUOUS, &[1]);
    if holds!(case, "a coastline that shows on radar", radar) {
        let glow = Line::Simple(Solid, 3, "CHMGF");
        case.stroke_each(|_, edge| (!is_inexact(edge.spatial)).then_some(glow));
    }
    case.stroke_each(|case, edge| {
        Some(match holds!(case, "an edge is inexact", is_inexact(edge.spatial)) {
            true => Line::Complex("LOWACC21"),
            false => Line::Simple(Solid, 1, "CSTLN"),
        })
    });
}

/// QUAPNT02. The mark has a viewing group of its own, which the `quality` setting switches.
pub(super) fn mark_low_accuracy(case: &mut Case) {
    if holds!(case, "its position has low accuracy", case.spatials().any(is_low_accuracy)) {
        let display = Display {
            category: Category::All,
            group: group::LOW_ACCURACY,
            scales: crate::drawing::Scales::OfFeature,
            ..case.display
        };
        case.draw_with(display, |case| case.symbol("LOWACC01"));
    }
}
