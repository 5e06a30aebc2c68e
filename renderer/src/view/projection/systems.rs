//! The list of coordinate reference systems.

use std::sync::LazyLock;

use senc_model::Bounds;
use senc_model::mercator::{self, WORLD};
use senc_model::plane::Rect;

use super::grid::Grid;

/// A cylinder or a cone is drawn this many degrees to each side of its meridian, and any other
/// projection this many beyond its area of use.
const WIDE_REACH: f64 = 60.0;
const NARROW_REACH: f64 = 5.0;
const EARTH: Bounds = Bounds { west: -180.0, south: -90.0, east: 180.0, north: 90.0 };

pub(super) struct System {
    /// 84 for CRS:84, and else EPSG's.
    pub(super) code: u32,
    pub(super) name: String,
    pub(super) is_north_first: bool,
    pub(super) method: Method,
    pub(super) area: Bounds,
    /// In world units.
    pub(super) meridian: f64,
    /// The part of the world that it draws. A global system repeats it twice to each side.
    pub(super) domain: Rect,
}

/// The global ones are straight from Web Mercator, in which cells are held.
pub(super) enum Method {
    Degrees,
    WebMercator,
    Mercator,
    Grid(Box<Grid>),
}

pub(super) static SYSTEMS: LazyLock<Vec<System>> = LazyLock::new(|| {
    let mut all = vec![
        global(3857, false, Method::WebMercator),
        System { name: "CRS:84".into(), ..global(84, false, Method::Degrees) },
        global(4326, true, Method::Degrees),
        global(4258, true, Method::Degrees),
        global(3395, false, Method::Mercator),
        global(4269, true, Method::Degrees),
    ];
    all.extend(listed());
    // The code before the first zone's, whether north comes first, the zones, and their latitudes.
    for (base, is_north_first, zones, [south, north]) in [
        (25_800, false, 28..=37, [34.0, 84.0]),
        (3012, true, 28..=37, [34.0, 84.0]),
        (26_900, false, 1..=23, [24.0, 84.0]),
        (32_600, false, 1..=60, [0.0, 84.0]),
        (32_700, false, 1..=60, [-80.0, 0.0]),
    ] {
        all.extend(zones.map(|zone| {
            let east = f64::from(zone) * 6.0 - 180.0;
            let half = if south < 0.0 { " +south" } else { "" };
            let definition = format!("+proj=utm +zone={zone}{half} +ellps=WGS84");
            regional(
                base + zone,
                is_north_first,
                Bounds { west: east - 6.0, south, east, north },
                &definition,
            )
        }));
    }
    all
});

fn global(code: u32, is_north_first: bool, method: Method) -> System {
    let domain = Rect { min: [-2.0 * WORLD, 0.0], max: [3.0 * WORLD, WORLD] };
    System {
        code,
        name: format!("EPSG:{code}"),
        is_north_first,
        method,
        area: EARTH,
        meridian: WORLD / 2.0,
        domain,
    }
}

fn regional(code: u32, is_north_first: bool, area: Bounds, definition: &str) -> System {
    let grid = Grid::new(code, definition);
    let is =
        |names: &[&str]| names.iter().any(|it| definition.starts_with(&format!("+proj={it} ")));
    let wide = |bottom: f64| {
        let (meridian, reach) =
            (mercator::to_world([grid.meridian(), 0.0])[0], WIDE_REACH / 360.0 * WORLD);
        Rect { min: [meridian - reach, 0.0], max: [meridian + reach, bottom] }
    };
    let domain = if is(&["utm", "tmerc"]) {
        wide(WORLD)
    } else if is(&["lcc", "laea", "aea"]) {
        wide(WORLD / 2.0)
    } else {
        let rect = mercator::world_rect(&area).grown(NARROW_REACH / 360.0 * WORLD);
        Rect { min: rect.min.map(f64::round), max: rect.max.map(f64::round) }
    };
    let (name, method) = (format!("EPSG:{code}"), Method::Grid(grid.into()));
    System { code, name, is_north_first, method, area, meridian: domain.centre()[0], domain }
}

fn listed() -> impl Iterator<Item = System> {
    let lines =
        include_str!("systems.txt").lines().filter(|it| !it.is_empty() && !it.starts_with('#'));
    let datums = lines.clone().filter_map(|it| it.split_once(" = "));
    let system = move |line: &str| {
        let [code, first, area, datum, projection] = Vec::from_iter(line.splitn(5, ' '))[..] else {
            return None;
        };
        let sides = area.split(',').map(|it| it.parse().ok()).collect::<Option<Vec<_>>>()?;
        let [west, south, east, north] = sides[..] else { return None };
        let definition = format!("{projection} {}", datums.clone().find(|it| it.0 == datum)?.1);
        Some(regional(
            code.parse().ok()?,
            first == "north",
            Bounds { west, south, east, north },
            &definition,
        ))
    };
    lines
        .filter(|it| !it.contains(" = "))
        .map(move |it| system(it).expect("the tests read the built-in table"))
}
