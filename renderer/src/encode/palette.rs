//! Reducing a picture to 256 colours. Flat colours stay exact; only blended edge pixels move.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u8x32};

use super::runs::Colour;

/// No channel of any pixel moves further than this.
const LARGEST_ERROR: u8 = 12;
/// Once none moves further than this, more entries would only make the file larger.
const NEGLIGIBLE_ERROR: u8 = 3;
const LANES: usize = 32;

/// The palette for some colours, and each colour's entry in it.
/// `None` if they are too many and too different.
pub(super) fn choose(level: Level, colours: &[Colour]) -> Option<(Vec<u32>, Vec<u8>)> {
    match colours.len() <= 256 {
        true => Some(colours.iter().map(|colour| colour.rgba).zip(0..=255).unzip()),
        false => dispatch!(level, simd => reduce(simd, colours)),
    }
}

/// Some colours side by side, each with its nearest entry so far and how far that is.
struct Group<S: Simd> {
    channels: [u8x32<S>; 4],
    entries: u8x32<S>,
    errors: u8x32<S>,
}

/// Takes the flat colours, then again and again the colour that is furthest from all taken so far.
#[inline(always)]
fn reduce<S: Simd>(simd: S, colours: &[Colour]) -> Option<(Vec<u32>, Vec<u8>)> {
    let mut groups = Vec::with_capacity(colours.len().div_ceil(LANES));
    for colours in colours.chunks(LANES) {
        // Lanes without a colour have no error, so they are never the furthest.
        let (mut channels, mut errors) = ([[0; LANES]; 4], [0; LANES]);
        for (lane, colour) in colours.iter().enumerate() {
            channels
                .iter_mut()
                .zip(colour.rgba.to_le_bytes())
                .for_each(|(all, own)| all[lane] = own);
            errors[lane] = u8::MAX;
        }
        groups.push(Group {
            channels: channels.map(|channel| channel.simd_into(simd)),
            entries: u8x32::splat(simd, 0),
            errors: errors.simd_into(simd),
        });
    }
    let mut flat = (0..colours.len()).filter(|number| colours[*number].is_flat);
    let (mut palette, mut worst) = (Vec::with_capacity(256), u8::MAX);
    for entry in 0..=u8::MAX {
        let number = match flat.next() {
            Some(number) => number,
            None if worst > NEGLIGIBLE_ERROR => first_with_error(&groups, worst),
            None => break,
        };
        palette.push(colours[number].rgba);
        let taken = colours[number].rgba.to_le_bytes();
        let mut errors = u8x32::splat(simd, 0);
        for group in &mut groups {
            let mut distance = u8x32::splat(simd, 0);
            for (own, other) in group.channels.into_iter().zip(taken) {
                distance = distance.max(own.max(other) - own.min(other));
            }
            let nearer = distance.simd_lt(group.errors);
            group.entries = nearer.select(u8x32::splat(simd, entry), group.entries);
            group.errors = group.errors.min(distance);
            errors = errors.max(group.errors);
        }
        worst = errors.reduce_max();
    }
    let entries = groups.iter().flat_map(|group| *group.entries).take(colours.len());
    (flat.next().is_none() && worst <= LARGEST_ERROR).then(|| (palette, entries.collect()))
}

#[inline(always)]
fn first_with_error<S: Simd>(groups: &[Group<S>], error: u8) -> usize {
    for (index, group) in groups.iter().enumerate() {
        let lanes = group.errors.simd_eq(error).to_bitmask();
        if lanes != 0 {
            return index * LANES + lanes.trailing_zeros() as usize;
        }
    }
    0
}
