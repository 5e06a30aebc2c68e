//! A cell of a case, while its lines are being read.

use std::collections::BTreeMap;

use senc_writer::{Chart, Feature, File, Handle};

use super::fault::Fault;
use super::frame::{Frame, corners};
use super::words::{Pixel, Words, numbers, whole};

pub(super) struct Draft {
    pub(super) name: String,
    pub(super) chart: Chart,
    scale: u32,
    pub(super) labels: BTreeMap<String, Handle>,
    /// It has an M_COVR of its own.
    pub(super) is_covered: bool,
    /// The top left and bottom right of the slots that it uses.
    extent: Option<[Pixel; 2]>,
    /// The base, then each update.
    pub(super) files: Vec<File>,
}

impl Draft {
    /// From a `cell` line, which is the case's `rank`th.
    pub(super) fn read(mut words: Words, rank: usize) -> Result<Self, Fault> {
        let name = words.next_if(|word| !word.contains('='));
        let name = name.map_or_else(|| format!("XXCASE{rank:02}"), |it| it.to_ascii_uppercase());
        let mut chart = Chart::new(&name);
        let mut scale = 10_000;
        for (key, value) in words.pairs()? {
            chart = match (key.as_str(), value.as_str()) {
                ("inland", edition) => chart.inland(edition),
                ("s101", edition) => chart.s101(edition),
                ("product", "bathymetric") => chart.bathymetric(),
                ("product", "mio") => chart.mio(),
                ("usage", usages) => match usages.split_once('-') {
                    Some((low, high)) => chart.overlay(whole(&key, low)?, whole(&key, high)?),
                    None => chart.usage(whole(&key, usages)?),
                },
                ("scale", given) => {
                    scale = whole(&key, given)?;
                    chart.scale(scale)
                }
                ("edition", edition) => chart.edition(whole(&key, edition)?),
                ("issued", date) => chart.issued(date),
                ("agency", agency) => chart.agency(whole(&key, agency)?),
                ("datums", datums) => {
                    let [vertical, sounding] = numbers(datums, ',')?;
                    chart.datums(vertical as u8, sounding as u8)
                }
                _ => {
                    return Err(Fault::unexpected(
                        "a cell takes inland, s101, product (bathymetric or mio), usage, scale, edition, issued, agency and datums",
                        &format!("{key}={value}"),
                    ));
                }
            };
        }
        let labels = BTreeMap::new();
        Ok(Self { name, chart, scale, labels, is_covered: false, extent: None, files: Vec::new() })
    }

    pub(super) fn is_empty(&self) -> bool {
        self.extent.is_none()
    }

    /// Counts the frame's slot in use as part of the cell.
    pub(super) fn claim_slot(&mut self, frame: &Frame) {
        let (near, far) = (frame.in_slot([0.0; 2]), frame.in_slot(frame.slot_size()));
        let [first, last] = self.extent.unwrap_or([near, far]);
        self.extent = Some([first, [last[0].max(far[0]), last[1].max(far[1])]]);
    }

    /// Writes what has been read since the last file: first the base, then updates.
    pub(super) fn issue(&mut self, frame: &Frame) -> Result<(), Fault> {
        if let Some([first, last]) = self.extent.filter(|_| !self.is_covered) {
            let ring = corners(first, last).into_iter().map(|pixel| frame.position(pixel));
            let coverage = match self.chart.is_s101() {
                true => Feature::area("DataCoverage", ring)
                    .with(format!("optimumDisplayScale={}", self.scale)),
                false => Feature::area("M_COVR", ring).with("CATCOV=1"),
            };
            self.chart.add(coverage.masked());
            self.is_covered = true;
        }
        let file = if self.files.is_empty() { self.chart.base() } else { self.chart.update() };
        self.files.push(file.map_err(|fault| Fault::Unwritable(self.name.clone(), fault.into()))?);
        Ok(())
    }
}
