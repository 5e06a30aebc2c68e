//! Waterways across cells: their kilometres, and the locks, bridges and gauges along them.

mod axes;
mod chambers;
mod flow;
mod isrs;
mod landmarks;
mod marks;
mod mouths;
mod pieces;
mod reaches;
mod segments;
#[cfg(test)]
pub(crate) mod tests;
mod works;

use std::collections::BTreeMap;
use std::sync::Arc;

use axes::Axes;
pub(crate) use chambers::Lane;
pub use chambers::{Chamber, PlacedChamber};
pub(crate) use isrs::Fix;
pub use isrs::Isrs;
use isrs::Sections;
pub(crate) use landmarks::{LONGEST_GAP, same_structure};
pub use landmarks::{Landmark, LandmarkKind};
pub use marks::{DistanceUnit, charted_distance};
use mouths::Mouths;
use reaches::Reach;
use segments::{Foot, Segments};
use senc_charts::budget::{Budget, Reservation};
use senc_charts::search::MarkValue;
use senc_charts::{Charts, Error, gazetteers};
use senc_model::plane::{self, Point};
use senc_model::{Feature, mercator, names};
use works::Works;
pub use works::{Way, Work};

/// A position further than this from every axis, in metres, is on no waterway.
const FURTHEST_OFFSET: f64 = 2000.0;
/// A position this many metres past the last mark still has that mark's kilometre.
const OVERRUN: f64 = 10.0;
/// A vertex or a mark, as part of an axis and of a reach, with its places in their trees.
const BYTES_PER_POINT: usize = 140;

/// The named waterways of one version of a store.
pub struct Waterways {
    /// In the order of their keys.
    all: Vec<Waterway>,
    axes: Axes,
    /// The reaches.
    measured: Segments,
    mouths: Mouths,
    sections: Sections,
    works: Works,
    _room: Reservation,
}

/// All the axes of one name.
pub struct Waterway {
    name: String,
    key: String,
    /// Longest first.
    reaches: Vec<Reach>,
    /// By kilometre.
    landmarks: Vec<Landmark>,
}

/// Where a position lies on a waterway.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Location<'a> {
    /// The waterway of the nearest axis.
    pub waterway: &'a Waterway,
    /// The distance along it, in its unit; `None` where the chart has no usable marks.
    pub km: Option<f64>,
    /// Metres from the axis.
    pub offset: f64,
    reach: Option<&'a Reach>,
}

/// Where a dock or a side branch without kilometres leaves a waterway that has them.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Mouth<'a> {
    /// On the axis of that waterway.
    pub location: Location<'a>,
    /// Longitude and latitude.
    pub position: [f64; 2],
    /// The metres to it along the branch.
    pub distance: f64,
}

/// A kilometre of a waterway.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Station {
    /// Longitude and latitude.
    pub position: [f64; 2],
    /// The direction of rising kilometres, in degrees from north.
    pub bearing: f64,
}

/// An unbroken stretch of a waterway that has kilometres.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stretch {
    /// Its lowest kilometre.
    pub from: f64,
    /// Its highest.
    pub to: f64,
    /// What those are measured in.
    pub unit: DistanceUnit,
}

/// A name that no waterway with kilometres has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownWaterway {
    pub name: String,
    /// The names that there are, and first those that contain it.
    pub known: Vec<String>,
}

/// A kilometre that a waterway does not have.
#[derive(Clone, Debug, PartialEq)]
pub struct OutOfRange {
    pub waterway: String,
    pub km: f64,
    /// Those in which it could have been.
    pub stretches: Vec<Stretch>,
}

/// Why there is no axis between two kilometres.
#[derive(Clone, Debug, PartialEq)]
pub enum NoAxis {
    Start(OutOfRange),
    /// The end equals the start, or is not on the unbroken stretch that holds the start.
    End {
        waterway: String,
        km: f64,
        stretch: Stretch,
    },
}

impl Stretch {
    pub(crate) fn holds(&self, km: f64) -> bool {
        (self.from..=self.to).contains(&km)
    }
}

impl Waterways {
    pub(crate) fn read(charts: &Charts) -> Result<Self, Error> {
        let _work = gazetteers::room_to_index(charts);
        let (mut axes, mut charted, mut pieces) = (Vec::new(), Vec::new(), Vec::new());
        let mut coded = Vec::new();
        gazetteers::read(
            charts,
            |entry| entry.header.product.is_inland(),
            |it| {
                (
                    axes::of_gazetteer(it),
                    marks::of_gazetteer(it),
                    pieces::of_gazetteer(it),
                    isrs::of_gazetteer(it),
                )
            },
            |found| {
                axes.extend(found.0);
                charted.push(found.1);
                pieces.extend(found.2);
                coded.extend(found.3);
            },
        )?;
        let waterways = Self::assemble(Axes::new(axes), charted, pieces, charts.loader.budget());
        Ok(Self { sections: Sections::new(coded), ..waterways })
    }

    /// Numbers the axes by the marks of each cell, and places the landmarks on them.
    fn assemble(
        axes: Axes,
        charted: Vec<Vec<marks::ChartedMark>>,
        pieces: Vec<pieces::Pieces>,
        budget: &Arc<Budget>,
    ) -> Self {
        let points = axes.point_count() + charted.iter().map(Vec::len).sum::<usize>();
        let room = budget.reserve(points * BYTES_PER_POINT);
        let mut marks: BTreeMap<usize, Vec<_>> = BTreeMap::new();
        for mark in charted.into_iter().flatten().flat_map(|mark| mark.on_axes(&axes)) {
            marks.entry(mark.foot.waterway).or_default().push(mark);
        }
        let all = axes.names.iter().enumerate().map(|(index, (key, name))| Waterway {
            name: name.clone(),
            key: key.clone(),
            reaches: marks
                .remove(&index)
                .map_or_else(Vec::new, |it| reaches::join(&axes, index, &it)),
            landmarks: Vec::new(),
        });
        let mut waterways = Waterways::new(all.collect(), axes, room);
        waterways.works = Works::new(&pieces);
        for (waterway, landmark) in landmarks::find(pieces, &waterways) {
            waterways.all[waterway].landmarks.push(landmark);
        }
        waterways
    }

    fn new(all: Vec<Waterway>, axes: Axes, room: Reservation) -> Self {
        let line = |reach: &Reach| Vec::from_iter(reach.posts.iter().map(|post| post.at));
        let measured = Segments::new(all.iter().map(|waterway| waterway.reaches.iter().map(line)));
        let (sections, works) = Default::default();
        Self { all, axes, measured, mouths: Mouths::new(), sections, works, _room: room }
    }

    /// Those that have kilometres, by name.
    pub fn iter(&self) -> impl Iterator<Item = &Waterway> {
        self.all.iter().filter(|waterway| !waterway.reaches.is_empty())
    }

    /// The waterway of a name, whatever its case, accents and punctuation, if it has kilometres.
    pub fn named(&self, name: &str) -> Result<&Waterway, UnknownWaterway> {
        self.get(name).ok_or_else(|| {
            let (key, mut known) = (names::key(name), Vec::from_iter(self.iter()));
            known.sort_by_key(|waterway| !waterway.key.contains(&key));
            let known = known.into_iter().map(|waterway| waterway.name.clone()).collect();
            UnknownWaterway { name: name.to_owned(), known }
        })
    }

    pub fn get(&self, name: &str) -> Option<&Waterway> {
        let key = names::key(name);
        self.iter().find(|waterway| waterway.key == key)
    }

    /// The place of a longitude and latitude on the nearest axis, if one is within 2 km.
    pub fn locate(&self, position: [f64; 2]) -> Option<Location<'_>> {
        self.locate_point(mercator::to_world(position)).map(|(_, location)| location)
    }

    /// The kilometre of one waterway that a position is abeam of, within some metres of its axis.
    pub fn abeam(&self, waterway: &Waterway, position: [f64; 2], metres: f64) -> Option<f64> {
        let mut feet = self.measured.near(mercator::to_world(position), metres);
        feet.find(|it| self.all[it.waterway].is(waterway)).map(|foot| self.kilometre(foot).0)
    }

    /// The mouth of the branch whose axis is nearest, for a position that has no kilometre.
    pub fn mouth(&self, position: [f64; 2]) -> Option<Mouth<'_>> {
        let start =
            self.axes.segments.near(mercator::to_world(position), FURTHEST_OFFSET).next()?;
        let (foot, distance) = self.mouths.find(self, start)?;
        let (waterway, (km, reach)) = (&self.all[foot.waterway], self.kilometre(foot));
        let location = Location { waterway, km: Some(km), offset: 0.0, reach: Some(reach) };
        Some(Mouth { location, position: mercator::to_position(foot.at), distance })
    }

    /// That of a foot on a reach.
    fn kilometre(&self, foot: Foot) -> (f64, &Reach) {
        let reach = &self.all[foot.waterway].reaches[foot.line];
        let [from, to] = [0, 1].map(|end| reach.posts[foot.segment + end].km);
        (from + (to - from) * foot.fraction, reach)
    }

    /// What a distance mark says, if the axis bears that out: producers often write 0 for unknown.
    pub(crate) fn value_of(&self, mark: &Feature, at: Point) -> Option<MarkValue<'_>> {
        let (distance, unit) = charted_distance(mark)?;
        let location = self.locate(mercator::to_position(at))?;
        let value = MarkValue { waterway: location.waterway.name(), distance, unit: unit.symbol() };
        ((location.km? - distance).abs() < 0.2).then_some(value)
    }

    fn locate_point(&self, point: Point) -> Option<(usize, Location<'_>)> {
        let foot = self.axes.segments.near(point, FURTHEST_OFFSET).next()?;
        let (waterway, offset) = (&self.all[foot.waterway], foot.offset);
        // The nearest axis may be a branch, such as one through a lock's second chamber.
        let mut nearby = self.measured.near(point, offset + reaches::BRANCH_WIDTH);
        let measured = nearby.find(|it| it.waterway == foot.waterway).and_then(|foot| {
            Some(self.kilometre(foot)).filter(|it| it.1.overrun(foot.segment, point) <= OVERRUN)
        });
        let (km, reach) = measured.unzip();
        Some((foot.waterway, Location { waterway, km, offset, reach }))
    }
}

impl Waterway {
    /// Its name as charted (OBJNAM).
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn is(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }

    /// Whether another's name for it holds all the words of its own, as "Rhein (Gesamtstrecke)" does.
    pub(crate) fn answers_to(&self, name: &str) -> bool {
        let words = names::words(name);
        names::key(name) == self.key || names::words(&self.name).iter().all(|it| words.contains(it))
    }

    /// The charted parts of the stretch between two kilometres, the lower first.
    pub fn charted(&self, [from, to]: [f64; 2]) -> Vec<[f64; 2]> {
        let parts = self.stretches().into_iter().map(|it| [from.max(it.from), to.min(it.to)]);
        parts.filter(|[start, end]| start < end || start == end && from == to).collect()
    }

    /// The unit of its longest stretch.
    pub fn unit(&self) -> DistanceUnit {
        self.reaches.first().map_or(DistanceUnit::Kilometres, |reach| reach.unit)
    }

    /// The stretches that can be addressed, each unbroken, by their first kilometre.
    pub fn stretches(&self) -> Vec<Stretch> {
        self.main_reaches().into_iter().map(Reach::stretch).collect()
    }

    /// Its locks, bridges and gauges, by kilometre.
    pub fn landmarks(&self) -> &[Landmark] {
        &self.landmarks
    }

    /// The place of a kilometre, or of a mile where the chart counts in miles.
    pub fn station(&self, km: f64) -> Result<Station, OutOfRange> {
        Ok(self.reach_at(km)?.station(km))
    }

    /// The axis from one kilometre to another, as longitudes and latitudes.
    pub fn axis(&self, from: f64, to: f64) -> Result<Vec<[f64; 2]>, NoAxis> {
        let stretch = self.reach_at(from).map_err(NoAxis::Start)?.stretch();
        let both = self.reaches.iter().find(|reach| reach.holds(from) && reach.holds(to));
        let axis = both.filter(|_| from != to).map(|reach| reach.axis(from, to));
        axis.ok_or_else(|| NoAxis::End { waterway: self.name.clone(), km: to, stretch })
    }

    fn reach_at(&self, km: f64) -> Result<&Reach, OutOfRange> {
        let reach = self.reaches.iter().find(|reach| reach.holds(km));
        reach.ok_or_else(|| OutOfRange {
            waterway: self.name.clone(),
            km,
            stretches: self.stretches(),
        })
    }

    /// Leaves out the branches, whose kilometres a longer reach has too.
    fn main_reaches(&self) -> Vec<&Reach> {
        let mut main: Vec<&Reach> = Vec::new();
        for reach in &self.reaches {
            if !main.iter().any(|longer| reach.range().iter().all(|end| longer.holds(*end))) {
                main.push(reach);
            }
        }
        main.sort_by(|a, b| a.range()[0].total_cmp(&b.range()[0]));
        main
    }
}

impl<'a> Location<'a> {
    /// The unit of its `km`.
    pub fn unit(&self) -> DistanceUnit {
        self.reach.map_or_else(|| self.waterway.unit(), |reach| reach.unit)
    }

    /// The place on the axis, where there are kilometres.
    pub fn station(&self) -> Option<Station> {
        Some(self.reach?.station(self.km?))
    }

    /// The nearest landmark of a kind towards rising or falling kilometres. None is given across a
    /// gap in the charts, where a nearer one could be missing.
    pub fn next(&self, kind: LandmarkKind, rising: bool) -> Option<&'a Landmark> {
        let km = self.km?;
        let reach = self.waterway.reaches.iter().find(|reach| reach.holds(km))?;
        let mut all =
            self.waterway.landmarks.iter().filter(|it| it.kind == kind && reach.holds(it.km));
        if rising { all.find(|it| it.km >= km) } else { all.rfind(|it| it.km < km) }
    }

    /// The metres along the waterway to one of its landmarks.
    pub fn metres_to(&self, landmark: &Landmark) -> Option<f64> {
        Some((landmark.km - self.km?).abs() * self.unit().metres())
    }
}

/// Degrees from north.
fn bearing(from: Point, to: Point) -> f64 {
    let [east, south] = plane::sub(to, from);
    libm::atan2(east, -south).to_degrees().rem_euclid(360.0)
}
