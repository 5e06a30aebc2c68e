//! Numbers built from digit symbols: soundings (SNDFRM04) and contour labels (SAFCON01).

use senc_model::units::{METRES_PER_FOOT, round_down};
use senc_model::{Levels, Product, Spatial, attribute};

use crate::drawing::Digits;
use crate::options::DepthUnit;
use crate::s52::case::Case;
use crate::s52::trace::holds;

impl DepthUnit {
    pub(crate) fn convert(self, metres: f64) -> f64 {
        // Water levels round a depth to millimetres, which must not cost it a whole foot.
        let feet = (metres + 0.0005) / METRES_PER_FOOT;
        match self {
            Self::Metres => metres,
            Self::Feet => round_down(feet, 0),
            Self::Fathoms => feet / 6.0,
        }
    }

    /// Rounded towards danger: depths down, drying heights up.
    fn tenths(self, metres: f64) -> i32 {
        round_down(self.convert(metres) * 10.0, 0).clamp(-999_999.0, 999_999.0) as i32
    }
}

/// SNDFRM04.
pub(crate) fn sounding(case: &Case, charted: f64, levels: Levels, spatial: Spatial) -> Digits {
    let shoal = levels.depth(charted) <= case.limits.safety_depth;
    let shoal = holds!(case, "no deeper than the safety depth", shoal);
    let depth = levels.depth(case.options.depth_to_print(case.cell, charted));
    let prefix = if shoal { b"SOUNDS" } else { b"SOUNDG" };
    let surveyed = case.cell.header.product == Product::Bathymetric
        && case.options.depth_unit == DepthUnit::Metres
        && depth.abs() < 30.0;
    let (tenths, hundredths) = if holds!(case, "a sounding in centimetres", surveyed) {
        let centimetres = round_down(depth * 100.0, 0) as i32;
        (centimetres / 10, (centimetres % 10) as i8)
    } else {
        (case.options.depth_unit.tenths(depth), 0)
    };
    let (whole, fraction) = (tenths.unsigned_abs() / 10, tenths.unsigned_abs() % 10);
    let mut digits = Digits { tenths, hundredths, symbols: Vec::with_capacity(4) };
    if holds!(case, "swept or found by a diver", case.has(attribute::SOUNDING_TECHNIQUE, &[4, 6])) {
        digits.add(case, prefix, *b"B1");
    }
    let doubtful = case.has(attribute::SOUNDING_QUALITY, &[3, 4, 5, 8, 9])
        || case.has(attribute::STATUS, &[18])
        || crate::s52::procedures::is_inexact(spatial);
    if holds!(case, "the sounding is doubtful", doubtful) {
        digits.add(case, prefix, *b"C2");
    }
    if holds!(case, "a drying height", tenths < 0 || hundredths < 0) {
        digits.add(case, b"SOUNDS", *b"A1");
    }
    let fractional = fraction > 0 || hundredths != 0;
    let with_tenths = holds!(case, "a sounding under 31 with tenths", whole < 31 && fractional);
    let places: &[u8] = if holds!(case, "a sounding under 10", whole < 10) {
        b"1"
    } else if with_tenths {
        b"21"
    } else if holds!(case, "a sounding under 100", whole < 100) {
        b"10"
    } else if holds!(case, "a sounding under 1000", whole < 1000) {
        b"210"
    } else if holds!(case, "a sounding under 10000", whole < 10_000) {
        b"2104"
    } else {
        b"32104"
    };
    digits.spell(case, prefix, places, whole);
    if with_tenths {
        digits.spell(case, prefix, b"5", fraction);
    }
    if hundredths != 0 {
        digits.spell(case, prefix, b"6", hundredths.unsigned_abs().into());
    }
    digits
}

/// SAFCON01. The library has no digits for the optional labels from 100 up.
pub(crate) fn contour(case: &Case, charted: f64, levels: Levels) -> Option<Digits> {
    let depth = levels.depth(case.options.depth_to_print(case.cell, charted));
    let tenths = case.options.depth_unit.tenths(depth);
    if !holds!(case, "a contour from 0 to under 100", (0..1000).contains(&tenths)) {
        return None;
    }
    let (whole, fraction) = (tenths.unsigned_abs() / 10, tenths.unsigned_abs() % 10);
    let (places, tenths_place): (&[u8], _) =
        if holds!(case, "a contour under 10", whole < 10) { (b"0", b"6") } else { (b"21", b"5") };
    let mut digits = Digits { tenths, hundredths: 0, symbols: Vec::with_capacity(3) };
    digits.spell(case, b"SAFCON", places, whole);
    if holds!(case, "a contour under 31 with tenths", whole < 31 && fraction > 0) {
        digits.spell(case, b"SAFCON", tenths_place, fraction);
    }
    Some(digits)
}

impl Digits {
    fn spell(&mut self, case: &Case, prefix: &[u8; 6], places: &[u8], number: u32) {
        for (power, &place) in (0..places.len() as u32).rev().zip(places) {
            self.add(case, prefix, [place, b'0' + (number / 10u32.pow(power) % 10) as u8]);
        }
    }

    fn add(&mut self, case: &Case, prefix: &[u8; 6], suffix: [u8; 2]) {
        let mut name = [0; 8];
        name[..6].copy_from_slice(prefix);
        name[6..].copy_from_slice(&suffix);
        self.symbols.extend(str::from_utf8(&name).ok().and_then(|name| case.find_symbol(name)));
    }
}
