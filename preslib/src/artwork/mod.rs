//! Symbols, line styles and patterns: SVG in units of 0.01 mm, with the pivot at the origin.

pub(crate) mod loading;
pub(crate) mod screening;

use std::marker::PhantomData;
use std::ops::Index;

use roxmltree::{Document, Node};
use rustc_hash::FxHashMap;

use crate::colour::{Colour, Colours};
use crate::problem::Fault;

/// The place of a piece of artwork in its [`Gallery`].
#[derive(Debug)]
pub struct Id<T>(u32, PhantomData<fn() -> T>);

/// A point symbol of one library.
pub type SymbolId = Id<Artwork>;
/// A line style of one library.
pub type LineId = Id<LineStyle>;
/// A pattern of one library.
pub type PatternId = Id<Pattern>;

// Derived, these would demand the same of `T`.
impl<T> Clone for Id<T> {
    fn clone(&self) -> Self {
        *self
    }
}
impl<T> Copy for Id<T> {}
impl<T> PartialEq for Id<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}
impl<T> Eq for Id<T> {}
impl<T> std::hash::Hash for Id<T> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<T> Id<T> {
    /// Its rank by name among its kind.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// All artwork of one kind, in order of name.
pub struct Gallery<T> {
    items: Vec<T>,
    by_name: FxHashMap<String, Id<T>>,
}

impl<T> Default for Gallery<T> {
    fn default() -> Self {
        Self { items: Vec::new(), by_name: FxHashMap::default() }
    }
}

impl<T> Gallery<T> {
    /// The piece of that upper-case name.
    pub fn find(&self, name: &str) -> Option<Id<T>> {
        self.by_name.get(name).copied()
    }

    /// Every piece.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Id<T>, &T)> {
        self.items.iter().enumerate().map(|(index, item)| (Id(index as u32, PhantomData), item))
    }

    pub(crate) fn add(&mut self, name: &str, item: T) {
        self.by_name.insert(name.to_owned(), Id(self.items.len() as u32, PhantomData));
        self.items.push(item);
    }
}

impl<T> Index<Id<T>> for Gallery<T> {
    type Output = T;

    fn index(&self, id: Id<T>) -> &T {
        &self.items[id.index()]
    }
}

/// One drawing.
#[derive(Debug)]
#[non_exhaustive]
pub struct Artwork {
    /// Its S-52 name.
    pub name: String,
    /// What it means.
    pub title: String,
    /// Left, top, right and bottom of its box, from the pivot, in 0.01 mm.
    pub extent: [f32; 4],
    /// The colour of most of its shapes.
    pub colour: Option<Colour>,
    /// The SVG text, cut at each colour token.
    parts: Vec<(String, Option<Colour>)>,
}

/// A motif, stamped on a grid.
#[derive(Debug)]
#[non_exhaustive]
pub struct Pattern {
    /// The motif.
    pub artwork: Artwork,
    /// The grid's steps across and down, in 0.01 mm.
    pub cell: [f32; 2],
    /// Every other row shifts by half a step.
    pub staggered: bool,
}

/// Dashes and marks that repeat along a line.
#[derive(Debug)]
#[non_exhaustive]
pub struct LineStyle {
    /// One whole repeat, running to the right.
    pub artwork: Artwork,
    /// The length of a repeat, in 0.01 mm.
    pub repeat: f32,
    /// The parts that bend with the line.
    pub dashes: Vec<Dash>,
    /// The parts that only turn with it.
    pub marks: Vec<Mark>,
}

/// A stroke within one repeat of a line style. Lengths are in 0.01 mm.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Dash {
    /// Where it starts and ends.
    pub span: [f32; 2],
    /// How far to the right of the line it runs.
    pub offset: f32,
    /// The pen's width.
    pub width: f32,
    /// The pen's colour.
    pub colour: Colour,
}

/// A rigid figure within one repeat of a line style.
#[derive(Debug)]
#[non_exhaustive]
pub struct Mark {
    /// Where on the repeat its pivot sits, in 0.01 mm.
    pub at: f32,
    /// The figure, with its pivot at the origin.
    pub artwork: Artwork,
}

/// No artwork reaches further from its pivot than this, in 0.01 mm.
const LARGEST_REACH: f32 = 20_000.0;
/// No pattern or line style repeats sooner than this, in 0.01 mm.
pub(crate) const LEAST_STEP: f32 = 64.0;

impl Artwork {
    pub(crate) fn read(name: &str, svg: &str, colours: &Colours) -> Result<Self, Fault> {
        Self::from_root(name, parse(svg)?.root_element(), colours)
    }

    fn from_root(name: &str, root: Node, colours: &Colours) -> Result<Self, Fault> {
        let [left, top, width, height] = numbers(root, "viewBox")?;
        if width <= 0.0 || height <= 0.0 {
            return Err("its viewBox is empty".into());
        }
        let title = root.children().find(|child| child.has_tag_name("title"));
        let mut parts = Vec::new();
        let mut rest = root.document().input_text();
        while let Some((before, after)) = rest.split_once("var(--") {
            let (token, after) = after.split_once(')').ok_or("var(-- is never closed")?;
            parts.push((before.to_owned(), Some(colours.find(token)?)));
            rest = after;
        }
        parts.push((rest.to_owned(), None));
        let uses = |colour: &Colour| parts.iter().filter(|part| part.1 == Some(*colour)).count();
        Ok(Self {
            name: name.to_owned(),
            title: title.and_then(|title| title.text()).unwrap_or_default().to_owned(),
            extent: [left, top, left + width, top + height],
            colour: parts.iter().rev().filter_map(|part| part.1).max_by_key(uses),
            parts,
        })
    }

    /// Every colour that it uses, with repeats.
    pub fn colours(&self) -> impl Iterator<Item = Colour> {
        self.parts.iter().filter_map(|part| part.1)
    }

    pub(crate) fn svg(&self, paint: impl Fn(Colour) -> String) -> String {
        let painted = |(text, colour): &(String, Option<Colour>)| {
            format!("{text}{}", colour.map(&paint).unwrap_or_default())
        };
        self.parts.iter().map(painted).collect()
    }
}

impl Pattern {
    pub(crate) fn read(name: &str, svg: &str, colours: &Colours) -> Result<Self, Fault> {
        let document = parse(svg)?;
        let root = document.root_element();
        let cell: [f32; 2] = numbers(root, "data-cell")?;
        if cell.iter().any(|step| *step < LEAST_STEP) {
            return Err("data-cell must be at least 64 by 64".into());
        }
        let staggered = root.attribute("data-layout") == Some("staggered");
        Ok(Self { artwork: Artwork::from_root(name, root, colours)?, cell, staggered })
    }
}

impl LineStyle {
    pub(crate) fn read(name: &str, svg: &str, colours: &Colours) -> Result<Self, Fault> {
        let document = parse(svg)?;
        let root = document.root_element();
        let artwork = Artwork::from_root(name, root, colours)?;
        let [repeat] = numbers(root, "data-repeat")?;
        if repeat < LEAST_STEP {
            return Err("data-repeat must be at least 64".into());
        }
        let (mut dashes, mut marks) = (Vec::new(), Vec::new());
        for child in root.children().filter(Node::is_element) {
            match child.tag_name().name() {
                "line" => dashes.push(read_dash(child, colours)?),
                "g" => marks.push(read_mark(&artwork, child, colours)?),
                "title" => {}
                other => return Err(Fault::InLineStyle(other.into())),
            }
        }
        Ok(Self { artwork, repeat, dashes, marks })
    }
}

fn read_dash(line: Node, colours: &Colours) -> Result<Dash, Fault> {
    let number = |name| numbers(line, name).map(|[number]| number);
    let stroke = line.attribute("stroke").unwrap_or_default();
    let token = stroke.trim_start_matches("var(--").trim_end_matches(')');
    Ok(Dash {
        span: [number("x1")?, number("x2")?],
        offset: number("y1")?,
        width: number("stroke-width")?,
        colour: colours.find(token)?,
    })
}

/// Cuts a mark out as a drawing of its own, with its pivot moved to the origin.
fn read_mark(whole: &Artwork, group: Node, colours: &Colours) -> Result<Mark, Fault> {
    let [at] = numbers(group, "data-at")?;
    let [left, top, right, bottom] = whole.extent;
    let svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='{} {top} {} {}' fill='none' \
         stroke-linecap='round' stroke-linejoin='round'><g transform='translate({})'>{}</g></svg>",
        left - at,
        right - left,
        bottom - top,
        -at,
        &group.document().input_text()[group.range()],
    );
    Ok(Mark { at, artwork: Artwork::read(&whole.name, &svg, colours)? })
}

fn parse(svg: &str) -> Result<Document<'_>, Fault> {
    Document::parse(svg).map_err(Fault::Xml)
}

fn numbers<const N: usize>(node: Node, attribute: &str) -> Result<[f32; N], Fault> {
    let words = node.attribute(attribute).unwrap_or_default().split([' ', ',']);
    let read = |word: &str| word.parse().ok().filter(|value: &f32| value.abs() <= LARGEST_REACH);
    let values: Option<Vec<f32>> = words.filter(|word| !word.is_empty()).map(read).collect();
    let values = values.and_then(|values| values.try_into().ok());
    values.ok_or_else(|| Fault::Numbers {
        attribute: attribute.into(),
        count: N,
        most: LARGEST_REACH,
    })
}
