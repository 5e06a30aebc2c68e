//! Everything that a user can choose about a chart's look.

mod table;

use std::cmp::Reverse;

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use senc_preslib::{Category, Options, Palette};
use senc_store::{Class, Header};
pub use table::Setting;
pub(crate) use table::switch;

use crate::{Invalid, Readings};

/// The settings of a picture. They are set by the names that queries, profiles and flags share.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Settings {
    pub(crate) palette: Palette,
    pub(crate) category: Category,
    pub(crate) options: Options,
    pub(crate) text: TextChoice,
    /// `None`, here and in the next two, leaves it to the category.
    pub(crate) soundings: Option<bool>,
    pub(crate) contour_labels: Option<bool>,
    pub(crate) quality: Option<bool>,
    pub(crate) scamin: bool,
    pub(crate) declutter: bool,
    pub(crate) text_halo: bool,
    pub(crate) cell_outlines: bool,
    pub(crate) bathymetry: bool,
    pub(crate) overlays: bool,
    pub(crate) mio: bool,
    pub(crate) nodata: bool,
    pub(crate) show: Vec<Selector>,
    pub(crate) hide: Vec<Selector>,
    pub(crate) layers: Layers,
    pub(crate) symbol_scale: Factor,
    pub(crate) text_scale: Factor,
    /// Empty, here and in the next one, allows all.
    pub(crate) cells: Vec<String>,
    pub(crate) usages: Vec<u8>,
    pub(crate) prefer: Vec<String>,
    pub(crate) updates_since: Option<u64>,
    pub(crate) date: Date,
    /// `None` unless a level is live.
    pub(crate) readings: Option<Readings>,
}

/// The defaults, for today's date in UTC.
impl Default for Settings {
    fn default() -> Self {
        Self {
            palette: Palette::Day,
            category: Category::Standard,
            options: Options::default(),
            text: TextChoice::ByCategory,
            soundings: None,
            contour_labels: None,
            quality: Some(false),
            scamin: true,
            declutter: true,
            text_halo: true,
            cell_outlines: false,
            bathymetry: true,
            overlays: true,
            mio: true,
            nodata: false,
            show: Vec::new(),
            hide: Vec::new(),
            layers: Layers::Chart,
            symbol_scale: Factor::ONE,
            text_scale: Factor::ONE,
            cells: Vec::new(),
            usages: Vec::new(),
            prefer: Vec::new(),
            readings: None,
            updates_since: None,
            date: TimeZone::UTC.to_datetime(Timestamp::now()).date(),
        }
    }
}

impl Settings {
    /// Changes one setting. A name that is not a setting is an error too.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), Invalid> {
        let setting = Setting::find(name);
        setting.ok_or_else(|| Invalid::new("a setting", name, "a known name"))?.apply(self, value)
    }

    /// Takes the gauges' readings if a level is `live`. It must follow the last [`Settings::set`].
    #[doc(hidden)]
    pub fn follow_gauges(&mut self, readings: impl FnOnce() -> Option<Readings>) {
        self.readings = self.options.is_live().then(readings).flatten();
    }

    /// The colour table.
    #[doc(hidden)]
    pub fn palette(&self) -> Palette {
        self.palette
    }

    /// The display category.
    #[doc(hidden)]
    pub fn category(&self) -> Category {
        self.category
    }

    /// The factor by which symbols are enlarged.
    #[doc(hidden)]
    pub fn symbol_scale(&self) -> f64 {
        self.symbol_scale.get()
    }

    /// The day for which the chart is drawn.
    #[doc(hidden)]
    pub fn date(&self) -> Date {
        self.date
    }

    /// Whether a drawing also depends on an earlier version.
    #[doc(hidden)]
    pub fn marks_updates(&self) -> bool {
        self.updates_since.is_some()
    }

    /// The memory that its lists take, for a cache that keeps it as a key.
    #[doc(hidden)]
    pub fn heap_bytes(&self) -> usize {
        let names =
            self.cells.iter().chain(&self.prefer).map(|name| size_of::<String>() + name.len());
        names.sum::<usize>() + (self.show.len() + self.hide.len()) * size_of::<Selector>()
    }

    /// How `prefer` ranks a cell, by its name or its producer. The greater wins.
    pub(crate) fn preference(&self, header: &Header) -> Reverse<usize> {
        let names_it = |code: &String| {
            header.name.starts_with(code.as_str()) && code.len() == 2
                || *code == header.name
                || *code == header.agency.to_string()
        };
        Reverse(self.prefer.iter().position(names_it).unwrap_or(usize::MAX))
    }

    /// The part of the settings that portrayal reads.
    #[doc(hidden)]
    pub fn options(&self) -> &Options {
        &self.options
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TextChoice {
    /// Important text in the display base, and all text above it.
    ByCategory,
    All,
    Groups(Vec<u8>),
}

/// An item of `show` or `hide`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Selector {
    /// A viewing group; one that ends in 00 or 000 is a heading for those under it.
    Group(u32),
    Class(Class),
    /// The second digit of a viewing group, which is the same in every category.
    Theme(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Layers {
    Chart,
    Marks,
    Water,
    UnderRadar,
    OverRadar,
}

/// A factor in whole percent, so that settings can key a cache.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Factor(u16);

impl Factor {
    const ONE: Self = Self(100);

    pub(crate) fn get(self) -> f64 {
        f64::from(self.0) / 100.0
    }
}
