//! Compiling charts into an atlas, and reading pictures.

use senc_compiler::{Options, Source, compile};
use senc_preslib::internal::{LibraryInternals, Palette};
use senc_renderer::{Atlas, Config, Picture, Place, Renderer, Settings, Tile, View};
use senc_store::Store;
use senc_writer::{Chart, Feature};
use serde_json::Value;

fn compiled(sources: &[Source]) -> Atlas {
    let store = Store::in_memory();
    let report = compile(sources, &store, &Options::default(), &|_| {}).unwrap();
    assert!(report.refused.is_empty(), "{:?}", report.refused);
    let snapshot = store.latest().unwrap();
    Renderer::new(store, Config::default()).unwrap().atlas(snapshot)
}

pub(crate) fn written(charts: impl IntoIterator<Item = Chart>) -> Atlas {
    compiled(&charts.into_iter().map(|mut chart| chart.base().unwrap().into()).collect::<Vec<_>>())
}

/// A set, or part of one, from the shared charts.
pub(crate) fn real(path: &str) -> Option<Atlas> {
    Some(compiled(&[Source::path(senc_testkit::shared(&format!("charts/{path}"))?)]))
}

/// From `name=value` words.
pub(crate) fn settings(words: &str) -> Settings {
    let mut settings = Settings::default();
    for (name, value) in words.split_whitespace().map(|word| word.split_once('=').unwrap()) {
        settings.set(name, value).unwrap();
    }
    settings
}

pub(crate) fn tile_at(position: [f64; 2], zoom: u32) -> Tile {
    let pixel = View::tile(Tile::new(0, 0, 0).unwrap(), 1).pixel(position);
    let [x, y] = pixel.map(|pixel| (pixel / 256.0 * f64::from(1 << zoom)) as u32);
    Tile::new(zoom, x % (1 << zoom), y).unwrap()
}

pub(crate) fn around(
    atlas: &Atlas,
    centre: [f64; 2],
    zoom: f64,
    side: u32,
    words: &str,
) -> Picture {
    let view = View::image(Place::Zoom(centre, zoom), [side; 2], 1.0, 0.0).unwrap();
    atlas.paint(&view, &settings(words)).unwrap()
}

/// A cell that is one depth area.
pub(crate) fn water(name: &str, usage: u8, scale: u32, limits: [[f64; 2]; 4], depth: u32) -> Chart {
    let mut chart = Chart::new(name).usage(usage).scale(scale);
    chart.add(Feature::area("M_COVR", limits).with("CATCOV=1"));
    chart.add(Feature::area("DEPARE", limits).with(format!("DRVAL1={depth}")).with("DRVAL2=99"));
    chart
}

/// The properties of the features at a place, topmost first.
pub(crate) fn picked(atlas: &Atlas, at: [f64; 2], zoom: f64, words: &str) -> Vec<Value> {
    let view = View::image(Place::Zoom(at, zoom), [1, 1], 1.0, 0.0).unwrap();
    let found = atlas.pick(&view, view.pixel(at), &settings(words), &Default::default()).unwrap();
    found["features"].as_array().unwrap().iter().map(|it| it["properties"].clone()).collect()
}

/// Whether any pixel has exactly the day colour of a token.
pub(crate) fn has(atlas: &Atlas, picture: &Picture, token: &str) -> bool {
    let library = atlas.renderer().library();
    let [red, green, blue] =
        library.rules().rgb(library.rules().colour(token).unwrap(), Palette::Day).0;
    picture.to_rgba().as_chunks::<4>().0.contains(&[red, green, blue, 255])
}
