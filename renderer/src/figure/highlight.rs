//! What marks a kilometre or a stretch in its own picture.

use senc_model::plane::{Point, distance};

use super::features::{Feature, Geometry, Style};
use crate::View;
use crate::view::parameters::Highlight;

/// The least pixels between two named kilometres, before the ratio.
const SPACING: f64 = 90.0;
const STEPS: [i32; 9] = [1, 2, 5, 10, 20, 50, 100, 200, 500];

/// A band through which the chart shows, a pin at each post, and a small one at round kilometres.
pub(super) fn features(highlight: &Highlight, view: &View) -> Vec<Feature> {
    let Highlight { line, posts, kilometres, is_marked: true, .. } = highlight else {
        return Vec::new();
    };
    let pixels = |a: Point, b: Point| distance(view.to_plane(a), view.to_plane(b)) / view.ratio;
    let mut gaps = Vec::from_iter(kilometres.array_windows().map(|[a, b]| pixels(a.0, b.0)));
    gaps.sort_by(f64::total_cmp);
    let usual = gaps.get(gaps.len() / 2).copied().unwrap_or(SPACING);
    let step = STEPS.into_iter().find(|it| f64::from(*it) * usual >= SPACING);
    let round = kilometres.iter().filter(|(at, km, _)| {
        step.is_some_and(|it| km % it == 0)
            && posts.iter().all(|it| pixels(it.0, *at) >= SPACING / 2.0)
    });
    let pin = |at: Point, title: &str, radius| Feature {
        geometry: Geometry::Point(at),
        style: style(title, radius),
    };
    let band = (!line.is_empty())
        .then(|| Feature { geometry: Geometry::Line(line.clone()), style: style("", 0.0) });
    let pins =
        round.map(|it| pin(it.0, &it.2, 3.5)).chain(posts.iter().map(|it| pin(it.0, &it.1, 7.0)));
    band.into_iter().chain(pins).collect()
}

fn style(title: &str, marker_radius: f64) -> Style {
    Style {
        title: title.into(),
        marker_colour: None,
        marker_radius,
        marker_text: String::new(),
        stroke: None,
        stroke_opacity: 0.35,
        stroke_width: 8.0,
        fill: None,
        fill_opacity: 0.0,
        heading: None,
        hull: Vec::new(),
    }
}
