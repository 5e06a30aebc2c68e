//! Small pictures that an answer carries in itself, as `data:` URLs of SVG.

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use senc_model::plane::Rect;
use senc_model::text::fit_for_markup;
use senc_preslib::internal::{Colouring, Inscription, Notice, Rules};

use crate::settings::MILLIMETRES_PER_POINT;

const UNSAFE_IN_URL: &AsciiSet =
    &CONTROLS.add(b' ').add(b'"').add(b'#').add(b'%').add(b'<').add(b'>').add(b'?');

/// A notice mark as it stands on the bank: its board and panels, with their lettering.
pub(crate) fn board(library: &Rules, colouring: Colouring, notice: &Notice) -> String {
    let (mut all, mut shapes) = (Rect::EMPTY, String::new());
    for artwork in notice.pieces().map(|it| &library.symbols()[it]) {
        let [left, top, right, bottom] = artwork.extent.map(f64::from);
        all = all.union(Rect { min: [left, top], max: [right, bottom] });
        let (width, height, href) =
            (right - left, bottom - top, url(&library.svg(artwork, colouring)));
        let href = escaped(&href);
        shapes += &format!(
            "<image x='{left}' y='{top}' width='{width}' height='{height}' href='{href}'/>"
        );
    }
    for Inscription { words, points, colour, down, .. } in notice.number.iter().chain(&notice.plate)
    {
        let (size, y) = (f64::from(*points) * MILLIMETRES_PER_POINT * 100.0, down * 100.0);
        shapes += &format!(
            "<text y='{y:.0}' font-size='{size:.0}' fill='{}' font-family='sans-serif' font-weight='bold' \
             text-anchor='middle' dominant-baseline='central'>{}</text>",
            paint(library, colouring, colour),
            escaped(words),
        );
    }
    document(all, &shapes)
}

/// A patch of a colour at some opacity over another, with a rim of a colour and a width in pixels.
pub(crate) fn swatch(
    (library, colouring): (&Rules, Colouring),
    ground: &str,
    (fill, opacity): (&str, f64),
    (rim, width): (&str, u8),
) -> String {
    let [ground, fill, rim] = [ground, fill, rim].map(|it| paint(library, colouring, it));
    let shapes = format!(
        "<rect width='48' height='36' fill='{ground}'/><rect x='6' y='9' width='36' height='18' \
         fill='{fill}' fill-opacity='{opacity}' stroke='{rim}' stroke-width='{width}'/>"
    );
    document(Rect { min: [0.0; 2], max: [48.0, 36.0] }, &shapes)
}

pub(crate) fn paint(library: &Rules, colouring: Colouring, token: &str) -> String {
    library.colour(token).map_or_else(|| "none".into(), |it| library.rgb(it, colouring).to_string())
}

fn document(rect: Rect, shapes: &str) -> String {
    let ([left, top], [width, height]) = (rect.min, rect.size());
    url(&format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='{left} {top} {width} {height}'>{shapes}</svg>"
    ))
}

fn url(svg: &str) -> String {
    format!("data:image/svg+xml,{}", utf8_percent_encode(svg, UNSAFE_IN_URL))
}

fn escaped(text: &str) -> String {
    quick_xml::escape::escape(fit_for_markup(text)).into_owned()
}
