//! The library's artwork as drawings that a PDF holds once, in hundredths of a millimetre from the pivot.

use krilla::geom::{PathBuilder, Transform};
use krilla::graphic::Graphic;
use krilla::paint::{Fill, FillRule, LineCap, LineJoin, Stroke, StrokeDash};
use krilla::surface::Surface;
use resvg::usvg::{self, Node};
use senc_preslib::internal::Artwork;
use tiny_skia::PathSegment;

use super::page::Ink;

pub(super) fn graphic(surface: &mut Surface, tree: &usvg::Tree, artwork: &Artwork) -> Graphic {
    let [left, top, right, bottom] = artwork.extent;
    let (across, down) =
        ((right - left) / tree.size().width(), (bottom - top) / tree.size().height());
    let mut builder = surface.stream_builder();
    let mut own = builder.surface();
    own.push_transform(&Transform::from_row(across, 0.0, 0.0, down, left, top));
    group(&mut own, tree.root(), 1.0);
    own.pop();
    own.finish();
    Graphic::new(builder.finish(), false)
}

fn group(surface: &mut Surface, group: &usvg::Group, opacity: f32) {
    for node in group.children() {
        match node {
            Node::Group(inner) => self::group(surface, inner, opacity * inner.opacity().get()),
            Node::Path(path) if path.is_visible() => self::path(surface, path, opacity),
            _ => {}
        }
    }
}

fn path(surface: &mut Surface, path: &usvg::Path, opacity: f32) {
    let mut builder = PathBuilder::new();
    for segment in path.data().segments() {
        match segment {
            PathSegment::MoveTo(to) => builder.move_to(to.x, to.y),
            PathSegment::LineTo(to) => builder.line_to(to.x, to.y),
            PathSegment::QuadTo(by, to) => builder.quad_to(by.x, by.y, to.x, to.y),
            PathSegment::CubicTo(a, b, to) => builder.cubic_to(a.x, a.y, b.x, b.y, to.x, to.y),
            PathSegment::Close => builder.close(),
        }
    }
    surface.set_fill(path.fill().map(|it| Fill {
        rule: if it.rule() == usvg::FillRule::EvenOdd {
            FillRule::EvenOdd
        } else {
            FillRule::NonZero
        },
        ..ink(it.paint(), opacity * it.opacity().get()).fill()
    }));
    surface.set_stroke(path.stroke().map(|it| {
        Stroke {
            line_cap: match it.linecap() {
                usvg::LineCap::Butt => LineCap::Butt,
                usvg::LineCap::Round => LineCap::Round,
                usvg::LineCap::Square => LineCap::Square,
            },
            line_join: if it.linejoin() == usvg::LineJoin::Round {
                LineJoin::Round
            } else {
                LineJoin::Miter
            },
            dash: it
                .dasharray()
                .map(|array| StrokeDash { array: array.to_vec(), offset: it.dashoffset() }),
            ..ink(it.paint(), opacity * it.opacity().get()).stroke(it.width().get().into())
        }
    }));
    let own = path.abs_transform();
    surface.push_transform(&Transform::from_row(own.sx, own.ky, own.kx, own.sy, own.tx, own.ty));
    builder.finish().iter().for_each(|it| surface.draw_path(it));
    surface.pop();
}

/// Charts have flat colours. A gradient of a user's takes its first.
fn ink(paint: &usvg::Paint, opacity: f32) -> Ink {
    let colour = match paint {
        usvg::Paint::Color(colour) => Some(*colour),
        usvg::Paint::LinearGradient(it) => it.stops().first().map(usvg::Stop::color),
        usvg::Paint::RadialGradient(it) => it.stops().first().map(usvg::Stop::color),
        usvg::Paint::Pattern(_) => None,
    };
    Ink(colour.map_or([0; 3], |it| [it.red, it.green, it.blue]), opacity)
}
