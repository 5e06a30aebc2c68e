//! All that a presentation library holds, loaded from its files.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use senc_model::{Catalogue, Cell, Feature, ObjectId, Sounding};

use crate::artwork::loading::gallery;
use crate::artwork::{Artwork, Gallery, LineStyle, Pattern};
use crate::colour::{Colour, Colouring, Colours, Rgb};
use crate::drawing::{Digits, Drawing};
use crate::files::Files;
use crate::options::Options;
use crate::problem::{Problem, Problems};
use crate::s52::case::Case;
use crate::s52::lookup::{Book, Row, Table, TableKind};
use crate::s52::procedures::{self, Footing};
use crate::s52::surroundings::Surroundings;
use crate::s52::trace::{Question, Trace};

pub(crate) const CATALOGUE_FILES: [&str; 2] = ["catalogue/classes.txt", "catalogue/attributes.txt"];

/// Colours, artwork and look-up tables.
#[derive(Default)]
pub struct Rules {
    fingerprint: ObjectId,
    catalogue: Arc<Catalogue>,
    pub(crate) colours: Colours,
    symbols: Gallery<Artwork>,
    lines: Gallery<LineStyle>,
    patterns: Gallery<Pattern>,
    tables: FxHashMap<(Book, TableKind), Table>,
    marks_depths: bool,
    omissions: Vec<Problem>,
    pub(crate) inverted: Option<Question>,
}

impl Rules {
    pub(crate) fn built_in() -> Self {
        Self::overridden(&Files::default()).expect("the built-in library is sound")
    }

    /// The built-in library with changes. Artwork replaces the piece of its name, a colour the one
    /// of its token, and a table's rows of a class replace all that table's rows of that class.
    pub fn overridden(changes: &Files) -> Result<Self, Problems> {
        let layers = [&Files::built_in(), changes];
        let mut problems = Problems::default();
        let catalogue = Arc::new(read_catalogue(changes, &mut problems));
        // Without their catalogue, sound rows would be reported too.
        let (catalogue, mut problems) = (problems.or(catalogue)?, Problems::default());
        let mut colours = Colours::default();
        for files in layers {
            let table = files.get("colours.txt").unwrap_or_default();
            colours.add(&files.name("colours.txt"), table, &mut problems);
        }
        let mut library = Self {
            fingerprint: ObjectId::of_all(layers.map(Files::fingerprint)),
            catalogue,
            symbols: gallery(layers, "symbols/", &colours, Artwork::read, &mut problems),
            lines: gallery(layers, "lines/", &colours, LineStyle::read, &mut problems),
            patterns: gallery(layers, "patterns/", &colours, Pattern::read, &mut problems),
            colours,
            omissions: changes.omissions().to_vec(),
            ..Self::default()
        };
        for (book, kind) in Book::tables() {
            let mut table = Table::default();
            for files in layers {
                table.add(files, (book, kind), &library, &mut problems);
            }
            library.marks_depths |= table.marks_depths();
            library.tables.insert((book, kind), table);
        }
        problems.or(library)
    }

    /// A faulty library, in which one question gets the wrong answer. It serves to test tests.
    pub fn inverting(self, question: Question) -> Self {
        let names = [question.procedure(), question.text].map(|it| ObjectId::of(it.as_bytes()));
        let fingerprint = ObjectId::of_all([self.fingerprint, names[0], names[1]]);
        Self { fingerprint, inverted: Some(question), ..self }
    }

    /// Every look-up row: table by table, class by class, in the order in which they are tried.
    pub fn rows(&self) -> impl Iterator<Item = &Row> {
        Book::tables().flat_map(|table| self.tables[&table].rows())
    }

    /// The built-in catalogue, with the classes and attributes that it adds for overlays.
    pub fn catalogue(&self) -> &Arc<Catalogue> {
        &self.catalogue
    }

    /// What was not carried over, if it comes from a `.dai` file.
    pub fn omissions(&self) -> &[Problem] {
        &self.omissions
    }

    /// A hash of all its files.
    pub fn fingerprint(&self) -> ObjectId {
        self.fingerprint
    }

    /// What to draw for a feature, in order.
    pub fn portray(&self, cell: &Cell, feature: &Feature, options: &Options) -> Vec<Drawing> {
        Case::new(self, cell, feature, options).portray().0
    }

    /// As [`Rules::portray`], with the row and the decisions that led there.
    pub fn trace(
        &self,
        cell: &Cell,
        feature: &Feature,
        options: &Options,
    ) -> (Vec<Drawing>, Trace) {
        Case::new(self, cell, feature, options).traced().portray()
    }

    /// The digits of one depth of a feature drawn as [`Soundings`](crate::drawing::Instruction::Soundings).
    pub fn sounding(
        &self,
        cell: &Cell,
        feature: &Feature,
        sounding: Sounding,
        options: &Options,
    ) -> Digits {
        Case::new(self, cell, feature, options).sounding(sounding)
    }

    /// The library as it draws a cell among other cells, and with live water levels.
    pub fn portrayer<'a>(&'a self, surroundings: &'a dyn Surroundings) -> Portrayer<'a> {
        Portrayer { library: self, surroundings }
    }

    /// Whether its rows, unlike the standard's, put symbols or text on depth areas or contours, or
    /// show soundings below the category `all`. If not, a renderer need not look for those.
    pub fn marks_depths(&self) -> bool {
        self.marks_depths
    }

    /// Its point symbols.
    pub fn symbols(&self) -> &Gallery<Artwork> {
        &self.symbols
    }

    /// Its line styles.
    pub fn lines(&self) -> &Gallery<LineStyle> {
        &self.lines
    }

    /// Its patterns.
    pub fn patterns(&self) -> &Gallery<Pattern> {
        &self.patterns
    }

    /// Its colours.
    pub fn colours(&self) -> impl Iterator<Item = Colour> {
        self.colours.all()
    }

    /// The colour of that token, such as `DEPVS`.
    pub fn colour(&self, token: &str) -> Option<Colour> {
        self.colours.find(token).ok()
    }

    /// A colour's token.
    pub fn token(&self, colour: Colour) -> &str {
        self.colours.token(colour)
    }

    /// A colour's value in one table.
    #[inline]
    pub fn rgb(&self, colour: Colour, colouring: impl Into<Colouring>) -> Rgb {
        self.colours.rgb(colour, colouring.into())
    }

    /// A piece of artwork as a self-contained SVG document.
    pub fn svg(&self, artwork: &Artwork, colouring: impl Into<Colouring>) -> String {
        let colouring = colouring.into();
        artwork.svg(|colour| self.rgb(colour, colouring).to_string())
    }

    /// A piece of artwork as its file has it, with its colours as tokens.
    pub fn source(&self, artwork: &Artwork) -> String {
        artwork.svg(|colour| format!("var(--{})", self.token(colour)))
    }

    pub(crate) fn table(&self, book: Book, kind: TableKind) -> &Table {
        &self.tables[&(book, book.table_for(kind))]
    }
}

/// A library with the [`Surroundings`] of one cell.
#[derive(Clone, Copy)]
pub struct Portrayer<'a> {
    library: &'a Rules,
    surroundings: &'a dyn Surroundings,
}

impl<'a> Portrayer<'a> {
    fn case(self, cell: &'a Cell, feature: &'a Feature, options: &'a Options) -> Case<'a> {
        let mut case = Case::new(self.library, cell, feature, options);
        case.surroundings = self.surroundings;
        case
    }

    /// As [`Rules::portray`].
    pub fn portray(
        self,
        cell: &'a Cell,
        feature: &'a Feature,
        options: &'a Options,
    ) -> Vec<Drawing> {
        self.case(cell, feature, options).portray().0
    }

    /// As [`Rules::trace`].
    pub fn trace(
        self,
        cell: &'a Cell,
        feature: &'a Feature,
        options: &'a Options,
    ) -> (Vec<Drawing>, Trace) {
        self.case(cell, feature, options).traced().portray()
    }

    /// As [`Rules::sounding`].
    pub fn sounding(
        self,
        cell: &'a Cell,
        feature: &'a Feature,
        sounding: Sounding,
        options: &'a Options,
    ) -> Digits {
        self.case(cell, feature, options).sounding(sounding)
    }

    /// Which side of the safety contour an area of the skin of the earth is on, if either.
    pub fn footing(
        self,
        cell: &'a Cell,
        area: &'a Feature,
        options: &'a Options,
    ) -> Option<Footing> {
        procedures::footing(&self.case(cell, area, options), area)
    }

    /// The safety contour, for where it runs between an area and one of another cell.
    pub fn safety_contour(
        self,
        cell: &'a Cell,
        area: &'a Feature,
        options: &'a Options,
    ) -> Drawing {
        procedures::safety_contour(&self.case(cell, area, options))
    }
}

fn read_catalogue(files: &Files, problems: &mut Problems) -> Catalogue {
    let mut catalogue = Catalogue::default();
    for (path, add) in
        CATALOGUE_FILES.into_iter().zip([Catalogue::add_classes, Catalogue::add_attributes])
    {
        if let Some(Err(bad)) = files.get(path).map(|text| add(&mut catalogue, text)) {
            problems.0.push(Problem::new(&files.name(path), bad.line, bad.cause));
        }
    }
    catalogue
}
