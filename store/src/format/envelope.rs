//! The envelope of every stored file: magic, format, checksum, then one zstd frame.

use senc_model::ObjectId;

use super::Format;
use crate::error::Error;

const MAGIC: &[u8; 4] = b"SENC";
const ZSTD_LEVEL: i32 = 1;
/// Stops a damaged frame from unpacking without end.
const LARGEST_CONTENT: u64 = 2 << 30;
/// A block of zstd takes at least four bytes, and holds at most 128 KiB.
const BEST_RATIO: u64 = 1 << 15;

/// A stored file, out of its envelope.
pub(crate) struct Unsealed {
    pub(crate) format: Format,
    /// The hash of the content.
    pub(crate) id: ObjectId,
    pub(crate) content: Vec<u8>,
}

pub(crate) fn seal(format: Format, id: ObjectId, content: &[u8]) -> std::io::Result<Vec<u8>> {
    let header = [MAGIC.as_slice(), &format.number().to_le_bytes(), &id.0].concat();
    let mut sealed =
        Vec::with_capacity(header.len() + zstd::zstd_safe::compress_bound(content.len()));
    sealed.extend(&header);
    let mut frame = std::io::Cursor::new(sealed);
    frame.set_position(header.len() as u64);
    zstd::bulk::Compressor::new(ZSTD_LEVEL)?.compress_to_buffer(content, &mut frame)?;
    Ok(frame.into_inner())
}

/// In one step and into a buffer of the right size, which every frame that we write states.
fn unpack(frame: &[u8]) -> std::io::Result<Vec<u8>> {
    let size = zstd::zstd_safe::get_frame_content_size(frame).ok().flatten();
    let size = size.filter(|size| *size <= LARGEST_CONTENT.min(BEST_RATIO * frame.len() as u64));
    let size = size.ok_or_else(|| std::io::Error::other("its frame has no credible size"))?;
    let mut content = Vec::with_capacity(size as usize);
    zstd::bulk::Decompressor::new()?.decompress_to_buffer(frame, &mut content)?;
    Ok(content)
}

/// Opens a stored file, and checks its hash.
pub(crate) fn unseal(place: &str, stored: &[u8]) -> Result<Unsealed, Error> {
    let corrupt = |cause: String| Error::Corrupt { place: place.to_owned(), cause };
    let no_header = || corrupt("it does not start with a store header".into());
    let rest = stored.strip_prefix(MAGIC).ok_or_else(no_header)?;
    let (format, rest) = rest.split_first_chunk().ok_or_else(no_header)?;
    let found = u16::from_le_bytes(*format);
    let known = Format::NEWEST.number();
    if found > known {
        return Err(Error::NewerFormat { place: place.to_owned(), found, known });
    }
    let format = Format::from_number(found).ok_or_else(no_header)?;
    let (checksum, frame) = rest.split_first_chunk().ok_or_else(no_header)?;
    let content =
        unpack(frame).map_err(|error| corrupt(format!("it does not decompress ({error})")))?;
    let id = ObjectId::of(&content);
    if id.0 != *checksum {
        return Err(corrupt("its checksum does not match".into()));
    }
    Ok(Unsealed { format, id, content })
}
