//! Writing PNG: with a palette where that is faithful, and otherwise as RGBA.

use fearless_simd::Level;
use libdeflater::{CompressionLvl, Compressor};

use super::{Picture, deflate, palette, runs, unpremultiplied};
use crate::Error;

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
const PALETTE: u8 = 3;
const RGBA: u8 = 6;
/// Deflate cannot refer to the row above in a wider picture.
const WIDEST_INDEXED: u32 = 32_767;

pub(super) fn encode(picture: Picture, dpi: Option<f64>) -> Result<Vec<u8>, Error> {
    let [width, height] = picture.size;
    let (colour_type, palette, deflated) = match indexed(Level::new(), &picture) {
        Some((palette, deflated)) => (PALETTE, palette, deflated),
        None => (RGBA, Vec::new(), deflated_rgba(picture)?),
    };
    let mut file = Vec::with_capacity(deflated.len() + 4 * palette.len() + 96);
    file.extend(SIGNATURE);
    chunk(
        &mut file,
        b"IHDR",
        &[&width.to_be_bytes(), &height.to_be_bytes(), &[8, colour_type, 0, 0, 0][..]].concat(),
    );
    if colour_type == PALETTE {
        let colours: Vec<[u8; 4]> = palette.into_iter().map(unpremultiplied).collect();
        chunk(
            &mut file,
            b"PLTE",
            &colours.iter().flat_map(|colour| &colour[..3]).copied().collect::<Vec<_>>(),
        );
        if let Some(last) = colours.iter().rposition(|colour| colour[3] < 255) {
            chunk(
                &mut file,
                b"tRNS",
                &colours[..=last].iter().map(|colour| colour[3]).collect::<Vec<_>>(),
            );
        }
    }
    if let Some(per_metre) = dpi.map(|it| ((it / 0.0254).round() as u32).to_be_bytes()) {
        chunk(&mut file, b"pHYs", &[&per_metre, &per_metre, &[1][..]].concat());
    }
    chunk(&mut file, b"IDAT", &deflated);
    chunk(&mut file, b"IEND", &[]);
    Ok(file)
}

fn indexed(level: Level, picture: &Picture) -> Option<(Vec<u32>, Vec<u8>)> {
    let width = Some(picture.size[0]).filter(|width| *width <= WIDEST_INDEXED)? as usize;
    let runs = runs::find(level, &picture.pixels, width)?;
    let (palette, entries) = palette::choose(level, &runs.colours)?;
    Some((palette, deflate::compress(&runs.tokens, &entries, width)))
}

fn deflated_rgba(picture: Picture) -> Result<Vec<u8>, Error> {
    let mut rows = Vec::with_capacity(4 * picture.pixels.len() + picture.size[1] as usize);
    for row in picture.pixels.chunks_exact(picture.size[0] as usize) {
        rows.push(0);
        rows.extend(row.iter().flat_map(|pixel| unpremultiplied(*pixel)));
    }
    drop(picture);
    let mut compressor = Compressor::new(CompressionLvl::new(1).unwrap_or_default());
    let mut deflated = vec![0; compressor.zlib_compress_bound(rows.len())];
    let length = compressor.zlib_compress(&rows, &mut deflated);
    deflated.truncate(
        length
            .map_err(|cause| Error::Encoding { format: "image/png", cause: cause.to_string() })?,
    );
    Ok(deflated)
}

fn chunk(file: &mut Vec<u8>, kind: &[u8; 4], data: &[u8]) {
    file.extend((data.len() as u32).to_be_bytes());
    let start = file.len();
    file.extend(kind);
    file.extend(data);
    file.extend(crc32fast::hash(&file[start..]).to_be_bytes());
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// The colour type of the file, and its pixels as another decoder reads them.
    fn round_trip(width: usize, pixels: &[u32]) -> (u8, Vec<u32>) {
        let picture = Picture::new([width as u32, (pixels.len() / width) as u32], pixels.to_vec());
        let file = encode(picture, None).unwrap();
        // Unlike that decoder, libdeflate checks the stream's own checksum.
        let data = file.windows(4).position(|kind| kind == b"IDAT").unwrap() + 4;
        let mut rows = vec![0; 5 * pixels.len()];
        libdeflater::Decompressor::new()
            .zlib_decompress(&file[data..file.len() - 16], &mut rows)
            .unwrap();
        let decoded = image::load_from_memory(&file).unwrap().into_rgba8();
        (file[25], decoded.pixels().map(|pixel| u32::from_le_bytes(pixel.0)).collect())
    }

    fn grey(level: u32, tint: u32) -> u32 {
        0xff00_0000 | ((level * 0x0001_0101) ^ tint)
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn up_to_256_colours_come_back_exactly(
            width in prop_oneof![1..6usize, 250..700usize],
            runs in prop::collection::vec((0..256u32, prop_oneof![1..4usize, 1..2000usize]), 1..60),
        ) {
            let mut pixels: Vec<u32> = runs.iter().flat_map(|(level, length)| vec![grey(*level, 0); *length]).collect();
            pixels.resize(pixels.len().next_multiple_of(width), grey(0, 0));
            prop_assert_eq!(round_trip(width, &pixels), (PALETTE, pixels));
        }
    }

    #[test]
    fn very_uneven_counts_still_get_short_enough_codes() {
        let repeats = |level: u32| std::iter::repeat_n(grey(level, 0), 1 << level);
        let pixels: Vec<u32> = (0..18).flat_map(repeats).collect();
        assert_eq!(round_trip(1, &pixels), (PALETTE, pixels));
    }

    #[test]
    fn flat_colours_stay_exact_and_edges_move_little() {
        let edges = (0..1024).map(|index| grey(index / 4, index % 4));
        let pixels: Vec<u32> = edges.chain([grey(101, 1); 32]).collect();
        let (colour_type, decoded) = round_trip(32, &pixels);
        assert_eq!((colour_type, &decoded[1024..]), (PALETTE, &pixels[1024..]));
        for (before, after) in pixels.iter().zip(&decoded) {
            let mut channels = before.to_le_bytes().into_iter().zip(after.to_le_bytes());
            assert!(channels.all(|(before, after)| before.abs_diff(after) <= 12));
        }
    }

    #[test]
    fn the_file_is_the_same_whatever_the_processor_can_do() {
        let pixels = (0..37 * 90).map(|index| grey(index / 2 % 256, index / 700 % 4)).collect();
        let picture = Picture::new([37, 90], pixels);
        let plainest = indexed(Level::baseline(), &picture).unwrap();
        assert_eq!(indexed(Level::new(), &picture).unwrap(), plainest);
    }

    #[test]
    fn a_picture_of_many_far_colours_is_written_whole() {
        let scattered = |index: u32| 0xff00_0000 | (index.wrapping_mul(2_654_435_761) >> 8);
        let pixels: Vec<u32> = (0..4096).map(scattered).collect();
        assert_eq!(round_trip(64, &pixels), (RGBA, pixels));
    }
}
