//! A whole presentation library, loaded from its files.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock};

use include_dir::{Dir, include_dir};
use rustc_hash::FxHashMap;
use senc_store::{Cell, Feature, ObjectId, Sounding};

use crate::case::Case;
use crate::colour::Colours;
use crate::lookup::{Book, Table, TableKind};
use crate::{
    Artwork, Colour, Digits, Drawing, Gallery, LineStyle, Options, Palette, Pattern, Problems, Rgb,
    Trace,
};

static BUILT_IN: Dir = include_dir!("$CARGO_MANIFEST_DIR/library");

/// A library's files, by their slash-separated paths.
pub(crate) type Files = BTreeMap<String, Cow<'static, str>>;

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
}

impl Library {
    /// The library that is built into the program.
    pub fn built_in() -> Arc<Self> {
        static LIBRARY: LazyLock<Arc<Library>> = LazyLock::new(|| {
            Arc::new(Library::read(&built_in_files()).expect("the built-in library is sound"))
        });
        LIBRARY.clone()
    }

    pub(crate) fn read(files: &Files) -> Result<Self, Problems> {
        let mut problems = Problems::default();
        let text = |file: &str| files.get(file).map_or("", |text| text);
        let colours = Colours::read("colours.txt", text("colours.txt"), &mut problems);
        let listing: String =
            files.iter().flat_map(|(file, text)| [file, "\0", text, "\0"]).collect();
        let mut library = Self {
            fingerprint: ObjectId::of(listing.as_bytes()),
            symbols: gallery(files, "symbols/", &colours, Artwork::read, &mut problems),
            lines: gallery(files, "lines/", &colours, LineStyle::read, &mut problems),
            patterns: gallery(files, "patterns/", &colours, Pattern::read, &mut problems),
            colours,
            ..Self::default()
        };
        for book in Book::ALL {
            for kind in TableKind::ALL {
                let file = book.file(kind);
                let rows = text(&file);
                let table = Table::read(file, rows, &library, &mut problems);
                library.marks_depths |= table.marks_depths();
                library.tables.insert((book, kind), table);
            }
        }
        if problems.0.is_empty() { Ok(library) } else { Err(problems) }
    }

    /// A hash of all its files.
    pub fn fingerprint(&self) -> ObjectId {
        self.fingerprint
    }

    /// What to draw for a feature, in order.
    pub fn portray(&self, cell: &Cell, feature: &Feature, options: &Options) -> Vec<Drawing> {
        Case::new(self, cell, feature, options).portray().0
    }

    /// As [`Library::portray`], with the row and the decisions that led there.
    pub fn trace(
        &self,
        cell: &Cell,
        feature: &Feature,
        options: &Options,
    ) -> (Vec<Drawing>, Trace) {
        Case::new(self, cell, feature, options).traced().portray()
    }

    /// The digits of one depth of a feature drawn as [`Soundings`](crate::Instruction::Soundings).
    pub fn sounding(
        &self,
        cell: &Cell,
        feature: &Feature,
        sounding: &Sounding,
        options: &Options,
    ) -> Digits {
        Case::new(self, cell, feature, options).sounding(sounding)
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
    pub fn rgb(&self, colour: Colour, palette: Palette) -> Rgb {
        self.colours.rgb(colour, palette)
    }

    /// A piece of artwork as a self-contained SVG document.
    pub fn svg(&self, artwork: &Artwork, palette: Palette) -> String {
        artwork.svg(|colour| self.rgb(colour, palette).to_string())
    }

    pub(crate) fn table(&self, book: Book, kind: TableKind) -> &Table {
        &self.tables[&(book, book.table_for(kind))]
    }
}

pub(crate) fn built_in_files() -> Files {
    let mut files = Files::new();
    let mut folders = vec![&BUILT_IN];
    while let Some(folder) = folders.pop() {
        folders.extend(folder.dirs());
        files.extend(folder.files().filter_map(|file| {
            Some((file.path().to_str()?.replace('\\', "/"), file.contents_utf8()?.into()))
        }));
    }
    files
}

fn gallery<T>(
    files: &Files,
    folder: &str,
    colours: &Colours,
    read: fn(&str, &str, &Colours) -> Result<T, String>,
    problems: &mut Problems,
) -> Gallery<T> {
    let mut gallery = Gallery::default();
    for (file, svg) in files {
        if let Some(name) = file.strip_prefix(folder).and_then(|name| name.strip_suffix(".svg"))
            && let Some(item) = problems.note(file, 1, read(name, svg, colours))
        {
            gallery.add(name, item);
        }
    }
    gallery
}
