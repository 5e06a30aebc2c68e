//! Positions as people type them.

/// What may stand between the numbers of a position that has hemisphere letters.
const SIGNS: &str = "°º˚'′’\"″”:;,/-";

/// The longitude and latitude of `LON,LAT` in decimal degrees; or of degrees, minutes and seconds
/// with hemisphere letters, in either order; or of a web map's address. They may be off the map.
pub fn read(text: &str) -> Option<[f64; 2]> {
    decimal(text.trim()).or_else(|| lettered(text)).or_else(|| linked(text.trim()))
}

/// Whether a longitude and latitude can be shown.
pub fn is_on_the_map([lon, lat]: [f64; 2]) -> bool {
    lon.abs() <= 180.0 && lat.abs() <= 85.0
}

fn decimal(text: &str) -> Option<[f64; 2]> {
    let pair = |(lon, lat): (&str, &str)| Some([number(lon)?, number(lat)?]);
    let has_fraction = |it: &str| it.trim_matches(',').contains(['.', ',']);
    let spaced = text.split_once([' ', ';']).filter(|it| has_fraction(it.0) && has_fraction(it.1));
    spaced.and_then(pair).or_else(|| pair(text.split_once(',').filter(|it| !it.1.contains(','))?))
}

fn number(text: &str) -> Option<f64> {
    text.trim()
        .trim_end_matches(',')
        .replace(',', ".")
        .parse()
        .ok()
        .filter(|it: &f64| it.is_finite())
}

/// `#map=ZOOM/LAT/LON` or `@LAT,LON,ZOOMz`.
fn linked(text: &str) -> Option<[f64; 2]> {
    let parts =
        |start, between| Some(Vec::from_iter(text.rsplit_once(start)?.1.split([between, '&'])));
    let (lat, lon) = match (parts("#map=", '/').as_deref(), parts("@", ',').as_deref()) {
        (Some(&[_, lat, lon, ..]), _) => (lat, lon),
        (_, Some(&[lat, lon, zoom, ..])) if zoom.contains('z') => (lat, lon),
        _ => return None,
    };
    Some([number(lon)?, number(lat)?])
}

fn lettered(text: &str) -> Option<[f64; 2]> {
    let text = text.to_ascii_uppercase();
    let sides = ['N', 'S', 'E', 'W'];
    let letters = Vec::from_iter(text.matches(sides));
    let parts = Vec::from_iter(text.split(sides).map(str::trim));
    let angles = match parts[..] {
        ["", first, second] | [first, second, ""] => [angle(first)?, angle(second)?],
        _ => return None,
    };
    let signed = |positive, negative| {
        let at = letters.iter().position(|it| [positive, negative].contains(it))?;
        Some(if letters[at] == negative { -angles[at] } else { angles[at] })
    };
    Some([signed("E", "W")?, signed("N", "S")?])
}

/// Degrees, then perhaps minutes and seconds. Only the last may have a fraction, after `.` or `,`.
fn angle(text: &str) -> Option<f64> {
    let text = text.trim_matches([',', ';', '/', ' ']).replace(", ", " ").replace(',', ".");
    let parts = text.split(|it: char| it.is_whitespace() || SIGNS.contains(it));
    let parts = Vec::from_iter(parts.filter(|it| !it.is_empty()));
    let (_, whole) = parts.split_last().filter(|_| parts.len() <= 3 && !text.starts_with('-'))?;
    let is_plain = |it: &&str| it.bytes().all(|it| it.is_ascii_digit() || it == b'.');
    if whole.iter().any(|it| it.contains('.')) || !parts.iter().all(is_plain) {
        return None;
    }
    let share = |(part, per_degree): (&&str, f64)| {
        let number = part.parse::<f64>().ok().filter(|it| per_degree == 1.0 || *it < 60.0)?;
        Some(number / per_degree)
    };
    parts.iter().zip([1.0, 60.0, 3600.0]).map(share).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_position_is_read_in_every_usual_form() {
        for text in [
            "-4.5,51.25",
            " -4.5, 51.25 ",
            "-4.5 51.25",
            "-4,5 51,25",
            "-4,5; 51,25",
            "https://example.org/#map=15/51.25/-4.5&layers=C",
            "https://example.org/maps/@51.25,-4.5,15z/data=1",
            "51.25N 4.5W",
            "51°15.000′N 4°30.000′W",
            "4°30'W, 51°15'N",
            "n 51 15,0 w 004 30,0",
            "51-15.0N 004-30.0W",
            "51°15'00\"N 4°30'0\"W",
        ] {
            assert_eq!(read(text), Some([-4.5, 51.25]), "{text}");
        }
    }

    #[test]
    fn names_and_faulty_positions_are_not_read() {
        for text in
            ["", "NE", "5 12", "nan,inf", "Lane 5", "51N 4N", "51 61N 4E", "51.5 3N 4E", "-51N 4E"]
        {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
