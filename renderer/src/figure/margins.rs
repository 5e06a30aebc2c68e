//! What stands in the corners of an image: the note, the north arrow, the scale bar and the
//! attribution.

use std::collections::BTreeSet;

use senc_model::plane::{self, Point, Rect};
use senc_model::units::METRES_PER_NAUTICAL_MILE;
use senc_preslib::internal::Category;

use super::brush::{Brush, with_opacity};
use crate::locale::say;
use crate::quilt::Quilt;
use crate::quilt::overscale::NOTABLE_OVERSCALE;
use crate::view::paper;
use crate::{Error, Invalid, Parameters, View, settings};

/// In pixels before the ratio.
const TEXT_SIZE: f64 = 11.0;
const GAP: f64 = 4.0;
const LONGEST_BAR: f64 = 140.0;
const ARROW_RADIUS: f64 = 22.0;
const LONGEST_ATTRIBUTION: usize = 300;
/// More cells than this are credited by their producers' codes.
const MOST_CELLS_NAMED: usize = 3;

pub(super) struct Margins {
    scale_bar: Option<Units>,
    north_arrow: bool,
    attribution: Option<Attribution>,
    /// `None` leaves just the warning of a chart that is much enlarged.
    note: Option<bool>,
}

#[derive(Clone, Copy)]
enum Units {
    Metric,
    Nautical,
}

enum Attribution {
    Cells,
    Own(String),
}

/// The texts, which depend on the cells in view.
pub(super) struct Notes {
    display: Option<String>,
    attribution: Option<String>,
}

impl Margins {
    pub(super) fn new(parameters: &Parameters) -> Result<Self, Invalid> {
        let given = |name| parameters.get(name).filter(|it| settings::switch(it) != Some(false));
        let is_on = |value| settings::switch(value) == Some(true);
        let switch = |name| match given(name) {
            Some(other) if !is_on(other) => Err(Invalid::new(name, other, "on or off")),
            value => Ok(value.is_some()),
        };
        let scale_bar = given("scale_bar").map(|value| match &*value.to_ascii_lowercase() {
            _ if is_on(value) => Ok(Units::Metric),
            "metric" => Ok(Units::Metric),
            "nautical" => Ok(Units::Nautical),
            _ => Err(Invalid::new("scale_bar", value, "on, off, metric or nautical")),
        });
        let attribution = given("attribution").map(|value| match value {
            _ if is_on(value) => Ok(Attribution::Cells),
            _ if value.chars().count() <= LONGEST_ATTRIBUTION => Ok(Attribution::Own(value.into())),
            _ => {
                let accepts =
                    format!("on, off, or a text of up to {LONGEST_ATTRIBUTION} characters");
                Err(Invalid::new("attribution", value, accepts))
            }
        });
        Ok(Self {
            scale_bar: scale_bar.transpose()?,
            north_arrow: switch("north_arrow")?,
            attribution: attribution.transpose()?,
            note: parameters.get("note").map(|_| switch("note")).transpose()?,
        })
    }

    pub(super) fn is_empty(&self, notes: &Notes) -> bool {
        self.scale_bar.is_none()
            && !self.north_arrow
            && notes.attribution.is_none()
            && notes.display.is_none()
    }

    pub(super) fn notes(&self, quilt: &Quilt) -> Result<Notes, Error> {
        let attribution = self.attribution.as_ref().map(|attribution| match attribution {
            Attribution::Cells => credit(quilt),
            Attribution::Own(text) => Ok(text.clone()),
        });
        let display = match self.note {
            Some(true) => Some(display_note(quilt)?),
            Some(false) => None,
            None => Some(quilt.overscale()?)
                .filter(|it| *it >= NOTABLE_OVERSCALE)
                .map(|it| overscale_note(quilt, it)),
        };
        Ok(Notes { display, attribution: attribution.transpose()? })
    }

    /// The corner that the note takes, in device pixels from the top left.
    pub(super) fn room_for_note(notes: &Notes, quilt: &Quilt) -> Option<Rect> {
        let (fonts, view) = (&quilt.inputs.resources.fonts, quilt.view);
        let block = fonts.caption(
            notes.display.as_ref()?,
            false,
            TEXT_SIZE * view.ratio,
            view.size[0].into(),
        );
        Some(Rect {
            min: [0.0; 2],
            max: plane::add(block.size, [2.0 * GAP * view.ratio, GAP * view.ratio]),
        })
    }

    pub(super) fn draw(&self, brush: &mut Brush, view: &View, notes: &Notes) {
        let ([width, height], gap) = (brush.rect().max, GAP * brush.ratio);
        let arrow = if self.north_arrow { 2.0 * (ARROW_RADIUS * brush.ratio + gap) } else { 0.0 };
        if self.north_arrow {
            north_arrow(
                brush,
                [width - arrow / 2.0, arrow / 2.0],
                -view.on_screen(view.rect().centre(), 0.0),
            );
        }
        if let Some(text) = &notes.display {
            plaque(brush, text, width - arrow, |_| [0.0; 2]);
        }
        let in_the_corner = |size| plane::sub([width, height], size);
        let credit =
            notes.attribution.as_ref().map(|text| plaque(brush, text, width, in_the_corner));
        if let Some(units) = self.scale_bar {
            let longest = (LONGEST_BAR * brush.ratio).min(width / 2.0);
            let in_the_way = credit.filter(|credit| credit.min[0] < longest + 4.0 * gap);
            let foot = [2.0 * gap, in_the_way.map_or(height, |credit| credit.min[1]) - 2.0 * gap];
            let pixels_per_metre = view.pixels_per_metre();
            scale_bar(
                brush,
                foot,
                round_distance(longest / pixels_per_metre, units),
                pixels_per_metre,
            );
        }
    }
}

/// The category, the scale, and the most by which a chart in view is enlarged.
fn display_note(quilt: &Quilt) -> Result<String, Error> {
    let locale = quilt.inputs.locale(quilt.settings);
    let category = match quilt.settings.category {
        Category::Base => say!(locale, "Display base"),
        Category::Standard => say!(locale, "Standard display"),
        _ => say!(locale, "Full display"),
    };
    let scale = quilt.view.ratio / quilt.view.pixels_per_metre() / (paper::MILLIMETRES / 1000.0);
    let step = 10f64.powi(libm::log10(scale) as i32 - 2).max(1.0);
    let note = format!("{category} · 1:{:.0}", (scale / step).round() * step);
    let factor = quilt.overscale()?;
    Ok(if factor < 1.05 { note } else { format!("{note} · {}", overscale_note(quilt, factor)) })
}

fn overscale_note(quilt: &Quilt, factor: f64) -> String {
    say!(
        quilt.inputs.locale(quilt.settings),
        "Overscale ×{factor}",
        factor = format!("{factor:.1}")
    )
}

fn credit(quilt: &Quilt) -> Result<String, Error> {
    let cells = Vec::from_iter(quilt.in_view()?.into_iter().map(|sheet| &sheet.entry.header));
    let names: BTreeSet<&str> = cells.iter().map(|cell| cell.name.as_str()).collect();
    let list = |items: BTreeSet<&str>| Vec::from_iter(items).join(", ");
    let locale = quilt.inputs.locale(quilt.settings);
    let charts = match names.len() {
        0 => say!(locale, "No chart"),
        1..=MOST_CELLS_NAMED => list(names),
        count => {
            let producers = list(names.iter().filter_map(|it| it.get(..2)).collect());
            say!(locale, "{count} cells by {producers}", count, producers)
        }
    };
    let issued = cells.iter().filter_map(|cell| cell.issued).max();
    let issued = issued.map(|date| say!(locale, "Latest issue {date}", date));
    Ok(Vec::from_iter(
        [charts].into_iter().chain(issued).chain([say!(locale, "Not for navigation")]),
    )
    .join(" · "))
}

/// Text on a plate. `corner` gives the top left for a plate of some size.
fn plaque(brush: &mut Brush, text: &str, widest: f64, corner: impl Fn(Point) -> Point) -> Rect {
    let gap = GAP * brush.ratio;
    let block = brush.measure(text, false, TEXT_SIZE, widest - 2.0 * gap);
    let size = plane::add(block.size, [2.0 * gap, gap]).map(f64::ceil);
    let rect = Rect { min: [0.0; 2], max: size }.moved(corner(size));
    brush.fill(&[rect.corners()], with_opacity(brush.paper(), 0.85));
    brush.write(&block, plane::add(rect.min, [gap, gap / 2.0]), brush.ink(), None);
    rect
}

fn north_arrow(brush: &mut Brush, centre: Point, bearing: f64) {
    let ratio = brush.ratio;
    let place = |point| plane::add(centre, plane::times(plane::turned(point, -bearing), ratio));
    let [tip, right, notch, left] =
        [[0.0, -6.0], [7.0, 18.0], [0.0, 12.0], [-7.0, 18.0]].map(place);
    brush.badge(&[tip, right, notch, left], brush.paper());
    brush.fill(&[[tip, notch, left]], brush.ink());
    let letter = brush.measure("N", true, 13.0, f64::MAX);
    let top_left = plane::sub(place([0.0, -15.0]), plane::times(letter.size, 0.5));
    brush.write(&letter, top_left, brush.ink(), Some(brush.paper()));
}

/// The longest distance of 1, 2 or 5 times a power of ten within `most` metres, and its name.
fn round_distance(most: f64, units: Units) -> (f64, String) {
    let (unit, name) = match units {
        Units::Nautical if most >= METRES_PER_NAUTICAL_MILE / 10.0 => {
            (METRES_PER_NAUTICAL_MILE, "NM")
        }
        Units::Metric if most >= 1000.0 => (1000.0, "km"),
        _ => (1.0, "m"),
    };
    let exponent = libm::log10(most / unit).floor() as i32;
    let power = 10f64.powi(exponent);
    let count =
        [5.0, 2.0].map(|it| it * power).into_iter().find(|it| it * unit <= most).unwrap_or(power);
    (count * unit, format!("{count:.*} {name}", (-exponent).max(0) as usize))
}

fn scale_bar(brush: &mut Brush, foot: Point, (metres, name): (f64, String), pixels_per_metre: f64) {
    let ([left, bottom], length) = (foot.map(f64::round), metres * pixels_per_metre);
    let top = bottom - (5.0 * brush.ratio).round();
    let part = |from: f64, to: f64| Rect {
        min: [left + from * length, top],
        max: [left + to * length, bottom],
    };
    brush.fill(&[part(0.0, 1.0).grown(brush.ratio).corners()], brush.paper());
    brush.fill(&[part(0.0, 1.0).corners()], brush.ink());
    let light = [part(0.25, 0.5), part(0.75, 1.0)].map(|it| it.grown(-brush.ratio).corners());
    brush.fill(&light, brush.paper());
    let label = brush.measure(&name, false, TEXT_SIZE, f64::MAX);
    let top_left = [left, top - label.size[1] - 2.0 * brush.ratio];
    brush.write(&label, top_left, brush.ink(), Some(brush.paper()));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_scale_bar_has_a_round_length() {
        assert_eq!(round_distance(740.0, Units::Metric), (500.0, "500 m".into()));
        assert_eq!(round_distance(2400.0, Units::Metric), (2000.0, "2 km".into()));
        assert_eq!(round_distance(1000.0, Units::Nautical), (926.0, "0.5 NM".into()));
        assert_eq!(round_distance(150.0, Units::Nautical), (100.0, "100 m".into()));
    }
}
