//! Routes by the first word of their path: the unit of metrics, and of what needs a key.

/// A family of routes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Family {
    name: &'static str,
    access: Access,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Access {
    /// It needs a key, if the server has any.
    Keyed,
    /// It holds nothing of the store: the library's artwork, or the program's own pages.
    Open,
    /// Open, and left out of the access log.
    Probe,
}

const FAMILIES: &[(&str, Access)] = &[
    ("tiles", Access::Keyed),
    ("data", Access::Keyed),
    ("image", Access::Keyed),
    ("view", Access::Keyed),
    ("wms", Access::Keyed),
    ("wmts", Access::Keyed),
    ("arcgis", Access::Keyed),
    ("styles", Access::Keyed),
    ("sprites", Access::Keyed),
    ("glyphs", Access::Keyed),
    ("explain", Access::Keyed),
    ("pick", Access::Keyed),
    ("files", Access::Keyed),
    ("search", Access::Keyed),
    ("waterways", Access::Keyed),
    ("gauges", Access::Keyed),
    ("notices", Access::Keyed),
    ("feeds", Access::Keyed),
    ("locate", Access::Keyed),
    ("route-check", Access::Keyed),
    ("voyage", Access::Keyed),
    ("areas", Access::Keyed),
    ("cells", Access::Keyed),
    ("versions", Access::Keyed),
    ("changes", Access::Keyed),
    ("metrics", Access::Keyed),
    ("legend", Access::Open),
    ("symbols", Access::Open),
    ("viewer", Access::Open),
    ("openapi", Access::Open),
    ("healthz", Access::Probe),
    ("readyz", Access::Probe),
];

impl Family {
    /// The family of all paths that no route has, so that they cannot add labels to the metrics.
    pub(crate) const UNKNOWN: Self = Self { name: "unknown", access: Access::Keyed };

    pub(crate) fn of(path: &str) -> Self {
        let versioned = path.strip_prefix("/v/").and_then(|rest| rest.split_once('/'));
        let rest = versioned.map_or(path.strip_prefix('/').unwrap_or(path), |(_, rest)| rest);
        let word = if rest.is_empty() { Some("viewer") } else { rest.split(['/', '.']).next() };
        let known = FAMILIES.iter().find(|(name, _)| Some(*name) == word);
        known.map_or(Self::UNKNOWN, |&(name, access)| Self { name, access })
    }

    pub(crate) fn name(self) -> &'static str {
        self.name
    }

    pub(crate) fn is_open(self) -> bool {
        self.access != Access::Keyed
    }

    pub(crate) fn is_probe(self) -> bool {
        self.access == Access::Probe
    }
}
