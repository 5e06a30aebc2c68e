//! Waterways and places on them, for library users and as JSON.

use senc_model::units::rounded;
use senc_navigation::waterways::{
    self, Chamber, DistanceUnit, Landmark, LandmarkKind, Stretch, Waterways,
};
use serde_json::{Value, json};

use super::refusals;
use crate::error::Invalid;

/// A named waterway that has kilometres.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Waterway {
    /// Its name as charted.
    pub name: String,
    /// The unit of its longest stretch.
    pub unit: DistanceUnit,
    /// The parts of it that the charts cover without a gap, from the lowest kilometre.
    pub stretches: Vec<Stretch>,
}

/// Where a position lies on a waterway.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Location {
    /// The name of the waterway whose axis is nearest.
    pub waterway: String,
    /// The distance along it, in `unit`; `None` where the chart has no usable distance marks.
    pub km: Option<f64>,
    /// What `km` is measured in.
    pub unit: DistanceUnit,
    /// The metres from the axis.
    pub offset: f64,
}

impl Waterway {
    pub(crate) fn of(waterway: &waterways::Waterway) -> Self {
        Self {
            name: waterway.name().to_owned(),
            unit: waterway.unit(),
            stretches: waterway.stretches(),
        }
    }

    fn to_json(&self) -> Value {
        let range =
            |it: &Stretch| json!({ "from": it.from, "to": it.to, "unit": it.unit.symbol() });
        let ranges: Value = self.stretches.iter().map(range).collect();
        json!({ "name": self.name, "unit": self.unit.symbol(), "ranges": ranges })
    }
}

impl Location {
    pub(crate) fn of(location: waterways::Location) -> Self {
        let waterway = location.waterway.name().to_owned();
        Self { waterway, km: location.km, unit: location.unit(), offset: location.offset }
    }
}

/// The answer of `/waterways`.
pub fn waterways_json(all: &Waterways) -> Value {
    all.iter().map(|waterway| Waterway::of(waterway).to_json()).collect()
}

/// The answer of `/waterways/{name}`.
pub fn waterway_json(all: &Waterways, name: &str) -> Result<Value, Invalid> {
    use LandmarkKind::*;
    let waterway = all.named(name).map_err(refusals::unknown_waterway)?;
    let mut described = Waterway::of(waterway).to_json();
    for (key, kind) in [("bridges", Bridge), ("locks", Lock), ("gauges", Gauge)] {
        let landmarks = waterway.landmarks().iter().filter(|it| it.kind == kind);
        described[key] = landmarks.map(landmark_json).collect();
    }
    Ok(described)
}

/// The answer of `/locate` for one longitude and latitude.
pub fn location_json(all: &Waterways, position: [f64; 2]) -> Value {
    let Some(location) = all.locate(position) else {
        return json!({ "waterway": null, "km": null, "offset": null });
    };
    let towards = |rising| {
        let next = |kind| {
            let landmark = location.next(kind, rising)?;
            let mut brief = brief_json(landmark);
            brief["distance"] = location.metres_to(landmark)?.round().into();
            Some(brief)
        };
        json!({ "lock": next(LandmarkKind::Lock), "bridge": next(LandmarkKind::Bridge) })
    };
    json!({
        "waterway": location.waterway.name(),
        "km": location.km.map(|km| rounded(km, 3)),
        "unit": location.unit().symbol(),
        "offset": rounded(location.offset, 1),
        "ascending": towards(true),
        "descending": towards(false),
    })
}

fn landmark_json(landmark: &Landmark) -> Value {
    let mut all = brief_json(landmark);
    all["code"] = json!(landmark.code);
    all["position"] = json!(landmark.position);
    all["cell"] = json!(landmark.cell);
    if landmark.kind == LandmarkKind::Lock {
        all["chambers"] = landmark.chambers().map(|chamber| chamber_json(&chamber)).collect();
    }
    all
}

fn brief_json(landmark: &Landmark) -> Value {
    let mut brief = json!({ "name": landmark.name, "km": rounded(landmark.km, 3) });
    if landmark.kind == LandmarkKind::Bridge {
        brief["clearance"] = json!(landmark.clearance());
        brief["width"] = json!(landmark.width());
        brief["opens"] = json!(landmark.opens());
    }
    brief
}

pub(super) fn chamber_json(chamber: &Chamber) -> Value {
    json!({
        "name": chamber.name,
        "usable_length": chamber.usable_length,
        "usable_width": chamber.usable_width,
        "length": chamber.length,
        "width": chamber.width,
    })
}
