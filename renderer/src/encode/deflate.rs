//! A zlib stream (RFC 1950, RFC 1951) of a PNG's rows, straight from their runs.
//!
//! A general compressor hashes every byte to find matches that the runs already are. Even at its
//! fastest level, that was the largest single cost of a tile.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::runs::Token;

const END_OF_BLOCK: usize = 256;
const LITERALS_AND_LENGTHS: usize = 286;
const LONGEST_CODE: u32 = 15;

/// Bits, lowest first, and how many.
#[derive(Clone, Copy, Default)]
struct Bits(u32, u32);

/// `entries` gives each colour's palette entry. Rows are not filtered.
pub(super) fn compress(tokens: &[Token], entries: &[u8], width: usize) -> Vec<u8> {
    let stride = width + 1;
    let symbol = |token: Token| match token {
        Token::Row => 0,
        Token::Colour(number) => usize::from(entries[usize::from(number)]),
        Token::Before(length) | Token::Above(length) => length_code(length).0,
    };
    let mut counts = [0; LITERALS_AND_LENGTHS];
    counts[END_OF_BLOCK] = 1;
    tokens.iter().for_each(|token| counts[symbol(*token)] += 1);
    let lengths = code_lengths(counts);
    let codes = canonical(&lengths);
    // There are two distances, of one bit each: the pixel before, and the one above.
    let (above, above_extra) = logarithmic(stride as u32 - 1, 1);

    let mut out = Writer { bytes: vec![0x78, 0x01], pending: 0, count: 0 };
    // The last block, with codes of its own; their lengths are plain four-bit numbers.
    for header in [Bits(0b101, 3), Bits(29, 5), Bits(above as u32, 5), Bits(15, 4), Bits(0, 9)] {
        out.put(header);
    }
    (0..16).for_each(|_| out.put(Bits(4, 3)));
    let distances = (0..=above).map(|code| u32::from(code == 0 || code == above));
    for length in lengths.into_iter().chain(distances) {
        out.put(Bits(length.reverse_bits() >> 28, 4));
    }

    // The checksum is of the bytes that a reader gets.
    let mut rows: Vec<u8> = Vec::with_capacity(stride * 256);
    for &token in tokens {
        out.put(codes[symbol(token)]);
        match token {
            Token::Row | Token::Colour(_) => rows.push(symbol(token) as u8),
            Token::Before(length) => {
                out.put(length_code(length).1);
                out.put(Bits(0, 1));
                rows.resize(rows.len() + usize::from(length), rows[rows.len() - 1]);
            }
            Token::Above(length) => {
                out.put(length_code(length).1);
                out.put(Bits(above_extra.0 << 1 | 1, above_extra.1 + 1));
                let start = rows.len() - stride;
                rows.extend_from_within(start..start + usize::from(length));
            }
        }
    }
    out.put(codes[END_OF_BLOCK]);
    out.bytes.extend(&out.pending.to_le_bytes()[..out.count.div_ceil(8) as usize]);
    out.bytes.extend(libdeflater::adler32(&rows).to_be_bytes());
    out.bytes
}

/// Deflate numbers lengths and distances by their top bits, and writes the rest as they are.
#[inline]
fn logarithmic(value: u32, kept: u32) -> (usize, Bits) {
    let extra = (value | 1).ilog2().saturating_sub(kept);
    (((extra << kept) + (value >> extra)) as usize, Bits(value & ((1 << extra) - 1), extra))
}

#[inline]
fn length_code(length: u16) -> (usize, Bits) {
    let (code, extra) =
        if length == 258 { (28, Bits(0, 0)) } else { logarithmic(u32::from(length) - 3, 2) };
    (END_OF_BLOCK + 1 + code, extra)
}

/// Huffman's, with the counts evened out until no code is too long.
fn code_lengths(mut counts: [u32; LITERALS_AND_LENGTHS]) -> [u32; LITERALS_AND_LENGTHS] {
    loop {
        let used = counts.iter().enumerate().filter(|(_, count)| **count > 0);
        let mut heap: BinaryHeap<_> =
            used.map(|(symbol, count)| Reverse((*count, symbol))).collect();
        let mut parents = vec![None; LITERALS_AND_LENGTHS];
        while let (Some(Reverse(a)), Some(Reverse(b))) = (heap.pop(), heap.pop()) {
            (parents[a.1], parents[b.1]) = (Some(parents.len()), Some(parents.len()));
            heap.push(Reverse((a.0 + b.0, parents.len())));
            parents.push(None);
        }
        let mut depths = vec![0; parents.len()];
        for (node, parent) in parents.iter().enumerate().rev() {
            depths[node] = parent.map_or(0, |parent| depths[parent] + 1);
        }
        if depths.iter().all(|depth| *depth <= LONGEST_CODE) {
            return std::array::from_fn(|symbol| depths[symbol]);
        }
        counts = counts.map(|count| count.div_ceil(4));
    }
}

fn canonical(lengths: &[u32; LITERALS_AND_LENGTHS]) -> [Bits; LITERALS_AND_LENGTHS] {
    let (mut codes, mut next) = ([Bits::default(); LITERALS_AND_LENGTHS], 0u32);
    for length in 1..=LONGEST_CODE {
        next <<= 1;
        for (code, _) in codes.iter_mut().zip(lengths).filter(|(_, own)| **own == length) {
            *code = Bits(next.reverse_bits() >> (32 - length), length);
            next += 1;
        }
    }
    codes
}

struct Writer {
    bytes: Vec<u8>,
    pending: u64,
    count: u32,
}

impl Writer {
    #[inline]
    fn put(&mut self, Bits(bits, count): Bits) {
        self.pending |= u64::from(bits) << self.count;
        self.count += count;
        if self.count >= 32 {
            self.bytes.extend_from_slice(&(self.pending as u32).to_le_bytes());
            (self.pending, self.count) = (self.pending >> 32, self.count - 32);
        }
    }
}
