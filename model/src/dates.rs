//! Whether a feature is there on a given day.

use jiff::civil::Date;
use jiff::fmt::strtime::BrokenDownTime;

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
    let [start, end, opens, closes] = DATES.map(|date| read(feature.attributes.text(date)?));
    let in_year = DayOfYear { month: day.month(), day: day.day() };
    let today = (day.year(), in_year);
    let with_year = |date: Option<BrokenDownTime>, missing: DayOfYear| {
        date.and_then(|date| Some((date.year()?, missing.with_parts_of(&date))))
    };
    if with_year(start, FIRST).is_some_and(|start| today < start)
        || with_year(end, LAST).is_some_and(|end| end < today)
    {
        return false;
    }
    // A season recurs, even where it is written with the year of its first time.
    let opens = opens.map_or(FIRST, |date| FIRST.with_parts_of(&date));
    let closes = closes.map_or(LAST, |date| LAST.with_parts_of(&date));
    if opens <= closes {
        (opens..=closes).contains(&in_year)
    } else {
        opens <= in_year || in_year <= closes
    }
}

/// It need not exist: the 31st stands for the end of any month.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct DayOfYear {
    month: i8,
    day: i8,
}

const FIRST: DayOfYear = DayOfYear { month: 1, day: 1 };
const LAST: DayOfYear = DayOfYear { month: 12, day: 31 };

impl DayOfYear {
    fn with_parts_of(self, date: &BrokenDownTime) -> Self {
        Self { month: date.month().unwrap_or(self.month), day: date.day().unwrap_or(self.day) }
    }
}

/// Reads `CCYYMMDD`, `CCYYMM`, `CCYY`, `--MMDD` or `--MM`, with any hyphens, and whatever follows.
fn read(text: &str) -> Option<BrokenDownTime> {
    let digits = text.trim().replace('-', "");
    let (format, length) = match (text.trim().starts_with("--"), digits.len()) {
        (true, 4..) => ("%m%d", 4),
        (true, _) => ("%m", 2),
        (false, 8..) => ("%Y%m%d", 8),
        (false, 6..) => ("%Y%m", 6),
        (false, _) => ("%Y", 4),
    };
    BrokenDownTime::parse(format, digits.get(..length)?).ok()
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
    fn dates_count_with_hyphens_a_time_or_a_day_that_the_month_lacks() {
        for end in ["2024-04-30", "20240430T1200", "20240431", " 202404 "] {
            let days = [date(2024, 4, 30), date(2024, 5, 1)];
            assert_eq!(
                days.map(|day| in_force(&dated(["", end, "", ""]), day)),
                [true, false],
                "{end}"
            );
        }
    }

    #[test]
    fn unreadable_date_hides_nothing() {
        assert!(in_force(&dated(["soon", "00000000", "é", "--99"]), date(2024, 6, 1)));
    }
}
