//! Plotted shapes as the SVG of a library's folder.

use senc_model::plane::{Point, Rect};

use super::plotter::{Contour, Paint, Shape, UNIT};

/// A stroke that rises by no more than this is level.
const LEVEL: f64 = 10.0;

/// A symbol, or a pattern with its `attributes`.
pub(super) fn figure(title: &str, shapes: &[Shape], attributes: &str) -> String {
    document(
        title,
        bounds(shapes),
        attributes,
        shapes.iter().map(|it| element(it) + "\n").collect(),
    )
}

/// A line style. Level strokes on the line bend with it, and the rest turns in rigid groups.
pub(super) fn line_style(title: &str, shapes: Vec<Shape>, repeat: f64) -> String {
    let (whole, is_all_level) = (bounds(&shapes), shapes.iter().all(|it| level(it).is_some()));
    let (mut content, mut figures) = (String::new(), Vec::new());
    for shape in shapes {
        match level(&shape).filter(|it| is_all_level || it[0][1].abs() <= UNIT) {
            Some([[from, y], [to, _]]) => {
                let ([x1, x2], y) = ([from.min(to), from.max(to)].map(number), number(y));
                content += &format!(
                    "<line x1=\"{x1}\" y1=\"{y}\" x2=\"{x2}\" y2=\"{y}\" {}/>\n",
                    paint(&shape)
                );
            }
            None => figures.push(shape),
        }
    }
    let mut boxes = Vec::from_iter(figures.iter().map(Shape::bounds));
    boxes.sort_by(|a, b| a.min[0].total_cmp(&b.min[0]));
    boxes.dedup_by(|next, group| {
        let joins = next.min[0] <= group.max[0];
        *group = if joins { group.union(*next) } else { *group };
        joins
    });
    for group in boxes {
        let own = figures.iter().filter(|it| group.holds(it.bounds().centre())).map(element);
        content += &format!(
            "<g data-at=\"{}\">{}</g>\n",
            number(group.centre()[0]),
            String::from_iter(own)
        );
    }
    document(title, whole, &format!(" data-repeat=\"{repeat}\""), content)
}

fn level(shape: &Shape) -> Option<[Point; 2]> {
    let (Paint::Stroke(_), [Contour::Line(points)]) = (shape.paint, &shape.contours[..]) else {
        return None;
    };
    <[Point; 2]>::try_from(&points[..])
        .ok()
        .filter(|[a, b]| a[0] != b[0] && (a[1] - b[1]).abs() <= LEVEL)
}

fn bounds(shapes: &[Shape]) -> Rect {
    let all = shapes.iter().map(Shape::bounds).reduce(Rect::union).unwrap_or(Rect::at([0.0; 2]));
    Rect { min: all.min.map(f64::floor), max: all.max.map(|it| it.floor() + 1.0) }
}

fn document(title: &str, bounds: Rect, attributes: &str, content: String) -> String {
    let ([left, top], [width, height]) = (bounds.min, bounds.size());
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{}mm\" height=\"{}mm\" \
         viewBox=\"{left} {top} {width} {height}\" fill=\"none\" stroke-linecap=\"round\" \
         stroke-linejoin=\"round\"{attributes}>\n<title>{}</title>\n{content}</svg>\n",
        width / 100.0,
        height / 100.0,
        quick_xml::escape::escape(senc_model::text::fit_for_markup(title)),
    )
}

fn element(shape: &Shape) -> String {
    // Not every painter gives caps to a line without length.
    if let (Paint::Stroke(width), [Contour::Line(points)]) = (shape.paint, &shape.contours[..])
        && points.iter().all(|it| *it == points[0])
    {
        let contours = vec![Contour::Circle(points[0], width / 2.0)];
        return element(&Shape { colour: shape.colour, paint: Paint::Fill(0), contours });
    }
    let pair = |[x, y]: Point| format!("{} {}", number(x), number(y));
    let contours = shape.contours.iter().map(|contour| match *contour {
        Contour::Line(ref points) => {
            format!("M{}", Vec::from_iter(points.iter().copied().map(pair)).join(" "))
        }
        Contour::Circle([x, y], radius) => {
            let [left, right] = [x - radius, x + radius].map(|x| pair([x, y]));
            format!("M{left}A{radius} {radius} 0 0 0 {right}A{radius} {radius} 0 0 0 {left}Z")
        }
    });
    format!("<path d=\"{}\" {}/>", String::from_iter(contours), paint(shape))
}

fn paint(&Shape { colour, paint, .. }: &Shape) -> String {
    match paint {
        Paint::Stroke(width) => format!("stroke=\"var(--{colour})\" stroke-width=\"{width}\""),
        Paint::Fill(0) => format!("fill=\"var(--{colour})\" fill-rule=\"evenodd\""),
        Paint::Fill(quarters) => format!(
            "fill=\"var(--{colour})\" fill-rule=\"evenodd\" fill-opacity=\"{}\"",
            1.0 - f64::from(quarters) / 4.0
        ),
    }
}

fn number(value: f64) -> f64 {
    (value * 10.0).round() / 10.0 + 0.0
}
