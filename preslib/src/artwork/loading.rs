//! Reading the artwork of a library's folders.

use std::collections::BTreeMap;

use super::Gallery;
use super::screening::screen;
use crate::colour::Colours;
use crate::files::Files;
use crate::problem::{Fault, Problem, Problems};

/// The name of the artwork that a file of `folder` holds.
pub(crate) fn artwork_name(path: &str, folder: &str) -> Option<String> {
    let file = path.strip_prefix(folder)?.to_ascii_uppercase();
    file.strip_suffix(".SVG").filter(|name| !name.contains('/')).map(str::to_owned)
}

pub(crate) fn check_name(name: &str) -> Result<(), Fault> {
    match !name.is_empty() && name.chars().all(|it| it.is_ascii_alphanumeric() || it == '_') {
        true => Ok(()),
        false => Err("artwork is named with letters, digits and _".into()),
    }
}

/// The artwork in one folder of the built-in files and of the changes to them.
pub(crate) fn gallery<T>(
    layers: [&Files; 2],
    folder: &str,
    colours: &Colours,
    read: fn(&str, &str, &Colours) -> Result<T, Fault>,
    problems: &mut Problems,
) -> Gallery<T> {
    let mut items = BTreeMap::new();
    for (files, is_foreign) in layers.into_iter().zip([false, true]) {
        for (path, svg) in files.iter() {
            let Some(name) = artwork_name(path, folder) else { continue };
            let screened = check_name(&name).map_err(|cause| (0, cause));
            let screened =
                screened.and_then(|()| if is_foreign { screen(svg, colours) } else { Ok(()) });
            match screened.and_then(|()| read(&name, svg, colours).map_err(|cause| (1, cause))) {
                Ok(item) => drop(items.insert(name, item)),
                Err((line, cause)) => problems.0.push(Problem::new(&files.name(path), line, cause)),
            }
        }
    }
    let mut gallery = Gallery::default();
    items.into_iter().for_each(|(name, item)| gallery.add(&name, item));
    gallery
}
