//! What a painter needs to know besides the shapes.

use std::sync::Arc;

use senc_preslib::Library;
use senc_preslib::internal::{Colouring, LibraryInternals, Rgb, Rules};

use crate::View;
use crate::quilt::Quilt;
use crate::settings::SettingsInternals;
use crate::text::Fonts;

pub(crate) struct Style {
    pub(crate) view: View,
    /// It gives the colours and the artwork that the shapes name.
    library: Arc<Library>,
    pub(crate) fonts: Arc<Fonts>,
    pub(crate) colouring: Colouring,
    /// Where there is no chart.
    pub(crate) background: Option<Rgb>,
    pub(crate) symbol_scale: f64,
    /// The pixels in one point of a label's size, at a ratio of 1.
    pub(crate) point_size: f64,
    pub(crate) halo: Option<Rgb>,
}

impl Style {
    pub(super) fn of(quilt: &Quilt) -> Self {
        let (resources, settings) = (&quilt.inputs.resources, quilt.settings);
        Self {
            view: *quilt.view,
            library: resources.library.clone(),
            fonts: resources.fonts.clone(),
            colouring: settings.colouring(),
            background: settings.background.and_then(|it| settings.ground(it, quilt.library())),
            symbol_scale: settings.symbol_scale.get(),
            point_size: settings.label_size(1),
            halo: settings.halo(quilt.library()),
        }
    }

    pub(crate) fn library(&self) -> &Rules {
        self.library.rules()
    }

    /// Pixels to a unit of artwork, which is a hundredth of a millimetre.
    pub(crate) fn artwork_unit(&self) -> f64 {
        self.view.pixels_per_millimetre() * self.symbol_scale / 100.0
    }

    /// How far from its line a stroke can leave ink, in pixels.
    pub(super) fn stroke_reach(&self) -> f64 {
        5.0 * self.view.pixels_per_millimetre() * self.symbol_scale.max(1.0)
    }
}
