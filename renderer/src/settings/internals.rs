//! What senc's other crates read from the settings.

use jiff::civil::Date;
use senc_model::{Catalogue, Class};
use senc_navigation::levels::Readings;
use senc_preslib::internal::{Category, Colouring, Drawing, Options, Palette, Tone};

use super::{MILLIMETRES_PER_PIXEL, Selector, Settings};
use crate::Invalid;

/// More methods of [`Settings`].
pub trait SettingsInternals {
    /// Takes the gauges' readings if a level is `live`. It must follow the last [`Settings::set`].
    fn follow_gauges(&mut self, readings: impl FnOnce() -> Option<Readings>);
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
    fn follow_gauges(&mut self, readings: impl FnOnce() -> Option<Readings>) {
        self.readings = self.options.levels.is_live().then(readings).flatten();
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
