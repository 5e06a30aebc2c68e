//! What the fuzz targets share: seeds from senc's own writer, and a walk over a compiled cell.

use std::fs;
use std::path::Path;

use senc_compiler::{Options, Source, compile};
use senc_model::{Cell, geojson};
use senc_store::Store;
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
