//! Areas that are set aside for water sports, and ask nothing of a passing ship.

use senc_model::{Feature, attribute, class, names};

use super::limits;

/// CATREA: water skiing area, recreation area.
const CATEGORIES: [u32; 2] = [26, 32];
/// Inland cells have no category for these, and name the sport in a caution area's note.
const SPORTS: [&str; 18] = [
    "waterski",
    "wasserski",
    "ski",
    "skiing",
    "waterbike",
    "waterbikes",
    "jetski",
    "jetskis",
    "wassermotorrad",
    "waterscooter",
    "kite",
    "kitesurfing",
    "surfing",
    "windsurfing",
    "smallcraft",
    "speedboat",
    "speedboats",
    "recreation",
];
/// Words that may stand beside a sport in such a note.
const FILLERS: [&str; 11] = [
    "water",
    "jet",
    "area",
    "zone",
    "and",
    "for",
    "high",
    "speed",
    "highspeed",
    "nautique",
    "allowed",
];

pub(super) fn is_zone(feature: &Feature) -> bool {
    let may_be = matches!(
        feature.class,
        class::CAUTION_AREA | class::RESTRICTED_AREA | class::INLAND_RESTRICTED_AREA
    );
    if !may_be || limits::restrictions(feature).next().is_some() {
        return false;
    }
    let mut categories = feature.attributes.choices(attribute::RESTRICTED_AREA_CATEGORY).peekable();
    match categories.peek() {
        Some(_) => categories.all(|category| CATEGORIES.contains(&category)),
        None => feature.attributes.text(attribute::INFORMATION).is_some_and(names_only_sports),
    }
}

/// A note that says anything more may be a warning.
fn names_only_sports(note: &str) -> bool {
    let words = names::words(note);
    let is_in = |list: &[&str], word: &String| list.contains(&word.as_str());
    words.iter().any(|word| is_in(&SPORTS, word))
        && words.iter().all(|word| is_in(&SPORTS, word) || is_in(&FILLERS, word))
}

#[test]
fn a_note_with_more_than_a_sport_stays_a_warning() {
    assert!(names_only_sports("Waterski, Smallcraft highspeed"));
    assert!(names_only_sports("Kite-surfing area"));
    assert!(!names_only_sports("Wreck in the waterski area"));
    assert!(!names_only_sports("High water"));
}
