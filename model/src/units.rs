//! Lengths, and the ways in which they are rounded.

/// The international foot.
pub const METRES_PER_FOOT: f64 = 0.3048;
/// The international nautical mile.
pub const METRES_PER_NAUTICAL_MILE: f64 = 1852.0;

/// A length, kept in whole millimetres so that settings can key a cache.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Metres(i32);

impl Metres {
    /// No length.
    pub const ZERO: Self = Self(0);

    /// The nearest millimetre.
    pub fn new(metres: f64) -> Self {
        Self((metres * 1000.0).round() as i32)
    }

    /// The length in metres.
    pub fn get(self) -> f64 {
        f64::from(self.0) / 1000.0
    }
}

/// Cuts off decimals, without letting 7.3 stored as 7.2999… become 7.2.
pub fn round_down(value: f64, decimals: usize) -> f64 {
    let factor = (0..decimals).fold(1.0, |factor, _| factor * 10.0);
    (value * factor + 1e-6).floor() / factor
}

/// The nearest number with that many decimals.
pub fn rounded(value: f64, decimals: i32) -> f64 {
    let factor = 10f64.powi(decimals);
    // Adding zero turns a negative zero into the one that people expect.
    (value * factor).round() / factor + 0.0
}

/// A finite number, typed with a decimal point or comma. `1,200` could be either, and is none.
pub fn decimal(text: &str) -> Option<f64> {
    let text = text.trim();
    let could_be_thousands = |(whole, rest): (&str, &str)| {
        rest.len() == 3 && !whole.trim_start_matches(['+', '-', '0']).is_empty()
    };
    let number = text.replacen(',', ".", 1).parse().ok().filter(|it: &f64| it.is_finite());
    number.filter(|_| !text.split_once(',').is_some_and(could_be_thousands))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_decimal_comma_is_read_unless_it_could_part_thousands() {
        let read =
            ["3,2", " -0,5 ", "0,125", "3.125", "1,200", "1,2,3", "1,2.3", "inf"].map(decimal);
        assert_eq!(read, [Some(3.2), Some(-0.5), Some(0.125), Some(3.125), None, None, None, None]);
    }
}
