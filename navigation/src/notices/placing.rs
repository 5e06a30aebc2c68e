//! Finding a notice's place on the charts. Registers and charts disagree on localities and objects,
//! so it goes by fairway section and hectometre, by name and by position.

use std::sync::Arc;

use ordered_float::OrderedFloat;
use senc_charts::Charts;
use senc_model::plane::{Point, Rect};
use senc_model::{geodesy, mercator, names};

use super::notice::{End, Location};
use super::site::{Site, Unplaced};
use super::ways;
use crate::waterways::{Fix, LandmarkKind, Waterway, Waterways, Work};

/// In metres: how far from an axis a position may lie, and how far from its code.
const ABEAM: f64 = 500.0;
const AGREEMENT: f64 = 1500.0;
/// In metres: how far from its place a work may lie if its name or code fits, and if not.
const NAMED_REACH: f64 = 1000.0;
const UNNAMED_REACH: f64 = 250.0;
/// Words that many works have in their names.
const GENERIC: [&str; 22] = [
    "lock",
    "locks",
    "sluis",
    "sluizen",
    "schleuse",
    "ecluse",
    "bridge",
    "brug",
    "brucke",
    "pont",
    "spoorbrug",
    "opening",
    "de",
    "der",
    "het",
    "van",
    "te",
    "in",
    "over",
    "la",
    "du",
    "the",
];

pub(super) struct Placer<'a> {
    pub(super) waterways: &'a Waterways,
    pub(super) charts: &'a Charts,
}

impl<'a> Placer<'a> {
    pub(super) fn place(&self, location: &Location) -> Site {
        let work =
            location.work().and_then(|(kind, is_one_way)| self.work(location, kind, is_one_way));
        work.unwrap_or_else(|| {
            let reason = match self.along(location) {
                Ok(site) => return site,
                Err(reason) => reason,
            };
            let mut hints =
                Vec::from_iter(location.ends.iter().flat_map(|end| self.spots(location, end)));
            hints.retain(|it| self.is_charted(*it));
            let ends = location.ends.iter().filter_map(|end| self.spots(location, end).pop());
            let ends = Vec::from_iter(ends.filter(|it| self.is_charted(*it)).map(|it| vec![it]));
            let is_in_doubt = !matches!(reason, Unplaced::Uncharted | Unplaced::NoCommonWaterway);
            match hints.first() {
                _ if is_in_doubt => Site::Nowhere { reason, hints },
                _ if location.impact.iter().flatten().any(|it| self.is_charted(*it)) => {
                    Site::Near(location.impact.clone())
                }
                Some(only) if location.ends.len() == 1 => Site::Near(vec![vec![*only]]),
                Some(_) if ends.len() == 2 => Site::Near(ends),
                Some(_) => Site::Nowhere { reason: Unplaced::NoCommonWaterway, hints },
                None => Site::Nowhere { reason: Unplaced::Uncharted, hints },
            }
        })
    }

    fn is_charted(&self, point: Point) -> bool {
        let mut cells = self.charts.cells_near(Rect::at(point));
        cells.any(|(entry, _)| mercator::world_rect(&entry.bounds).holds(point))
    }

    /// The waterways that its fairway's names mean.
    fn named(&self, location: &Location) -> Vec<&'a Waterway> {
        let exact =
            Vec::from_iter(location.fairways.iter().filter_map(|it| self.waterways.get(it)));
        let like =
            |waterway: &&Waterway| location.fairways.iter().any(|it| waterway.answers_to(it));
        if exact.is_empty() { self.waterways.iter().filter(like).collect() } else { exact }
    }

    /// By its fairway section, or else by its fairway's name.
    fn fix(&self, location: &Location, end: &End) -> Option<Fix<'a>> {
        let code = end.isrs()?;
        self.waterways.fix(code).or_else(|| {
            let (&[waterway], km) = (&self.named(location)[..], code.km()?) else { return None };
            // Another fairway of that name, or a branch, counts differently.
            let agrees = match (end.position, waterway.station(km)) {
                (Some(given), Ok(station)) => apart(given, station.position) <= AGREEMENT,
                (Some(given), Err(_)) => self.waterways.abeam(waterway, given, ABEAM).is_none(),
                (None, _) => !self.waterways.is_abroad(code),
            };
            agrees.then_some(Fix::Km(waterway, km))
        })
    }

    /// Where its code puts an end, and where its coordinates do.
    fn spots(&self, location: &Location, end: &End) -> Vec<Point> {
        let by_code = self.fix(location, end).and_then(Fix::position);
        by_code.into_iter().chain(end.position).map(mercator::to_world).collect()
    }

    fn along(&self, location: &Location) -> Result<Site, Unplaced> {
        let (ends, named) = (&location.ends, self.named(location));
        let fixes = Vec::from_iter(ends.iter().map(|end| self.fix(location, end)));
        let by_code = fixes.iter().flatten().filter_map(|fix| match fix {
            Fix::Km(waterway, _) => Some(*waterway),
            Fix::At(position) => Some(self.waterways.locate(*position)?.waterway),
        });
        // A position beside a waterway of another name may be on one that the charts lack.
        let reach = if location.fairways.is_empty() { ABEAM } else { 0.1 * ABEAM };
        let nearest = ends.iter().filter_map(|end| self.waterways.locate(end.position?));
        let nearest = nearest.filter(|it| it.offset <= reach).map(|it| it.waterway);
        for waterway in by_code.chain(named.iter().copied()).chain(nearest) {
            let km = |(end, fix): (&End, &Option<Fix>)| match fix {
                Some(Fix::Km(own, km)) if own.is(waterway) => Some(*km),
                fix => {
                    let position = fix.and_then(Fix::position).or(end.position)?;
                    self.waterways.abeam(waterway, position, ABEAM)
                }
            };
            let Some(kms) = ends.iter().zip(&fixes).map(km).collect::<Option<Vec<_>>>() else {
                continue;
            };
            let misfit = |(end, km): (&End, &f64)| {
                Some(apart(end.position?, waterway.station(*km).ok()?.position))
            };
            let metres = ends.iter().zip(&kms).filter_map(misfit).fold(0.0, f64::max);
            if metres > AGREEMENT && !named.iter().any(|it| it.is(waterway)) {
                return Err(Unplaced::Contradiction { metres });
            }
            let (first, last) = (kms[0], kms[kms.len() - 1]);
            let kms =
                [first.min(last), first.max(last)].map(|km| senc_model::units::rounded(km, 3));
            return match (waterway.charted(kms).is_empty(), waterway.name().to_owned()) {
                (true, waterway) => Err(Unplaced::Beyond { waterway, kms }),
                (false, waterway) => Ok(Site::Along { waterway, kms }),
            };
        }
        Err(Unplaced::Uncharted)
    }

    fn work(&self, location: &Location, kind: LandmarkKind, is_one_way: bool) -> Option<Site> {
        let (end, said) = (&location.ends[0], telling_words(&location.name));
        let shared = |name: &Option<String>| {
            telling_words(name).iter().filter(|it| said.contains(it)).count()
        };
        let mut spots = self.spots(location, end);
        if spots.is_empty() && !matches!(self.fix(location, end), Some(Fix::Km(..))) {
            let all = self.named(location).into_iter().flat_map(Waterway::landmarks);
            let namesakes = all.filter(|it| {
                it.kind == kind && !said.is_empty() && telling_words(&it.name) == said
            });
            if let [only] = Vec::from_iter(namesakes)[..] {
                spots.push(mercator::to_world(only.position));
            }
        }
        let is_agreed = spots.array_windows().all(|[a, b]| geodesy::metres(*a, *b) <= AGREEMENT);
        let has_code =
            |work: &Work| work.ways.iter().any(|it| it.code.is_some() && it.code == end.isrs());
        // Coordinates come last, and are more exact than a hectometre.
        let near = spots.iter().flat_map(|spot| self.waterways.works_near(*spot, NAMED_REACH));
        let off = |work: &Work| {
            let ways = work
                .ways
                .iter()
                .map(|it| OrderedFloat(geodesy::metres(it.at, spots[spots.len() - 1])));
            ways.min()
        };
        let (best, ..) = near
            .filter(|(work, _)| work.kind == kind)
            .map(|(work, metres)| (work, (has_code(work), shared(&work.name)), metres))
            .filter(|(_, fit, metres)| *fit != (false, 0) || is_agreed && *metres <= UNNAMED_REACH)
            .min_by_key(|(work, fit, _)| (std::cmp::Reverse(*fit), off(work)))?;
        let twins =
            self.waterways.works_near(best.ways[0].at, UNNAMED_REACH).into_iter().map(|it| it.0);
        let is_twin = |it: &&Arc<Work>| {
            !Arc::ptr_eq(it, best) && it.kind == kind && it.name.is_some() && it.name == best.name
        };
        let works = Vec::from_iter([best].into_iter().chain(twins.filter(is_twin)).cloned());
        let ways = is_one_way.then(|| ways::meant(best, location));
        let way = &best.ways[ways.iter().flatten().next().copied().unwrap_or(0)];
        let km =
            self.waterways.locate(mercator::to_position(way.at)).filter(|it| it.offset <= ABEAM);
        let km = km.and_then(|it| Some((it.waterway.name().to_owned(), it.km?)));
        Some(Site::Work { works, ways, km })
    }
}

fn apart(one: [f64; 2], other: [f64; 2]) -> f64 {
    geodesy::metres(mercator::to_world(one), mercator::to_world(other))
}

/// Sorted.
fn telling_words(name: &Option<String>) -> Vec<String> {
    let mut words = names::words(name.as_deref().unwrap_or_default());
    words.retain(|it| !GENERIC.contains(&it.as_str()) && it.len() > 2);
    words.sort();
    words
}
