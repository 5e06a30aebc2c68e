//! A sheet of paper, and the frame that a chart has on it.

use senc_model::plane::Point;

use super::parameters::{Parameters, ParametersInternals};
use super::{LARGEST_SIDE, MOST_PIXELS};
use crate::Invalid;

/// A pixel before the ratio. It is the one for which scales are given, so those are true on paper.
pub(crate) const MILLIMETRES: f64 = 0.28;
const INCH: f64 = 25.4;
const USUAL_DPI: f64 = 150.0;
/// Shapes are traced this finely for a PDF, if the sheet is small enough.
const FINEST_RATIO: f64 = 3.0;
/// In millimetres, upright.
const SIZES: [(&str, Point); 7] = [
    ("A0", [841.0, 1189.0]),
    ("A1", [594.0, 841.0]),
    ("A2", [420.0, 594.0]),
    ("A3", [297.0, 420.0]),
    ("A4", [210.0, 297.0]),
    ("A5", [148.0, 210.0]),
    ("letter", [215.9, 279.4]),
];
/// In pixels: beside the frame, above it and below it.
const MARGINS: [f64; 3] = [68.0, 68.0, 76.0];

#[derive(Clone, Copy)]
pub(crate) struct Paper {
    pub(crate) millimetres: Point,
}

impl Paper {
    /// From `paper` and `orientation`.
    pub(crate) fn of(parameters: &Parameters) -> Result<Option<Self>, Invalid> {
        let first =
            |names: &[&'static str]| names.iter().find_map(|it| Some((*it, parameters.get(it)?)));
        let Some(name) = parameters.get("paper") else {
            let idle = first(&["orientation", "title"]);
            return idle.map_or(Ok(None), |(name, value)| {
                Err(Invalid::new(name, value, "a value only with paper"))
            });
        };
        if let Some((name, value)) = first(&["size", "ratio"]) {
            return Err(Invalid::new(
                name,
                value,
                "no value for a PDF or with paper, which sets it",
            ));
        }
        let size = SIZES.iter().find(|it| it.0.eq_ignore_ascii_case(name));
        let [short, long] =
            size.ok_or_else(|| Invalid::new("paper", name, "A0 to A5, or letter"))?.1;
        let millimetres = match parameters.get("orientation").unwrap_or("landscape") {
            word if word.eq_ignore_ascii_case("landscape") => [long, short],
            word if word.eq_ignore_ascii_case("portrait") => [short, long],
            other => return Err(Invalid::new("orientation", other, "landscape or portrait")),
        };
        Ok(Some(Self { millimetres }))
    }

    /// In pixels before the ratio, as are the next two.
    pub(crate) fn size(self) -> Point {
        self.millimetres.map(|it| it / MILLIMETRES)
    }

    pub(crate) fn corner(self) -> Point {
        [MARGINS[0], MARGINS[1]]
    }

    pub(crate) fn frame(self) -> [u32; 2] {
        let [width, height] = self.size();
        [width - 2.0 * MARGINS[0], height - MARGINS[1] - MARGINS[2]].map(|it| it as u32)
    }

    /// The greatest at which it is within the limits of an image.
    fn greatest_ratio(self) -> f64 {
        let [width, height] = self.size();
        (MOST_PIXELS as f64 / (width * height))
            .sqrt()
            .min(f64::from(LARGEST_SIDE) / width.max(height))
    }

    pub(crate) fn ratio_of_vectors(self) -> f64 {
        self.greatest_ratio().min(FINEST_RATIO)
    }
}

/// The ratio that `dpi` or `paper` gives a raster, if there is either.
pub(crate) fn ratio(parameters: &Parameters) -> Result<Option<f64>, Invalid> {
    let paper = Paper::of(parameters)?;
    let most = (paper.map_or(4.0, Paper::greatest_ratio).min(4.0) * INCH / MILLIMETRES).floor();
    let accepts = format!("50 to {most} dots an inch at this size");
    match parameters.number("dpi", &accepts)? {
        Some(dpi) if !(50.0..=most).contains(&dpi) => Err(Invalid::new("dpi", dpi, accepts)),
        Some(dpi) if parameters.get("ratio").is_some() => {
            Err(Invalid::new("dpi", dpi, "no value beside ratio"))
        }
        dpi => Ok(dpi.or(paper.map(|_| USUAL_DPI.min(most))).map(|it| it * MILLIMETRES / INCH)),
    }
}

pub(crate) fn dpi(ratio: f64) -> f64 {
    ratio * INCH / MILLIMETRES
}
