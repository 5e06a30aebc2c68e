//! The demo chart: the fictional River Wend, from above its lock to the open sea.
//!
//! It is written as S-57 and compiled like any other exchange set. One `terrain` serves all its
//! cells, so their banks and depths agree.

mod bridges;
mod contours;
mod course;
mod crowds;
mod estuary;
mod marks;
mod river;
mod survey;
mod terrain;
mod towns;

use course::Course;
use senc_compiler::Fault;
use senc_compiler::internal::records::write_catalog;

use crate::{Chart, Feature, File};

/// A Notice to Skippers about the demo's river, as NtS 4.0.
pub const NOTICE: &str = include_str!("notice.xml");
/// A reading for one of its gauges, as CSV.
pub const GAUGES: &str = "gauge,level\nHighfield,1.45\n";

const ISSUED: &str = "2025-03-01";
const LOCK_NOTE: &str = "XXWENDLK.TXT";
const LOCK_NOTE_TEXT: &str = "Alder Lock, km 5.06\r\n\r\n\
    Chamber: 130 m by 12 m. Usable: 120 m by 11.5 m.\r\n\
    Call Alder Lock on VHF channel 20, one kilometre before the gates.\r\n\
    Keep clear of the weir stream: it sets strongly after rain.\r\n\r\n\
    This chart is fiction, and not for navigation.\r\n";

/// The files of the demo's exchange set, its catalogue included.
pub fn exchange_set() -> Result<Vec<File>, Fault> {
    let course = Course::new();
    let cells: [fn(&Course) -> Chart; 5] =
        [estuary::cell, river::cell, survey::bathymetry, survey::overlay, estuary::wildlife];
    let cells = cells.into_iter().map(|cell| cell(&course).issued(ISSUED).base());
    let mut files = cells.collect::<Result<Vec<_>, _>>()?;
    files.push(File { name: LOCK_NOTE.into(), content: LOCK_NOTE_TEXT.into() });
    let catalog = write_catalog(files.iter().map(|file| (file.name.as_str(), &*file.content)));
    files.push(File { name: "CATALOG.031".into(), content: catalog });
    Ok(files)
}

/// Gives a feature attributes that are parted by semicolons.
fn described(feature: Feature, attributes: &str) -> Feature {
    feature.with_all(attributes.split(';').map(str::trim).filter(|it| !it.is_empty()))
}

/// Adds a structure with the topmarks and lights that it carries, each a class and its attributes.
fn add_equipped(chart: &mut Chart, course: &Course, at: course::Spot, parts: &[(&str, &str)]) {
    let mut parts = parts.iter().map(|(class, attributes)| course.point(class, at, attributes));
    if let Some(structure) = parts.next() {
        let structure = parts.fold(structure, |structure, part| structure.slave(chart.add(part)));
        chart.add(structure);
    }
}
