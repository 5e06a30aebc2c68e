//! A folder of golden cases: running them, and accepting what they now give.

use std::fs;
use std::path::{Path, PathBuf};

use image::RgbaImage;
use rayon::prelude::*;
use senc_preslib::Library;
use senc_preslib::internal::LibraryInternals;
use senc_renderer::internal::{Setting, SettingsInternals};
use senc_renderer::{Config, Renderer, Settings};
use senc_styles::Profiles;

use crate::case::{Case, Painting, Shot};
use crate::error::write;
use crate::instructions::{self, Transcript};
use crate::{Coverage, Error, junit, pixels};

/// The cases of a folder, compiled and ready to be drawn by any library.
pub struct Suite {
    /// Each with its path from the folder, less the extension.
    cases: Vec<(String, Result<Case, Error>)>,
}

/// How one case fared.
#[derive(Debug)]
#[non_exhaustive]
pub struct Verdict {
    /// Its path from the suite's folder, less the extension.
    pub name: String,
    /// What is wrong, line by line. It passed if there is nothing.
    pub faults: Vec<String>,
    /// The files that accepting it wrote or removed.
    pub accepted: Vec<PathBuf>,
}

impl Verdict {
    /// Verdicts as JUnit XML.
    pub fn junit(verdicts: &[Self]) -> String {
        let tests: Vec<_> = verdicts.iter().map(|it| (it.name.as_str(), &it.faults[..])).collect();
        junit::document("senc rules test", &tests)
    }
}

/// What to do about a difference.
#[derive(Clone, Copy)]
enum Mode<'a> {
    /// Report it, with the evidence in this folder.
    Test(&'a Path),
    Accept,
}

impl Suite {
    /// Reads each `.chart` file under `folder` whose path from there contains `filter`. A case that
    /// cannot be read fails when it is run, and does not stop the others.
    pub fn open(
        folder: &Path,
        filter: &str,
        profiles: &Profiles,
        library: &Library,
    ) -> Result<Self, Error> {
        let mut names = Vec::new();
        find_cases(folder, "", &mut names)?;
        names.retain(|name| name.contains(filter));
        names.sort();
        if names.is_empty() {
            let matching =
                if filter.is_empty() { String::new() } else { format!(" matching {filter:?}") };
            return Err(Error::file(folder, format!("it holds no .chart file{matching}")));
        }
        let load = |name: String| {
            let case = Case::load(
                &folder.join(format!("{name}.chart")),
                profiles,
                library.rules().catalogue(),
            );
            (name, case)
        };
        Ok(Self { cases: names.into_par_iter().map(load).collect() })
    }

    /// Runs every case. What is expected, what differs and what was drawn go into `evidence`.
    pub fn test(&self, config: &Config, evidence: &Path) -> Vec<Verdict> {
        self.run(config, Mode::Test(evidence))
    }

    /// Makes what each case now gives the expected result, unless that breaks an `=` line.
    pub fn accept(&self, config: &Config) -> Vec<Verdict> {
        self.run(config, Mode::Accept)
    }

    /// The rules that the cases reach.
    pub fn coverage<'a>(&self, library: &'a Library) -> Result<Coverage<'a>, Error> {
        let mut coverage = Coverage::new(library);
        for (name, case) in &self.cases {
            let case = case.as_ref().map_err(|cause| Error::file(Path::new(name), cause))?;
            for shot in &case.shots {
                let palette = (shot.painting != Painting::None).then(|| shot.settings.palette());
                for (_, cell, feature) in case.features() {
                    coverage.add(cell, feature, shot.settings.options(), palette);
                }
            }
        }
        Ok(coverage)
    }

    /// The names of the settings that some view changes from their default.
    pub fn settings(&self) -> Vec<&'static str> {
        let shots = self.cases.iter().flat_map(|(_, case)| case).flat_map(|case| &case.shots);
        let defaults = Settings::default();
        let is_used =
            |setting: &&Setting| shots.clone().any(|it| setting.differs(&it.settings, &defaults));
        Setting::ALL.iter().filter(is_used).map(|setting| setting.name).collect()
    }

    /// The name of a case that fails, if any does. It looks at `likely` first, then at all
    /// instructions, and draws the rest only if those agree.
    pub fn first_failure(&self, config: &Config, likely: &str) -> Option<&str> {
        let instructs_wrongly = |case: &Case| {
            let transcript = Transcript::of(case, &config.library);
            !transcript.unmet.is_empty() || recorded(case) != Some(transcript.text)
        };
        let draws_wrongly = |case: &Case| {
            let is_expected = |(shot, actual): &(&Shot, RgbaImage)| {
                pixels::load(&picture_path(case, shot)).is_ok_and(|it| same(&it, actual))
            };
            !pictures(case, config).is_ok_and(|pictures| pictures.iter().all(is_expected))
        };
        let find = |only: Option<&str>, fails: &(dyn Fn(&Case) -> bool + Sync)| {
            let cases = self.cases.par_iter().filter(|(name, _)| only.is_none_or(|it| it == name));
            let found = cases.find_any(|(_, case)| case.as_ref().map_or(true, fails));
            found.map(|(name, _)| name.as_str())
        };
        (find(Some(likely), &|case| instructs_wrongly(case) || draws_wrongly(case)))
            .or_else(|| find(None, &instructs_wrongly))
            .or_else(|| find(None, &draws_wrongly))
    }

    fn run(&self, config: &Config, mode: Mode) -> Vec<Verdict> {
        let judge = |(name, case): &(String, Result<Case, Error>)| {
            let mut verdict =
                Verdict { name: name.clone(), faults: Vec::new(), accepted: Vec::new() };
            let outcome = match case {
                Ok(case) => verdict.judge(case, config, mode).map_err(|cause| cause.to_string()),
                Err(cause) => Err(cause.to_string()),
            };
            verdict.faults.extend(outcome.err());
            verdict
        };
        self.cases.par_iter().map(judge).collect()
    }
}

impl Verdict {
    fn judge(&mut self, case: &Case, config: &Config, mode: Mode) -> Result<(), Error> {
        let Transcript { text, unmet } = Transcript::of(case, &config.library);
        self.faults = unmet;
        if !self.faults.is_empty() && matches!(mode, Mode::Accept) {
            return Ok(());
        }
        self.judge_instructions(case, &text, mode)?;
        for (shot, picture) in pictures(case, config)? {
            self.judge_picture(picture_path(case, shot), &picture, mode)?;
        }
        for stray in stray_pictures(case)? {
            if let Mode::Accept = mode {
                fs::remove_file(&stray).map_err(|cause| Error::file(&stray, cause))?;
                self.accepted.push(stray);
            } else {
                self.faults.push(format!("{}: no view draws this picture", stray.display()));
            }
        }
        Ok(())
    }

    fn judge_instructions(&mut self, case: &Case, actual: &str, mode: Mode) -> Result<(), Error> {
        let (path, expected) = (case.path.with_extension("txt"), recorded(case));
        match (mode, expected) {
            (_, Some(expected)) if expected == actual => {}
            (Mode::Accept, _) => {
                write(&path, actual)?;
                self.accepted.push(path);
            }
            (Mode::Test(folder), expected) => {
                let evidence = folder.join(format!("{}.actual.txt", self.name));
                write(&evidence, actual)?;
                let fault = if expected.is_some() { "differs from" } else { "is missing; see" };
                self.faults.push(format!("{} {fault} {}", path.display(), evidence.display()));
                self.faults
                    .extend(expected.iter().flat_map(|it| instructions::differences(it, actual)));
            }
        }
        Ok(())
    }

    fn judge_picture(
        &mut self,
        path: PathBuf,
        actual: &RgbaImage,
        mode: Mode,
    ) -> Result<(), Error> {
        let expected = pixels::load(&path);
        if expected.as_ref().is_ok_and(|expected| same(expected, actual)) {
            return Ok(());
        }
        let Mode::Test(folder) = mode else {
            pixels::save(&path, actual)?;
            self.accepted.push(path);
            return Ok(());
        };
        let stem = folder.join(&self.name).with_file_name(path.file_stem().unwrap_or_default());
        let save = |role: &str, picture| pixels::save(&stem.with_added_extension(role), picture);
        save("actual.png", actual)?;
        let (cause, difference);
        match &expected {
            Ok(expected) => {
                difference = pixels::difference(expected, actual);
                save("expected.png", expected)?;
                save("difference.png", &difference.picture)?;
                let (count, [x, y]) = (difference.count, difference.first);
                cause = format!("{}: {count} pixels differ, the first at {x},{y}", path.display());
            }
            Err(error) => cause = error.to_string(),
        }
        self.faults.push(format!("{cause}; see {}.*.png", stem.display()));
        Ok(())
    }
}

fn find_cases(root: &Path, prefix: &str, names: &mut Vec<String>) -> Result<(), Error> {
    for entry in entries(&root.join(prefix))? {
        let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            find_cases(root, &format!("{name}/"), names)?;
        } else if let Some(stem) = name.strip_suffix(".chart") {
            if stem[prefix.len()..].contains('.') {
                let cause = "a case's name may hold no dot, which parts it from a view's";
                return Err(Error::file(&entry.path(), cause));
            }
            names.push(stem.to_owned());
        }
    }
    Ok(())
}

fn entries(folder: &Path) -> Result<Vec<fs::DirEntry>, Error> {
    fs::read_dir(folder).and_then(Iterator::collect).map_err(|cause| Error::file(folder, cause))
}

fn recorded(case: &Case) -> Option<String> {
    fs::read(case.path.with_extension("txt"))
        .ok()
        .map(|bytes| senc_model::text::decode_lines(&bytes))
}

fn same(one: &RgbaImage, other: &RgbaImage) -> bool {
    one.dimensions() == other.dimensions() && one.as_raw() == other.as_raw()
}

fn picture_path(case: &Case, shot: &Shot) -> PathBuf {
    case.path.with_extension(&shot.name).with_added_extension("png")
}

fn pictures<'a>(case: &'a Case, config: &Config) -> Result<Vec<(&'a Shot, RgbaImage)>, Error> {
    let atlas = Renderer::new(case.store.clone(), config.clone())?.atlas(case.snapshot.clone());
    let paint = |shot: &'a Shot| {
        let picture = match shot.painting {
            Painting::None => return None,
            Painting::Whole => {
                shot.view(&atlas).and_then(|view| pixels::paint(&atlas, &view, &shot.settings))
            }
            Painting::Tiles(ratio) => shot
                .view(&atlas)
                .and_then(|view| pixels::paint_by_tiles(&atlas, &view, ratio, &shot.settings)),
        };
        Some(picture.map(|picture| (shot, picture)))
    };
    case.shots.iter().filter_map(paint).collect()
}

/// Pictures under the case's name that belong to none of its views.
fn stray_pictures(case: &Case) -> Result<Vec<PathBuf>, Error> {
    let shots = case.shots.iter().filter(|shot| shot.painting != Painting::None);
    let drawn: Vec<PathBuf> = shots.map(|shot| picture_path(case, shot)).collect();
    let is_stray = |path: &PathBuf| {
        path.file_prefix() == case.path.file_prefix()
            && path.extension().is_some_and(|extension| extension == "png")
            && path.with_extension("").with_extension("chart") == case.path
            && !drawn.contains(path)
    };
    let beside = entries(case.path.parent().unwrap_or(Path::new(".")))?;
    Ok(beside.iter().map(fs::DirEntry::path).filter(is_stray).collect())
}
