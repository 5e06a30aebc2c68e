//! Lines in a vector tile. Dashes and marks are laid out as the painter lays them out, so they
//! keep step across tiles, and all lines of a priority can share one layer of a style.

use std::collections::BTreeMap;
use std::ops::Range;

use senc_model::plane::{self, Point};
use senc_preslib::internal::{LineId, Pen, SimplePen};

use super::points::Stance;
use super::{Kind, Writer};
use crate::raster::Art;
use crate::raster::dashes::Course;
use crate::scene::Item;

impl Writer<'_> {
    pub(super) fn stroke(&mut self, item: &Item, pen: Pen, lines: &Range<usize>) {
        match pen {
            Pen::Simple(pen) => self.simple_line(item, pen, lines),
            Pen::Complex(style) => self.styled_line(item, style, lines),
        }
    }

    fn simple_line(&mut self, item: &Item, pen: SimplePen, lines: &Range<usize>) {
        let (paths, width) = (&self.scene.paths, item.size.of_line(pen.width));
        let mut cut = self.cutter.lines(item.clip);
        let course = Course { runs: paths.runs(paths.get(lines)), sight: self.scene.rect };
        course.segments(
            (pen.dashing, width * self.scene.style.view.ratio),
            &self.scene.style.view,
            |ends| cut.add(ends),
        );
        let geometry = cut.finish();
        self.add(Kind::Lines, item, geometry, Some(pen.colour), |tags| {
            tags.real("width", width);
            tags.text("style", pen.dashing.name());
        });
    }

    fn styled_line(&mut self, item: &Item, id: LineId, lines: &Range<usize>) {
        let (scene, paths) = (self.scene, &self.scene.paths);
        let (style, sight) = (&scene.style.library().lines()[id], self.scene.padded());
        let unit = scene.style.artwork_unit();
        let course = || Course { runs: paths.runs(paths.get(lines)), sight };
        for dashes in style.dashes.chunk_by(|a, b| (a.colour, a.width) == (b.colour, b.width)) {
            let mut cut = self.cutter.lines(item.clip);
            course().dashes((style, unit), dashes, |_, ends| cut.add(ends));
            let geometry = cut.finish();
            self.add(Kind::Lines, item, geometry, Some(dashes[0].colour), |tags| {
                tags.real("width", (f64::from(dashes[0].width) * unit * 100.0).round() / 100.0);
                tags.text("style", &style.artwork.name);
            });
        }
        let mut marks: BTreeMap<(u16, i64), Vec<Point>> = BTreeMap::new();
        for (index, at, degrees) in course().marks((style, unit)) {
            if self.cutter.allows(at, item.clip) {
                marks.entry((index, plane::round(degrees))).or_default().push(at);
            }
        }
        marks.iter().for_each(|((index, degrees), places)| {
            self.symbol(item, Art::Mark(id, *index), places, Stance::Turned(*degrees));
        });
    }
}
