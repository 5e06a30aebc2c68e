//! The first page of a TIFF as a PNG. Charts carry scans and drawings in it, which browsers refuse.

use std::io::Cursor;

use image::{ImageFormat, RgbaImage};
use tiff::ColorType;
use tiff::decoder::{Decoder, DecodingResult};
use tiff::tags::Tag;

const MOST_PIXELS: u64 = 32 << 20;

/// `None` if it is damaged, too large, or of a rare kind.
pub(super) fn as_png(file: &[u8]) -> Option<Vec<u8>> {
    let relabelled = palette_as_grey(file);
    let mut decoder = Decoder::new(Cursor::new(relabelled.as_deref().unwrap_or(file))).ok()?;
    let ((width, height), kind) = (decoder.dimensions().ok()?, decoder.colortype().ok()?);
    let is_planar = decoder.get_tag_u32(Tag::PlanarConfiguration).is_ok_and(|it| it == 2);
    if !(1..=MOST_PIXELS).contains(&(u64::from(width) * u64::from(height))) {
        return None;
    }
    let palette = relabelled.as_ref().and_then(|_| decoder.get_tag_u16_vec(Tag::ColorMap).ok());
    let mut decoded = DecodingResult::U8(Vec::new());
    decoder.read_image_to_buffer(&mut decoded).ok()?;
    let (bytes, bits) = match decoded {
        DecodingResult::U8(bytes) => (bytes, usize::from(kind.bit_depth())),
        DecodingResult::U16(words) => (words.iter().map(|word| (word >> 8) as u8).collect(), 8),
        _ => return None,
    };
    let most = [1, 2, 4, 8].contains(&bits).then(|| (1 << bits) - 1)?;
    let channels = usize::from(kind.num_samples());
    let row_bytes = (width as usize * bits * if is_planar { 1 } else { channels }).div_ceil(8);
    let mut picture = RgbaImage::new(width, height);
    for (x, y, pixel) in picture.enumerate_pixels_mut() {
        let raw = |channel: usize| {
            let (row, sample) = match is_planar {
                true => (channel * height as usize + y as usize, x as usize),
                false => (y as usize, x as usize * channels + channel),
            };
            let byte = bytes.get(row * row_bytes + sample * bits / 8)?;
            Some(usize::from(*byte) >> (8 - bits - sample * bits % 8) & most)
        };
        pixel.0 = match &palette {
            Some(map) => {
                let level = |part: usize| Some((map.get(part * (most + 1) + raw(0)?)? >> 8) as u8);
                [level(0)?, level(1)?, level(2)?, u8::MAX]
            }
            None => colour(kind, |channel| Some((raw(channel)? * 255 / most) as u8))?,
        };
    }
    let mut png = Cursor::new(Vec::new());
    picture.write_to(&mut png, ImageFormat::Png).ok()?;
    Some(png.into_inner())
}

fn colour(kind: ColorType, sample: impl Fn(usize) -> Option<u8>) -> Option<[u8; 4]> {
    let first = sample(0)?;
    let level = |channel| sample(channel).map(f32::from);
    let [red, green, blue] = match kind {
        ColorType::Gray(_) => return Some([first, first, first, u8::MAX]),
        ColorType::GrayA(_) => return Some([first, first, first, sample(1)?]),
        ColorType::RGBA(_) => return Some([first, sample(1)?, sample(2)?, sample(3)?]),
        ColorType::RGB(_) => [level(0)?, level(1)?, level(2)?],
        ColorType::CMYK(_) => {
            let white = 1.0 - level(3)? / 255.0;
            [level(0)?, level(1)?, level(2)?].map(|ink| (255.0 - ink) * white)
        }
        ColorType::YCbCr(_) => {
            let (luma, blue, red) = (level(0)?, level(1)? - 128.0, level(2)? - 128.0);
            [luma + 1.402 * red, luma - 0.344 * blue - 0.714 * red, luma + 1.772 * blue]
        }
        _ => return None,
    };
    Some([red as u8, green as u8, blue as u8, u8::MAX])
}

/// A palette picture that calls itself grey. The decoder refuses palettes, but gives us their
/// indexes this way.
fn palette_as_grey(file: &[u8]) -> Option<Vec<u8>> {
    const ENTRY: usize = 12;
    let offset = *file.get(4..)?.first_chunk()?;
    // The entry for PhotometricInterpretation (262): one short, whose value is 3.
    let (directory, entry, value) = match file.starts_with(b"II") {
        true => (u32::from_le_bytes(offset), [6, 1, 3, 0, 1, 0, 0, 0, 3, 0], 8),
        false => (u32::from_be_bytes(offset), [1, 6, 0, 3, 0, 0, 0, 1, 0, 3], 9),
    };
    let first = (directory as usize).checked_add(2)?;
    let place = file.get(first..)?.chunks(ENTRY).take(64).position(|it| it.starts_with(&entry))?;
    let mut file = file.to_vec();
    file[first + place * ENTRY + value] = 1;
    Some(file)
}
