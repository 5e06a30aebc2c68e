//! Gzip, in which vector tiles are sent and stored.

use libdeflater::{CompressionLvl, Compressor, Decompressor};

/// Compresses quickly: on vector tiles the slower levels gain little. Equal input gives equal bytes.
pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut compressor = Compressor::new(CompressionLvl::new(1).unwrap_or_default());
    let mut packed = vec![0; compressor.gzip_compress_bound(bytes.len())];
    let length = compressor.gzip_compress(bytes, &mut packed).expect("the bound is large enough");
    packed.truncate(length);
    packed.shrink_to_fit();
    packed
}

/// `None` unless it is one whole gzip member.
pub fn gunzip(packed: &[u8]) -> Option<Vec<u8>> {
    /// Deflate cannot do better, so a trailer that claims more is damaged.
    const BEST_RATIO: usize = 1032;
    let length = u32::from_le_bytes(*packed.last_chunk()?) as usize;
    let mut bytes = vec![0; length.min(packed.len().saturating_mul(BEST_RATIO))];
    Decompressor::new().gzip_decompress(packed, &mut bytes).ok()?;
    Some(bytes)
}
