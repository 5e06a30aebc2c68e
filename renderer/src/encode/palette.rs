//! Reducing a picture to 256 colours. Flat colours stay exact; only blended edge pixels move.

use rustc_hash::FxHashMap;

/// No channel of any pixel moves further than this.
const LARGEST_ERROR: u8 = 12;
/// A colour that runs this many pixels anywhere is a fill, not an edge.
const FLAT_RUN: usize = 4;
/// Beyond this many colours, reducing them takes longer than it saves.
const MOST_COLOURS: usize = 1 << 14;

pub(super) struct Indexed {
    pub(super) palette: Vec<u32>,
    /// Each row, after a zero byte that tells PNG that it is not filtered.
    pub(super) rows: Vec<u8>,
}

/// `None` if the picture needs more colours than a palette holds.
pub(super) fn index(pixels: &[u32], width: usize) -> Option<Indexed> {
    let mut numbers: FxHashMap<u32, u16> =
        FxHashMap::with_capacity_and_hasher(1024, Default::default());
    // Each colour, and whether it is flat; then each run's length and colour number.
    let (mut colours, mut runs) =
        (Vec::<(u32, bool)>::new(), Vec::<(u16, u16)>::with_capacity(pixels.len() / 8));
    for mut row in pixels.chunks_exact(width) {
        while let Some(&colour) = row.first() {
            let length = run_length(row, colour);
            let number = *numbers.entry(colour).or_insert_with(|| {
                colours.push((colour, false));
                (colours.len() - 1) as u16
            });
            colours[usize::from(number)].1 |= length >= FLAT_RUN;
            runs.push((length as u16, number));
            row = &row[length..];
        }
        if colours.len() > MOST_COLOURS {
            return None;
        }
    }
    let (palette, entries) = match colours.len() <= 256 {
        true => (colours.iter().map(|colour| colour.0).collect(), (0..=255).collect()),
        false => reduce(&colours)?,
    };

    // Short runs are written as one word, and the next run overwrites the excess.
    let size = pixels.len() + pixels.len() / width;
    let (mut rows, mut at, mut row_end) = (vec![0; size + 8], 0, 0);
    for (length, number) in runs {
        if at == row_end {
            rows[at] = 0;
            (at, row_end) = (at + 1, at + 1 + width);
        }
        let (length, entry) = (usize::from(length), entries[usize::from(number)]);
        match length <= 8 {
            true => rows[at..at + 8].copy_from_slice(&[entry; 8]),
            false => rows[at..at + length].fill(entry),
        }
        at += length;
    }
    rows.truncate(size);
    Some(Indexed { palette, rows })
}

#[inline]
fn run_length(row: &[u32], colour: u32) -> usize {
    if row.get(1) != Some(&colour) {
        return 1;
    }
    let whole =
        8 * row.as_chunks::<8>().0.iter().take_while(|chunk| **chunk == [colour; 8]).count();
    whole + row[whole..].iter().take_while(|pixel| **pixel == colour).count()
}

/// Takes the flat colours, then again and again the colour that is furthest from all taken so far.
/// Returns the palette, and each colour's entry in it.
fn reduce(colours: &[(u32, bool)]) -> Option<(Vec<u32>, Vec<u8>)> {
    // A column for each channel, so that the loop over all colours becomes vector instructions.
    let [reds, greens, blues, alphas]: [Vec<u8>; 4] = std::array::from_fn(|channel| {
        colours.iter().map(|colour| colour.0.to_le_bytes()[channel]).collect()
    });
    let (mut errors, mut entries) = (vec![u8::MAX; colours.len()], vec![0u8; colours.len()]);
    let mut flat = (0..colours.len()).filter(|number| colours[*number].1);
    let mut palette = Vec::with_capacity(256);
    for entry in 0..=u8::MAX {
        let furthest = || {
            let worst = errors.iter().copied().max()?;
            errors.iter().position(|error| *error == worst)
        };
        let colour = colours[flat.next().or_else(furthest)?].0;
        palette.push(colour);
        let [red, green, blue, alpha] = colour.to_le_bytes();
        let channels = reds.iter().zip(&greens).zip(&blues).zip(&alphas);
        for ((error, nearest), (((r, g), b), a)) in
            errors.iter_mut().zip(&mut entries).zip(channels)
        {
            let distance =
                r.abs_diff(red).max(g.abs_diff(green)).max(b.abs_diff(blue)).max(a.abs_diff(alpha));
            *nearest = if distance < *error { entry } else { *nearest };
            *error = distance.min(*error);
        }
    }
    let faithful = flat.next().is_none() && errors.iter().all(|error| *error <= LARGEST_ERROR);
    faithful.then_some((palette, entries))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn grey(level: u32, tint: u32) -> u32 {
        0xff00_0000 | (level * 0x0001_0101) ^ tint
    }

    #[test]
    fn flat_colours_stay_exact_and_edges_move_little() {
        let edges = (0..1024).map(|index| grey(index / 4, index % 4));
        let pixels: Vec<u32> = edges.chain([grey(101, 1); 32]).collect();
        let Indexed { palette, rows } = index(&pixels, 32).unwrap();
        let decoded: Vec<u32> =
            rows.chunks(33).flat_map(|row| &row[1..]).map(|it| palette[usize::from(*it)]).collect();
        assert_eq!(decoded[1024..], pixels[1024..]);
        for (before, after) in pixels.iter().zip(&decoded) {
            let mut channels = before.to_le_bytes().into_iter().zip(after.to_le_bytes());
            assert!(channels.all(|(before, after)| before.abs_diff(after) <= LARGEST_ERROR));
        }
    }

    #[test]
    fn a_picture_of_many_far_colours_gets_no_palette() {
        let pixels: Vec<u32> = (0..4096u32)
            .map(|index| 0xff00_0000 | index.wrapping_mul(2_654_435_761) >> 8)
            .collect();
        assert!(index(&pixels, 64).is_none());
    }
}
