//! What part of the world a picture shows, and at what size.
//!
//! A view is a rectangle of whole pixels on a plane that depends only on zoom, bearing and pixel
//! ratio. Everything is worked out on that plane, which is why neighbouring tiles agree exactly.
//! The plane is Web Mercator, unless the view has a projection.

pub(crate) mod paper;
pub(crate) mod parameters;
pub(crate) mod projection;
pub(crate) mod tile_size;

use senc_model::mercator::{self, MAX_LATITUDE, MAX_ZOOM, WORLD};
use senc_model::plane::{self, Point, Rect, distance, round};
use senc_model::{Bounds, scale_at_zoom};

use crate::Invalid;
use crate::settings::MILLIMETRES_PER_PIXEL;
use crate::view::projection::{Crs, Projection};

const TILE_SIDE: u32 = 256;
/// The most device pixels on a side of an image.
pub const LARGEST_SIDE: u32 = 8192;
/// The most device pixels of an image.
pub const MOST_PIXELS: u64 = 4096 * 4096;
/// How many times as long as it is wide a pixel may be on the ground.
const MOST_STRETCH: f64 = 100.0;
/// No coordinate of a box reaches this, in metres or in degrees.
const LARGEST_COORDINATE: f64 = 1e9;

/// A Web Mercator tile, with rows counted from the north.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Tile {
    /// Its zoom.
    pub z: u8,
    /// Its column.
    pub x: u32,
    /// Its row.
    pub y: u32,
}

impl Tile {
    /// The tile at that address, if there is one.
    pub fn new(z: u32, x: u32, y: u32) -> Result<Self, Invalid> {
        let z = (u8::try_from(z).ok().filter(|z| *z <= MAX_ZOOM))
            .ok_or_else(|| Invalid::new("z", z, format!("0 to {MAX_ZOOM}")))?;
        let last = (1u32 << z) - 1;
        match [("x", x), ("y", y)].into_iter().find(|(_, value)| *value > last) {
            Some((name, value)) => {
                Err(Invalid::new(name, value, format!("0 to {last} at zoom {z}")))
            }
            None => Ok(Self { z, x, y }),
        }
    }
}

/// Where an image looks.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Place {
    /// Longitude and latitude of the centre, and a zoom.
    Zoom([f64; 2], f64),
    /// The centre, and a scale denominator there.
    Scale([f64; 2], f64),
    /// The centre, and the metres from it to the nearest side.
    Range([f64; 2], f64),
    /// A box, shown whole. East below west crosses 180°.
    Fit(Bounds),
}

/// A picture's place, size and orientation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    pub(crate) zoom: f64,
    /// Device pixels to a pixel of `zoom`.
    pub(crate) ratio: f64,
    /// The direction that is up, in degrees from north.
    pub(crate) bearing: f64,
    /// The top left pixel on the plane.
    pub(crate) origin: [i64; 2],
    pub(crate) size: [u32; 2],
    /// Device pixels to a world unit.
    pub(crate) scale: f64,
    /// The scale times the cosine and the sine of the bearing.
    turn: [f64; 2],
    /// With one, `zoom` and `scale` are those of a Web Mercator view with as much detail.
    pub(crate) projection: Option<Projection>,
}

impl View {
    /// A tile of 256 pixels times `ratio`, which runs from 1 to 4.
    pub fn tile(tile: Tile, ratio: u8) -> Self {
        let ratio = ratio.clamp(1, 4);
        let side = TILE_SIDE * u32::from(ratio);
        let origin = [tile.x, tile.y].map(|index| i64::from(index) * i64::from(side));
        Self { origin, size: [side; 2], ..Self::plane(f64::from(tile.z), f64::from(ratio), 0.0) }
    }

    /// An image of `size` pixels times `ratio`, with `bearing` degrees from north pointing up.
    pub fn image(place: Place, size: [u32; 2], ratio: f64, bearing: f64) -> Result<Self, Invalid> {
        let pixels = size.map(|side| (f64::from(side) * ratio).round() as u32);
        check_size(size, pixels, ratio)?;
        if !bearing.is_finite() {
            return Err(Invalid::new("bearing", bearing, "degrees from north"));
        }
        let bearing = bearing.rem_euclid(360.0);
        let (centre, zoom) = place.resolve(size.map(f64::from), bearing)?;
        let plane = Self::plane(zoom, ratio, bearing);
        let centre = plane.to_plane(centre);
        let origin = [0, 1].map(|axis| round(centre[axis] - f64::from(pixels[axis]) / 2.0));
        Ok(Self { origin, size: pixels, ..plane })
    }

    /// Exactly the box of least easting, least northing, greatest easting and greatest northing, on
    /// `size` device pixels, which need not be square. `ratio` enlarges symbols, lines and text.
    pub(crate) fn exact(
        crs: Crs,
        bbox: [f64; 4],
        size: [u32; 2],
        ratio: f64,
    ) -> Result<Self, Invalid> {
        check_size(size, size, ratio)?;
        let [west, south, east, north] = bbox;
        let refuse =
            |accepts: &str| Invalid::new("bbox", format!("{west},{south},{east},{north}"), accepts);
        if !bbox.iter().all(|side| side.abs() < LARGEST_COORDINATE) {
            return Err(refuse(&format!("coordinates within ±{LARGEST_COORDINATE:e}")));
        }
        if !(west < east && south < north) {
            return Err(refuse("the least two coordinates, then the greatest two"));
        }
        let (projection, origin) = Projection::fitting(crs, bbox, size);
        let centre = [0, 1].map(|axis| origin[axis] as f64 + f64::from(size[axis]) / 2.0);
        let [across, up] = projection.scales_near(centre);
        // Rounded, so that the box of a tile has the tile's zoom.
        let zoom = (zoom_showing(ratio, across.max(up)) * 4096.0).round() / 4096.0;
        if !(zoom <= f64::from(MAX_ZOOM)
            && (1.0 / MOST_STRETCH..MOST_STRETCH).contains(&(across / up)))
        {
            return Err(refuse(&format!(
                "a box in the units of {} (metres, in a grid) with no more detail than zoom \
                 {MAX_ZOOM}, whose pixels are stretched less than {MOST_STRETCH} times",
                crs.name()
            )));
        }
        let plain = Self { size, ..Self::plane(zoom.max(0.0), ratio, 0.0) };
        let projected = Self { origin, projection: Some(projection), ..plain };
        Ok(plain.in_place_of(&projected).filter(|_| crs.is_web_mercator()).unwrap_or(projected))
    }

    /// The view in another system, with grid north up, that has this one's middle, size and scale.
    pub(crate) fn in_system(&self, crs: Crs) -> Result<Self, Invalid> {
        let middle = self.to_world(self.rect().centre());
        let [x, y] = crs.forward(middle);
        let pixel = |step: Point| {
            distance(crs.forward(plane::add(middle, plane::times(step, 1.0 / self.scale))), [x, y])
        };
        let (across, up) = (pixel([1.0, 0.0]), pixel([0.0, -1.0]));
        // A degree is shorter from west to east.
        let [wide, high] = [across, if crs.is_global() { up } else { across }];
        let [east, north] =
            [wide * f64::from(self.size[0]) / 2.0, high * f64::from(self.size[1]) / 2.0];
        Self::exact(crs, [x - east, y - north, x + east, y + north], self.size, self.ratio)
    }

    /// The view on this plane with the same corners as another, if they fall on whole pixels.
    fn in_place_of(self, other: &Self) -> Option<Self> {
        let corners = other.rect().corners().map(|corner| self.to_plane(other.to_world(corner)));
        let view = Self { origin: corners[0].map(round), ..self };
        view.rect()
            .corners()
            .iter()
            .zip(corners)
            .all(|(a, b)| distance(*a, b) < 0.02)
            .then_some(view)
    }

    fn plane(zoom: f64, ratio: f64, bearing: f64) -> Self {
        let scale = libm::exp2(zoom) * f64::from(TILE_SIDE) * ratio / WORLD;
        let (sin, cos) = libm::sincos(bearing.to_radians());
        Self {
            zoom,
            ratio,
            bearing,
            origin: [0; 2],
            size: [0; 2],
            scale,
            turn: [scale * cos, scale * sin],
            projection: None,
        }
    }

    /// Width and height in device pixels.
    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    /// Its Web Mercator zoom, which may be fractional.
    pub fn zoom(&self) -> f64 {
        self.zoom
    }

    /// Where a longitude and latitude fall, in device pixels from the top left.
    pub fn pixel(&self, position: [f64; 2]) -> [f64; 2] {
        let [x, y] = mercator::to_world(position);
        let laps = ((self.to_world(self.rect().centre())[0] - x) / WORLD).round();
        plane::sub(self.to_plane([x + laps * WORLD, y]), self.rect().min)
    }

    /// The longitude and latitude at a place given in device pixels from the top left.
    pub fn position(&self, pixel: [f64; 2]) -> [f64; 2] {
        mercator::to_degrees(self.to_world(plane::add(self.rect().min, pixel)))
    }

    /// Its two halves, side by side or one above the other, whichever are squarer.
    pub(crate) fn halves(&self) -> [Self; 2] {
        let axis = usize::from(self.size[1] > self.size[0]);
        let [mut first, mut second] = [*self; 2];
        first.size[axis] = self.size[axis] / 2;
        second.size[axis] -= first.size[axis];
        second.origin[axis] += i64::from(first.size[axis]);
        [first, second]
    }

    pub(crate) fn rect(&self) -> Rect {
        let min = self.origin.map(|side| side as f64);
        Rect { min, max: [min[0] + f64::from(self.size[0]), min[1] + f64::from(self.size[1])] }
    }

    #[inline]
    pub(crate) fn to_plane(self, world: Point) -> Point {
        match self.projection {
            None => self.scaled_and_turned(world),
            Some(projection) => projection.forward(world),
        }
    }

    /// The way to the plane when there is no projection.
    #[inline]
    pub(crate) fn scaled_and_turned(&self, [x, y]: Point) -> Point {
        let [cos, sin] = self.turn;
        [x * cos + y * sin, y * cos - x * sin]
    }

    #[inline]
    pub(crate) fn to_world(self, [x, y]: Point) -> Point {
        if let Some(projection) = self.projection {
            return projection.inverse([x, y]);
        }
        let [cos, sin] = self.turn.map(|term| term / (self.scale * self.scale));
        [x * cos - y * sin, y * cos + x * sin]
    }

    /// The upright box of the world that holds a rectangle of the plane.
    pub(crate) fn world_rect(&self, rect: Rect) -> Rect {
        match &self.projection {
            None => Rect::around(rect.corners().map(|corner| self.to_world(corner))),
            Some(projection) => projection.world_rect(rect),
        }
    }

    pub(crate) fn plane_rect(&self, world: Rect) -> Rect {
        match &self.projection {
            None => Rect::around(world.corners().map(|corner| self.to_plane(corner))),
            Some(projection) => projection.plane_rect(world),
        }
    }

    /// How a true bearing from a point of the plane runs, in degrees clockwise from up.
    pub(crate) fn on_screen(&self, at: Point, bearing: f64) -> f64 {
        let Some(projection) = &self.projection else { return bearing - self.bearing };
        let [x, y] = projection.step(projection.inverse(at), bearing);
        libm::atan2(x, -y).to_degrees()
    }

    /// Device pixels to a world unit, from a point of the plane along a true bearing.
    pub(crate) fn scale_along(&self, at: Point, bearing: f64) -> f64 {
        let along = |it: &Projection| distance([0.0; 2], it.step(it.inverse(at), bearing));
        self.projection.as_ref().map_or(self.scale, along)
    }

    /// Device pixels to a metre, from west to east through its middle.
    pub(crate) fn pixels_per_metre(&self) -> f64 {
        let middle = self.rect().centre();
        let latitude = mercator::to_degrees(self.to_world(middle))[1];
        self.scale_along(middle, 90.0) * mercator::units_per_metre(latitude)
    }

    /// Vertices up to this zoom are drawn.
    pub(crate) fn detail(&self) -> u8 {
        (self.zoom + libm::log2(self.ratio) - 1e-9).ceil() as u8
    }

    /// Device pixels to a millimetre of the presentation library.
    pub(crate) fn pixels_per_millimetre(&self) -> f64 {
        self.ratio / MILLIMETRES_PER_PIXEL
    }
}

/// The least box around another that has the shape of a picture.
pub fn box_of_shape([west, south, east, north]: [f64; 4], size: [u32; 2]) -> [f64; 4] {
    let ([width, height], extent) = (size.map(f64::from), [east - west, north - south]);
    let unit = (extent[0] / width).max(extent[1] / height);
    // A box that is upside down stays so, to be refused.
    let [x, y] = [unit * width - extent[0], unit * height - extent[1]]
        .map(|it| if extent[0].min(extent[1]) > 0.0 { it / 2.0 } else { 0.0 });
    [west - x, south - y, east + x, north + y]
}

/// `size` is as it was asked for, and `pixels` what it comes to.
fn check_size(size: [u32; 2], pixels: [u32; 2], ratio: f64) -> Result<(), Invalid> {
    if !(0.5..=4.0).contains(&ratio) {
        return Err(Invalid::new("ratio", ratio, "a number from 0.5 to 4"));
    }
    if pixels.iter().any(|side| !(1..=LARGEST_SIDE).contains(side))
        || u64::from(pixels[0]) * u64::from(pixels[1]) > MOST_PIXELS
    {
        let accepts = format!(
            "WIDTHxHEIGHT, each from 1 to {LARGEST_SIDE} and together at most {MOST_PIXELS} device \
             pixels"
        );
        return Err(Invalid::new("size", format!("{}x{}", size[0], size[1]), accepts));
    }
    Ok(())
}

impl Place {
    /// The centre in world units, and the zoom.
    fn resolve(self, size: Point, bearing: f64) -> Result<(Point, f64), Invalid> {
        let (name, centre, value, zoom) = match self {
            Self::Fit(bounds) => return fit(bounds, size, bearing),
            Self::Zoom(centre, zoom) => ("zoom", centre, zoom, zoom),
            Self::Scale(centre, scale) => {
                ("scale", centre, scale, libm::log2(scale_at_zoom(0.0, centre[1]) / scale))
            }
            Self::Range(centre, metres) => {
                let units = 2.0 * metres * mercator::units_per_metre(centre[1]);
                ("range", centre, metres, zoom_showing(units, size[0].min(size[1])))
            }
        };
        if !(centre[0].abs() <= 360.0 && centre[1].abs() <= MAX_LATITUDE) {
            let accepts = "LON,LAT in degrees, with the latitude within 85.05";
            return Err(Invalid::new("center", format!("{},{}", centre[0], centre[1]), accepts));
        }
        if !(0.0..=f64::from(MAX_ZOOM)).contains(&zoom) {
            return Err(Invalid::new(
                name,
                value,
                format!("a number that means zoom 0 to {MAX_ZOOM}"),
            ));
        }
        Ok((mercator::to_world(centre), zoom))
    }
}

fn fit(mut bounds: Bounds, size: Point, bearing: f64) -> Result<(Point, f64), Invalid> {
    let Bounds { west, south, east, north } = bounds;
    let on_earth = west.abs().max(east.abs()) <= 360.0 && -90.0 <= south && north <= 90.0;
    if !(on_earth && south < north && west != east && (east - west).is_finite()) {
        let accepts = "WEST,SOUTH,EAST,NORTH in degrees, with some width and south below north";
        return Err(Invalid::new("bbox", format!("{west},{south},{east},{north}"), accepts));
    }
    if east < west {
        bounds.east += 360.0;
    }
    let world = mercator::world_rect(&bounds);
    let extent = Rect::around(world.corners().map(|corner| plane::turned(corner, -bearing))).size();
    let zoom = zoom_showing(extent[0], size[0]).min(zoom_showing(extent[1], size[1]));
    Ok((world.centre(), zoom.clamp(0.0, f64::from(MAX_ZOOM))))
}

pub(crate) fn zoom_showing(world_units: f64, pixels: f64) -> f64 {
    libm::log2(pixels / f64::from(TILE_SIDE) * WORLD / world_units)
}
