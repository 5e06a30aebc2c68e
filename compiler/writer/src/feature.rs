//! A feature to be written: a class, attributes as text, and a shape in degrees.

use senc_model::Role;

/// Longitude and latitude. Longitude may run on past 180°.
pub type Degrees = [f64; 2];

/// The corners of a box.
pub fn rectangle(west: f64, south: f64, east: f64, north: f64) -> [Degrees; 4] {
    [[west, south], [west, north], [east, north], [east, south]]
}

/// A feature that was added to a [`Chart`](super::Chart).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Handle(pub(super) u32);

impl Handle {
    /// Its record number, which is also the number of its FOID.
    pub fn rcid(self) -> u32 {
        self.0
    }
}

/// A feature to add to a [`Chart`](super::Chart). Classes and attributes go by acronym, or by
/// number. A mistake in either is reported when the chart is written.
#[derive(Clone, Debug)]
#[must_use]
pub struct Feature {
    pub(super) class: String,
    pub(super) attributes: Vec<(String, String)>,
    pub(super) shape: Shape,
    pub(super) relations: Vec<(Handle, Role)>,
    pub(super) group: Option<u8>,
    pub(super) masked: bool,
    pub(super) masked_along: Vec<Vec<Degrees>>,
    pub(super) cut_along: Vec<Vec<Degrees>>,
    pub(super) holes: Vec<Vec<Degrees>>,
}

#[derive(Clone, Debug)]
pub(super) enum Shape {
    None,
    Point(Degrees),
    Soundings(Vec<[f64; 3]>),
    Line(Vec<Degrees>),
    Area(Vec<Degrees>),
}

impl Feature {
    fn new(class: &str, shape: Shape) -> Self {
        Self {
            class: class.to_owned(),
            attributes: Vec::new(),
            shape,
            relations: Vec::new(),
            group: None,
            masked: false,
            masked_along: Vec::new(),
            cut_along: Vec::new(),
            holes: Vec::new(),
        }
    }

    /// A point.
    pub fn point(class: &str, at: Degrees) -> Self {
        Self::new(class, Shape::Point(at))
    }

    /// Soundings, each a longitude, a latitude and a depth in metres.
    pub fn soundings(soundings: impl IntoIterator<Item = [f64; 3]>) -> Self {
        Self::new("SOUNDG", Shape::Soundings(soundings.into_iter().collect()))
    }

    /// A line.
    pub fn line(class: &str, path: impl IntoIterator<Item = Degrees>) -> Self {
        Self::new(class, Shape::Line(path.into_iter().collect()))
    }

    /// An area. Its ring may run either way, and need not repeat its first point.
    pub fn area(class: &str, ring: impl IntoIterator<Item = Degrees>) -> Self {
        Self::new(class, Shape::Area(ring.into_iter().collect()))
    }

    /// A feature without a shape, such as `C_AGGR`, and its members.
    pub fn collection(class: &str, members: impl IntoIterator<Item = Handle>) -> Self {
        members.into_iter().fold(Self::new(class, Shape::None), Self::peer)
    }

    /// Cuts a hole in an area.
    pub fn hole(mut self, ring: impl IntoIterator<Item = Degrees>) -> Self {
        self.holes.push(ring.into_iter().collect());
        self
    }

    /// Sets an attribute: `COLOUR=3,1`, or `VALSOU=` for unknown. `QUAPOS` and `POSACC` go on the
    /// nodes or edges, and so hold for every feature that shares them.
    pub fn with(mut self, attribute: impl AsRef<str>) -> Self {
        let attribute = attribute.as_ref();
        let (name, value) = attribute.split_once('=').unwrap_or((attribute, ""));
        match self.attributes.iter_mut().find(|(held, _)| held == name) {
            Some((_, held)) => *held = value.to_owned(),
            None => self.attributes.push((name.to_owned(), value.to_owned())),
        }
        self
    }

    /// Sets several attributes.
    pub fn with_all(self, attributes: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        attributes.into_iter().fold(self, Self::with)
    }

    /// Removes an attribute.
    pub fn without(mut self, attribute: &str) -> Self {
        self.attributes.retain(|(name, _)| name != attribute);
        self
    }

    /// Takes the shape of another feature, with its holes and masks.
    pub fn shaped_like(self, other: Self) -> Self {
        let Self { class, attributes, relations, group, .. } = self;
        Self { class, attributes, relations, group, ..other }
    }

    /// Names equipment that this structure carries.
    pub fn slave(mut self, equipment: Handle) -> Self {
        self.relations.push((equipment, Role::Slave));
        self
    }

    /// Names a member of this collection.
    pub fn peer(mut self, member: Handle) -> Self {
        self.relations.push((member, Role::Peer));
        self
    }

    /// Gives it another class, or a type of S-101.
    pub fn of_class(self, class: &str) -> Self {
        Self { class: class.to_owned(), ..self }
    }

    /// Overrides GRUP, which is 1 for areas of the skin of the earth's classes and otherwise 2.
    pub fn group(self, group: u8) -> Self {
        Self { group: Some(group), ..self }
    }

    /// Masks all its edges.
    pub fn masked(self) -> Self {
        Self { masked: true, ..self }
    }

    /// Masks the stretch through these consecutive vertices of its own.
    pub fn masked_along(mut self, path: impl IntoIterator<Item = Degrees>) -> Self {
        self.masked_along.push(path.into_iter().collect());
        self
    }

    /// Says that the data limit cuts this area along these consecutive vertices of its own.
    pub fn cut_along(mut self, path: impl IntoIterator<Item = Degrees>) -> Self {
        self.cut_along.push(path.into_iter().collect());
        self
    }
}
