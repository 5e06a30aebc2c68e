//! What senc's other crates read from the settings.

use jiff::Timestamp;
use jiff::civil::Date;
use senc_model::{Catalogue, Class};
use senc_navigation::levels::Readings;
use senc_navigation::notices::Bulletin;
use senc_preslib::internal::{Category, Colouring, Drawing, Options, Palette, Tone};

use super::{MILLIMETRES_PER_PIXEL, Selector, Settings};
use crate::Invalid;

/// What the feeds say, as far as there are any.
#[derive(Clone, Debug, Default)]
#[expect(clippy::exhaustive_structs, reason = "only senc's own crates make one")]
pub struct Live {
    /// The gauges, as of now.
    pub readings: Option<Readings>,
    /// The Notices to Skippers.
    pub bulletin: Option<Bulletin>,
}

/// More methods of [`Settings`].
pub trait SettingsInternals {
    /// Takes what it needs of the feeds to draw. It must follow the last [`Settings::set`].
    fn follow(&mut self, live: &Live);
    /// Takes all that the feeds say, as a ship must.
    fn follow_all(&mut self, live: &Live);
    /// Whether it draws from the feeds: from gauges, and from notices.
    fn needs_feeds(&self) -> [bool; 2];
    /// What it has taken of them.
    fn live(&self) -> Live;
    /// Shows only some themes, with a bit for each digit that viewing groups have in their thousands.
    fn keep_themes(&mut self, themes: u16);
    /// The moment that was asked for, if not now.
    fn time(&self) -> Option<Timestamp>;
    /// Refuses a class in `show` or `hide` that the catalogue lacks.
    fn check_classes(&self, catalogue: &Catalogue) -> Result<(), Invalid>;
    /// The colour table.
    fn palette(&self) -> Palette;
    /// The colour table in its tone.
    fn colouring(&self) -> Colouring;
    /// The display category.
    fn category(&self) -> Category;
    /// The factor by which symbols are enlarged.
    fn symbol_scale(&self) -> f64;
    /// The body size in pixels of a label of that many points.
    fn label_size(&self, points: u8) -> f64;
    /// The day for which the chart is drawn.
    fn date(&self) -> Date;
    /// The part of the settings that portrayal reads.
    fn options(&self) -> &Options;
    /// Whether they let a drawing of a feature of that class through.
    fn shows(&self, catalogue: &Catalogue, class: Class, drawing: &Drawing) -> bool;
    /// Whether a drawing also depends on an earlier version.
    fn marks_updates(&self) -> bool;
    /// The memory that its lists take, for a cache that keeps it as a key.
    fn heap_bytes(&self) -> usize;
}

impl SettingsInternals for Settings {
    fn follow(&mut self, live: &Live) {
        let [gauges, notices] = self.needs_feeds();
        let (readings, bulletin) = (live.readings.as_ref(), live.bulletin.as_ref());
        take(self, readings.filter(|_| gauges), bulletin.filter(|_| notices));
    }

    fn follow_all(&mut self, live: &Live) {
        take(self, live.readings.as_ref(), live.bulletin.as_ref());
    }

    fn needs_feeds(&self) -> [bool; 2] {
        [
            self.options.levels.is_live() || self.shows_readings,
            self.shows_notices || self.featured.is_some(),
        ]
    }

    fn live(&self) -> Live {
        Live { readings: self.readings.clone(), bulletin: self.bulletin.clone().map(|it| it.0) }
    }

    fn keep_themes(&mut self, themes: u16) {
        self.themes = themes;
    }

    fn time(&self) -> Option<Timestamp> {
        self.time.map(|it| it.time)
    }

    fn check_classes(&self, catalogue: &Catalogue) -> Result<(), Invalid> {
        for (name, selectors) in [("show", &self.show), ("hide", &self.hide)] {
            for selector in selectors {
                if let Selector::Custom(acronym) = selector
                    && catalogue.class_named(acronym).is_none()
                {
                    return Err(Invalid::new(name, acronym, super::table::SELECTORS));
                }
            }
        }
        Ok(())
    }

    fn palette(&self) -> Palette {
        self.palette
    }

    fn colouring(&self) -> Colouring {
        Colouring::new(self.palette, if self.muted { Tone::Muted } else { Tone::Full })
    }

    fn category(&self) -> Category {
        self.category
    }

    fn symbol_scale(&self) -> f64 {
        self.symbol_scale.get()
    }

    fn label_size(&self, points: u8) -> f64 {
        self.label_millimetres(points) / MILLIMETRES_PER_PIXEL
    }

    fn date(&self) -> Date {
        self.date
    }

    fn options(&self) -> &Options {
        &self.options
    }

    fn shows(&self, catalogue: &Catalogue, class: Class, drawing: &Drawing) -> bool {
        self.lets_through(catalogue, class, drawing)
    }

    fn marks_updates(&self) -> bool {
        self.updates_since.is_some()
    }

    fn heap_bytes(&self) -> usize {
        let names =
            self.cells.iter().chain(&self.prefer).map(|name| size_of::<String>() + name.len());
        names.sum::<usize>() + (self.show.len() + self.hide.len()) * size_of::<Selector>()
    }
}

fn take(settings: &mut Settings, readings: Option<&Readings>, bulletin: Option<&Bulletin>) {
    let time = settings.time();
    settings.readings = readings.map(|now| time.map_or_else(|| now.clone(), |time| now.at(time)));
    settings.bulletin =
        bulletin.map(|it| (it.clone(), time.unwrap_or_else(|| it.steady_since(Timestamp::now()))));
}
