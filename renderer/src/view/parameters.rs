//! Named values, as a query or a command line gives them, and the view that they describe.

use senc_model::Bounds;
use senc_model::plane::Point;
use senc_model::units::decimal;

use super::box_of_shape;
use super::paper::{self, Paper};
use super::projection::Crs;
use crate::{Invalid, Place, View};

const DEFAULT_SIZE: [u32; 2] = [800, 600];

/// Names with their values. Where a name is repeated, its last value counts.
#[derive(Clone, Debug, Default)]
pub struct Parameters {
    /// All names and values in a row, so that a request allocates twice, however many it has.
    text: String,
    /// Where each name starts, where its value starts, and where that ends.
    pairs: Vec<[usize; 3]>,
    pub(crate) worked_out: WorkedOut,
}

/// Numbers of a view that follow from something else, such as a kilometre or posted GeoJSON. Each
/// takes the place of the parameter of its name.
#[derive(Clone, Debug, Default)]
pub(crate) struct WorkedOut {
    pub(crate) centre: Option<[f64; 2]>,
    pub(crate) zoom: Option<f64>,
    pub(crate) range: Option<f64>,
    pub(crate) bearing: Option<f64>,
    pub(crate) ratio: Option<f64>,
    pub(crate) highlight: Highlight,
}

/// The kilometre or the stretch that a picture is of, in world units.
#[derive(Clone, Debug, Default)]
pub(crate) struct Highlight {
    pub(crate) line: Vec<Point>,
    /// Each with its title.
    pub(crate) posts: Vec<(Point, String)>,
    /// The waterway's whole kilometres around them, rising, each with its number and its title.
    pub(crate) kilometres: Vec<(Point, i32, String)>,
    /// Such as "Albertkanaal, km 118 – 122".
    pub(crate) name: String,
    /// If not, it only decides what is in view.
    pub(crate) is_marked: bool,
}

impl<N: AsRef<str>, V: AsRef<str>> FromIterator<(N, V)> for Parameters {
    fn from_iter<I: IntoIterator<Item = (N, V)>>(pairs: I) -> Self {
        let mut all = Self {
            text: String::with_capacity(192),
            pairs: Vec::with_capacity(12),
            ..Self::default()
        };
        pairs.into_iter().for_each(|(name, value)| all.push(name.as_ref(), value.as_ref()));
        all
    }
}

impl Parameters {
    /// Every name and value, in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&str, &str)> {
        self.pairs
            .iter()
            .map(|&[name, value, end]| (&self.text[name..value], &self.text[value..end]))
    }

    /// Gives a name a value.
    pub fn set(&mut self, name: &str, value: impl AsRef<str>) {
        self.pairs.retain(|&[start, end, _]| self.text[start..end] != *name);
        self.push(name, value.as_ref());
    }

    fn push(&mut self, name: &str, value: &str) {
        let start = self.text.len();
        self.text.extend([name, value]);
        self.pairs.push([start, start + name.len(), self.text.len()]);
    }

    /// A name's value.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.iter().rfind(|pair| pair.0 == name).map(|pair| pair.1)
    }

    /// The view given by `size` or `paper`, `ratio` or `dpi`, `bearing`, `crs`, and `bbox` or `center` with `zoom`,
    /// `scale` or `range`.
    pub fn view(&self) -> Result<View, Invalid> {
        let ratio = self.ratio()?;
        let (bearing, place, size) = (self.bearing()?, self.place()?, self.size()?);
        let Some(name) = self.get("crs") else { return View::image(place, size, ratio, bearing) };
        let crs = Crs::find(name).ok_or_else(|| {
            Invalid::new("crs", name, "a system that the WMS has, such as EPSG:31370")
        })?;
        if bearing != 0.0 {
            let given = self.get("bearing").unwrap_or_default();
            return Err(Invalid::new("bearing", given, "only 0 with crs, whose grid north is up"));
        }
        let Place::Fit(Bounds { west, south, east, north }) = place else {
            let plain = View::image(place, size, ratio, 0.0)?;
            return if crs.is_web_mercator() { Ok(plain) } else { plain.in_system(crs) };
        };
        let pixels = View::image(Place::Zoom([0.0; 2], 0.0), size, ratio, 0.0)?.size;
        View::exact(crs, box_of_shape([west, south, east, north], pixels), pixels, ratio).map_err(
            |mut it| {
                // Its own numbers, and not those of the box that was grown from them.
                if let Some(given) = self.get("bbox").filter(|_| it.parameter == "bbox") {
                    it.value = given.into();
                }
                it
            },
        )
    }

    fn ratio(&self) -> Result<f64, Invalid> {
        let given = self.number("ratio", "a number from 0.5 to 4")?;
        Ok(self.worked_out.ratio.or(paper::ratio(self)?).or(given).unwrap_or(1.0))
    }

    /// The same without some names.
    pub(crate) fn without(&self, names: &[&str]) -> Self {
        let rest = self.iter().filter(|it| !names.contains(&it.0));
        Self { worked_out: self.worked_out.clone(), ..rest.collect() }
    }

    pub(crate) fn bearing(&self) -> Result<f64, Invalid> {
        match self.worked_out.bearing {
            Some(degrees) => Ok(degrees),
            None => Ok(self.number("bearing", "degrees from north")?.unwrap_or(0.0)),
        }
    }

    /// Whether they say where the view lies.
    pub(crate) fn have_place(&self) -> bool {
        self.worked_out.centre.is_some() || self.get("center").or(self.get("bbox")).is_some()
    }

    pub(crate) fn size(&self) -> Result<[u32; 2], Invalid> {
        if let Some(paper) = Paper::of(self)? {
            return Ok(paper.frame());
        }
        let Some(text) = self.get("size") else { return Ok(DEFAULT_SIZE) };
        let sides = text.split_once(['x', 'X']);
        let size = sides.and_then(|(width, height)| {
            Some([width.trim().parse().ok()?, height.trim().parse().ok()?])
        });
        size.ok_or_else(|| Invalid::new("size", text, "WIDTHxHEIGHT in pixels, such as 800x600"))
    }

    fn place(&self) -> Result<Place, Invalid> {
        let bbox = self.numbers("bbox", "WEST,SOUTH,EAST,NORTH in degrees")?;
        let centre = self.worked_out.centre.or(self.numbers("center", "LON,LAT in degrees")?);
        let zoom = self.worked_out.zoom.or(self.number("zoom", "a number from 0 to 24")?);
        let scale = self.number("scale", "a scale denominator, such as 10000")?;
        let range = self
            .worked_out
            .range
            .or(self.number("range", "metres from the centre to the nearest side")?);
        match (bbox, centre, zoom, scale, range) {
            (Some([west, south, east, north]), None, None, None, None) => {
                Ok(Place::Fit(Bounds { west, south, east, north }))
            }
            (None, Some(centre), Some(zoom), None, None) => Ok(Place::Zoom(centre, zoom)),
            (None, Some(centre), None, Some(scale), None) => Ok(Place::Scale(centre, scale)),
            (None, Some(centre), None, None, Some(range)) => Ok(Place::Range(centre, range)),
            _ => {
                let given = [
                    ("bbox", bbox.is_some()),
                    ("center", centre.is_some()),
                    ("zoom", zoom.is_some()),
                    ("scale", scale.is_some()),
                    ("range", range.is_some()),
                ];
                let given =
                    given.into_iter().filter_map(|(name, is_given)| is_given.then_some(name));
                let accepts = "either bbox, or center with one of zoom, scale and range";
                Err(Invalid::new("the place", given.collect::<Vec<_>>().join(" and "), accepts))
            }
        }
    }
}

/// More methods of [`Parameters`].
pub trait ParametersInternals {
    /// A value of finite numbers parted by commas. `accepts` describes it for an error.
    fn numbers<const N: usize>(
        &self,
        name: &str,
        accepts: &str,
    ) -> Result<Option<[f64; N]>, Invalid>;
    /// A value of one finite number.
    fn number(&self, name: &str, accepts: &str) -> Result<Option<f64>, Invalid>;
    /// A value of one finite number, which must be given.
    fn required_number(&self, name: &str, accepts: &str) -> Result<f64, Invalid>;
    /// The device pixels of the image that `size` and `ratio` ask for, if they are sound.
    fn pixels(&self) -> Option<u64>;
}

impl ParametersInternals for Parameters {
    fn numbers<const N: usize>(
        &self,
        name: &str,
        accepts: &str,
    ) -> Result<Option<[f64; N]>, Invalid> {
        let read = |text: &str| {
            let number = |item: &str| item.trim().parse().ok().filter(|it: &f64| it.is_finite());
            let numbers: Option<Vec<f64>> = text.split(',').map(number).collect();
            numbers
                .and_then(|it| it.try_into().ok())
                .ok_or_else(|| Invalid::new(name, text, accepts))
        };
        self.get(name).map(read).transpose()
    }

    fn number(&self, name: &str, accepts: &str) -> Result<Option<f64>, Invalid> {
        let read = |text| decimal(text).ok_or_else(|| Invalid::new(name, text, accepts));
        self.get(name).map(read).transpose()
    }

    fn required_number(&self, name: &str, accepts: &str) -> Result<f64, Invalid> {
        self.number(name, accepts)?.ok_or_else(|| Invalid::new(name, "", accepts))
    }

    fn pixels(&self) -> Option<u64> {
        let ratio = self.ratio().ok()?;
        let view = View::image(Place::Zoom([0.0; 2], 0.0), self.size().ok()?, ratio, 0.0);
        view.ok().map(|view| view.size().map(u64::from).iter().product())
    }
}
