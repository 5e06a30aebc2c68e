//! Finding the runs of pixels that repeat the one above or the one before, as most in a chart do.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u32x16};
use rustc_hash::FxHashMap;

/// Beyond this many colours, reducing them to a palette takes longer than it saves.
const MOST_COLOURS: usize = 1 << 14;
/// The lengths of a match in deflate.
const SHORTEST: usize = 3;
pub(super) const LONGEST: usize = 258;

/// The most pixels that are taken one by one before looking further ahead.
const MOST_LONE: usize = 48;

/// A [`Phrase`] as a small number, which indexes a table of encodings without a branch.
#[derive(Clone, Copy)]
pub(super) struct Token(u16);

pub(super) enum Phrase {
    /// A row starts.
    Row,
    /// One pixel, by its place among the colours.
    Colour(usize),
    /// That many pixels, each like the one before it.
    Before(usize),
    /// That many pixels, each like the one above it.
    Above(usize),
}

impl Token {
    const ROW: Self = Self(0);
    const FIRST_COLOUR: usize = 2 * LONGEST + 1;

    pub(super) fn index(self) -> usize {
        self.0.into()
    }

    /// The phrases of a picture with that many colours, by the index of their tokens.
    pub(super) fn phrases(colours: usize) -> impl Iterator<Item = Phrase> {
        let repeats = (1..=LONGEST).map(Phrase::Before).chain((1..=LONGEST).map(Phrase::Above));
        [Phrase::Row].into_iter().chain(repeats).chain((0..colours).map(Phrase::Colour))
    }
}

pub(super) struct Colour {
    pub(super) rgba: u32,
    /// It fills four pixels in a row somewhere, so it is no edge and a palette must hold it exactly.
    pub(super) is_flat: bool,
}

pub(super) struct Runs {
    pub(super) tokens: Vec<Token>,
    pub(super) colours: Vec<Colour>,
}

/// `None` if the picture has far more colours than a palette holds.
pub(super) fn find(level: Level, pixels: &[u32], width: usize) -> Option<Runs> {
    let [mut before, above] =
        [1, width].map(|back| dispatch!(level, simd => Repeats::new(simd, pixels, back)));
    (0..pixels.len()).step_by(width).for_each(|start| before.clear(start));
    let mut numbers = FxHashMap::<u32, u16>::with_capacity_and_hasher(1024, Default::default());
    let mut tokens = Vec::with_capacity(pixels.len() / 4);
    let mut colours: Vec<Colour> = Vec::with_capacity(1024);
    for end in (width..=pixels.len()).step_by(width) {
        tokens.push(Token::ROW);
        let mut at = end - width;
        while at < end {
            // First the pixels up to the next match, which are mostly those of an edge.
            let in_row = lowest_bits((end - at).min(Repeats::WINDOW));
            let matches = triples(above.window(at) & in_row) | triples(before.window(at));
            let lone = (matches.trailing_zeros() as usize).min(MOST_LONE).min(end - at);
            let first = tokens.len();
            tokens.extend(pixels[at..at + lone].iter().map(|&rgba| {
                Token(*numbers.entry(rgba).or_insert_with(|| {
                    colours.push(Colour { rgba, is_flat: false });
                    (Token::FIRST_COLOUR + colours.len() - 1) as u16
                }))
            }));
            // An area that widens row by row gains its new pixels at either end of a run.
            let closing = triples(before.window_from_two_before(at));
            let mut flat = (closing | closing >> 3) & lowest_bits(lone);
            while flat != 0 {
                let token = tokens[first + flat.trailing_zeros() as usize];
                colours[token.index() - Token::FIRST_COLOUR].is_flat = true;
                flat &= flat - 1;
            }
            at += lone;
            let [like_before, like_above] =
                [&before, &above].map(|it| it.run(at, LONGEST.min(end - at)));
            let length = like_above.max(like_before);
            if length >= SHORTEST {
                // The nearer match takes fewer bits.
                let kind = if like_before == length { 0 } else { LONGEST };
                tokens.push(Token((kind + length) as u16));
                at += length;
            }
        }
        if colours.len() > MOST_COLOURS {
            return None;
        }
    }
    Some(Runs { tokens, colours })
}

/// A bit for each place at which three set bits in a row begin.
#[inline]
fn triples(bits: u64) -> u64 {
    bits & bits >> 1 & bits >> 2
}

#[inline]
fn lowest_bits(count: usize) -> u64 {
    (1 << count) - 1
}

/// A bit for each pixel that equals the one `back` pixels before it.
struct Repeats(Vec<u8>);

impl Repeats {
    /// How many bits of a window are valid, wherever in a byte it starts.
    const WINDOW: usize = 56;

    #[inline(always)]
    fn new<S: Simd>(simd: S, pixels: &[u32], back: usize) -> Self {
        let mut bytes = vec![0; pixels.len() / 8 + 9];
        let first = back.next_multiple_of(16).min(pixels.len());
        let (chunks, tail) = pixels[first..].as_chunks::<16>();
        let earlier = pixels[first.saturating_sub(back)..].as_chunks::<16>().0;
        let words = bytes[first / 8..].as_chunks_mut::<2>().0;
        for ((word, own), earlier) in words.iter_mut().zip(chunks).zip(earlier) {
            let alike = u32x16::from_slice(simd, own).simd_eq(u32x16::from_slice(simd, earlier));
            *word = (alike.to_bitmask() as u16).to_le_bytes();
        }
        for index in (back..first).chain(pixels.len() - tail.len()..pixels.len()) {
            bytes[index / 8] |= u8::from(pixels[index] == pixels[index - back]) << (index % 8);
        }
        Self(bytes)
    }

    fn clear(&mut self, pixel: usize) {
        self.0[pixel / 8] &= !(1 << (pixel % 8));
    }

    #[inline]
    fn window_from_two_before(&self, pixel: usize) -> u64 {
        self.window(pixel.saturating_sub(2)) << 2usize.saturating_sub(pixel)
    }

    /// The bits from a pixel on.
    #[inline]
    fn window(&self, pixel: usize) -> u64 {
        let word = self.0[pixel / 8..].first_chunk().map_or(0, |bytes| u64::from_le_bytes(*bytes));
        (word >> (pixel % 8)) & lowest_bits(Self::WINDOW)
    }

    /// How many pixels in a row are alike from this one on, up to `most`.
    #[inline]
    fn run(&self, pixel: usize, most: usize) -> usize {
        let mut length = 0;
        loop {
            let ones = self.window(pixel + length).trailing_ones() as usize;
            length += ones;
            if ones < Self::WINDOW || length >= most {
                return length.min(most);
            }
        }
    }
}
