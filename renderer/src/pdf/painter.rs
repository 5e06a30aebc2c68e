//! A scene's items on a page whose origin is the top left of its view.

use std::ops::Range;

use krilla::geom::{Path, Transform};
use krilla::graphic::Graphic;
use krilla::paint::{Fill, FillRule, Pattern};
use senc_charts::interrupt;
use senc_model::plane::{self, Point, Rect};
use senc_preslib::internal::{Colour, LineId, PatternId, Pen, Rgb};

use super::artwork;
use super::page::{Ink, Page, path, placing};
use crate::Error;
use crate::raster::dashes::Course;
use crate::raster::{Art, HALO, Sprites, pattern_steps, runs};
use crate::scene::{Clip, Item, Scene, Shape};
use crate::text::Label;

/// In pixels: areas overlap by this much, or viewers would show the paper between them.
const BLEED: f64 = 0.4;

struct Painter<'a> {
    scene: &'a Scene,
    sprites: &'a Sprites,
    origin: Point,
}

/// Segments, joined where one starts at the end of the last.
#[derive(Default)]
struct Lines(Vec<Vec<Point>>);

pub(crate) fn paint(scene: &Scene, sprites: &Sprites, page: &mut Page) -> Result<(), Error> {
    let rect = scene.style.view.rect();
    let painter = Painter { scene, sprites, origin: rect.min };
    if let Some(Rgb(colour)) = scene.style.background {
        page.fill_rings(&[&Rect { min: [0.0; 2], max: rect.size() }.corners()], Ink(colour, 1.0));
    }
    let clips = Vec::from_iter(scene.clips.iter().map(|it| painter.clip(it)));
    for items in scene.items.chunk_by(|a, b| a.clip == b.clip) {
        let Some(clip) = items[0].clip.map_or(Some(&[][..]), |it| clips[it].as_deref()) else {
            continue;
        };
        page.clipped(clip, |page| {
            items.chunk_by(Item::is_same_stroke).try_for_each(|it| painter.paint(it, page))
        })?;
    }
    Ok(())
}

impl Painter<'_> {
    /// Paints one item, or several strokes of one pen.
    fn paint(&self, items: &[Item], page: &mut Page) -> Result<(), Error> {
        interrupt::check()?;
        let (style, size) = (&self.scene.style, items[0].size);
        match &items[0].shape {
            Shape::Fill(colour, quarters, rings) => {
                let ink = self.ink(*colour, 1.0 - f32::from(*quarters) / 4.0);
                let bleed = (*quarters == 0).then(|| ink.stroke(BLEED * style.view.ratio));
                page.draw(path(self.rings(rings), true), Some(ink.fill()), bleed);
            }
            Shape::Pattern(id, rings) => {
                let fill = Fill {
                    paint: self.pattern(*id, page)?.into(),
                    rule: FillRule::EvenOdd,
                    ..Fill::default()
                };
                page.draw(path(self.rings(rings), true), Some(fill), None);
            }
            Shape::Stroke(Pen::Simple(pen), _) => {
                let (width, mut lines) =
                    (size.of_line(pen.width) * style.view.ratio, Lines::default());
                let course = Course { runs: runs(self.scene, items), sight: self.scene.padded() };
                course
                    .segments((pen.dashing, width), &style.view, |ends| self.add(&mut lines, ends));
                page.draw(
                    path(lines.0, false),
                    None,
                    Some(self.ink(pen.colour, 1.0).stroke(width)),
                );
            }
            Shape::Stroke(Pen::Complex(id), _) => self.styled_lines(*id, items, page)?,
            Shape::Symbol(id, at, turn) => self.stamp(
                Art::Symbol(*id),
                (*at, turn.map_or(0.0, f64::from), size.of_symbols()),
                page,
            )?,
            Shape::Number(digits, at) => {
                digits
                    .symbols
                    .iter()
                    .try_for_each(|id| self.stamp(Art::Digit(*id), (*at, 0.0, 1.0), page))?;
            }
            Shape::Label(label) => self.label(label, page),
        }
        Ok(())
    }

    fn ink(&self, colour: Colour, opacity: f32) -> Ink {
        Ink(self.scene.style.library().rgb(colour, self.scene.style.colouring).0, opacity)
    }

    fn local(&self, points: impl IntoIterator<Item = Point>) -> Vec<Point> {
        points.into_iter().map(|it| plane::sub(it, self.origin)).collect()
    }

    fn rings(&self, rings: &Range<usize>) -> impl Iterator<Item = Vec<Point>> {
        let (paths, sight) = (&self.scene.paths, self.scene.padded());
        paths.get(rings).iter().map(move |it| self.local(sight.cut_ring(paths.points(it))))
    }

    fn add(&self, Lines(lines): &mut Lines, [from, to]: [Point; 2]) {
        let Some(shares) = self.scene.padded().clip(from, to) else { return };
        let [from, to] = shares.map(|it| plane::sub(plane::between(from, to, it), self.origin));
        match lines.last_mut().filter(|it| plane::distance(it[it.len() - 1], from) < 0.01) {
            Some(line) => line.push(to),
            None => lines.push(vec![from, to]),
        }
    }

    /// `None` if it leaves nothing open.
    fn clip(&self, clip: &Clip) -> Option<Vec<(Path, FillRule)>> {
        let sight = self.scene.padded();
        let mut paths = vec![(
            path([self.local(sight.cut_ring(clip.bounds.corners().into()))], true)?,
            FillRule::NonZero,
        )];
        if let Some(areas) = &clip.inside {
            paths
                .push((path(areas.iter().flat_map(|it| self.rings(it)), true)?, FillRule::NonZero));
        }
        for area in &clip.outside {
            let around = self.local(sight.grown(1.0).corners());
            paths.push((
                path([around].into_iter().chain(self.rings(area)), true)?,
                FillRule::EvenOdd,
            ));
        }
        Some(paths)
    }

    fn graphic(&self, art: Art, page: &mut Page) -> Result<Graphic, Error> {
        if let Some(known) = page.assets.artwork.get(&art) {
            return Ok(known.clone());
        }
        let (style, tree) =
            (&self.scene.style, self.sprites.tree(art, self.scene.style.colouring)?);
        let graphic = artwork::graphic(&mut page.surface, &tree, art.artwork(style.library()));
        Ok(page.assets.artwork.entry(art).or_insert(graphic).clone())
    }

    fn stamp(
        &self,
        art: Art,
        (at, turn, share): (Point, f64, f64),
        page: &mut Page,
    ) -> Result<(), Error> {
        let (graphic, unit) = (self.graphic(art, page)?, self.scene.style.artwork_unit());
        page.transformed(placing(plane::sub(at, self.origin), turn, unit * share), |page| {
            page.surface.draw_graphic(graphic)
        });
        Ok(())
    }

    fn pattern(&self, id: PatternId, page: &mut Page) -> Result<Pattern, Error> {
        let (style, motif) = (&self.scene.style, self.graphic(Art::Pattern(id), page)?);
        let pattern = &style.library().patterns()[id];
        let [across, down] =
            pattern_steps(pattern, style.symbol_scale, style.view.ratio).map(|it| it as f64);
        let rows = 1 + i32::from(pattern.staggered);
        let mut builder = page.surface.stream_builder();
        let mut cell = builder.surface();
        // Motifs reach into the cell from all its neighbours.
        for (column, row) in (-1..=1).flat_map(|column| (-1..=rows).map(move |row| (column, row))) {
            let at = [
                f64::from(column) * across + f64::from(row.rem_euclid(rows)) * across / 2.0,
                f64::from(row) * down,
            ];
            cell.push_transform(&placing(at, 0.0, style.artwork_unit()));
            cell.draw_graphic(motif.clone());
            cell.pop();
        }
        cell.finish();
        let size = [across, down * f64::from(rows)];
        let [x, y] = [0, 1].map(|axis| (-self.origin[axis]).rem_euclid(size[axis]) as f32);
        Ok(Pattern {
            stream: builder.finish(),
            transform: Transform::from_translate(x, y),
            width: size[0] as f32,
            height: size[1] as f32,
        })
    }

    fn styled_lines(&self, id: LineId, items: &[Item], page: &mut Page) -> Result<(), Error> {
        let (style, unit) =
            (&self.scene.style.library().lines()[id], self.scene.style.artwork_unit());
        let course = || Course { runs: runs(self.scene, items), sight: self.scene.padded() };
        for dashes in style.dashes.chunk_by(|a, b| (a.colour, a.width) == (b.colour, b.width)) {
            let mut lines = Lines::default();
            course().dashes((style, unit), dashes, |_, ends| self.add(&mut lines, ends));
            let stroke = self.ink(dashes[0].colour, 1.0).stroke(f64::from(dashes[0].width) * unit);
            page.draw(path(lines.0, false), None, Some(stroke));
        }
        let mut marks = course().marks((style, unit)).into_iter();
        marks.try_for_each(|(index, at, degrees)| {
            self.stamp(Art::Mark(id, index), (at, degrees, 1.0), page)
        })
    }

    fn label(&self, label: &Label, page: &mut Page) {
        let style = &self.scene.style;
        let ink = Ink(style.library().rgb(label.colour, style.colouring.of_text()).0, 1.0);
        let halo =
            style.halo.filter(|_| label.halo).map(|it| (Ink(it.0, 1.0), HALO * style.view.ratio));
        page.text(
            &style.fonts,
            &Label { top_left: plane::sub(label.top_left, self.origin), ..label.clone() },
            ink,
            halo,
        );
    }
}
