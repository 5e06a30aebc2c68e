//! Fonts that a user adds.

use senc_renderer::{Config, Renderer};
use senc_writer::{Chart, Feature, rectangle};

use crate::support::{around, written};

const DEJAVU: &str = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf";

#[test]
fn added_font_draws_the_scripts_that_the_bundled_one_lacks_and_no_others() {
    if !std::path::Path::new(DEJAVU).exists() {
        return senc_testkit::skip("Debian's fonts-dejavu-core");
    }
    let draw = |name: &str, fonts: &[&str]| {
        let mut chart = Chart::new("XX5FONTS");
        let sea = Feature::area("SEAARE", rectangle(4.0, 51.0, 4.01, 51.01));
        chart.add(sea.with("OBJNAM=Bay").with(format!("NOBJNM={name}")));
        let (bundled, mut config) = (written([chart]), Config::default());
        config.fonts = fonts.iter().map(Into::into).collect();
        let renderer = Renderer::new(bundled.renderer().store().clone(), config).unwrap();
        around(
            &renderer.atlas(bundled.snapshot().clone()),
            [4.005, 51.005],
            14.0,
            96,
            "language=national",
        )
    };
    // Without a font for Georgian, any four letters are the same four boxes.
    assert!(draw("ფოთი", &[]) == draw("გორი", &[]));
    assert!(draw("ფოთი", &[DEJAVU]) != draw("გორი", &[DEJAVU]));
    assert!(draw("Одеса", &[DEJAVU]) == draw("Одеса", &[]));
    assert!(draw("Одеса", &[]) != draw("Βόλος", &[]));
}
