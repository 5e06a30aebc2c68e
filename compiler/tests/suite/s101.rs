//! S-101 exchange sets as they are delivered, and damaged ones.

use std::time::Duration;

use senc_compiler::internal::Watch;
use senc_compiler::internal::s100::{Attribute, Dataset, Key, Kind, Part, Record};
use senc_compiler::{Options, Report, Source};
use senc_store::Store;
use senc_store::internal::{EntryInternals, StoreInternals};
use senc_writer::{Chart, Feature, File, rectangle};

use crate::support::{assert_refused, folder_of, harbour, run, store_of, zipped};

const NAME: &str = "101XX00TEST";
const CELLS: &str = "S100_ROOT/S-101/DATASET_FILES";

/// A base with a buoy that names a text file, and updates that each rename it.
fn series<const N: usize>(name: &str) -> [File; N] {
    let (mut chart, limits) = (Chart::new(name).s101("2.0"), rectangle(4.0, 51.0, 4.1, 51.1));
    chart.add(Feature::area("DataCoverage", limits).with("optimumDisplayScale=22000"));
    chart.add(Feature::area("DepthArea", limits).with("depthRangeMinimumValue=5"));
    let buoy = Feature::point("LateralBuoy", [4.05, 51.05]);
    let buoy = chart.add(buoy.with("information.fileReference=101XX00NOTE.TXT"));
    std::array::from_fn(|number| {
        chart.change(buoy, |buoy| buoy.with(format!("featureName.name=No {number}")));
        if number == 0 { chart.base() } else { chart.update() }.unwrap()
    })
}

/// Each dataset with its product and any more elements.
fn catalogue(datasets: &[(&str, &str, &str)]) -> Vec<u8> {
    let listed = String::from_iter(datasets.iter().map(|(name, product, more)| {
        format!(
            "<c:S100_DatasetDiscoveryMetadata><c:fileName>file:/S-101/DATASET_FILES/{name}</c:fileName>
            <c:productSpecification><c:productIdentifier>{product}</c:productIdentifier></c:productSpecification>
            <c:issueDate>2030-01-01</c:issueDate>{more}</c:S100_DatasetDiscoveryMetadata>"
        )
    }));
    format!("<c:S100_ExchangeCatalogue xmlns:c='urn:c'>{listed}</c:S100_ExchangeCatalogue>").into()
}

/// Each cell with its update.
fn cells(store: &Store) -> Vec<(String, u32)> {
    store.latest().unwrap().entries().map(|it| (it.header.name.clone(), it.header.update)).collect()
}

fn warnings(report: &Report) -> String {
    String::from_iter(report.warnings.iter().map(|it| format!("{it}\n")))
}

fn edited(file: &File, edit: impl FnOnce(&mut Vec<Record>)) -> Source {
    let mut dataset = Dataset::read(&file.content).unwrap();
    edit(&mut dataset.records);
    Source::memory(&file.name, dataset.write())
}

fn of_kind<'a, 'b>(records: &'a mut [Record<'b>], kind: &str) -> &'a mut Record<'b> {
    records.iter_mut().find(|it| it.kind == kind).unwrap()
}

#[test]
fn a_set_of_both_formats_lands_from_a_folder_a_zip_or_its_catalogue() {
    let ([base, update], old) = (series(NAME), harbour().0.base().unwrap());
    let listed = catalogue(&[(&base.name, "S-101", ""), (&update.name, "S-101", "")]);
    let paths = [&base, &update].map(|it| format!("{CELLS}/{}", it.name));
    let files: [(&str, &[u8]); 5] = [
        ("S100_ROOT/CATALOG.xml", &listed),
        (&paths[0], &base.content),
        (&paths[1], &update.content),
        ("S100_ROOT/S-101/SUPPORT_FILES/101XX00NOTE.TXT", "Gevaar: één".as_bytes()),
        ("ENC_ROOT/XX5TEST1.000", &old.content),
    ];
    let folder = folder_of(&files);
    let by_catalogue = store_of([&folder.path().join(files[0].0)]);
    assert_eq!(cells(&by_catalogue), [(NAME.into(), 1)]);
    let zip = store_of([Source::memory("set.zip", zipped(&files))]);
    for store in [store_of([&folder.path()]), zip] {
        assert_eq!(cells(&store), [(NAME.into(), 1), ("XX5TEST1".into(), 0)]);
        let entry = store.latest().unwrap().entry(NAME).unwrap().clone();
        assert_eq!(store.get(entry.contents().attachments[0].object).unwrap(), files[3].1);
    }
}

#[test]
fn other_products_and_encrypted_cells_are_named_and_skipped_and_compressed_ones_read() {
    let ([base], [other]) = (series(NAME), series("101XX00OTHER"));
    let mut foreign = Dataset::read(&other.content).unwrap();
    foreign.identity.product_description = "INT.IHO.S-131.1.0".into();
    let listed = catalogue(&[
        (&base.name, "INT.IHO.S-101.2.0", "<c:compressionFlag>true</c:compressionFlag>"),
        ("101XX00LOCKED.000", "S-101", "<c:dataProtection>1</c:dataProtection>"),
        ("124XX00WARN.GML", "S-124", ""),
    ]);
    let noise = Vec::from_iter((0..4096u32).map(|it| (it.wrapping_mul(2_654_435_761) >> 13) as u8));
    let folder = folder_of(&[
        ("CATALOG.XML", &listed),
        (&base.name, &zipped(&[(&base.name, &base.content)])),
        ("101XX00LOCKED.000", &noise),
        ("124XX00WARN.GML", b"<Dataset/>"),
        ("131XX00PORT.000", &foreign.write()),
    ]);
    let store = Store::in_memory();
    let report = run(&store, [&folder.path()]);
    assert_eq!((report.refused.len(), cells(&store)), (0, vec![(NAME.into(), 0)]));
    for words in ["LOCKED.000: skipped, since it is encrypted", "124XX00WARN.GML (S-124)", "S-131"]
    {
        assert!(warnings(&report).contains(words), "{words}: {}", warnings(&report));
    }
}

#[test]
fn a_catalogue_alone_cancels_a_cell() {
    let store = store_of(series::<1>(NAME));
    let purpose = "<c:purpose>cancellation</c:purpose>";
    let listed = catalogue(&[("101XX00TEST.001", "S-101", purpose)]);
    assert_eq!(run(&store, [&folder_of(&[("CATALOG.XML", &listed)]).path()]).refused, []);
    assert_eq!(cells(&store), []);
}

#[test]
fn a_watched_folder_takes_updates_out_of_order_and_one_can_be_revoked() {
    let (folder, store) = (tempfile::tempdir().unwrap(), Store::in_memory());
    let mut watch = Watch::new(vec![folder.path().into()], Duration::ZERO);
    let [base, first, second] = series(NAME);
    for (file, update) in [(base, 0), (second, 0), (first, 2)] {
        std::fs::write(folder.path().join(file.name), file.content).unwrap();
        assert!(!watch.is_ready() && watch.is_ready());
        watch.compile(&store, &Options::default()).unwrap();
        assert_eq!(cells(&store), [(NAME.into(), update)]);
    }
    senc_compiler::internal::revoke(&store, NAME, 1).unwrap();
    let entry = store.latest().unwrap().entry(NAME).unwrap().clone();
    let cell = store.cell(entry.cell()).unwrap();
    assert_eq!(cell.features[2].attributes.text(senc_model::attribute::NAME), Some("No 1"));
}

#[test]
fn a_cut_between_records_is_noticed_where_the_counts_are_false() {
    let Some(path) = senc_testkit::shared("s101/charts/us-iic-1.2/101US005VA1GT.000") else {
        return;
    };
    let content = std::fs::read(path).unwrap();
    let next = |at: &usize| {
        Some(at + str::from_utf8(content.get(*at..at + 5)?).ok()?.parse::<usize>().ok()?)
    };
    let ends = Vec::from_iter(std::iter::successors(Some(0), next));
    let without = |lost: usize| {
        let cut = content[..ends[ends.len() - 1 - lost]].to_vec();
        run(&Store::in_memory(), [Source::memory("101US005VA1GT.000", cut)])
    };
    assert!(without(0).refused.is_empty() && !warnings(&without(0)).contains("cut short"));
    assert!(warnings(&without(4)).contains("cut short"));
    for lost in [50, 150, 400] {
        assert_refused(&without(lost), "101US005VA1GT.000", "seems truncated");
    }
}

#[test]
fn any_cut_or_changed_byte_gives_a_refusal_or_a_sound_cell() {
    let [File { name, content, .. }] = series(NAME);
    for length in 0..content.len() {
        assert!(Dataset::read(&content[..length]).is_err(), "{length}");
    }
    let first_record: usize = str::from_utf8(&content[..5]).unwrap().parse().unwrap();
    for (at, byte) in (first_record..content.len()).flat_map(|at| [(at, 0x00), (at, 0x80)]) {
        let (store, mut damaged) = (Store::in_memory(), content.clone());
        damaged[at] = byte;
        let report = run(&store, [Source::memory(&name, damaged)]);
        let latest = store.latest().unwrap();
        let sound = Vec::from_iter(latest.entries().map(|it| store.cell(it.cell()).unwrap())).len();
        let skipped = warnings(&report).matches("skipped, since").count();
        assert_eq!(report.refused.len() + sound + skipped, 1, "byte {at}");
    }
}

#[test]
fn a_cycle_of_composite_curves_and_a_deep_tree_are_refused_and_the_rest_lands() {
    let ([base], [good]) = (series(NAME), series("101XX00GOOD"));
    let cyclic = edited(&base, |records| {
        let keys = [1, 2].map(|id| Key { kind: Kind::CompositeCurve, id });
        let to = |target| vec![Part { target, ..Part::default() }];
        for (key, other) in [(keys[0], keys[1]), (keys[1], keys[0])] {
            records.push(Record { key, version: 1, parts: to(other), ..Record::default() });
        }
        of_kind(records, "LateralBuoy").parts = to(keys[0]);
    });
    let nested = |depth| {
        edited(&base, |records| {
            let within = |children, _| {
                vec![Attribute {
                    name: "information".into(),
                    index: 1,
                    children,
                    ..Default::default()
                }]
            };
            of_kind(records, "LateralBuoy").attributes = (0..depth).fold(Vec::new(), within);
        })
    };
    assert_eq!(cells(&store_of([nested(16)])).len(), 1);
    for (bad, cause) in [
        (cyclic, "feature 3 (LateralBuoy): composite curve 1 holds itself"),
        (nested(17), "over the limit of 16 attributes within one another"),
    ] {
        let store = Store::in_memory();
        assert_refused(&run(&store, [bad, good.clone().into()]), &base.name, cause);
        assert_eq!(cells(&store), [("101XX00GOOD".into(), 0)]);
    }
}

#[test]
fn an_update_that_does_not_fit_names_its_record_and_changes_nothing() {
    let [base, update] = series(NAME);
    let store = store_of([base]);
    let dangling = edited(&update, |records| records.last_mut().unwrap().parts[0].target.id = 99);
    let cause = "feature 3 would point to point 99, which the cell lacks";
    assert_refused(&run(&store, [dangling]), &update.name, cause);
    assert_eq!(cells(&store), [(NAME.into(), 0)]);
}
