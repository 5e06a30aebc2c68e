//! LIGHTS06: flares, all-round circles, direction lines and sectors.

use senc_model::attribute::{
    COLOUR, LIGHT_CATEGORY, LIGHT_RHYTHM, LIGHT_VISIBILITY, ORIENTATION, SECTOR_END, SECTOR_START,
};
use senc_model::{Feature, class};

use super::light_description;
use crate::drawing::Align::{End, Middle, Start};
use crate::drawing::Dashing::{Dashed, Solid};
use crate::drawing::{Instruction, Length};
use crate::s52::case::{Case, Lettering};
use crate::s52::trace::holds;

const MORSE: u32 = 12;

pub(super) fn draw(case: &mut Case) {
    if holds!(case, "a floodlight or spotlight", case.has(LIGHT_CATEGORY, &[8, 11])) {
        return case.symbol("LIGHTS82");
    }
    if holds!(case, "a strip light", case.has(LIGHT_CATEGORY, &[9])) {
        return case.symbol("LIGHTS81");
    }
    let range = case.feature.light_range();
    let directional = holds!(case, "a directional light", case.has(LIGHT_CATEGORY, &[1, 16]));
    if directional && let Some(bearing) = case.number(ORIENTATION) {
        leg(case, bearing, Length::NauticalMiles(range as f32));
    }
    let sector = sector(case.feature);
    if !holds!(case, "it has a sector", sector.is_some()) {
        draw_all_round(case, directional, range);
    } else if let Some(sector) = sector {
        draw_sector(case, sector, range);
    }
}

/// The token of the arc, and the flare.
fn colour(case: &Case) -> (&'static str, &'static str) {
    let mut colours: Vec<u32> = case.choices(COLOUR).collect();
    colours.sort_unstable();
    colours.dedup();
    if holds!(case, "it is red", matches!(colours[..], [3] | [1, 3])) {
        ("LITRD", "LIGHTS11")
    } else if holds!(case, "it is green", matches!(colours[..], [4] | [1, 4])) {
        ("LITGN", "LIGHTS12")
    } else if holds!(case, "it is white or yellow", matches!(colours[..], [1 | 6 | 11] | [5, 6])) {
        ("LITYW", "LIGHTS13")
    } else {
        ("CHMGD", "LITDEF11")
    }
}

fn draw_all_round(case: &mut Case, directional: bool, range: f64) {
    let (token, flare) = colour(case);
    let mut beside = Lettering {
        align: [Start, Middle],
        wrap: true,
        offset: [2, 0],
        group: 23,
        ..Lettering::PLAIN
    };
    // A leading or directional light is not seen all round, however far it carries.
    let major = range >= 10.0
        && !directional
        && !case.has(LIGHT_CATEGORY, &[4, 5, 6])
        && !case.has(LIGHT_RHYTHM, &[MORSE]);
    if holds!(case, "a major light", major) {
        coloured_arc(case, token, 26.0, [0.0, 360.0]);
    } else if directional {
        let bearing = case.number(ORIENTATION);
        if holds!(case, "its direction is given", bearing.is_some())
            && let Some(bearing) = bearing
        {
            case.turned_symbol(flare, Some(from_light(bearing)));
            case.text(
                format!("{bearing:03.0} deg"),
                Lettering {
                    align: [Start, Start],
                    wrap: true,
                    offset: [3, 1],
                    group: 23,
                    ..Lettering::PLAIN
                },
            );
        } else if holds!(case, "incomplete marks are inferred", case.options.infer_marks) {
            case.turned_symbol(flare, Some(135.0));
        } else {
            case.symbol("QUESMRK1");
        }
    } else {
        let shared = other_lights(case).any(|light| sector(light).is_none());
        let aside = shared && case.has(COLOUR, &[1, 6, 11]);
        if holds!(case, "a white flare makes way for another", aside) {
            beside = Lettering {
                align: [Start, End],
                wrap: true,
                offset: [2, -1],
                group: 23,
                ..Lettering::PLAIN
            };
        }
        case.turned_symbol(flare, Some(if aside { 45.0 } else { 135.0 }));
    }
    let description = light_description::describe(case);
    if !description.is_empty() {
        case.text(description, beside);
    }
}

fn draw_sector(case: &mut Case, own: Sector, range: f64) {
    let length = match holds!(case, "legs run their full length", case.options.full_sectors) {
        true => Length::NauticalMiles(range as f32),
        false => Length::Millimetres(25.0),
    };
    leg(case, own.start, length);
    leg(case, own.start + own.width, length);
    let covered =
        other_lights(case).filter_map(sector).any(|it| it.width > own.width && it.overlaps(own));
    let radius = if holds!(case, "a wider sector overlaps it", covered) { 25.0 } else { 20.0 };
    let start = from_light(own.start);
    let span = [start as f32, (start + own.width) as f32];
    if holds!(case, "it is faint or obscured", case.has(LIGHT_VISIBILITY, &[3, 7, 8])) {
        case.draw(Instruction::Arc(case.simple_pen(Dashed, 1, "CHBLK"), radius, span));
    } else {
        coloured_arc(case, colour(case).0, radius, span);
    }
}

/// Charted bearings are towards the light, as seen from the water.
fn from_light(bearing: f64) -> f64 {
    (bearing + 180.0).rem_euclid(360.0)
}

fn leg(case: &mut Case, bearing: f64, length: Length) {
    let pen = case.simple_pen(Dashed, 1, "CHBLK");
    case.draw(Instruction::Leg(pen, from_light(bearing) as f32, length));
}

fn coloured_arc(case: &mut Case, token: &str, radius: f32, span: [f32; 2]) {
    case.draw(Instruction::Arc(case.simple_pen(Solid, 4, "OUTLW"), radius, span));
    case.draw(Instruction::Arc(case.simple_pen(Solid, 2, token), radius, span));
}

fn other_lights<'a>(case: &Case<'a>) -> impl Iterator<Item = &'a Feature> + 'a {
    case.colocated().filter(|other| other.class == class::LIGHT)
}

/// Degrees, clockwise.
#[derive(Clone, Copy)]
struct Sector {
    start: f64,
    width: f64,
}

fn sector(light: &Feature) -> Option<Sector> {
    let start = light.attributes.number(SECTOR_START)?;
    let width = (light.attributes.number(SECTOR_END)? - start).rem_euclid(360.0);
    (width > 0.0).then_some(Sector { start, width })
}

impl Sector {
    /// Sectors that only share a limit do not overlap.
    fn overlaps(self, other: Self) -> bool {
        let starts_within =
            |a: Self, b: Self| (a.start - b.start).rem_euclid(360.0) < b.width - 1e-6;
        starts_within(self, other) || starts_within(other, self)
    }
}
