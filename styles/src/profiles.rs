//! Profiles: TOML files whose keys are the names of settings.

use std::collections::BTreeMap;
use std::path::Path;
use std::{fs, io};

use senc_renderer::internal::Setting;
use senc_renderer::{Invalid, Parameters, Settings};
use toml::Value;

const BUILT_IN: [(&str, &str); 3] = [
    ("ecdis", include_str!("../profiles/ecdis.toml")),
    ("fleet", include_str!("../profiles/fleet.toml")),
    ("inland", include_str!("../profiles/inland.toml")),
];

/// A profile's file cannot be used.
#[derive(Debug, thiserror::Error)]
#[error("{file}: {cause}")]
#[non_exhaustive]
pub struct ProfileError {
    /// The file or folder.
    pub file: String,
    /// What is wrong with it.
    pub cause: String,
}

/// What is wrong with a profile, before its file's name is added.
#[derive(Debug, thiserror::Error)]
enum Fault {
    #[error(transparent)]
    Unreadable(#[from] io::Error),
    #[error("line {line}: {message}")]
    Syntax { line: usize, message: String },
    #[error(transparent)]
    Setting(#[from] Invalid),
}

/// The profiles that `profile=` can name.
#[derive(Clone, Debug)]
pub struct Profiles(BTreeMap<String, Parameters>);

/// The built-in profiles.
impl Default for Profiles {
    fn default() -> Self {
        let read = |(name, text): (&str, &str)| {
            (name.to_owned(), parse(text).expect("built-in profiles are sound"))
        };
        Self(BUILT_IN.into_iter().map(read).collect())
    }
}

impl Profiles {
    /// Adds each `NAME.toml` of a folder. One with a built-in name replaces that profile.
    pub fn add_folder(&mut self, folder: &Path) -> Result<(), ProfileError> {
        let error = |path: &Path, fault: Fault| ProfileError {
            file: path.display().to_string(),
            cause: fault.to_string(),
        };
        for entry in fs::read_dir(folder).map_err(|cause| error(folder, cause.into()))? {
            let path = entry.map_err(|cause| error(folder, cause.into()))?.path();
            if let Some(name) = path.file_stem().and_then(|name| name.to_str())
                && path.extension().is_some_and(|it| it.eq_ignore_ascii_case("toml"))
                && !name.starts_with('.')
            {
                let text = fs::read_to_string(&path).map_err(|cause| error(&path, cause.into()))?;
                let profile = parse(&text).map_err(|fault| error(&path, fault))?;
                self.0.insert(name.to_owned(), profile);
            }
        }
        Ok(())
    }

    /// Their names, in order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    /// Applies the profile that the parameters name, if any, and then their own settings.
    /// Parameters that are not settings are ignored.
    pub fn apply(&self, parameters: &Parameters, settings: &mut Settings) -> Result<(), Invalid> {
        let find = |name| {
            let unknown =
                || Invalid::new("profile", name, self.names().collect::<Vec<_>>().join(", "));
            self.0.get(name).ok_or_else(unknown)
        };
        let profile = parameters.get("profile").map(find).transpose()?;
        let pairs = profile.into_iter().chain([parameters]).flat_map(Parameters::iter);
        pairs
            .filter(|(name, _)| Setting::find(name).is_some())
            .try_for_each(|(name, value)| settings.set(name, value))
    }
}

/// Each profile's name and settings, in order of name.
pub fn profile_settings(profiles: &Profiles) -> impl Iterator<Item = (&str, &Parameters)> {
    profiles.0.iter().map(|(name, settings)| (name.as_str(), settings))
}

fn parse(text: &str) -> Result<Parameters, Fault> {
    let text = text.trim_start_matches('\u{feff}');
    // The parser's own message runs over several lines, and ours must fit one line of a log.
    let table: toml::Table = text.parse().map_err(|error: toml::de::Error| {
        let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or_default();
        Fault::Syntax { line: before.matches('\n').count() + 1, message: error.message().into() }
    })?;
    let profile: Parameters = table.iter().map(|(name, value)| (name, as_text(value))).collect();
    let mut settings = Settings::default();
    profile.iter().try_for_each(|(name, value)| settings.set(name, value))?;
    Ok(profile)
}

fn as_text(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Datetime(date) => date.to_string(),
        Value::Array(items) => items.iter().map(as_text).collect::<Vec<_>>().join(","),
        other => other.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use senc_renderer::internal::SettingsInternals;

    use super::*;

    fn settings(profiles: &Profiles, pairs: &[(&str, &str)]) -> Settings {
        let mut settings = Settings::default();
        profiles.apply(&pairs.iter().copied().collect(), &mut settings).unwrap();
        settings
    }

    #[test]
    fn explicit_settings_win_wherever_they_stand() {
        let settings =
            settings(&Profiles::default(), &[("shades", "4"), ("profile", "ecdis"), ("_", "1")]);
        assert!(!settings.options().two_shades);
        assert_eq!(settings.options().safety_contour.unwrap().get(), 30.0);
    }

    #[test]
    fn a_folder_adds_profiles_and_a_fault_names_its_file() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(
            folder.path().join("ferry.toml"),
            "\u{feff}safety_contour = 3.5\r\ndate = 2025-01-31\r\n",
        )
        .unwrap();
        let mut profiles = Profiles::default();
        profiles.add_folder(folder.path()).unwrap();
        let ferry = settings(&profiles, &[("profile", "ferry")]);
        assert_eq!(ferry.options().safety_contour.unwrap().get(), 3.5);
        assert_eq!(ferry.date().to_string(), "2025-01-31");

        fs::write(folder.path().join("bad.toml"), "shades = 3").unwrap();
        let error = profiles.add_folder(folder.path()).unwrap_err().to_string();
        assert!(error.ends_with("bad.toml: shades accepts 4 or 2, not \"3\""), "{error}");
    }
}
