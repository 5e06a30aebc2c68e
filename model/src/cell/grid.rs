//! Positions, exactly as the source gives them, and their meaning in degrees.

use serde::{Deserialize, Serialize};

/// A position in the units of its cell's [`Grid`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[expect(clippy::exhaustive_structs, reason = "a pair of coordinates")]
pub struct Position {
    /// Longitude (XCOO).
    pub x: i32,
    /// Latitude (YCOO).
    pub y: i32,
}

/// How a cell's whole numbers become degrees and metres.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Grid {
    /// COMF.
    pub units_per_degree: u32,
    /// SOMF.
    pub units_per_metre: u32,
    /// The cell lies on both sides of 180°, and writes its eastern part with negative longitudes.
    pub wraps: bool,
}

impl Default for Grid {
    fn default() -> Self {
        Self { units_per_degree: 10_000_000, units_per_metre: 10, wraps: false }
    }
}

impl Grid {
    /// Longitude and latitude. Longitude runs on past 180° in a cell that wraps.
    pub fn degrees(&self, position: Position) -> [f64; 2] {
        let units = f64::from(self.units_per_degree);
        let turn = if self.wraps && position.x < 0 { 360.0 } else { 0.0 };
        [f64::from(position.x) / units + turn, f64::from(position.y) / units]
    }

    /// A sounding's depth in metres.
    pub fn metres(&self, depth: i32) -> f64 {
        f64::from(depth) / f64::from(self.units_per_metre)
    }
}

/// A box in degrees. One that crosses 180° has `east` beyond 180.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[expect(clippy::exhaustive_structs, missing_docs, reason = "the four sides of a box")]
pub struct Bounds {
    pub west: f64,
    pub south: f64,
    pub east: f64,
    pub north: f64,
}

impl Bounds {
    /// Longitude and latitude of the middle.
    pub fn centre(&self) -> [f64; 2] {
        [self.west.midpoint(self.east), self.south.midpoint(self.north)]
    }

    /// West, south, east, north as in GeoJSON, where a box across 180° has east below west.
    pub fn to_geojson(&self) -> [f64; 4] {
        let east = if self.east > 180.0 { self.east - 360.0 } else { self.east };
        [self.west, self.south, east, self.north]
    }
}

/// The scale denominator of a Web Mercator zoom at a latitude, for 256 px tiles and 0.28 mm
/// pixels. Every SCAMIN decision uses this one rule.
pub fn scale_at_zoom(zoom: f64, latitude: f64) -> f64 {
    const SCALE_OF_ZOOM_0: f64 = 559_082_264.028_717_8;
    SCALE_OF_ZOOM_0 * libm::cos(latitude.to_radians()) / libm::exp2(zoom)
}
