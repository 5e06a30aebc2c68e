//! Lines in a vector tile. Dashes and marks are laid out as the painter lays them out, so they
//! keep step across tiles, and all lines of a priority can share one layer of a style.

use std::collections::BTreeMap;
use std::ops::Range;

use senc_preslib::{LineId, Pen, SimplePen};

use super::points::Stance;
use super::{Kind, Writer, Written};
use crate::plane::{self, Point};
use crate::raster::{Art, dashes};
use crate::scene::Item;

impl Writer<'_> {
    pub(super) fn stroke(&mut self, item: &Item, pen: Pen, lines: &Range<usize>) -> Written {
        match pen {
            Pen::Simple(pen) => self.simple_line(item, pen, lines),
            Pen::Complex(style) => self.styled_line(item, style, lines),
        }
    }

    fn simple_line(&mut self, item: &Item, pen: SimplePen, lines: &Range<usize>) -> Written {
        let (paths, width) = (&self.scene.paths, f64::from(pen.width));
        let mut cut = self.cutter.lines(item.clip);
        match pen.dashing.on_off() {
            None => cut.add_paths(paths, lines),
            Some(millimetres) => {
                let [on, off] =
                    millimetres.map(|it| f64::from(it) * self.quilt.view.pixels_per_millimetre());
                // Round caps add half the width at each end.
                let cap = width.min(on) / 2.0;
                for (run, points) in paths.runs(paths.get(lines)) {
                    dashes::walk(run, points, self.scene.rect, on + off, |stretch| {
                        stretch.part(cap, on - cap).into_iter().for_each(|ends| cut.add(ends));
                    });
                }
            }
        }
        let geometry = cut.finish()?;
        self.add(Kind::Lines, item, geometry, Some(pen.colour), |feature| {
            feature.add_tag_double("width", width);
            feature.add_tag_string("style", pen.dashing.name());
        });
        Ok(())
    }

    fn styled_line(&mut self, item: &Item, id: LineId, lines: &Range<usize>) -> Written {
        let (quilt, paths) = (self.quilt, &self.scene.paths);
        let (style, sight) = (&quilt.library().lines()[id], self.scene.padded(quilt));
        let unit = quilt.view.pixels_per_millimetre() * quilt.settings.symbol_scale.get() / 100.0;
        let pixels = |length: f32| f64::from(length) * unit;
        let walk = |visit: &mut dyn FnMut(&dashes::Stretch)| {
            for (run, points) in paths.runs(paths.get(lines)) {
                dashes::walk(run, points, sight, pixels(style.repeat), &mut *visit);
            }
        };
        for dashes in style.dashes.chunk_by(|a, b| (a.colour, a.width) == (b.colour, b.width)) {
            let mut cut = self.cutter.lines(item.clip);
            walk(&mut |stretch| {
                for dash in dashes {
                    if let Some(ends) = stretch.part(pixels(dash.span[0]), pixels(dash.span[1])) {
                        let aside = stretch.to_the_right(pixels(dash.offset));
                        cut.add(ends.map(|end| plane::add(end, aside)));
                    }
                }
            });
            let geometry = cut.finish()?;
            self.add(Kind::Lines, item, geometry, Some(dashes[0].colour), |feature| {
                feature.add_tag_double("width", (pixels(dashes[0].width) * 100.0).round() / 100.0);
                feature.add_tag_string("style", &style.artwork.name);
            });
        }
        let mut marks: BTreeMap<(u16, i64), Vec<Point>> = BTreeMap::new();
        walk(&mut |stretch| {
            for (index, mark) in (0..).zip(&style.marks) {
                let place = stretch.point(pixels(mark.at));
                if let Some(at) = place.filter(|at| self.cutter.allows(*at, item.clip)) {
                    marks.entry((index, plane::round(stretch.degrees()))).or_default().push(at);
                }
            }
        });
        marks.iter().try_for_each(|((index, degrees), places)| {
            self.symbol(item, Art::Mark(id, *index), places, Stance::Turned(*degrees))
        })
    }
}
