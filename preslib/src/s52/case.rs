//! One feature being portrayed: what the rules may read, and what they have drawn so far.

use std::cell::RefCell;

use senc_model::catalogue::Edition;
use senc_model::{
    Attribute, Cell, Edge, EdgeUse, Feature, Geometry, Levels, Sounding, Spatial, Value, attribute,
    class,
};

use crate::artwork::SymbolId;
use crate::drawing::{
    Align, Category, Dashing, Digits, Display, Drawing, EdgeSet, Instruction, Pen, SimplePen, Text,
    TextStyle,
};
use crate::options::{Boundaries, Language, Limits, Options, Points};
use crate::s52::command::{Command, Rotation};
use crate::s52::lookup::{Book, Row, TableKind};
use crate::s52::rules::Rules;
use crate::s52::surroundings::{Alone, Surroundings};
use crate::s52::trace::{Decision, Question, Trace};
use crate::s52::{inland, procedures};

pub(crate) struct Case<'a> {
    pub(crate) library: &'a Rules,
    pub(crate) cell: &'a Cell,
    pub(crate) feature: &'a Feature,
    pub(crate) options: &'a Options,
    pub(crate) surroundings: &'a dyn Surroundings,
    pub(crate) limits: Limits,
    pub(crate) edition: Edition,
    /// The parameters of whatever is drawn next.
    pub(crate) display: Display,
    pub(crate) drawings: Vec<Drawing>,
    trace: Option<RefCell<Trace>>,
}

impl<'a> Case<'a> {
    pub(crate) fn new(
        library: &'a Rules,
        cell: &'a Cell,
        feature: &'a Feature,
        options: &'a Options,
    ) -> Self {
        Self {
            library,
            cell,
            feature,
            options,
            surroundings: &Alone,
            limits: options.limits(cell),
            edition: Edition::of(&cell.header),
            display: Display::new(0, Category::All, 0),
            drawings: Vec::new(),
            trace: None,
        }
    }

    pub(crate) fn traced(self) -> Self {
        Self { trace: Some(RefCell::default()), ..self }
    }

    pub(crate) fn portray(mut self) -> (Vec<Drawing>, Trace) {
        if let Some(row) = self.choose_row() {
            if let Some(trace) = &self.trace {
                trace.borrow_mut().row = Some(row.clone());
            }
            self.display = row.display;
            if !procedures::stands_in_for(row, &mut self) {
                row.commands.iter().for_each(|command| self.run(command));
            }
            procedures::infer_lateral_mark(&mut self);
            inland::widen_display_base(&mut self);
            crate::s52::landmarks::draw(&mut self);
            procedures::for_every_feature(&mut self);
        }
        (self.drawings, self.trace.map(RefCell::into_inner).unwrap_or_default())
    }

    fn choose_row(&self) -> Option<&'a Row> {
        let paper = self.options.points == Points::Paper;
        let kind = match self.feature.geometry {
            Geometry::None => return None,
            Geometry::Line(_) => TableKind::Lines,
            Geometry::Area(_) if self.options.boundaries == Boundaries::Plain => {
                TableKind::PlainAreas
            }
            Geometry::Area(_) => TableKind::SymbolizedAreas,
            _ if paper || inland::keeps_topmark(self) => TableKind::PaperPoints,
            _ => TableKind::SimplifiedPoints,
        };
        let books = match (self.is_inland(), self.edition == Edition::FIRST) {
            (true, true) => [Book::FirstInland, Book::Inland, Book::S52],
            (true, false) => [Book::Inland, Book::S52, Book::FirstInland],
            (false, _) => [Book::S52, Book::Inland, Book::FirstInland],
        };
        let row_of = |class| {
            let tables = books.iter().map(|book| self.library.table(*book, kind));
            tables.flat_map(|table| table.rows_of(class)).find(|row| self.meets(row))
        };
        let class = self.feature.class;
        row_of(Some(class))
            .or_else(|| row_of(Some(self.library.catalogue().twin(class)?)))
            .or_else(|| row_of(None))
    }

    fn meets(&self, row: &Row) -> bool {
        let Some(condition) = row.unmet(self) else { return true };
        if let Some(trace) = &self.trace {
            trace.borrow_mut().passed_over.push((row.clone(), condition.clone()));
        }
        false
    }

    pub(crate) fn run(&mut self, command: &Command) {
        let instruction = match command {
            Command::Call(procedure) => return procedure.run(self),
            Command::Symbol(symbol, None) => Instruction::Symbol(*symbol, None),
            Command::Symbol(symbol, Some(Rotation::Degrees(degrees))) => {
                Instruction::Symbol(*symbol, Some(*degrees))
            }
            Command::Symbol(symbol, Some(Rotation::From(attribute))) => {
                let degrees = self.number(*attribute).map(|degrees| degrees as f32);
                // An arrow without its bearing would mislead; a notice board only stands upright.
                if degrees.is_none() && self.feature.class != class::NOTICE_MARK {
                    return;
                }
                Instruction::Symbol(*symbol, degrees)
            }
            Command::Stroke(pen) => Instruction::Stroke(*pen, EdgeSet::Visible),
            Command::Fill(colour, transparency) => Instruction::Fill(*colour, *transparency),
            Command::Pattern(pattern) => Instruction::Pattern(*pattern),
            Command::Text(template, style) => match template.fill(self) {
                Some(content) => Instruction::Text(Text { content: content.into(), style: *style }),
                None => return,
            },
        };
        self.draw(instruction);
    }

    pub(crate) fn decide(&self, question: Question, answer: bool) -> bool {
        let answer = answer != (self.library.inverted == Some(question));
        if let Some(trace) = &self.trace {
            let (decisions, decision) =
                (&mut trace.borrow_mut().decisions, Decision { question, answer });
            if !decisions.contains(&decision) {
                decisions.push(decision);
            }
        }
        answer
    }

    pub(crate) fn is_traced(&self) -> bool {
        self.trace.is_some()
    }
}

/// Reading the feature.
impl<'a> Case<'a> {
    pub(crate) fn is_inland(&self) -> bool {
        self.cell.header.product.is_inland()
    }

    pub(crate) fn is_point(&self) -> bool {
        matches!(self.feature.geometry, Geometry::Point(..))
    }

    pub(crate) fn is_area(&self) -> bool {
        matches!(self.feature.geometry, Geometry::Area(_))
    }

    /// The attribute, or its inland twin where only that has a value (`watlev` for WATLEV).
    fn either(&self, attribute: Attribute) -> Attribute {
        let own = self.feature.attributes.known(attribute).is_some();
        attribute.twin().filter(|_| !own).unwrap_or(attribute)
    }

    /// A known value.
    pub(crate) fn value(&self, attribute: Attribute) -> Option<&'a Value> {
        self.feature.attributes.known(self.either(attribute))
    }

    /// As [`Case::value`], but a mark follows the buoyage system of its area unless it names its own.
    pub(crate) fn value_or_inherited(&self, attribute: Attribute) -> Option<&'a Value> {
        self.value(attribute).or_else(|| {
            let is_inherited = attribute == attribute::INLAND_BUOYAGE_SYSTEM;
            let mut areas = self.cell.resolve(&self.feature.meta).filter(|_| is_inherited);
            areas.find_map(|area| area.attributes.known(attribute))
        })
    }

    pub(crate) fn number(&self, attribute: Attribute) -> Option<f64> {
        self.feature.attributes.number(self.either(attribute))
    }

    pub(crate) fn choices(&self, attribute: Attribute) -> impl Iterator<Item = u32> + Clone + 'a {
        self.feature.attributes.choices(self.either(attribute))
    }

    pub(crate) fn choice(&self, attribute: Attribute) -> Option<u32> {
        self.choices(attribute).next()
    }

    /// Whether any of the attribute's choices is among `wanted`.
    pub(crate) fn has(&self, attribute: Attribute, wanted: &[u32]) -> bool {
        self.feature.attributes.has_any(self.either(attribute), wanted)
    }

    /// Its name in the chosen language.
    pub(crate) fn name(&self) -> Option<String> {
        let text = |attribute| self.feature.attributes.text(attribute);
        let national =
            text(attribute::NATIONAL_NAME).filter(|_| self.options.language == Language::National);
        national.or_else(|| text(attribute::NAME)).map(str::to_owned)
    }

    /// The other points at its position.
    pub(crate) fn colocated(&self) -> impl Iterator<Item = &'a Feature> + Clone + 'a {
        self.cell.resolve(&self.feature.colocated)
    }

    /// The attributes of its node, or of each of its edges.
    pub(crate) fn spatials(&self) -> impl Iterator<Item = Spatial> + 'a {
        let (edges, geometry) = (&self.cell.edges, &self.feature.geometry);
        let node = if let Geometry::Point(_, spatial) = geometry { Some(*spatial) } else { None };
        node.into_iter().chain(geometry.edge_uses().map(|step| edges[step.edge].spatial))
    }

    pub(crate) fn sounding(&self, sounding: Sounding) -> Digits {
        let levels = self.options.levels.resolve(|| self.surroundings.levels_at(sounding.position));
        let charted = self.cell.header.grid.metres(sounding.depth);
        crate::s52::digits::sounding(self, charted, levels, sounding.spatial)
    }

    /// How high the water stands over a feature of its cell.
    pub(crate) fn levels(&self, feature: &Feature) -> Levels {
        self.options.levels.resolve(|| self.surroundings.levels(feature))
    }

    /// The least and the greatest depth of an area of its cell, at the water's level.
    pub(crate) fn depth_range(&self, area: &Feature) -> [Option<f64>; 2] {
        self.levels(area).depth_range(area)
    }
}

/// Drawing, with the names of the standard. The built-in library has every name that a procedure
/// uses, and another library can replace but not remove them.
impl Case<'_> {
    pub(crate) fn draw(&mut self, instruction: Instruction) {
        self.drawings.push(Drawing { display: self.display, instruction });
    }

    pub(crate) fn draw_with(&mut self, display: Display, draw: impl FnOnce(&mut Self)) {
        let own = std::mem::replace(&mut self.display, display);
        draw(self);
        self.display = own;
    }

    pub(crate) fn find_symbol(&self, name: &str) -> Option<SymbolId> {
        let symbols = self.library.symbols();
        symbols.find(name).or_else(|| symbols.find("QUESMRK1"))
    }

    pub(crate) fn symbol(&mut self, name: &str) {
        self.turned_symbol(name, None);
    }

    pub(crate) fn turned_symbol(&mut self, name: &str, degrees: Option<f64>) {
        if let Some(symbol) = self.find_symbol(name) {
            self.draw(Instruction::Symbol(symbol, degrees.map(|degrees| degrees as f32)));
        }
    }

    pub(crate) fn fill(&mut self, token: &str) {
        self.draw(Instruction::Fill(self.library.colour(token).unwrap_or_default(), 0));
    }

    pub(crate) fn pattern(&mut self, name: &str) {
        if let Some(pattern) = self.library.patterns().find(name) {
            self.draw(Instruction::Pattern(pattern));
        }
    }

    /// Text of the procedure's making.
    pub(crate) fn text(&mut self, content: String, lettering: Lettering) {
        let style = self.text_style(lettering);
        self.draw(Instruction::Text(Text { content: content.into(), style }));
    }

    pub(crate) fn text_style(&self, lettering: Lettering) -> TextStyle {
        let Lettering { align, wrap, weight, size, offset, colour, group } = lettering;
        let colour = self.library.colour(colour).unwrap_or_default();
        TextStyle { align, wrap, weight, size, offset, colour, group }
    }

    pub(crate) fn simple_pen(&self, dashing: Dashing, width: u8, token: &str) -> SimplePen {
        SimplePen { dashing, width, colour: self.library.colour(token).unwrap_or_default() }
    }

    fn pen(&self, line: Line) -> Option<Pen> {
        match line {
            Line::Simple(dashing, width, token) => {
                Some(Pen::Simple(self.simple_pen(dashing, width, token)))
            }
            Line::Complex(name) => self.library.lines().find(name).map(Pen::Complex),
        }
    }

    pub(crate) fn stroke(&mut self, line: Line) {
        self.stroke_some(line, EdgeSet::Visible);
    }

    pub(crate) fn stroke_some(&mut self, line: Line, edges: EdgeSet) {
        if let Some(pen) = self.pen(line) {
            self.draw(Instruction::Stroke(pen, edges));
        }
    }

    /// Strokes each edge that is not masked with the line chosen for it, if any.
    pub(crate) fn stroke_each(&mut self, choose: impl Fn(&Self, &Edge) -> Option<Line>) {
        let visible = self.feature.geometry.edge_uses().filter(|step| !step.masked).count();
        let chosen = |case: &Self, step: &EdgeUse, edge: &Edge| match step.masked {
            true => None,
            false => choose(case, edge),
        };
        for (line, places) in self.group_edges(chosen) {
            let all = places.len() == visible;
            self.stroke_some(
                line,
                if all { EdgeSet::Visible } else { EdgeSet::Only(places.into()) },
            );
        }
    }

    /// The places of the feature's edges, grouped by a key, in order of first use.
    pub(crate) fn group_edges<K: PartialEq>(
        &self,
        key: impl Fn(&Self, &EdgeUse, &Edge) -> Option<K>,
    ) -> Vec<(K, Vec<u32>)> {
        let mut groups: Vec<(K, Vec<u32>)> = Vec::new();
        for (place, step) in (0..).zip(self.feature.geometry.edge_uses()) {
            let Some(key) = key(self, step, &self.cell.edges[step.edge]) else { continue };
            match groups.iter_mut().find(|group| group.0 == key) {
                Some(group) => group.1.push(place),
                None => groups.push((key, vec![place])),
            }
        }
        groups
    }
}

/// A line as the standard writes it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Line {
    /// `LS(style,width,colour)`
    Simple(Dashing, u8, &'static str),
    /// `LC(name)`
    Complex(&'static str),
}

/// A [`TextStyle`] as a procedure writes it, with its colour as a token.
#[derive(Clone, Copy)]
pub(crate) struct Lettering<'a> {
    pub(crate) align: [Align; 2],
    pub(crate) wrap: bool,
    pub(crate) weight: u8,
    pub(crate) size: u8,
    pub(crate) offset: [i8; 2],
    pub(crate) colour: &'a str,
    pub(crate) group: u8,
}

impl Lettering<'_> {
    pub(crate) const LIGHT: u8 = 4;
    pub(crate) const BOLD: u8 = 6;
    /// A name in black, centred on its anchor.
    pub(crate) const PLAIN: Self = Self {
        align: [Align::Middle; 2],
        wrap: false,
        weight: 5,
        size: 10,
        offset: [0; 2],
        colour: "CHBLK",
        group: 21,
    };
}
