//! A whole presentation library, loaded from its files.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashMap;
use senc_model::{Cell, Feature, ObjectId, Sounding, catalogue};

use crate::case::Case;
use crate::colour::Colours;
use crate::lookup::{Book, Row, Table, TableKind};
use crate::procedures::{self, Footing};
use crate::screen::screen;
use crate::{
    Artwork, Colour, Digits, Drawing, Files, Gallery, LineStyle, Options, Palette, Pattern,
    Problem, Problems, Question, Rgb, Surroundings, Trace,
};

pub(crate) const CATALOGUE_FILES: [&str; 2] = ["catalogue/classes.txt", "catalogue/attributes.txt"];

/// Colours, artwork and look-up tables.
#[derive(Default)]
pub struct Library {
    fingerprint: ObjectId,
    pub(crate) colours: Colours,
    symbols: Gallery<Artwork>,
    lines: Gallery<LineStyle>,
    patterns: Gallery<Pattern>,
    tables: FxHashMap<(Book, TableKind), Table>,
    marks_depths: bool,
    pub(crate) inverted: Option<Question>,
}

impl Library {
    /// The library that is built into the program.
    pub fn built_in() -> Arc<Self> {
        static LIBRARY: LazyLock<Arc<Library>> = LazyLock::new(|| {
            Arc::new(Library::overridden(&Files::default()).expect("the built-in library is sound"))
        });
        LIBRARY.clone()
    }

    /// The built-in library, overridden by what a folder holds. See [`Library::overridden`].
    pub fn load(folder: &Path) -> Result<Self, Problems> {
        Self::overridden(&Files::read(folder)?)
    }

    /// The built-in library with changes. Artwork replaces the piece of its name, a colour the one
    /// of its token, and a table's rows of a class replace all that table's rows of that class.
    #[doc(hidden)]
    pub fn overridden(changes: &Files) -> Result<Self, Problems> {
        let layers = [&Files::built_in(), changes];
        let mut problems = Problems::default();
        extend_catalogue(changes, &mut problems);
        let mut colours = Colours::default();
        for files in layers {
            let table = files.get("colours.txt").unwrap_or_default();
            colours.add(&files.name("colours.txt"), table, &mut problems);
        }
        let mut library = Self {
            fingerprint: ObjectId::of(format!("{:?}", layers.map(Files::fingerprint)).as_bytes()),
            symbols: gallery(layers, "symbols/", &colours, Artwork::read, &mut problems),
            lines: gallery(layers, "lines/", &colours, LineStyle::read, &mut problems),
            patterns: gallery(layers, "patterns/", &colours, Pattern::read, &mut problems),
            colours,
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
    #[doc(hidden)]
    pub fn inverting(self, question: Question) -> Self {
        let fingerprint = ObjectId::of(format!("{}{question:?}", self.fingerprint).as_bytes());
        Self { fingerprint, inverted: Some(question), ..self }
    }

    /// Every look-up row: table by table, class by class, in the order in which they are tried.
    #[doc(hidden)]
    pub fn rows(&self) -> impl Iterator<Item = &Row> {
        Book::tables().flat_map(|table| self.tables[&table].rows())
    }

    /// A hash of all its files.
    #[doc(hidden)]
    pub fn fingerprint(&self) -> ObjectId {
        self.fingerprint
    }

    /// What to draw for a feature, in order.
    #[doc(hidden)]
    pub fn portray(&self, cell: &Cell, feature: &Feature, options: &Options) -> Vec<Drawing> {
        Case::new(self, cell, feature, options).portray().0
    }

    /// As [`Library::portray`], with the row and the decisions that led there.
    #[doc(hidden)]
    pub fn trace(
        &self,
        cell: &Cell,
        feature: &Feature,
        options: &Options,
    ) -> (Vec<Drawing>, Trace) {
        Case::new(self, cell, feature, options).traced().portray()
    }

    /// The digits of one depth of a feature drawn as [`Soundings`](crate::Instruction::Soundings).
    #[doc(hidden)]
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
    #[doc(hidden)]
    pub fn among<'a>(&'a self, surroundings: &'a dyn Surroundings) -> Among<'a> {
        Among { library: self, surroundings }
    }

    /// Whether its rows, unlike the standard's, put symbols or text on depth areas or contours, or
    /// show soundings below the category `all`. If not, a renderer need not look for those.
    #[doc(hidden)]
    pub fn marks_depths(&self) -> bool {
        self.marks_depths
    }

    /// Its point symbols.
    #[doc(hidden)]
    pub fn symbols(&self) -> &Gallery<Artwork> {
        &self.symbols
    }

    /// Its line styles.
    #[doc(hidden)]
    pub fn lines(&self) -> &Gallery<LineStyle> {
        &self.lines
    }

    /// Its patterns.
    #[doc(hidden)]
    pub fn patterns(&self) -> &Gallery<Pattern> {
        &self.patterns
    }

    /// Its colours.
    #[doc(hidden)]
    pub fn colours(&self) -> impl Iterator<Item = Colour> {
        self.colours.all()
    }

    /// The colour of that token, such as `DEPVS`.
    #[doc(hidden)]
    pub fn colour(&self, token: &str) -> Option<Colour> {
        self.colours.find(token).ok()
    }

    /// A colour's token.
    #[doc(hidden)]
    pub fn token(&self, colour: Colour) -> &str {
        self.colours.token(colour)
    }

    /// A colour's value in one table.
    #[doc(hidden)]
    pub fn rgb(&self, colour: Colour, palette: Palette) -> Rgb {
        self.colours.rgb(colour, palette)
    }

    /// A piece of artwork as a self-contained SVG document.
    #[doc(hidden)]
    pub fn svg(&self, artwork: &Artwork, palette: Palette) -> String {
        artwork.svg(|colour| self.rgb(colour, palette).to_string())
    }

    /// A piece of artwork as its file has it, with its colours as tokens.
    #[doc(hidden)]
    pub fn source(&self, artwork: &Artwork) -> String {
        artwork.svg(|colour| format!("var(--{})", self.token(colour)))
    }

    pub(crate) fn table(&self, book: Book, kind: TableKind) -> &Table {
        &self.tables[&(book, book.table_for(kind))]
    }
}

/// A library with the [`Surroundings`] of one cell.
#[derive(Clone, Copy)]
pub struct Among<'a> {
    library: &'a Library,
    surroundings: &'a dyn Surroundings,
}

impl<'a> Among<'a> {
    fn case(self, cell: &'a Cell, feature: &'a Feature, options: &'a Options) -> Case<'a> {
        let mut case = Case::new(self.library, cell, feature, options);
        case.surroundings = self.surroundings;
        case
    }

    /// As [`Library::portray`].
    pub fn portray(
        self,
        cell: &'a Cell,
        feature: &'a Feature,
        options: &'a Options,
    ) -> Vec<Drawing> {
        self.case(cell, feature, options).portray().0
    }

    /// As [`Library::trace`].
    pub fn trace(
        self,
        cell: &'a Cell,
        feature: &'a Feature,
        options: &'a Options,
    ) -> (Vec<Drawing>, Trace) {
        self.case(cell, feature, options).traced().portray()
    }

    /// As [`Library::sounding`].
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

/// Makes an overlay's classes and attributes known, before any row names them.
fn extend_catalogue(files: &Files, problems: &mut Problems) {
    let adders: [fn(&str) -> _; 2] = [catalogue::add_classes, catalogue::add_attributes];
    for (path, add) in CATALOGUE_FILES.into_iter().zip(adders) {
        if let Some(Err(bad)) = files.get(path).map(add) {
            problems.0.push(Problem::new(&files.name(path), bad.line, bad.cause.to_owned()));
        }
    }
}

/// The name of the artwork that a file of `folder` holds.
pub(crate) fn artwork_name(path: &str, folder: &str) -> Option<String> {
    let file = path.strip_prefix(folder)?.to_ascii_uppercase();
    file.strip_suffix(".SVG").filter(|name| !name.contains('/')).map(str::to_owned)
}

fn gallery<T>(
    layers: [&Files; 2],
    folder: &str,
    colours: &Colours,
    read: fn(&str, &str, &Colours) -> Result<T, String>,
    problems: &mut Problems,
) -> Gallery<T> {
    let mut items = BTreeMap::new();
    for (files, is_foreign) in layers.into_iter().zip([false, true]) {
        for (path, svg) in files.iter() {
            let Some(name) = artwork_name(path, folder) else { continue };
            let screened = match name.chars().all(|it| it.is_ascii_alphanumeric() || it == '_') {
                false => Err((0, "artwork is named with letters, digits and _".to_owned())),
                true if is_foreign => screen(svg, colours),
                true => Ok(()),
            };
            match screened.and_then(|()| read(&name, svg, colours).map_err(|cause| (1, cause))) {
                Ok(item) => drop(items.insert(name, item)),
                Err((line, cause)) => problems.0.push(Problem::new(&files.name(path), line, cause)),
            }
        }
    }
    let mut gallery = Gallery::default();
    items.into_iter().for_each(|(name, item)| gallery.add(&name, item));
    gallery
}
