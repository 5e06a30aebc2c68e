//! What format 2 has room for, and what format 1 refuses.
#![cfg(test)]

use std::fs;
use std::sync::Arc;
use std::time::Duration;

use senc_model::s100::{Association, Code, Content, Node, Record, Records, Target};
use senc_model::{Cell, Feature, FeatureId, Foid, Geometry, ObjectId, Position, Sounding, Spatial};
use senc_store::backend::{Backend, Memory};
use senc_store::internal::*;
use senc_store::{Entry, Error, Product, Store};

/// A buoy with a name in a tree, a light on it, and a note.
fn s101_cell() -> Cell {
    let names = "LateralBuoy featureName name language AdditionalInformation theInformation \
        NauticalInformation LightAllAround StructureEquipment theEquipment";
    let node = |code, parent, content| Node { code: Code(code), parent, content };
    let tree = [
        node(1, None, Content::Complex),
        node(2, Some(0), Content::Simple("Буй".into())),
        node(3, Some(0), Content::Unknown),
    ];
    let link = |kind, role, target| Association {
        kind: Code(kind),
        role: Code(role),
        target,
        attributes: tree.clone().into(),
    };
    let record = |rcid, kind| Record {
        rcid,
        foid: None,
        kind: Code(kind),
        attributes: tree.clone().into(),
        associations: [].into(),
        translations: [].into(),
    };
    let buoy = Record {
        foid: Some(Foid { agency: 1, number: 2, subdivision: 3 }),
        associations: [link(4, 5, Target::Information(0)), link(8, 9, Target::Feature(1))].into(),
        translations: [FeatureId::new(0)].into(),
        ..record(1, 0)
    };
    let mut cell = Cell::default();
    (cell.header.name, cell.header.product) = ("101XX00TEST".into(), Product::S101);
    cell.features.push(Feature::default());
    cell.originals = Some(Box::new(Records {
        names: names.split(' ').map(Box::from).collect(),
        features: vec![buoy, record(2, 7)],
        information: vec![record(3, 6)],
    }));
    cell
}

fn publish(store: &Store, entry: &Entry) -> Result<(), Error> {
    let edit = |_: &_| Ok::<_, Error>(vec![Edit::Put(Box::new(entry.clone()))]);
    store.writer()?.amend(edit).map(drop)
}

fn entry_named(store: &Store, name: &str) -> Entry {
    let id = store.writer().unwrap().put_cell(&Cell::default()).unwrap();
    let mut entry = Entry::default();
    entry.header.name = name.into();
    let contents = entry.contents_mut();
    (contents.cell, contents.coverage, contents.gazetteer, contents.compiler) = (id, id, id, 7);
    entry
}

#[test]
fn cell_keeps_its_s100_records_and_they_are_checked() {
    let store = Store::in_memory();
    let reload = |cell: &Cell| store.cell(store.writer().unwrap().put_cell(cell).unwrap());
    assert_eq!(reload(&s101_cell()).unwrap(), s101_cell());
    let flaws: [fn(&mut Record); 4] = [
        |buoy| buoy.kind = Code(10),
        |buoy| buoy.attributes[0].parent = Some(0),
        |buoy| buoy.associations[0].target = Target::Information(1),
        |buoy| buoy.translations[0] = FeatureId::new(1),
    ];
    for flaw in flaws {
        let mut cell = s101_cell();
        flaw(&mut cell.originals.as_mut().unwrap().features[0]);
        assert!(reload(&cell).unwrap_err().to_string().contains("S-100 record 1 names"));
    }
}

#[test]
fn loaded_sounding_takes_twelve_bytes() {
    let (store, mut cell, mut feature) = (Store::in_memory(), Cell::default(), Feature::default());
    let spatial = Spatial::default();
    let sounding = |x| Sounding { position: Position { x, y: -x }, depth: x, spatial };
    feature.geometry = Geometry::Soundings((0..100_000).map(sounding).collect());
    cell.features.push(feature);
    let loaded = store.cell(store.writer().unwrap().put_cell(&cell).unwrap()).unwrap();
    assert!(loaded.features == cell.features);
    assert_eq!(loaded.features[0].geometry.soundings().bytes(), 1_200_000);
}

#[test]
fn what_a_later_release_added_to_an_entry_is_kept_and_checked() {
    let files = Memory::default();
    let store = Store::create_in(Arc::new(files.clone())).unwrap();
    let mut entry = entry_named(&store, "LATER");
    entry.header.product = Product::Other;
    let object = store.writer().unwrap().put(b"not a cell").unwrap();
    let unknown = &mut entry.contents_mut().unknown;
    unknown.product = Some("S-401".into());
    unknown.objects.insert("mesh".into(), Derived { object, compiler: 9 });
    unknown.sections.insert("scales".into(), vec![1, 2, 3]);
    publish(&store, &entry).unwrap();
    // Enough to rewrite its shard.
    let others = (0..200).map(|it| Edit::Put(Box::new(entry_named(&store, &format!("C{it}")))));
    store.writer().unwrap().publish(&store.latest().unwrap(), others.collect()).unwrap();
    store.collect_garbage(Retention::new(1, Duration::ZERO)).unwrap();
    assert_eq!(**store.latest().unwrap().entry("LATER").unwrap(), entry);
    assert_eq!(entry.to_json()["product"], "S-401");
    assert_eq!(store.get(object).unwrap(), b"not a cell");
    assert!(store.verify().unwrap().damage.is_empty());

    let hex = object.to_string();
    files.remove(&[format!("objects/{}/{}", &hex[..2], &hex[2..])]).unwrap();
    let damage = store.verify().unwrap().damage;
    assert_eq!(
        Vec::from_iter(damage.iter().map(|it| it.part.to_string())),
        ["object mesh of cell LATER"]
    );
}

#[test]
fn format_1_refuses_what_it_cannot_hold() {
    let files = Memory::default();
    let marker =
        concat!(env!("CARGO_MANIFEST_DIR"), "/../cli/tests/stores/format-1/store/senc-store");
    files.replace("senc-store", &fs::read(marker).unwrap()).unwrap();
    let store = Store::open_in(Arc::new(files)).unwrap();
    let mut cell = s101_cell();
    cell.header.product = Product::Enc;
    assert!(matches!(store.writer().unwrap().put_cell(&cell), Err(Error::NeedsUpgrade { .. })));
    let [mut product, mut derived] = ["A", "B"].map(|name| entry_named(&store, name));
    product.header.product = Product::S101;
    let mesh = Derived { object: ObjectId::default(), compiler: 3 };
    derived.contents_mut().unknown.objects.insert("mesh".into(), mesh);
    for entry in [product, derived] {
        assert!(matches!(publish(&store, &entry), Err(Error::NeedsUpgrade { .. })));
    }
}
