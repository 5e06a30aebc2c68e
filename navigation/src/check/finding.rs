//! One thing in a ship's way, and the joining of its pieces.

use rustc_hash::FxHashMap;
use senc_charts::chart;
use senc_model::units::rounded;
use senc_model::{Class, FeatureId, WaterwayPart};
use serde_json::{Value, json};

use super::judge::Subject;
use super::spans::Span;
use crate::waterways::same_structure;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Shoal,
    Danger,
    Clearance,
    Opening,
    Lock,
    Size,
    Restriction,
    NoData,
}

/// From the mildest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Verdict {
    Notice,
    Unknown,
    Blocked,
}

impl Verdict {
    pub(super) fn name(self) -> &'static str {
        ["notice", "unknown", "blocked"][self as usize]
    }
}

/// Findings of one identity that follow each other closely are one finding.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Identity {
    /// Any that say the same, from whatever feature or cell.
    Message(String),
    /// Those of one message and name that stand in a row, such as the bollards of a quay.
    Row(String, Option<String>),
    /// Water that is too shallow, by however much.
    Shallows,
    /// A feature of a cell.
    Feature(String, FeatureId),
    /// Pieces of bridge, which their names tell apart.
    Bridge,
}

/// The feature that a finding is about. A long route has more cells than can be kept loaded.
#[derive(Clone)]
pub(super) struct Source {
    pub(super) cell: String,
    pub(super) id: FeatureId,
    pub(super) shift: f64,
    class: Class,
    rcid: u32,
}

#[derive(Clone)]
pub(super) struct Finding {
    pub(super) kind: Kind,
    pub(super) verdict: Verdict,
    message: String,
    identity: Identity,
    /// In metres from the start of the route.
    pub(super) span: Span,
    /// The room to spare in metres, which is negative where the ship does not fit.
    margin: Option<f64>,
    name: Option<String>,
    facts: Vec<(&'static str, Value)>,
    pub(super) source: Option<Source>,
    /// What to look for nearby as another way through.
    pub(super) detour: Option<WaterwayPart>,
}

impl Finding {
    pub(super) fn new(kind: Kind, verdict: Verdict, message: impl Into<String>) -> Self {
        let message = message.into();
        Self {
            kind,
            verdict,
            identity: Identity::Message(message.clone()),
            message,
            span: [0.0; 2],
            margin: None,
            name: None,
            facts: Vec::new(),
            source: None,
            detour: None,
        }
    }

    pub(super) fn about(self, subject: &Subject) -> Self {
        let name = subject.chart.structure_name(subject.id).map(str::to_owned);
        let (&Subject { chart, id, shift }, feature) = (subject, subject.feature());
        let cell = chart.cell.header.name.clone();
        let source = Source { cell, id, shift, class: feature.class, rcid: feature.rcid };
        Self { name, source: Some(source), ..self }
    }

    pub(super) fn known_as(self, identity: Identity) -> Self {
        Self { identity, ..self }
    }

    pub(super) fn in_a_row(self, subject: &Subject) -> Self {
        let name = chart::name(subject.feature()).map(str::to_owned);
        Self { identity: Identity::Row(self.message.clone(), name), ..self }
    }

    pub(super) fn over(self, span: Span) -> Self {
        Self { span, ..self }
    }

    pub(super) fn margin(self, margin: Option<f64>) -> Self {
        Self { margin, ..self }
    }

    pub(super) fn detour(self, part: WaterwayPart) -> Self {
        Self { detour: Some(part), ..self }
    }

    pub(super) fn with(mut self, fact: &'static str, value: impl Into<Value>) -> Self {
        self.facts.push((fact, value.into()));
        self
    }

    fn continues(&self, earlier: &Self) -> bool {
        let gap = self.span[0] - earlier.span[1];
        match self.identity {
            Identity::Bridge => same_structure(&earlier.name, &self.name, gap),
            Identity::Feature(..) | Identity::Row(..) => gap <= 50.0,
            Identity::Message(_) | Identity::Shallows => gap <= 1.0,
        }
    }

    /// The worse piece speaks for both. That a bridge must open is not lost to a doubt about it.
    pub(super) fn absorb(&mut self, mut next: Self) {
        let span = [self.span[0], self.span[1].max(next.span[1])];
        let gravity = |it: &Self| (it.verdict, it.margin.map(|margin| -margin));
        if gravity(&next) > gravity(self) {
            std::mem::swap(self, &mut next);
        }
        if next.kind == Kind::Opening
            && self.kind != Kind::Opening
            && self.verdict == Verdict::Unknown
        {
            (self.kind, self.message) =
                (Kind::Opening, format!("{}; {}", next.message, self.message));
        }
        self.name = self.name.take().or(next.name);
        self.span = span;
    }

    pub(super) fn into_json(self) -> Value {
        let kinds =
            ["shoal", "danger", "clearance", "opening", "lock", "size", "restriction", "no-data"];
        let mut properties = json!({
            "kind": kinds[self.kind as usize],
            "verdict": self.verdict.name(),
            "distance": rounded(self.span[0], 1),
            "extent": rounded(self.span[1] - self.span[0], 1),
            "message": self.message,
        });
        if let Some(source) = self.source {
            properties["name"] = self.name.into();
            properties["cell"] = source.cell.into();
            properties["class"] = source.class.acronym().into();
            properties["rcid"] = source.rcid.into();
        }
        if let Some(margin) = self.margin {
            properties["margin"] = rounded(margin, 3).into();
        }
        for (fact, value) in self.facts {
            properties[fact] = value;
        }
        properties
    }
}

/// Each thing once, in the order of the route.
pub(super) fn merged(mut findings: Vec<Finding>) -> Vec<Finding> {
    findings.sort_by(|a, b| a.span[0].total_cmp(&b.span[0]));
    let mut merged: Vec<Finding> = Vec::new();
    let mut latest: FxHashMap<Identity, usize> = FxHashMap::default();
    for finding in findings {
        match latest.get(&finding.identity).map(|&place| &mut merged[place]) {
            Some(earlier) if finding.continues(earlier) => earlier.absorb(finding),
            _ => {
                latest.insert(finding.identity.clone(), merged.len());
                merged.push(finding);
            }
        }
    }
    merged
}
