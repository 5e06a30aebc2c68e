//! Features and geometry against the producers' dumps, and updates against GDAL's expected values.

use std::collections::BTreeMap;
use std::path::PathBuf;

use roxmltree::{Document, Node};
use senc_compiler::internal::s100::{Attribute, Dataset, Key, Kind, Part, State};
use senc_model::s100::Branch;
use senc_model::{Cell, Geometry};
use serde_json::{Value, json};

use super::{cell, files, text};

/// A type, and each simple attribute as `path=value`, sorted.
type Described = (String, Vec<String>);

fn paths(parent: &str, tree: &[Branch]) -> Vec<String> {
    let own = |it: &Branch| match it.is_complex {
        true => paths(&format!("{parent}{}.", it.name), &it.children),
        false => vec![format!("{parent}{}={}", it.name, it.text.unwrap_or_default().trim())],
    };
    tree.iter().flat_map(own).collect()
}

fn sorted(mut all: Vec<String>) -> Vec<String> {
    all.sort();
    all
}

fn described(cell: &Cell) -> BTreeMap<u32, Described> {
    let records = cell.originals.as_ref().unwrap();
    let all = records.features.iter();
    all.map(|it| {
        (it.rcid, (records.name(it.kind).into(), sorted(paths("", &records.tree(&it.attributes)))))
    })
    .collect()
}

fn dumped_paths(parent: &str, node: Node) -> Vec<String> {
    let own = |it: Node| match (it.tag_name().name(), it.attribute("type").unwrap_or_default()) {
        ("ComplexAttribute", name) => dumped_paths(&format!("{parent}{name}."), it),
        ("SimpleAttribute", name) => {
            vec![format!("{parent}{name}={}", it.attribute("value").unwrap().trim())]
        }
        _ => Vec::new(),
    };
    node.children().flat_map(own).collect()
}

/// Applies a dump of a base or an update. Its updates only insert, delete and move whole features.
fn apply_dump(features: &mut BTreeMap<u32, Described>, dump: &str) {
    for record in
        Document::parse(dump).unwrap().descendants().filter(|it| it.has_tag_name("FeatureRecord"))
    {
        let head = record.first_element_child().unwrap();
        let (rcid, kind) = (
            head.attribute("rcid").unwrap().parse().unwrap(),
            head.attribute("featureType").unwrap(),
        );
        match head.attribute("ruin").unwrap() {
            "insert" => {
                drop(features.insert(rcid, (kind.into(), sorted(dumped_paths("", record)))))
            }
            "delete" => drop(features.remove(&rcid).unwrap()),
            _ => assert_eq!(dumped_paths("", record), [""; 0]),
        }
    }
}

#[test]
fn features_are_those_of_the_dumps_after_each_update() {
    let Some(sets) = senc_testkit::shared("s101/charts/s164-1.1") else { return };
    for dump in files(&sets.join("dumps/2.1.1-Power-Up"), ".gz") {
        let name = dump.file_name().unwrap().to_string_lossy().replace(".xml.gz", "");
        let (mut chain, mut expected) =
            (files(&sets.join("2.1.1-Power-Up"), &format!("{name}.000")), BTreeMap::new());
        apply_dump(&mut expected, &text(&dump));
        assert!(expected.len() > 10 && described(&cell(&chain)) == expected, "{name}");
        for number in (1..=5).filter(|_| name.ends_with("X01SW")) {
            chain.extend(files(&sets.join("2.2.2-Loading-of-Updates"), &format!(".00{number}")));
            apply_dump(
                &mut expected,
                &text(&sets.join(format!("dumps/2.2.2-Loading-of-Updates/{name}-{number}.xml.gz"))),
            );
            assert!(described(&cell(&chain)) == expected, "update {number}");
        }
    }
}

/// The items of a list at the top of a YAML file, each as its own `Key: value` lines.
fn items(yaml: &str, list: &str) -> Vec<BTreeMap<String, String>> {
    let lines = yaml.lines().skip_while(|it| it.trim_end() != format!("{list}:")).skip(1);
    let mut all: Vec<BTreeMap<_, _>> = Vec::new();
    for line in lines.take_while(|it| !it.starts_with(char::is_alphabetic)) {
        all.extend(line.starts_with("  - ").then(BTreeMap::new));
        let own = line
            .get(4..)
            .filter(|it| it.starts_with(char::is_alphabetic))
            .and_then(|it| it.split_once(':'));
        if let Some((item, (key, value))) = all.last_mut().zip(own) {
            item.insert(key.to_owned(), value.split('#').next().unwrap().trim().to_owned());
        }
    }
    all
}

#[test]
fn types_and_points_are_those_of_the_sources_of_edition_1_2() {
    let Some(folder) = senc_testkit::shared("s101/charts/tds-1.2") else { return };
    let mut points = 0;
    for (source, base) in files(&folder, ".yaml").iter().zip(files(&folder, ".000")) {
        let (yaml, cell) = (text(source), cell(std::slice::from_ref(&base)));
        let places = BTreeMap::from_iter(
            items(&yaml, "Points")
                .into_iter()
                .map(|it| (it["Name"].clone(), it["Location"].clone())),
        );
        let records = cell.originals.as_ref().unwrap();
        let kinds =
            sorted(records.features.iter().map(|it| records.name(it.kind).into()).collect());
        let features = items(&yaml, "Features");
        assert_eq!(
            kinds,
            sorted(features.iter().map(|it| it["Name"].clone()).collect()),
            "{base:?}"
        );
        for (feature, place) in
            features.iter().filter_map(|it| Some((it, places.get(it.get("Geometry")?)?)))
        {
            let expected =
                Vec::from_iter(place.split(',').map(|it| it.trim().parse::<f64>().unwrap()));
            let mut own =
                records.features.iter().filter(|it| records.name(it.kind) == feature["Name"]);
            let is_there = own.any(|it| match cell.feature(it.translations[0]).geometry {
                Geometry::Point(at, _) => cell
                    .header
                    .grid
                    .degrees(at)
                    .iter()
                    .zip(&expected)
                    .all(|(a, b)| (a - b).abs() < 2e-7),
                _ => false,
            });
            assert!(is_there, "{base:?}: {feature:?}");
            points += 1;
        }
    }
    assert!(points > 300, "{points}");
}

/// As GeoJSON's coordinates.
fn coordinates(state: &State, key: Key) -> Vec<Value> {
    let record = &state.records[&key];
    let along = |part: &Part| {
        let mut line = coordinates(state, part.target);
        if part.is_reversed {
            line.reverse();
        }
        line
    };
    let vertices = record.segments.iter().flat_map(|it| &it.vertices).map(|(at, depth)| {
        let flat = [at.x, at.y].map(|it| f64::from(it) / 1e7);
        Value::from_iter(flat.into_iter().chain(depth.map(|it| f64::from(it) / 100.0)))
    });
    let mut all: Vec<Value> = match key.kind {
        Kind::CompositeCurve => record.parts.iter().flat_map(along).collect(),
        Kind::Surface => record.parts.iter().map(|it| along(it).into()).collect(),
        Kind::Feature => {
            record.parts.iter().map(|it| coordinates(state, it.target).into()).collect()
        }
        _ => vertices.collect(),
    };
    if key.kind == Kind::CompositeCurve {
        all.dedup();
    }
    all
}

fn values(tree: &[Attribute]) -> Vec<String> {
    tree.iter()
        .flat_map(|it| {
            if it.children.is_empty() { vec![it.value.to_string()] } else { values(&it.children) }
        })
        .collect()
}

#[test]
fn updates_give_what_gdal_expects() {
    let Some(folder) = senc_testkit::shared("s101/charts/gdal-s101") else { return };
    let expected: BTreeMap<String, Value> =
        serde_json::from_str(&text(&folder.join("expected-after-updates.json"))).unwrap();
    let mut checked = 0;
    for (name, expected) in expected.iter().filter(|it| it.1["records"].is_array()) {
        let chain: [PathBuf; 2] = ["000", "001"].map(|it| folder.join(name).with_extension(it));
        assert_eq!(cell(&chain).header.update, 1);
        let [base, update] = chain.map(|it| std::fs::read(it).unwrap());
        let mut state = State::new(Dataset::read(&base).unwrap()).unwrap();
        state.apply(Dataset::read(&update).unwrap()).unwrap();
        let kinds = [
            ("info", Kind::Information),
            ("point", Kind::Point),
            ("multi", Kind::Multipoint),
            ("curve", Kind::Curve),
        ];
        let others = [
            ("comp", Kind::CompositeCurve),
            ("surface", Kind::Surface),
            ("feature", Kind::Feature),
        ];
        let kind = kinds.into_iter().chain(others).find(|it| name.starts_with(it.0)).unwrap().1;
        for wanted in expected["records"].as_array().unwrap() {
            let (properties, geometry) =
                (wanted["properties"].as_object().unwrap(), &wanted["geometry"]);
            let key = Key { kind, id: properties["recordId"].as_u64().unwrap() as u32 };
            let (record, mut found) = (&state.records[&key], json!(coordinates(&state, key)));
            assert_eq!(properties["recordVersion"], record.version, "{name}");
            if !geometry.is_null() {
                assert_eq!(
                    if kind == Kind::Point { found[0].take() } else { found },
                    geometry["coordinates"],
                    "{name}"
                );
            }
            // GDAL has one column for each simple attribute, the associations' own too.
            let is_attribute = |column: &str| column.contains('.') || column.ends_with("text");
            let columns = properties.iter().filter(|it| is_attribute(it.0)).map(|it| it.1);
            let lists = columns
                .flat_map(|it| it.as_array().map_or(std::slice::from_ref(it), Vec::as_slice));
            let texts = lists.map(|it| it.as_str().map_or_else(|| it.to_string(), str::to_owned));
            let trees =
                record.associations.iter().map(|it| &it.attributes).chain([&record.attributes]);
            assert_eq!(
                sorted(trees.flat_map(|it| values(it)).collect()),
                sorted(texts.collect()),
                "{name}"
            );
            checked += 1;
        }
    }
    assert_eq!(checked, 13);
}
