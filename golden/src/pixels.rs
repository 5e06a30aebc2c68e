//! Pictures as exact pixels: painting, storing and comparing them.

use std::path::Path;

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ExtendedColorType, ImageEncoder, Rgba, RgbaImage};
use senc_renderer::{Atlas, Settings, Tile, View};

use crate::Error;
use crate::error::write;

const CHANGED: Rgba<u8> = Rgba([230, 0, 126, 255]);

pub(crate) fn paint(atlas: &Atlas, view: &View, settings: &Settings) -> Result<RgbaImage, Error> {
    let ([width, height], rgba) = (view.size(), atlas.paint(view, settings)?.to_rgba());
    Ok(RgbaImage::from_raw(width, height, rgba).unwrap_or_default())
}

/// The same view, put together from the tiles that it touches. Its zoom is whole and north is up.
pub(crate) fn paint_by_tiles(
    atlas: &Atlas,
    view: &View,
    ratio: u8,
    settings: &Settings,
) -> Result<RgbaImage, Error> {
    let ([width, height], zoom) = (view.size(), view.zoom() as u32);
    let (side, count) = (256 * i64::from(ratio), 1 << zoom);
    let tile = |x: i64, y: i64| {
        let tile = Tile::new(zoom, x.rem_euclid(count) as u32, u32::try_from(y).ok()?).ok()?;
        Some(View::tile(tile, ratio))
    };
    let corner = tile(0, 0).map_or([0.0; 2], |first| first.pixel(view.position([0.0; 2])));
    let [left, top] = corner.map(|pixel| pixel.round() as i64);
    let span = |from: i64, length: u32| {
        from.div_euclid(side)..=(from + i64::from(length) - 1).div_euclid(side)
    };
    let mut joined = RgbaImage::new(width, height);
    for (x, y) in span(top, height).flat_map(|y| span(left, width).map(move |x| (x, y))) {
        if let Some(tile) = tile(x, y) {
            let part = paint(atlas, &tile, settings)?;
            image::imageops::replace(&mut joined, &part, x * side - left, y * side - top);
        }
    }
    Ok(joined)
}

pub(crate) fn load(path: &Path) -> Result<RgbaImage, Error> {
    Ok(image::open(path).map_err(|cause| Error::file(path, cause))?.into_rgba8())
}

/// Writes every pixel as it is; the renderer's own PNGs may merge colours.
pub(crate) fn save(path: &Path, picture: &RgbaImage) -> Result<(), Error> {
    let mut file = Vec::new();
    PngEncoder::new_with_quality(&mut file, CompressionType::Default, FilterType::NoFilter)
        .write_image(picture, picture.width(), picture.height(), ExtendedColorType::Rgba8)
        .map_err(|cause| Error::file(path, cause))?;
    write(path, file)
}

/// How two pictures differ.
pub(crate) struct Difference {
    pub(crate) count: usize,
    /// The first pixel that differs, in reading order.
    pub(crate) first: [u32; 2],
    /// The newer picture in pale grey, with the changed pixels marked.
    pub(crate) picture: RgbaImage,
}

pub(crate) fn difference(old: &RgbaImage, new: &RgbaImage) -> Difference {
    let (mut count, mut first) = (0, [0; 2]);
    let (width, height) = (old.width().max(new.width()), old.height().max(new.height()));
    let picture = RgbaImage::from_fn(width, height, |x, y| match new.get_pixel_checked(x, y) {
        Some(pixel @ Rgba([_, green, _, alpha])) if old.get_pixel_checked(x, y) == Some(pixel) => {
            let grey = if *alpha == 0 { 255 } else { 192 + green / 4 };
            Rgba([grey, grey, grey, 255])
        }
        _ => {
            first = if count == 0 { [x, y] } else { first };
            count += 1;
            CHANGED
        }
    });
    Difference { count, first, picture }
}
