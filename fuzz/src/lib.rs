//! What the fuzz targets share: seeds from senc's own writer, and a walk over a compiled cell.

use std::fs;
use std::path::Path;

use senc_compiler::internal::s100::{Control, Dataset, Instruction, Key, Kind, Part, Record};
use senc_compiler::{Options, Source, compile};
use senc_model::{Cell, geojson};
use senc_store::Store;
use senc_store::internal::{EntryInternals, StoreInternals};
use senc_writer::{Chart, Feature, rectangle};

/// A base with every kind of record, and two updates with every kind of instruction.
pub fn sample_files() -> [Vec<u8>; 3] {
    let mut chart = Chart::new("XX7FUZZ1").inland("2.4");
    let (water, island) = (rectangle(4.0, 51.0, 4.1, 51.1), rectangle(4.02, 51.02, 4.03, 51.03));
    chart.add(Feature::area("M_COVR", water).with("CATCOV=1"));
    let depths = chart.add(Feature::area("DEPARE", water).hole(island).with("DRVAL1=3"));
    let land = chart.add(Feature::area("LNDARE", island));
    let cable = chart.add(Feature::line("CBLSUB", [[4.04, 51.04], [4.05, 51.06], [4.07, 51.06]]));
    let soundings = chart.add(Feature::soundings([[4.08, 51.08, 3.5], [4.09, 51.08, 4.0]]));
    let light = chart.add(Feature::point("LIGHTS", [4.05, 51.05]).with("COLOUR=3,1"));
    let buoy = chart.add(Feature::point("BOYLAT", [4.05, 51.05]).with("NOBJNM=Ж").slave(light));
    let base = chart.base();

    let wreck = chart.add(Feature::point("WRECKS", [4.06, 51.02]).with("VALSOU=1.5"));
    chart.change(buoy, |buoy| buoy.without("NOBJNM").with("OBJNAM=No 1").peer(wreck));
    let longer = Feature::line("", [[4.04, 51.04], [4.05, 51.06], [4.06, 51.07], [4.07, 51.06]]);
    chart.change(cable, |cable| cable.shaped_like(longer));
    chart.change(soundings, |old| old.shaped_like(Feature::soundings([[4.08, 51.08, 2.5]])));
    let first = chart.update();

    chart.remove(land);
    chart.change(depths, |depths| depths.shaped_like(Feature::area("", water)));
    [base, first, chart.update()].map(|file| file.expect("the sample is sound").content)
}

/// The same in S-101. The first update replaces records, and the second changes each in place.
pub fn s101_files() -> [Vec<u8>; 3] {
    let mut chart = Chart::new("101XX00FUZZ").s101("2.0");
    let (water, dock) = (rectangle(4.0, 51.0, 4.1, 51.1), rectangle(4.02, 51.02, 4.03, 51.03));
    chart.add(Feature::area("DataCoverage", water).with("optimumDisplayScale=22000").masked());
    chart.add(Feature::area("DepthArea", water).hole(dock).with("depthRangeMinimumValue=3"));
    chart.add(Feature::area("DockArea", dock).with("QUAPOS=4"));
    chart.add(Feature::soundings([[4.08, 51.08, 3.5], [4.09, 51.08, 4.0]]).of_class("Sounding"));
    let span = chart.add(Feature::line("SpanOpening", [[4.04, 51.04], [4.05, 51.06], [4.07, 51.06]]));
    chart.add(Feature::collection("Bridge", [span]).with("featureName.name=Ж"));
    let note = chart.add(Feature::collection("NauticalInformation", []).with("information.text=A"));
    let sector = "sectorCharacteristics.lightSector.sectorLimit.sectorLimitOne.sectorBearing=10";
    let light = chart.add(Feature::point("LightSectored", [4.05, 51.05]).with(sector));
    let attributes = ["topmark.colour=3,1", "periodicDateRange.dateStart=----0401"];
    let buoy = Feature::point("LateralBuoy", [4.05, 51.05]).with_all(attributes);
    let buoy = chart.add(buoy.slave(light).peer(note));
    let base = chart.base().expect("the sample is sound").content;
    chart.change(buoy, |buoy| buoy.with("featureName.name=No 1"));
    let [first, whole] = [chart.update(), chart.base()].map(|it| it.expect("it is sound").content);

    let mut second = Dataset::read(&whole).expect("what is written can be read");
    (second.identity.is_update, second.identity.revision.update) = (true, 2);
    second.records.iter_mut().for_each(restate);
    let curve = second.records.iter().find(|it| it.key.kind == Kind::Curve).map(|it| it.key);
    let parts = Vec::from_iter(curve.map(|target| Part { target, ..Part::default() }));
    let key = Key { kind: Kind::CompositeCurve, id: 1 };
    second.records.push(Record { key, version: 1, parts, ..Record::default() });
    [base, first, second.write()]
}

/// Makes a whole record the update that gives it the same content again.
fn restate(record: &mut Record) {
    let first = Some(Control { instruction: Instruction::Modify, index: 1, count: 1 });
    (record.version, record.instruction) = (2, Instruction::Modify);
    record.attributes.iter_mut().for_each(|it| it.instruction = Instruction::Modify);
    record.associations.iter_mut().for_each(|it| it.instruction = Instruction::Modify);
    record.control = first.filter(|_| record.key.kind == Kind::Curve);
    for segment in record.segments.iter_mut().filter(|_| record.key.kind != Kind::Point) {
        segment.control = first;
        segment.vertices.truncate(1);
    }
    for parts in [&mut record.parts, &mut record.masks].into_iter().filter(|_| record.key.kind != Kind::Curve) {
        let again = |it: &Part| [Part { instruction: Instruction::Delete, ..*it }, *it];
        *parts = parts.iter().flat_map(again).collect();
    }
}

/// What parts a base from its updates in one input.
pub const SEPARATOR: &[u8] = b"<next file>";

/// A base and two updates, which may be empty.
pub fn split(mut bytes: &[u8]) -> [&[u8]; 3] {
    [(); 3].map(|()| {
        let end = bytes.windows(SEPARATOR.len()).position(|window| window == SEPARATOR);
        let (file, rest) = bytes.split_at(end.unwrap_or(bytes.len()));
        bytes = rest.strip_prefix(SEPARATOR).unwrap_or(rest);
        file
    })
}

/// Puts seeds where `cargo fuzz run` looks for a target's corpus.
pub fn seed(target: &str, seeds: impl IntoIterator<Item = Vec<u8>>) {
    let corpus = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus").join(target);
    fs::create_dir_all(&corpus).expect("the corpus folder can be made");
    for (number, seed) in seeds.into_iter().enumerate() {
        fs::write(corpus.join(format!("seed-{number}")), seed).expect("a seed can be written");
    }
}

/// Compiles the files into a new store. Bad files are refused; none may fail the run.
pub fn compiled(files: &[(&str, &[u8])]) -> Store {
    let sources =
        Vec::from_iter(files.iter().map(|&(name, content)| Source::memory(name, content)));
    let (store, mut options) = (Store::in_memory(), Options::default());
    options.threads = 1;
    compile(&sources, &store, &options, &|_| {}).expect("input cannot fail a run");
    store
}

/// All that the compiler stores must load.
pub fn compile_and_walk(files: &[(&str, &[u8])]) {
    let store = compiled(files);
    for entry in store.latest().expect("the version opens").entries() {
        for id in entry.contents().compiled() {
            walk(&store.cell(id).expect("what the compiler stores can be loaded"));
        }
    }
}

/// Follows every reference of a cell, as its users do without checking.
pub fn walk(cell: &Cell) {
    for (id, edge) in cell.edges.iter() {
        assert!(cell.edges.vertices(id).count() >= 2);
        for side in [edge.left, edge.right, edge.contour].into_iter().flatten() {
            cell.feature(side);
        }
    }
    for feature in &cell.features {
        geojson::feature(senc_model::Catalogue::built_in(), cell, feature);
        for ids in [&feature.beneath, &feature.colocated, &feature.meta] {
            cell.resolve(ids).for_each(drop);
        }
    }
}
