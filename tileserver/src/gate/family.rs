//! Routes by the first word of their path: the unit of metrics, and of what needs a key.

/// A family of routes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Family(usize);

#[derive(PartialEq)]
enum Access {
    /// It needs a key, if the server has any.
    Keyed,
    /// It holds nothing of the store: the library's artwork, or the program's own pages.
    Open,
    /// Open, and left out of the access log.
    Probe,
}

const FAMILIES: &[(&str, Access)] = &[
    ("unknown", Access::Keyed),
    ("tiles", Access::Keyed),
    ("data", Access::Keyed),
    ("image", Access::Keyed),
    ("wms", Access::Keyed),
    ("wmts", Access::Keyed),
    ("styles", Access::Keyed),
    ("sprites", Access::Keyed),
    ("glyphs", Access::Keyed),
    ("explain", Access::Keyed),
    ("pick", Access::Keyed),
    ("files", Access::Keyed),
    ("search", Access::Keyed),
    ("waterways", Access::Keyed),
    ("gauges", Access::Keyed),
    ("locate", Access::Keyed),
    ("route-check", Access::Keyed),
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
    pub(crate) const UNKNOWN: Self = Self(0);
    pub(crate) const COUNT: usize = FAMILIES.len();

    pub(crate) fn all() -> impl Iterator<Item = Self> {
        (0..Self::COUNT).map(Self)
    }

    pub(crate) fn of(path: &str) -> Self {
        let versioned = path.strip_prefix("/v/").and_then(|rest| rest.split_once('/'));
        let rest = versioned.map_or(path.strip_prefix('/').unwrap_or(path), |(_, rest)| rest);
        let word = if rest.is_empty() { Some("viewer") } else { rest.split(['/', '.']).next() };
        Self(FAMILIES.iter().position(|(name, _)| Some(*name) == word).unwrap_or(0))
    }

    pub(crate) fn index(self) -> usize {
        self.0
    }

    pub(crate) fn name(self) -> &'static str {
        FAMILIES[self.0].0
    }

    pub(crate) fn is_open(self) -> bool {
        FAMILIES[self.0].1 != Access::Keyed
    }

    pub(crate) fn is_probe(self) -> bool {
        FAMILIES[self.0].1 == Access::Probe
    }
}
