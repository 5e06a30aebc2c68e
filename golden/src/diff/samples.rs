//! Before, after and difference pictures of a few changed features.

use std::path::Path;

use image::RgbaImage;
use senc_renderer::{Place, View};

use super::{Change, Diff, with};
use crate::Error;
use crate::pixels::{self, Difference};

const SIZE: [u32; 2] = [256, 256];
pub(super) const ROLES: [&str; 3] = ["before", "after", "difference"];

/// A change that was drawn.
pub(super) struct Sample<'a> {
    pub(super) change: &'a Change,
    pub(super) centre: [f64; 2],
    pub(super) zoom: f64,
    /// How many differ. None do where only a priority or a viewing group changed.
    pub(super) pixels: usize,
    /// From the report's folder, in the order of [`ROLES`].
    pub(super) files: [String; 3],
}

struct Attempt {
    spot: ([f64; 2], f64),
    pictures: [RgbaImage; 2],
    difference: Difference,
}

impl Diff {
    /// Draws a change at the first of its spots that shows it.
    pub(super) fn sample<'a>(
        &self,
        change: &'a Change,
        folder: &Path,
        name: &str,
    ) -> Result<Option<Sample<'a>>, Error> {
        let mut best: Option<Attempt> = None;
        // Failing that, without the cells and labels that may lie over it.
        let bared = [("cells", change.cell.as_str()), ("declutter", "off")];
        let tries = [&bared[..0], &bared].into_iter();
        for (choices, spot) in
            tries.flat_map(|choices| change.spots.iter().map(move |it| (choices, *it)))
        {
            if best.as_ref().is_none_or(|best| best.difference.count == 0) {
                let attempt = self.attempt(change, spot, choices)?;
                best = attempt.filter(|it| it.difference.count > 0 || best.is_none()).or(best);
            }
        }
        let Some(Attempt { spot, pictures: [before, after], difference }) = best else {
            return Ok(None);
        };
        let files = ROLES.map(|role| format!("pictures/{name}-{role}.png"));
        for (file, picture) in files.iter().zip([before, after, difference.picture]) {
            pixels::save(&folder.join(file), &picture)?;
        }
        Ok(Some(Sample { change, centre: spot.0, zoom: spot.1, pixels: difference.count, files }))
    }

    fn attempt(
        &self,
        change: &Change,
        spot: ([f64; 2], f64),
        choices: &[(&str, &str)],
    ) -> Result<Option<Attempt>, Error> {
        let Ok(view) = View::image(Place::Zoom(spot.0, spot.1), SIZE, 1.0, 0.0) else {
            return Ok(None);
        };
        let palette = change.palette.map(|palette| ("palette", palette.name()));
        let paint = |side: usize| {
            let settings =
                with(&with(&self.styles[change.style][side], choices), palette.as_slice());
            pixels::paint(&self.sides[side].atlas, &view, &settings)
        };
        let pictures = [paint(0)?, paint(1)?];
        Ok(Some(Attempt {
            spot,
            difference: pixels::difference(&pictures[0], &pictures[1]),
            pictures,
        }))
    }
}

/// Removes the pictures of an earlier report, and nothing else.
pub(super) fn remove_old(folder: &Path) -> Result<(), Error> {
    for entry in std::fs::read_dir(folder.join("pictures")).into_iter().flatten().flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        let role = name.trim_start_matches(|letter: char| letter.is_ascii_digit() || letter == '-');
        if role != name && role.strip_suffix(".png").is_some_and(|role| ROLES.contains(&role)) {
            std::fs::remove_file(entry.path())
                .map_err(|cause| Error::file(&entry.path(), cause))?;
        }
    }
    Ok(())
}
