//! The cases in `cases/`, and that they leave nothing out.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use senc_golden::Suite;
use senc_preslib::Library;
use senc_preslib::internal::Palette;
use senc_renderer::Config;
use senc_renderer::internal::Setting;
use senc_styles::Profiles;

static SUITE: LazyLock<Suite> = LazyLock::new(|| {
    Suite::open(&folder(), "", &Profiles::default(), &senc_preslib::Library::built_in())
        .expect("the cases can be listed")
});

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("cases")
}

#[test]
fn every_case_gives_its_instructions_and_pictures() {
    let evidence = Path::new(env!("CARGO_TARGET_TMPDIR")).join("golden-failures");
    let verdicts = SUITE.test(&Config::default(), &evidence);
    let faults: Vec<String> = verdicts.into_iter().flat_map(|verdict| verdict.faults).collect();
    assert!(
        faults.is_empty(),
        "{}\ngolden/README.md says how to accept a change",
        faults.join("\n")
    );
}

#[test]
fn every_branch_has_a_case_and_all_artwork_is_pictured_by_day_dusk_and_night() {
    let library = Library::built_in();
    let coverage = SUITE.coverage(&library).unwrap();
    let gaps = coverage.gaps(None);
    assert!(gaps.branches.0.is_empty(), "no case takes {:#?}", gaps.branches.0);
    assert!(gaps.rows.0.is_empty(), "no case meets {:#?}", gaps.rows.0);
    for palette in [Palette::Day, Palette::Dusk, Palette::Night] {
        let (unpictured, _) = coverage.gaps(Some(palette)).artwork;
        assert!(unpictured.is_empty(), "no case pictures {unpictured:?} in {palette:?}");
    }
}

#[test]
fn every_setting_has_a_case() {
    let used = SUITE.settings();
    let names = Setting::ALL.iter().map(|setting| setting.name);
    let unused: Vec<&str> = names.filter(|name| !used.contains(name)).collect();
    assert!(unused.is_empty(), "no view sets {unused:?}");
}

#[test]
fn the_generated_cases_are_up_to_date() {
    let fresh = tempfile::tempdir().unwrap();
    for file in senc_golden::generate(&Library::built_in(), fresh.path()).unwrap() {
        let name = file.strip_prefix(fresh.path()).unwrap();
        let is_same = fs::read(folder().join(name)).ok() == fs::read(&file).ok();
        assert!(is_same, "{} is stale: run `senc rules generate golden/cases`", name.display());
    }
}

#[test]
fn joined_tiles_are_the_same_picture_as_one_image() {
    for (whole, tiles) in [
        ("seams/tiles.whole", "seams/tiles.tiles"),
        ("seams/tiles.whole-2x", "seams/tiles.tiles-2x"),
        ("seams/date-line.whole", "seams/date-line.tiles"),
        ("quilting/bands", "quilting/bands.tiles"),
    ] {
        let pixels = |name| image::open(folder().join(format!("{name}.png"))).unwrap();
        assert!(pixels(whole) == pixels(tiles), "{tiles} differs from {whole}");
    }
}
