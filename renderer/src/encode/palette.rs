//! Reducing a picture to 256 colours. Flat colours stay exact; only blended edge pixels move.

/// No channel of any pixel moves further than this.
const LARGEST_ERROR: u8 = 12;
/// Once none moves further than this, more entries would only make the file larger.
const NEGLIGIBLE_ERROR: u8 = 3;

/// The palette for some colours, each with whether it is flat, and each colour's entry in it.
/// `None` if they are too many and too different.
pub(super) fn choose(colours: &[(u32, bool)]) -> Option<(Vec<u32>, Vec<u8>)> {
    match colours.len() <= 256 {
        true => Some((colours.iter().map(|colour| colour.0).collect(), (0..=255).collect())),
        false => reduce(colours),
    }
}

/// Takes the flat colours, then again and again the colour that is furthest from all taken so far.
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
            let worst = errors.iter().fold(0, |worst, error| worst.max(*error));
            let at = errors.chunks(32).position(|chunk| chunk.contains(&worst))? * 32;
            let found = at + errors[at..].iter().position(|error| *error == worst)?;
            (worst > NEGLIGIBLE_ERROR).then_some(found)
        };
        let Some(number) = flat.next().or_else(furthest) else { break };
        let colour = colours[number].0;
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
