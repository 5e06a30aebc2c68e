//! Which cell lies on which. docs/reference/overlays.md gives the same rules for users.

use std::cmp::Reverse;

use jiff::civil::Date;
use senc_model::plane::Rect;
use senc_model::{Header, Product, mercator, scale_at_zoom};
use senc_store::Entry;
use senc_store::internal::EntryInternals;

use crate::Charts;

/// A maritime cell gives way to a coarser one when SCAMIN starts to hide its marks, which the
/// coarser cell still has; but always within these multiples of its compilation scale.
const UNDERSCALE_LIMITS: [f64; 2] = [1.0, 4.0];
/// No cell gives way to one that would be shown at more than this multiple of its scale.
const MOST_OVERSCALE: f64 = 4.0;
/// Further out than this multiple of its scale, all of a cell's features would be a heap.
const MARKS_STAY_TO_UNDERSCALE: f64 = 8.0;

/// The scale denominators at which S-98 parts its bands. Within a band, charts are of one scale.
const BANDS: [u32; 14] = [
    2_000, 3_000, 4_000, 8_000, 12_000, 22_000, 45_000, 90_000, 180_000, 350_000, 700_000,
    1_500_000, 3_500_000, 10_000_000,
];

/// How good a cell is where it overlaps others, whatever the zoom. The greater is the better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Precedence<'a> {
    stack: Stack,
    /// `None` for an overlay, which has a range of them.
    usage: Option<u8>,
    /// Such a cell hides nothing, and under its equals its marks would be lost.
    lacks_ground: bool,
    merit: Merit,
    band: Reverse<usize>,
    is_s101: bool,
    scale: Reverse<u32>,
    issued: Option<Date>,
    name: &'a str,
}

/// From the bottom up.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stack {
    Chart,
    Survey,
    Overlay,
    Mio,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    preference: Reverse<usize>,
    has_depths: bool,
}

impl<'a> Precedence<'a> {
    /// `prefer` names cells and producers, the best first.
    pub fn of(charts: &Charts, entry: &'a Entry, prefer: &[String]) -> Self {
        let header = &entry.header;
        let stack = match header.product {
            Product::Mio => Stack::Mio,
            Product::Bathymetric => Stack::Survey,
            _ if header.is_overlay() => Stack::Overlay,
            _ => Stack::Chart,
        };
        Self {
            stack,
            usage: (stack == Stack::Chart).then(|| usage(charts, entry)),
            lacks_ground: !entry.has_ground(),
            merit: Merit {
                preference: preference(header, prefer),
                has_depths: !charts.lacks_depths(entry),
            },
            band: Reverse(band(header)),
            is_s101: header.product == Product::S101,
            scale: Reverse(header.scale),
            issued: header.issued,
            name: &header.name,
        }
    }
}

fn band(header: &Header) -> usize {
    BANDS.partition_point(|from| *from <= header.scale)
}

fn usage(charts: &Charts, entry: &Entry) -> u8 {
    let of_s101 =
        charts.s101_usage(entry).map(|it| *it.get_or_init(|| usage_among_s57(charts, entry)));
    of_s101.unwrap_or(entry.header.usage)
}

/// An S-101 cell has no usage band, and gets the usual one of its scale. S-57's producers choose
/// theirs more freely, so it takes that of the S-57 cells around it, to be judged by scale among them.
fn usage_among_s57(charts: &Charts, entry: &Entry) -> u8 {
    let (own, rect) = (&entry.header, mercator::world_rect(&entry.bounds));
    let is_near = |other: &Entry, shift| {
        mercator::world_rect(&other.bounds).moved([shift, 0.0]).touches(&rect)
    };
    let around = charts.cells_near(rect).filter(|(it, shift)| {
        it.header.product == Product::Enc && may_give_way(it) && is_near(it, *shift)
    });
    let (finer, others): (Vec<_>, Vec<_>) =
        around.map(|it| &it.0.header).partition(|it| band(it) < band(own));
    let least = others.iter().map(|it| it.usage).max().unwrap_or(0);
    finer.iter().map(|it| it.usage).fold(own.usage, u8::min).max(least)
}

/// How `prefer` ranks a cell, by its name or its producer. The greater wins.
fn preference(header: &Header, prefer: &[String]) -> Reverse<usize> {
    // An S-101 name has the product's number first, and early ones pad the producer with zeros.
    let unnumbered = header.name.get(3..).filter(|_| header.product == Product::S101);
    let producer = unnumbered.map_or(&*header.name, |it| it.strip_prefix("00").unwrap_or(it));
    let names_it = |code: &String| {
        producer.starts_with(code.as_str()) && code.len() == 2
            || *code == header.name
            || *code == header.agency.to_string()
    };
    Reverse(prefer.iter().position(names_it).unwrap_or(usize::MAX))
}

/// A cell's place in the quilt of one zoom. The greater goes on top.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Standing<'a> {
    /// Its own precedence; for a cell that has given way, that of the cell just under it.
    level: Option<Precedence<'a>>,
    given_way: Option<GivenWay<'a>>,
}

/// Among the cells that are too fine for a view, the coarsest is the best.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct GivenWay<'a> {
    usage: Reverse<u8>,
    merit: Merit,
    is_s101: bool,
    band: usize,
    scale: u32,
    rest: Precedence<'a>,
}

impl<'a> Standing<'a> {
    /// Of each of some cells, given with its shift east, in a view of that zoom.
    ///
    /// A cell that is too fine for the view sinks under all others, but stays above its *floor*: the
    /// best of the `wanted` cells around it that would be no use in its place. The floor is sought
    /// around all of the cell, and not just in the view, so that tiles agree.
    pub fn of_all(
        charts: &'a Charts,
        cells: impl Iterator<Item = (&'a Entry, f64)> + Clone,
        zoom: f64,
        prefer: &[String],
        wanted: impl Fn(&Entry) -> bool,
    ) -> Vec<Self> {
        let scale = |entry: &Entry| scale_at_zoom(zoom, entry.bounds.centre()[1]);
        let bounds = |entry: &Entry, shift| mercator::world_rect(&entry.bounds).moved([shift, 0.0]);
        let sinks = |entry: &Entry| is_too_fine(entry, scale(entry));
        let sinking = cells.clone().filter(|(entry, _)| sinks(entry));
        let region = sinking.map(|(entry, shift)| bounds(entry, shift)).reduce(Rect::union);
        let around = region.into_iter().flat_map(|region| charts.cells_near(region));
        let floors =
            around.filter(|(entry, _)| may_give_way(entry) && !sinks(entry) && wanted(entry));
        let floors = Vec::from_iter(
            floors.map(|(it, shift)| (bounds(it, shift), Precedence::of(charts, it, prefer))),
        );
        let standing = |(entry, shift)| {
            let own = Precedence::of(charts, entry, prefer);
            if !sinks(entry) {
                return Self { level: Some(own), given_way: None };
            }
            let (rect, scale) = (bounds(entry, shift), scale(entry));
            let is_no_use = |other: &Precedence| {
                is_too_coarse(other.scale.0, scale)
                    || other.usage == own.usage
                        && (other.merit, other.is_s101) < (own.merit, own.is_s101)
            };
            let under =
                floors.iter().filter(|(bounds, other)| bounds.touches(&rect) && *other < own);
            let level = under.map(|(_, other)| *other).filter(is_no_use).max();
            let usage = Reverse(usage(charts, entry));
            Self {
                level,
                given_way: Some(GivenWay {
                    usage,
                    merit: own.merit,
                    is_s101: own.is_s101,
                    band: own.band.0,
                    scale: own.scale.0,
                    rest: own,
                }),
            }
        };
        cells.map(standing).collect()
    }

    /// The denominator to hold against the cell's SCAMIN in a view of that scale. Its producer lets
    /// its marks go where a coarser chart should take over. If that one is no use, they must stay.
    pub fn scamin_scale(&self, entry: &Entry, scale: f64) -> f64 {
        let stays = self.given_way.is_some() && self.level.is_some();
        let has_room = scale <= MARKS_STAY_TO_UNDERSCALE * f64::from(entry.header.scale);
        entry
            .contents()
            .marks_scale
            .filter(|_| stays && has_room)
            .map_or(scale, |it| scale.min(it.into()))
    }
}

/// Whether a cell gives way to coarser ones in a view of that scale.
fn is_too_fine(entry: &Entry, scale: f64) -> bool {
    let [earliest, latest] = UNDERSCALE_LIMITS.map(|factor| factor * f64::from(entry.header.scale));
    let marks_scale = entry.contents().marks_scale.map_or(latest, f64::from);
    // An S-101 cell states the scale.
    let limit = if entry.header.product == Product::S101 {
        marks_scale
    } else {
        marks_scale.clamp(earliest, latest)
    };
    may_give_way(entry) && scale > limit
}

/// A maritime cell shows a river as land, so an inland cell never gives way to one.
pub fn may_give_way(entry: &Entry) -> bool {
    matches!(entry.header.product, Product::Enc | Product::S101)
        && !entry.header.is_overlay()
        && entry.has_ground()
}

/// Whether a chart of that compilation scale would be magnified too much in a view of that scale.
fn is_too_coarse(compiled: u32, scale: f64) -> bool {
    f64::from(compiled) > MOST_OVERSCALE * scale
}
