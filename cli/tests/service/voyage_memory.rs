//! A voyage within a small budget of memory.
#![cfg(target_os = "linux")]

use senc_compiler::{Options, Source, compile};
use senc_renderer::{Atlas, Config, Renderer, Settings, VoyageRequest};
use senc_store::Store;

fn atlas(store: &Store, mebibytes: u64) -> Atlas {
    let mut config = Config::default();
    config.memory = mebibytes << 20;
    Renderer::new(store.clone(), config).unwrap().atlas(store.latest().unwrap())
}

fn ship(sizes: &str) -> Settings {
    let mut ship = Settings::default();
    for (name, value) in ["length", "beam", "draught", "air_draught"].iter().zip(sizes.split(' ')) {
        ship.set(name, value).unwrap();
    }
    ship
}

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
    let ship = ship("110 11.4 3.2 6.7");
    let plan = |mebibytes: u64| {
        let atlas = atlas(&store, mebibytes);
        let request = VoyageRequest::new("Albertkanaal@99.6", "Albertkanaal@95.6");
        let before = bytes_read_by_this_thread();
        let summary = atlas.voyage(&request, &ship).unwrap().summary();
        (summary, bytes_read_by_this_thread() - before)
    };
    let [(roomy, read_once), (cramped, read)] = [512, 24].map(plan);
    assert_eq!(cramped, roomy);
    assert!(read < 20 * read_once, "{read} bytes, and {read_once} with room for all cells");
}

#[test]
fn a_track_that_is_worse_for_want_of_memory_says_so() {
    let Some(charts) = senc_testkit::shared("charts/nl-waddenzee") else { return };
    let store = Store::in_memory();
    compile(&[Source::path(charts)], &store, &Options::default(), &|_| {}).unwrap();
    let says_so = |mebibytes| {
        let (request, ship) = (VoyageRequest::new("Den Helder", "Harlingen"), ship("60 9 2 15"));
        let voyage = atlas(&store, mebibytes).voyage(&request, &ship).unwrap();
        voyage.notes().iter().any(|it| it.contains("short of memory"))
    };
    assert_eq!([512, 38].map(says_so), [false, true]);
}
