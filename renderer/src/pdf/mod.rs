//! Painting a scene on a page of a PDF, as shapes and real text.

mod artwork;
mod page;
mod painter;

use krilla::geom::Transform;
use krilla::metadata::Metadata;
use krilla::page::PageSettings;
use page::Assets;
pub(crate) use page::{Ink, Page};
pub(crate) use painter::paint;
use senc_model::plane::Point;

use crate::Error;

const POINTS_PER_MILLIMETRE: f64 = 72.0 / 25.4;

pub(crate) struct Document {
    document: krilla::Document,
    assets: Assets,
}

impl Document {
    /// It has no date, so that the same charts give the same bytes.
    pub(crate) fn new(title: &str) -> Self {
        let mut document = krilla::Document::new();
        document.set_metadata(Metadata::new().title(title.into()).creator("senc".into()));
        Self { document, assets: Assets::default() }
    }

    /// Adds a page, which `draw` paints in pixels of some millimetres.
    pub(crate) fn page(
        &mut self,
        millimetres: Point,
        pixel: f64,
        draw: impl FnOnce(&mut Page) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let [width, height] = millimetres.map(|it| (it * POINTS_PER_MILLIMETRE) as f32);
        let settings =
            PageSettings::from_wh(width, height).ok_or_else(|| failure("a page has no size"))?;
        let mut sheet = self.document.start_page_with(settings);
        let (mut page, scale) =
            (Page::new(sheet.surface(), &mut self.assets), (pixel * POINTS_PER_MILLIMETRE) as f32);
        page.transformed(Transform::from_scale(scale, scale), draw)?;
        page.unusable_font
            .map_or(Ok(()), |face| Err(failure(format!("font {face} cannot be embedded"))))
    }

    pub(crate) fn finish(self) -> Result<Vec<u8>, Error> {
        self.document.finish().map_err(|cause| failure(format!("{cause:?}")))
    }
}

fn failure(cause: impl Into<String>) -> Error {
    Error::Encoding { format: "application/pdf", cause: cause.into() }
}
