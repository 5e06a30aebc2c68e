//! One thing in a ship's way, and the joining of its pieces.

use senc_charts::chart;
use senc_model::datums::Datum;
use senc_model::{Class, FeatureId, WaterwayPart, class};

use super::cause::{Cause, FindingKind};
use super::noticed::Noticed;
use super::spans::Span;
use super::subject::Subject;
use crate::waterways::{Chamber, LONGEST_GAP, same_structure};

/// Whether a ship can pass. The variants are in order, from the mildest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// It can.
    Clear,
    /// It can, and there is something to know, such as a lock or a speed limit.
    Notice,
    /// The charts, or the sizes given for the ship, do not say.
    Unknown,
    /// It cannot.
    Blocked,
}

impl Verdict {
    /// Its stable code, such as `blocked`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Clear => "clear",
            Self::Notice => "notice",
            Self::Unknown => "unknown",
            Self::Blocked => "blocked",
        }
    }
}

/// The verdict of a way with these findings. Notices leave it clear.
pub(crate) fn overall<'a>(findings: impl IntoIterator<Item = &'a Finding>) -> Verdict {
    let worst = findings.into_iter().map(|finding| finding.verdict).max();
    worst.filter(|worst| *worst > Verdict::Notice).unwrap_or(Verdict::Clear)
}

/// Findings of one identity that follow each other closely are one finding.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Identity {
    /// Any with one cause, from whatever feature or cell.
    Cause(Cause),
    /// Those of one cause and name that stand in a row, such as the bollards of a quay.
    Row(Cause, Option<String>),
    /// Water that is too shallow, by however much.
    Shallows,
    /// A feature of a cell.
    Feature(String, FeatureId),
    /// Pieces of bridge, which their names tell apart.
    Bridge,
    /// The wires of one crossing.
    Wires,
}

/// Wires that follow each other within this many metres are one crossing.
const WIRE_GAP: f64 = 150.0;
/// A gate or a part of a chamber within this many metres of a chamber belongs to its lock.
pub(super) const LOCK_GAP: f64 = 40.0;

/// The feature that a finding is about. A long route has more cells than can be kept loaded.
#[derive(Clone, Debug)]
pub struct ChartedFeature {
    pub cell: String,
    pub class: Class,
    pub rcid: u32,
    pub(super) id: FeatureId,
    pub(super) shift: f64,
}

/// The room under and through a bridge, a gate, a cable or a pipe, in metres.
#[derive(Clone, Copy, Debug)]
pub struct Passage {
    /// At the level of the day.
    pub clearance: Option<f64>,
    /// What the charted clearance is measured from.
    pub datum: Option<Datum>,
    pub width: Option<f64>,
}

#[derive(Clone, Debug)]
pub struct Finding {
    pub verdict: Verdict,
    /// That of its worst piece.
    pub cause: Cause,
    /// What comes before that: the lock that a gate belongs to, or the need to open a bridge of which
    /// another piece is in doubt.
    pub opening_causes: Vec<Cause>,
    /// In metres from the start of the route.
    pub span: [f64; 2],
    /// The room to spare in metres, which is negative where the ship does not fit.
    pub margin: Option<f64>,
    pub name: Option<String>,
    pub feature: Option<ChartedFeature>,
    pub passage: Option<Passage>,
    /// It is about the gates of a lock that has a finding of its own.
    pub is_in_a_lock: bool,
    identity: Identity,
    is_lock_gate: bool,
    /// What to look for nearby as another way through.
    pub(super) detour: Option<WaterwayPart>,
}

impl Finding {
    pub(crate) fn new(verdict: Verdict, cause: Cause) -> Self {
        Self {
            verdict,
            identity: Identity::Cause(cause.gist()),
            cause,
            opening_causes: Vec::new(),
            span: [0.0; 2],
            margin: None,
            name: None,
            feature: None,
            passage: None,
            detour: None,
            is_lock_gate: false,
            is_in_a_lock: false,
        }
    }

    pub(super) fn unknown(cause: Cause) -> Self {
        Self::new(Verdict::Unknown, cause)
    }

    /// All its causes, with the need to open first.
    pub fn causes(&self) -> impl Iterator<Item = &Cause> {
        self.opening_causes.iter().chain([&self.cause])
    }

    pub fn kind(&self) -> FindingKind {
        self.opening_causes.first().unwrap_or(&self.cause).kind()
    }

    pub fn is_bridge(&self) -> bool {
        self.identity == Identity::Bridge
    }

    pub fn noticed(&self) -> Option<&Noticed> {
        if let Cause::Notice(noticed) = &self.cause { Some(noticed) } else { None }
    }

    /// The chamber, if it is about a lock.
    pub fn chamber(&self) -> Option<&Chamber> {
        self.causes().find_map(|cause| match cause {
            Cause::Lock { chamber, .. } => Some(chamber),
            _ => None,
        })
    }

    pub(super) fn of_a_lock_gate(self) -> Self {
        Self { is_lock_gate: true, ..self }
    }

    pub(super) fn about(self, subject: &Subject) -> Self {
        let (&Subject { chart, id, shift }, feature) = (subject, subject.feature());
        // Producers aggregate a bridge with whatever is near, and a wire is not that bridge.
        let name = match feature.class {
            class::OVERHEAD_CABLE | class::INLAND_OVERHEAD_CABLE => chart::name(feature),
            _ => chart.structure_name(id),
        };
        let name = name.map(str::to_owned);
        let cell = chart.cell.header.name.clone();
        let feature = ChartedFeature { cell, id, shift, class: feature.class, rcid: feature.rcid };
        Self { name, feature: Some(feature), ..self }
    }

    pub(super) fn known_as(self, identity: Identity) -> Self {
        Self { identity, ..self }
    }

    /// It joins only with other pieces of the same feature.
    pub(super) fn on_its_own(self, subject: &Subject) -> Self {
        self.known_as(Identity::Feature(subject.chart.cell.header.name.clone(), subject.id))
    }

    pub(super) fn in_a_row(self, subject: &Subject) -> Self {
        let name = chart::name(subject.feature()).map(str::to_owned);
        Self { identity: Identity::Row(self.cause.gist(), name), ..self }
    }

    pub(crate) fn over(self, span: Span) -> Self {
        Self { span, ..self }
    }

    pub(crate) fn margin(self, margin: Option<f64>) -> Self {
        Self { margin, ..self }
    }

    pub(super) fn detour(self, part: WaterwayPart) -> Self {
        Self { detour: Some(part), ..self }
    }

    fn continues(&self, earlier: &Self) -> bool {
        let gap = self.span[0] - earlier.span[1];
        match self.identity {
            Identity::Bridge => same_structure(&earlier.name, &self.name, gap),
            Identity::Wires => gap <= WIRE_GAP,
            Identity::Feature(..) | Identity::Row(..) => gap <= 50.0,
            Identity::Cause(_) | Identity::Shallows => gap <= 1.0,
        }
    }

    /// The worse piece speaks for both. That a bridge must open is not lost to a doubt about it.
    pub(super) fn absorb(&mut self, mut next: Self) {
        let span = [self.span[0], self.span[1].max(next.span[1])];
        // A skipper can see how wide a span is, but not how high.
        let is_height = |it: &Self| matches!(it.cause, Cause::Headroom { .. });
        let gravity = |it: &Self| (it.verdict, it.margin.map(|margin| -margin), is_height(it));
        if gravity(&next) > gravity(self) {
            std::mem::swap(self, &mut next);
        }
        if next.kind() == FindingKind::Opening
            && self.kind() != FindingKind::Opening
            && self.verdict == Verdict::Unknown
        {
            self.opening_causes = next.causes().cloned().collect();
        }
        self.name = self.name.take().or(next.name);
        self.span = span;
    }
}

/// Each thing once, in the order of the route.
pub(super) fn merged(mut findings: Vec<Finding>) -> Vec<Finding> {
    findings.sort_by(|a, b| a.span[0].total_cmp(&b.span[0]));
    let mut merged: Vec<Finding> = Vec::new();
    // The places in `merged` of the latest finding of each identity, while it is near enough to go on.
    let mut latest: Vec<usize> = Vec::new();
    for finding in findings {
        latest.retain(|&place| finding.span[0] - merged[place].span[1] <= LONGEST_GAP);
        match latest.iter().copied().find(|&place| merged[place].identity == finding.identity) {
            Some(place) if finding.continues(&merged[place]) => merged[place].absorb(finding),
            ended => {
                latest.retain(|&place| Some(place) != ended);
                latest.push(merged.len());
                merged.push(finding);
            }
        }
    }
    with_whole_locks(merged)
}

/// A lock takes in the parts of its chamber and the verdicts of its gates, of which the worst stays.
fn with_whole_locks(findings: Vec<Finding>) -> Vec<Finding> {
    let gap = |a: &Finding, b: &Finding| (a.span[0] - b.span[1]).max(b.span[0] - a.span[1]);
    let (mut locks, mut others): (Vec<_>, Vec<_>) =
        findings.into_iter().partition(|it| it.chamber().is_some());
    locks.dedup_by(|next, lock| {
        // The chambers of a staircase follow each other through gates, and are each a lock.
        let is_one = gap(lock, next) < 1.0 && (gap(lock, next) < -1.0 || lock.name == next.name);
        if is_one {
            lock.absorb(next.clone());
        }
        is_one
    });
    let mut gates: Vec<Option<Finding>> = vec![None; locks.len()];
    others.retain(|gate| {
        let is_gate = gate.is_lock_gate || gate.cause == Cause::GateOpens;
        let after = locks.partition_point(|lock| lock.span[1] + LOCK_GAP < gate.span[0]);
        let lock = locks.get_mut(after).filter(|lock| is_gate && gap(lock, gate) <= LOCK_GAP);
        let Some(lock) = lock else { return true };
        if gate.verdict > lock.verdict {
            let own = std::mem::replace(&mut lock.cause, gate.cause.clone());
            lock.opening_causes.extend(lock.opening_causes.is_empty().then_some(own));
            (lock.verdict, lock.margin) = (gate.verdict, gate.margin);
        }
        let worst = gates[after].get_or_insert_with(|| gate.clone());
        worst.absorb(gate.clone());
        worst.is_in_a_lock = true;
        false
    });
    others.extend(gates.into_iter().flatten());
    others.append(&mut locks);
    others.sort_by(|a, b| a.span[0].total_cmp(&b.span[0]));
    others
}

#[cfg(test)]
mod tests {
    use super::super::cause::Bottom;
    use super::*;

    fn spans(findings: &[Finding]) -> Vec<Span> {
        findings.iter().map(|finding| finding.span).collect()
    }

    fn shoal(depth: f64, span: Span) -> Finding {
        let cause = Cause::Shallow { over: Bottom::Bed, depth, datum: None };
        let finding = Finding::new(Verdict::Blocked, cause).margin(Some(depth - 3.0));
        finding.known_as(Identity::Shallows).over(span)
    }

    fn bridge(name: &str, verdict: Verdict, cause: Cause, span: Span) -> Finding {
        let finding = Finding::new(verdict, cause).known_as(Identity::Bridge).over(span);
        Finding { name: Some(name.into()), ..finding }
    }

    const OPENS: Cause = Cause::BridgeOpens { open_clearance: None, high_enough: true };
    const NARROW: Cause = Cause::Width { class: class::BRIDGE, width: None };

    #[test]
    fn one_cause_is_one_finding_until_it_stops_whatever_lies_between() {
        let found = merged(vec![
            Finding::unknown(Cause::NoChart).over([300.0, 400.0]),
            Finding::unknown(Cause::NoChart).over([0.0, 100.0]),
            Finding::unknown(Cause::Unsurveyed).over([50.0, 60.0]),
            Finding::unknown(Cause::NoChart).over([100.5, 200.0]),
        ]);
        assert_eq!(spans(&found), [[0.0, 200.0], [50.0, 60.0], [300.0, 400.0]]);
    }

    #[test]
    fn shallows_are_as_deep_as_their_shoalest_piece() {
        let found = merged(vec![
            shoal(2.5, [0.0, 10.0]),
            shoal(1.0, [10.0, 20.0]),
            shoal(2.0, [20.0, 30.0]),
        ]);
        assert_eq!(spans(&found), [[0.0, 30.0]]);
        assert_eq!((&found[0].cause, found[0].margin), (&shoal(1.0, [0.0; 2]).cause, Some(-2.0)));
    }

    #[test]
    fn a_class_and_its_inland_copy_are_one_cause() {
        let obstacle =
            |class, span| Finding::new(Verdict::Blocked, Cause::Obstacle(class)).over(span);
        let found = merged(vec![
            obstacle(class::SHORELINE_CONSTRUCTION, [0.0, 10.0]),
            obstacle(class::INLAND_SHORELINE_CONSTRUCTION, [10.0, 20.0]),
            obstacle(class::MOORING_FACILITY, [20.0, 30.0]),
        ]);
        assert_eq!(spans(&found), [[0.0, 20.0], [20.0, 30.0]]);
    }

    #[test]
    fn pieces_of_bridge_join_by_name_within_200_metres() {
        let piece = |name, at| bridge(name, Verdict::Notice, OPENS, [at, at + 10.0]);
        let found =
            merged(vec![piece("A", 0.0), piece("A", 210.0), piece("B", 221.0), piece("B", 432.0)]);
        assert_eq!(spans(&found), [[0.0, 220.0], [221.0, 231.0], [432.0, 442.0]]);
    }

    #[test]
    fn the_need_to_open_survives_a_doubt_but_not_a_block() {
        let with_width = |verdict| {
            let opens = bridge("A", Verdict::Notice, OPENS, [0.0, 5.0]);
            merged(vec![opens, bridge("A", verdict, NARROW, [5.0, 9.0])]).remove(0)
        };
        let doubtful = with_width(Verdict::Unknown);
        assert_eq!((doubtful.kind(), doubtful.verdict), (FindingKind::Opening, Verdict::Unknown));
        assert_eq!(Vec::from_iter(doubtful.causes()), [&OPENS, &NARROW]);
        assert_eq!(Vec::from_iter(with_width(Verdict::Blocked).causes()), [&NARROW]);
    }

    #[test]
    fn notices_leave_a_route_clear_and_doubts_do_not() {
        let notice = Finding::new(Verdict::Notice, Cause::GateOpens);
        assert_eq!(overall([&notice]), Verdict::Clear);
        assert_eq!(overall([&notice, &Finding::unknown(Cause::NoChart)]), Verdict::Unknown);
    }
}
