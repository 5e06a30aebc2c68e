//! What helps to find one's way on an overview of a waterway, where SCAMIN hides everything:
//! its name, its locks and its whole kilometres. No standard asks for this.

use senc_model::{Feature, attribute, class};

use crate::drawing::Align::{End, Middle, Start};
use crate::drawing::{Category, Display, Drawing, Instruction, Scales};
use crate::s52::case::{Case, Lettering};
use crate::s52::trace::holds;

const LANDMARK: Display =
    Display { scales: Scales::Every, ..Display::new(7, Category::Standard, 21060) };

const LOCK: Lettering = Lettering {
    align: [Start, Middle],
    wrap: true,
    weight: Lettering::BOLD,
    offset: [1, 0],
    group: 26,
    ..Lettering::PLAIN
};
const WATERWAY: Lettering =
    Lettering { align: [Middle, End], size: 11, offset: [0, -1], group: 26, ..Lettering::PLAIN };
const KILOMETRE: Lettering = Lettering { align: [Start, End], offset: [1, 0], ..Lettering::PLAIN };

/// The number and unit of a whole kilometre or mile on the axis. Zero is mostly a placeholder.
fn whole_distance(feature: &Feature) -> Option<(f64, &'static str)> {
    let attributes = &feature.attributes;
    if feature.class != class::INLAND_DISTANCE_MARK || !feature.is_mark_on_axis() {
        return None;
    }
    let distance = attributes
        .number(attribute::WATERWAY_DISTANCE)
        .filter(|it| it.fract() == 0.0 && *it != 0.0)?;
    let is_stated = attributes.choice(attribute::DISTANCE_UNIT).is_some();
    let unit = if is_stated { feature.distance_symbol()? } else { "km" };
    matches!(unit, "km" | "mi" | "NM").then_some((distance, unit))
}

/// Each gets a label. A symbol beside it marks the spot, and shows only if the label does.
pub(crate) fn draw(case: &mut Case) {
    let scales = match case.options.landmarks {
        Some(false) => return,
        Some(true) => Scales::Every,
        None => Scales::OfLandmark,
    };
    let class = case.feature.class;
    let distance = whole_distance(case.feature).filter(|_| scales == Scales::Every);
    let (label, lettering, symbol) = if holds!(case, "a lock", class.is_chamber()) {
        (Some(case.name().unwrap_or_else(|| "Lock".into())), LOCK, Some("LOCKPT01"))
    } else if holds!(case, "a waterway", class == class::WATERWAY_AXIS) {
        (case.name(), WATERWAY, None)
    } else if holds!(case, "a whole kilometre", distance.is_some()) {
        (distance.map(|(number, unit)| format!("{unit} {number}")), KILOMETRE, Some("DISMAR05"))
    } else {
        return;
    };
    let is_text = |it: &Drawing| matches!(it.instruction, Instruction::Text(_));
    // A library's own label is replaced only on request.
    let is_wanted = scales == Scales::Every || !case.drawings.iter().any(is_text);
    if let Some(label) = label.filter(|_| is_wanted) {
        case.drawings.retain(|drawing| !is_text(drawing));
        case.draw_with(Display { scales, ..LANDMARK }, |case| {
            symbol.into_iter().for_each(|symbol| case.symbol(symbol));
            case.text(label, lettering);
        });
    }
}
