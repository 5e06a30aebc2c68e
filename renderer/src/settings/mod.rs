//! Everything that a user can choose about a chart's look.

pub(crate) mod filter;
pub(crate) mod in_force;
mod internals;
mod moment;
mod table;

pub use internals::{Live, SettingsInternals};
use std::borrow::Cow;

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::TimeZone;
pub(crate) use moment::{Moment, read_time};
use senc_model::Class;
use senc_navigation::Conditions;
use senc_navigation::levels::Readings;
use senc_navigation::notices::{Bulletin, Groups};
use senc_preslib::internal::{Category, Options, Palette, Rgb, Rules};
pub use table::Setting;
pub(crate) use table::switch;

use crate::Invalid;

/// S-52's unit of line width is drawn as one pixel.
pub(crate) const MILLIMETRES_PER_PIXEL: f64 = 0.32;
pub(crate) const MILLIMETRES_PER_POINT: f64 = 0.351;

/// The settings of a picture. They are set by the names that queries, profiles and flags share.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Settings {
    pub(crate) palette: Palette,
    pub(crate) muted: bool,
    /// `None` leaves it to the output.
    pub(crate) background: Option<Background>,
    pub(crate) category: Category,
    pub(crate) options: Options,
    pub(crate) text: TextChoice,
    /// The tag of the language of senc's own words.
    pub(crate) locale: Cow<'static, str>,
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
    /// A bit for each theme that may show, by its digit in a viewing group. Unlike `hide`, it takes
    /// the display base too.
    pub(crate) themes: u16,
    pub(crate) symbol_scale: Factor,
    pub(crate) text_scale: Factor,
    /// Empty, here and in the next one, allows all.
    pub(crate) cells: Vec<String>,
    pub(crate) usages: Vec<u8>,
    pub(crate) prefer: Vec<String>,
    pub(crate) updates_since: Option<u64>,
    pub(crate) date: Date,
    /// `None` for now. It takes the place of `date`.
    pub(crate) time: Option<Moment>,
    pub(crate) shows_notices: bool,
    pub(crate) shows_readings: bool,
    pub(crate) target_groups: Option<Groups>,
    /// The id of a notice that is drawn whatever the time.
    pub(crate) featured: Option<String>,
    /// For `time`. `None` unless there is a feed, and a level is live or readings show.
    pub(crate) readings: Option<Readings>,
    /// With the time for which it is drawn. `None` unless there is a feed, and it is needed.
    pub(crate) bulletin: Option<(Bulletin, Timestamp)>,
}

/// The defaults, for today's date in UTC.
impl Default for Settings {
    fn default() -> Self {
        Self {
            palette: Palette::Day,
            muted: false,
            background: None,
            category: Category::Standard,
            options: Options::default(),
            text: TextChoice::ByCategory,
            locale: crate::locale::ENGLISH.into(),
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
            themes: u16::MAX,
            symbol_scale: Factor::ONE,
            text_scale: Factor::ONE,
            cells: Vec::new(),
            usages: Vec::new(),
            prefer: Vec::new(),
            time: None,
            shows_notices: false,
            shows_readings: false,
            target_groups: None,
            featured: None,
            readings: None,
            bulletin: None,
            updates_since: None,
            date: TimeZone::UTC.to_datetime(Timestamp::now()).date(),
        }
    }
}

impl Settings {
    /// Changes one setting. A name that is not a setting is an error too.
    ///
    /// `show` and `hide` take any acronym, since a library can add classes. One that the library
    /// lacks selects nothing.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), Invalid> {
        let setting = Setting::find(name);
        setting.ok_or_else(|| Invalid::new("a setting", name, "a known name"))?.apply(self, value)
    }

    pub(crate) fn label_millimetres(&self, points: u8) -> f64 {
        f64::from(points) * MILLIMETRES_PER_POINT * self.text_scale.get()
    }

    /// The colour of the halo around labels, if they have one.
    pub(crate) fn halo(&self, library: &Rules) -> Option<Rgb> {
        // It is pale by day and dark by night, the opposite of text.
        let colour = library.colour("UIBCK").filter(|_| self.text_halo)?;
        Some(library.rgb(colour, self.colouring()))
    }

    /// The colour of a background, if it has one.
    pub(crate) fn ground(&self, background: Background, library: &Rules) -> Option<Rgb> {
        match background {
            Background::None => None,
            Background::Land => Some(library.rgb(library.colour("LANDA")?, self.colouring())),
            Background::Colour(rgb) => Some(rgb),
        }
    }

    /// The background of a MapLibre style. A muted chart is a base map, and so has one unasked.
    pub(crate) fn background_of_style(&self) -> Background {
        let is_base_map = self.muted && self.layers == Layers::Chart;
        self.background.unwrap_or(if is_base_map { Background::Land } else { Background::None })
    }

    /// The part of the settings that navigation reads.
    pub(crate) fn conditions(&self) -> Conditions<'_> {
        let Options { ship, levels, .. } = self.options;
        Conditions {
            ship,
            levels,
            readings: self.readings.as_ref(),
            bulletin: self.bulletin.as_ref().map(|it| &it.0),
            groups: self.target_groups,
            clock: None,
            date: self.date,
            prefer: &self.prefer,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TextChoice {
    /// Important text in the display base, and all text above it.
    ByCategory,
    All,
    Groups(Vec<u8>),
}

/// What lies where there is no chart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Background {
    None,
    Land,
    Colour(Rgb),
}

/// An item of `show` or `hide`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Selector {
    /// A viewing group; one that ends in 00 or 000 is a heading for those under it.
    Group(u32),
    Class(Class),
    /// An acronym that only a library's own catalogue can know.
    Custom(Box<str>),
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
