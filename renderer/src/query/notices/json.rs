//! A notice as GeoJSON.

use jiff::Timestamp;
use senc_model::plane::Point;
use senc_model::units::rounded;
use senc_model::{geojson, mercator};
use senc_navigation::notices::{
    Board, Contact, Effect, Gravity, Hours, Kind, Limitation, Notice, Part, Period, Repeat, Site,
};
use serde_json::{Map, Value, json};

use super::words;
use crate::locale::{Locale, say};

pub(super) fn feature(
    locale: &Locale,
    notice: &Notice,
    sites: &[Site],
    board: &Board,
    time: Timestamp,
) -> Value {
    let parts = notice.parts.iter().zip(sites);
    let (waterway, kms) = sites.iter().find_map(Site::kilometres).unzip();
    let mut properties = json!({
        "id": notice.id,
        "type": match notice.kind {
            Kind::Fairway => "fairway",
            Kind::Ice => "ice",
            Kind::Depth => "depth",
        },
        "serial": notice.serial,
        "issued": notice.issued,
        "title": words::title(locale, notice, sites),
        "text": notice.texts.first().map(|it| &it.1),
        "texts": Map::from_iter(notice.texts.iter().filter_map(|(language, text)| Some((language.clone()?, json!(text))))),
        "source": notice.source,
        "valid_from": notice.validity[0],
        "valid_until": end(notice.validity[1]),
        "status": words::status(Gravity::of(notice, sites, Some(time))),
        "placed": sites.iter().any(|it| words::problem(locale, it).is_none()),
        "problem": sites.iter().find_map(|it| words::problem(locale, it)),
        "waterway": waterway,
        "from_km": kms.map(|it| rounded(it[0], 3)),
        "to_km": kms.map(|it| rounded(it[1], 3)),
        "places": Value::from_iter(parts.map(|(part, site)| place(locale, part, site, time))),
        "contacts": Value::from_iter(notice.contacts.iter().map(|it| contact(locale, it))),
    });
    coded(locale, &mut properties, "subject", notice.subject.as_deref());
    coded(locale, &mut properties, "reason", notice.reason.as_deref());
    let shapes = Vec::from_iter(sites.iter().flat_map(|it| it.shapes(&board.waterways)));
    let mut feature = geojson::feature_of(properties, geometry(&shapes));
    feature["id"] = json!(notice.id);
    feature
}

/// Its properties with those that every picked feature has.
pub(super) fn picked(
    locale: &Locale,
    notice: &Notice,
    sites: &[Site],
    mut properties: Value,
) -> Value {
    let mut facts = vec![(say!(locale, "Notice"), notice.id.clone())];
    for (part, site) in notice.parts.iter().zip(sites) {
        facts.push((say!(locale, "Place"), words::place(locale, &part.location, site)));
        for limitation in part.limitations.iter() {
            facts.push((say!(locale, "Limitation"), words::limitation(locale, limitation)));
            facts.extend(
                limitation
                    .periods
                    .iter()
                    .map(|it| (say!(locale, "Period"), words::period(locale, it))),
            );
        }
    }
    facts.extend(notice.texts.iter().map(|it| (say!(locale, "Text"), it.1.clone())));
    facts.extend(notice.source.clone().map(|it| (say!(locale, "Source"), it)));
    properties["name"] = properties["title"].clone();
    (properties["class"], properties["class_name"]) =
        ("notice".into(), say!(locale, "Notice to Skippers").into());
    properties["description"] =
        facts.iter().map(|(label, value)| json!({ "label": label, "value": value })).collect();
    properties["summary"] = json!([]);
    (properties["attributes"], properties["files"], properties["related"]) =
        (json!({}), json!([]), json!([]));
    properties
}

/// Its words under a name, and the code itself beside them.
fn coded(locale: &Locale, object: &mut Value, table: &str, code: Option<&str>) {
    object[table] = json!(code.map(|it| words::of(locale, table, it)));
    object[format!("{table}_code")] = json!(code);
}

fn end(time: Timestamp) -> Option<Timestamp> {
    Some(time).filter(|it| *it != Timestamp::MAX)
}

fn geometry(shapes: &[Vec<Point>]) -> Value {
    let positions =
        |line: &Vec<Point>| Vec::from_iter(line.iter().copied().map(mercator::to_position));
    let one = |line: &Vec<Point>| match &positions(line)[..] {
        [only] => json!({ "type": "Point", "coordinates": only }),
        all => json!({ "type": "LineString", "coordinates": all }),
    };
    match shapes {
        [] => Value::Null,
        [only] => one(only),
        all if all.iter().all(|it| it.len() > 1) => {
            json!({ "type": "MultiLineString", "coordinates": Vec::from_iter(all.iter().map(positions)) })
        }
        all if all.iter().all(|it| it.len() == 1) => {
            json!({ "type": "MultiPoint", "coordinates": Vec::from_iter(all.iter().flat_map(positions)) })
        }
        all => {
            json!({ "type": "GeometryCollection", "geometries": Vec::from_iter(all.iter().map(one)) })
        }
    }
}

fn place(
    locale: &Locale,
    Part { location, limitations }: &Part,
    site: &Site,
    time: Timestamp,
) -> Value {
    let (waterway, kms) = site.kilometres().unzip();
    let charted = match site {
        Site::Work { ways: Some(ways), .. } if !ways.is_empty() => site.ways()[0].name.clone(),
        Site::Work { works, .. } => works[0].name.clone(),
        _ => None,
    };
    let mut place = json!({
        "name": location.name,
        "fairway": location.fairways.first(),
        "codes": Vec::from_iter(location.ends.iter().filter_map(|it| it.code.as_ref())),
        "charted_name": charted,
        "waterway": waterway,
        "from_km": kms.map(|it| rounded(it[0], 3)),
        "to_km": kms.map(|it| rounded(it[1], 3)),
        "problem": words::problem(locale, site),
        "limitations": Value::from_iter(limitations.iter().map(|it| limitation(locale, it, time))),
    });
    coded(locale, &mut place, "type", location.kind.as_deref());
    coded(locale, &mut place, "position", location.side.as_deref());
    place
}

fn limitation(locale: &Locale, limitation: &Limitation, time: Timestamp) -> Value {
    let (value, unit) = match (&limitation.effect, &limitation.value) {
        (Effect::Sizes(sizes), _) if sizes.is_alternative => {
            let sizes = sizes.limits.iter().map(|(size, metres)| (words::size(*size), *metres));
            (Value::from_iter(sizes), Some("m"))
        }
        (Effect::Sizes(sizes), _) => (json!(sizes.limits[0].1), Some("m")),
        (Effect::Delay(hours), _) => (json!(hours), Some("h")),
        (Effect::SpeedLimit(speed), _) => (json!(speed), Some("km/h")),
        (_, Some((value, unit))) => (json!(value), Some(unit.as_str())),
        _ => (Value::Null, None),
    };
    let audiences = limitation.audiences.iter().map(|it| {
        let mut audience = json!({ "direction": it.direction.map(words::direction) });
        coded(locale, &mut audience, "target_group", it.group.as_deref());
        audience
    });
    let mut described = json!({
        "description": words::limitation(locale, limitation),
        "value": value,
        "unit": unit,
        "in_force": limitation.holds(time),
        "periods": Value::from_iter(limitation.periods.iter().map(|it| period(locale, it))),
        "target_groups": Value::from_iter(audiences),
    });
    coded(locale, &mut described, "limitation", Some(&limitation.code));
    coded(locale, &mut described, "indication", limitation.indication.as_deref());
    coded(locale, &mut described, "reference", limitation.reference.as_deref());
    coded(locale, &mut described, "position", limitation.side.as_deref());
    described
}

fn period(locale: &Locale, period: &Period) -> Value {
    let mut described = json!({
        "description": words::period(locale, period),
        "start": period.span().map(|it| it[0]),
        "end": period.span().and_then(|it| end(it[1])),
        "time_zone": period.zone.iana_name(),
    });
    if let Repeat::On { days, .. } = period.repeat {
        let [from, to] = match period.hours {
            Hours::Clock(hours) => hours.map(words::clock),
            Hours::Daylight(_) => ["sunrise", "sunset"].map(String::from),
            Hours::Darkness(_) => ["sunset", "sunrise"].map(String::from),
        };
        (described["days"], described["from"], described["to"]) =
            (words::weekdays(days).into(), from.into(), to.into());
    }
    described
}

fn contact(locale: &Locale, contact: &Contact) -> Value {
    let mut described =
        json!({ "address": contact.address, "label": contact.label, "remark": contact.remark });
    coded(locale, &mut described, "reporting", contact.duty.as_deref());
    coded(locale, &mut described, "communication", contact.medium.as_deref());
    described
}
