//! Fonts that a user adds, and names in scripts that need them.

use senc_renderer::{Config, Picture, Renderer};
use senc_writer::{Chart, Feature, rectangle};

use crate::support::{around, written};

const DEJAVU: &str = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf";

/// A water with an English name and a national one, which is asked for.
fn named(national: &str, fonts: &[&str]) -> Picture {
    let mut chart = Chart::new("XX5FONTS");
    let sea = Feature::area("SEAARE", rectangle(4.0, 51.0, 4.01, 51.01));
    chart.add(sea.with("OBJNAM=Bay").with(format!("NOBJNM={national}")));
    let (bundled, mut config) = (written([chart]), Config::default());
    config.fonts = fonts.iter().map(Into::into).collect();
    let renderer = Renderer::new(bundled.renderer().store().clone(), config).unwrap();
    let atlas = renderer.atlas(bundled.snapshot().clone());
    around(&atlas, [4.005, 51.005], 14.0, 96, "language=national text_halo=off")
}

fn has_dejavu() -> bool {
    let is_there = std::path::Path::new(DEJAVU).exists();
    if !is_there {
        senc_testkit::skip("Debian's fonts-dejavu-core");
    }
    is_there
}

#[test]
fn a_name_that_no_font_can_draw_gives_way_to_the_other_name() {
    assert!(named("ფოთი", &[]) == named("Bay", &[]));
    assert!(named("Одеса", &[]) != named("Bay", &[]));
}

#[test]
fn added_font_draws_the_scripts_that_the_bundled_one_lacks_and_no_others() {
    if has_dejavu() {
        assert!(named("ფოთი", &[DEJAVU]) != named("გორი", &[DEJAVU]));
        assert!(named("Одеса", &[DEJAVU]) == named("Одеса", &[]));
    }
}

#[test]
fn a_number_in_a_right_to_left_name_stands_to_the_left_and_keeps_its_order() {
    if has_dejavu() {
        // In a line that starts with a number, the same reading order is typed the other way round.
        let left_to_right = |text| named(&format!("\u{200e}{text}"), &[DEJAVU]).to_rgba();
        let ink = |pixels: Vec<u8>| {
            let columns =
                (0..96).map(|x| (0..96).map(|y| u32::from(pixels[4 * (96 * y + x) + 3])).sum());
            Vec::from_iter(columns.skip_while(|it: &u32| *it == 0))
        };
        let pier = ink(named("רציף 12", &[DEJAVU]).to_rgba());
        assert_eq!(pier, ink(left_to_right("12 רציף")));
        assert_ne!(pier, ink(left_to_right("21 רציף")));
    }
}
