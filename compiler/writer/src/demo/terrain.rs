//! The shape of the ground: a depth for every spot, negative above the water.

use super::course::{Spot, bend};

/// The ground that the tide covers ends this high above the chart's datum.
pub(super) const HIGH_WATER: f64 = -1.5;
/// The weir and the middle of the lock, above which there is no tide.
pub(super) const WEIR: f64 = 5060.0;
pub(super) const LOCK_GATES: [f64; 2] = [4995.0, 5125.0];
pub(super) const LOCK_SIDES: [f64; 2] = [-6.0, 6.0];
pub(super) const MILL_CUT: [f64; 2] = [5560.0, 7260.0];
pub(super) const TOWN_QUAY: [f64; 2] = [2480.0, 3200.0];
pub(super) const QUAY_OFFSET: f64 = 66.0;
pub(super) const HARBOUR: [[f64; 2]; 2] = [[2840.0, 3140.0], [110.0, 220.0]];
pub(super) const HARBOUR_ENTRANCE: [f64; 2] = [2840.0, 2895.0];
const QUAY_TOP: f64 = -3.0;

/// What was dug or built, each along and across the river and with its depth. The later wins.
pub(super) const WORKS: [([f64; 2], [f64; 2], f64); 7] = [
    (TOWN_QUAY, [QUAY_OFFSET, 250.0], QUAY_TOP),
    (HARBOUR[0], HARBOUR[1], 3.6),
    (HARBOUR_ENTRANCE, [40.0, 120.0], 3.6),
    ([2990.0, 3015.0], [160.0, 230.0], QUAY_TOP),
    ([4975.0, 5145.0], [-45.0, 45.0], QUAY_TOP),
    ([4970.0, 5150.0], LOCK_SIDES, 3.6),
    ([2700.0, 2740.0], [-130.0, -78.0], QUAY_TOP),
];

/// The sandbanks of the estuary: centre, radii and height.
const BANKS: [(Spot, [f64; 2], f64); 4] = [
    ([-3300.0, 850.0], [950.0, 300.0], 10.5),
    ([-2500.0, -620.0], [620.0, 170.0], 6.5),
    ([-5000.0, -1350.0], [800.0, 380.0], 14.5),
    ([-5900.0, 1900.0], [600.0, 260.0], 9.0),
];

pub(super) fn depth(spot: Spot) -> f64 {
    let within = |value: f64, [least, most]: [f64; 2]| (least..most).contains(&value);
    let mut works = WORKS.iter().rev();
    let work = works.find(|work| within(spot[0], work.0) && within(spot[1], work.1));
    work.map_or_else(|| natural_depth(spot), |work| work.2)
}

fn natural_depth(spot: Spot) -> f64 {
    match ramp(-spot[0], 0.0, 900.0) {
        0.0 => river(spot).max(lock_cut(spot)).max(mill_cut(spot)),
        1.0 => sea(spot),
        share => river(spot) * (1.0 - share) + sea(spot) * share,
    }
}

/// The offsets of the river's left and right banks at low water. They swing aside at the weir.
pub(super) fn banks(upstream: f64) -> [f64; 2] {
    let half = 46.0 + 26.0 * ramp(upstream, 5200.0, 3400.0) + 62.0 * ramp(upstream, 2200.0, -100.0);
    let half = half + (-upstream).max(0.0) * 0.22;
    let middle = -125.0 * ramp((upstream - WEIR).abs(), 560.0, 60.0);
    [-1.0, 1.0]
        .map(|side| middle + side * half * (1.0 + 0.13 * noise([upstream / 260.0, side * 9.0])))
}

fn river(spot @ [upstream, across]: Spot) -> f64 {
    let [left, right] = banks(upstream);
    // From -1 at the left bank to 1 at the right.
    let side = (2.0 * across - left - right) / (right - left);
    let inner = bend(upstream) * side.clamp(-1.0, 1.0);
    if side.abs() >= 1.0 {
        // Mud gathers on the inside of a bend.
        return (left - across).max(across - right) * -0.075 * (1.0 - 0.72 * inner);
    }
    let deepest = 4.7 + 1.7 * ramp(upstream, 4800.0, 3400.0) + 6.0 * ramp(upstream, 2400.0, 100.0);
    let ripples = 0.15 * noise([spot[0] / 170.0, spot[1] / 45.0]);
    deepest * (1.0 - side * side) * (1.0 - 0.7 * inner + ripples)
}

/// The canal that leads to the lock, past the weir stream.
fn lock_cut([upstream, across]: Spot) -> f64 {
    let side = across / 27.0;
    4.2 * (1.0 - side * side * side.abs()) - 12.0 * ramp((upstream - WEIR).abs(), 450.0, 900.0)
}

/// The offset of the short cut across the great bend.
pub(super) fn mill_cut_offset(upstream: f64) -> f64 {
    let [from, to] = MILL_CUT;
    -200.0 * ramp(upstream, from, from + 520.0) * ramp(upstream, to, to - 620.0)
}

fn mill_cut([upstream, across]: Spot) -> f64 {
    let side = (across - mill_cut_offset(upstream)).abs() / 34.0;
    if (MILL_CUT[0]..MILL_CUT[1]).contains(&upstream) {
        3.8 * (1.0 - side * side * side)
    } else {
        f64::MIN
    }
}

/// The offset of the deep channel through the estuary.
pub(super) fn channel(upstream: f64) -> f64 {
    230.0 * libm::sin(upstream / 900.0 + 0.9) * ramp(-upstream, 400.0, 2200.0)
}

fn sea([east, north]: Spot) -> f64 {
    let out = -east;
    let rough = |size: f64| noise([east / size / 1.6, north / size]);
    let coast = 140.0 + 0.2 * out + out * out / 7000.0 + 1500.0 * ramp(out, 3800.0, 5600.0);
    let offshore = coast - north.abs() + (0.11 * rough(620.0) + 0.025 * rough(170.0)) * out;
    let shelf = match offshore > 0.0 {
        true => (2.5 + out * out / 2.6e6) * (1.0 - libm::exp(-offshore / (60.0 + 0.2 * out))),
        false => offshore / (22.0 + 0.045 * out),
    };
    let bell = |distance: f64, width: f64| libm::exp(-distance * distance / (width * width));
    let trench = (11.5 - out / 1100.0) * bell(north - channel(east), 85.0 + 0.085 * out);
    let bank = |([x, y], [long, wide], height): &(Spot, [f64; 2], f64)| {
        // They lie along the streams, which fan out from the mouth.
        let aside = north - y * east / x + 130.0 * rough(330.0);
        height * bell(east - x, *long) * bell(aside, *wide)
    };
    let relief = (0.9 * rough(420.0) + 0.25 * rough(130.0)) * ramp(offshore, 0.0, 500.0);
    let ocean = 14.0 * ramp(out + 500.0 * rough(900.0) - 0.15 * north.abs(), 5600.0, 7600.0);
    let depth = shelf + ocean + trench + relief - BANKS.iter().map(bank).sum::<f64>();
    // The banks dry, but none is an island.
    if offshore > 0.0 { depth.max(HIGH_WATER + 0.2) } else { depth.min(shelf + trench) }
}

/// Rises smoothly from 0 at one value to 1 at another.
pub(super) fn ramp(value: f64, from: f64, to: f64) -> f64 {
    let part = ((value - from) / (to - from)).clamp(0.0, 1.0);
    part * part * (3.0 - 2.0 * part)
}

/// Smooth hills between -1 and 1, about a unit across, and the same on every machine.
pub(super) fn noise([x, y]: [f64; 2]) -> f64 {
    let corner = |x: f64, y: f64| {
        let seed = (x as i64 * 73_856_093 + y as i64 * 19_349_663) as u64;
        let mixed = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mixed = (mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        (mixed >> 48) as f64 / 32_768.0 - 1.0
    };
    let (left, low) = (x.floor(), y.floor());
    let mix = |from: f64, to: f64, part: f64| from + (to - from) * ramp(part, 0.0, 1.0);
    let row = |y: f64| mix(corner(left, y), corner(left + 1.0, y), x - left);
    mix(row(low), row(low + 1.0), y - low)
}
