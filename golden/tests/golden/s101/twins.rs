//! The Power Up cells against their S-57 twins, pixel by pixel.

use senc_renderer::{Config, Parameters, Renderer, Settings};
use senc_store::Store;

use super::{add, files};

/// Each cell alone. Some pairs state different scales, and beyond the larger one only one is generalised.
#[test]
fn under_two_percent_of_the_pixels_differ_without_text() {
    let Some(shared) = senc_testkit::shared("") else { return };
    for set in ["s164-1.1/2.1.1-Power-Up", "s164-2.0/powerup"] {
        for cell in files(&shared.join("s101/charts").join(set), ".000") {
            let name = cell.file_name().unwrap().to_string_lossy().replace("10100AA_", "");
            let twin = files(&shared.join("charts/iho-s64/2.1.1-power-up"), &name).remove(0);
            let [new, old] = [cell, twin].map(|path| {
                let store = Store::in_memory();
                add(&store, &[path]);
                store
            });
            let entries =
                [&new, &old].map(|it| it.latest().unwrap().entries().next().unwrap().clone());
            let scale = entries[0].header.scale.min(entries[1].header.scale);
            let [lon, lat] = entries[0].bounds.centre();
            let place = [
                ("center", format!("{lon},{lat}")),
                ("scale", scale.to_string()),
                ("size", "4000x2400".into()),
            ];
            let view = Parameters::from_iter(place).view().unwrap();
            for category in ["standard", "all"] {
                let mut settings = Settings::default();
                settings.set("text", "off").unwrap();
                settings.set("category", category).unwrap();
                let [new, old] = [&new, &old].map(|store| {
                    let atlas = Renderer::new(store.clone(), Config::default())
                        .unwrap()
                        .atlas(store.latest().unwrap());
                    atlas.paint(&view, &settings).unwrap().to_rgba()
                });
                let pairs = Vec::from_iter(
                    new.chunks(4).zip(old.chunks(4)).filter(|(new, old)| new[3] > 0 || old[3] > 0),
                );
                let percent = 100.0 * pairs.iter().filter(|(new, old)| new != old).count() as f64
                    / pairs.len() as f64;
                assert!(
                    pairs.len() > 50_000 && percent < 2.0,
                    "{set} {name} {category}: {percent}%"
                );
            }
        }
    }
}
