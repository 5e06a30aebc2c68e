//! ISRS location codes, and where the charts put their fairway sections.

use rustc_hash::FxHashMap;
use senc_charts::chart::Chart;
use senc_model::plane::{self, Point};
use senc_model::{attribute, mercator};

use super::{Waterway, Waterways, charted_distance};

/// How many of the nearest coded features are asked whether hectometres are kilometres.
const WITNESSES: usize = 4;
/// Between coded features up to this many hectometres apart, a straight line is near enough.
const SHORT_GAP: u32 = 10;

/// Country 2, locality 3, fairway section 5, object 5, hectometre 5. In upper case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Isrs([u8; 20]);

impl Isrs {
    pub fn read(text: &str) -> Option<Self> {
        let code: [u8; 20] = text.trim().to_ascii_uppercase().as_bytes().try_into().ok()?;
        let is_code = code.iter().all(u8::is_ascii_alphanumeric)
            && code[..2].iter().all(u8::is_ascii_alphabetic)
            && code[15..].iter().all(u8::is_ascii_digit);
        is_code.then_some(Self(code))
    }

    pub(crate) fn country(&self) -> &[u8] {
        &self.0[..2]
    }

    pub(crate) fn object(&self) -> &[u8] {
        &self.0[10..15]
    }

    pub(crate) fn hectometre(&self) -> u32 {
        self.0[15..].iter().fold(0, |number, digit| 10 * number + u32::from(digit - b'0'))
    }

    /// The kilometre on the signposts, where the country's hectometres are those.
    pub(crate) fn km(&self) -> Option<f64> {
        (self.country() != b"NL").then(|| f64::from(self.hectometre()) / 10.0)
    }

    /// The country and the fairway. In Belgium the last two characters are only a piece of it.
    fn fairway(&self) -> [u8; 7] {
        let [a, b, _, _, _, c, d, e, f, g, ..] = self.0;
        if self.country() == b"BE" { [a, b, c, d, e, 0, 0] } else { [a, b, c, d, e, f, g] }
    }
}

/// Where a code lies, by its fairway section and hectometre.
#[derive(Clone, Copy)]
pub(crate) enum Fix<'a> {
    /// The charts may end before that kilometre.
    Km(&'a Waterway, f64),
    /// Longitude and latitude.
    At([f64; 2]),
}

impl Fix<'_> {
    pub(crate) fn position(self) -> Option<[f64; 2]> {
        match self {
            Self::Km(waterway, km) => Some(waterway.station(km).ok()?.position),
            Self::At(position) => Some(position),
        }
    }
}

/// A feature with a code.
pub(super) struct Coded {
    code: Isrs,
    at: Point,
    is_mark: bool,
}

/// By fairway, and then by hectometre.
#[derive(Default)]
pub(super) struct Sections(FxHashMap<[u8; 7], Vec<(u32, Point)>>);

pub(super) fn of_gazetteer(chart: &Chart) -> Vec<Coded> {
    let coded = chart.features().filter(|(_, it)| it.anchor.is_some()).filter_map(|(id, it)| {
        let code = Isrs::read(it.attributes.text(attribute::LOCATION_CODE)?)?;
        let is_mark = it.is_mark_on_axis() && charted_distance(it).is_some();
        Some(Coded { code, at: chart.anchor(id), is_mark })
    });
    coded.collect()
}

impl Sections {
    pub(super) fn new(mut coded: Vec<Coded>) -> Self {
        coded.sort_by_key(|it| (it.code.fairway(), it.code.hectometre(), !it.is_mark));
        coded.dedup_by_key(|it| (it.code.fairway(), it.code.hectometre()));
        let fairways = coded.chunk_by(|a, b| a.code.fairway() == b.code.fairway());
        let posts = |all: &[Coded]| all.iter().map(|it| (it.code.hectometre(), it.at)).collect();
        Self(fairways.map(|all| (all[0].code.fairway(), posts(all))).collect())
    }
}

impl Waterways {
    pub(crate) fn fix(&self, code: Isrs) -> Option<Fix<'_>> {
        let (posts, wanted) = (self.sections.0.get(&code.fairway())?, code.hectometre());
        let next = posts.partition_point(|it| it.0 < wanted);
        let located = |(_, at): &(u32, Point)| {
            let location = self.locate(mercator::to_position(*at))?;
            Some((location.waterway, location.km?))
        };
        let mut near =
            posts[next.saturating_sub(WITNESSES)..posts.len().min(next + WITNESSES)].to_vec();
        near.sort_by_key(|it| it.0.abs_diff(wanted));
        let counts_in_km = |post: &(u32, Point)| {
            located(post).filter(|(_, km)| (km * 10.0 - f64::from(post.0)).abs() < 1.5)
        };
        if let Some((waterway, _)) = near.iter().find_map(counts_in_km) {
            return Some(Fix::Km(waterway, f64::from(wanted) / 10.0));
        }
        let after = posts.get(next)?;
        if after.0 == wanted {
            return Some(Fix::At(mercator::to_position(after.1)));
        }
        let before = &posts[next.checked_sub(1)?];
        let share = f64::from(wanted - before.0) / f64::from(after.0 - before.0);
        match located(before).zip(located(after)) {
            Some(((one, from), (other, to))) if one.is(other) => {
                Some(Fix::Km(one, from + (to - from) * share))
            }
            _ => (after.0 - before.0 <= SHORT_GAP)
                .then(|| Fix::At(mercator::to_position(plane::between(before.1, after.1, share)))),
        }
    }

    /// Whether the charts have codes, and none of this one's country.
    pub(crate) fn is_abroad(&self, code: Isrs) -> bool {
        let fairways = &self.sections.0;
        !fairways.is_empty() && !fairways.keys().any(|it| it.starts_with(code.country()))
    }
}

#[test]
fn a_code_has_twenty_characters_and_belgian_sections_are_one_fairway() {
    let [chart, guide] =
        ["BEHAW02033LOKB100771", "beosh02047l010500772"].map(|it| Isrs::read(it).unwrap());
    assert_eq!((chart.fairway(), chart.km()), (guide.fairway(), Some(77.1)));
    assert_eq!(Isrs::read("NLSVG00130K000300191").unwrap().km(), None);
    for faulty in ["DEOSW03901G00730518", "ATXXX0000100000192800", "ATXXX0000100000ABCDE"] {
        assert_eq!(Isrs::read(faulty), None, "{faulty}");
    }
}
