//! A voyage within a small budget of memory.
#![cfg(target_os = "linux")]

use senc_compiler::{Options, Source, compile};
use senc_renderer::{Config, Renderer, Settings, VoyageRequest};
use senc_store::Store;

fn bytes_read_by_this_thread() -> u64 {
    let counters = std::fs::read_to_string("/proc/thread-self/io").unwrap();
    counters.lines().find_map(|it| it.strip_prefix("rchar: ")).unwrap().parse().unwrap()
}

#[test]
fn a_search_where_cells_meet_does_not_load_them_again_and_again() {
    let Some(charts) = senc_testkit::shared("charts/be-flanders") else { return };
    let folder = tempfile::tempdir().unwrap();
    let store = Store::create(folder.path()).unwrap();
    compile(&[Source::path(charts)], &store, &Options::default(), &|_| {}).unwrap();
    let mut ship = Settings::default();
    for (name, value) in
        [("length", "110"), ("beam", "11.4"), ("draught", "3.2"), ("air_draught", "6.7")]
    {
        ship.set(name, value).unwrap();
    }
    let plan = |mebibytes: u64| {
        let mut config = Config::default();
        config.memory = mebibytes << 20;
        let atlas = Renderer::new(store.clone(), config).unwrap().atlas(store.latest().unwrap());
        let request = VoyageRequest::new("Albertkanaal@99.6", "Albertkanaal@95.6");
        let before = bytes_read_by_this_thread();
        let summary = atlas.voyage(&request, &ship).unwrap().summary();
        (summary, bytes_read_by_this_thread() - before)
    };
    let [(roomy, read_once), (cramped, read)] = [512, 24].map(plan);
    assert_eq!(cramped, roomy);
    assert!(read < 20 * read_once, "{read} bytes, and {read_once} with room for all cells");
}
