//! DATCVR02: the ground under a cell, overscale, and the limit of a bathymetric cell.

use senc_model::{Product, attribute, class};

use crate::drawing::Dashing::Solid;
use crate::drawing::{Category, Display, EdgeSet, Scales, group};
use crate::s52::case::{Case, Line};
use crate::s52::trace::holds;

const NO_DATA: Display = Display {
    over_radar: false,
    scales: Scales::Every,
    ..Display::new(0, Category::Base, group::NO_DATA)
};
const OVERSCALE: Display =
    Display { over_radar: false, ..Display::new(3, Category::Standard, group::OVERSCALE) };

pub(super) fn draw(case: &mut Case) {
    let header = &case.cell.header;
    if !case.is_area() || header.is_overlay() {
        return;
    }
    let scale = match case.feature.class {
        class::META_COVERAGE if holds!(case, "the area has coverage", covers(case)) => {
            case.draw_with(NO_DATA, |case| case.fill("NODTA"));
            header.scale
        }
        class::META_SCALE => case.number(attribute::COMPILATION_SCALE).unwrap_or(0.0) as u32,
        _ => return,
    };
    if holds!(case, "overscale is shown", case.options.overscale) {
        // An S-101 coverage says where the pattern starts.
        let stated =
            case.number(attribute::MAXIMUM_SCALE).filter(|_| header.product == Product::S101);
        let largest = stated.map_or(scale / 2, |it| it as u32);
        let display = Display { scales: Scales::LargerThan(largest), ..OVERSCALE };
        case.draw_with(display, |case| case.pattern("OVERSC01"));
    }
}

pub(super) fn outline_bathymetry(case: &mut Case) {
    let bathymetric = case.cell.header.product == Product::Bathymetric;
    if holds!(case, "the limit of a bathymetric cell", bathymetric && covers(case)) {
        // The limit of a cell is nearly always masked, and is the very thing to show here.
        let edges = (0..case.feature.geometry.edge_uses().count() as u32).collect();
        let display = Display { priority: 3, category: Category::Standard, ..case.display };
        case.draw_with(display, |case| {
            case.stroke_some(Line::Simple(Solid, 2, "RESBL"), EdgeSet::Only(edges));
        });
    }
}

fn covers(case: &Case) -> bool {
    case.has(attribute::COVERAGE_CATEGORY, &[1])
}
