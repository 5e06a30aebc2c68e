//! Lock chambers: their sizes, and the gates and bridges that a ship passes under in each.

use senc_charts::chart;
use senc_model::clearance::{Clearance, is_placeholder};
use senc_model::plane::{self, Point, Rect};
use senc_model::{Feature, attribute, geodesy};

/// A gate or a bridge this many metres beyond a chamber's end is still over its head.
const HEAD: f64 = 30.0;

/// A lock chamber, with its sizes in metres.
#[derive(Clone, Debug, PartialEq)]
pub struct Chamber {
    pub name: Option<String>,
    pub usable_length: Option<f64>,
    pub usable_width: Option<f64>,
    /// Between its walls, as is `width`.
    pub length: Option<f64>,
    pub width: Option<f64>,
}

/// A chamber of a lock on a waterway.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PlacedChamber {
    pub chamber: Chamber,
    /// Its ISRS code.
    pub code: Option<String>,
    /// Longitude and latitude.
    pub position: [f64; 2],
    /// The bridges and lifting gates over it, each with its longitude and latitude.
    pub overhead: Vec<(Clearance, [f64; 2])>,
}

impl Chamber {
    pub(crate) fn of(feature: &Feature) -> Self {
        let size =
            |attribute| feature.attributes.number(attribute).filter(|it| !is_placeholder(*it));
        Self {
            name: chart::name(feature).map(str::to_owned),
            usable_length: size(attribute::USABLE_LENGTH),
            usable_width: size(attribute::USABLE_WIDTH),
            length: size(attribute::LENGTH),
            width: size(attribute::WIDTH),
        }
    }
}

/// The middle half of a chamber's width, from head to head. What is over its walls is not in it.
pub(crate) struct Lane {
    origin: Point,
    /// One unit along the chamber.
    along: Point,
    /// From `origin`, along and across.
    strip: Rect,
}

impl Lane {
    /// `None` for a chamber without an outline.
    pub(crate) fn of(edges: &[Vec<Point>]) -> Option<Self> {
        let origin = *edges.first()?.first()?;
        // Walls run both ways, so their angles are doubled to be averaged. Long ones weigh most.
        let doubled = |[from, to]: &[Point; 2]| {
            let [x, y] = plane::sub(*to, *from);
            plane::times([x * x - y * y, 2.0 * x * y], 1.0 / plane::distance(*from, *to).max(1.0))
        };
        let walls = edges.iter().flat_map(|edge| edge.array_windows());
        let [x, y] = walls.map(doubled).fold([0.0; 2], plane::add);
        let (sin, cos) = libm::sincos(libm::atan2(y, x) / 2.0);
        let lane = Self { origin, along: [cos, sin], strip: Rect::EMPTY };
        let outline = Rect::around(edges.iter().flatten().map(|it| lane.turned(*it)));
        let head = HEAD / geodesy::metres_per_unit(origin)[0];
        Some(Self { strip: outline.grown_by([head, -outline.size()[1] / 4.0]), ..lane })
    }

    /// Whether an outline crosses it.
    pub(crate) fn is_under(&self, edges: &[Vec<Point>]) -> bool {
        let mut sides = edges.iter().flat_map(|edge| edge.array_windows());
        sides.any(|[from, to]| self.strip.clip(self.turned(*from), self.turned(*to)).is_some())
    }

    fn turned(&self, point: Point) -> Point {
        let ([x, y], [cos, sin]) = (plane::sub(point, self.origin), self.along);
        [x * cos + y * sin, y * cos - x * sin]
    }
}
