//! Waterways and places on them, for library users and as JSON.

use jiff::civil::Date;
use senc_model::units::rounded;
use senc_model::{geodesy, geojson, mercator};
use senc_navigation::Navigator;
use senc_navigation::headroom::Headroom;
use senc_navigation::waterways::{
    self, Chamber, DistanceUnit, Landmark, LandmarkKind, PlacedChamber, Stretch, Waterways,
};
use serde_json::{Value, json};

use super::files::file_path;
use super::hours::hours_json;
use super::refusals;
use crate::error::{Error, Invalid};
use crate::settings::Settings;
use crate::view::parameters::{Parameters, ParametersInternals};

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

/// The answer of `/waterways/{name}/line`.
pub fn line_json(
    waterway: &waterways::Waterway,
    parameters: &Parameters,
) -> Result<Value, Invalid> {
    let [from, to] = ["from_km", "to_km"].map(|name| parameters.required_number(name, "a number"));
    let (from, to) = (from?, to?);
    let axis = waterway.axis(from, to).map_err(refusals::no_axis)?;
    let legs = axis.array_windows().map(|leg: &[_; 2]| leg.map(mercator::to_world));
    let length: f64 = legs.map(|[from, to]| geodesy::metres(from, to)).sum();
    let stretch = waterway.stretches().into_iter().find(|it| (it.from..=it.to).contains(&from));
    let properties = json!({
        "waterway": waterway.name(),
        "from_km": from,
        "to_km": to,
        "unit": stretch.map_or(waterway.unit(), |it| it.unit).symbol(),
        "length": length.round(),
    });
    Ok(geojson::feature_of(properties, json!({ "type": "LineString", "coordinates": axis })))
}

/// The waterway of a name, or a refusal that lists those that there are.
pub fn waterway_named<'a>(
    all: &'a Waterways,
    name: &str,
) -> Result<&'a waterways::Waterway, Invalid> {
    all.named(name).map_err(refusals::unknown_waterway)
}

/// Describes waterways and places on them, at the levels and the date of some settings.
pub struct Guide<'a> {
    navigator: &'a Navigator,
    waterways: &'a Waterways,
    headroom: Headroom,
    date: Date,
}

impl<'a> Guide<'a> {
    /// The first of a version reads the gazetteer of every inland cell.
    pub fn new(navigator: &'a Navigator, settings: &Settings) -> Result<Self, Error> {
        let headroom = Headroom::new(navigator, &settings.conditions())?;
        Ok(Self { navigator, waterways: navigator.waterways()?, headroom, date: settings.date })
    }

    /// The answer of `/waterways/{name}`. `link` makes a URL of a path.
    pub fn waterway_json(
        &self,
        waterway: &waterways::Waterway,
        link: &dyn Fn(&str) -> String,
    ) -> Result<Value, Error> {
        use LandmarkKind::*;
        let mut described = Waterway::of(waterway).to_json();
        let (mut bridges, mut locks, mut gauges) = (Vec::new(), Vec::new(), Vec::new());
        // In the order of the kilometres, so that each cell is loaded once.
        for landmark in waterway.landmarks() {
            let list = match landmark.kind {
                Bridge => &mut bridges,
                Lock => &mut locks,
                _ => &mut gauges,
            };
            list.push(self.landmark_json(landmark, link)?);
        }
        for (key, list) in [("bridges", bridges), ("locks", locks), ("gauges", gauges)] {
            described[key] = list.into();
        }
        Ok(described)
    }

    /// The answer of `/locate` for one longitude and latitude.
    pub fn location_json(&self, position: [f64; 2]) -> Value {
        let Some(nearest) = self.waterways.locate(position) else {
            return json!({ "waterway": null, "km": null, "offset": null });
        };
        let mouth = nearest.km.is_none().then(|| self.waterways.mouth(position)).flatten();
        let location = mouth.map_or(nearest, |it| it.location);
        let towards = |rising| {
            let next = |kind| {
                let landmark = location.next(kind, rising)?;
                let mut brief = self.brief_json(landmark);
                let metres = location.metres_to(landmark)? + mouth.map_or(0.0, |it| it.distance);
                brief["distance"] = metres.round().into();
                Some(brief)
            };
            json!({ "lock": next(LandmarkKind::Lock), "bridge": next(LandmarkKind::Bridge) })
        };
        let branch = mouth.map(|it| {
            json!({ "name": nearest.waterway.name(), "mouth": it.position, "distance": it.distance.round() })
        });
        json!({
            "waterway": location.waterway.name(),
            "km": location.km.map(|km| rounded(km, 3)),
            "unit": location.unit().symbol(),
            "offset": rounded(nearest.offset, 1),
            "branch": branch,
            "ascending": towards(true),
            "descending": towards(false),
        })
    }

    fn landmark_json(
        &self,
        landmark: &Landmark,
        link: &dyn Fn(&str) -> String,
    ) -> Result<Value, Error> {
        let mut all = self.brief_json(landmark);
        all["code"] = json!(landmark.code);
        all["position"] = json!(landmark.position);
        all["cell"] = json!(landmark.cell);
        if landmark.kind == LandmarkKind::Lock {
            all["chambers"] = landmark.chambers.iter().map(|it| self.chamber_json(it)).collect();
        }
        if landmark.kind != LandmarkKind::Gauge {
            let papers = self.navigator.papers(&landmark.cell, landmark.rcid)?;
            let url =
                |name: &String| link(&file_path(&self.navigator.charts, &landmark.cell, name));
            all["photographs"] = papers.photographs.iter().map(url).collect();
            all["documents"] = papers.documents.iter().map(url).collect();
            all["hours"] = papers.hours.as_ref().map(|it| hours_json(it, self.date)).into();
        }
        Ok(all)
    }

    fn brief_json(&self, landmark: &Landmark) -> Value {
        let mut brief = json!({ "name": landmark.name, "km": rounded(landmark.km, 3) });
        if landmark.kind == LandmarkKind::Bridge {
            let level = self.headroom.levels_at(landmark.position).clearance;
            brief["clearance"] = json!(self.headroom.under(landmark));
            brief["clearance_level"] = json!(level.map(|it| rounded(it, 3)));
            brief["width"] = json!(landmark.width());
            brief["opens"] = json!(landmark.opens());
        }
        brief
    }

    fn chamber_json(&self, placed: &PlacedChamber) -> Value {
        let (mut all, overhead) = (chamber_json(&placed.chamber), self.headroom.over(placed));
        all["code"] = json!(placed.code);
        all["position"] = json!(placed.position);
        all["clearance"] = json!(overhead.clearance);
        all["opens"] = overhead.opens.into();
        all["unknown_overhead"] = overhead.has_unknown.into();
        all
    }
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
