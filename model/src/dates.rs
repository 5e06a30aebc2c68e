//! Whether a feature is there on a given day.

use jiff::civil::Date;

use crate::{Attribute, Feature, attribute};

const DATES: [Attribute; 4] =
    [attribute::DATE_START, attribute::DATE_END, attribute::SEASON_START, attribute::SEASON_END];

/// Whether the viewing date matters to this feature.
pub fn has_dates(feature: &Feature) -> bool {
    feature.attributes.iter().any(|(attribute, _)| DATES.contains(&attribute))
}

/// Whether the day lies within the feature's dates (DATSTA, DATEND) and season (PERSTA, PEREND).
/// A date that cannot be read hides nothing.
pub fn in_force(feature: &Feature, day: Date) -> bool {
    let [start, end, opens, closes] = DATES.map(|date| feature.attributes.text(date));
    let in_year = i32::from(day.month()) * 100 + i32::from(day.day());
    let today = i32::from(day.year()) * 10_000 + in_year;
    let date = |text, missing| {
        read(text, missing).and_then(|(year, in_year)| Some(year? * 10_000 + in_year))
    };
    if date(start, FIRST).is_some_and(|start| today < start)
        || date(end, LAST).is_some_and(|end| end < today)
    {
        return false;
    }
    // A season recurs, even where it is written with the year of its first time.
    let [opens, closes] = [(opens, FIRST), (closes, LAST)].map(|(text, missing)| {
        read(text, missing).map_or(missing[0] * 100 + missing[1], |(_, in_year)| in_year)
    });
    if opens <= closes {
        (opens..=closes).contains(&in_year)
    } else {
        opens <= in_year || in_year <= closes
    }
}

const FIRST: [i32; 2] = [1, 1];
const LAST: [i32; 2] = [12, 31];

/// Reads `CCYYMMDD`, `CCYYMM`, `CCYY`, `--MMDD` or `--MM` as a year and `MMDD`.
fn read(text: Option<&str>, [month, day]: [i32; 2]) -> Option<(Option<i32>, i32)> {
    let text = text?.trim();
    let (year, rest) = match text.starts_with("--") {
        true => (None, text.trim_start_matches('-')),
        false => (Some(text.get(..4)?.parse().ok()?), text.get(4..)?),
    };
    let rest = rest.replace('-', "");
    let part = |range, missing| rest.get(range).map_or(Some(missing), |it: &str| it.parse().ok());
    let (month, day) = (part(0..2, month)?, part(2..4, day)?);
    ((1..=12).contains(&month) && (1..=31).contains(&day)).then_some((year, month * 100 + day))
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;
    use crate::Value;

    fn dated(values: [&str; 4]) -> Feature {
        let mut feature = Feature::default();
        let given = DATES.into_iter().zip(values).filter(|(_, text)| !text.is_empty());
        feature.attributes = given.map(|(date, text)| (date, Value::Text(text.into()))).collect();
        feature
    }

    #[test]
    fn first_and_last_days_are_included() {
        let feature = dated(["20240310", "202404", "", ""]);
        let days = [date(2024, 3, 9), date(2024, 3, 10), date(2024, 4, 30), date(2024, 5, 1)];
        assert_eq!(days.map(|day| in_force(&feature, day)), [false, true, true, false]);
    }

    #[test]
    fn season_wraps_over_new_year() {
        let feature = dated(["", "", "--1101", "--03"]);
        let days = [date(2024, 10, 31), date(2024, 11, 1), date(2025, 3, 31), date(2025, 4, 1)];
        assert_eq!(days.map(|day| in_force(&feature, day)), [false, true, true, false]);
    }

    #[test]
    fn unreadable_date_hides_nothing() {
        assert!(in_force(&dated(["soon", "00000000", "é", "--99"]), date(2024, 6, 1)));
    }
}
