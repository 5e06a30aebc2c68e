//! What a program may rely on in an answer, as lines of text: names and types, but not wording.

use prost::Message;
use serde_json::Value;
use ureq::http::HeaderMap;

use crate::{Facts, Outcome};

/// JSON fields and XML attributes whose values programs match on.
const KEYWORD_FIELDS: [&str; 12] = [
    "action",
    "code",
    "exceptionCode",
    "id",
    "kind",
    "levels",
    "operationId",
    "parameter",
    "product",
    "role",
    "unit",
    "verdict",
];

pub fn of_headers(headers: &HeaderMap) -> Outcome<Facts> {
    let mut facts = Facts::new();
    for (name, value) in headers {
        match name.as_str() {
            "connection" | "content-length" | "date" | "transfer-encoding" => {}
            "etag" | "content-security-policy" => drop(facts.insert(format!("header {name}"))),
            _ => {
                let items = value.to_str()?.split([',', ';']);
                facts.extend(items.map(|item| format!("header {name} {}", item.trim())));
            }
        }
    }
    Ok(facts)
}

pub fn of_content(bytes: &[u8], depth: usize) -> Outcome<Facts> {
    let mut facts = Facts::new();
    let text = String::from_utf8_lossy(bytes);
    let signatures: [(&str, &[u8]); 3] =
        [("pmtiles", b"PMTiles\x03"), ("sqlite", b"SQLite format 3"), ("gzip", b"\x1f\x8b")];
    if let Some((name, _)) = signatures.iter().find(|(_, start)| bytes.starts_with(start)) {
        facts.insert(format!("format {name}"));
    } else if [&b"\x89PNG"[..], b"RIFF", b"\xff\xd8"].iter().any(|it| bytes.starts_with(it)) {
        let (format, picture) = (image::guess_format(bytes)?, image::load_from_memory(bytes)?);
        let (width, height) = (picture.width(), picture.height());
        facts.insert(format!("format {} {width}x{height}", format.to_mime_type()));
    } else if text.starts_with(['{', '[']) {
        // One document, or one on each line. A log's last line may be only half written.
        for value in serde_json::Deserializer::from_str(&text).into_iter().map_while(Result::ok) {
            of_json(&value, "", depth, &mut facts);
        }
    } else if text.starts_with("<?xml") || text.starts_with("<svg") {
        of_xml(&text, &mut facts)?;
    } else if text.contains("# TYPE ") {
        of_metrics(&text, &mut facts);
    } else if text.contains("Usage: ") {
        of_help(&text, &mut facts);
    }
    Ok(facts)
}

fn of_json(value: &Value, path: &str, depth: usize, facts: &mut Facts) {
    let place = if path.is_empty() { "." } else { path };
    let kind = match value {
        // A field that was null must remain, with any type.
        Value::Null => "",
        Value::Bool(_) => " boolean",
        Value::Number(number) if number.is_f64() => " number",
        Value::Number(_) => " number whole",
        Value::String(_) => " string",
        Value::Array(_) => " array",
        Value::Object(_) => " object",
    };
    facts.insert(format!("json {place}{kind}"));
    match value {
        Value::String(text)
            if KEYWORD_FIELDS.iter().any(|it| path.ends_with(&format!(".{it}"))) =>
        {
            facts.insert(format!("json {place} = {text}"));
        }
        // GeoJSON's own rules say how deep coordinates are nested.
        _ if depth == 0 || path.ends_with(".coordinates") => {}
        Value::Array(items) => {
            items.iter().for_each(|item| of_json(item, &format!("{path}[]"), depth - 1, facts));
        }
        Value::Object(fields) => {
            for (name, field) in fields {
                of_json(field, &format!("{path}.{name}"), depth - 1, facts);
            }
        }
        _ => {}
    }
}

fn of_xml(text: &str, facts: &mut Facts) -> Outcome {
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = roxmltree::Document::parse_with_options(text, options)?;
    let root = document.root_element().tag_name();
    facts.insert(format!("xml root {} {}", root.name(), root.namespace().unwrap_or("-")));
    // How a symbol is drawn is no part of the interface.
    if root.name() == "svg" {
        return Ok(());
    }
    for element in document.descendants().filter(roxmltree::Node::is_element) {
        let name = element.tag_name().name();
        let parent = element.parent_element().map_or("", |it| it.tag_name().name());
        facts.insert(format!("xml {parent}/{name}"));
        for attribute in element.attributes() {
            let fact = format!("xml {parent}/{name} @{}", attribute.name());
            let is_keyword = KEYWORD_FIELDS.contains(&attribute.name());
            facts.insert(if is_keyword { format!("{fact} {}", attribute.value()) } else { fact });
        }
        if ["Name", "Identifier", "Format", "InfoFormat", "CRS", "SRS"].contains(&name) {
            facts.insert(format!("xml {parent}/{name} = {}", element.text().unwrap_or_default()));
        }
    }
    Ok(())
}

fn of_metrics(text: &str, facts: &mut Facts) {
    for line in text.lines() {
        if let Some(name_and_type) = line.strip_prefix("# TYPE ") {
            facts.insert(format!("metric {name_and_type}"));
        } else if let Some((series, _)) = line.rsplit_once(' ').filter(|_| !line.starts_with('#')) {
            let (name, labels) = series.split_once('{').unwrap_or((series, ""));
            facts.insert(format!("sample {name}"));
            for (label, value) in labels.split([',', '}']).filter_map(|it| it.split_once('=')) {
                facts.insert(match label {
                    "route" | "lane" | "status" => format!("sample {name} {label} {value}"),
                    _ => format!("sample {name} {label}"),
                });
            }
        }
    }
}

fn of_help(text: &str, facts: &mut Facts) {
    let mut flag = None;
    for line in text.lines().map(str::trim_start) {
        if line.starts_with('-') {
            let names = line.split([' ', ',']).filter(|word| !word.is_empty());
            for name in names.take_while(|word| word.starts_with('-')) {
                facts.insert(format!("flag {name}"));
                flag = Some(name);
            }
        }
        for note in ["env", "default"] {
            let value = line.split_once(&format!("[{note}: ")).map(|(_, rest)| rest);
            let value = value.and_then(|rest| rest.split([']', '=']).next());
            // A default with spaces in it is a description.
            if let (Some(flag), Some(value)) = (flag, value.filter(|it| !it.contains(' '))) {
                facts.insert(format!("flag {flag} {note} {value}"));
            }
        }
    }
}

pub fn of_vector_tile(bytes: &[u8]) -> Outcome<Facts> {
    let mut facts = Facts::new();
    for layer in Tile::decode(bytes)?.layers {
        for pair in layer.features.iter().flat_map(|feature| feature.tags.chunks(2)) {
            let (key, value) = (&layer.keys[pair[0] as usize], &layer.values[pair[1] as usize]);
            let kind = match value {
                TagValue { text: Some(_), .. } => "string",
                TagValue { flag: Some(_), .. } => "boolean",
                _ => "number",
            };
            facts.insert(format!("layer {} {key} {kind}", layer.name));
        }
    }
    Ok(facts)
}

/// The parts of a Mapbox vector tile that name its layers and fields.
#[derive(Message)]
struct Tile {
    #[prost(message, repeated, tag = "3")]
    layers: Vec<Layer>,
}

#[derive(Message)]
struct Layer {
    #[prost(string, tag = "1")]
    name: String,
    #[prost(message, repeated, tag = "2")]
    features: Vec<Feature>,
    #[prost(string, repeated, tag = "3")]
    keys: Vec<String>,
    #[prost(message, repeated, tag = "4")]
    values: Vec<TagValue>,
}

#[derive(Message)]
struct Feature {
    #[prost(uint32, repeated, tag = "2")]
    tags: Vec<u32>,
}

#[derive(Message)]
struct TagValue {
    #[prost(string, optional, tag = "1")]
    text: Option<String>,
    #[prost(bool, optional, tag = "7")]
    flag: Option<bool>,
}
