//! `senc diff`: what changes on the chart between two libraries, versions or profiles.

use std::path::PathBuf;

use clap::ArgGroup;
use senc_golden::{Diff, Side};
use senc_renderer::internal::RendererInternals;
use senc_renderer::{Renderer, Settings};

use crate::drawing_options::{DrawingOptions, load_library};
use crate::failure::Outcome;
use crate::output::Output;
use crate::store_options::StoreOptions;

const SIDES: [&str; 6] =
    ["old_preslib", "new_preslib", "old_version", "new_version", "old_profile", "new_profile"];

#[derive(clap::Args)]
#[command(group(ArgGroup::new("sides").args(SIDES).required(true).multiple(true)))]
pub(crate) struct Arguments {
    #[command(flatten)]
    store: StoreOptions,
    /// The folder for index.html, diff.json, junit.xml and the pictures
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The library before [default: --preslib, or the built-in one]
    #[arg(long, value_name = "DIR")]
    old_preslib: Option<PathBuf>,
    /// The library after [default: the same]
    #[arg(long, value_name = "DIR")]
    new_preslib: Option<PathBuf>,
    /// The store's version before [default: --version, or the newest]
    #[arg(long, value_name = "N")]
    old_version: Option<u64>,
    /// The store's version after [default: the same]
    #[arg(long, value_name = "N")]
    new_version: Option<u64>,
    /// The profile before [default: --profile, or none]
    #[arg(long, value_name = "NAME")]
    old_profile: Option<String>,
    /// The profile after [default: the same]
    #[arg(long, value_name = "NAME")]
    new_profile: Option<String>,
    /// How many features of each change to picture
    #[arg(long, value_name = "N", default_value_t = 3)]
    samples: usize,
    #[command(flatten)]
    drawing: DrawingOptions,
}

pub(crate) fn run(arguments: &Arguments, output: &mut Output) -> Outcome {
    let (store, snapshot) = arguments.store.open()?;
    let renderer = Renderer::new(store.clone(), arguments.drawing.renderer_config()?)?;
    let side = |preslib: &Option<PathBuf>, version: Option<u64>, profile| -> Outcome<Side> {
        let renderer = match preslib {
            Some(folder) => renderer.with_library(load_library(folder)?),
            None => renderer.clone(),
        };
        let snapshot = version.map_or_else(|| Ok(snapshot.clone()), |it| store.snapshot(it))?;
        Ok(Side::new(renderer.atlas(snapshot), arguments.settings(profile)?))
    };
    let old = side(&arguments.old_preslib, arguments.old_version, &arguments.old_profile)?;
    let new = side(&arguments.new_preslib, arguments.new_version, &arguments.new_profile)?;
    let is_given = |name: &str| arguments.drawing.parameters().get(name).is_some();
    let diff = Diff::between([old, new], is_given)?;
    let report = diff.write(&arguments.out, arguments.samples)?;
    match output.json {
        true => output.line(report)?,
        false => diff.summary().iter().try_for_each(|line| output.line(line))?,
    }
    match diff.is_empty() {
        true => Ok(()),
        false => {
            Err(format!("the chart differs; see {}", arguments.out.join("index.html").display())
                .into())
        }
    }
}

impl Arguments {
    fn settings(&self, profile: &Option<String>) -> Outcome<Settings> {
        let (mut settings, mut flags) = (Settings::default(), self.drawing.parameters());
        // What a profile hides is part of its difference. Otherwise nothing may hide a change.
        if self.old_profile.is_none() && self.new_profile.is_none() {
            settings.set("category", "all")?;
            settings.set("quality", "auto")?;
        }
        profile.iter().for_each(|name| flags.set("profile", name));
        self.drawing.profiles()?.apply(&flags, &mut settings)?;
        Ok(settings)
    }
}
