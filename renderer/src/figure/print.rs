//! A figure as a file: a plain picture, a sheet of paper, or the sheets of an atlas.

use senc_model::mercator::{self, WORLD};
use senc_model::plane::{self, Point, Rect};
use senc_navigation::levels::LevelStatus;
use senc_preslib::internal::DepthUnit;

use super::border::Border;
use super::brush::Brush;
use super::features::{self, Feature, Geometry};
use super::strip::{self, MOST_SHEETS, Sheet};
use super::{Figure, placed};
use crate::locale::say;
use crate::quilt::{Inputs, Quilt};
use crate::raster::Sprites;
use crate::scene::Scene;
use crate::scene::placement::Given;
use crate::view::paper::{self, Paper};
use crate::view::parameters::ParametersInternals;
use crate::{Error, ImageFormat, Invalid, Parameters, Picture, Settings, View, pdf};

/// A line that does not fit on one sheet at this scale gets an atlas, unless a scale is given.
const USUAL_SCALE: f64 = 25_000.0;
const LONGEST_TITLE: usize = 200;
/// More cells than this are counted, and not listed.
const MOST_EDITIONS: usize = 16;
/// A part of a sheet that is too dense is halved down to this many pixels.
const SMALLEST_PART: f64 = 256.0;

/// The kinds of file that a figure can be.
#[derive(Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Format {
    /// Pixels.
    Raster(ImageFormat),
    /// Shapes and text.
    Pdf,
}

/// All that `/image.*` gives.
pub struct Print {
    format: Format,
    /// More than one only in a PDF.
    figures: Vec<Figure>,
    /// With the scale denominator and the title.
    paper: Option<(Paper, f64, String)>,
    /// Whether a raster says how large it is to be printed.
    has_dpi: bool,
}

impl Format {
    /// The format of a file's extension. A PDF gets A4 unless the parameters have a `paper`, so this
    /// comes before their place is worked out.
    pub fn read(extension: &str, parameters: &mut Parameters) -> Option<Self> {
        if !extension.eq_ignore_ascii_case("pdf") {
            return ImageFormat::from_extension(extension).map(Self::Raster);
        } else if parameters.get("paper").is_none() {
            parameters.set("paper", "A4");
        }
        Some(Self::Pdf)
    }

    /// Its media type.
    pub fn media_type(self) -> &'static str {
        match self {
            Self::Raster(format) => format.media_type(),
            Self::Pdf => "application/pdf",
        }
    }
}

impl Print {
    /// Reads all that [`Figure::new`] does, and `paper`, `orientation`, `dpi` and `title`.
    pub fn new(parameters: &Parameters, geojson: &[u8], format: Format) -> Result<Self, Invalid> {
        if let Some(dpi) = parameters.get("dpi").filter(|_| format == Format::Pdf) {
            return Err(Invalid::new("dpi", dpi, "no value for a PDF, which has no pixels"));
        }
        let has_dpi = paper::ratio(parameters)?.is_some();
        let Some(paper) = Paper::of(parameters)? else {
            return Ok(Self {
                format,
                figures: vec![Figure::new(parameters, geojson)?],
                paper: None,
                has_dpi,
            });
        };
        let title = parameters.get("title").unwrap_or(&parameters.worked_out.highlight.name);
        if parameters.get("title").is_some() && title.chars().count() > LONGEST_TITLE {
            return Err(Invalid::new("title", title, format!("up to {LONGEST_TITLE} characters")));
        }
        let features = features::read(geojson)?;
        let (scale, sheets) = sheets(parameters, &features, paper, format)?;
        let mut own = parameters.without(&["center", "bbox", "zoom", "scale", "range"]);
        for name in
            ["scale_bar", "north_arrow"].into_iter().filter(|it| parameters.get(it).is_none())
        {
            own.set(name, "on");
        }
        if sheets.len() > 1 {
            // All of an atlas is the stretch, and a band would only hide its water.
            own.worked_out.highlight.line.clear();
        }
        let figure = |(middle, bearing): Sheet| {
            let worked_out = &mut own.worked_out;
            (worked_out.centre, worked_out.bearing) =
                (Some(mercator::to_degrees(middle)), Some(bearing));
            (worked_out.zoom, worked_out.range) =
                (Some(strip::zoom_at(middle, scale).max(0.0)), None);
            worked_out.ratio = (format == Format::Pdf).then(|| paper.ratio_of_vectors());
            Figure::of(&own, features.clone())
        };
        let figures = sheets.into_iter().map(figure).collect::<Result<_, _>>()?;
        Ok(Self { format, figures, paper: Some((paper, scale, title.to_owned())), has_dpi })
    }

    /// What each sheet shows of the world.
    pub fn views(&self) -> impl Iterator<Item = &View> {
        self.figures.iter().map(Figure::view)
    }

    pub(crate) fn level_status(
        &self,
        of: impl Fn(&View) -> Result<Option<LevelStatus>, Error>,
    ) -> Result<Option<LevelStatus>, Error> {
        let all = self.views().map(of).collect::<Result<Vec<_>, _>>()?;
        Ok(all.into_iter().flatten().reduce(LevelStatus::and))
    }

    /// `picture` paints one figure as pixels.
    pub(crate) fn file(
        &self,
        (inputs, sprites): (&Inputs, &Sprites),
        settings: &Settings,
        picture: impl FnOnce(&Figure) -> Result<Picture, Error>,
    ) -> Result<Vec<u8>, Error> {
        let (first, Format::Raster(format)) = (&self.figures[0], self.format) else {
            return self.pdf(inputs, sprites, settings);
        };
        let (mut picture, ratio) = (picture(first)?, first.view.ratio);
        if let Some((paper, ..)) = &self.paper {
            let (frame, size) =
                (frame(*paper, &first.view), paper.size().map(|it| (it * ratio).round() as u32));
            let (border, mut sheet) = (self.border(0, inputs, settings)?, Picture::blank(size));
            sheet.paste(&picture, frame.min.map(|it| it as usize));
            picture = sheet.laid_over_colour([255; 3]).drawn_on(|pixmap| {
                border.draw(
                    &mut Brush::new((pixmap, size), &inputs.resources, settings.palette, ratio),
                    &first.view,
                    frame,
                );
            });
        }
        picture.encode_at(format, self.has_dpi.then(|| paper::dpi(ratio)))
    }

    fn pdf(
        &self,
        inputs: &Inputs,
        sprites: &Sprites,
        settings: &Settings,
    ) -> Result<Vec<u8>, Error> {
        let (paper, _, title) =
            self.paper.as_ref().ok_or_else(|| Invalid::new("paper", "", "a size for a PDF"))?;
        let mut document = pdf::Document::new(title);
        for (index, figure) in self.figures.iter().enumerate() {
            let (view, settings) = (&figure.view, &figure.settings(settings));
            let (layout, border) =
                (figure.lay_out(inputs, settings)?, self.border(index, inputs, settings)?);
            document.page(paper.millimetres, paper::MILLIMETRES / view.ratio, |page| {
                page.within(frame(*paper, view), |page| {
                    let mut parts = vec![*view];
                    while let Some(part) = parts.pop() {
                        let side = f64::from(part.size[0].max(part.size[1]));
                        match Scene::compose_with(
                            &Quilt::new(inputs, &part, settings),
                            part.rect(),
                            Given::Reserved(&layout.reserved),
                        ) {
                            Err(Error::TooDense) if side > SMALLEST_PART * view.ratio => {
                                parts.extend(part.halves())
                            }
                            scene => {
                                let place = part.rect().moved(plane::times(view.rect().min, -1.0));
                                page.within(place, |page| pdf::paint(&scene?, sprites, page))?;
                            }
                        }
                    }
                    figure.draw(&layout, page, inputs, settings);
                    Ok::<_, Error>(())
                })?;
                let mut brush =
                    Brush::new((page, view.size), &inputs.resources, settings.palette, view.ratio);
                border.draw(&mut brush, view, frame(*paper, view));
                Ok(())
            })?;
        }
        document.finish()
    }

    fn border(&self, index: usize, inputs: &Inputs, settings: &Settings) -> Result<Border, Error> {
        let (locale, quilt) =
            (inputs.locale(settings), Quilt::new(inputs, &self.figures[index].view, settings));
        let mut cells = Vec::from_iter(quilt.in_view()?.into_iter().map(|it| &it.entry.header));
        cells.sort_by_key(|it| &it.name);
        cells.dedup_by_key(|it| &it.name);
        let editions = cells.iter().take(MOST_EDITIONS).map(|it| {
            let issued = it.issued.map(|day| format!(" ({day})")).unwrap_or_default();
            format!("{} {}.{}{issued}", it.name, it.edition, it.update)
        });
        let more = cells
            .len()
            .checked_sub(MOST_EDITIONS + 1)
            .map(|it| say!(locale, "and {count} more", count = it + 1));
        let charts = match Vec::from_iter(editions.chain(more)).join(", ") {
            none if none.is_empty() => say!(locale, "No chart"),
            editions => say!(locale, "Editions: {editions}", editions),
        };
        let (scale, title) = self.paper.as_ref().map(|it| (it.1, it.2.clone())).unwrap_or_default();
        let sheet = (self.figures.len() > 1).then(|| {
            say!(
                locale,
                "Sheet {number} of {count}",
                number = index + 1,
                count = self.figures.len()
            )
        });
        let system = self.figures[index].view.projection.map(|it| it.crs.name().to_owned());
        let depths = match settings.options.depth_unit {
            DepthUnit::Feet => say!(locale, "Depths in feet"),
            DepthUnit::Fathoms => say!(locale, "Depths in fathoms"),
            _ => say!(locale, "Depths in metres"),
        };
        Ok(Border {
            title,
            heading: Vec::from_iter(
                [Some(format!("1:{scale:.0}")), system, sheet].into_iter().flatten(),
            )
            .join(" · "),
            footer: format!(
                "{} · {depths} · WGS 84 · {charts}",
                say!(locale, "Not for navigation")
            ),
        })
    }
}

/// Where a view lies on its sheet, in device pixels.
fn frame(paper: Paper, view: &View) -> Rect {
    let min = paper.corner().map(|it| (it * view.ratio).round());
    Rect { min, max: plane::add(min, view.size.map(f64::from)) }
}

/// The scale denominator, and the sheets.
fn sheets(
    parameters: &Parameters,
    features: &[Feature],
    paper: Paper,
    format: Format,
) -> Result<(f64, Vec<Sheet>), Invalid> {
    let whole = placed(parameters, features)?.view()?;
    let (middle, size) = (whole.to_world(whole.rect().centre()), paper.frame().map(f64::from));
    let fitting =
        strip::round_scale(middle, whole.ratio / whole.scale_along(whole.rect().centre(), 90.0));
    let given = parameters.number("scale", "a scale denominator")?;
    let is_free = ["zoom", "range"].iter().all(|it| parameters.get(it).is_none());
    let line =
        line(parameters, features).filter(|_| format == Format::Pdf && is_free).unwrap_or_default();
    let is_whole = match given {
        Some(_) => line.iter().all(|it| whole.rect().holds(whole.to_plane(*it))),
        None => line.is_empty() || fitting <= USUAL_SCALE,
    };
    if is_whole {
        return Ok((
            given.unwrap_or(fitting),
            vec![([middle[0].rem_euclid(WORLD), middle[1]], whole.bearing)],
        ));
    }
    let is_fixed = parameters.get("crs").is_some()
        || parameters.get("bearing").is_some_and(|it| it != "fairway");
    let atlas = |scale| {
        Some((scale, strip::sheets(&line, scale, size, is_fixed.then_some(whole.bearing))?))
    };
    let smaller = std::iter::successors(Some(USUAL_SCALE), |it| {
        Some(strip::rounded_up(it * 1.1)).filter(|it| *it <= fitting)
    });
    let found = given.map_or_else(|| smaller.into_iter().find_map(atlas), atlas);
    found.ok_or_else(|| {
        Invalid::new(
            "scale",
            given.unwrap_or(fitting),
            format!("one at which the line takes at most {MOST_SHEETS} sheets"),
        )
    })
}

/// The stretch; or if nothing else gives a place, the longest line of the GeoJSON.
fn line(parameters: &Parameters, features: &[Feature]) -> Option<Vec<Point>> {
    if parameters.have_place() {
        return Some(parameters.worked_out.highlight.line.clone());
    }
    let lines = features
        .iter()
        .filter_map(|it| if let Geometry::Line(line) = &it.geometry { Some(line) } else { None });
    let length =
        |line: &[Point]| line.array_windows().map(|[a, b]| plane::distance(*a, *b)).sum::<f64>();
    lines.max_by(|a, b| length(a).total_cmp(&length(b))).cloned()
}
