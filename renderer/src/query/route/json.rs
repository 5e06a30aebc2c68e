//! A route check and a voyage as GeoJSON.

use senc_charts::attachments::Service;
use senc_model::datums::{Datum, Measure};
use senc_model::units::{Metres, rounded};
use senc_model::{Header, Level, geojson};
use senc_navigation::Health;
use senc_navigation::check::{Cause, Dimension, Opening, Passage, Way};
use senc_navigation::levels::LevelStatus;
use serde_json::{Value, json};

use super::{Finding, Least, RouteReport, Voyage, VoyagePlace, words};
use crate::locale::Locale;
use crate::query::waterways::chamber_json;

impl RouteReport {
    /// As `/route-check` answers: a FeatureCollection of its findings.
    pub fn to_geojson(&self) -> Value {
        let mut answer = summary(self);
        add_notes(&mut answer, words::caveats(self));
        if let Some(track) = &self.track {
            answer["track"] = line(track);
        }
        let features =
            self.findings.iter().map(|it| geojson::point_feature(it.position, properties(it)));
        answer["features"] = features.collect();
        translate_datums(&mut answer, &self.locale);
        answer
    }
}

impl Voyage {
    /// As `/voyage` answers: a FeatureCollection of its track and its events.
    pub fn to_geojson(&self) -> Value {
        let mut answer = summary(&self.report);
        if let [from, via @ .., to] = &self.places[..] {
            (answer["from"], answer["to"]) = (place(from), place(to));
            answer["via"] = via.iter().map(place).collect();
        }
        add_notes(&mut answer, words::notes(self));
        answer["avoided"] = self.avoided.iter().map(event).collect();
        answer["worse"] = self.worse.as_ref().map(event).into();
        let track = json!({
            "type": "Feature",
            "geometry": line(&self.track),
            "properties": { "kind": "track" },
        });
        answer["features"] =
            [track].into_iter().chain(self.events().into_iter().map(event)).collect();
        translate_datums(&mut answer, &self.report.locale);
        answer
    }
}

fn translate_datums(value: &mut Value, locale: &Locale) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|it| translate_datums(it, locale)),
        Value::Object(members) => members.iter_mut().for_each(|(key, it)| match it {
            Value::String(words) if key.ends_with("datum") => *words = locale.word(words).into(),
            other => translate_datums(other, locale),
        }),
        _ => {}
    }
}

fn add_notes(answer: &mut Value, notes: Vec<words::Note>) {
    let (codes, words): (Vec<_>, Vec<_>) = notes.into_iter().unzip();
    (answer["notes"], answer["note_codes"]) = (words.into(), codes.into());
}

fn line(positions: &[[f64; 2]]) -> Value {
    json!({ "type": "LineString", "coordinates": positions })
}

fn place(place: &VoyagePlace) -> Value {
    json!({
        "name": place.name,
        "position": place.position,
        "moved": rounded(place.moved, 1),
        "obstacle": place.obstacle,
    })
}

fn event(finding: &Finding) -> Value {
    let mut properties = properties(finding);
    properties["kind"] = finding.voyage_kind().into();
    for always in ["name", "waterway", "km", "margin"] {
        properties[always] = properties[always].take();
    }
    geojson::point_feature(finding.position, properties)
}

fn least(answer: &mut Value, name: &str, least: Option<&Least>) {
    answer[name] = json!(least.map(|it| it.metres));
    answer[format!("{name}_at")] = json!(least.map(|it| {
        json!({
            "name": it.name,
            "waterway": it.waterway,
            "km": it.km.map(|km| rounded(km, 3)),
            "distance": rounded(it.distance, 1),
            "position": it.position,
        })
    }));
}

fn summary(report: &RouteReport) -> Value {
    let (ship, metres) = (report.ship, |size: Option<Metres>| size.map(Metres::get));
    let level = |level: Level| level.fixed().map_or_else(|| "live".into(), Value::from);
    let mut answer = json!({
        "type": "FeatureCollection",
        "verdict": report.verdict.name(),
        "length": rounded(report.length, 1),
        "distance": rounded(report.length, 1),
        "duration": report.duration.as_secs(),
        "depart": report.pace.depart,
        "arrival": report.arrival,
        "speed": rounded(report.pace.usual_speed(), 2),
        "lock_time": rounded(report.pace.lock_time.as_secs_f64() / 60.0, 2),
        "date": report.date,
        "ship": {
            "length": metres(ship.length),
            "beam": metres(ship.beam),
            "draught": metres(ship.draught),
            "air_draught": metres(ship.air_draught),
        },
        "water_level": level(report.level_choice.water),
        "clearance_level": level(report.level_choice.clearance),
        "levels": report.level_status.map(LevelStatus::name),
        "gauges": report.health[0].map(Health::name),
        "notices": report.health[1].map(Health::name),
    });
    least(&mut answer, "least_depth", report.least_depth.as_ref());
    least(&mut answer, "least_clearance", report.least_clearance.as_ref());
    answer["cells"] = report.cells.iter().map(cell).collect();
    answer
}

fn cell(header: &Header) -> Value {
    json!({
        "name": header.name,
        "edition": header.edition,
        "update": header.update,
        "issued": header.issued,
        "scale": header.scale,
        "sounding_datum": Datum::of_cell(header, Measure::Depth).map(Datum::in_words),
        "vertical_datum": Datum::of_cell(header, Measure::Height).map(Datum::in_words),
    })
}

fn properties(finding: &Finding) -> Value {
    let mut properties = json!({
        "kind": finding.kind.name(),
        "verdict": finding.verdict.name(),
        "distance": rounded(finding.distance, 1),
        "extent": rounded(finding.extent, 1),
        "message": finding.message,
        "code": finding.code,
    });
    if let Some(feature) = &finding.feature {
        properties["name"] = json!(finding.name);
        properties["cell"] = json!(feature.cell);
        properties["class"] = json!(feature.class);
        properties["rcid"] = json!(feature.rcid);
    }
    if let Some(id) = &finding.notice {
        (properties["name"], properties["notice"]) = (json!(finding.name), json!(id));
        properties["wait"] = json!(finding.call.wait.round() as u64);
    }
    if let Some(margin) = finding.margin {
        properties["margin"] = json!(rounded(margin, 3));
    }
    if let Some(eta) = finding.eta {
        properties["eta"] = json!(eta);
    }
    if let Some(service) = &finding.call.service {
        properties["wait"] = json!(finding.call.wait.round() as u64);
        properties["hours"] = json!(match service {
            Service::Open => "open",
            Service::OpensAt(_) | Service::Never => "closed",
            Service::Expired(_) => "expired",
            _ => "not-in-force",
        });
    }
    finding.causes.iter().for_each(|cause| add_cause(&mut properties, cause));
    if let Some(Passage { clearance, datum, width }) = finding.passage {
        // A sill has already given the datum of its depth.
        if !matches!(finding.causes.last(), Some(Cause::Shallow { .. })) {
            properties["datum"] = json!(datum.map(Datum::in_words));
        }
        properties["clearance"] = json!(clearance);
        properties["width"] = json!(width);
    }
    if !finding.openings.is_empty() {
        properties["openings"] = finding.openings.iter().map(opening).collect();
    }
    if !finding.chambers.is_empty() {
        properties["chambers"] = finding.chambers.iter().map(opening).collect();
    }
    if let Some(waterway) = &finding.waterway {
        properties["waterway"] = json!(waterway);
        properties["km"] = json!(finding.km.map(|km| rounded(km, 3)));
    }
    properties
}

fn add_cause(properties: &mut Value, cause: &Cause) {
    match cause {
        Cause::Shallow { depth, datum, .. } => {
            properties["depth"] = json!(depth);
            properties["datum"] = json!(datum.map(Datum::in_words));
        }
        Cause::LowWhenOpen { open_clearance } => {
            properties["open_clearance"] = json!(open_clearance)
        }
        Cause::BridgeOpens { open_clearance, .. } => {
            properties["open_clearance"] = json!(open_clearance)
        }
        Cause::Lock { chamber, .. } => {
            properties["chamber"] = json!(chamber.name);
            properties["usable_length"] = json!(chamber.usable_length);
            properties["usable_width"] = json!(chamber.usable_width);
            properties["length"] = json!(chamber.length);
            properties["width"] = json!(chamber.width);
        }
        Cause::LegalSize(legal) => {
            properties["conditions"] = json!(legal.conditions);
            for (dimension, limit) in &legal.limits {
                let key = match dimension {
                    Dimension::Length => "permitted_length",
                    Dimension::Beam => "permitted_beam",
                    Dimension::Draught => "permitted_draught",
                    Dimension::Displacement => "permitted_displacement",
                };
                properties[key] = json!(limit);
            }
        }
        Cause::Notice(noticed) => properties["limitation_code"] = json!(noticed.limitation().code),
        Cause::Narrows { width } => properties["width"] = json!(width),
        Cause::TightTurn { longest } => properties["longest"] = json!(longest),
        Cause::Restricted(restricted) => properties["information"] = json!(restricted.information),
        _ => {}
    }
}

fn opening((opening, reason): &(Opening, Option<String>)) -> Value {
    let mut described = match &opening.way {
        Way::Span { name, clearance, width, opens } => {
            json!({ "name": name, "clearance": clearance, "width": width, "opens": opens })
        }
        Way::Chamber { chamber, clearance } => {
            let mut described = chamber_json(chamber);
            described["clearance"] = json!(clearance);
            described
        }
    };
    described["verdict"] = json!(opening.verdict.name());
    described["reason"] = json!(reason);
    described["rcid"] = json!(opening.rcid);
    described["position"] = json!(opening.position);
    described
}
