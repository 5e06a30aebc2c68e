//! For senc's own crates. Nothing here is part of the API, and all of it can change in any release.

use std::sync::Arc;

use jiff::civil::Date;
use senc_charts::Charts;
use senc_charts::attachments::Attachment;
use senc_charts::budget::Reservation;
use senc_model::plane::Rect;
use senc_model::{Bounds, ObjectId};
use senc_navigation::Navigator;
use senc_navigation::levels::LevelStatus;
use senc_preslib::Library;
use senc_preslib::internal::{Artwork, LibraryInternals, Palette, Rgb};
use serde_json::Value;

pub use crate::encode::{gunzip, gzip};
pub use crate::figure::geojson::{Node, read_geometries};
pub use crate::figure::{Figure, Format, Print};
pub use crate::locale::Locale;
pub use crate::query::address::{need_waterways, resolve_waterway};
pub use crate::query::areas::areas_json;
pub use crate::query::change::State;
pub use crate::query::explain::{Explanation, Hidden, focus};
pub use crate::query::gauges::{bad_feed_in_words, gauges_json, table_warnings};
pub use crate::query::legend::{Legend, LegendEntry, LegendKind};
pub use crate::query::notices::{
    Selection, bad_message_in_words, bad_notices_in_words, refusals_in_words,
};
use crate::query::pick::records;
pub use crate::query::pick::records::{Field, Record};
pub use crate::query::portrayal::Portrayal;
pub use crate::query::purge::TileRange;
pub use crate::query::waterways::{Guide, line_json, waterway_named, waterways_json};
use crate::query::{change, charted, explain, level_status, notices, purge};
use crate::quilt::Quilt;
pub use crate::quilt::overscale::NOTABLE_OVERSCALE;
pub use crate::raster::SpriteSheet;
use crate::scene::thinning;
pub use crate::scene::thinning::{Fate, Stack};
pub use crate::settings::{Live, Setting, SettingsInternals};
pub use crate::text::DistanceField;
pub use crate::vector::{VECTOR_LAYERS, VectorLayer};
pub use crate::view::parameters::ParametersInternals;
pub use crate::view::projection::Crs;
pub use crate::view::{LARGEST_SIDE, MOST_PIXELS, box_of_shape};
use crate::{Atlas, Error, Invalid, Parameters, Picture, Renderer, Settings, Tile, TileSize, View};

/// More methods of [`Atlas`].
pub trait AtlasInternals {
    /// Its cells.
    fn charts(&self) -> &Charts;
    /// Its waterways, names and water levels.
    fn navigator(&self) -> &Navigator;
    /// Paints a figure: the chart of its view, its overlay and its margins.
    fn paint_figure(&self, figure: &Figure, settings: &Settings) -> Result<Picture, Error>;
    /// A print as its file, with where its depths and clearances come from.
    fn print(
        &self,
        print: &Print,
        settings: &Settings,
    ) -> Result<(Vec<u8>, Option<LevelStatus>), Error>;
    /// Whether any cell shows in a view.
    fn has_chart(&self, view: &View, settings: &Settings) -> Result<bool, Error>;
    /// The most by which a chart in a view is enlarged beyond its compilation scale.
    fn overscale(&self, view: &View, settings: &Settings) -> Result<f64, Error>;
    /// A cell's attached file, ready for a browser as of `day`. Without a day it is as received.
    fn attachment(
        &self,
        cell: &str,
        name: &str,
        day: Option<Date>,
    ) -> Result<Option<Attachment>, Error>;
    /// Explains a feature, given by its cell and record, by default at the zoom of its cell's scale.
    fn explain(
        &self,
        feature: (&str, u32),
        zoom: Option<f64>,
        settings: &Settings,
    ) -> Result<Option<Explanation>, Error>;
    /// How a cell is portrayed, if there is one of that name.
    fn portrayal(&self, cell: &str, settings: &Settings) -> Result<Option<Portrayal<'_>>, Error>;
    /// Which point symbols of a view are thinned away, and for which.
    fn fates(&self, view: &View, settings: &Settings) -> Result<Vec<Fate>, Error>;
    /// Gives `take` each feature that is drawn in a box of a view's pixels, until it says `false`.
    fn records_within(
        &self,
        place: (&View, Rect),
        settings: &Settings,
        take: impl FnMut(Record) -> bool,
    ) -> Result<(), Error>;
    /// A feature, given by its cell and record.
    fn record(&self, feature: (&str, u32), settings: &Settings) -> Result<Option<Record>, Error>;
    /// Where the depths and clearances of a view come from; `None` unless a level is `live`.
    fn level_status(&self, view: &View, settings: &Settings) -> Result<Option<LevelStatus>, Error>;
    /// The notices that are valid at the settings' time, each as the text of a GeoJSON Feature.
    fn notices(&self, selection: &Selection, settings: &Settings) -> Result<Vec<String>, Error>;
    /// One notice as a GeoJSON Feature, or why there is none of that id.
    fn notice(&self, id: &str, settings: &Settings) -> Result<Result<Value, String>, Error>;
    /// Makes a picture one of the notice that the parameter `notice` names.
    fn feature_notice(
        &self,
        parameters: &mut Parameters,
        settings: &mut Settings,
    ) -> Result<(), Error>;
    /// Adds to a changed feature's properties what it is, and how it differs from its old state.
    fn describe_change(
        &self,
        properties: &mut Value,
        states: (State, Option<State>),
        settings: &Settings,
    );
    /// The tiles up to a zoom that this version can draw differently from another.
    fn changed_tiles(
        &self,
        other: &Atlas,
        settings: &Settings,
        max_zoom: u8,
    ) -> Result<Vec<TileRange>, Error>;
    /// The tiles of a zoom that can have anything on them.
    fn charted_tiles(
        &self,
        zoom: u8,
        size: TileSize,
        within: Option<Bounds>,
        settings: &Settings,
    ) -> impl Iterator<Item = Tile>;
}

impl AtlasInternals for Atlas {
    fn charts(&self) -> &Charts {
        self.inputs.charts()
    }

    fn navigator(&self) -> &Navigator {
        &self.inputs.navigator
    }

    fn paint_figure(&self, figure: &Figure, settings: &Settings) -> Result<Picture, Error> {
        let settings = &figure.settings(settings);
        figure.paint(&self.inputs, settings, |reserved| {
            self.paint_around(figure.view(), settings, reserved)
        })
    }

    fn print(
        &self,
        print: &Print,
        settings: &Settings,
    ) -> Result<(Vec<u8>, Option<LevelStatus>), Error> {
        let levels = print.level_status(|view| self.level_status(view, settings))?;
        let picture = |figure: &Figure| self.paint_figure(figure, settings);
        Ok((print.file((&self.inputs, &self.renderer().sprites), settings, picture)?, levels))
    }

    fn has_chart(&self, view: &View, settings: &Settings) -> Result<bool, Error> {
        Ok(!Quilt::new(&self.inputs, view, settings).in_view()?.is_empty())
    }

    fn overscale(&self, view: &View, settings: &Settings) -> Result<f64, Error> {
        Quilt::new(&self.inputs, view, settings).overscale()
    }

    fn attachment(
        &self,
        cell: &str,
        name: &str,
        day: Option<Date>,
    ) -> Result<Option<Attachment>, Error> {
        let Some(entry) = self.snapshot().entry(cell) else { return Ok(None) };
        Ok(self.inputs.resources.attachments.open(entry, name, day)?)
    }

    fn explain(
        &self,
        feature: (&str, u32),
        zoom: Option<f64>,
        settings: &Settings,
    ) -> Result<Option<Explanation>, Error> {
        explain::explain(&self.inputs, feature, zoom, settings)
    }

    fn portrayal(&self, cell: &str, settings: &Settings) -> Result<Option<Portrayal<'_>>, Error> {
        self.snapshot().entry(cell).map(|it| Portrayal::new(&self.inputs, it, settings)).transpose()
    }

    fn fates(&self, view: &View, settings: &Settings) -> Result<Vec<Fate>, Error> {
        thinning::fates(&Quilt::new(&self.inputs, view, settings), view.rect())
    }

    fn records_within(
        &self,
        place: (&View, Rect),
        settings: &Settings,
        take: impl FnMut(Record) -> bool,
    ) -> Result<(), Error> {
        records::within(&self.inputs, place, settings, take)
    }

    fn record(&self, feature: (&str, u32), settings: &Settings) -> Result<Option<Record>, Error> {
        records::numbered(&self.inputs, feature, settings)
    }

    fn level_status(&self, view: &View, settings: &Settings) -> Result<Option<LevelStatus>, Error> {
        level_status::level_status(&self.inputs, view, settings)
    }

    fn notices(&self, selection: &Selection, settings: &Settings) -> Result<Vec<String>, Error> {
        notices::list(&self.inputs, selection, settings)
    }

    fn notice(&self, id: &str, settings: &Settings) -> Result<Result<Value, String>, Error> {
        notices::one(&self.inputs, id, settings)
    }

    fn feature_notice(
        &self,
        parameters: &mut Parameters,
        settings: &mut Settings,
    ) -> Result<(), Error> {
        notices::feature(&self.inputs, parameters, settings)
    }

    fn describe_change(
        &self,
        properties: &mut Value,
        (new, old): (State, Option<State>),
        settings: &Settings,
    ) {
        change::describe((&self.inputs, settings), properties, new, old);
    }

    fn changed_tiles(
        &self,
        other: &Atlas,
        settings: &Settings,
        max_zoom: u8,
    ) -> Result<Vec<TileRange>, Error> {
        purge::changed_tiles(&self.inputs, &other.inputs, settings, max_zoom)
    }

    fn charted_tiles(
        &self,
        zoom: u8,
        size: TileSize,
        within: Option<Bounds>,
        settings: &Settings,
    ) -> impl Iterator<Item = Tile> {
        charted::charted_tiles(&self.inputs, zoom, size, within, settings)
    }
}

/// More methods of [`Renderer`].
pub trait RendererInternals {
    /// Makes room in its budget for something that the caller holds, such as a large picture.
    fn reserve(&self, bytes: usize) -> Reservation;
    /// A renderer for another library, which shares the cells and fonts that this one has loaded.
    fn with_library(&self, library: Arc<Library>) -> Renderer;
    /// The language that the settings name, or the refusal of one that it lacks.
    fn locale(&self, settings: &Settings) -> Result<Locale, Invalid>;
    /// The tags of all its languages.
    fn locales(&self) -> Vec<&str>;
    /// A hash of its library, its fonts and its translations.
    fn fingerprint(&self) -> ObjectId;
    /// A piece of the library's artwork on its own, and its pivot in pixels from the top left.
    fn artwork(
        &self,
        artwork: &Artwork,
        palette: Palette,
        ratio: f64,
    ) -> Result<(Picture, [f64; 2]), Error>;
    /// All the artwork on one picture, in the settings' colour table and symbol scale.
    fn sprite_sheet(&self, settings: &Settings, ratio: u8) -> Result<SpriteSheet, Error>;
    /// The names of the sprites that are patterns.
    fn pattern_sprites(&self) -> Vec<String>;
    /// The glyph that labels use for a character, if any of the fonts has one.
    fn distance_field(&self, character: char, bold: bool) -> Option<DistanceField>;
    /// The colour of the halo around labels, if they have one.
    fn halo(&self, settings: &Settings) -> Option<Rgb>;
    /// The colour that a MapLibre style has where there is no chart, if any.
    fn background_of_style(&self, settings: &Settings) -> Option<Rgb>;
}

impl RendererInternals for Renderer {
    fn reserve(&self, bytes: usize) -> Reservation {
        self.resources.loader.budget().reserve(bytes)
    }

    fn with_library(&self, library: Arc<Library>) -> Renderer {
        Renderer::with(self.resources.with_library(library))
    }

    fn locale(&self, settings: &Settings) -> Result<Locale, Invalid> {
        self.resources.locales.require(&settings.locale)
    }

    fn locales(&self) -> Vec<&str> {
        self.resources.locales.tags()
    }

    fn fingerprint(&self) -> ObjectId {
        let fonts = self
            .resources
            .fonts
            .fingerprints()
            .into_iter()
            .chain(self.resources.locales.fingerprints.iter().copied());
        ObjectId::of_all([self.library().rules().fingerprint()].into_iter().chain(fonts))
    }

    fn artwork(
        &self,
        artwork: &Artwork,
        palette: Palette,
        ratio: f64,
    ) -> Result<(Picture, [f64; 2]), Error> {
        self.sprites.picture(artwork, palette.into(), ratio)
    }

    fn sprite_sheet(&self, settings: &Settings, ratio: u8) -> Result<SpriteSheet, Error> {
        self.sprites.sprite_sheet(settings, ratio)
    }

    fn pattern_sprites(&self) -> Vec<String> {
        self.sprites.pattern_sprites()
    }

    fn distance_field(&self, character: char, bold: bool) -> Option<DistanceField> {
        self.resources.fonts.distance_field(character, bold)
    }

    fn halo(&self, settings: &Settings) -> Option<Rgb> {
        settings.halo(self.library().rules())
    }

    fn background_of_style(&self, settings: &Settings) -> Option<Rgb> {
        settings.ground(settings.background_of_style(), self.library().rules())
    }
}

/// More methods of [`Picture`].
pub trait PictureInternals {
    /// This picture over another of the same size.
    fn over(self, under: &Picture) -> Picture;
    /// This picture over an opaque red, green and blue.
    fn over_colour(self, colour: [u8; 3]) -> Picture;
}

impl PictureInternals for Picture {
    fn over(self, under: &Picture) -> Picture {
        self.laid_over(under)
    }

    fn over_colour(self, colour: [u8; 3]) -> Picture {
        self.laid_over_colour(colour)
    }
}

/// The view of exactly the box of least easting, least northing, greatest easting and greatest
/// northing, on `size` device pixels, which need not be square. `ratio` enlarges symbols, lines and text.
pub fn exact_view(crs: Crs, bbox: [f64; 4], size: [u32; 2], ratio: f64) -> Result<View, Invalid> {
    View::exact(crs, bbox, size, ratio)
}

/// Refuses a language that is neither built in nor among some translations.
pub fn check_locale(translations: &[std::path::PathBuf], settings: &Settings) -> Result<(), Error> {
    crate::locale::Locales::load(translations)?.require(&settings.locale)?;
    Ok(())
}
