//! Drawing and asking the chart, with libraries, settings and profiles.

use std::fs;
use std::sync::Arc;

use senc_preslib::Library;
use senc_renderer::{
    Atlas, Config, Error, ImageFormat, MAX_ZOOM, Parameters, PickOptions, Place, Renderer, Route,
    Settings, Tile, TileSize, View,
};
use senc_store::Store;
use senc_styles::Profiles;

use crate::{Outcome, demo_store};

/// In the river's fairway.
const SPOT: [f64; 2] = [2.5352, 54.7024];

fn atlas(config: Config) -> Outcome<Atlas> {
    let renderer = Renderer::new(demo_store()?, config)?;
    Ok(renderer.atlas(renderer.store().latest()?))
}

#[test]
fn a_tile_is_drawn_in_every_format() -> Outcome {
    let mut config = Config::default();
    (config.memory, config.release_memory) = (64 << 20, || {});
    let (atlas, mut settings) = (atlas(config)?, Settings::default());
    assert_eq!(atlas.snapshot().version(), 1);
    assert_eq!(atlas.bounds().map(|bounds| bounds.west), Some(2.3820974));

    let tile = Tile::new(12, 2076, 1301)?;
    assert_eq!((tile.z, tile.x, tile.y), (12, 2076, 1301));
    let view = View::tile(tile, 2);
    let picture = atlas.paint(&view, &settings)?;
    assert_eq!((picture.size(), picture.to_rgba().len()), ([512, 512], 512 * 512 * 4));
    assert!(!picture.is_blank());
    for (extension, media_type, start) in [
        ("png", "image/png", &b"\x89PNG"[..]),
        ("webp", "image/webp", b"RIFF"),
        ("jpg", "image/jpeg", b"\xff\xd8"),
    ] {
        let format = ImageFormat::from_extension(extension).ok_or("no such format")?;
        assert_eq!(format.media_type(), media_type);
        assert!(picture.clone().encode(format)?.starts_with(start));
    }
    assert!(atlas.paint(&view, &settings)? == picture);
    settings.set("palette", "night")?;
    assert!(atlas.paint(&view, &settings)? != picture);

    let holds = |tile: Vec<u8>, name: &[u8]| tile.windows(name.len()).any(|bytes| bytes == name);
    assert!(holds(atlas.vector_tile(tile, TileSize::Small, &settings)?, b"areas"));
    assert!(holds(atlas.data_tile(tile, "512".parse()?, &settings)?, b"DEPARE"));
    assert_eq!([TileSize::default().pixels(), TileSize::Large.pixels()], [256, 512]);

    let ocean = Tile::new(12, 0, 0)?;
    assert!(atlas.paint(&View::tile(ocean, 1), &settings)?.is_blank());
    assert!(atlas.vector_tile(ocean, TileSize::Small, &settings)?.is_empty());
    Ok(())
}

#[test]
fn a_view_maps_positions_to_pixels() -> Outcome {
    let view = View::image(Place::Zoom(SPOT, 15.0), [400, 300], 2.0, 30.0)?;
    assert_eq!((view.size(), view.zoom()), ([800, 600], 15.0));
    let ([x, y], [lon, lat]) = (view.pixel(SPOT), view.position(view.pixel(SPOT)));
    assert!((x - 400.0).abs() <= 1.0 && (y - 300.0).abs() <= 1.0);
    assert!((lon - SPOT[0]).abs() < 1e-6 && (lat - SPOT[1]).abs() < 1e-6);

    let mut parameters = Parameters::from_iter([("center", "2.5352,54.7024"), ("size", "1x1")]);
    for (name, value) in [("size", "400x300"), ("zoom", "15"), ("ratio", "2"), ("bearing", "30")] {
        parameters.set(name, value);
    }
    assert_eq!(parameters.get("size"), Some("400x300"));
    assert_eq!(parameters.iter().next_back(), Some(("bearing", "30")));
    assert_eq!(parameters.view()?, view);

    let bounds = senc_store::Bounds { west: 2.5, south: 54.69, east: 2.56, north: 54.71 };
    for place in [Place::Scale(SPOT, 40_000.0), Place::Range(SPOT, 1500.0), Place::Fit(bounds)] {
        assert_eq!(View::image(place, [400, 300], 1.0, 0.0)?.zoom().round(), 13.0);
    }
    assert_eq!(Tile::new(u32::from(MAX_ZOOM) + 1, 0, 0).unwrap_err().parameter, "z");
    Ok(())
}

#[test]
fn the_chart_answers_questions_as_geojson() -> Outcome {
    let (atlas, mut settings) = (atlas(Config::default())?, Settings::default());
    let view = View::image(Place::Zoom(SPOT, 17.0), [256, 256], 1.0, 0.0)?;
    let mut options = PickOptions::default();
    (options.limit, options.whole_geometry) = (1, true);
    let picked = atlas.pick(&view, view.pixel(SPOT), &settings, &options)?;
    assert_eq!(picked["features"].as_array().map(Vec::len), Some(1));
    assert_eq!(picked["features"][0]["properties"]["class"], "DEPARE");

    let found = atlas.search("alder lock", 1)?;
    assert_eq!(found["features"][0]["properties"]["name"], "Alder Lock");

    let route = Route::new(&[SPOT, [2.5355, 54.7023]])?;
    settings.set("beam", "5")?;
    for (draught, verdict) in [("1", "clear"), ("20", "blocked")] {
        settings.set("draught", draught)?;
        assert_eq!(atlas.check_route(&route, &settings)?["verdict"], verdict);
    }
    assert!(Route::new(&[SPOT]).is_err());
    Ok(())
}

#[test]
fn a_folder_overrides_the_library() -> Outcome {
    let folder = tempfile::tempdir()?;
    let table = folder.path().join("lookups/s52/simplified-points.txt");
    fs::create_dir_all(folder.path().join("lookups/s52"))?;
    fs::write(&table, "BOYLAT | | 8 | over | base | 17010 | SY(WRECKS01)\n")?;
    let mut config = Config::default();
    config.library = Arc::new(Library::load(folder.path())?);
    let (own, built_in) = (atlas(config.clone())?, atlas(Config::default())?);
    assert!(Arc::ptr_eq(own.renderer().library(), &config.library));
    assert!(Arc::ptr_eq(built_in.renderer().library(), &Library::built_in()));
    let buoy = View::image(Place::Zoom([2.4394974, 54.6952763], 15.0), [64, 64], 1.0, 0.0)?;
    let settings = Settings::default();
    assert!(own.paint(&buoy, &settings)? != built_in.paint(&buoy, &settings)?);

    fs::write(&table, "\nBOYLAT | nonsense\n")?;
    let problems = Library::load(folder.path()).err().ok_or("the library loaded")?;
    assert!(problems.0[0].file.ends_with("simplified-points.txt"));
    assert_eq!(problems.0[0].line, 2);
    assert!(problems.to_string().contains(&problems.0[0].message));

    config.fonts = vec![table];
    assert!(matches!(Renderer::new(Store::in_memory(), config), Err(Error::Font { .. })));
    Ok(())
}

#[test]
fn explicit_settings_beat_a_profile() -> Outcome {
    let (folder, mut profiles) = (tempfile::tempdir()?, Profiles::default());
    fs::write(folder.path().join("mine.toml"), "palette = \"dusk\"\nshades = 2\n")?;
    profiles.add_folder(folder.path())?;
    for name in ["ecdis", "fleet", "inland", "mine"] {
        assert!(profiles.names().any(|known| known == name));
    }
    let (mut applied, mut expected) = (Settings::default(), Settings::default());
    let parameters = [("palette", "night"), ("profile", "mine"), ("other", "ignored")];
    profiles.apply(&Parameters::from_iter(parameters), &mut applied)?;
    expected.set("palette", "night")?;
    expected.set("shades", "2")?;
    assert_eq!(applied, expected);

    let invalid = expected.set("shades", "3").unwrap_err();
    assert_eq!((&*invalid.parameter, &*invalid.value), ("shades", "3"));
    assert!(invalid.to_string().contains(&invalid.accepts));
    fs::write(folder.path().join("bad.toml"), "shades = 3\n")?;
    let error = profiles.add_folder(folder.path()).unwrap_err();
    assert!(error.file.ends_with("bad.toml") && error.cause.contains("shades"));
    Ok(())
}
