//! Drawing the user's areas, routes, markers and ships over the chart.

use senc_model::mercator::WORLD;
use senc_model::plane::{self, Point, Rect, between, distance};
use tiny_skia::Color;

use super::brush::{Brush, with_opacity};
use super::features::{Feature, Geometry, Style};
use super::titles::{Form, Subject};
use crate::{Invalid, View};

/// S-52 keeps these colours for what the mariner adds to a chart.
const NOTES: &str = "NINFO";
const ROUTES: &str = "PLRTE";
/// Shapes are cut off this many pixels outside the image, where the cut cannot show.
const MARGIN: f64 = 72.0;
/// A hull shorter than this many pixels is drawn as a symbol.
const SHORTEST_HULL: f64 = 20.0;
const SHIP_SYMBOL: [Point; 4] = [[0.0, -12.0], [6.5, 8.0], [0.0, 4.5], [-6.5, 8.0]];
/// The most pixels that an overlay may paint, counting each as often as it is painted. Within the
/// limits on its size, it could otherwise keep a thread for minutes.
const MOST_INK: f64 = 2e8;

/// The features that are in sight, in painting order.
pub(super) struct Overlay(Vec<(Shape, Style)>);

/// In device pixels from the top left.
enum Shape {
    Area(Vec<Vec<Point>>),
    Route(Vec<Vec<Point>>),
    Ship { outline: Vec<Point>, at: Point },
    Marker(Point),
}

impl Overlay {
    pub(super) fn new(features: Vec<Feature>, view: &View) -> Result<Self, Invalid> {
        let sight =
            Rect { min: [0.0; 2], max: view.size.map(f64::from) }.grown(MARGIN * view.ratio);
        let in_sight = |feature: Feature| Some((Shape::new(&feature, view, sight)?, feature.style));
        let mut shapes: Vec<_> = features.into_iter().filter_map(in_sight).collect();
        shapes.sort_by_key(|(shape, _)| match shape {
            Shape::Area(_) => 0,
            Shape::Route(_) => 1,
            Shape::Ship { .. } => 2,
            Shape::Marker(_) => 3,
        });
        let ink: f64 = shapes.iter().map(|(shape, style)| shape.ink(style, view.ratio)).sum();
        if ink > MOST_INK {
            let accepts = format!("shapes that together paint at most {MOST_INK} pixels");
            return Err(Invalid::new("the GeoJSON", ink.round(), accepts));
        }
        Ok(Self(shapes))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn draw(&self, brush: &mut Brush) {
        self.0.iter().for_each(|(shape, style)| shape.draw(style, brush));
    }

    /// Each shape as titles see it.
    pub(super) fn subjects(&self, ratio: f64) -> Vec<Subject<'_>> {
        let subjects = self.0.iter().map(|(shape, style)| {
            let form = match shape {
                Shape::Area(rings) => Form::Area(rings),
                Shape::Route(lines) => Form::Route(lines, style.stroke_width * ratio / 2.0),
                Shape::Ship { outline, .. } => Form::Body(Rect::around(outline.iter().copied())),
                Shape::Marker(at) => {
                    let (head, radius) = head(*at, style, ratio);
                    Form::Pin(Rect::at(head).grown(radius), *at)
                }
            };
            Subject { title: &style.title, form }
        });
        subjects.collect()
    }
}

impl Shape {
    fn new(feature: &Feature, view: &View, sight: Rect) -> Option<Self> {
        // Of the world's repeats, the one nearest the view.
        let middle = Rect::around(feature.extent()).centre()[0];
        let shift = ((view.to_world(view.rect().centre())[0] - middle) / WORLD).round() * WORLD;
        let pixel = |[x, y]: Point| plane::sub(view.to_plane([x + shift, y]), view.rect().min);
        let pixels = |line: &[Point]| line.iter().copied().map(pixel).collect::<Vec<_>>();
        let if_any =
            |parts: Vec<Vec<Point>>| parts.iter().any(|it| !it.is_empty()).then_some(parts);
        match (&feature.geometry, feature.style.heading) {
            (Geometry::Polygon(rings), _) => {
                if_any(rings.iter().map(|ring| sight.cut_ring(pixels(ring))).collect())
                    .map(Self::Area)
            }
            (Geometry::Line(line), _) => if_any(cut_line(&pixels(line), sight)).map(Self::Route),
            (Geometry::Point(at), None) => {
                sight.holds(pixel(*at)).then(|| Self::Marker(pixel(*at)))
            }
            (Geometry::Point(at), Some(heading)) => {
                let (at, mut outline) = (pixel(*at), pixels(&feature.hull()));
                if outline
                    .iter()
                    .all(|point| distance(*point, outline[0]) < SHORTEST_HULL * view.ratio)
                {
                    let turn = view.on_screen(plane::add(at, view.rect().min), heading);
                    let turned = SHIP_SYMBOL.map(|point| plane::turned(point, turn));
                    outline =
                        turned.map(|point| plane::add(at, plane::times(point, view.ratio))).into();
                }
                let outline = sight.cut_ring(outline);
                (!outline.is_empty()).then_some(Self::Ship { outline, at })
            }
        }
    }

    /// Roughly how many pixels it paints.
    fn ink(&self, style: &Style, ratio: f64) -> f64 {
        // An edge costs about as much as a stroke this wide.
        const EDGE: f64 = 32.0;
        let (lines, filled) = match self {
            Self::Area(rings) => (&rings[..], true),
            Self::Route(lines) => (&lines[..], false),
            Self::Ship { outline, .. } => (std::slice::from_ref(outline), true),
            Self::Marker(_) => return 0.0,
        };
        let length: f64 =
            lines.iter().flat_map(|it| it.windows(2)).map(|it| distance(it[0], it[1])).sum();
        let [width, height] = Rect::around(lines.concat()).size();
        length * (style.stroke_width * ratio + EDGE) + if filled { width * height } else { 0.0 }
    }

    fn draw(&self, style: &Style, brush: &mut Brush) {
        let stroke = |brush: &mut Brush, lines: &[Vec<Point>], closed, token| {
            let (width, opacity) = (style.stroke_width, style.stroke_opacity);
            // A casing sets it apart from the chart's lines, but would muddy a see-through one.
            if width > 0.0 && opacity == 1.0 {
                brush.stroke(lines, closed, width + 2.5, brush.paper());
            }
            brush.stroke(
                lines,
                closed,
                width,
                with_opacity(brush.colour(style.stroke, token), opacity),
            );
        };
        match self {
            Self::Area(rings) => {
                brush
                    .fill(rings, with_opacity(brush.colour(style.fill, NOTES), style.fill_opacity));
                stroke(brush, rings, true, NOTES);
            }
            Self::Route(lines) => stroke(brush, lines, false, ROUTES),
            Self::Ship { outline, at } => {
                brush.badge(outline, brush.colour(style.marker_colour.or(style.fill), NOTES));
                if brush.rect().holds(*at) {
                    brush.fill(&[circle(*at, 1.5 * brush.ratio, 0..360)], brush.ink());
                }
            }
            Self::Marker(at) => marker(brush, *at, style),
        }
    }
}

/// A pin with its tip on the place.
fn marker(brush: &mut Brush, at: Point, style: &Style) {
    let ((head, radius), colour) =
        (head(at, style, brush.ratio), brush.colour(style.marker_colour, NOTES));
    brush.badge(&[circle(head, radius, -120..121), vec![at]].concat(), colour);
    let bright = 0.3 * colour.red() + 0.6 * colour.green() + 0.1 * colour.blue() > 0.5;
    // In a dark colour table, white would dazzle.
    let light =
        if brush.ink().green() > brush.paper().green() { brush.ink() } else { Color::WHITE };
    let contrast = if bright { Color::BLACK } else { light };
    if style.marker_text.is_empty() {
        brush.fill(&[circle(head, radius / 3.0, 0..360)], contrast);
    } else {
        let text = brush.measure(
            &style.marker_text.to_uppercase(),
            true,
            1.25 * style.marker_radius,
            f64::MAX,
        );
        brush.write(&text, plane::sub(head, plane::times(text.size, 0.5)), contrast, None);
    }
}

/// The centre and the radius of a marker's head.
fn head(at: Point, style: &Style, ratio: f64) -> (Point, f64) {
    let radius = style.marker_radius * ratio;
    (plane::sub(at, [0.0, 2.0 * radius]), radius)
}

fn circle(centre: Point, radius: f64, degrees: std::ops::Range<i32>) -> Vec<Point> {
    let point =
        |degrees: i32| plane::add(centre, plane::times(plane::heading(degrees.into()), radius));
    degrees.step_by(10).map(point).collect()
}

/// The stretches of a line within a rectangle. tiny-skia's own clipping works in single precision,
/// which would move a line whose ends are far away.
pub(super) fn cut_line(line: &[Point], rect: Rect) -> Vec<Vec<Point>> {
    let mut parts: Vec<Vec<Point>> = Vec::new();
    for pair in line.windows(2) {
        let Some(fractions) = rect.clip(pair[0], pair[1]) else { continue };
        let [from, to] = fractions.map(|fraction| between(pair[0], pair[1], fraction));
        match parts.last_mut() {
            Some(part) if fractions[0] == 0.0 => part.push(to),
            _ => parts.push(vec![from, to]),
        }
    }
    parts
}
