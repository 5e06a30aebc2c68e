//! Features as the results of `identify` and `find`, and as the WMS's feature info.

use senc_renderer::internal::{Crs, Record};
use serde_json::{Map, Value, json};

use super::geometry;
use crate::markup::Markup;

const MOST_RESULTS: usize = 1000;
/// No result is added to geometries with more positions than this.
const MOST_POSITIONS: usize = 200_000;

pub(super) struct Results {
    /// That of their geometries, if they are to have any.
    crs: Option<Crs>,
    all: Vec<Value>,
    positions: usize,
    is_cut_short: bool,
}

/// Clients of `identify` look for acronyms, and those of `find` for names.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Keys<'a> {
    Acronyms,
    /// With the name that was found, which a span can have from its bridge.
    Names(&'a str),
}

impl Results {
    pub(super) fn new(crs: Option<Crs>) -> Self {
        Self { crs, all: Vec::new(), positions: 0, is_cut_short: false }
    }

    /// `false` if there is no room for it.
    pub(super) fn add(&mut self, record: &Record, keys: Keys) -> bool {
        self.is_cut_short = self.all.len() == MOST_RESULTS || self.positions > MOST_POSITIONS;
        if self.is_cut_short {
            return false;
        }
        let fields = record.fields.iter().map(|it| {
            let key =
                if keys != Keys::Acronyms && !it.name.is_empty() { &it.name } else { &it.acronym };
            (key.as_str(), it.words.as_ref().unwrap_or(&it.value).clone())
        });
        let attributes = identity(record).into_iter().chain(fields).chain(origin(record));
        let mut result = json!({
            "layerId": record.theme.map_or(0, |it| it.clamp(1, 8) - 1),
            "layerName": "S57 Cells",
            "displayFieldName": "rcid",
            "value": record.rcid.to_string(),
            "attributes": Map::from_iter(attributes.map(|(key, value)| (key.to_owned(), value.into()))),
        });
        if let Keys::Names(found) = keys {
            if result["attributes"]["Object name"].is_null() {
                result["attributes"]["Object name"] = found.into();
            }
            result["foundFieldName"] = "OBJNAM".into();
        }
        if let Some((kind, geometry, positions)) =
            self.crs.and_then(|it| geometry::of(&record.geometry, it))
        {
            (result["geometryType"], result["geometry"]) = (kind.into(), geometry);
            self.positions += positions;
        }
        self.all.push(result);
        true
    }

    pub(super) fn into_json(self) -> Value {
        let mut answer = Value::from_iter([("results", self.all)]);
        if self.is_cut_short {
            answer["exceededTransferLimit"] = true.into();
        }
        answer
    }
}

fn identity(record: &Record) -> [(&'static str, String); 4] {
    let (_, acronym, name) = &record.class;
    [
        ("rcid", record.rcid.to_string()),
        ("LNAM", long_name(record)),
        ("objectType", acronym.clone()),
        ("objectTypeDescription", name.clone()),
    ]
}

fn origin(record: &Record) -> [(&'static str, String); 2] {
    [("cellName", format!("{}.000", record.cell)), ("compilationScale", record.scale.to_string())]
}

/// Esri writes the producer's letters in place of its number.
fn long_name(Record { cell, foid, .. }: &Record) -> String {
    format!("{}{:010}{:05}", cell.get(..2).unwrap_or_default(), foid.number, foid.subdivision)
}

pub(super) fn xml(records: &[Record]) -> Vec<u8> {
    let mut xml = Markup::xml();
    xml.element("GetFeatureInfoResponse", |xml| records.iter().for_each(|it| feature(xml, it)));
    xml.finish()
}

fn feature(xml: &mut Markup, record: &Record) {
    let shape = match record.geometry["type"].as_str().unwrap_or_default() {
        kind if kind.ends_with("Polygon") => "area",
        kind if kind.ends_with("LineString") => "line",
        _ => "point",
    };
    let ([(_, dataset), (_, scale)], (code, acronym, name)) = (origin(record), &record.class);
    let [rcid, code, lnam] = [record.rcid.to_string(), code.to_string(), long_name(record)];
    let heading = [
        ("dataset", &*dataset),
        ("cscl", &scale),
        ("rcid", &rcid),
        ("code", &code),
        ("acronym", acronym),
        ("description", name),
        ("lnam", &lnam),
        ("geometryType", shape),
    ];
    xml.element_with("Feature", &heading, |xml| {
        let plain = |xml: &mut Markup, (acronym, value): (&str, String)| {
            xml.empty("Attribute", &[("acronym", acronym), ("description", ""), ("value", &value)]);
        };
        identity(record).into_iter().for_each(|it| plain(xml, it));
        for field in &record.fields {
            let mut attributes = vec![
                ("acronym", &*field.acronym),
                ("description", &field.name),
                ("value", &field.value),
            ];
            attributes.extend(field.words.as_deref().map(|it| ("mappedValue", it)));
            xml.empty("Attribute", &attributes);
        }
        origin(record)
            .into_iter()
            .chain([("geometryType", shape.into())])
            .for_each(|it| plain(xml, it));
    });
}

/// As much of a pick as its page shows.
pub(super) fn as_a_pick(records: &[Record]) -> Value {
    let feature = |record: &Record| {
        let lines = record
            .fields
            .iter()
            .map(|it| json!({ "label": it.name, "value": it.words.as_ref().unwrap_or(&it.value) }));
        let (_, class, name) = &record.class;
        json!({ "properties": { "name": name, "class": class, "cell": record.cell, "description": Value::from_iter(lines) } })
    };
    json!({ "features": Value::from_iter(records.iter().map(feature)) })
}
