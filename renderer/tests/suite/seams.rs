//! Four tiles joined equal one image of the same view.

use senc_renderer::{Atlas, Place, Tile, View};

use crate::support::{real, settings, tile_at};

fn assert_seamless(atlas: &Atlas, position: [f64; 2]) {
    let everything =
        "category=all boundaries=symbolized points=paper full_sectors=on landmarks=on overscale=on";
    let ship = "category=all notice_marks=detailed beam=11.4 air_draught=7 water_level=0.4";
    for (zoom, ratio, words) in (9..=17).flat_map(|zoom| [(zoom, 1, everything), (zoom, 2, ship)]) {
        let (first, settings) = (tile_at(position, zoom), settings(words));
        let side = 256 * usize::from(ratio);
        let middle = View::tile(first, 1).position([256.0, 256.0]);
        let view =
            View::image(Place::Zoom(middle, f64::from(zoom)), [512; 2], f64::from(ratio), 0.0);
        let whole = atlas.paint(&view.unwrap(), &settings).unwrap();
        assert!(!whole.is_blank());
        let whole = whole.to_rgba();
        for [column, row] in [[0, 0], [1, 0], [0, 1], [1, 1]] {
            let tile = Tile::new(zoom, first.x + column as u32, first.y + row as u32).unwrap();
            let pixels = atlas.paint(&View::tile(tile, ratio), &settings).unwrap().to_rgba();
            for (y, line) in pixels.chunks(4 * side).enumerate() {
                let start = 4 * ((row * side + y) * 2 * side + column * side);
                let differs = line.iter().zip(&whole[start..]).position(|(a, b)| a != b);
                assert_eq!(
                    differs.map(|byte| [byte / 4, y]),
                    None,
                    "{tile:?} at {ratio}x, {words}"
                );
            }
        }
    }
}

#[test]
fn annapolis_has_no_seams() {
    real("noaa-chesapeake").inspect(|atlas| assert_seamless(atlas, [-76.48, 38.974]));
}

#[test]
fn harlingen_has_no_seams() {
    real("nl-waddenzee").inspect(|atlas| assert_seamless(atlas, [5.40, 53.177]));
}

#[test]
fn wijnegem_has_no_seams() {
    real("be-flanders/7V7ALBK1-4").inspect(|atlas| assert_seamless(atlas, [4.535, 51.2275]));
}

#[test]
fn the_danube_with_its_survey_and_overlay_has_no_seams() {
    real("iehg-bienc-danube").inspect(|atlas| assert_seamless(atlas, [15.41086, 48.31144]));
}

#[test]
fn an_image_that_is_painted_in_parts_has_no_seams() {
    let Some(atlas) = real("noaa-chesapeake") else { return };
    let paint = |size| {
        let view = View::image(Place::Zoom([-76.47, 38.97], 14.3), size, 1.0, 25.0).unwrap();
        atlas.paint(&view, &settings("category=all")).unwrap().to_rgba()
    };
    // The parts of the larger meet in the middle of the smaller, which is painted at once.
    let (large, small) = (paint([1100, 1100]), paint([600, 600]));
    for (line, expected) in large.chunks(4 * 1100).skip(250).zip(small.chunks(4 * 600)) {
        assert!(line[4 * 250..4 * 850] == *expected);
    }
}
