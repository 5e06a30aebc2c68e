//! The flags that all drawing commands share: the library, settings, profiles and fonts.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use clap::{Arg, ArgMatches, Args, Command, FromArgMatches};
use senc_preslib::Library;
use senc_preslib::internal::{Files, LibraryInternals, Rules};
use senc_renderer::internal::{Setting, SettingsInternals, check_locale};
use senc_renderer::{Config, Parameters, Settings};
use senc_styles::Profiles;

use crate::failure::Outcome;
use crate::feed_options::FeedOptions;
use crate::output;

const MOST_WARNINGS: usize = 8;

#[derive(Args)]
pub(crate) struct DrawingOptions {
    #[command(flatten)]
    pub(crate) library: LibraryOptions,
    #[command(flatten)]
    pub(crate) feeds: FeedOptions,
    #[command(flatten)]
    settings: SettingFlags,
}

/// The files that a chart is drawn with.
#[derive(Args)]
pub(crate) struct LibraryOptions {
    /// A folder that overrides parts of the built-in presentation library, or a .dai file
    #[arg(long, env = "SENC_PRESLIB", value_name = "DIR")]
    pub(crate) preslib: Option<PathBuf>,
    /// A folder of further profiles, each a NAME.toml of settings
    #[arg(long, env = "SENC_PROFILES", value_name = "DIR")]
    profiles: Option<PathBuf>,
    /// A font for scripts beyond Latin, Greek and Cyrillic; may be repeated
    #[arg(long = "font", env = "SENC_FONT", value_name = "FILE")]
    fonts: Vec<PathBuf>,
    /// A further language for --locale, or changes to one, named like hu.txt; may be repeated
    #[arg(long = "translation", env = "SENC_TRANSLATION", value_name = "FILE")]
    translations: Vec<PathBuf>,
    #[arg(skip)]
    loaded: OnceLock<Arc<Library>>,
}

impl LibraryOptions {
    pub(crate) fn renderer_config(&self) -> Outcome<Config> {
        let mut config = Config::default();
        config.fonts.clone_from(&self.fonts);
        config.translations.clone_from(&self.translations);
        config.library = self.load()?;
        Ok(config)
    }

    /// The presentation library, which is read only once.
    fn load(&self) -> Outcome<Arc<Library>> {
        if let Some(library) = self.loaded.get() {
            return Ok(library.clone());
        }
        let library = match &self.preslib {
            Some(folder) => load_library(folder)?,
            None => Library::built_in(),
        };
        Ok(self.loaded.get_or_init(|| library).clone())
    }

    pub(crate) fn profiles(&self) -> Outcome<Profiles> {
        let mut profiles = Profiles::default();
        if let Some(folder) = &self.profiles {
            profiles.add_folder(folder)?;
        }
        Ok(profiles)
    }
}

/// Warns if it is not all that the user gave, as what is left out would pass for senc's own.
pub(crate) fn load_library(place: &Path) -> Outcome<Arc<Library>> {
    let files = Files::read(place)?;
    let library = Library::with_rules(Rules::overridden(&files)?);
    let mut unread = files.omissions().iter().cloned().chain(files.unread(place));
    unread.by_ref().take(MOST_WARNINGS).for_each(|it| output::note("warning", it));
    if let more @ 1.. = unread.count() {
        output::note("warning", format_args!("`senc rules check` lists {more} more"));
    }
    Ok(Arc::new(library))
}

impl DrawingOptions {
    pub(crate) fn renderer_config(&self) -> Outcome<Config> {
        self.library.renderer_config()
    }

    pub(crate) fn profiles(&self) -> Outcome<Profiles> {
        self.library.profiles()
    }

    /// The settings that the flags give.
    pub(crate) fn parameters(&self) -> Parameters {
        let mut parameters = self.settings.0.clone();
        self.feeds.switch().into_iter().for_each(|switch| parameters.set("notices", switch));
        parameters
    }

    /// Without anything of the feeds.
    pub(crate) fn bare_settings(&self) -> Outcome<Settings> {
        let mut settings = Settings::default();
        self.profiles()?.apply(&self.parameters(), &mut settings)?;
        settings.check_classes(self.library.load()?.rules().catalogue())?;
        check_locale(&self.library.translations, &settings)?;
        Ok(settings)
    }

    /// With what the feeds say now, as far as they are needed.
    pub(crate) fn settings(&self) -> Outcome<Settings> {
        let mut settings = self.bare_settings()?;
        if settings.needs_feeds() != [false; 2] || self.feeds.has_notices() {
            settings.follow_all(&self.feeds.read_once()?);
        }
        Ok(settings)
    }
}

/// A flag for `profile` and for each of the renderer's settings.
pub(crate) struct SettingFlags(pub(crate) Parameters);

fn names() -> impl Iterator<Item = &'static str> {
    // `--notices` is a flag of the feeds.
    let settings = Setting::ALL.iter().map(|setting| setting.name).filter(|it| *it != "notices");
    ["profile"].into_iter().chain(settings)
}

impl Args for SettingFlags {
    fn augment_args(command: Command) -> Command {
        command.args(names().map(|name| {
            let help = Setting::find(name).map_or_else(
                || "A named set of settings: ecdis, inland, fleet, or one of your own".to_owned(),
                |setting| format!("{}: {}", setting.help, setting.accepts),
            );
            (Arg::new(name)
                .long(name.replace('_', "-"))
                .value_name("VALUE")
                .allow_negative_numbers(true)
                // To the parser, -0,5 is no number.
                .allow_hyphen_values(name.ends_with("_level")))
            .env(format!("SENC_{}", name.to_ascii_uppercase()))
            .hide_env(true)
            .help(help)
            .help_heading("Chart settings")
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for SettingFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self(
            names().filter_map(|name| Some((name, matches.get_one::<String>(name)?))).collect(),
        ))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
