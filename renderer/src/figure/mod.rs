//! A chart image for a page or a report: a view, the user's GeoJSON on top, and notes in the
//! margins.

mod border;
mod brush;
mod canvas;
mod features;
pub(crate) mod geojson;
mod highlight;
mod margins;
mod overlay;
mod print;
mod strip;
mod titles;

use brush::Brush;
use features::Feature;
use margins::{Margins, Notes};
use overlay::Overlay;
pub use print::{Format, Print};
use senc_model::class;
use senc_model::mercator::{self, WORLD};
use senc_model::plane::{self, Point, Rect};

use titles::{Subject, Title};

use crate::quilt::{Inputs, Quilt};
use crate::settings::Selector;
use crate::view::parameters::ParametersInternals;
use crate::view::zoom_showing;
use crate::{Error, Invalid, Parameters, Picture, Settings, View};

/// The pixels left around GeoJSON that a view is fitted to: room for a marker and its title.
const DEFAULT_PADDING: f64 = 48.0;
/// A lone point is shown at this zoom.
const CLOSEST_FIT: f64 = 16.0;

/// All that `/image.png` draws.
pub struct Figure {
    view: View,
    overlay: Overlay,
    margins: Margins,
    /// It marks a kilometre or a stretch.
    is_of_a_place: bool,
}

/// The texts of a figure in their places.
struct Layout {
    notes: Notes,
    titles: Vec<Title>,
    /// The parts of the plane that the chart's labels keep out of.
    reserved: Vec<Rect>,
}

impl Figure {
    /// Reads the view, `scale_bar`, `north_arrow`, `attribution` and `note`. `geojson` may be empty.
    /// Without a `center` or a `bbox`, the view is fitted to it, leaving `padding` pixels free.
    pub fn new(parameters: &Parameters, geojson: &[u8]) -> Result<Self, Invalid> {
        let features = features::read(geojson)?;
        Self::of(&placed(parameters, &features)?, features)
    }

    fn of(parameters: &Parameters, features: Vec<Feature>) -> Result<Self, Invalid> {
        let has_subject = ["waterway", "notice"].iter().any(|it| parameters.get(it).is_some());
        if let Some(value) = parameters.get("highlight").filter(|_| !has_subject) {
            return Err(Invalid::new("highlight", value, "a value only with waterway or notice"));
        }
        let view = parameters.view()?;
        let highlight = highlight::features(&parameters.worked_out.highlight, &view);
        Ok(Self {
            is_of_a_place: !highlight.is_empty(),
            overlay: Overlay::new(highlight.into_iter().chain(features).collect(), &view)?,
            margins: Margins::new(parameters)?,
            view,
        })
    }

    /// What it shows of the world.
    pub fn view(&self) -> &View {
        &self.view
    }

    /// A picture of a place names its locks, and has its own kilometres in place of the chart's.
    pub(crate) fn settings(&self, given: &Settings) -> Settings {
        let mut settings = given.clone();
        settings.options.landmarks = given.options.landmarks.or(self.is_of_a_place.then_some(true));
        settings
            .hide
            .extend(self.is_of_a_place.then_some(Selector::Class(class::INLAND_DISTANCE_MARK)));
        settings
    }

    /// `chart` paints its view, and keeps labels out of the parts of the plane that it is given.
    pub(crate) fn paint(
        &self,
        inputs: &Inputs,
        settings: &Settings,
        chart: impl FnOnce(&[Rect]) -> Result<Picture, Error>,
    ) -> Result<Picture, Error> {
        let layout = self.lay_out(inputs, settings)?;
        let chart = chart(&layout.reserved)?;
        if self.overlay.is_empty() && self.margins.is_empty(&layout.notes) {
            return Ok(chart);
        }
        Ok(chart.drawn_on(|pixmap| self.draw(&layout, pixmap, inputs, settings)))
    }

    fn lay_out(&self, inputs: &Inputs, settings: &Settings) -> Result<Layout, Error> {
        let quilt = Quilt::new(inputs, &self.view, settings);
        let (notes, subjects) =
            (self.margins.notes(&quilt)?, self.overlay.subjects(self.view.ratio));
        let titles = titles::place(&subjects, &quilt)?;
        let taken =
            subjects.iter().filter_map(Subject::body).chain(titles.iter().map(|it| it.rect));
        let taken = taken.chain(Margins::room_for_note(&notes, &quilt));
        Ok(Layout {
            reserved: taken.map(|it| it.moved(self.view.rect().min)).collect(),
            notes,
            titles,
        })
    }

    /// All but the chart.
    fn draw(
        &self,
        layout: &Layout,
        canvas: &mut dyn canvas::Canvas,
        inputs: &Inputs,
        settings: &Settings,
    ) {
        let mut brush = Brush::new(
            (canvas, self.view.size),
            &inputs.resources,
            settings.palette,
            self.view.ratio,
        );
        self.overlay.draw(&mut brush);
        for title in &layout.titles {
            brush.write(&title.block, title.rect.min, brush.ink(), Some(brush.paper()));
        }
        self.margins.draw(&mut brush, &self.view, &layout.notes);
    }
}

/// Parameters that have no place are fitted to the features.
fn placed(parameters: &Parameters, features: &[Feature]) -> Result<Parameters, Invalid> {
    match parameters.have_place() || features.is_empty() {
        true => Ok(parameters.clone()),
        false => fitted(parameters, features.iter().flat_map(Feature::extent), CLOSEST_FIT),
    }
}

/// The parameters with the centre of some points of the world, and unless one is given a zoom that
/// shows them, of at most `closest`.
pub(crate) fn fitted(
    parameters: &Parameters,
    points: impl Iterator<Item = Point>,
    closest: f64,
) -> Result<Parameters, Invalid> {
    const PADDING: &str = "pixels, from 0";
    let padding = parameters.number("padding", PADDING)?.unwrap_or(DEFAULT_PADDING);
    if padding < 0.0 {
        return Err(Invalid::new("padding", padding, PADDING));
    }
    let bearing = parameters.bearing()?;
    let mut first = None;
    let extent = Rect::around(points.map(|[x, y]| {
        // Features on both sides of 180° are neighbours.
        let laps = ((*first.get_or_insert(x) - x) / WORLD).round();
        plane::turned([x + laps * WORLD, y], -bearing)
    }));
    let [lon, lat] = mercator::to_degrees(plane::turned(extent.centre(), bearing));
    let mut fitted = parameters.clone();
    let (lon, lat) = ((lon + 180.0).rem_euclid(360.0) - 180.0, lat.clamp(-85.05, 85.05));
    fitted.worked_out.centre = Some([lon, lat]);
    if ["zoom", "scale", "range"].iter().all(|name| parameters.get(name).is_none()) {
        let room =
            parameters.size()?.map(f64::from).map(|side| (side - 2.0 * padding).max(side / 4.0));
        let [across, down] = [0, 1].map(|axis| zoom_showing(extent.size()[axis], room[axis]));
        fitted.worked_out.zoom = Some(closest.min(across).min(down).max(0.0));
    }
    Ok(fitted)
}
