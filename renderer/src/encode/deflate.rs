//! A zlib stream (RFC 1950, RFC 1951) of a PNG's rows, straight from their runs.
//!
//! A general compressor hashes every byte to find matches that the runs already are. Even at its
//! fastest level, that was the largest single cost of a tile.

use std::hint::select_unpredictable;

use super::runs::{LONGEST, Phrase, Token};

const END_OF_BLOCK: usize = 256;
const LITERALS_AND_LENGTHS: usize = 286;
const LONGEST_CODE: u32 = 15;
/// Rows are rebuilt this many bytes at a time; the next phrase overwrites any excess.
const STEP: usize = 32;
/// And summed this many at a time, while they are in the processor's nearest cache.
const BATCH: usize = 4096;

/// Bits, lowest first, and how many.
#[derive(Clone, Copy, Default)]
struct Bits(u64, u32);

impl Bits {
    fn then(self, next: Self) -> Self {
        Self(self.0 | next.0 << self.1, self.1 + next.1)
    }
}

/// How a phrase is written, and what a reader makes of it.
#[derive(Clone, Copy)]
struct Encoding {
    symbol: u16,
    length: u16,
    /// It repeats the row above, and not one byte.
    above: bool,
    bits: Bits,
}

/// `entries` gives each colour's palette entry. Rows are not filtered.
pub(super) fn compress(tokens: &[Token], entries: &[u8], width: usize) -> Vec<u8> {
    let stride = width + 1;
    // There are two distances, of one bit each: the pixel before, and the one above.
    let (above, above_extra) = logarithmic(stride as u32 - 1, 1);
    let literal =
        |byte: u8| Encoding { symbol: byte.into(), length: 1, above: false, bits: Bits::default() };
    let repeat = |length: usize, above, distance| {
        let (symbol, extra) = length_code(length.max(3));
        Encoding { symbol: symbol as u16, length: length as u16, above, bits: extra.then(distance) }
    };
    let encode = |phrase| match phrase {
        Phrase::Row => literal(0),
        Phrase::Colour(number) => literal(entries[number]),
        Phrase::Before(length) => repeat(length, false, Bits(0, 1)),
        Phrase::Above(length) => repeat(length, true, Bits(1, 1).then(above_extra)),
    };
    let mut encodings: Vec<Encoding> = Token::phrases(entries.len()).map(encode).collect();

    let mut counts = [0; LITERALS_AND_LENGTHS];
    counts[END_OF_BLOCK] = 1;
    tokens.iter().for_each(|token| counts[usize::from(encodings[token.index()].symbol)] += 1);
    let lengths = code_lengths(counts);
    let codes = canonical(&lengths);
    encodings.iter_mut().for_each(|it| it.bits = codes[usize::from(it.symbol)].then(it.bits));

    let mut out = Writer::new(&[0x78, 0x01], 256 + 5 * tokens.len());
    // The last block, with codes of its own; their lengths are plain four-bit numbers.
    for header in [Bits(0b101, 3), Bits(29, 5), Bits(above as u64, 5), Bits(15, 4), Bits(0, 9)] {
        out.put(header);
    }
    (0..16).for_each(|_| out.put(Bits(4, 3)));
    let distances = (0..=above).map(|code| u32::from(code == 0 || code == above));
    for length in lengths.into_iter().chain(distances) {
        out.put(Bits((length.reverse_bits() >> 28).into(), 4));
    }
    tokens.iter().for_each(|token| out.put(encodings[token.index()].bits));
    out.put(codes[END_OF_BLOCK]);
    let mut stream = out.finish();
    stream.extend(checksum(tokens, &encodings, stride).to_be_bytes());
    stream
}

/// The Adler-32 of the bytes that a reader gets.
fn checksum(tokens: &[Token], encodings: &[Encoding], stride: usize) -> u32 {
    // The buffer starts with `STEP` copies of each byte value. So literals and runs are copied from
    // there, just as repeats of the row above are copied, and the loop needs no branch.
    let above_first = 256 * STEP;
    let (first, limit) = (above_first + stride, above_first + stride + BATCH);
    let mut bytes = vec![0; limit + LONGEST + STEP];
    (0..=u8::MAX).zip(bytes.as_chunks_mut::<STEP>().0).for_each(|(byte, step)| step.fill(byte));
    let (mut sum, mut end, mut last) = (libdeflater::Adler32::new(), first, 0);
    for token in tokens {
        if end > limit {
            sum.update(&bytes[first..end]);
            bytes.copy_within(end - stride..end, above_first);
            end = first;
        }
        let Encoding { symbol, length, above, .. } = encodings[token.index()];
        let byte = select_unpredictable(symbol < 256, symbol as u8, last);
        let mut from = select_unpredictable(above, end - stride, usize::from(byte) * STEP);
        let mut to = end;
        end += usize::from(length);
        // Reading back what has just been written would make each phrase wait for the one before.
        last = select_unpredictable(above, bytes[end - 1 - stride], byte);
        while to < end {
            bytes.copy_within(from..from + STEP, to);
            (from, to) = (from + usize::from(above) * STEP, to + STEP);
        }
    }
    sum.update(&bytes[first..end]);
    sum.sum()
}

/// Deflate numbers lengths and distances by their top bits, and writes the rest as they are.
#[inline]
fn logarithmic(value: u32, kept: u32) -> (usize, Bits) {
    let extra = (value | 1).ilog2().saturating_sub(kept);
    (
        ((extra << kept) + (value >> extra)) as usize,
        Bits((value & ((1 << extra) - 1)).into(), extra),
    )
}

#[inline]
fn length_code(length: usize) -> (usize, Bits) {
    let (code, extra) =
        if length == 258 { (28, Bits(0, 0)) } else { logarithmic(length as u32 - 3, 2) };
    (END_OF_BLOCK + 1 + code, extra)
}

/// The lengths of a Huffman code. The counts are evened out until no code is too long.
fn code_lengths(mut counts: [u32; LITERALS_AND_LENGTHS]) -> [u32; LITERALS_AND_LENGTHS] {
    loop {
        let used = counts.iter().copied().zip(0u32..).filter(|(count, _)| *count > 0);
        let mut leaves: Vec<(u32, u32)> = used.collect();
        leaves.sort_unstable();
        // Inner nodes are made in order of weight, so the lightest is the next leaf or the next of them.
        let mut weights: Vec<u32> = leaves.iter().map(|(count, _)| *count).collect();
        let mut parents = vec![0; 2 * leaves.len() - 1];
        let (mut leaf, mut inner) = (0, leaves.len());
        for parent in leaves.len()..parents.len() {
            let mut weight = 0;
            for _ in 0..2 {
                let is_leaf =
                    leaf < leaves.len() && (inner == parent || weights[leaf] <= weights[inner]);
                let next = if is_leaf { &mut leaf } else { &mut inner };
                (parents[*next], weight) = (parent, weight + weights[*next]);
                *next += 1;
            }
            weights.push(weight);
        }
        let mut depths = vec![0; parents.len()];
        (0..parents.len() - 1).rev().for_each(|node| depths[node] = depths[parents[node]] + 1);
        if depths.iter().all(|depth| *depth <= LONGEST_CODE) {
            let mut lengths = [0; LITERALS_AND_LENGTHS];
            leaves.iter().zip(depths).for_each(|((_, symbol), it)| lengths[*symbol as usize] = it);
            return lengths;
        }
        counts = counts.map(|count| count.div_ceil(4));
    }
}

fn canonical(lengths: &[u32; LITERALS_AND_LENGTHS]) -> [Bits; LITERALS_AND_LENGTHS] {
    let mut uses = [0u64; LONGEST_CODE as usize + 1];
    lengths.iter().for_each(|length| uses[*length as usize] += 1);
    let mut next = [0u64; LONGEST_CODE as usize + 1];
    (2..next.len()).for_each(|length| next[length] = (next[length - 1] + uses[length - 1]) << 1);
    lengths.map(|length| {
        next[length as usize] += 1;
        Bits((next[length as usize] - 1).reverse_bits().unbounded_shr(64 - length), length)
    })
}

struct Writer {
    bytes: Vec<u8>,
    /// How many of them are complete.
    length: usize,
    pending: Bits,
}

impl Writer {
    fn new(start: &[u8], room: usize) -> Self {
        let mut bytes = vec![0; room];
        bytes[..start.len()].copy_from_slice(start);
        Self { bytes, length: start.len(), pending: Bits::default() }
    }

    /// Stores a whole word each time, which is cheaper than asking whether one is full.
    #[inline]
    fn put(&mut self, bits: Bits) {
        let Bits(bits, count) = self.pending.then(bits);
        self.bytes[self.length..][..8].copy_from_slice(&bits.to_le_bytes());
        self.length += count as usize / 8;
        self.pending = Bits(bits >> (count & !7), count & 7);
    }

    fn finish(mut self) -> Vec<u8> {
        self.bytes.truncate(self.length + usize::from(self.pending.1 > 0));
        self.bytes
    }
}
