//! Sunrise and sunset, to within a few minutes.

use jiff::Timestamp;
use jiff::civil::{Date, date};

/// Noon on the first of January 2000, in seconds.
const EPOCH: f64 = 946_728_000.0;

/// At a longitude and latitude. In a polar night, both are at noon.
pub(super) fn rise_and_set(day: Date, [lon, lat]: [f64; 2]) -> Option<[Timestamp; 2]> {
    let sin = |degrees: f64| libm::sin(degrees.to_radians());
    let days = day.duration_since(date(2000, 1, 1)).as_hours() as f64 / 24.0 - lon / 360.0;
    let anomaly = 357.5291 + 0.985_600_28 * days;
    let longitude = anomaly + 1.9148 * sin(anomaly) + 0.02 * sin(2.0 * anomaly) + 282.9372;
    let noon = days + 0.0053 * sin(anomaly) - 0.0069 * sin(2.0 * longitude);
    let declination = libm::asin(sin(longitude) * sin(23.4397)).to_degrees();
    // Refraction and the sun's radius put its centre under the horizon.
    let height = sin(-0.833) - sin(lat) * sin(declination);
    let cosine = height / (sin(90.0 - lat) * sin(90.0 - declination));
    let half_day = libm::acos(cosine.clamp(-1.0, 1.0)) / std::f64::consts::TAU;
    let [rise, set] = [noon - half_day, noon + half_day]
        .map(|days| Timestamp::from_second(((EPOCH + days * 86_400.0) / 60.0).round() as i64 * 60));
    Some([rise.ok()?, set.ok()?])
}

#[test]
fn the_longest_and_the_shortest_day_in_brussels() {
    for (day, expected) in [
        (date(2026, 6, 21), ["2026-06-21T03:29Z", "2026-06-21T20:00Z"]),
        (date(2026, 12, 21), ["2026-12-21T07:42Z", "2026-12-21T15:39Z"]),
    ] {
        for (found, expected) in rise_and_set(day, [4.35, 50.85]).unwrap().iter().zip(expected) {
            let off = found.duration_since(expected.parse().unwrap());
            assert!(off.as_mins().abs() <= 3, "{found} is not {expected}");
        }
    }
}
