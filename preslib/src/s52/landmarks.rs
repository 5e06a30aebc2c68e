//! What helps to find one's way on an overview of a waterway, where SCAMIN hides everything:
//! its name, its locks and its whole kilometres. No standard asks for this.

use senc_model::{Feature, attribute, class};

use crate::drawing::Align::{End, Middle, Start};
use crate::drawing::Dashing::Solid;
use crate::drawing::{Category, Display, Instruction, Scales};
use crate::s52::case::{Case, Lettering, Line};
use crate::s52::trace::holds;

const LANDMARK: Display =
    Display { scales: Scales::Every, ..Display::new(7, Category::Standard, 21060) };

/// Zoomed out this far, the banks of a canal meet, and only a line on its axis shows it as water.
const RIVER_LINE: Display =
    Display { priority: 9, scales: Scales::SmallerThan(120_000), ..LANDMARK };

fn is_lock(feature: &Feature) -> bool {
    matches!(feature.class, class::LOCK_BASIN | class::INLAND_LOCK_BASIN)
}

fn is_waterway(feature: &Feature) -> bool {
    feature.class == class::WATERWAY_AXIS
}

/// The number and unit of a whole kilometre or mile on the axis. Zero is mostly a placeholder.
fn whole_distance(feature: &Feature) -> Option<(f64, &'static str)> {
    let attributes = &feature.attributes;
    if feature.class != class::INLAND_DISTANCE_MARK || !feature.is_mark_on_axis() {
        return None;
    }
    let distance = attributes
        .number(attribute::WATERWAY_DISTANCE)
        .filter(|it| it.fract() == 0.0 && *it != 0.0)?;
    match attributes.choice(attribute::DISTANCE_UNIT) {
        None | Some(3) => Some((distance, "km")),
        Some(5) => Some((distance, "mi")),
        Some(6) => Some((distance, "NM")),
        _ => None,
    }
}

pub(crate) fn draw(case: &mut Case) {
    if !case.options.landmarks {
        return;
    }
    let (feature, distance) = (case.feature, whole_distance(case.feature));
    let (label, lettering) = if holds!(case, "a lock", is_lock(feature)) {
        case.draw_with(Display { priority: 9, ..LANDMARK }, |case| case.symbol("GATCON03"));
        (
            case.name(),
            Lettering {
                align: [Start, Middle],
                wrap: true,
                weight: Lettering::BOLD,
                offset: [1, 0],
                group: 26,
                ..Lettering::PLAIN
            },
        )
    } else if holds!(case, "a waterway", is_waterway(feature)) {
        case.draw_with(RIVER_LINE, |case| case.stroke(Line::Simple(Solid, 3, "DEPVS")));
        (
            feature.attributes.text(attribute::NAME).map(str::to_owned),
            Lettering {
                align: [Middle, End],
                size: 11,
                offset: [0, -1],
                group: 26,
                ..Lettering::PLAIN
            },
        )
    } else if holds!(case, "a whole kilometre", distance.is_some()) {
        (
            distance.map(|(number, unit)| format!("{unit} {number}")),
            Lettering { align: [Middle, Start], size: 9, offset: [0, 1], ..Lettering::PLAIN },
        )
    } else {
        return;
    };
    if let Some(label) = label {
        case.drawings.retain(|drawing| !matches!(drawing.instruction, Instruction::Text(_)));
        case.draw_with(LANDMARK, |case| case.text(label, lettering));
    }
}
