//! A picture as what a chart mostly is: pixels that repeat the one above or the one before.

use rustc_hash::FxHashMap;

/// A colour that runs this many pixels is a fill, not an edge.
const FLAT_RUN: usize = 4;
/// Beyond this many colours, reducing them to a palette takes longer than it saves.
const MOST_COLOURS: usize = 1 << 14;
/// The lengths of a match in deflate.
const SHORTEST: usize = 3;
const LONGEST: usize = 258;

#[derive(Clone, Copy)]
pub(super) enum Token {
    /// A row starts.
    Row,
    /// One pixel, by its place among the colours.
    Colour(u16),
    /// That many pixels, each like the one before it.
    Before(u16),
    /// That many pixels, each like the one above it.
    Above(u16),
}

pub(super) struct Runs {
    pub(super) tokens: Vec<Token>,
    /// Each colour, and whether it is flat.
    pub(super) colours: Vec<(u32, bool)>,
}

/// `None` if the picture has far more colours than a palette holds.
pub(super) fn find(pixels: &[u32], width: usize) -> Option<Runs> {
    let mut numbers = FxHashMap::<u32, u16>::with_capacity_and_hasher(512, Default::default());
    let mut runs = Runs { tokens: Vec::with_capacity(pixels.len() / 8), colours: Vec::new() };
    let mut above: &[u32] = &[];
    for row in pixels.chunks_exact(width) {
        runs.tokens.push(Token::Row);
        let mut x = 0;
        while let Some(&colour) = row.get(x) {
            let rest = &row[x..row.len().min(x + LONGEST)];
            let like_above = common(rest, above.get(x..).unwrap_or_default());
            let like_before = x.checked_sub(1).map_or(0, |before| common(rest, &row[before..]));
            let length = like_above.max(like_before);
            if length >= SHORTEST {
                // The nearer match takes fewer bits.
                let repeat = if like_before == length { Token::Before } else { Token::Above };
                runs.tokens.push(repeat(length as u16));
                x += length;
                continue;
            }
            let number = *numbers.entry(colour).or_insert_with(|| {
                runs.colours.push((colour, false));
                (runs.colours.len() - 1) as u16
            });
            // An area that widens row by row gains its new pixels at either end of a run.
            let flat = &mut runs.colours[usize::from(number)].1;
            *flat = *flat
                || rest.starts_with(&[colour; FLAT_RUN])
                || row[..=x].ends_with(&[colour; FLAT_RUN]);
            runs.tokens.push(Token::Colour(number));
            x += 1;
        }
        if runs.colours.len() > MOST_COLOURS {
            return None;
        }
        above = row;
    }
    Some(runs)
}

/// How many pixels two rows have in common from their starts.
#[inline]
fn common(a: &[u32], b: &[u32]) -> usize {
    if a.first() != b.first() {
        return 0;
    }
    let chunks = a.as_chunks::<8>().0.iter().zip(b.as_chunks::<8>().0);
    let same = |(a, b): &(&[u32; 8], &[u32; 8])| {
        a.iter().zip(*b).fold(0, |bits, (a, b)| bits | (a ^ b)) == 0
    };
    let whole = 8 * chunks.take_while(same).count();
    whole + a[whole..].iter().zip(&b[whole..]).take_while(|(a, b)| a == b).count()
}
