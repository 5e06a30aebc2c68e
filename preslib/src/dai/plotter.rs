//! S-52's dialect of HPGL, run into a list of shapes. Lengths are in 0.01 mm, with y down.

use senc_model::plane::{self, Point, Rect};

use super::Placed;
use super::modules::Field;

/// One unit of pen width, and a pixel of a bitmap.
pub(super) const UNIT: f64 = 32.0;
const DEGREES_PER_CHORD: f64 = 5.0;
/// The most points that one piece of artwork may plot, with the symbols that it calls.
pub(super) const MOST_POINTS: usize = 20_000;

#[derive(Clone)]
pub(super) enum Contour {
    Line(Vec<Point>),
    Circle(Point, f64),
}

#[derive(Clone)]
pub(super) struct Shape<'a> {
    /// The token of its colour.
    pub(super) colour: &'a str,
    pub(super) paint: Paint,
    pub(super) contours: Vec<Contour>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Paint {
    /// With the pen's width.
    Stroke(f64),
    /// Even-odd, with its quarters of transparency.
    Fill(u8),
}

pub(super) enum Step<'a> {
    Shape(Shape<'a>),
    /// Another symbol, with its pivot at a point and turned clockwise.
    Call {
        name: &'a str,
        at: Point,
        turn: f64,
    },
}

impl Shape<'_> {
    pub(super) fn placed(mut self, at: Point, turn: f64) -> Self {
        for contour in &mut self.contours {
            let points = match contour {
                Contour::Line(points) => &mut points[..],
                Contour::Circle(centre, _) => std::slice::from_mut(centre),
            };
            points.iter_mut().for_each(|it| *it = plane::add(at, plane::turned(*it, turn)));
        }
        self
    }

    pub(super) fn size(&self) -> usize {
        self.contours
            .iter()
            .map(|it| if let Contour::Line(points) = it { points.len() } else { 1 })
            .sum()
    }

    /// The box around its ink.
    pub(super) fn bounds(&self) -> Rect {
        let boxes = self.contours.iter().map(|contour| match contour {
            Contour::Line(points) => Rect::around(points.iter().copied()),
            Contour::Circle(centre, radius) => Rect::at(*centre).grown(*radius),
        });
        let margin = if let Paint::Stroke(width) = self.paint { width / 2.0 } else { 0.0 };
        boxes.fold(Rect::EMPTY, Rect::union).grown(margin)
    }
}

pub(super) struct Plotter<'a> {
    steps: Vec<Step<'a>>,
    /// The letters of its pens, and their colours.
    pens: Vec<(&'a str, &'a str)>,
    pivot: Point,
    colour: Option<&'a str>,
    width: f64,
    transparency: u8,
    at: Point,
    /// The last move of the pen.
    heading: Point,
    /// The line or the polygon that is being drawn.
    contours: Vec<Contour>,
    is_down: bool,
    in_polygon: bool,
    polygon: Vec<Contour>,
    points: usize,
}

impl<'a> Plotter<'a> {
    pub(super) fn new(pens: Vec<(&'a str, &'a str)>, pivot: Point) -> Self {
        let (steps, contours, polygon) = Default::default();
        Self {
            colour: pens.first().map(|it| it.1),
            width: UNIT,
            transparency: 0,
            at: plane::times(pivot, -1.0),
            heading: [1.0, 0.0],
            is_down: false,
            in_polygon: false,
            points: 0,
            steps,
            pens,
            pivot,
            contours,
            polygon,
        }
    }

    /// The pen keeps its state from one field to the next.
    pub(super) fn run(&mut self, field: Field<'a>) -> Result<(), Placed> {
        let commands = field.units().flat_map(|it| it.split(';')).map(str::trim);
        for command in commands.filter(|it| !it.is_empty()) {
            let rule =
                "a plotter command should follow, with its numbers or one of the module's pens";
            self.obey(command).ok_or_else(|| field.unexpected(rule, command))?;
            self.check_size(field)?;
        }
        Ok(())
    }

    /// Paints one row of a bitmap, whose left end is at `start`. A letter that is no pen's is clear.
    pub(super) fn paint(&mut self, row: Field<'a>, start: Point) -> Result<(), Placed> {
        let mut left = 0.0;
        for run in row.text().as_bytes().chunk_by(u8::eq) {
            let (right, pen) = (
                left + UNIT * run.len() as f64,
                self.pens.iter().find(|it| it.0.as_bytes() == &run[..1]),
            );
            let corners = Rect { min: [left, 0.0], max: [right, UNIT] }.moved(start).corners();
            let contours = vec![Contour::Line(corners.to_vec())];
            self.steps.extend(
                pen.map(|it| Step::Shape(Shape { colour: it.1, paint: Paint::Fill(0), contours })),
            );
            (left, self.points) = (right, self.points + corners.len());
        }
        self.check_size(row)
    }

    pub(super) fn finish(mut self) -> Vec<Step<'a>> {
        self.lift();
        self.steps
    }

    fn check_size(&self, field: Field) -> Result<(), Placed> {
        match self.points > MOST_POINTS {
            true => Err((field.line, "a piece of artwork may have up to 20,000 points".into())),
            false => Ok(()),
        }
    }

    fn obey(&mut self, command: &'a str) -> Option<()> {
        let (word, rest) = command.split_at_checked(2)?;
        if !matches!(word, "PD" | "PU" | "CI" | "AA" | "PM") {
            self.lift();
        }
        // An arc is many points, which are otherwise counted only when they are painted.
        self.points += if word == "AA" { (360.0 / DEGREES_PER_CHORD) as usize } else { 0 };
        if word == "SP" {
            self.colour = Some(self.pens.iter().find(|it| it.0 == rest)?.1);
            return Some(());
        } else if word == "SC" {
            let (name, way) = rest.split_once(',')?;
            let along = libm::atan2(self.heading[1], self.heading[0]).to_degrees();
            // Upright, along the pen's last move, or along the line that the style is drawn on.
            let turn = *[0.0, along, 0.0].get(way.parse::<usize>().ok()?)?;
            self.steps.push(Step::Call { name, at: self.at, turn });
            return Some(());
        }
        self.colour?;
        let numbers = rest.split(',').filter(|_| !rest.is_empty());
        let numbers =
            numbers.map(|it| it.trim().parse().ok().filter(|it: &f64| it.abs() < 100_000.0));
        let (numbers, pivot) = (numbers.collect::<Option<Vec<_>>>()?, self.pivot);
        // HPGL ignores a last number without a partner, and the IHO's file has one.
        let points = numbers.chunks_exact(2).map(|it| plane::sub([it[0], it[1]], pivot));
        match (word, &numbers[..]) {
            ("SW", &[units @ 0.0..=9.0]) => self.width = units.max(1.0) * UNIT,
            ("ST", &[quarters @ 0.0..=3.0]) => self.transparency = quarters as u8,
            ("PU", [] | [_, _, ..]) => {
                self.is_down = false;
                points.for_each(|it| self.go(it));
            }
            ("PD", []) => self.draw(self.at),
            ("PD", [_, _, ..]) => points.for_each(|it| self.draw(it)),
            ("CI", &[radius, ..]) if radius >= 0.0 => {
                self.is_down = false;
                self.contours.push(Contour::Circle(self.at, radius));
            }
            ("AA", &[x, y, degrees @ -360.0..=360.0, ..]) => {
                self.arc(plane::sub([x, y], pivot), degrees)
            }
            ("PM", [0.0]) => {
                self.lift();
                self.in_polygon = true;
            }
            ("PM", [1.0]) => self.is_down = false,
            ("PM", [2.0]) => {
                self.polygon = std::mem::take(&mut self.contours);
                (self.in_polygon, self.is_down) = (false, false);
            }
            ("FP", _) => self.add(Paint::Fill(self.transparency), self.polygon.clone()),
            ("EP", _) => {
                self.add(Paint::Stroke(self.width), self.polygon.iter().map(closed).collect())
            }
            _ => return None,
        }
        Some(())
    }

    fn go(&mut self, to: Point) {
        if to != self.at {
            (self.heading, self.at) = (plane::sub(to, self.at), to);
        }
    }

    fn draw(&mut self, to: Point) {
        match self.contours.last_mut() {
            Some(Contour::Line(points)) if self.is_down => points.push(to),
            _ => self.contours.push(Contour::Line(vec![self.at, to])),
        }
        self.is_down = true;
        self.go(to);
    }

    /// Anticlockwise.
    fn arc(&mut self, centre: Point, degrees: f64) {
        let (radius, chords) =
            (plane::sub(self.at, centre), (degrees.abs() / DEGREES_PER_CHORD).ceil());
        for chord in 1..=chords as u32 {
            self.draw(plane::add(
                centre,
                plane::turned(radius, -degrees * f64::from(chord) / chords),
            ));
        }
    }

    /// Strokes what has been drawn with this pen, a shape for each contour.
    fn lift(&mut self) {
        if !self.in_polygon {
            self.is_down = false;
            for contour in std::mem::take(&mut self.contours) {
                self.add(Paint::Stroke(self.width), vec![contour]);
            }
        }
    }

    fn add(&mut self, paint: Paint, contours: Vec<Contour>) {
        let shape = self.colour.filter(|_| !contours.is_empty()).map(|colour| Shape {
            colour,
            paint,
            contours,
        });
        self.points += shape.as_ref().map_or(0, Shape::size);
        self.steps.extend(shape.map(Step::Shape));
    }
}

fn closed(contour: &Contour) -> Contour {
    match contour {
        Contour::Line(points) => Contour::Line([points, &points[..1]].concat()),
        circle => circle.clone(),
    }
}
