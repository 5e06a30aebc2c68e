//! The demo chart from further and further off, which shows all the generalising at once.

use std::path::Path;

use senc_compiler::{Source, compile};
use senc_renderer::{Config, ImageFormat, Parameters, Place, Renderer, Settings, View};
use senc_store::Store;
use senc_styles::Profiles;

const CENTRE: [f64; 2] = [2.5, 54.7];

type Query = &'static [(&'static str, &'static str)];

/// Name, zoom, size and settings.
const VIEWS: [(&str, f64, [u32; 2], Query); 6] = [
    ("zoom-12", 12.0, [760, 300], &[]),
    ("zoom-11", 11.0, [400, 170], &[]),
    ("zoom-9", 9.0, [200, 100], &[]),
    ("zoom-7", 7.0, [160, 80], &[]),
    ("fleet-light", 12.0, [760, 300], &[("profile", "fleet"), ("palette", "light")]),
    ("dark", 12.0, [760, 300], &[("palette", "dark"), ("background", "auto")]),
];

#[test]
fn the_demo_looks_as_it_did_at_overview_zooms() {
    let (store, files) = (Store::in_memory(), senc_writer::demo::exchange_set().unwrap());
    let sources = Vec::from_iter(files.into_iter().map(Source::from));
    compile(&sources, &store, &Default::default(), &|_| {}).unwrap();
    let snapshot = store.latest().unwrap();
    let atlas = Renderer::new(store, Config::default()).unwrap().atlas(snapshot);
    let mut faults = Vec::new();
    for (name, zoom, size, pairs) in VIEWS {
        let (mut settings, file) = (Settings::default(), format!("{name}.png"));
        Profiles::default()
            .apply(&Parameters::from_iter(pairs.iter().copied()), &mut settings)
            .unwrap();
        let view = View::image(Place::Zoom(CENTRE, zoom), size, 1.0, 0.0).unwrap();
        let drawn = atlas.paint(&view, &settings).unwrap().encode(ImageFormat::Png).unwrap();
        let expected = Path::new(env!("CARGO_MANIFEST_DIR")).join("demo").join(&file);
        let pixels = image::load_from_memory(&drawn).unwrap().into_rgba8();
        if !image::open(&expected).is_ok_and(|it| it.into_rgba8() == pixels) {
            let actual = Path::new(env!("CARGO_TARGET_TMPDIR")).join(file);
            std::fs::write(&actual, drawn).unwrap();
            faults.push(format!(
                "look at {}, and copy it to {}",
                actual.display(),
                expected.display()
            ));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
