//! Why a file gives no route, and where in it.

use crate::route::BadRoute;

/// A fault and its place.
#[derive(Clone, Debug, PartialEq)]
pub struct BadFile {
    pub place: Box<Place>,
    pub fault: Fault,
}

/// As much as is known of where a fault lies.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Place {
    /// The file within a zip.
    pub entry: Option<String>,
    /// Counted from 1.
    pub line: Option<usize>,
    /// A waypoint's id, or else its name.
    pub waypoint: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    /// Neither GPX nor RTZ. XML has the name of its root.
    OtherFormat {
        root: Option<String>,
    },
    /// A zip that cannot be unpacked, with the library's words.
    Zip(String),
    /// XML that is not well-formed, with the library's words.
    Xml(String),
    /// The file ends inside this element.
    CutShort(String),
    /// This element is there twice, where only one can count.
    Repeated(String),
    /// A document type declaration, which could name other files or change what the text means.
    Doctype,
    Exceeds(Limit),
    /// An attribute is wrong, or missing if `found` is empty.
    Value {
        field: Field,
        found: String,
    },
    /// A zip without a GPX or RTZ file.
    NoRouteInZip,
    /// A GPX without a route or a track. Its loose waypoints have no order.
    NoRouteInGpx {
        loose_waypoints: usize,
    },
    /// The choice, or the lack of one, does not single out one of the routes with these names.
    WhichRoute {
        choice: Option<String>,
        names: Vec<Option<String>>,
    },
    Route(BadRoute),
}

/// An attribute that the track or its corridor depends on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Field {
    Version,
    Longitude,
    Latitude,
    Geometry,
    PortLimit,
    StarboardLimit,
}

/// Something of which a file may have only so much.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Limit {
    Bytes,
    /// Of all the route files in a zip together.
    UnzippedBytes,
    ZipEntries,
    /// Of elements within elements.
    Depth,
    Elements,
    /// In the chosen route.
    Waypoints,
}

impl Field {
    /// The widest cross-track limit of RTZ, in nautical miles.
    pub const WIDEST_LIMIT: f64 = 10.0;

    /// As files spell it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Version => "version",
            Self::Longitude => "lon",
            Self::Latitude => "lat",
            Self::Geometry => "geometryType",
            Self::PortLimit => "portsideXTD",
            Self::StarboardLimit => "starboardXTD",
        }
    }
}

impl Limit {
    pub fn most(self) -> usize {
        match self {
            Self::Bytes | Self::UnzippedBytes => 8 << 20,
            Self::ZipEntries => 1000,
            Self::Depth => crate::xml::DEEPEST,
            Self::Elements => 250_000,
            Self::Waypoints => 20_000,
        }
    }

    pub(super) fn check(self, count: usize) -> Result<(), Fault> {
        if count <= self.most() { Ok(()) } else { Err(Fault::Exceeds(self)) }
    }
}

impl Fault {
    pub(super) fn at(self, place: Place) -> BadFile {
        BadFile { place: Box::new(place), fault: self }
    }
}

impl BadFile {
    pub(super) fn within(mut self, entry: Option<String>) -> Self {
        self.place.entry = entry;
        self
    }
}

impl From<Fault> for BadFile {
    fn from(fault: Fault) -> Self {
        fault.at(Place::default())
    }
}
