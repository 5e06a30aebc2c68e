//! What a setting can be and what it is, for a form.

use senc_model::Level;
use senc_preslib::internal::Limits;

use super::{Setting, Settings};
use crate::locale::{Locale, say};

impl Setting {
    /// The words that it takes, unless it is freer than that.
    pub fn choices(&self) -> Option<Vec<&'static str>> {
        if self.accepts.starts_with("on, off") {
            return Some(vec!["on", "off", "auto"]);
        }
        let words = Vec::from_iter(self.accepts.split(", ").flat_map(|it| it.split(" or ")));
        words.iter().all(|it| !it.contains(' ')).then_some(words)
    }

    /// Its value in some settings, if that is a choice or has a default. A depth can have two.
    pub fn in_force(&self, settings: &Settings, locale: &Locale) -> Option<String> {
        let depth = |limit: fn(Limits) -> f64| {
            inland_and_at_sea(
                locale,
                settings.options.usual_limits().map(|it| limit(it).to_string()),
            )
        };
        let level = |level: Level| level.fixed().map_or_else(|| "live".into(), |it| it.to_string());
        let is_chosen = |word: &&str| {
            let mut other = settings.clone();
            self.apply(&mut other, word).is_ok() && !self.differs(settings, &other)
        };
        Some(match self.name {
            "safety_contour" => depth(|it| it.safety_contour),
            "safety_depth" => depth(|it| it.safety_depth),
            "shallow_contour" => depth(|it| it.shallow_contour),
            "deep_contour" => depth(|it| it.deep_contour),
            "water_level" => level(settings.options.levels.water),
            "clearance_level" => level(settings.options.levels.clearance),
            "symbol_scale" => settings.symbol_scale.get().to_string(),
            "text_scale" => settings.text_scale.get().to_string(),
            "locale" => settings.locale.to_string(),
            "date" => settings.date.to_string(),
            "time" => settings.time.map_or_else(|| "now".into(), |it| it.time.to_string()),
            "background" if settings.background.is_none() => "none".into(),
            _ => self.choices()?.into_iter().find(is_chosen)?.to_owned(),
        })
    }
}

/// One value if the two agree.
pub(crate) fn inland_and_at_sea(locale: &Locale, [inland, sea]: [String; 2]) -> String {
    if inland == sea { inland } else { say!(locale, "{inland} inland, {sea} at sea", inland, sea) }
}

#[test]
fn every_choice_is_accepted_and_is_then_in_force() {
    let mut count = 0;
    for setting in Setting::ALL {
        for word in setting.choices().unwrap_or_default() {
            let mut settings = Settings::default();
            settings.set(setting.name, word).unwrap();
            assert_eq!(setting.in_force(&settings, &Locale::default()).as_deref(), Some(word));
            count += 1;
        }
    }
    assert!(count > 80, "{count}");
}
