//! The water that one ship can use, as a tree of squares that grows where a search goes.
//!
//! A square is split until straight lines join all its doors. Doors are cut exactly from the
//! charts' own lines, so a lock with a hand's breadth to spare is found without a grid that fine.

use rustc_hash::FxHashMap;
use senc_model::geodesy;
use senc_model::mercator::WORLD;
use senc_model::plane::{self, Point, Rect};

use super::allowance::{Allowance, Halt};
use super::effect::{Barrier, Effect};
use super::outlines::{STRAY, Wall};
use super::reader::Reader;
use super::segment::{self, Frame, Segment};
use super::square::{Door, Sizes, Square};
use super::stack::{Stack, Zone};
use super::walls;

/// The side of the largest squares, in world units: 78 km at the equator.
const ROOT: f64 = WORLD / 512.0;
/// Cells often end at round degrees. The squares' sides keep off those.
const ORIGIN: Point = [1_234.5, 2_345.5];
/// The charts are read in patches of at most this many metres a side, or more at a small scale.
const PATCH: f64 = 1000.0;
const PATCH_ON_PAPER: f64 = 0.1;
/// A square with walls is at most this fraction of its patch.
const WALLED: f64 = 1.0 / 8.0;
/// One with a toll is at most this many metres a side, so that there is a way past it.
const TOLLED: f64 = 40.0;
/// The ship keeps this many metres from a barrier beyond what the route check needs.
const SAFETY: f64 = STRAY + 0.01;

pub(super) type SquareId = usize;

pub(super) struct Waters<'a> {
    pub(super) reader: Reader<'a>,
    allowance: &'a Allowance,
    roots: FxHashMap<[i64; 2], SquareId>,
    nodes: Vec<Node>,
    patches: Vec<Patch<'a>>,
    bytes: usize,
}

struct Patch<'a> {
    stack: Stack<'a>,
    sizes: Sizes,
    side: f64,
}

#[derive(Default)]
struct Node {
    min: Point,
    side: f64,
    /// `None` above the size at which the charts are read.
    patch: Option<usize>,
    walls: Box<[Wall]>,
    barriers: usize,
    state: State,
    /// Points whose zones are known.
    zones: Vec<(Point, Zone)>,
}

#[derive(Default)]
enum State {
    #[default]
    New,
    /// The first of four.
    Split(SquareId),
    Leaf(Box<[Door]>),
}

impl Node {
    fn rect(&self) -> Rect {
        Rect { min: self.min, max: self.min.map(|it| it + self.side) }
    }

    fn patch(&self) -> usize {
        self.patch.expect("a located square lies in a patch")
    }

    fn keep(&mut self, walls: &[Wall], sizes: &Sizes) {
        let rect = self.rect();
        let near = |wall: &&Wall| wall.touches(rect.grown(sizes.reach(wall.effect)));
        let mut kept = Vec::with_capacity(walls.len());
        kept.extend(walls.iter().filter(near));
        self.walls = kept.as_slice().into();
        self.barriers = self.walls.partition_point(|it| matches!(it.effect, Effect::Barrier(_)));
    }
}

impl<'a> Waters<'a> {
    pub(super) fn new(reader: Reader<'a>, allowance: &'a Allowance) -> Self {
        let (roots, nodes, patches) = Default::default();
        Self { reader, allowance, roots, nodes, patches, bytes: 0 }
    }

    /// Counts memory that is freed with this.
    pub(super) fn take(&mut self, bytes: usize) -> Result<(), Halt> {
        self.bytes += bytes;
        self.allowance.take(bytes)
    }

    pub(super) fn must_hurry(&self) -> bool {
        self.allowance.must_hurry()
    }

    /// The smallest square that holds a point.
    pub(super) fn locate(&mut self, at: Point) -> Result<SquareId, Halt> {
        self.descend(at, Self::settle)
    }

    /// Some square that holds a point and has its walls, which is far quicker to find.
    fn locate_walls(&mut self, at: Point) -> Result<SquareId, Halt> {
        self.descend(at, Self::find_walls)
    }

    /// Goes down the tree until a square is not split, even after `grow` has had its turn.
    fn descend(
        &mut self,
        at: Point,
        grow: impl Fn(&mut Self, SquareId) -> Result<(), Halt>,
    ) -> Result<SquareId, Halt> {
        let key = plane::sub(at, ORIGIN).map(|it| plane::floor(it / ROOT));
        let mut id = *self.roots.entry(key).or_insert_with(|| {
            let min = plane::add(key.map(|it| it as f64 * ROOT), ORIGIN);
            self.nodes.push(Node { min, side: ROOT, ..Node::default() });
            self.nodes.len() - 1
        });
        loop {
            if matches!(self.nodes[id].state, State::New) {
                grow(self, id)?;
            }
            let node = &self.nodes[id];
            let State::Split(first) = node.state else { return Ok(id) };
            let half = |axis: usize| usize::from(at[axis] >= node.min[axis] + node.side / 2.0);
            id = first + half(0) + 2 * half(1);
        }
    }

    pub(super) fn square(&self, id: SquareId) -> Square<'_> {
        let node = &self.nodes[id];
        Square {
            rect: node.rect(),
            sizes: self.patch(id).sizes,
            walls: &node.walls,
            barriers: node.barriers,
        }
    }

    pub(super) fn doors(&self, id: SquareId) -> &[Door] {
        match &self.nodes[id].state {
            State::Leaf(doors) => doors,
            _ => &[],
        }
    }

    fn patch(&self, id: SquareId) -> &Patch<'a> {
        &self.patches[self.nodes[id].patch()]
    }

    /// A square that is too large to be read is split.
    fn find_walls(&mut self, id: SquareId) -> Result<(), Halt> {
        if self.nodes[id].patch.is_none() && !self.read(id)? { self.split(id) } else { Ok(()) }
    }

    /// Decides whether a square is split.
    fn settle(&mut self, id: SquareId) -> Result<(), Halt> {
        self.find_walls(id)?;
        if self.nodes[id].patch.is_none() {
            return Ok(());
        }
        let (square, side) = (self.square(id), self.nodes[id].side);
        let within = square.rect.grown(square.sizes.radius);
        let has_toll = |wall: &Wall| {
            matches!(wall.effect, Effect::Dear { toll, .. } if toll > 0.0) && wall.touches(within)
        };
        let tolled = (TOLLED / square.sizes.unit).max(square.sizes.comfort);
        if !square.walls.is_empty() && side > self.patch(id).side * WALLED
            || side > tolled && square.walls.iter().any(has_toll)
        {
            return self.split(id);
        }
        let mut doors = square.doors();
        let groups = square.groups(&doors);
        // Far inside land there are no walls, so there are doors too.
        let mut wet = Vec::from_iter((0..doors.len()).filter(|door| groups[*door] == *door));
        if wet.len() > 1 {
            for group in std::mem::take(&mut wet) {
                let is_wet = self.ask(id, doors[group].at)?.is_ok();
                wet.extend(is_wet.then_some(group));
            }
        }
        if wet.len() > 1 && self.can_split(id) {
            return self.split(id);
        }
        let mut group = groups.iter();
        doors.retain(|_| group.next().is_some_and(|it| wet.contains(it)));
        self.take(size_of_val(&doors[..]))?;
        self.nodes[id].state = State::Leaf(doors.into());
        Ok(())
    }

    fn can_split(&self, id: SquareId) -> bool {
        let sizes = self.patch(id).sizes;
        self.nodes[id].side > (2.0 * sizes.radius).max(3.0 / sizes.unit)
    }

    /// Reads the charts of a square, unless it is too large for their scale.
    fn read(&mut self, id: SquareId) -> Result<bool, Halt> {
        let (rect, side) = (self.nodes[id].rect(), self.nodes[id].side);
        // The ship is widest in world units on the side towards the pole.
        let unit = [rect.min, rect.max]
            .map(|it| geodesy::metres_per_unit(it)[1])
            .into_iter()
            .fold(f64::MAX, f64::min);
        let beam = self.reader.beam();
        let scale = Stack::over(&self.reader, rect.grown(beam / unit))?.scale();
        if scale.is_some_and(|scale| side * unit > PATCH.max(scale * PATCH_ON_PAPER)) {
            return Ok(false);
        }
        let on_paper = |millimetres: f64| {
            (scale.unwrap_or(0.0) * millimetres / 1000.0).min(100.0 * millimetres)
        };
        let sizes = Sizes {
            unit,
            radius: (beam / 2.0 + SAFETY) / unit,
            comfort: (15.0 + 2.0 * beam).max(on_paper(2.0)) / unit,
            guide: on_paper(4.0).max(30.0) / unit,
        };
        let around = rect.grown((sizes.radius + sizes.comfort).max(2.0 * sizes.guide));
        let mut stack = Stack::over(&self.reader, around.grown(10.0 / unit))?;
        let before = self.reader.bytes();
        let mut walls = walls::gather(&mut self.reader, &mut stack, around, unit)?;
        walls.sort_by_key(|wall| !matches!(wall.effect, Effect::Barrier(_)));
        self.nodes[id].keep(&walls, &sizes);
        self.nodes[id].patch = Some(self.patches.len());
        self.patches.push(Patch { stack, sizes, side });
        self.take(self.reader.bytes() - before + size_of_val(&self.nodes[id].walls[..]) + 256)?;
        Ok(true)
    }

    fn split(&mut self, id: SquareId) -> Result<(), Halt> {
        let first = self.nodes.len();
        let Node { min, side, patch, .. } = self.nodes[id];
        let walls = std::mem::take(&mut self.nodes[id].walls);
        self.nodes[id].state = State::Split(first);
        for corner in [[0.0, 0.0], [0.5, 0.0], [0.0, 0.5], [0.5, 0.5]] {
            let min = plane::add(min, plane::times(corner, side));
            let mut child = Node { min, side: side / 2.0, patch, ..Node::default() };
            if let Some(patch) = patch {
                child.keep(&walls, &self.patches[patch].sizes);
            }
            self.nodes.push(child);
        }
        let size = |node: &Node| size_of::<Node>() + size_of_val(&node.walls[..]);
        self.take(
            self.nodes[first..]
                .iter()
                .map(size)
                .sum::<usize>()
                .saturating_sub(size_of_val(&walls[..])),
        )
    }

    /// Splits the square of a point in free water until a straight line leads from it to a door.
    pub(super) fn open_up(&mut self, at: Point) -> Result<SquareId, Halt> {
        loop {
            let id = self.locate(at)?;
            let square = self.square(id);
            if self.doors(id).iter().any(|door| square.is_clear([at, door.at]))
                || !self.can_split(id)
            {
                return Ok(id);
            }
            self.split(id)?;
        }
    }

    /// What the charts have at a point of a square.
    fn ask(&mut self, id: SquareId, at: Point) -> Result<Result<Zone, Barrier>, Halt> {
        let patch = &self.patches[self.nodes[id].patch()];
        Ok(patch.stack.zone(&mut self.reader, at)?)
    }

    /// Whether the ship floats at a point, clear of every barrier.
    pub(super) fn is_free(&mut self, at: Point) -> Result<bool, Halt> {
        let id = self.locate(at)?;
        Ok(self.square(id).is_clear([at; 2]) && self.ask(id, at)?.is_ok())
    }

    pub(super) fn zone(&mut self, id: SquareId, at: Point) -> Result<Zone, Halt> {
        let square = self.square(id);
        let mut known = self.nodes[id].zones.iter();
        if let Some((_, zone)) = known.find(|(other, _)| !square.changes_zone([at, *other])) {
            return Ok(*zone);
        }
        let zone = self.patches[self.nodes[id].patch()].stack.zone_afloat(&mut self.reader, at)?;
        self.nodes[id].zones.push((at, zone));
        self.take(2 * size_of::<(Point, Zone)>())?;
        Ok(zone)
    }

    /// What a line within one square costs, in metres of fairway; `None` if it is not clear.
    pub(super) fn cost_in(&mut self, id: SquareId, line: Segment) -> Result<Option<f64>, Halt> {
        if !self.square(id).is_clear(line) {
            return Ok(None);
        }
        let mut zones = Vec::new();
        for part in self.square(id).zones(line) {
            zones.push((
                part,
                self.zone(id, plane::between(line[0], line[1], part[0].midpoint(part[1])))?,
            ));
        }
        Ok(Some(self.square(id).cost(line, &zones)))
    }

    /// Visits the squares along a line, each with its part, until one gives an answer.
    fn walk<T>(
        &mut self,
        line: Segment,
        mut visit: impl FnMut(&mut Self, SquareId, Segment) -> Result<Option<T>, Halt>,
    ) -> Result<Option<T>, Halt> {
        /// Enough to get past a square's side, in world units.
        const NUDGE: f64 = 0.01;
        let (frame, length) = (Frame::of(line), plane::distance(line[0], line[1]));
        let mut done = 0.0;
        loop {
            let id = self.locate(frame.point(done + NUDGE))?;
            let left =
                self.nodes[id].rect().clip(line[0], line[1]).map_or(0.0, |it| it[1] * length);
            let end = left.max(done + NUDGE).min(length);
            let answer = visit(self, id, [frame.point(done), frame.point(end)])?;
            if answer.is_some() || end >= length - NUDGE {
                return Ok(answer);
            }
            done = end;
        }
    }

    /// What any line from free water costs; `None` if it is not clear, or costs more than `most`.
    pub(super) fn cost(&mut self, line: Segment, most: f64) -> Result<Option<f64>, Halt> {
        let mut total = 0.0;
        let failed = self.walk(line, |waters, id, part| {
            total += waters.cost_in(id, part)?.unwrap_or(f64::INFINITY);
            Ok((total > most || total.is_infinite()).then_some(()))
        })?;
        Ok(failed.is_none().then_some(total))
    }

    /// Where the ship first touches a barrier along a line from free water.
    pub(super) fn contact(&mut self, line: Segment) -> Result<Option<(Point, Barrier)>, Halt> {
        self.walk(line, |waters, id, part| {
            let contact = waters.square(id).contact(part);
            Ok(contact.map(|(along, barrier)| (Frame::of(part).point(along), barrier)))
        })
    }

    pub(super) fn sizes(&mut self, at: Point) -> Result<Sizes, Halt> {
        let id = self.locate(at)?;
        Ok(self.patch(id).sizes)
    }

    /// The squares that touch a box.
    pub(super) fn squares_in(&mut self, rect: Rect) -> Result<Vec<SquareId>, Halt> {
        self.cover(rect, Self::locate)
    }

    fn cover(
        &mut self,
        rect: Rect,
        locate: impl Fn(&mut Self, Point) -> Result<SquareId, Halt>,
    ) -> Result<Vec<SquareId>, Halt> {
        let (mut found, mut left) = (Vec::new(), vec![rect]);
        while let Some(Rect { min, max }) = left.pop() {
            let id = locate(self, min)?;
            let end = self.nodes[id].rect().max;
            found.push(id);
            left.extend(
                (end[0] < max[0])
                    .then_some(Rect { min: [end[0], min[1]], max: [max[0], max[1].min(end[1])] }),
            );
            left.extend((end[1] < max[1]).then_some(Rect { min: [min[0], end[1]], max }));
        }
        found.sort_unstable();
        found.dedup();
        Ok(found)
    }

    /// The walls of all barriers within some world units of a point, but for the edge of the charts.
    pub(super) fn barriers_near(&mut self, at: Point, reach: f64) -> Result<Vec<Segment>, Halt> {
        self.walls_near(
            at,
            reach,
            |it| matches!(it, Effect::Barrier(it) if it != Barrier::Uncharted),
        )
    }

    pub(super) fn walls_near(
        &mut self,
        at: Point,
        reach: f64,
        is_wanted: impl Fn(Effect) -> bool,
    ) -> Result<Vec<Segment>, Halt> {
        let mut near = Vec::new();
        for id in self.cover(Rect::at(at).grown(reach), Self::locate_walls)? {
            let walls = self.nodes[id].walls.iter().filter(|it| is_wanted(it.effect));
            near.extend(
                walls
                    .map(|it| it.ends)
                    .filter(|it| segment::squared_distance(*it, at) < reach * reach),
            );
        }
        near.sort_unstable_by_key(|ends| ends.map(|end| end.map(f64::to_bits)));
        near.dedup();
        Ok(near)
    }
}

impl Drop for Waters<'_> {
    fn drop(&mut self) {
        self.allowance.give_back(self.bytes);
    }
}
