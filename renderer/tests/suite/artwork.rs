//! Thin strokes keep their ink, in all of the library's artwork.

use std::collections::BTreeMap;

use senc_preslib::internal::{LibraryInternals, Palette};
use senc_renderer::internal::RendererInternals;
use senc_renderer::{Config, Renderer};
use senc_store::Store;

use crate::support::settings;

/// The least share of its ink that a drawing keeps. A stroke of one pixel at 45° keeps about 0.7.
const LEAST_SHARE: f64 = 0.6;

fn renderer() -> Renderer {
    Renderer::new(Store::in_memory(), Config::default()).unwrap()
}

/// The area that some RGBA pixels cover, as at a magnification of 1.
fn ink(pixels: &[u8], magnification: f64) -> f64 {
    let alphas = pixels.iter().skip(3).step_by(4).map(|alpha| f64::from(*alpha) / 255.0);
    alphas.sum::<f64>() / (magnification * magnification)
}

#[test]
fn every_piece_keeps_its_ink_at_every_ratio_and_in_every_palette() {
    let renderer = renderer();
    let library = renderer.library();
    let all = (library.rules().symbols().iter().map(|(_, symbol)| symbol))
        .chain(library.rules().lines().iter().map(|(_, line)| &line.artwork))
        .chain(library.rules().patterns().iter().map(|(_, pattern)| &pattern.artwork));
    let mut faint = Vec::new();
    for artwork in all {
        let ink_at = |palette, ratio| {
            ink(&renderer.artwork(artwork, palette, ratio).unwrap().0.to_rgba(), ratio)
        };
        let least = LEAST_SHARE * ink_at(Palette::default(), 4.0);
        for &palette in Palette::ALL {
            let ratios = [0.5, 1.0, 2.0].into_iter().filter(|it| ink_at(palette, *it) <= least);
            faint.extend(ratios.map(|it| format!("{} {} @{it}", artwork.name, palette.name())));
        }
    }
    assert!(faint.is_empty(), "{faint:?}");
}

#[test]
fn every_sprite_of_a_sheet_keeps_its_ink() {
    let renderer = renderer();
    let inks = |palette: Palette, scale: f64, ratio| {
        let settings = settings(&format!("palette={} symbol_scale={scale}", palette.name()));
        let sheet = renderer.sprite_sheet(&settings, ratio).unwrap();
        let (pixels, stride) = (sheet.picture.to_rgba(), sheet.picture.size()[0] as usize);
        let of_sprite = |(name, [left, top, width, height]): (String, [usize; 4])| {
            let row = |y| &pixels[4 * (y * stride + left)..][..4 * width];
            (name, (top..top + height).map(|y| ink(row(y), sheet.ratio * scale)).sum())
        };
        sheet.sprites.into_iter().map(of_sprite).collect::<BTreeMap<String, f64>>()
    };
    let (large, mut faint) = (inks(Palette::default(), 1.0, 3), Vec::new());
    for &palette in Palette::ALL {
        for (scale, ratio) in [(0.5, 1), (1.0, 1), (1.0, 2)] {
            for (name, ink) in inks(palette, scale, ratio) {
                if ink <= LEAST_SHARE * large[&name] {
                    faint.push(format!("{name} {} ×{scale} @{ratio}", palette.name()));
                }
            }
        }
    }
    assert!(faint.is_empty(), "{faint:?}");
}
