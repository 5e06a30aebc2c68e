//! The harness itself: what makes a case fail, and what accepting does.

use std::fs;

use senc_golden::{Suite, Verdict};
use senc_preslib::Library;
use senc_preslib::internal::{Files, LibraryInternals};
use senc_renderer::Config;
use senc_styles::Profiles;
use tempfile::TempDir;

const BUOY: &str = "frame size=64x64\nground DEPARE DRVAL1=5\nBOYLAT point BOYSHP=1 COLOUR=4\n";

struct Bench(TempDir);

impl Bench {
    fn new(chart: &str) -> Self {
        let bench = Self(tempfile::tempdir().expect("a scratch folder"));
        fs::write(bench.0.path().join("buoy.chart"), chart).expect("a scratch file");
        bench
    }

    fn suite(&self) -> Suite {
        Suite::open(self.0.path(), "", &Profiles::default(), &senc_preslib::Library::built_in())
            .expect("there is a case")
    }

    fn accept(&self) -> Verdict {
        self.suite().accept(&Config::default()).remove(0)
    }

    /// The faults under a library with one file changed.
    fn faults(&self, path: &str, text: &str) -> String {
        let (mut files, mut config) = (Files::default(), Config::default());
        files.set(path, text.into());
        config.library = senc_preslib::internal::Rules::overridden(&files)
            .map(Library::with_rules)
            .expect("the change is sound")
            .into();
        self.suite().test(&config, &self.0.path().join("out")).remove(0).faults.join("\n")
    }

    fn has(&self, file: &str) -> bool {
        self.0.path().join(file).exists()
    }
}

#[test]
fn a_case_fails_until_it_is_accepted() {
    let bench = Bench::new(BUOY);
    assert!(bench.faults("colours.txt", "").contains("buoy.txt is missing"));
    assert!(!bench.has("buoy.txt") && !bench.has("buoy.png"));
    assert_eq!(bench.accept().accepted.len(), 2);
    assert_eq!(bench.faults("colours.txt", ""), "");
    assert!(bench.accept().accepted.is_empty());
}

#[test]
fn the_least_change_of_colour_fails_with_three_pictures() {
    let bench = Bench::new(BUOY);
    bench.accept();
    let faults = bench.faults("colours.txt", "CHGRN | #52E83C | - | - | - | -");
    assert!(faults.contains("pixels differ") && !faults.contains("buoy.txt"), "{faults}");
    for role in ["expected", "difference", "actual"] {
        assert!(bench.has(&format!("out/buoy.{role}.png")), "{role}");
    }
}

#[test]
fn a_change_that_no_pixel_shows_fails_on_the_instructions() {
    let bench = Bench::new(BUOY);
    bench.accept();
    let row = "BOYLAT | | 8 | over | base | 99999 | SY(BOYLAT13)";
    let faults = bench.faults("lookups/s52/simplified-points.txt", row);
    assert!(faults.contains("+     8 over base 99999 SY(BOYLAT13)"), "{faults}");
    assert!(!faults.contains("pixels"), "{faults}");
}

#[test]
fn accepting_cannot_override_instructions_written_by_hand() {
    for wrong in
        ["SY(BOYLAT14)", "nothing", "SY(BOYLAT13);SY(BOYLAT13)", "1 over base 17010 SY(BOYLAT13)"]
    {
        let bench = Bench::new(&format!("{BUOY}  = {wrong}\n"));
        assert!(bench.accept().faults[0].contains("buoy.chart:4: BOYLAT"), "{wrong}");
        assert!(!bench.has("buoy.txt"));
    }
    assert!(Bench::new(&format!("{BUOY}  = SY(BOYLAT13)\n")).accept().faults.is_empty());
}

#[test]
fn a_picture_without_a_view_fails_and_accepting_removes_it() {
    let bench = Bench::new(&format!("{BUOY}view\nview night palette=night\n"));
    bench.accept();
    fs::write(bench.0.path().join("buoy.chart"), BUOY).unwrap();
    assert!(bench.faults("colours.txt", "").contains("buoy.night.png: no view draws"));
    bench.accept();
    assert!(bench.has("buoy.png") && !bench.has("buoy.night.png"));
}

#[test]
fn a_mistake_in_a_case_is_named_with_its_line() {
    for (line, cause) in [
        ("BOYLOT point", "neither a keyword nor a class"),
        ("BOYLAT point COLOR=3", "unknown attribute \"COLOR\""),
        ("BOYLAT line 1,2", "after the class comes"),
        ("BOYLAT point 1,NaN", "expected 2 number(s)"),
        ("BOYLAT point OBJNAM=\"No 1", "never closed"),
        ("BOYLAT point slave=light", "no earlier feature"),
        ("view safty_contour=3", "not a setting"),
        ("view palette=noon", "palette"),
        ("view ../up", "a view is named with"),
        ("view size=99999x99999", "size"),
        ("=night nothing", "no view is named"),
        ("cell usage=x", "whole number"),
    ] {
        let faults = Bench::new(&format!("{BUOY}{line}\n")).accept().faults.join("\n");
        assert!(faults.contains("buoy.chart:4: ") && faults.contains(cause), "{line}: {faults}");
    }
}

#[test]
fn a_suite_notices_faults_only_in_what_it_reaches() {
    let bench = Bench::new(BUOY);
    bench.accept();
    let (suite, mutants) = (bench.suite(), senc_golden::mutants(&Files::default(), 0, 0).unwrap());
    for (name, is_noticed) in [
        ("NODTA", false),
        ("CHMGD", false),
        ("\"it is red\"", false),
        ("\"beyond the safety contour\"", true),
    ] {
        let mut config = Config::default();
        config.library =
            mutants.iter().find(|it| it.name.contains(name)).unwrap().library().unwrap().into();
        assert_eq!(suite.first_failure(&config, "").is_some(), is_noticed, "{name}");
    }
}
