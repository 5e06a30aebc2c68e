//! Reading a case's file, line by line. The README describes the format.

use std::path::Path;

use senc_model::Catalogue;
use senc_renderer::internal::SettingsInternals;
use senc_styles::Profiles;
use senc_writer::File;

use super::cell::Draft;
use super::fault::Fault;
use super::feature::Vocabulary;
use super::frame::Frame;
use super::shot::{self, Shot};
use super::words::{Words, numbers};
use super::{Demand, Listed, feature, feeds};
use crate::Error;

type Pairs = Vec<(String, String)>;

/// All that a case's file says.
pub(super) struct Script {
    /// Each cell's base and updates.
    pub(super) cells: Vec<Vec<File>>,
    pub(super) listed: Vec<Listed>,
    pub(super) shots: Vec<Shot>,
}

struct Reader<'a> {
    catalogue: &'a Catalogue,
    frame: Frame,
    /// What follows `ground`: the area under each new slot.
    ground: String,
    cell: Draft,
    cells: Vec<Vec<File>>,
    listed: Vec<Listed>,
    settings: Pairs,
    /// Each view's line, name and parameters.
    views: Vec<(usize, String, Pairs)>,
}

pub(super) fn read(
    path: &Path,
    text: &str,
    profiles: &Profiles,
    catalogue: &Catalogue,
) -> Result<Script, Error> {
    let mut reader = Reader::new(catalogue).map_err(|cause| Error::file(path, cause))?;
    for (number, line) in (1..).zip(text.lines().map(str::trim)) {
        reader.line(number, line).map_err(|cause| Error::line(path, number, cause))?;
    }
    reader.end_cell().map_err(|cause| Error::file(path, cause))?;
    let Reader { frame, cells, listed, settings, mut views, .. } = reader;
    if listed.is_empty() {
        return Err(Error::file(path, "it has no feature"));
    }
    if views.is_empty() {
        views.push((1, String::new(), Pairs::new()));
    }
    let mut demands = listed.iter().flat_map(|feature| &feature.demands);
    let is_view = |name: &str| name.is_empty() || views.iter().any(|view| view.1 == name);
    if let Some(Demand { line, view, .. }) = demands.find(|demand| !is_view(&demand.view)) {
        return Err(Error::line(path, *line, format!("no view is named {view:?}")));
    }
    let live = feeds::read(path)?;
    let now = (live.bulletin.is_some() || live.readings.is_some())
        .then(|| ("time".into(), feeds::NOW.into()));
    let shot = |(line, name, own): (usize, String, Pairs)| {
        let parameters = now.iter().chain(&settings).cloned().chain(own).collect();
        let mut shot = Shot::new(name, parameters, &frame, profiles)
            .map_err(|cause| Error::line(path, line, cause))?;
        shot.settings.follow(&live);
        Ok::<_, Error>(shot)
    };
    Ok(Script { cells, listed, shots: views.into_iter().map(shot).collect::<Result<_, _>>()? })
}

impl<'a> Reader<'a> {
    fn new(catalogue: &'a Catalogue) -> Result<Self, Fault> {
        Ok(Self {
            catalogue,
            frame: Frame::read(Words::split("")?)?,
            ground: String::new(),
            cell: Draft::read(Words::split("")?, 1)?,
            cells: Vec::new(),
            listed: Vec::new(),
            settings: Pairs::new(),
            views: Vec::new(),
        })
    }

    fn line(&mut self, number: usize, line: &str) -> Result<(), Fault> {
        let (keyword, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        match keyword {
            _ if keyword.is_empty() || keyword.starts_with('#') => {}
            _ if keyword.starts_with('=') => self.demand(number, &keyword[1..], rest.trim())?,
            "frame" if self.listed.is_empty() && !self.frame.has_grid() => {
                self.frame = Frame::read(Words::split(rest)?)?;
            }
            "frame" => return Err("the frame comes before any grid or feature".into()),
            "grid" => self.frame.set_grid(numbers(rest.trim(), 'x')?),
            "ground" => self.ground = rest.to_owned(),
            "settings" => self.settings.extend(parameters(Words::split(rest)?)?),
            "view" => self.view(number, Words::split(rest)?)?,
            "cell" => {
                self.end_cell()?;
                self.cell = Draft::read(Words::split(rest)?, self.cells.len() + 1)?;
                self.frame.start_row();
            }
            "update" => self.cell.issue(&self.frame)?,
            "change" | "remove" => self.edit(keyword, line, Words::split(rest)?)?,
            _ => self.feature(line)?,
        }
        Ok(())
    }

    fn vocabulary(&self) -> Vocabulary<'a> {
        if self.cell.chart.is_s101() { Vocabulary::S101 } else { Vocabulary::S57(self.catalogue) }
    }

    fn end_cell(&mut self) -> Result<(), Fault> {
        if !self.cell.is_empty() {
            self.cell.issue(&self.frame)?;
            self.cells.push(std::mem::take(&mut self.cell.files));
        }
        Ok(())
    }

    fn view(&mut self, line: usize, mut words: Words) -> Result<(), Fault> {
        let name = words.next_if(|word| !word.contains('=')).unwrap_or_default();
        if !name.chars().all(|letter| letter.is_ascii_alphanumeric() || "-_".contains(letter)) {
            return Err(Fault::unexpected("a view is named with letters, digits, - and _", &name));
        }
        if self.views.iter().any(|view| view.1 == name) {
            return Err("each view needs a name of its own".into());
        }
        self.views.push((line, name, parameters(words)?));
        Ok(())
    }

    fn demand(&mut self, line: usize, view: &str, text: &str) -> Result<(), Fault> {
        let demands = &mut self.listed.last_mut().ok_or("a feature must come before =")?.demands;
        match demands.iter_mut().find(|demand| demand.view == view) {
            Some(demand) => demand.text += &format!(";{text}"),
            None => demands.push(Demand { line, view: view.to_owned(), text: text.to_owned() }),
        }
        Ok(())
    }

    fn feature(&mut self, line: &str) -> Result<(), Fault> {
        let mut words = Words::split(line)?;
        let shares_slot = words.next_if(|word| word == "+").is_some() || !self.frame.has_grid();
        if !shares_slot || self.cell.is_empty() {
            self.open_slot()?;
        }
        let label = words.next_if(|word| word.ends_with(':'));
        let label = label.map(|label| label.trim_end_matches(':').to_owned());
        let class = words.next().unwrap_or_default();
        let (vocabulary, cell) = (self.vocabulary(), &mut self.cell);
        cell.is_covered |= ["M_COVR", "DataCoverage"].contains(&&*class);
        let feature = feature::read(&class, words, &self.frame, &cell.labels, vocabulary)?;
        let handle = match label.as_ref().and_then(|label| cell.labels.get(label).copied()) {
            Some(_) if cell.files.is_empty() => return Err("that label is taken".into()),
            Some(handle) => {
                cell.chart.change(handle, |_| feature);
                handle
            }
            None => cell.chart.add(feature),
        };
        cell.labels.extend(label.map(|label| (label, handle)));
        self.list(handle.rcid(), Some(line));
        Ok(())
    }

    fn open_slot(&mut self) -> Result<(), Fault> {
        self.frame.take_slot();
        self.cell.claim_slot(&self.frame);
        if let Some(class) = Words::split(&self.ground)?.next() {
            let rest = self.ground.trim().strip_prefix(&class).unwrap_or_default();
            let words = Words::split(&format!("box {rest}"))?;
            let ground =
                feature::read(&class, words, &self.frame, &self.cell.labels, self.vocabulary());
            self.cell.chart.add(ground.map_err(|cause| Fault::InGround(cause.into()))?);
        }
        Ok(())
    }

    fn edit(&mut self, keyword: &str, line: &str, mut words: Words) -> Result<(), Fault> {
        let vocabulary = self.vocabulary();
        let Draft { chart, labels, .. } = &mut self.cell;
        let label = words.next().unwrap_or_default();
        let handle = feature::find(labels, &label)?;
        let mut outcome = Ok(());
        if keyword == "remove" {
            chart.remove(handle);
            labels.remove(&label);
        } else {
            chart.change(handle, |old| {
                let new = feature::amend(old.clone(), words, &self.frame, labels, vocabulary);
                new.map_err(|cause| outcome = Err(cause)).unwrap_or(old)
            });
        }
        self.list(handle.rcid(), Some(line).filter(|_| keyword == "change"));
        outcome
    }

    /// Lists a feature under its latest line, or no longer.
    fn list(&mut self, rcid: u32, line: Option<&str>) {
        let cell = &self.cell.name;
        if !self.cell.files.is_empty() {
            self.listed.retain(|feature| (&feature.cell, feature.rcid) != (cell, rcid));
        }
        self.listed.extend(line.map(|line| Listed {
            cell: cell.clone(),
            rcid,
            heading: line.split_whitespace().collect::<Vec<_>>().join(" "),
            demands: Vec::new(),
        }));
    }
}

fn parameters(words: Words) -> Result<Pairs, Fault> {
    let pairs = words.pairs()?;
    shot::check_names(&pairs).map(|()| pairs)
}
