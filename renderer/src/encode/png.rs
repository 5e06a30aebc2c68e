//! Writing PNG with libdeflate, which the general encoders cannot be given.

use std::cell::RefCell;

use libdeflater::{CompressionLvl, Compressor};

use super::palette::{self, Indexed};
use super::{Picture, straight};
use crate::Error;

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
const PALETTE: u8 = 3;
const RGBA: u8 = 6;

thread_local! {
    static COMPRESSOR: RefCell<Compressor> = RefCell::new(Compressor::new(CompressionLvl::new(1).unwrap_or_default()));
}

pub(super) fn encode(picture: &Picture) -> Result<Vec<u8>, Error> {
    let [width, height] = picture.size;
    let (colour_type, Indexed { palette, rows }) =
        match palette::index(&picture.pixels, width as usize) {
            Some(indexed) => (PALETTE, indexed),
            None => {
                let rgba = picture.to_rgba();
                let rows: Vec<&[u8]> =
                    rgba.chunks_exact(4 * width as usize).flat_map(|row| [&[0], row]).collect();
                (RGBA, Indexed { palette: Vec::new(), rows: rows.concat() })
            }
        };
    let deflated = COMPRESSOR.with_borrow_mut(|compressor| {
        let mut deflated = vec![0; compressor.zlib_compress_bound(rows.len())];
        let length = compressor.zlib_compress(&rows, &mut deflated);
        length.map(|length| deflated.truncate(length)).map(|()| deflated)
    });
    let deflated = deflated
        .map_err(|cause| Error::Encoding { format: "image/png", cause: cause.to_string() })?;

    let mut file = Vec::with_capacity(deflated.len() + 4 * palette.len() + 96);
    file.extend(SIGNATURE);
    chunk(
        &mut file,
        b"IHDR",
        &[&width.to_be_bytes(), &height.to_be_bytes(), &[8, colour_type, 0, 0, 0][..]].concat(),
    );
    if colour_type == PALETTE {
        let colours: Vec<[u8; 4]> = palette.into_iter().map(straight).collect();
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
    chunk(&mut file, b"IDAT", &deflated);
    chunk(&mut file, b"IEND", &[]);
    Ok(file)
}

fn chunk(file: &mut Vec<u8>, kind: &[u8; 4], data: &[u8]) {
    file.extend((data.len() as u32).to_be_bytes());
    let start = file.len();
    file.extend(kind);
    file.extend(data);
    file.extend(crc32fast::hash(&file[start..]).to_be_bytes());
}
