//! A route check as GeoJSON.

use senc_model::datums::{Datum, Measure};
use senc_model::units::{Metres, rounded};
use senc_model::{Header, Level, geojson};
use senc_navigation::check::{Cause, Dimension, Opening, Passage, Way};
use senc_navigation::levels::LevelStatus;
use serde_json::{Value, json};

use super::{Finding, RouteReport};
use crate::query::waterways::chamber_json;

pub(crate) fn to_geojson(report: &RouteReport) -> Value {
    let (ship, metres) = (report.ship, |size: Option<Metres>| size.map(Metres::get));
    let level = |level: Level| level.fixed().map_or_else(|| "live".into(), Value::from);
    let mut answer = json!({
        "type": "FeatureCollection",
        "verdict": report.verdict.name(),
        "length": rounded(report.length, 1),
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
    });
    answer["cells"] = report.cells.iter().map(cell).collect();
    answer["features"] = report.findings.iter().map(finding).collect();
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

fn finding(finding: &Finding) -> Value {
    let mut properties = json!({
        "kind": finding.kind.name(),
        "verdict": finding.verdict.name(),
        "distance": rounded(finding.distance, 1),
        "extent": rounded(finding.extent, 1),
        "message": finding.message,
    });
    if let Some(feature) = &finding.feature {
        properties["name"] = json!(finding.name);
        properties["cell"] = json!(feature.cell);
        properties["class"] = json!(feature.class);
        properties["rcid"] = json!(feature.rcid);
    }
    if let Some(margin) = finding.margin {
        properties["margin"] = json!(rounded(margin, 3));
    }
    add_cause(&mut properties, &finding.cause);
    if let Some(Passage { clearance, datum, width }) = finding.passage {
        // A sill has already given the datum of its depth.
        if !matches!(finding.cause, Cause::Shallow { .. }) {
            properties["datum"] = json!(datum.map(Datum::in_words));
        }
        properties["clearance"] = json!(clearance);
        properties["width"] = json!(width);
    }
    if !finding.openings.is_empty() {
        properties["openings"] = finding.openings.iter().map(opening).collect();
    }
    if let Some(waterway) = &finding.waterway {
        properties["waterway"] = json!(waterway);
        properties["km"] = json!(finding.km.map(|km| rounded(km, 3)));
    }
    geojson::point_feature(finding.position, properties)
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
        Cause::Restricted(restricted) => properties["information"] = json!(restricted.information),
        _ => {}
    }
}

fn opening(opening: &Opening) -> Value {
    let mut described = match &opening.way {
        Way::Span { name, clearance, width, opens } => {
            json!({ "name": name, "clearance": clearance, "width": width, "opens": opens })
        }
        Way::Chamber(chamber) => chamber_json(chamber),
    };
    described["verdict"] = json!(opening.verdict.name());
    described["rcid"] = json!(opening.rcid);
    described["position"] = json!(opening.position);
    described
}
