//! Each setting's name, what it accepts, and how its text is read.

use senc_model::units::{Metres, decimal};
use senc_model::{Catalogue, Class, Level};
use senc_navigation::notices::Groups;
use senc_preslib::internal::{
    Boundaries, Category, DepthUnit, HeightUnit, Language, Palette, Points, Rgb,
};

use super::{Background, Factor, Layers, Moment, Selector, Settings, TextChoice};
use crate::Invalid;

/// The description of one setting.
#[non_exhaustive]
pub struct Setting {
    /// Its name in a query or a profile. On the command line, hyphens replace underscores.
    pub name: &'static str,
    /// What it does.
    pub help: &'static str,
    /// The values that it takes, in words.
    pub accepts: &'static str,
    read: fn(&mut Settings, &str) -> Option<()>,
    differs: fn(&Settings, &Settings) -> bool,
}

const SWITCH: &str = "on or off";
const AUTO_SWITCH: &str = "on, off, or auto to follow the category";
const DEPTH: &str = "metres, from -100 to 12000";
const LEVEL: &str = "metres from -50 to 50, or live";
const FACTOR: &str = "a factor from 0.25 to 4";
pub(super) const SELECTORS: &str = "a list of viewing groups, class acronyms and the themes depths, marks, \
                         traffic, areas, seabed, land and services";
/// A list longer than this is a mistake, and would only bloat cache keys.
const LONGEST_LIST: usize = 256;

macro_rules! settings {
    ($($name:literal, $accepts:expr, $help:literal, $($field:ident).+ = $read:expr;)*) => {
        &[$(Setting {
            name: $name,
            accepts: $accepts,
            help: $help,
            read: |settings, text| $read(text).map(|value| settings.$($field).+ = value),
            differs: |one, other| one.$($field).+ != other.$($field).+,
        }),*]
    };
}

impl Setting {
    /// Every setting.
    pub const ALL: &[Self] = settings! {
        "palette", "day, dusk, night, day-whiteback, day-blackback, light or dark", "The colour table",
            palette = |text| named(Palette::ALL, Palette::name, text);
        "muted", SWITCH, "Tone the chart down, so that markers on it stand out", muted = switch;
        "background", "none, auto for the colour of land, or #rrggbb", "What lies where there is no chart",
            background = |text| background(text).map(Some);
        "category", "base, standard or all", "The display category",
            category = |text| named(Category::ALL, Category::name, text);
        "safety_contour", DEPTH, "The depth that parts safe from unsafe water",
            options.safety_contour = depth;
        "safety_depth", DEPTH, "The depth down to which soundings are emphasised",
            options.safety_depth = depth;
        "shallow_contour", DEPTH, "The depth that parts the two unsafe shades",
            options.shallow_contour = depth;
        "deep_contour", DEPTH, "The depth that parts the two safe shades",
            options.deep_contour = depth;
        "length", "metres, from 0.1 to 1000", "The ship's length",
            options.ship.length = |text| size(text, 1000.0);
        "beam", "metres, from 0.1 to 200", "The ship's width",
            options.ship.beam = |text| size(text, 200.0);
        "draught", "metres, from 0.1 to 50", "The ship's depth, and the default safety contour and depth",
            options.ship.draught = |text| size(text, 50.0);
        "air_draught", "metres, from 0.1 to 200", "The ship's height above the water",
            options.ship.air_draught = |text| size(text, 200.0);
        "water_level", LEVEL, "The water's height above the reference level of depths",
            options.levels.water = level;
        "clearance_level", LEVEL, "The water's height above the reference level of clearances",
            options.levels.clearance = level;
        "target_groups", "a list of CDG, COM, PAX, PLE, CNV, PUS, LOA, SMA, CND, MOV, NMV and WOC", "The ship's target groups in Notices to Skippers",
            target_groups = |text: &str| Groups::of(text.split(',').map(str::trim)).map(Some);
        "notices", SWITCH, "Notices to Skippers", shows_notices = switch;
        "readings", SWITCH, "The readings of gauges", shows_readings = switch;
        "notice_marks", "simple or detailed", "One symbol for each place, or the real boards",
            options.detailed_notices = word(&[("simple", false), ("detailed", true)]);
        "shades", "4 or 2", "The number of water shades",
            options.two_shades = word(&[("4", false), ("2", true)]);
        "depth_unit", "m, ft or fm", "The unit of printed depths",
            options.depth_unit = word(&[("m", DepthUnit::Metres), ("ft", DepthUnit::Feet), ("fm", DepthUnit::Fathoms)]);
        "height_unit", "m or ft", "The unit of printed heights and clearances",
            options.height_unit = word(&[("m", HeightUnit::Metres), ("ft", HeightUnit::Feet)]);
        "points", "simplified or paper", "The style of buoys and beacons",
            options.points = word(&[("simplified", Points::Simplified), ("paper", Points::Paper)]);
        "boundaries", "plain or symbolized", "The style of area limits",
            options.boundaries = word(&[("plain", Boundaries::Plain), ("symbolized", Boundaries::Symbolized)]);
        "language", "english or national", "The language of names",
            options.language = word(&[("english", Language::English), ("national", Language::National)]);
        "locale", "en, nl, de, fr, or a language that the server was given", "The language of senc's own words",
            locale = |text| crate::locale::tag(text).map(Into::into);
        "text", "on, off, auto, or a list of text groups", "Which labels to print",
            text = text_choice;
        "soundings", AUTO_SWITCH, "Soundings", soundings = auto_switch;
        "contour_labels", AUTO_SWITCH, "Depths on contours", contour_labels = auto_switch;
        "quality", AUTO_SWITCH, "Survey quality and low-accuracy marks", quality = auto_switch;
        "scamin", SWITCH, "Hide features beyond their minimum scale", scamin = switch;
        "declutter", SWITCH, "Thin out what would overprint, and generalise overviews", declutter = switch;
        "full_sectors", SWITCH, "Draw sector legs to the light's range", options.full_sectors = switch;
        "shallow_pattern", SWITCH, "A lattice on unsafe water", options.shallow_pattern = switch;
        "shallow_dangers", SWITCH, "Mark isolated dangers in unsafe water too",
            options.shallow_dangers = switch;
        "info_marks", SWITCH, "Mark features that have notes or files", options.info_marks = switch;
        "date_marks", SWITCH, "Mark features that have dates or a season", options.date_marks = switch;
        "overscale", SWITCH, "Mark overscaled cells and changes of usage band", options.overscale = switch;
        "topmarks", SWITCH, "Topmarks and daymarks on simplified inland marks",
            options.inland_topmarks = switch;
        "unsurveyed_water", SWITCH, "Draw inland water of unknown depth as water",
            options.unsurveyed_water = switch;
        "infer_marks", SWITCH, "Draw incomplete lateral marks by what is known of them",
            options.infer_marks = switch;
        "name_prefixes", SWITCH, "Put \"by\" and \"bn\" before the names of buoys and beacons",
            options.name_prefixes = switch;
        "landmarks", "on, off, or auto for all but the kilometres", "Name towns, islands, waterways, locks and kilometres at every zoom",
            options.landmarks = auto_switch;
        "text_halo", SWITCH, "A halo around labels", text_halo = switch;
        "cell_outlines", SWITCH, "The limit of each cell", cell_outlines = switch;
        "bathymetry", SWITCH, "Bathymetric cells", bathymetry = switch;
        "overlays", SWITCH, "Overlay cells", overlays = switch;
        "mio", SWITCH, "Marine Information Overlays", mio = switch;
        "nodata", SWITCH, "Paint uncharted places instead of leaving them transparent", nodata = switch;
        "show", SELECTORS, "What to add to the category", show = |text| list(text, selector);
        "hide", SELECTORS, "What to take from it, short of the display base",
            hide = |text| list(text, selector);
        "layers", "chart, marks, water, under-radar or over-radar", "The part of the chart to draw",
            layers = word(&[
                ("chart", Layers::Chart),
                ("marks", Layers::Marks),
                ("water", Layers::Water),
                ("under-radar", Layers::UnderRadar),
                ("over-radar", Layers::OverRadar),
            ]);
        "symbol_scale", FACTOR, "The size of symbols", symbol_scale = factor;
        "text_scale", FACTOR, "The size of labels", text_scale = factor;
        "cells", "a list of cell names", "Draw only these cells", cells = |text| list(text, code);
        "usages", "a list of usage bands from 1 to 9", "Draw only these usage bands",
            usages = |text| list(text, |item| item.parse().ok().filter(|band| (1..=9).contains(band)));
        "prefer", "a list of cell names and producer codes", "The cells that win where cells of one band overlap",
            prefer = |text| list(text, code);
        "updates_since", "a version of the store", "Mark what was inserted, changed or deleted after it",
            updates_since = |text: &str| text.parse().ok().map(Some);
        "date", "a date as YYYY-MM-DD", "The day for which the chart is drawn",
            date = |text: &str| text.parse().ok().filter(|_| text.len() == 10);
        "time", "now, or a time with its offset, such as 2027-03-01T06:00+01:00", "The moment for notices and forecast levels, which also sets the date",
            time = Moment::read;
    };

    /// The setting of that name.
    pub fn find(name: &str) -> Option<&'static Self> {
        Self::ALL.iter().find(|setting| setting.name == name)
    }

    /// Whether it has different values in two sets of settings.
    pub fn differs(&self, one: &Settings, other: &Settings) -> bool {
        (self.differs)(one, other)
    }

    pub(super) fn apply(&self, settings: &mut Settings, value: &str) -> Result<(), Invalid> {
        (self.read)(settings, value.trim())
            .ok_or_else(|| Invalid::new(self.name, value, self.accepts))?;
        settings.date = settings.time.map_or(settings.date, |it| it.day);
        Ok(())
    }
}

fn word<T: Copy>(words: &'static [(&str, T)]) -> impl Fn(&str) -> Option<T> {
    |text| words.iter().find(|(word, _)| word.eq_ignore_ascii_case(text)).map(|(_, value)| *value)
}

fn named<T: Copy>(all: &[T], name: fn(T) -> &'static str, text: &str) -> Option<T> {
    all.iter().copied().find(|value| name(*value).eq_ignore_ascii_case(text))
}

pub(crate) fn switch(text: &str) -> Option<bool> {
    word(&[("on", true), ("true", true), ("off", false), ("false", false)])(text)
}

fn auto_switch(text: &str) -> Option<Option<bool>> {
    if text.eq_ignore_ascii_case("auto") { Some(None) } else { switch(text).map(Some) }
}

fn background(text: &str) -> Option<Background> {
    // In a URL, a # must be escaped, so it may be left out.
    let colour = || Rgb::parse(&format!("#{}", text.strip_prefix('#').unwrap_or(text)));
    let named = word(&[("none", Background::None), ("auto", Background::Land)]);
    named(text).or_else(|| colour().map(Background::Colour))
}

fn number(text: &str, least: f64, most: f64) -> Option<f64> {
    decimal(text).filter(|number| (least..=most).contains(number))
}

/// People add the unit, as in `7.6 m`.
fn metres(text: &str, least: f64, most: f64) -> Option<Metres> {
    number(text.strip_suffix('m').unwrap_or(text), least, most).map(Metres::new)
}

fn depth(text: &str) -> Option<Option<Metres>> {
    metres(text, -100.0, 12_000.0).map(Some)
}

fn size(text: &str, most: f64) -> Option<Option<Metres>> {
    metres(text, 0.1, most).map(Some)
}

fn level(text: &str) -> Option<Level> {
    let fixed = || metres(text, -50.0, 50.0).map(Level::Fixed);
    word(&[("live", Level::Live)])(text).or_else(fixed)
}

fn factor(text: &str) -> Option<Factor> {
    number(text, 0.25, 4.0).map(|factor| Factor((factor * 100.0).round() as u16))
}

fn list<T>(text: &str, read: impl Fn(&str) -> Option<T>) -> Option<Vec<T>> {
    let items = text.split(',').map(str::trim).filter(|item| !item.is_empty());
    items.map(read).collect::<Option<Vec<T>>>().filter(|items| items.len() <= LONGEST_LIST)
}

fn code(text: &str) -> Option<String> {
    (text.len() <= 64).then(|| text.to_ascii_uppercase())
}

fn text_choice(text: &str) -> Option<TextChoice> {
    Some(match auto_switch(text) {
        Some(None) => TextChoice::ByCategory,
        Some(Some(true)) => TextChoice::All,
        Some(Some(false)) => TextChoice::Groups(Vec::new()),
        None => {
            TextChoice::Groups(list(text, |item| item.parse().ok().filter(|group| *group < 100))?)
        }
    })
}

fn selector(text: &str) -> Option<Selector> {
    let themes = word(&[
        ("land", 2),
        ("depths", 3),
        ("seabed", 4),
        ("traffic", 5),
        ("areas", 6),
        ("marks", 7),
        ("services", 8),
    ]);
    let group = || text.parse().ok().filter(|group| (10_000..100_000).contains(group));
    (themes(text).map(Selector::Theme))
        .or_else(|| group().map(Selector::Group))
        .or_else(|| text.strip_prefix("class:")?.parse().ok().map(Class).map(Selector::Class))
        .or_else(|| Class::from_acronym(text).map(Selector::Class))
        .or_else(|| Catalogue::is_acronym(text).then(|| Selector::Custom(text.into())))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn metres_may_be_typed_with_a_comma_or_their_unit() {
        for text in ["7.6", "7,6", "7.6 m", "7,6m"] {
            assert_eq!(metres(text, 0.0, 10.0), Some(Metres::new(7.6)), "{text}");
        }
        assert_eq!([metres("7.6 ft", 0.0, 10.0), metres("76 mm", 0.0, 100.0)], [None; 2]);
    }
}
